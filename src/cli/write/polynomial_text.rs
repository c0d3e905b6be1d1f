//! Spells sums, polynomials and fractions as text. Every `*` is written, so that kinv and PARI/GP can both read it.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use crate::cli::syntax::{Name, is_digits, lone_letter};
use crate::form::derived::Identity;
use crate::number::{Fraction, Polynomial};

/// Spells a sum of terms, such as `3*w^2-w+1`. A term is a coefficient and the text of its factor, which is empty for
/// a constant.
pub fn sum(terms: impl IntoIterator<Item = (BigInt, String)>) -> String {
    let mut text = String::new();
    for (coefficient, factor) in terms {
        if coefficient.is_zero() {
            continue;
        }
        text += if coefficient.is_negative() { "-" } else { "+" };
        text += &match coefficient.abs() {
            size if factor.is_empty() => size.to_string(),
            size if size.is_one() => factor,
            size => format!("{size}*{factor}"),
        };
    }
    if text.is_empty() { "0".into() } else { text.trim_start_matches('+').into() }
}

/// Puts an expression in parentheses, unless it is one number or one letter.
pub fn grouped(text: &str) -> String {
    if lone_letter(text).is_some() || is_digits(text) { text.into() } else { format!("({text})") }
}

/// Spells a division, such as `(w+1)/3`. A denominator of 1 is left out.
pub fn over(numerator: String, denominator: &BigInt) -> String {
    if denominator.is_one() { numerator } else { format!("{}/{denominator}", grouped(&numerator)) }
}

/// Spells a polynomial in `letter`, from its highest power down.
pub fn polynomial(polynomial: &Polynomial, letter: Name) -> String {
    let power = |degree| match degree {
        0 => String::new(),
        1 => letter.to_string(),
        _ => format!("{letter}^{degree}"),
    };
    let coefficients = polynomial.coefficients().iter().enumerate().rev();
    sum(coefficients.map(|(degree, coefficient)| (coefficient.clone(), power(degree))))
}

/// Spells a polynomial in `letter` over an integer.
pub fn fraction(Fraction { numerator, denominator }: &Fraction, letter: Name) -> String {
    over(polynomial(numerator, letter), denominator)
}

/// Spells the identity A F + B G = R in `letter`. The exponent F and the modulus G come already spelled.
pub fn identity(Identity { a, b, r }: &Identity, f: &str, g: &str, letter: Name) -> String {
    let a = polynomial(a, letter);
    let b = polynomial(b, letter);
    format!("{}*{} + {}*{} = {r}", grouped(&a), grouped(f), grouped(&b), grouped(g))
}
