//! Tests of expressions and ranges: each way to write a number, each refusal, the limits, and arbitrary text.
use num_bigint::{BigInt, BigUint};
use proptest::prelude::*;

use super::sum::Sum;
use super::{Expression, Selection, parse_digits};
use crate::cli::meaning::{Scope, letters_for_tests};
use crate::cli::sweep::range::{self, Progression, members, parse_window};
use crate::cli::terminal::{Gap, Reason, Result};
use crate::query::testing::seeded;

/// Evaluates text as an exponent that must be whole. The letter k is so large that 2^k can never be written out.
fn evaluate(text: &str) -> Result<Sum> {
    let letters = letters_for_tests(&[('α', 3), ('n', 7), ('r', 4), ('k', 10_i64.pow(17))]);
    let scope = Scope::new(&letters, &[]);
    scope.ratio(&scope.parse(text, Expression::parse_exponent)?)?.whole()
}

/// The value of an exponent, or `None` if it is refused or is too long to write out.
fn value(text: &str) -> Option<BigInt> {
    evaluate(text).ok()?.written_out(1 << 20)
}

/// Evaluates text as a value of n.
fn parse_count(text: &str) -> Result<i64> {
    Scope::default().count(&Expression::parse("n", text)?, 2)
}

/// Evaluates text as a range or list of values of n.
fn progressions(text: &str) -> Result<Vec<Progression<i64>>> {
    let scope = Scope::default();
    let selection = Selection::parse(text, |text| Expression::parse("n", text))?;
    Ok(range::evaluate(&selection, scope, |end| scope.count(end, 2))?.progressions)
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
        ("2^(2r) - 2^r + 1", 241), ("3(2^r-1)", 45), ("2r+1", 9), ("2rn", 56), ("(2^r+1)2^r", 272), ("q-2", 126),
        ("$2^{2r}-2^r+1$", 241), (r"2^{\frac{r}{2}}", 4), (r"3\cdot 2^r", 48), (r"\frac{1}{3}(2^{n+1}-1)", 85), (r"2\,r", 8),
        (r"\lfloor n/2\rfloor", 3), ("2⁸ − 2⁴ + 1", 241), ("2²ʳ – 2ⁿ⁻³ + 1", 241), ("3·2×5", 30), ("x^241", 241), ("X**241", 241),
        ("x^{2^r+1}", 17), ("$x^{-1}$", -1), ("x³", 3), ("2^r/2", 8), ("(2^(3k)+1)/(2^k+1)-2^(2k)+2^k", 1),
        ("(2^(k+1)-2)/(2^k-1)", 2), ("(2^k+1)//2-2^(k-1)", 0), ("(3*2^k+3)/3-2^k", 1),
        (r"\(2^r+1\)", 17), (r"\(r+1\)r", 20), (r"\[x^5\]", 5), ("1_000_2", 8), ("102_2", 1022), ("1_21", 121), ("121₃", 16),
        ("2^k mod 7", 2), ("-1 mod 2^r+1", 16), ("2^1e1", 1024), ("f(x) = x^5", 5), ("d=5", 5),
        (r"\sum_{j=0}^{2} 2^{2j}", 21), (r"\sum\limits^{r}_{j=1}j+1", 11), (r"2\sum_{r=1}^r r", 20), (r"\sum_{j=1}^0 j", 0),
        (r"∑_{i=-1}^3\sum_{j=0}^{i} ij", 25), (r"\sum_{j=1}^{2^16} 1", 65536), (r"\sum_{j=0}^{2}2^{jk}-2^k-4^k", 1),
        ("e(l,k)=21", 21), ("(n+6)>>2", 3), ("-5>>1", -3), (r"2^k \gg k", 1), (r"{2^3+1 \over 3}+1", 4), (r"n+1 \over r", 2),
        (r"x\mapsto x^7", 7), ("x ↦ x^7", 7), ("F: x -> x^{n}", 7), ("2<sup>r+1</sup>-1", 31), (r"2\alpha+α", 9),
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
        ("7/3", "leaves a remainder"), ("1/0", "by zero"), ("0x", "base 16"), ("12abc", "'abc' is unexpected"), ("2e", "e has no value"), ("5-31", "write 5..31"), (&deep, "nested"), (&"-".repeat(9999), "nested"),
        (r"\sum_{j=0}^{2^16} 1", "2^16 terms"), (r"\sum_{j=0}^{10^30} 1", "2^16 terms"), (r"\sum_{i=1}^{999}\sum_{j=1}^{999} 1", "2^16 terms"),
        (r"\sum_j 2^j", "both its limits"), (r"\sum_{j=0}^12 j", "two readings"), (r"(\sum_{j=0}^1 j)+j", "j has no value"),
        ("5+3>>1", "two readings"), ("35c7", "write '0x35c7'"), ("35c", "write '0x35c'"),
        (&"1+".repeat(600_000), "longer than"), (&("3^8000*0+".repeat(9999) + "5"), "too much work"),
    ];
    for (text, cause) in cases {
        let message = format!("{}", parse_count(text).unwrap_err());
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
        assert!(readings.iter().all(|reading| format!("{error}").contains(reading)), "{error}");
        assert_eq!(error.culprit().unwrap().at, at, "{text}");
        assert!(Expression::parse_exponent(readings[0].trim_matches('\'')).is_ok(), "{text}");
    }
}

#[test]
fn the_limits_are_as_stated() {
    // 3^10337 has exactly 2^14 bits.
    let is_computed = |text| Scope::default().short_whole(&Expression::parse("n", text).unwrap()).is_ok();
    assert!(is_computed("3^10337") && !is_computed("3^10338"));
    assert_eq!(evaluate("(2^k+1)/3").unwrap_err().reason(), Reason::NoQuery(Gap::Remainder));
    for text in ["(2^k-1)/3", "(2^(k+1)-1)/(2^5000+1)", "(2^k+1)^(2^20)", "2^k^k"] {
        assert!(format!("{}", evaluate(text).unwrap_err()).contains("too large"), "{text}");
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
        assert!(format!("{}", evaluate(&spelt(text)).unwrap_err()).contains("too large"), "{text}");
    }
}

#[test]
fn ranges_steps_and_lists() {
    let listed = |text| progressions(text).map(|progressions| members(progressions).collect::<Vec<_>>()).ok();
    assert_eq!(listed("5..12:3"), Some(vec![5, 8, 11]));
    assert_eq!(listed("9,5,4..6,2^3"), Some(vec![4, 5, 6, 8, 9]));
    assert_eq!(listed("1e18-1..1e18:1e18"), Some(vec![10_i64.pow(18) - 1]));
    for set in ["{2,4}", r"$\{2, 4\}$", "{2..4:2}", "{2},{4}", "{2}..{4}:{2}", r"\(2,4\)"] {
        assert_eq!(listed(set), Some(vec![2, 4]), "{set}");
    }
    for wrong in ["9..5", "5..9:0", "5..", "..5", "5,,7", "5...9", "1..9", "5:2", "10,003"] {
        assert_eq!(listed(wrong), None, "{wrong}");
    }
    assert_eq!(parse_window("0..63").ok(), Some(0..64));
}

proptest! {
    #![proptest_config(seeded(3000))]

    /// The budget on work is what keeps this quick, and within memory.
    #[test]
    fn no_text_makes_a_parser_panic(
        text in r"([0-9]{1,4}|[-+*/^(){}.,:_ enxrk$²⌊⌋⌈⌉₂=]|mod|\\pmod|\\\(|\\\)|_2|\.\.|0x|0b|\*\*|<<|//|>>|\\over|\\sum_\{j=0\}\^|->|<sup>|α|\\frac|\\|2\^k|1e18|\PC){0,12}",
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
    fn a_restricted_range_keeps_exactly_its_members(first in 2..60_i64, len in 0..200_i64, step in 1..25_i64, modulus in 1..6_i64) {
        let whole = progressions(&format!("{first}..{}:{step}", first + len)).unwrap();
        let restricted = whole[0].restricted(|n| n % modulus == 0).into_iter().collect();
        prop_assert!(members(restricted).eq(members(whole).filter(|n| n % modulus == 0)));
    }
}
