//! This module splits a line that is only a list of exponents. Such a line is allowed when `--n` supplies n.

use std::collections::VecDeque;

use crate::cli::syntax::{Expression, is_selection, require_ungrouped};
use crate::cli::terminal::{Result, quoted, require};

/// The lines such as `[81, 5]`, each of which is handed out as one row for each exponent.
#[derive(Default)]
pub(super) struct ExponentList {
    /// The exponents of the current line that have not been handed out yet.
    exponents: VecDeque<String>,
    /// The length of that line, which is consumed together with the last exponent.
    len: usize,
    /// Whether a bracket of an earlier line is still open.
    is_in_brackets: bool,
    /// Whether the current line has several exponents and no brackets, and so could be a row of a table instead.
    pub(super) may_be_a_table: bool,
    /// Whether a comment has been taken off the current line.
    pub(super) has_remark: bool,
}

impl ExponentList {
    /// Splits a line, and returns how many exponents it has.
    pub(super) fn start(&mut self, line: &str, len: usize) -> Result<usize> {
        let has_brackets = self.is_in_brackets || line.starts_with(['[', '{']);
        self.follow_brackets(line);
        let items = list_items(line)?;
        self.may_be_a_table = items.len() > 1 && !has_brackets;
        (self.exponents, self.len) = (items.into_iter().map(String::from).collect(), len);
        Ok(self.exponents.len())
    }

    /// Takes note of a square bracket that the text opens or closes.
    pub(super) fn follow_brackets(&mut self, text: &str) {
        if let Some(last) = text.rfind(['[', ']']) {
            self.is_in_brackets = text[last..].starts_with('[');
        }
    }

    /// The next exponent of the current line, and the length of the text to consume with it.
    pub(super) fn next_exponent(&mut self) -> Option<(String, usize)> {
        let exponent = self.exponents.pop_front()?;
        Some((exponent, if self.exponents.is_empty() { self.len } else { 0 }))
    }
}

/// The exponents in a line: two in `81 5` or `[81, 5]`, and one in `2^3 + 1`. A line such as `81 -3`, which could be
/// one exponent or two, is refused.
fn list_items(line: &str) -> Result<Vec<&str>> {
    let line = line.trim().trim_end_matches(';');
    let in_braces = line.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).filter(|inner| is_selection(inner));
    let line = in_braces.unwrap_or(line).trim_start_matches('[').trim_end_matches(']');
    let items: Vec<_> = if line.contains([',', ';', '\t']) {
        line.split([',', ';', '\t']).map(str::trim).filter(|item| !item.is_empty()).collect()
    } else if Expression::parse_map(line, &|_| true).is_err() {
        // Spaces separate exponents only where they cannot be inside one expression.
        line.split_whitespace().collect()
    } else {
        let has_two_readings =
            line.contains(' ') && line.split_whitespace().all(|item| Expression::parse_exponent(item).is_ok());
        require!(!has_two_readings, "{} may be one exponent or several; use commas, or no spaces", quoted(line));
        vec![line]
    };
    require_ungrouped(items.iter().copied(), line)?;
    Ok(items)
}
