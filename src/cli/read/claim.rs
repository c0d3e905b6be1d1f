//! A claimed inverse, from `--expect` or a batch.

use std::io::{self, Read};

use anyhow::{Context, Result, anyhow, ensure};
use num_bigint::BigInt;
use num_traits::{Pow, ToPrimitive};

use super::input::{evaluate, parse_digits};
use crate::cli::terminal::{Patient, progress};
use crate::number::MAX_BIGINT_BITS;
use crate::query::Question;

/// The longest claim in binary, with room for a prefix and white space.
const MAX_BYTES: u64 = MAX_BIGINT_BITS + 4096;

const TOO_LONG: &str = "the expected value is past the bigint limit of 2^25 bits";

/// The numbers that a claimed inverse may mean, the likeliest first.
pub struct Claim(pub Vec<BigInt>);

/// The value of `--expect`.
pub fn read_claim(argument: &str, query: &dyn Question) -> Result<Claim> {
    if argument != "-" {
        return parse_claim(argument, query);
    }
    let mut bytes = Vec::new();
    let read = Patient(io::stdin()).take(MAX_BYTES + 1).read_to_end(&mut bytes);
    read.map_err(|error| anyhow!("cannot read the value of --expect: {error}"))?;
    ensure!(bytes.len() as u64 <= MAX_BYTES, TOO_LONG);
    // bc continues a long number with a backslash.
    parse_claim(&encoding_rs::UTF_8.decode(&bytes).0.replace("\\\n", ""), query)
}

pub fn parse_claim(text: &str, query: &dyn Question) -> Result<Claim> {
    let text = text.trim();
    progress::begin("reading the value");

    // Zeros and ones are binary where they fit in n bits, and as a decimal would be above the modulus.
    let (len, n) = (text.len() as u64, query.n());
    let is_bare_binary = !query.is_odd()
        && (len == n || (len < n && len.saturating_sub(1) * 332 >= 100 * n))
        && text.bytes().all(|byte| matches!(byte, b'0' | b'1'));
    let (digits, radix, least_bits_in_100) = match text.get(..2).map(str::to_ascii_lowercase).as_deref() {
        _ if is_bare_binary => (text, 2, 100),
        Some("0b") => (&text[2..], 2, 100),
        Some("0x") => (&text[2..], 16, 400),
        _ => (text, 10, 332),
    };
    ensure!(
        digits.trim_start_matches('0').len().saturating_sub(1) as u64 * least_bits_in_100 / 100 < MAX_BIGINT_BITS,
        TOO_LONG
    );
    let claim = match parse_digits(digits.as_bytes(), radix) {
        Some(value) => Some(value.into()),
        None => evaluate("the expected value", text, Some(n))?.written_out(MAX_BIGINT_BITS + 1),
    };
    let claim = claim.filter(|claim: &BigInt| claim.bits() <= MAX_BIGINT_BITS).context(TOO_LONG)?;

    // Nobody writes a decimal above the modulus or with a leading zero, if it is also binary or in base P.
    let prime = query.characteristic();
    let bases = [2].into_iter().chain(prime.to_u32().filter(|prime| (3..10).contains(prime)));
    let mut readings: Vec<BigInt> = Vec::new();
    if radix == 10 {
        readings.extend(bases.filter_map(|base| parse_digits(text.as_bytes(), base)).map(BigInt::from));
    }
    if !readings.is_empty() {
        let size = BigInt::from(Pow::pow(prime, n));
        readings.retain(|reading| *reading < size && (claim >= size || text.starts_with('0')));
    }
    readings.push(claim);
    Ok(Claim(readings))
}
