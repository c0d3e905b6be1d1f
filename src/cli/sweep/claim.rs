//! Reads a claimed inverse, from `--expect` or from a batch.
//!
//! A claim is pasted from other programs, so it may be digits in several bases, an expression, or an array of *limbs*:
//! 64-bit words, the lowest first. Digits such as `0110` can be read in more than one base, so a [`Claim`] keeps each
//! plausible reading. `answer` compares them with the inverse.

use std::io::{self, Read};

use num_bigint::BigInt;
use num_traits::{Pow, ToPrimitive};

use crate::cli::meaning::{Modulus, Scope};
use crate::cli::syntax::{Expression, is_selection, parse_digits};
use crate::cli::terminal::{Blocking, Context, Remark, Result, Stop, progress, quoted, require};
use crate::pattern::number_from_words;
use crate::query::AnyQuery;
use crate::system::{MAX_BIGINT_BITS, linear_peak, product_peak, require_memory};

/// The length of the longest claim when it is written in binary, with room for a prefix and white space.
const MAX_BYTES: u64 = MAX_BIGINT_BITS + 4096;

/// 100 · log2(10), rounded down.
const BITS_IN_100_DECIMAL_DIGITS: u64 = 332;

const TOO_LONG: &str = "the expected value is past the bigint limit of 2^25 bits";

/// A number that the user says is the inverse.
pub struct Claim {
    /// The numbers that the text may mean. There is at least one. The last is the text read at face value, and any
    /// before it are the same digits read in base 2 or in base p.
    pub readings: Vec<BigInt>,
    /// For an array of limbs, the number that it is if the highest limb was written first.
    pub reversed: Option<BigInt>,
    pub remarks: Vec<Remark>,
}

/// Reads the value of `--expect`, from standard input if the argument is `-`.
pub fn read_claim(argument: &str, query: &AnyQuery, scope: Scope) -> Result<Claim> {
    if argument != "-" {
        return parse_claim(argument, query, scope);
    }
    let mut bytes = Vec::new();
    let read = Blocking(io::stdin()).take(MAX_BYTES + 1).read_to_end(&mut bytes);
    read.map_err(|error| Stop::refused(format!("cannot read the value of --expect: {error}")))?;
    require!(bytes.len() as u64 <= MAX_BYTES, "{TOO_LONG}");
    // Joining the lines makes a copy, which grows by doubling.
    require_memory(2 * bytes.len() as u64)?;
    // bc continues a long number with a backslash.
    parse_claim(&encoding_rs::UTF_8.decode(&bytes).0.replace("\\\n", ""), query, scope)
}

/// Parses a claimed inverse for `query`. If the text is an expression, it has the letters of `scope`.
pub fn parse_claim(text: &str, query: &AnyQuery, scope: Scope) -> Result<Claim> {
    let text = text.trim();
    progress::begin("reading the value");
    if let Some(mut limbs) = parse_limbs(text)? {
        require!(limbs.len() as u64 <= MAX_BIGINT_BITS / 64, "{TOO_LONG}");
        let readings = vec![number_from_words(&limbs).into()];
        limbs.reverse();
        return Ok(Claim { readings, reversed: Some(number_from_words(&limbs).into()), remarks: Vec::new() });
    }

    let (digits, radix) = digits_and_radix(text, query);
    let least_bits = least_bits(digits, radix);
    require!(least_bits < MAX_BIGINT_BITS, "{TOO_LONG}");
    require_memory(text.len() as u64 + product_peak(least_bits))?;
    let mut remarks = Vec::new();
    let value = match parse_digits(digits.as_bytes(), radix) {
        Some(value) => Some(value.into()),
        None => {
            let claim = scope.parse(text, |text| Expression::parse("the expected value", text))?;
            Modulus::of(query).evaluate(&claim, scope, &mut remarks)?.to_bigint(MAX_BIGINT_BITS + 1)?
        }
    };
    let value = value.filter(|value: &BigInt| value.bits() <= MAX_BIGINT_BITS).context(TOO_LONG)?;

    let mut readings = if radix == 10 { readings_in_other_bases(text, &value, query)? } else { Vec::new() };
    readings.push(value);
    Ok(Claim { readings, reversed: None, remarks })
}

/// The text without its prefix `0b` or `0x`, and the base to read it in first.
fn digits_and_radix<'a>(text: &'a str, query: &AnyQuery) -> (&'a str, u32) {
    if is_bare_binary(text, query) {
        return (text, 2);
    }
    match text.get(..2).map(str::to_ascii_lowercase).as_deref() {
        Some("0b") => (&text[2..], 2),
        Some("0x") => (&text[2..], 16),
        _ => (text, 10),
    }
}

/// Whether the text is zeros and ones that are surely binary, although they have no prefix: there are exactly n of
/// them, or there are fewer, but too many for a decimal below 2^n.
fn is_bare_binary(text: &str, query: &AnyQuery) -> bool {
    let len = text.len() as u64;
    let n = query.n();
    !query.is_odd()
        && (len == n || (len < n && len.saturating_sub(1) * BITS_IN_100_DECIMAL_DIGITS >= 100 * n))
        && text.bytes().all(|byte| matches!(byte, b'0' | b'1'))
}

/// A lower bound on the length in bits of a number with these digits, in base 2, 10 or 16.
fn least_bits(digits: &str, radix: u32) -> u64 {
    let bits_in_100_digits = match radix {
        2 => 100,
        16 => 400,
        _ => BITS_IN_100_DECIMAL_DIGITS,
    };
    digits.trim_start_matches('0').len().saturating_sub(1) as u64 * bits_in_100_digits / 100
}

/// The values below p^n that the text has in base 2 and in base p, if its value as a decimal is not plausible. Nobody
/// writes a decimal inverse with a leading zero, or above the modulus.
fn readings_in_other_bases(text: &str, decimal: &BigInt, query: &AnyQuery) -> Result<Vec<BigInt>> {
    let p = query.characteristic();
    let bases = [2].into_iter().chain(p.to_u32().filter(|p| (3..10).contains(p)));
    let mut readings: Vec<BigInt> =
        bases.filter_map(|base| parse_digits(text.as_bytes(), base)).map(BigInt::from).collect();
    if !readings.is_empty() {
        require_memory(product_peak(query.n() * (&p - 1_u32).bits()))?;
        let field_size = BigInt::from(Pow::pow(p, query.n()));
        let is_unlikely_decimal = *decimal >= field_size || text.starts_with('0');
        readings.retain(|reading| *reading < field_size && is_unlikely_decimal);
    }
    Ok(readings)
}

/// Parses an array as Rust or C writes it: `[0x6b6b6d6dadadb5b5, 7]`, or the same in braces. `None` for any other text.
fn parse_limbs(text: &str) -> Result<Option<Vec<u64>>> {
    let text = text.trim_end_matches(';');
    let in_braces = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    let in_brackets = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    // Braces around one expression are LaTeX's.
    let list = in_brackets.or(in_braces.filter(|inner| is_selection(inner) || parse_limb(inner).is_ok()));
    let limbs = list.map_or(0, |list| list.split(',').count() as u64);
    require_memory(linear_peak(64 * limbs))?;
    list.map(|list| list.trim().trim_end_matches(',').split(',').map(parse_limb).collect()).transpose()
}

/// Parses one limb, in hex or decimal. It may have quotes, underscores, and a suffix such as `u64` or `ULL`.
fn parse_limb(text: &str) -> Result<u64> {
    let text = text.trim();
    let digits = text.trim_matches('"').to_ascii_lowercase().replace('_', "");
    let digits = digits.trim_end_matches("u64").trim_end_matches(['u', 'l']);
    let limb = match digits.strip_prefix("0x") {
        Some(hex) => u64::from_str_radix(hex, 16),
        None => digits.parse(),
    };
    limb.ok().with_context(|| format!("the limb {} is not a number below 2^64, in hex or decimal", quoted(text)))
}
