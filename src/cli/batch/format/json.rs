//! This module reads JSON objects as rows: one to a line, in an array, or in an array under one key. In the last case,
//! the outer object of `{"rows": [...]}` is called the *wrapper*.
//!
//! The input is read one object at a time and not as one document, so that rows stream with their line numbers, and a
//! broken row spoils no other.

use super::json_object::{Fault, Object};
use super::piece::{Content, Lookahead, Piece};
use crate::cli::batch::column::Column;
use crate::cli::batch::entry::NotARow;

/// Whether the character may stand between two rows on a line.
fn is_punctuation(character: char) -> bool {
    "[],".contains(character) || (character.is_whitespace() && character != '\n')
}

/// Whether the line that starts the text opens an object, or has only brackets.
pub fn starts_json(text: &str) -> bool {
    let rest = text.trim_start_matches(is_punctuation);
    match rest.strip_prefix('{') {
        Some(inside) => inside.trim_start_matches([' ', '\t']).starts_with('\n') || starts_with_key(inside),
        None => rest.starts_with('\n') && text[..text.len() - rest.len()].contains(['[', ']']),
    }
}

/// Whether the line that starts the text is a member or a closing brace, whose opening brace may have been lost.
pub fn is_inside_object(text: &str) -> bool {
    text.trim_start_matches([' ', '\t']).starts_with('}') || starts_with_key(text)
}

/// Whether the text starts with a quoted key and its colon.
fn starts_with_key(text: &str) -> bool {
    let key = text.trim_start_matches([' ', '\t']).strip_prefix('"');
    let after_key = key.and_then(|key| key[key.find(['"', '\n'])?..].strip_prefix('"'));
    after_key.is_some_and(|rest| rest.trim_start_matches(' ').starts_with(':'))
}

/// The reader of JSON, with what it must remember from one piece to the next.
#[derive(Default)]
pub struct Stream {
    /// Whether a wrapper's array of rows has been opened and not yet closed.
    is_in_wrapper: bool,
}

impl Stream {
    pub fn is_in_wrapper(&self) -> bool {
        self.is_in_wrapper
    }

    /// Reports a wrapper that is still open at the end of the input, so that a file that was cut short does not pass
    /// for a whole one.
    pub fn finish(&mut self) -> Option<Piece> {
        let content = Content::Broken { reason: "the array of rows is not closed", searched: 0 };
        std::mem::take(&mut self.is_in_wrapper).then_some(Piece { len: 0, content })
    }

    /// The next piece: a row, the start or the end of a wrapper, or the punctuation up to the end of a line. Returns
    /// `None` if more input is needed.
    pub fn read(&mut self, ahead: Lookahead) -> Option<Piece> {
        let closes_wrapper = |character| self.is_in_wrapper && character == ']';
        let rest = ahead.text.trim_start_matches(|character| is_punctuation(character) && !closes_wrapper(character));
        let start = ahead.text.len() - rest.len();
        let object = match rest.chars().next() {
            Some('\n') => return Some(Piece { len: start + 1, content: Content::NotARow(NotARow::Frame) }),
            Some('{') => Object::parse(ahead.text, start + 1),
            Some(']') => Object::parse_up_to_rows(ahead.text, start + 1),
            Some(_) => return broken(ahead, start, start),
            None if ahead.is_final => return Some(Piece { len: start, content: Content::NotARow(NotARow::Frame) }),
            None => return None,
        };
        // A fault counts only once its line is whole, since `1.` may yet become `1.5`.
        if object.end.is_err_and(|Fault { position }| !ahead.text[position..].contains('\n')) && !ahead.is_final {
            return None;
        }
        if rest.starts_with(']') {
            return self.close_wrapper(&object, ahead, start);
        }
        match (object.rows_start, object.end) {
            (Some(len), _) if !self.is_in_wrapper && !object.is_row() => {
                self.is_in_wrapper = true;
                Some(Piece { len, content: Content::Wrapper(object.members_outside_arrays()) })
            }
            (_, Ok(len)) => Some(Piece {
                len,
                content: Content::Object { members: object.own_members(), nested: object.nested_members() },
            }),
            (_, Err(fault)) => broken(ahead, start, fault.position),
        }
    }

    /// The piece that ends a wrapper's array of rows. `tail` holds the members that follow the array, up to the closing
    /// brace or to another such array.
    fn close_wrapper(&mut self, tail: &Object, ahead: Lookahead, start: usize) -> Option<Piece> {
        let piece = match tail.end {
            Ok(len) => {
                // The rows have been handed out by now, so a member that would change them comes too late.
                let is_late = |(key, value): &(String, String)| match Column::named(key) {
                    Some(Column::Char) => value != "2",
                    column => column.is_some(),
                };
                let reason = "a column follows the rows; state it in each row, or with a flag";
                let content = if tail.members_outside_arrays().iter().any(is_late) {
                    Content::Broken { reason, searched: 0 }
                } else {
                    Content::NotARow(if tail.own_members().is_empty() { NotARow::Frame } else { NotARow::Heading })
                };
                Piece { len, content }
            }
            Err(fault) => broken(ahead, start, fault.position)?,
        };
        self.is_in_wrapper = tail.rows_start.is_some();
        Some(piece)
    }
}

/// The piece for invalid JSON that begins at `start` and goes wrong at `fault`, or `None` if more input is needed.
///
/// The piece is the rest of its line. But if that is only `{`, the object is spread over lines. The piece then goes on
/// past the line of the fault, through the closing brace or up to the next object.
fn broken(Lookahead { text, is_final }: Lookahead, start: usize, fault: usize) -> Option<Piece> {
    let line_end = |from: usize| text[from..].find('\n').map(|at| from + at + 1).or(is_final.then_some(text.len()));
    let mut len = line_end(start)?;
    if text[start..len].trim() == "{" {
        len = len.max(text[..fault].rfind('\n').map_or(0, |at| at + 1));
        loop {
            let end = line_end(len)?;
            let line = text[len..end].trim_start();
            if end == len || line.starts_with(['{', ']']) {
                break;
            }
            len = end;
            if line.starts_with('}') {
                break;
            }
        }
    }
    Some(Piece { len, content: Content::Broken { reason: "this is not valid JSON", searched: fault } })
}
