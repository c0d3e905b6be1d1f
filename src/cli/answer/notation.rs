//! The letters and the fraction of a query, as values and in messages.

use num_bigint::{BigInt, Sign};
use num_traits::{One, ToPrimitive};

use super::glimpse;
use super::value::Value;
use crate::cli::sweep::{ShownLetter, WrittenQuery};
use crate::cli::syntax::{Ratio, Sum};
use crate::cli::terminal::{Context, Result};
use crate::number::decimal_text;
use crate::system::MAX_BIGINT_BITS;

/// A letter's value in a row. It is an integer if it fits an `i64`, and otherwise text: all its decimal digits, or
/// those of a fraction's numerator and denominator.
pub(super) fn letter_value(value: Option<Ratio>) -> Result<Value<'static>> {
    let written_out = |sum: &Sum| sum.to_bigint(MAX_BIGINT_BITS)?.context("it is past the bigint limit of 2^25 bits");
    let decimal = |number: BigInt| -> Result<String> {
        let sign = if number.sign() == Sign::Minus { "-" } else { "" };
        Ok(format!("{sign}{}", decimal_text(number.magnitude())?))
    };
    Ok(match value {
        None => Value::Missing,
        Some(Ratio::Whole(sum)) => {
            let number = written_out(&sum)?;
            match number.to_i64() {
                Some(small) => Value::integer(small),
                None => Value::Text(decimal(number)?),
            }
        }
        Some(Ratio::Fraction(fraction)) => {
            let [above, below] = [&fraction.numerator, &fraction.denominator].map(|sum| decimal(written_out(sum)?));
            Value::Text(format!("{}/{}", above?, below?))
        }
    })
}

/// A number or a fraction for a message, cut short so that the time does not depend on its length.
pub fn ratio_text(value: &Ratio) -> String {
    let sum_text = |sum: &Sum| match (sum.written_out(glimpse::MAX_DECIMAL_BITS), sum.log2()) {
        (_, Some(power @ 65..)) => format!("2^{power}"),
        (Some(number), _) => glimpse::signed(&number),
        (None, _) => format!("a number of about {} bits", sum.bits()),
    };
    match value {
        Ratio::Whole(sum) => sum_text(sum),
        Ratio::Fraction(fraction) => format!("{}/{}", sum_text(&fraction.numerator), sum_text(&fraction.denominator)),
    }
}

/// `k = 3, q = p^n = 256`, if the query has letters.
pub fn letters_text(written: &WrittenQuery) -> Option<String> {
    let notation = written.notation.as_ref()?;
    let text = |ShownLetter { name, value, is_given }: &ShownLetter| {
        let meaning = if *name == 'q' && !is_given { " = p^n" } else { "" };
        format!("{name}{meaning} = {}", ratio_text(value))
    };
    notation.letters.iter().map(text).reduce(|all, next| format!("{all}, {next}"))
}

/// The warning for an exponent in letters that comes to 0 or to a power of p.
pub fn collapse_warning(written: &WrittenQuery) -> String {
    let query = &written.query;
    let value = if query.exponent_degree().is_one() { "a power of p" } else { "0" };
    let letters = letters_text(written).unwrap_or_default();
    format!("the exponent collapses to {value} modulo {}, with {letters}", glimpse::modulus(query))
}
