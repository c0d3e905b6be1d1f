//! Cells between commas, semicolons, tabs, bars or spaces, which may be quoted.
//!
//! A CSV crate would not serve. Comments depend on the column that they stand in, and a stray quote must spoil its
//! own line and no other.

use super::piece::{Ahead, Cells, Content, Piece, Table, is_error_value, without_quoted};
use crate::cli::read::batch::column::PLACES;
use crate::cli::read::batch::family::is_family;
use crate::cli::read::batch::number::is_number;

/// The separator of a line that no header speaks for: the first that it has outside quotes, with spaces last.
pub fn guess_separator(line: &str) -> char {
    let outside_quotes = without_quoted(line);
    let text = outside_quotes.trim_start().trim_start_matches('#').split('#').next().unwrap_or_default().trim();
    if is_row_and_note(text) {
        return ' ';
    }
    let mark = text.find([',', ';']);
    let before_mark = &text[..mark.unwrap_or(text.len())];
    // After some numbers, | and & are part of a note.
    let is_name = |cell: &str| cell.split_whitespace().skip(1).all(|word| !word.contains(char::is_numeric));
    let bar = before_mark.find(['|', '&']).filter(|&bar| is_name(&text[..bar]));
    // A tab that only pads a comma or a semicolon is not the separator.
    let tab = before_mark.find('\t').filter(|_| !before_mark.trim_end_matches(' ').ends_with('\t'));
    bar.or(tab).or(mark).map_or(' ', |at| text.as_bytes()[at].into())
}

/// `gold 7 3 a note`, whose note may hold any separator.
fn is_row_and_note(text: &str) -> bool {
    let words: Vec<&str> = text.split(' ').filter(|word| !word.is_empty()).take(PLACES + 1).collect();
    let [family, n, r, note] = words[..] else { return false };
    let are_single_cells = [family, n, r].iter().all(|word| !word.contains([',', ';', '\t', '|', '&']));
    are_single_cells && is_number(n) && is_number(r) && note.starts_with(char::is_alphabetic)
}

/// The row that starts with `line`. It goes on into further lines while a quote is open.
pub fn read(line: &str, ahead: Ahead, separator: char, table: Option<Table>) -> Option<Piece> {
    let mut row = Splitter::new(line, ahead.text, separator, table);
    let content = match row.split() {
        Ok(()) => {
            // A table of one column in LaTeX has no & to be known by.
            if let Some(last) = row.cells.last_mut() {
                last.truncate(last.trim_end().trim_end_matches("\\\\").len());
            }
            Content::Cells(Cells::new(row.cells.iter().map(String::as_str), separator))
        }
        Err(Unclosed { searched }) if searched == ahead.text.len() && !ahead.is_all => return None,
        Err(Unclosed { searched }) => {
            let content = Content::Broken { reason: "a quote is not closed", searched };
            return Some(Piece { len: line.len() + 1, content });
        }
    };
    Some(Piece { len: row.line_end + 1, content })
}

/// The whole line as a comment, if it is one. It starts with `#`, or with `%` as in LaTeX.
pub fn read_comment(line: &str, table: Option<Table>) -> Option<Piece> {
    let text = line.trim_start_matches(' ');
    let comment = text.strip_prefix(['#', '%']).filter(|comment| !is_error_value(comment))?;
    // As in `#1,gold,7,3` under `id,family,n,r`.
    let is_first_cell = |table: Table| {
        !table.uses(0) && !comment.starts_with(' ') && last_cell_that_matters(comment, table.separator).is_some()
    };
    if table.is_some_and(is_first_cell) {
        return None;
    }
    let separator = guess_separator(comment);
    let words = comment.split(|character: char| character == separator || (separator == ' ' && character == '\t'));
    let cells = words.filter(|word| text.starts_with('#') && (separator != ' ' || !word.is_empty()));
    Some(Piece { len: line.len() + 1, content: Content::Comment(Cells::new(cells, separator)) })
}

/// The position of the separator before the last cell that may matter: one with a digit, a quote or a family in it.
fn last_cell_that_matters(line: &str, separator: char) -> Option<usize> {
    let matters =
        |cell: &str| cell.contains(|sign: char| sign.is_ascii_digit() || sign == '"') || is_family(cell.trim());
    let mut end = line.len();
    loop {
        let start = line[..end].rfind(separator)?;
        if matters(&line[start + 1..end]) {
            return Some(start);
        }
        end = start;
    }
}

/// A quote had no proper end within so many bytes.
struct Unclosed {
    searched: usize,
}

struct Splitter<'a> {
    text: &'a str,
    separator: char,
    table: Option<Table<'a>>,
    cells: Vec<String>,
    position: usize,
    /// Where the line ends that `position` is in.
    line_end: usize,
    /// A `#` before this position has cells to its right that may matter.
    last_cell: Option<usize>,
}

impl<'a> Splitter<'a> {
    fn new(line: &str, text: &'a str, separator: char, table: Option<Table<'a>>) -> Self {
        let last_cell = last_cell_that_matters(line, separator);
        Self { text, separator, table, cells: Vec::new(), position: 0, line_end: line.len(), last_cell }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..self.line_end]
    }

    fn is_separator(&self, character: char) -> bool {
        character == self.separator || (self.separator == ' ' && character.is_whitespace())
    }

    fn split(&mut self) -> Result<(), Unclosed> {
        loop {
            let padding = |character: char| character.is_whitespace() && (self.separator, character) != ('\t', '\t');
            self.position = self.line_end - self.rest().trim_start_matches(padding).len();
            let mut cell = String::new();
            // Spreadsheets write `="21"` to keep a number as text.
            let opening = ["\"", "=\""].into_iter().find(|opening| self.rest().starts_with(opening));
            if let Some(opening) = opening {
                self.position += opening.len();
                cell = self.quoted()?;
            }
            let has_next = self.unquoted(&mut cell);
            // Spaces make no empty cell at the end of a row.
            if self.separator != ' ' || opening.is_some() || !cell.is_empty() {
                self.cells.push(cell);
            }
            if !has_next {
                break;
            }
        }
        // Lines that make too long a row together were joined by a stray quote.
        let is_too_long = |table: Table| self.cells.iter().skip(table.width).any(|cell| !cell.trim().is_empty());
        if self.separator != ' ' && self.text[..self.line_end].contains('\n') && self.table.is_some_and(is_too_long) {
            return Err(Unclosed { searched: self.position });
        }
        Ok(())
    }

    /// The text up to the closing quote, in which `""` is one quote.
    fn quoted(&mut self) -> Result<String, Unclosed> {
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
        let is_glued = !self.text[self.position..].starts_with(ends_its_cell);
        if self.position > self.line_end {
            let rest_of_line = self.text[self.position..].find('\n').ok_or(Unclosed { searched: self.text.len() })?;
            // A value does not hold other rows, so such a quote was opened by mistake.
            let swallows_rows =
                self.table.is_some_and(|table| table.uses(self.cells.len())) && inner.trim().contains(self.separator);
            if is_glued || swallows_rows {
                return Err(Unclosed { searched: self.position });
            }
            self.line_end = self.position + rest_of_line;
            self.last_cell = last_cell_that_matters(self.rest(), self.separator).map(|at| self.position + at);
        }
        // The quote stays, so that `"21"4` is no number.
        Ok(inner.replace("\"\"", "\"") + if is_glued { "\"" } else { "" })
    }

    /// Adds the text up to the next separator to the cell. False if the row ends first.
    fn unquoted(&mut self, cell: &mut String) -> bool {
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

    /// Whether the `#` just read starts a comment. It does, unless that could drop a value.
    fn starts_comment(&self, starts_cell: bool) -> bool {
        let (place, after) = (self.cells.len(), self.rest());
        let stands_apart = starts_cell && after.chars().next().is_none_or(char::is_whitespace);
        if self.separator == ' ' && stands_apart {
            return true;
        }
        let is_used = self.table.map_or(place < PLACES, |table| table.uses(place));
        // Such as `#NV` or `####`.
        let fills_cell =
            is_used && starts_cell && self.separator != ' ' && !stands_apart && !after.starts_with(char::is_lowercase);
        let has_later_cells = self.table.is_some_and(|table| place + 1 < table.width)
            && self.last_cell.is_some_and(|last| last >= self.position);
        !(is_error_value(after) || fills_cell || has_later_cells)
    }
}
