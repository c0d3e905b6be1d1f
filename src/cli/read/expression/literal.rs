//! One number: `21`, `0x15`, `0b10101`, `1_000_003`, `1e18`, `2.5e3`, `101_2`.

use anyhow::{Context, Result, bail, ensure};
use num_bigint::BigUint;
use num_traits::Pow;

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

/// The length of the literal that starts `text`. The r of `2r` is no part of it.
pub(super) fn literal_len(text: &[u8]) -> usize {
    let has_prefix = matches!(text, [b'0', b'x' | b'X' | b'b' | b'B', ..]);
    let continues = |index: usize| match text[index] {
        b'+' | b'-' => !has_prefix && text[index - 1].eq_ignore_ascii_case(&b'e'),
        b'e' | b'E' if !has_prefix => {
            matches!(text[index + 1..], [b'0'..=b'9', ..] | [b'+' | b'-', b'0'..=b'9', ..])
        }
        b'0'..=b'9' | b'_' | b'.' => true,
        byte => has_prefix && byte.is_ascii_alphabetic(),
    };
    (1..text.len()).find(|&index| !continues(index)).unwrap_or(text.len())
}

/// For text in which e is a letter: `2e+1` becomes `2e +1`, which is no power of ten. `1e18` and `2.1e+01` stay.
pub fn with_letter_e(text: &str) -> String {
    let mut spaced = String::new();
    for piece in text.split_inclusive(['e', 'E']) {
        let before =
            spaced.strip_suffix(['e', 'E']).map(|before| before.trim_end_matches(|last: char| last.is_ascii_digit()));
        let is_letter = before.is_some_and(|before| !before.ends_with('.') || before.ends_with(".."));
        if is_letter && piece.starts_with(['+', '-', '−', '–']) {
            spaced.push(' ');
        }
        spaced.push_str(piece);
    }
    spaced
}

/// Whether a literal such as `2e+1` could as well be 2·e + 1. Nobody writes 1·e, or 2.1·e.
pub(super) fn may_hold_letter_e(literal: &str) -> bool {
    let parts = literal.split_once(['e', 'E']);
    parts.is_some_and(|(factor, power)| is_digits(factor) && factor != "1" && power.starts_with(['+', '-']))
}

/// A number with its base as a subscript, and the length of its text: `101_2`, `101_{2}`, `(101)_2`, `121_{3}`.
///
/// An underscore also groups digits. So without brackets `_2` is binary, and `_3` to `_9` are refused after three or
/// more digits of that base.
pub(super) fn subscripted(text: &str) -> Result<Option<(BigUint, usize)>> {
    let inner = text.strip_prefix('(').unwrap_or(text);
    let is_bracketed = inner.len() < text.len();
    let run = &inner[..inner.bytes().take_while(|byte| byte.is_ascii_digit() || *byte == b'_').count()];
    let (digits, subscript) = match (is_bracketed, inner[run.len()..].strip_prefix(")_"), run.rsplit_once('_')) {
        (true, Some(subscript), _) => (run, subscript),
        (false, _, Some((digits, _))) => (digits, &inner[digits.len() + 1..]),
        _ => return Ok(None),
    };
    let in_braces = subscript.strip_prefix('{').and_then(|rest| rest.split_once('}')).map(|(base, _)| base);
    let (base, len) = match in_braces {
        Some(base) => (base, base.len() + 2),
        None => {
            let len = subscript.bytes().take_while(u8::is_ascii_digit).count();
            (&subscript[..len], len)
        }
    };
    let is_surely_a_base = is_bracketed || in_braces.is_some() || subscript.starts_with(char::is_alphabetic);
    // As in `1_2.0` and `1_2e3`.
    let goes_on = len > 0 && literal_len(subscript.as_bytes()) > len;
    let base = base.parse().ok().filter(|base| (2..=36).contains(base));
    let digits = digits.replace('_', "");
    match (base, base.and_then(|base| parse_digits(digits.as_bytes(), base))) {
        _ if !is_surely_a_base && (len != 1 || goes_on) => Ok(None),
        (Some(base), Some(number)) if is_surely_a_base || base == 2 => {
            Ok(Some((number, text.len() - subscript.len() + len)))
        }
        (Some(base), Some(_)) if digits.len() > 2 => {
            bail!("it has two readings; for base {base} write _{{{base}}}, or else drop the _")
        }
        _ if is_surely_a_base => bail!("a subscript must be a base from 2 to 36, and above each digit"),
        _ => Ok(None),
    }
}

/// The digits, and the power of ten that they are multiplied by.
pub(super) fn parse_literal(text: &str) -> Result<(BigUint, i64)> {
    let text = text.replace('_', "").to_ascii_lowercase();
    for (prefix, radix) in [("0x", 16), ("0b", 2)] {
        if let Some(digits) = text.strip_prefix(prefix) {
            let number = parse_digits(digits.as_bytes(), radix);
            return Ok((number.with_context(|| format!("{prefix} must be followed by digits in base {radix}"))?, 0));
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
    Ok((parse_digits(digits.as_bytes(), 10).context("it is not a number")?, power))
}
