//! Reads a *literal*, which is one number as it is written: `21`, `0x15`, `0b10101`, `1_000_003`, `1e18`, `2.5e3`,
//! `101_2`.
//!
//! Its value must be whole. Two characters have a second meaning, and most of this file tells the two apart: `_` groups
//! digits or starts a base, and `e` starts a power of ten or is a letter.

use num_bigint::BigUint;
use num_traits::Pow;

use crate::cli::terminal::{Context, Result, refuse, require};

/// Whether the text is one or more decimal digits.
pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The number that has these digits in base `radix`, or `None` if there is anything but digits.
///
/// num-bigint reads most bases in quadratic time, so a long number is read in two halves, as high · radix^len + low.
pub fn parse_digits(digits: &[u8], radix: u32) -> Option<BigUint> {
    if !digits.iter().all(|&digit| char::from(digit).is_digit(radix)) {
        return None;
    }
    if radix.is_power_of_two() || digits.len() <= 4096 {
        return BigUint::parse_bytes(digits, radix);
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    // The power of two within radix^len is only a shift.
    let twos = radix.trailing_zeros();
    let high = parse_digits(high, radix)? * Pow::pow(BigUint::from(radix >> twos), low.len());
    Some((high << (twos as usize * low.len())) + parse_digits(low, radix)?)
}

/// The length of the literal at the start of `text`. A letter after it, as in `2r`, is not part of it.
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

/// Respells text in which e is a letter: `2e+1` becomes `2e +1`, which the parser cannot take for a power of ten.
/// `1e18` and `2.1e+01` stay as they are.
pub fn with_letter_e(text: &str) -> String {
    let mut spaced = String::new();
    for piece in text.split_inclusive(['e', 'E']) {
        if ends_with_letter_e(&spaced) && piece.starts_with(['+', '-', '−', '–']) {
            spaced.push(' ');
        }
        spaced.push_str(piece);
    }
    spaced
}

/// Whether the text ends with an e that does not follow a number with a decimal point. The `..` of a range is no point.
fn ends_with_letter_e(text: &str) -> bool {
    let Some(before_e) = text.strip_suffix(['e', 'E']) else { return false };
    let before_digits = before_e.trim_end_matches(|last: char| last.is_ascii_digit());
    !before_digits.ends_with('.') || before_digits.ends_with("..")
}

/// Whether a literal such as `2e+1` could as well be 2·e + 1. Nobody writes 1·e, or 2.1·e.
pub fn may_hold_letter_e(literal: &str) -> bool {
    let parts = literal.split_once(['e', 'E']);
    parts.is_some_and(|(factor, power)| is_digits(factor) && factor != "1" && power.starts_with(['+', '-']))
}

/// Text that looks like digits with a subscript. It may yet turn out to be digits in groups, as `1_000` is.
struct Subscripted<'a> {
    /// The digits before the subscript, with any underscores between them.
    digits: &'a str,
    /// The text of the subscript, without braces.
    base: &'a str,
    /// The length of the digits and the subscript together, with their brackets.
    len: usize,
    /// Whether brackets, braces or a letter after the underscore rule out a group of digits.
    is_surely_a_base: bool,
}

impl<'a> Subscripted<'a> {
    /// Splits the start of `text` at its subscript. `None` if nothing there can be one.
    fn split(text: &'a str) -> Option<Self> {
        let inner = text.strip_prefix('(').unwrap_or(text);
        let is_bracketed = inner.len() < text.len();
        let run = &inner[..inner.bytes().take_while(|byte| byte.is_ascii_digit() || *byte == b'_').count()];
        let (digits, after_underscore) = if is_bracketed {
            (run, inner[run.len()..].strip_prefix(")_")?)
        } else {
            let (digits, _) = run.rsplit_once('_')?;
            (digits, &inner[digits.len() + 1..])
        };
        let start = text.len() - after_underscore.len();
        if let Some((base, _)) = after_underscore.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
            return Some(Self { digits, base, len: start + base.len() + 2, is_surely_a_base: true });
        }
        let base = &after_underscore[..after_underscore.bytes().take_while(u8::is_ascii_digit).count()];
        let is_surely_a_base = is_bracketed || after_underscore.starts_with(char::is_alphabetic);
        // A bare subscript is one digit, and ends the literal. So `1_21`, `1_2.0` and `1_2e3` have none.
        let may_be_a_base = is_surely_a_base || (base.len() == 1 && literal_len(after_underscore.as_bytes()) == 1);
        may_be_a_base.then_some(Self { digits, base, len: start + base.len(), is_surely_a_base })
    }
}

/// Reads a number with its base as a subscript, if `text` starts with one: `101_2`, `101_{2}`, `(101)_2`, `121_{3}`.
/// Returns the number and the length of its text.
///
/// An underscore also groups digits. So with no brackets or braces, only `_2` is taken as a base. `_3` to `_9` are
/// refused after three or more digits of that base, and otherwise group digits.
pub(super) fn subscripted(text: &str) -> Result<Option<(BigUint, usize)>> {
    let Some(Subscripted { digits, base, len, is_surely_a_base }) = Subscripted::split(text) else { return Ok(None) };
    let base = base.parse().ok().filter(|base| (2..=36).contains(base));
    let digits = digits.replace('_', "");
    let number = base.and_then(|base| parse_digits(digits.as_bytes(), base));
    match (base, number) {
        (Some(base), Some(number)) if is_surely_a_base || base == 2 => Ok(Some((number, len))),
        (Some(base), Some(_)) if digits.len() > 2 => {
            refuse!("it has two readings; for base {base} write _{{{base}}}, or else drop the _")
        }
        _ if is_surely_a_base => refuse!("a subscript must be a base from 2 to 36, and above each digit"),
        _ => Ok(None),
    }
}

/// Reads a literal with no subscript, as a whole number and the power of ten to multiply it by: `2.5e3` gives 25 and 2.
/// The power is negative only if the number is 0.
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
    require!(is_digits(&digits) && is_digits(power.strip_prefix(['+', '-']).unwrap_or(power)), "it is not a number");
    let Ok(power) = power.parse::<i32>() else { refuse!("the power of ten is out of range") };

    let mut power = i64::from(power) - fraction.len() as i64;
    // A negative power of ten must cancel against zeros at the end, as in `210e-1`.
    while power < 0 && digits != "0" {
        require!(digits.pop() == Some('0'), "it is not a whole number");
        power += 1;
    }
    Ok((parse_digits(digits.as_bytes(), 10).context("it is not a number")?, power))
}
