//! A claimed inverse, from `--expect` or a batch.

use std::io::{self, Read};

use anyhow::{Context, Result, anyhow, ensure};
use num_bigint::BigInt;
use num_traits::{Pow, ToPrimitive};

use super::expression::{Expression, parse_digits, with_letter_e};
use super::modulus::Modulus;
use super::range::is_selection;
use super::scope::Scope;
use crate::cli::terminal::{Blocking, progress, quoted};
use crate::number::{MAX_BIGINT_BITS, linear_peak, product_peak, require_memory};
use crate::pattern::number_of;
use crate::query::AnyQuery;

/// The longest claim in binary, with room for a prefix and white space.
const MAX_BYTES: u64 = MAX_BIGINT_BITS + 4096;

const TOO_LONG: &str = "the expected value is past the bigint limit of 2^25 bits";

pub struct Claim {
    /// The numbers that it may mean.
    pub readings: Vec<BigInt>,
    /// What it would be with its limbs the other way round.
    pub reversed: Option<BigInt>,
}

/// The value of `--expect`.
pub fn read_claim(argument: &str, query: &dyn AnyQuery, modulus: &Modulus, scope: Scope) -> Result<Claim> {
    if argument != "-" {
        return parse_claim(argument, query, modulus, scope);
    }
    let mut bytes = Vec::new();
    let read = Blocking(io::stdin()).take(MAX_BYTES + 1).read_to_end(&mut bytes);
    read.map_err(|error| anyhow!("cannot read the value of --expect: {error}"))?;
    ensure!(bytes.len() as u64 <= MAX_BYTES, TOO_LONG);
    // Joining the lines makes a copy, which grows by doubling.
    require_memory(2 * bytes.len() as u64)?;
    // bc continues a long number with a backslash.
    parse_claim(&encoding_rs::UTF_8.decode(&bytes).0.replace("\\\n", ""), query, modulus, scope)
}

pub fn parse_claim(text: &str, query: &dyn AnyQuery, modulus: &Modulus, scope: Scope) -> Result<Claim> {
    let text = text.trim();
    progress::begin("reading the value");
    if let Some(mut limbs) = parse_limbs(text)? {
        ensure!(limbs.len() as u64 <= MAX_BIGINT_BITS / 64, TOO_LONG);
        let readings = vec![number_of(&limbs).into()];
        limbs.reverse();
        return Ok(Claim { readings, reversed: Some(number_of(&limbs).into()) });
    }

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
    let least_bits = digits.trim_start_matches('0').len().saturating_sub(1) as u64 * least_bits_in_100 / 100;
    ensure!(least_bits < MAX_BIGINT_BITS, TOO_LONG);
    require_memory(len + product_peak(least_bits))?;
    let claim = match parse_digits(digits.as_bytes(), radix) {
        Some(value) => Some(value.into()),
        None => {
            let text = if scope.meaning('e').is_some() { &with_letter_e(text) } else { text };
            modulus.evaluate(&Expression::parse("the expected value", text)?, scope)?.to_bigint(MAX_BIGINT_BITS + 1)?
        }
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
        require_memory(product_peak(n * (&prime - 1_u32).bits()))?;
        let size = BigInt::from(Pow::pow(prime, n));
        readings.retain(|reading| *reading < size && (claim >= size || text.starts_with('0')));
    }
    readings.push(claim);
    Ok(Claim { readings, reversed: None })
}

/// `[0x6b6b6d6dadadb5b5, 7]`, or the same in braces, as it stands in C or Rust.
fn parse_limbs(text: &str) -> Result<Option<Vec<u64>>> {
    let text = text.trim_end_matches(';');
    let in_braces = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    let in_brackets = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let limb = |item: &str| {
        let digits = item.trim().trim_matches('"').to_ascii_lowercase().replace('_', "");
        let digits = digits.trim_end_matches("u64").trim_end_matches(['u', 'l']);
        let limb = digits.strip_prefix("0x").map_or_else(|| digits.parse(), |hex| u64::from_str_radix(hex, 16));
        limb.ok()
            .with_context(|| format!("the limb {} is not a number below 2^64, in hex or decimal", quoted(item.trim())))
    };
    // Braces around one expression are LaTeX's.
    let list = in_brackets.or(in_braces.filter(|inner| is_selection(inner) || limb(inner).is_ok()));
    let limbs = list.map_or(0, |list| list.split(',').count() as u64);
    require_memory(linear_peak(64 * limbs))?;
    list.map(|list| list.trim().trim_end_matches(',').split(',').map(limb).collect()).transpose()
}
