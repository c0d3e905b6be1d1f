use anyhow::Result;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use proptest::prelude::*;

use super::sum::{Remainder, Sum};
use super::{Expression, parse_digits};
use crate::cli::read::Scope;
use crate::cli::read::range::{Progression, Selection, members, parse_window};
use crate::cli::terminal::Place;
use crate::query::testing::seeded;

const LETTERS: [(char, u64); 3] = [('n', 7), ('r', 4), ('k', 100_000_000_000_000_000)];

fn evaluate(text: &str) -> Result<Sum> {
    Scope { definitions: &[], values: &LETTERS }.exponent(&Expression::parse_exponent(text)?)
}

fn value(text: &str) -> Option<BigInt> {
    evaluate(text).ok()?.written_out(1 << 20)
}

fn parse_count(text: &str) -> Result<u64> {
    Scope::default().count(&Expression::parse("n", text)?, 2)
}

fn progressions(text: &str) -> Result<Vec<Progression<u64>>> {
    let scope = Scope::default();
    Selection::parse(text, |text| Expression::parse("n", text))?.evaluate(scope, |end| scope.count(end, 2))
}

/// Random text of the grammar with its value by plain bigint arithmetic, or `None` where a `/` is not exact.
fn expressions() -> impl Strategy<Value = (String, Option<BigInt>)> {
    let number = (0..40_i32).prop_map(|number| (number.to_string(), Some(number.into())));
    let power = prop_oneof![0..9_u32, 4000..4200_u32, 9000..9003_u32]
        .prop_map(|shift| (format!("2^{{{shift}}}"), Some(BigInt::from(1) << shift)));
    prop_oneof![number, power, Just(("r".into(), Some(4.into())))].prop_recursive(4, 16, 2, |inner| {
        (inner.clone(), inner, 0..9).prop_map(|((left, a), (right, b), kind)| {
            let both = a.zip(b);
            let quotient = both.as_ref().filter(|(_, b)| *b != BigInt::ZERO).map(|(a, b)| a.div_mod_floor(b));
            let exact = quotient.clone().filter(|(_, rest)| *rest == BigInt::ZERO).map(|(quotient, _)| quotient);
            match kind {
                0 => (format!("{left} + {right}"), both.map(|(a, b)| a + b)),
                1 => (format!("{left} − ({right})"), both.map(|(a, b)| a - b)),
                2 => (format!("({left})({right})"), both.map(|(a, b)| a * b)),
                3 => (format!(r"\left({left}\right)\cdot{{{right}}}"), both.map(|(a, b)| a * b)),
                4 => (format!("({left})/({right})"), exact),
                5 => (format!("({left})//({right})"), quotient.map(|(quotient, _)| quotient)),
                6 => (format!(r"\frac{{({left})({right})}}{{{right}}}"), quotient.and(both).map(|(a, _)| a)),
                7 => (format!("({left})² + 0({right})"), both.map(|(a, _)| &a * &a)),
                _ => (format!("(({left})<<70) - ({right})"), both.map(|(a, b)| (a << 70) - b)),
            }
        })
    })
}

#[test]
#[rustfmt::skip]
fn every_way_to_write_a_number() {
    let cases = [
        ("21", 21_i64), ("0x15", 21), ("0XfE+1", 255), ("0b10101", 21), ("1_000_003", 1_000_003), ("007", 7),
        ("1e18", 10_i64.pow(18)), ("1e12+1", 10_i64.pow(12) + 1), ("1E+3", 1000), ("2.5e1", 25), ("21.0", 21), ("210e-1", 21),
        ("0.00", 0), ("2^61-1", (1 << 61) - 1), ("2**3**2", 512), ("-2^2", -4), ("(-2)^3", -8), ("2*-3", -6), ("10-3-2", 5),
        (" 2 * (3 + 4) ", 14), ("2^(n-1)-1", 63), ("0^0", 1), ("0^5", 0), ("6^3", 216), ("2^5000+9-2^5000", 9),
        ("(2^5000+1)^2-(2^5000-1)^2-2^5002", 0), ("(3^r+1)/2", 41), ("2^((n-1)/2)+3", 11), ("(2*p-9)//3", -2), ("(1<<r)+1", 17),
        ("2^(2r) - 2^r + 1", 241), ("3(2^r-1)", 45), ("2r+1", 9), ("2rn", 56), ("(2^r+1)2^r", 272), ("q-2", 126), ("N", 7),
        ("$2^{2r}-2^r+1$", 241), (r"2^{\frac{r}{2}}", 4), (r"3\cdot 2^r", 48), (r"\frac{1}{3}(2^{n+1}-1)", 85), (r"2\,r", 8),
        (r"\lfloor n/2\rfloor", 3), ("2⁸ − 2⁴ + 1", 241), ("2²ʳ – 2ⁿ⁻³ + 1", 241), ("3·2×5", 30), ("x^241", 241), ("X**241", 241),
        ("x^{2^r+1}", 17), ("$x^{-1}$", -1), ("x³", 3), ("2^r/2", 8), ("(2^(3k)+1)/(2^k+1)-2^(2k)+2^k", 1),
        ("(2^(k+1)-2)/(2^k-1)", 2), ("(2^k+1)//2-2^(k-1)", 0), ("(3*2^k+3)/3-2^k", 1),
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
        ("-5", "at least 2"), ("", "missing"), ("(1", "')' is missing"), ("1 2", "unexpected"), ("n", "n has no value"),
        ("7/3", "leaves a remainder"), ("1/0", "by zero"), ("0x", "base 16"), ("12abc", "'abc' is unexpected"), ("2e", "not a number"), ("5-31", "write 5..31"), (&deep, "nested"), (&"-".repeat(9999), "nested"),
        (&"1+".repeat(600_000), "longer than"), (&("3^8000*0+".repeat(9999) + "5"), "too much work"),
    ];
    for (text, cause) in cases {
        let message = format!("{:#}", parse_count(text).unwrap_err());
        assert!(message.contains(cause) && message.len() < 250, "{message}");
    }
}

#[test]
fn two_readings_are_both_spelt_out_and_the_place_is_named() {
    for (text, at, readings) in [
        ("2^2r+1", 3, ["'2^(2r)+1'", "'2^2*r+1'"]),
        ("x^2^r+1", 5, ["'x^(2^r+1)'", "'x^(2^r)+1'"]),
        ("n/2r", 3, ["'n/(2r)'", "'n/2*r'"]),
        ("1<<r+1", 1, ["'(1<<r)+1'", "'1<<(r+1)'"]),
        ("3+1<<r", 3, ["'3+(1<<r)'", "'(3+1)<<r'"]),
        ("2⁸+2^r(n)", 6, ["'2^(8)+2^(r(n))'", "'2^(8)+2^r*(n)'"]),
    ] {
        let error = evaluate(text).unwrap_err();
        assert!(readings.iter().all(|reading| format!("{error:#}").contains(reading)), "{error:#}");
        assert_eq!(error.downcast_ref::<Place>().unwrap().at, at, "{text}");
        assert!(Expression::parse_exponent(readings[0].trim_matches('\'')).is_ok(), "{text}");
    }
}

#[test]
fn the_limits_are_as_stated() {
    // 3^10337 has exactly 2^14 bits.
    let is_computed = |text| Scope::default().parameter(&Expression::parse("n", text).unwrap()).is_ok();
    assert!(is_computed("3^10337") && !is_computed("3^10338"));
    assert!(evaluate("(2^k+1)/3").unwrap_err().is::<Remainder>());
    for text in ["(2^k-1)/3", "(2^(k+1)-1)/(2^5000+1)", "(2^k+1)^(2^20)", "2^k^k"] {
        assert!(format!("{:#}", evaluate(text).unwrap_err()).contains("too large"), "{text}");
    }
}

#[test]
fn shifts_past_a_word_are_exact_or_refused() {
    // T is 2^(2^64), as a sum whose shift is the largest that a word holds.
    let spelt = |text: &str| text.replace('T', "(H+H)").replace('H', "(2^(2^64-1))");
    let cases = [("T*1-H-H", 0), ("T^1/H", 2), ("T/T", 1), ("T/2-H", 0), ("3*T/H", 6), ("(T+1)*4-4*T", 4), ("T^0", 1)];
    for (text, expected) in cases {
        assert_eq!(value(&spelt(text)), Some(expected.into()), "{text}");
    }
    for text in ["T*T", "T^2", "T^(2^64-1)", "(4*T)^(2^64-1)", "H*2^k"] {
        assert!(format!("{:#}", evaluate(&spelt(text)).unwrap_err()).contains("too large"), "{text}");
    }
}

#[test]
fn ranges_steps_and_lists() {
    let listed = |text| progressions(text).map(|progressions| members(progressions).collect::<Vec<_>>()).ok();
    assert_eq!(listed("5..12:3"), Some(vec![5, 8, 11]));
    assert_eq!(listed("9,5,4..6,2^3"), Some(vec![4, 5, 6, 8, 9]));
    assert_eq!(listed("1e18-1..1e18:1e18"), Some(vec![10_u64.pow(18) - 1]));
    for wrong in ["9..5", "5..9:0", "5..", "..5", "5,,7", "5...9", "1..9", "5:2", "10,003"] {
        assert_eq!(listed(wrong), None, "{wrong}");
    }
    assert_eq!(parse_window("0..63").ok(), Some(0..64));
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn the_grammar_agrees_with_plain_bigints((text, expected) in expressions()) {
        prop_assert_eq!(value(&text), expected, "{}", text);
    }

    /// The budget on work is what keeps this quick, and within memory.
    #[test]
    fn no_text_makes_a_parser_panic(
        text in r"([0-9]{1,4}|[-+*/^(){}.,:_ enxrk$²⌊⌋]|\.\.|0x|0b|\*\*|<<|//|\\frac|\\|2\^k|1e18|\PC){0,12}",
    ) {
        let exponent = value(&text);
        if let Ok(count) = parse_count(&text) {
            prop_assert_eq!(exponent, Some(count.into()));
        }
        if let Ok(progressions) = progressions(&text) {
            prop_assert!(members(progressions).take(50).collect::<Vec<_>>().is_sorted_by(|a, b| a < b));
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
        let whole = progressions(&format!("{first}..{}:{step}", first + len)).unwrap();
        let restricted = whole[0].restricted(|n| n % modulus == 0).into_iter().collect();
        prop_assert!(members(restricted).eq(members(whole).filter(|n| n % modulus == 0)));
    }
}
