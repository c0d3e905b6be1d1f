//! `--expect`: whether a claimed inverse is right, and if not, whether it is only shifted.

use std::io::{self, Read};

use anyhow::{Context, Result, anyhow, ensure};
use kinv::limits::MAX_BIGINT_BITS;
use kinv::odd;
use num_bigint::BigInt;

use super::answer::{Answer, Solution};
use super::exit::Verdict;
use super::input::{evaluate, parse_digits};
use super::patient::Patient;
use super::subject::Subject;
use super::{glimpse, progress};

/// The longest claim in binary, with room for a prefix and white space.
const MAX_BYTES: u64 = MAX_BIGINT_BITS + 4096;

const TOO_LONG: &str = "the value of --expect is past the bigint limit of 2^25 bits";

pub fn read_claim(argument: &str, subject: &Subject) -> Result<BigInt> {
    let mut bytes = Vec::new();
    if argument == "-" {
        let read = Patient(io::stdin()).take(MAX_BYTES + 1).read_to_end(&mut bytes);
        read.map_err(|error| anyhow!("cannot read the value of --expect: {error}"))?;
        ensure!(bytes.len() as u64 <= MAX_BYTES, TOO_LONG);
    } else {
        bytes.extend(argument.as_bytes());
    }
    // bc continues a long number with a backslash.
    let text = encoding_rs::UTF_8.decode(&bytes).0.replace("\\\n", "");
    let text = text.trim();
    progress::begin("reading the value");

    // Zeros and ones are binary where they fit in n bits, and as a decimal would be above the modulus.
    let (len, n) = (text.len() as u64, subject.n());
    let is_bare_binary = !subject.is_odd()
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
        None => evaluate("the value of --expect", text, Some(n))?.written_out(MAX_BIGINT_BITS + 1),
    };
    claim.filter(|claim: &BigInt| claim.bits() <= MAX_BIGINT_BITS).context(TOO_LONG)
}

/// Any number congruent to the inverse is right.
pub fn verify(claim: &BigInt, answer: &Answer) -> Result<()> {
    let n = answer.subject.n();
    let (shift, base, truth) = match answer.solution()? {
        Solution::Binary(_, inverse) => (inverse.shift_to(claim)?, "2", glimpse::inverse(inverse, n)?),
        Solution::Odd(query, inverse) => {
            let claim = odd::Query::new(claim, query.prime().clone(), n)?.exponent_digits().leader();
            let own = inverse.digits().leader();
            ((own.0 == claim.0).then_some((own.1 + n - claim.1) % n), "P", glimpse::number(inverse.value()))
        }
    };
    let how = match shift {
        Some(0) => return Ok(()),
        Some(left) => format!(
            "it is a cyclic shift of the inverse, left by {left} (right by {}): the inverse times {base}^{left}",
            n - left
        ),
        None => "it is not a cyclic shift of the inverse either".into(),
    };
    Err(Verdict::No(format!("the expected value is wrong; {how}; the inverse is {truth}")).into())
}
