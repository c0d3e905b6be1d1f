//! Polynomials as text that kinv and PARI/GP both read, with every `*` written.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use crate::cli::read::is_digits;
use crate::form::derived::Identity;
use crate::number::{Fraction, Polynomial};

/// Σ coefficient · factor, where an empty factor is 1.
pub fn sum(terms: impl IntoIterator<Item = (BigInt, String)>) -> String {
    let mut text = String::new();
    for (coefficient, factor) in terms.into_iter().filter(|(coefficient, _)| !coefficient.is_zero()) {
        text += if coefficient.is_negative() { "-" } else { "+" };
        text += &match coefficient.abs() {
            size if factor.is_empty() => size.to_string(),
            size if size.is_one() => factor,
            size => format!("{size}*{factor}"),
        };
    }
    if text.is_empty() { "0".into() } else { text.trim_start_matches('+').into() }
}

/// In brackets, unless it is one number or one letter.
pub fn grouped(text: &str) -> String {
    if text.chars().count() == 1 || is_digits(text) { text.into() } else { format!("({text})") }
}

pub fn over(numerator: String, denominator: &BigInt) -> String {
    if denominator.is_one() { numerator } else { format!("{}/{denominator}", grouped(&numerator)) }
}

pub fn polynomial(polynomial: &Polynomial, letter: char) -> String {
    let power = |power| match power {
        0 => String::new(),
        1 => letter.into(),
        _ => format!("{letter}^{power}"),
    };
    sum(polynomial
        .coefficients()
        .iter()
        .enumerate()
        .rev()
        .map(|(index, coefficient)| (coefficient.clone(), power(index))))
}

pub fn fraction(Fraction { numerator, denominator }: &Fraction, letter: char) -> String {
    over(polynomial(numerator, letter), denominator)
}

/// A F + B G = R.
pub fn identity(Identity { a, b, r }: &Identity, [f, g]: [String; 2], letter: char) -> String {
    let [a, b] = [a, b].map(|factor| polynomial(factor, letter));
    let [a, b, f, g] = [a, b, f, g].map(|text| grouped(&text));
    format!("{a}*{f} + {b}*{g} = {r}")
}
