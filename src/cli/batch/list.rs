//! This module splits a line that is only a list of exponents. Such a line is allowed when `--n` supplies n.

use std::collections::VecDeque;

use super::entry::{Entry, EntryKind};
use crate::cli::syntax::{Expression, is_selection, require_ungrouped};
use crate::cli::terminal::{Result, quoted, require};

/// The lines such as `[81, 5]`, each of which is handed out as one row for each exponent.
#[derive(Default)]
pub(super) struct ExponentList {
    /// The exponents of the current line that have not been handed out yet.
    exponents: VecDeque<String>,
    /// The length of that line, which is consumed together with the last exponent.
    len: usize,
    shape: Shape,
}

/// Whether the input so far could be a table of two columns.
#[derive(Default)]
enum Shape {
    #[default]
    Empty,
    /// Each line from `first` to `last` that has numbers has two.
    Pairs {
        first: u64,
        last: u64,
    },
    NoTable,
}

impl ExponentList {
    /// Splits the line with this number, and returns how many exponents it has.
    pub(super) fn start(&mut self, line: &str, len: usize, number: u64) -> Result<usize> {
        let items = list_items(line)?;
        let is_pair = items.len() == 2 && !line.contains(['[', ']']) && !line.starts_with('{') && !line.ends_with(',');
        self.shape = match self.shape {
            Shape::Empty if is_pair => Shape::Pairs { first: number, last: number },
            Shape::Pairs { first, .. } if is_pair => Shape::Pairs { first, last: number },
            _ => Shape::NoTable,
        };
        (self.exponents, self.len) = (items.into_iter().map(String::from).collect(), len);
        Ok(self.exponents.len())
    }

    /// The next exponent of the current line, and the length of the text to consume with it.
    pub(super) fn next_exponent(&mut self) -> Option<(String, usize)> {
        let exponent = self.exponents.pop_front()?;
        Some((exponent, if self.exponents.is_empty() { self.len } else { 0 }))
    }

    /// Takes note of a row that is not from a list.
    #[inline]
    pub(super) fn rule_out_table(&mut self) {
        self.shape = Shape::NoTable;
    }

    /// At the end of the input, the doubt about a list that has two numbers on each of several lines.
    pub(super) fn take_table_doubt(&mut self) -> Option<Entry> {
        let Shape::Pairs { first, last } = std::mem::replace(&mut self.shape, Shape::NoTable) else { return None };
        let doubt =
            "every line has two numbers, and each was read as an exponent; if this is a table, give it a header";
        (first < last).then(|| Entry { lines: first..=last, kind: EntryKind::Doubt(doubt.into()) })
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
