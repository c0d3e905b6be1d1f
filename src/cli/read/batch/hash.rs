//! Whether a `#` starts a comment. It does, unless that would drop a cell that may matter.

use anyhow::{Result, bail};

use super::cells::Record;
use super::header::Header;

/// Taken for comments, these would cut a row short without a word.
const SPREADSHEET_ERRORS: [&str; 7] = ["N/A", "REF!", "DIV/0!", "VALUE!", "NAME?", "NUM!", "NULL!"];

/// `before` is the row up to the `#`, and `after` the rest of the line.
pub(super) fn starts_comment(before: &Record, after: &str, header: Option<&Header>) -> Result<bool> {
    if SPREADSHEET_ERRORS.iter().any(|error| after.starts_with(error)) {
        return Ok(false);
    }
    let is_line = before.text.trim().is_empty() && !before.text.contains('\t');
    let separator = match header {
        Some(header) if is_line => header.separator,
        _ => before.separator(header.map(|header| header.separator)),
    };
    let (place, cell) = before.cells(separator).enumerate().last().unwrap_or_default();
    let is_used = header.map_or(place < 3, |header| header.column_at(place).is_some());
    let stands_apart = cell.is_empty() && after.chars().next().is_none_or(char::is_whitespace);
    if (is_line && (is_used || stands_apart)) || (stands_apart && separator == b' ') {
        return Ok(true);
    }
    if is_used && cell.is_empty() && !stands_apart && separator != b' ' && place > 0 {
        // It fills a cell that is used, as `#NV` or `####` does.
        return Ok(separator == b'\t' && after.starts_with(char::is_lowercase));
    }

    let later_columns = header.map_or(0, |header| header.cells.len().saturating_sub(place + 1));
    let later_text = after.split_once(char::from(separator)).map_or("", |(_, later)| later);
    match later_columns > 0 && later_text.contains(|character: char| character.is_ascii_digit()) {
        false => Ok(true),
        true if is_line || is_used => {
            bail!("a # here may start a comment or be part of a cell; quote the cell, or start the line with '# '")
        }
        true => Ok(false),
    }
}
