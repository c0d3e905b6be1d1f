//! This module reads cells between commas, semicolons, tabs, bars or spaces. A cell may be quoted, and a quoted cell
//! may span lines.
//!
//! A CSV crate would not serve. Comments depend on the column that they stand in, and a stray quote must spoil its
//! own line and no other.

use super::cells::{Cells, is_error_value};
use super::markup::unwrapped;
use super::piece::{Content, Lookahead, Piece};
use super::table::{TableLayout, without_quoted};
use crate::cli::batch::column::PLACES;
use crate::cli::batch::family::is_family;
use crate::cli::batch::number::looks_like_number;
use crate::cli::syntax::outside_brackets;

/// The separator of a line that belongs to no header. Quoted text and a comment are ignored. A bar or `&`, or else a
/// tab, counts if it comes before the first comma or semicolon. Otherwise that comma or semicolon is the separator. A
/// line with none of these is separated by spaces, and so is a row with a note, such as `gold 7 3 good, I think`.
pub fn guess_separator(line: &str) -> char {
    let outside_quotes = without_quoted(line);
    let text = outside_quotes.trim_start().trim_start_matches('#').split('#').next().unwrap_or_default().trim();
    if is_row_and_note(text) {
        return ' ';
    }
    // A citation beside a family's name may hold numbers and commas.
    if text.split_once('&').is_some_and(|(first, _)| is_family(&unwrapped(first))) {
        return '&';
    }
    // The comma of `e(l,k)=...` is part of its cell.
    let comma = if text.contains('=') { outside_brackets(text, ',').next() } else { text.find(',') };
    let mark = comma.into_iter().chain(text.find(';')).min();
    let before_mark = &text[..mark.unwrap_or(text.len())];
    // After some numbers, | and & are part of a note, unless the line ends as a row of LaTeX does.
    let is_name = |cell: &str| cell.split_whitespace().skip(1).all(|word| !word.contains(char::is_numeric));
    let bar = before_mark.find(['|', '&']).filter(|&bar| is_name(&text[..bar]) || text.ends_with(r"\\"));
    // A tab that only pads a comma or a semicolon is not the separator.
    let tab = before_mark.find('\t').filter(|_| !before_mark.trim_end_matches(' ').ends_with('\t'));
    bar.or(tab).or(mark).map_or(' ', |at| text.as_bytes()[at].into())
}

/// Whether the text has the shape of `gold 7 3 a note`, whose note may hold any separator.
fn is_row_and_note(text: &str) -> bool {
    let words: Vec<&str> = text.split(' ').filter(|word| !word.is_empty()).take(PLACES + 1).collect();
    let [family, n, r, note] = words[..] else { return false };
    let are_single_cells = [family, n, r].iter().all(|word| !word.contains([',', ';', '\t', '|', '&']));
    are_single_cells && looks_like_number(n) && looks_like_number(r) && note.starts_with(char::is_alphabetic)
}

/// The row that starts with `line`. It goes on into further lines while a quote is open. Returns `None` if the closing
/// quote may still arrive.
pub fn read(line: &str, ahead: Lookahead, separator: char, table: Option<TableLayout>) -> Option<Piece> {
    let mut row = Splitter::new(line, ahead.text, separator, table);
    let content = match row.split() {
        Ok(()) => {
            // A LaTeX table of one column has no &, so its rows end up here, each with a `\\` to take off.
            if let Some(last) = row.cells.last_mut() {
                last.truncate(last.trim_end().trim_end_matches("\\\\").len());
            }
            Content::Cells(Cells::new(row.cells.iter().map(String::as_str), separator).with_comment(row.rest()))
        }
        Err(Unclosed { searched }) if searched == ahead.text.len() && !ahead.is_final => return None,
        Err(Unclosed { searched }) => {
            let content = Content::Broken { reason: "a quote is not closed", searched };
            return Some(Piece { len: line.len() + 1, content });
        }
    };
    Some(Piece { len: row.line_end + 1, content })
}

/// The whole line as a comment, if it is one. It starts with `#`, or with `%` as in LaTeX.
pub fn read_comment(line: &str, table: Option<TableLayout>) -> Option<Piece> {
    let text = line.trim_start_matches(' ');
    let comment = text.strip_prefix(['#', '%']).filter(|comment| !is_error_value(comment))?;
    // The sign may instead start an unused first cell, as in `#1,gold,7,3` under `id,family,n,r`.
    let is_first_cell = |table: TableLayout| {
        !table.uses(0) && !comment.starts_with(' ') && separator_before_last_value(comment, table.separator).is_some()
    };
    if table.is_some_and(is_first_cell) {
        return None;
    }
    let separator = guess_separator(comment);
    let words = comment.split(|character: char| character == separator || (separator == ' ' && character == '\t'));
    let cells = Cells::new(words.filter(|word| separator != ' ' || !word.is_empty()), separator);
    Some(Piece { len: line.len() + 1, content: Content::Comment { cells, is_marked_by_hash: text.starts_with('#') } })
}

/// The position of the separator before the last cell that may be a value: one with a digit or a quote in it, or the
/// name of a family. Returns `None` if no cell after the first is such.
fn separator_before_last_value(line: &str, separator: char) -> Option<usize> {
    let may_be_value = |cell: &str| {
        cell.contains(|character: char| character.is_ascii_digit() || character == '"') || is_family(cell.trim())
    };
    let mut end = line.len();
    loop {
        let start = line[..end].rfind(separator)?;
        if may_be_value(&line[start + 1..end]) {
            return Some(start);
        }
        end = start;
    }
}

/// The error for a quote that has no proper end.
struct Unclosed {
    /// The number of bytes that were looked at, from the start of the row.
    searched: usize,
}

/// Walks through one row and collects its cells. All positions are byte offsets into `text`.
struct Splitter<'a> {
    /// The text from the start of the row on, with any later lines that a quoted cell may reach.
    text: &'a str,
    separator: char,
    table: Option<TableLayout<'a>>,
    cells: Vec<String>,
    /// The position of the next character to read.
    position: usize,
    /// Where the line ends that `position` is in.
    line_end: usize,
    /// The position of the separator before the last cell of the line that may be a value. A comment that started
    /// before this position would drop that cell.
    last_value_at: Option<usize>,
}

impl<'a> Splitter<'a> {
    fn new(line: &str, text: &'a str, separator: char, table: Option<TableLayout<'a>>) -> Self {
        let last_value_at = separator_before_last_value(line, separator);
        Self { text, separator, table, cells: Vec::new(), position: 0, line_end: line.len(), last_value_at }
    }

    /// What is left of the current line.
    fn rest(&self) -> &'a str {
        &self.text[self.position..self.line_end]
    }

    fn is_separator(&self, character: char) -> bool {
        character == self.separator || (self.separator == ' ' && character.is_whitespace())
    }

    /// Reads all cells of the row into `cells`.
    fn split(&mut self) -> Result<(), Unclosed> {
        loop {
            let padding = |character: char| character.is_whitespace() && (self.separator, character) != ('\t', '\t');
            self.position = self.line_end - self.rest().trim_start_matches(padding).len();
            let mut cell = String::new();
            // Spreadsheets write `="21"` to keep a number as text.
            let opening = ["\"", "=\""].into_iter().find(|opening| self.rest().starts_with(opening));
            if let Some(opening) = opening {
                self.position += opening.len();
                cell = self.read_quoted()?;
            }
            let has_next = self.read_unquoted(&mut cell);
            // Spaces make no empty cell at the end of a row.
            if self.separator != ' ' || opening.is_some() || !cell.is_empty() {
                self.cells.push(cell);
            }
            if !has_next {
                break;
            }
        }
        // A row that spans lines and has more cells than the header is really several rows, joined by a stray quote.
        let is_too_long = |table: TableLayout| self.cells.iter().skip(table.width).any(|cell| !cell.trim().is_empty());
        if self.separator != ' ' && self.text[..self.line_end].contains('\n') && self.table.is_some_and(is_too_long) {
            return Err(Unclosed { searched: self.position });
        }
        Ok(())
    }

    /// Reads from just after an opening quote through its closing quote, and returns the text between them. There, `""`
    /// stands for one quote.
    fn read_quoted(&mut self) -> Result<String, Unclosed> {
        let start = self.position;
        loop {
            self.position += self.text[self.position..].find('"').ok_or(Unclosed { searched: self.text.len() })? + 1;
            if !self.text[self.position..].starts_with('"') {
                break;
            }
            self.position += 1;
        }
        let inner = &self.text[start..self.position - 1];
        let ends_its_cell = |next: char| next.is_whitespace() || ",;|&#".contains(next);
        let has_text_attached = !self.text[self.position..].starts_with(ends_its_cell);
        if self.position > self.line_end {
            let rest_of_line = self.text[self.position..].find('\n').ok_or(Unclosed { searched: self.text.len() })?;
            // A used cell that spans lines and holds separators has swallowed other rows: its quote was a mistake.
            let swallows_rows =
                self.table.is_some_and(|table| table.uses(self.cells.len())) && inner.trim().contains(self.separator);
            if has_text_attached || swallows_rows {
                return Err(Unclosed { searched: self.position });
            }
            self.line_end = self.position + rest_of_line;
            self.last_value_at = separator_before_last_value(self.rest(), self.separator).map(|at| self.position + at);
        }
        // Before attached text the closing quote stays, so that `"21"4` does not become 214.
        Ok(inner.replace("\"\"", "\"") + if has_text_attached { "\"" } else { "" })
    }

    /// Adds the text up to the next separator to the cell. Returns false if the line ends or a comment starts first.
    fn read_unquoted(&mut self, cell: &mut String) -> bool {
        for character in self.rest().chars() {
            self.position += character.len_utf8();
            if self.is_separator(character) {
                return true;
            }
            if character == '#' && self.starts_comment(cell.is_empty()) {
                break;
            }
            cell.push(character);
        }
        false
    }

    /// Whether the `#` just read starts a comment. It does, unless a comment there could drop a value. `starts_cell`
    /// says that the cell has no text before the `#`.
    fn starts_comment(&self, starts_cell: bool) -> bool {
        let place = self.cells.len();
        let after = self.rest();
        let stands_apart = starts_cell && after.chars().next().is_none_or(char::is_whitespace);
        if self.separator == ' ' && stands_apart {
            return true;
        }
        let is_used = self.table.map_or(place < PLACES, |table| table.uses(place));
        // A spreadsheet may fill a cell with an error of its own, such as `#NV` or `####`.
        let fills_cell =
            is_used && starts_cell && self.separator != ' ' && !stands_apart && !after.starts_with(char::is_lowercase);
        let has_later_cells = self.table.is_some_and(|table| place + 1 < table.width)
            && self.last_value_at.is_some_and(|last| last >= self.position);
        !(is_error_value(after) || fills_cell || has_later_cells)
    }
}
