use num_bigint::{BigInt, BigUint};
use proptest::prelude::*;

use super::{Selection, evaluate, parse_count, parse_digits, parse_window};
use crate::query::testing::seeded;

fn value(text: &str) -> Option<BigInt> {
    evaluate("L", text, Some(7)).ok()?.written_out(1 << 20)
}

#[test]
#[rustfmt::skip]
fn every_way_to_write_a_number() {
    let cases = [
        ("21", 21_i64), ("0x15", 21), ("0XfE+1", 255), ("0b10101", 21), ("1_000_003", 1_000_003), ("007", 7),
        ("1e18", 10_i64.pow(18)), ("1e12+1", 10_i64.pow(12) + 1), ("1E+3", 1000), ("2.5e1", 25), ("21.0", 21), ("210e-1", 21),
        ("0.00", 0), ("2^61-1", (1 << 61) - 1), ("2**3**2", 512), ("-2^2", -4), ("(-2)^3", -8), ("2*-3", -6), ("10-3-2", 5),
        (" 2 * (3 + 4) ", 14), ("2^(n-1)-1", 63), ("0^0", 1), ("0^5", 0), ("6^3", 216), ("2^5000+9-2^5000", 9),
        ("(2^5000+1)^2-(2^5000-1)^2-2^5002", 0),
    ];
    for (text, expected) in cases {
        assert_eq!(value(text), Some(expected.into()), "{text}");
    }
}

#[test]
#[rustfmt::skip]
fn refusals_name_their_cause() {
    let deep = format!("{}1{}", "(".repeat(10_000), ")".repeat(10_000));
    let cases = [
        ("2.5", "not a whole number"), ("1e-1", "not a whole number"), ("2^-1", "negative power"), ("9^9^9^9", "too large"),
        ("2^2^2^2^2^2", "too large"), ("1e999999999", "too large"), ("1e18+1", "at most 10^18"), ("2^1e18", "at most 10^18"),
        ("-5", "at least 2"), ("", "missing"), ("(1", "')' is missing"), ("1 2", "unexpected"), ("n", "unexpected"),
        ("6/3", "unexpected"), ("0x", "base 16"), ("12abc", "not a number"), (&deep, "nested"), (&"-".repeat(9999), "nested"),
        (&"1+".repeat(600_000), "longer than"), (&("3^8000*0+".repeat(9999) + "5"), "too much work"),
    ];
    for (text, cause) in cases {
        let message = format!("{:#}", parse_count("n", text, 2).unwrap_err());
        assert!(message.contains(cause) && message.len() < 250, "{message}");
    }
}

#[test]
fn ranges_steps_and_lists() {
    let members = |text| Selection::parse("n", text, 2).map(|selection| selection.iter().collect::<Vec<_>>()).ok();
    assert_eq!(members("5..12:3"), Some(vec![5, 8, 11]));
    assert_eq!(members("9,5,4..6,2^3"), Some(vec![4, 5, 6, 8, 9]));
    assert_eq!(members("1e18-1..1e18:1e18"), Some(vec![10_u64.pow(18) - 1]));
    for wrong in ["9..5", "5..9:0", "5..", "..5", "5,,7", "5...9", "1..9", "5:2", "10,003"] {
        assert_eq!(members(wrong), None, "{wrong}");
    }
    assert_eq!(parse_window("0..63").ok(), Some(0..64));
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn no_text_makes_a_parser_panic(text in r"([0-9]{1,4}|[-+*^().,:_ enx]|\.\.|0x|0b|\*\*|1e18|\PC){0,12}") {
        if let Ok(count) = parse_count("n", &text, 2) {
            prop_assert_eq!(value(&text), Some(count.into()));
        }
        if let Ok(selection) = Selection::parse("n", &text, 2) {
            prop_assert!(selection.iter().take(50).collect::<Vec<_>>().is_sorted_by(|a, b| a < b));
        }
        prop_assert!(parse_window(&text).ok().is_none_or(|window| !window.is_empty()));
    }

    #[test]
    fn printed_numbers_parse_back(limbs in prop::collection::vec(any::<u32>(), 0..40), times in 1..30_usize) {
        let number = BigUint::new(limbs.repeat(times));
        prop_assert_eq!(parse_digits(number.to_string().as_bytes(), 10), Some(number.clone()));
        for text in [format!("{number}"), format!("{number:#x}"), format!("{number:#b}")] {
            prop_assert_eq!(value(&text), Some(number.clone().into()));
        }
    }

    #[test]
    fn a_restricted_range_keeps_exactly_its_members(first in 2..60_u64, len in 0..200_u64, step in 1..25_u64, modulus in 1..6_u64) {
        let mut selection = Selection::parse("n", &format!("{first}..{}:{step}", first + len), 2).unwrap();
        let expected: Vec<_> = selection.iter().filter(|n| n % modulus == 0).collect();
        selection.restrict(|n| n % modulus == 0);
        prop_assert_eq!(selection.iter().collect::<Vec<_>>(), expected);
    }
}
