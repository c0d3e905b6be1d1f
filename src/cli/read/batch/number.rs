//! Numbers that have been through a spreadsheet: taken if they are certain, refused if not.

use std::borrow::Cow;

use anyhow::{Result, ensure};

use crate::cli::read::expression::is_digits;
use crate::cli::terminal::quoted;

/// A spreadsheet keeps this many significant digits.
const EXACT_DIGITS: usize = 15;

/// Whether the cell starts as a number does.
pub(super) fn is_number(cell: &str) -> bool {
    cell.starts_with(|first: char| first.is_ascii_digit())
}

/// Whether a comma or a space in the cell could mark decimals or thousands: `9,0`, `12 004`.
pub(super) fn may_be_one_number(cell: &str) -> bool {
    let has_comma = cell.split_once(',').is_some_and(|(left, right)| is_digits(left) && is_digits(right));
    has_comma
        || cell.split_once(' ').is_some_and(|(left, right)| is_digits(left) && is_digits(right) && right.len() == 3)
}

/// As [`certain`], for a cell that may be a fraction. A spreadsheet that took 5/3 for a date would have added the year.
pub(super) fn certain_fraction<'a>(name: &str, cell: &'a str) -> Result<Cow<'a, str>> {
    let is_fraction = cell.split_once('/').is_some_and(|(above, below)| is_digits(above) && is_digits(below));
    if is_fraction { Ok(cell.into()) } else { certain(name, cell) }
}

/// The cell as an expression.
pub(super) fn certain<'a>(name: &str, cell: &'a str) -> Result<Cow<'a, str>> {
    if is_digits(cell) {
        return Ok(cell.into());
    }
    let shown = quoted(cell);
    let is_date = |marks: &[char], least: usize| {
        (least..=3).contains(&cell.split(marks).count())
            && cell.split(marks).all(|part| is_digits(part) && part.len() <= 4)
    };
    ensure!(
        !is_date(&['-', '–', '−', '‐', '‑'], 3) && !is_date(&['/'], 2),
        "{name} is {shown}, which looks like a date"
    );
    let remark = cell.strip_suffix(')').and_then(|rest| rest.split_once('('));
    ensure!(
        !remark.is_some_and(|(number, remark)| is_digits(number.trim_end()) && is_digits(remark)),
        "{name} is {shown}, which is ambiguous: a product, or a number with a remark"
    );

    let in_brackets = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    ensure!(
        !in_brackets.is_some_and(|inner| inner.split(['.', ',']).all(is_digits)),
        "{name} is {shown}, which is ambiguous: a spreadsheet may write a negative number so"
    );

    let unsigned = cell.trim_start_matches(['-', '+']);
    let (mantissa, power) =
        unsigned.split_once(['e', 'E']).map_or((unsigned, None), |(mantissa, power)| (mantissa, Some(power)));
    let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    if !is_digits(whole) || !(fraction.is_empty() || is_digits(fraction)) {
        return Ok(cell.into());
    }
    let may_be_rounded = match power {
        // People type 1e18. A program writes 1E+18 or 1.2e18 for any number close to that.
        Some(power) => {
            let is_typed = fraction.is_empty() && !power.starts_with('+');
            power
                .parse::<usize>()
                .is_ok_and(|power| !is_typed && (power > fraction.len() || whole.len() + power > EXACT_DIGITS))
        }
        None => !fraction.is_empty() && whole.len() > EXACT_DIGITS,
    };
    ensure!(
        !may_be_rounded,
        "{name} is {shown}, which may have been rounded by a spreadsheet; write out all its digits, as text"
    );
    ensure!(
        power.is_some() || fraction.len() != 3 || whole.len() > 3,
        "{name} is {shown}, which is ambiguous: the separator may mark thousands or decimals; write digits only"
    );
    Ok(cell.replacen(',', ".", 1).into())
}
