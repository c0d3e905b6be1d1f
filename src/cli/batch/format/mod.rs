//! This folder splits text into cells. [`PieceReader`] recognises the format of each line, and calls that format's
//! reader: `delimited`, `markdown`, `latex` or `json`.
//!
//! A reader only looks at the text. It says how long the next [`Piece`] is and what it holds, or that more input is
//! needed to tell. It has no way to pass over text without naming it.
//!
//! `piece`, `cells` and `table` hold the types that the readers share, and `json_object` parses one object for `json`.
//! `markup` cleans a cell.

mod cells;
mod delimited;
mod json;
mod json_object;
mod latex;
mod markdown;
mod markup;
mod piece;
mod table;

use super::entry::NotARow;
use super::input::Input;
use crate::cli::syntax::MAX_LENGTH;
use crate::cli::terminal::Result;
use piece::Lookahead;

pub(super) use cells::Cells;
pub(super) use piece::{Content, Heading, Piece};
pub(super) use table::TableLayout;

/// The format of one line. A file may mix formats.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Json,
    Latex,
    Markdown,
    /// Cells between commas, semicolons, tabs, bars or spaces.
    Delimited(char),
}

/// Decides the format, and has its reader find the next piece.
#[derive(Default)]
pub(super) struct PieceReader {
    /// The format that was last recognised. A line keeps its format to its end. A comment line, a Markdown frame or a
    /// `sep=` line is read without a format, and leaves this as it was.
    format: Option<Format>,
    json: json::Stream,
    /// The offset of the last line end that a failed search for a closing quote or brace went past. A piece that starts
    /// before this offset may not search beyond its own line, which keeps the time linear.
    searched_to: u64,
}

impl PieceReader {
    /// Whether the format that was last recognised is JSON.
    pub(super) fn is_in_json(&self) -> bool {
        self.format == Some(Format::Json)
    }

    /// Whether the text is inside a JSON array of rows that stands under a key.
    pub(super) fn is_in_wrapper(&self) -> bool {
        self.json.is_in_wrapper()
    }

    /// The piece that starts the unread text, which the caller must then consume. Returns `None` if more input is
    /// needed, or if none is left.
    pub(super) fn next(&mut self, input: &mut Input, table: Option<TableLayout>) -> Result<Option<Piece>> {
        if input.unread().is_empty() {
            return Ok(if input.is_complete() { self.json.finish() } else { None });
        }
        let piece = if self.is_json(input) {
            self.format = Some(Format::Json);
            self.json.read(self.lookahead(input))
        } else {
            let Some(len) = input.line_len()? else { return Ok(None) };
            self.read_line(&input.unread()[..len], input, table)
        };
        if let Some(Piece { content: Content::Broken { searched, .. }, .. }) = piece {
            let searched_lines = input.unread()[..searched].trim_end().rfind('\n').unwrap_or(0);
            self.searched_to = self.searched_to.max(input.offset() + searched_lines as u64);
        }
        Ok(piece)
    }

    /// Whether the unread text is JSON. This does not wait for the end of the line, since all of a long array may stand
    /// on one line.
    fn is_json(&self, input: &Input) -> bool {
        let text = input.unread();
        let follows_json = self.is_in_json();
        if !input.is_at_line_start() {
            return follows_json;
        }
        let is_loose_member = follows_json && json::is_inside_object(text);
        self.json.is_in_wrapper() || is_loose_member || json::starts_json(text)
    }

    /// The next piece in any format but JSON. `line` is what is left of the current line.
    fn read_line(&mut self, line: &str, input: &Input, table: Option<TableLayout>) -> Option<Piece> {
        if !input.is_at_line_start() {
            // Besides JSON, only LaTeX can have several pieces on one line.
            return Some(latex::read(line));
        }
        let is_hint_to_spreadsheets =
            line.trim_end_matches(' ').strip_prefix("sep=").is_some_and(|sign| sign.len() == 1);
        if is_hint_to_spreadsheets || markdown::is_frame(line) {
            return Some(Piece { len: line.len() + 1, content: Content::NotARow(NotARow::Frame) });
        }
        if let Some(comment) = delimited::read_comment(line, table) {
            return Some(comment);
        }
        match *self.format.insert(format_of(line, table)) {
            Format::Delimited(separator) => delimited::read(line, self.lookahead(input), separator, table),
            Format::Markdown => Some(markdown::read(line)),
            Format::Latex | Format::Json => Some(latex::read(line)),
        }
    }

    /// The text that one piece may cover.
    fn lookahead<'a>(&self, input: &'a Input) -> Lookahead<'a> {
        let text = input.unread();
        let limit = if input.offset() < self.searched_to {
            text.find('\n').map_or(MAX_LENGTH, |end| end + 1)
        } else {
            MAX_LENGTH + 1
        };
        let end = (0..=limit.min(text.len())).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
        Lookahead { text: &text[..end], is_final: input.is_complete() || text.len() >= limit }
    }
}

/// The format of a line that is not JSON. A header decides it for all lines that have its separator, so nothing in a
/// note can change it.
fn format_of(line: &str, table: Option<TableLayout>) -> Format {
    let separator = match table.filter(|table| table.is_continued_by(line)) {
        Some(table) if table.starts_with_note() => table.separator,
        _ if latex::starts_with_frame(line) => '&',
        Some(table) => table.separator,
        None => delimited::guess_separator(line),
    };
    match separator {
        '&' => Format::Latex,
        '|' if line.trim_start().starts_with('|') => Format::Markdown,
        _ => Format::Delimited(separator),
    }
}
