//! From text to cells. Each format has a small reader of its own.
//!
//! A reader only looks at the text. It says how long the next [`Piece`] is and what it holds, or that more input is
//! needed to tell. It has no way to pass over text without naming it.

mod delimited;
mod json;
mod latex;
pub(super) mod list;
mod markdown;
mod piece;

use anyhow::Result;

use super::meaning::NoRow;
use super::source::Source;
use crate::cli::read::expression::MAX_LENGTH;
use piece::Ahead;
pub(super) use piece::{Cells, Content, Piece, Table};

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
pub(super) struct Pieces {
    /// The format of the last piece. A line keeps its format to its end.
    format: Option<Format>,
    json: json::Stream,
    /// A search for a closing quote or brace failed at this offset. No piece on the way there may search past its own
    /// line again, which keeps the time linear.
    searched_to: u64,
}

impl Pieces {
    pub(super) fn is_in_json(&self) -> bool {
        self.format == Some(Format::Json)
    }

    pub(super) fn is_in_wrapper(&self) -> bool {
        self.json.is_in_wrapper()
    }

    /// `None` if more input is needed, or if none is left.
    pub(super) fn next(&mut self, source: &mut Source, table: Option<Table>) -> Result<Option<Piece>> {
        if source.at_hand().is_empty() {
            return Ok(source.is_complete().then(|| self.json.finish()).flatten());
        }
        let piece = if self.is_json(source) {
            self.format = Some(Format::Json);
            self.json.read(self.ahead(source))
        } else {
            let Some(len) = source.line_len()? else { return Ok(None) };
            self.read_line(&source.at_hand()[..len], source, table)
        };
        if let Some(Piece { content: Content::Broken { searched, .. }, .. }) = piece {
            let searched_lines = source.at_hand()[..searched].trim_end().rfind('\n').unwrap_or(0);
            self.searched_to = self.searched_to.max(source.offset() + searched_lines as u64);
        }
        Ok(piece)
    }

    /// JSON is told from the start of a line, since all of a long array may stand on one.
    fn is_json(&self, source: &Source) -> bool {
        let (text, follows_json) = (source.at_hand(), self.is_in_json());
        if !source.is_at_line_start() {
            return follows_json;
        }
        let is_loose_member = follows_json && json::is_inside_object(text);
        self.json.is_in_wrapper() || is_loose_member || json::starts(text)
    }

    fn read_line(&mut self, line: &str, source: &Source, table: Option<Table>) -> Option<Piece> {
        if !source.is_at_line_start() {
            return Some(latex::read(line));
        }
        let is_hint_to_spreadsheets =
            line.trim_end_matches(' ').strip_prefix("sep=").is_some_and(|sign| sign.len() == 1);
        if is_hint_to_spreadsheets || markdown::is_frame(line) {
            return Some(Piece { len: line.len() + 1, content: Content::NoRow(NoRow::Frame) });
        }
        if let Some(comment) = delimited::read_comment(line, table) {
            return Some(comment);
        }
        match *self.format.insert(format_of(line, table)) {
            Format::Delimited(separator) => delimited::read(line, self.ahead(source), separator, table),
            Format::Markdown => Some(markdown::read(line)),
            Format::Latex | Format::Json => Some(latex::read(line)),
        }
    }

    /// The text that one piece may cover.
    fn ahead<'a>(&self, source: &'a Source) -> Ahead<'a> {
        let text = source.at_hand();
        let limit = match source.offset() < self.searched_to {
            true => text.find('\n').map_or(MAX_LENGTH, |end| end + 1),
            false => MAX_LENGTH + 1,
        };
        let end = (0..=limit.min(text.len())).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
        Ahead { text: &text[..end], is_all: source.is_complete() || text.len() >= limit }
    }
}

/// A header decides the format of all lines that have its separator, so nothing in a note can change it.
fn format_of(line: &str, table: Option<Table>) -> Format {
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
