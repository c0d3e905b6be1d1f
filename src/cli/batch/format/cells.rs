//! This module holds the cells of one line, and the rules for cutting and cleaning cells that several formats share.

use super::markup::{holds_remark, unwrapped};
use crate::form::family::Family;

/// The cells of one line, in any format but JSON.
#[derive(Clone)]
pub struct Cells {
    /// The text of each cell, without quotes or markup. Empty cells at the end of the line are left out.
    pub cells: Vec<String>,
    /// The number of cells that were written, including the empty ones at the end.
    pub written_count: usize,
    pub separator: char,
    /// Whether a comment, a citation or a footnote has been taken off.
    pub has_remark: bool,
}

impl Cells {
    /// Cleans up the cells that a line was split into.
    pub fn new<'a>(cells: impl IntoIterator<Item = &'a str>, separator: char) -> Self {
        let mut has_remark = false;
        let cells = cells.into_iter().inspect(|cell| has_remark |= holds_remark(cell));
        let mut cells: Vec<String> = cells.map(unwrapped).collect();
        // In the row of a named family, `mod 2^n-1` can only be a note.
        if separator == ' ' && cells.first().is_some_and(|first| Family::find(&first.to_lowercase()).is_none()) {
            cells = joined_at_mod(cells);
        }
        let written_count = cells.len();
        while cells.pop_if(|last| last.is_empty()).is_some() {}
        Self { cells, written_count, separator, has_remark }
    }

    /// Records that this text has been taken off the end of the line, as its comment.
    pub fn with_comment(self, comment: &str) -> Self {
        Self { has_remark: self.has_remark || comment.contains(|character: char| !"#% \t".contains(character)), ..self }
    }

    /// Whether the line starts with a bar, which makes an empty first cell.
    pub fn is_markdown(&self) -> bool {
        self.separator == '|' && self.cells.first().is_some_and(String::is_empty)
    }

    /// Whether the cells stand between bars or the & of LaTeX, as only those of a table do.
    pub fn is_ruled(&self) -> bool {
        matches!(self.separator, '|' | '&') && self.cells.len() > 1
    }

    /// The row as one text again.
    pub fn joined(&self) -> String {
        self.cells.join(self.separator.encode_utf8(&mut [0; 4]))
    }
}

/// Joins `200`, `mod` and `11` into one cell, in a row whose cells are separated by spaces.
fn joined_at_mod(words: Vec<String>) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    let mut words = words.into_iter().peekable();
    while let Some(word) = words.next() {
        let is_mod = matches!(&*word, "mod" | "(mod" | r"\bmod");
        let is_modulus = |next: &String| next.len() == 1 || !next.chars().all(char::is_alphabetic);
        match cells.last_mut().filter(|last| !last.chars().all(char::is_alphabetic)) {
            Some(last) if is_mod && words.peek().is_some_and(is_modulus) => {
                last.extend([" ", &word, " ", &words.next().unwrap_or_default()]);
            }
            _ => cells.push(word),
        }
    }
    cells
}

/// The parts of a row between separators. A separator after a backslash is text.
pub fn split_unescaped(row: &str, separator: char) -> Vec<&str> {
    let mut is_escaped = false;
    let is_separator = |character| {
        let is_separator = character == separator && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        is_separator
    };
    row.split(is_separator).collect()
}

/// Whether the text after a `#` makes it a spreadsheet's error value, such as `#N/A`. To take such a value for a
/// comment would cut its row short.
pub fn is_error_value(after_hash: &str) -> bool {
    ["N/A", "REF!", "DIV/0!", "VALUE!", "NAME?", "NUM!", "NULL!"].iter().any(|error| after_hash.starts_with(error))
}

/// The last cell of a row of Markdown or LaTeX, up to a `%` or `#` that starts a comment.
pub fn before_comment(cell: &str) -> &str {
    let before_percent = split_unescaped(cell, '%')[0];
    let end = split_unescaped(before_percent, '#')[0].len();
    if cell[end..].strip_prefix('#').is_some_and(is_error_value) { cell } else { &cell[..end] }
}
