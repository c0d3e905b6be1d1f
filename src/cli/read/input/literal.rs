//! One number: `21`, `0x15`, `0b10101`, `1_000_003`, `1e18`, `2.5e3`.

use anyhow::{Context, Result, bail, ensure};
use num_bigint::{BigInt, BigUint};
use num_traits::Pow;

use super::sum::{Arithmetic, Sum};

/// Whether the text is one or more decimal digits.
pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Digits and nothing else. num-bigint reads most bases in quadratic time, so long numbers are halved.
pub fn parse_digits(digits: &[u8], radix: u32) -> Option<BigUint> {
    if !digits.iter().all(|&digit| char::from(digit).is_digit(radix)) {
        return None;
    }
    if radix.is_power_of_two() || digits.len() <= 4096 {
        return BigUint::parse_bytes(digits, radix);
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    let twos = radix.trailing_zeros();
    let high = parse_digits(high, radix)? * Pow::pow(BigUint::from(radix >> twos), low.len());
    Some((high << (twos as usize * low.len())) + parse_digits(low, radix)?)
}

/// The length of the literal that starts `text`.
pub(super) fn literal_len(text: &[u8]) -> usize {
    let is_hex = text.get(1).is_some_and(|byte| byte.eq_ignore_ascii_case(&b'x'));
    let continues = |index: usize| match text[index] {
        b'+' | b'-' => !is_hex && text[index - 1].eq_ignore_ascii_case(&b'e'),
        byte => byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'.',
    };
    (1..text.len()).find(|&index| !continues(index)).unwrap_or(text.len())
}

pub(super) fn parse_literal(text: &str, arithmetic: &mut Arithmetic) -> Result<Sum> {
    let text = text.replace('_', "").to_ascii_lowercase();
    let number =
        |digits: &str, radix| parse_digits(digits.as_bytes(), radix).map(|value| Sum::from(BigInt::from(value)));
    for (prefix, radix) in [("0x", 16), ("0b", 2)] {
        if let Some(digits) = text.strip_prefix(prefix) {
            return number(digits, radix)
                .with_context(|| format!("{prefix} must be followed by digits in base {radix}"));
        }
    }
    let (mantissa, power) = text.split_once('e').unwrap_or((&text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let mut digits = format!("{whole}{fraction}");
    ensure!(is_digits(&digits) && is_digits(power.strip_prefix(['+', '-']).unwrap_or(power)), "it is not a number");
    let Ok(power) = power.parse::<i32>() else { bail!("the power of ten is out of range") };

    let mut power = i64::from(power) - fraction.len() as i64;
    while power < 0 && digits != "0" {
        ensure!(digits.pop() == Some('0'), "it is not a whole number");
        power += 1;
    }
    let value = number(&digits, 10).context("it is not a number")?;
    if power <= 0 {
        return Ok(value);
    }
    let scale = arithmetic.power(BigInt::from(10).into(), BigInt::from(power).into())?;
    arithmetic.multiply(value, scale)
}
