//! This module checks a number that may have been through a spreadsheet.
//!
//! A spreadsheet rounds long numbers, turns some into dates, and writes decimals and thousands differently in each
//! country. A cell is taken if it can mean only one number, and is refused otherwise.

use std::borrow::Cow;

use crate::cli::syntax::is_digits;
use crate::cli::terminal::{Result, quoted, require};

/// The number of significant digits that a spreadsheet keeps.
const EXACT_DIGITS: usize = 15;

/// Whether the cell starts with a digit.
pub(super) fn looks_like_number(cell: &str) -> bool {
    cell.starts_with(|first: char| first.is_ascii_digit())
}

/// Whether the cell is empty, or holds only the dash that a table has in place of a value.
pub(super) fn is_blank(cell: &str) -> bool {
    matches!(cell, "" | "-" | "--" | "---" | "–" | "—" | "−" | r"\textendash" | r"\textemdash")
}

/// Whether the cell holds what R, pandas or a person writes for a missing value. It may be an expression too.
pub(super) fn is_not_available(cell: &str) -> bool {
    ["na", "n/a", "nan", "<na>"].iter().any(|missing| cell.eq_ignore_ascii_case(missing))
}

/// Whether a comma or a space in the cell could mark decimals or thousands: `9,0`, `12 004`.
pub(super) fn may_be_one_number(cell: &str) -> bool {
    let has_comma = cell.split_once(',').is_some_and(|(left, right)| is_digits(left) && is_digits(right));
    has_comma
        || cell.split_once(' ').is_some_and(|(left, right)| is_digits(left) && is_digits(right) && right.len() == 3)
}

/// Like [`unambiguous`], but a fraction such as `5/3` is allowed. A spreadsheet that took it for a date would have
/// added the year.
pub(super) fn unambiguous_or_fraction<'a>(name: &str, cell: &'a str) -> Result<Cow<'a, str>> {
    let is_fraction = cell.split_once('/').is_some_and(|(above, below)| is_digits(above) && is_digits(below));
    if is_fraction { Ok(cell.into()) } else { unambiguous(name, cell) }
}

/// The cell as text for the expression parser, with a decimal comma turned into a point. A cell that could mean two
/// things is refused, and `name` is what the error calls it.
pub(super) fn unambiguous<'a>(name: &str, cell: &'a str) -> Result<Cow<'a, str>> {
    if is_digits(cell) {
        return Ok(cell.into());
    }
    let shown = quoted(cell);
    require!(
        !cell.contains("..."),
        "{name} is {shown}, which has been cut short; a table made with --format csv has it whole"
    );
    require!(!looks_like_date(cell), "{name} is {shown}, which looks like a date");
    require!(
        !is_number_and_remark(cell),
        "{name} is {shown}, which is ambiguous: a product, or a number with a remark"
    );
    require!(
        !is_number_in_brackets(cell),
        "{name} is {shown}, which is ambiguous: a spreadsheet may write a negative number so"
    );

    let Some(decimal) = Decimal::parse(cell) else { return Ok(cell.into()) };
    require!(
        !decimal.may_be_rounded(),
        "{name} is {shown}, which may have been rounded by a spreadsheet; write out all its digits, as text"
    );
    require!(
        !decimal.may_mark_thousands(),
        "{name} is {shown}, which is ambiguous: the separator may mark thousands or decimals; write digits only"
    );
    Ok(cell.replacen(',', ".", 1).into())
}

/// Whether the cell has the shape of `2024-01-05`, `2024/1/5` or `12/4`.
fn looks_like_date(cell: &str) -> bool {
    let is_date = |marks: &[char], least_parts: usize| {
        (least_parts..=3).contains(&cell.split(marks).count())
            && cell.split(marks).all(|part| is_digits(part) && part.len() <= 4)
    };
    is_date(&['-', '–', '−', '‐', '‑'], 3) || is_date(&['/'], 2)
}

/// Whether the cell has the shape of `21 (3)`.
fn is_number_and_remark(cell: &str) -> bool {
    let parts = cell.strip_suffix(')').and_then(|rest| rest.split_once('('));
    parts.is_some_and(|(number, remark)| is_digits(number.trim_end()) && is_digits(remark))
}

/// Whether the cell has the shape of `(2)`, which is how accountants write −2.
fn is_number_in_brackets(cell: &str) -> bool {
    let inner = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    inner.is_some_and(|inner| inner.split(['.', ',']).all(is_digits))
}

/// The parts of a number such as `2.1E+01`, without its sign.
struct Decimal<'a> {
    /// The digits before the point or comma.
    whole: &'a str,
    /// The digits after the point or comma, if there are any.
    fraction: &'a str,
    /// The text after the `e`, which need not be a valid power of ten.
    power: Option<&'a str>,
}

impl<'a> Decimal<'a> {
    /// Splits the cell into its parts, or returns `None` if it is some other kind of expression.
    fn parse(cell: &'a str) -> Option<Self> {
        let unsigned = cell.trim_start_matches(['-', '+']);
        let (mantissa, power) = match unsigned.split_once(['e', 'E']) {
            Some((mantissa, power)) => (mantissa, Some(power)),
            None => (unsigned, None),
        };
        let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
        let is_decimal = is_digits(whole) && (fraction.is_empty() || is_digits(fraction));
        is_decimal.then_some(Self { whole, fraction, power })
    }

    /// Whether a spreadsheet could have written this text for some other whole number.
    fn may_be_rounded(&self) -> bool {
        let Self { whole, fraction, power } = self;
        let Some(power) = power else { return !fraction.is_empty() && whole.len() > EXACT_DIGITS };
        // People type 1e18. A program writes 1E+18 or 1.2e18 for any number that rounds to those digits.
        let is_typed = fraction.is_empty() && !power.starts_with('+');
        power
            .parse::<usize>()
            .is_ok_and(|power| !is_typed && (power > fraction.len() || whole.len() + power > EXACT_DIGITS))
    }

    /// Whether the point or comma could separate thousands, as in `21.000`.
    fn may_mark_thousands(&self) -> bool {
        self.power.is_none() && self.fraction.len() == 3 && self.whole.len() <= 3
    }
}
