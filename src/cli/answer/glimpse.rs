//! A *glimpse* is a long value with its middle left out, as in `1957070954898097...3502542409826302`.
//!
//! Messages and the report use glimpses, since making one takes about the same time at any n.

use std::ops::Range;

use num_bigint::{BigInt, BigUint, Sign};

use super::value::Radix;
use crate::cli::terminal::Result;
use crate::number::Exponent;
use crate::pattern::number_from_words;
use crate::query::{AnyInverse, AnyQuery, BitReader};

/// A value of up to this many characters is shown whole.
pub const WHOLE: usize = 64;

/// The same for a cell of a table. It holds any number of 128 bits in decimal.
pub const WHOLE_IN_CELL: usize = 40;

/// Up to this n, a default table has its inverses in decimal.
pub const MAX_DECIMAL_N: u64 = 4096;

/// Of a longer value, this many characters are shown at each end.
const END: usize = 16;

/// The longest number, in bits, that is turned into decimal just to be looked at.
pub const MAX_DECIMAL_BITS: u64 = 1 << 16;

/// The longest characteristic, in bits, that a title, a message or a table writes out.
const MAX_WHOLE_PRIME_BITS: u64 = 64;

/// The most signed terms of an exponent that are shown.
const MAX_TERMS: usize = 8;

/// A glimpse of ASCII text.
pub fn text(whole: &str) -> String {
    if whole.len() <= WHOLE { whole.into() } else { format!("{}...{}", &whole[..END], &whole[whole.len() - END..]) }
}

/// A glimpse of a number in decimal, or in hex if decimal would take long.
pub fn number(value: &BigUint) -> String {
    if value.bits() <= MAX_DECIMAL_BITS { text(&value.to_string()) } else { text(&format!("{value:#x}")) }
}

pub fn signed(value: &BigInt) -> String {
    format!("{}{}", if value.sign() == Sign::Minus { "-" } else { "" }, number(value.magnitude()))
}

/// A glimpse of a window of the inverse in binary or hex, and whether any digits were left out.
pub fn expansion(radix: Radix, mut bits: BitReader, window: Range<u64>) -> Result<(String, bool)> {
    let digit_bits = radix as u64;
    let mut spelled = |window: Range<u64>| -> Result<String> {
        let width = (window.end - window.start).div_ceil(digit_bits) as usize;
        Ok(format!("{:0>width$}", number_from_words(bits.try_read(window)?).to_str_radix(1 << digit_bits)))
    };
    let prefix = if radix == Radix::Hex { "0x" } else { "" };
    let digits = (window.end - window.start).div_ceil(digit_bits);
    if digits <= WHOLE as u64 {
        return Ok((format!("{prefix}{}", spelled(window)?), false));
    }
    let top = spelled(window.start + (digits - END as u64) * digit_bits..window.end)?;
    Ok((format!("{prefix}{top}...{}", spelled(window.start..window.start + END as u64 * digit_bits)?), true))
}

/// A glimpse of the inverse: as [`number`] gives it if p is odd or n is at most [`MAX_DECIMAL_N`], and otherwise in hex.
pub fn inverse(query: &AnyQuery, inverse: &AnyInverse) -> Result<String> {
    if query.is_odd() || query.n() <= MAX_DECIMAL_N {
        Ok(number(&inverse.value()?))
    } else {
        inverse_in_hex(query, inverse)
    }
}

pub fn inverse_in_hex(query: &AnyQuery, inverse: &AnyInverse) -> Result<String> {
    Ok(expansion(Radix::Hex, inverse.bits()?, 0..query.width())?.0)
}

/// A glimpse for a table: cut further if it is longer than [`WHOLE_IN_CELL`], or has been cut already.
pub fn in_cell(glimpse: String) -> String {
    // The dots alone, which stand for an exponent that is too long to look at, have no ends to keep.
    let is_cut = glimpse.len() > 2 * END && glimpse.contains("...");
    if glimpse.len() <= WHOLE_IN_CELL && !is_cut { glimpse } else { short_ends(&glimpse) }
}

/// A characteristic for a table. A long one is cut, so that a long inverse fits beside it.
pub fn prime_in_cell(prime: &BigUint) -> String {
    if prime.bits() <= MAX_WHOLE_PRIME_BITS { prime.to_string() } else { short_ends(&number(prime)) }
}

/// The first and the last few digits of a long number.
fn short_ends(digits: &str) -> String {
    let start = if digits.starts_with("0x") { END / 2 + 2 } else { END / 2 };
    format!("{}...{}", &digits[..start], &digits[digits.len() - END / 2..])
}

/// A glimpse of the reduced exponent. Where that is too long to write out, nothing is left of it but the dots.
pub fn exponent(query: &AnyQuery) -> Result<String> {
    Ok(if query.width() <= MAX_DECIMAL_BITS { number(&query.exponent_value()?) } else { "...".into() })
}

/// `2^21`, with the letter p in place of a long prime.
pub fn field_size(query: &AnyQuery) -> String {
    let prime = if has_long_prime(query) { "p".into() } else { query.characteristic().to_string() };
    if query.n() == 1 { prime } else { format!("{prime}^{}", query.n()) }
}

/// `2^21 - 1`, written as [`field_size`] is.
pub fn modulus(query: &AnyQuery) -> String {
    format!("{} - 1", field_size(query))
}

pub fn has_long_prime(query: &AnyQuery) -> bool {
    query.characteristic().bits() > MAX_WHOLE_PRIME_BITS
}

/// The signed terms, if they are few.
pub fn terms(exponent: &Exponent) -> Option<String> {
    (exponent.term_count() <= MAX_TERMS).then(|| exponent.to_string())
}
