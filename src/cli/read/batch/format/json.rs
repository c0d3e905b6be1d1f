//! JSON objects as rows: one to a line, in an array, or in an array under one key.
//!
//! serde_json reads each key and each value. Only the commas and brackets between them are read here, so that rows
//! stream with their line numbers, and a broken one spoils no other. Numbers stay text, so that none is rounded.

use serde_json::Deserializer;
use serde_json::value::RawValue;

use super::piece::{Ahead, Content, Piece};
use crate::cli::read::batch::column::Column;
use crate::cli::read::batch::meaning::NoRow;

/// How deep inside a row its objects are searched for a characteristic.
const MAX_DEPTH: usize = 32;

fn is_punctuation(character: char) -> bool {
    "[],".contains(character) || (character.is_whitespace() && character != '\n')
}

/// Whether the line that starts the text opens an object, or has only brackets.
pub fn starts(text: &str) -> bool {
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

fn starts_with_key(text: &str) -> bool {
    let key = text.trim_start_matches([' ', '\t']).strip_prefix('"');
    let after_key = key.and_then(|key| key[key.find(['"', '\n'])?..].strip_prefix('"'));
    after_key.is_some_and(|rest| rest.trim_start_matches(' ').starts_with(':'))
}

#[derive(Default)]
pub struct Stream {
    /// Whether the rows are those of an array under a key.
    is_in_wrapper: bool,
}

impl Stream {
    pub fn is_in_wrapper(&self) -> bool {
        self.is_in_wrapper
    }

    /// At the end of the input: a file that was cut short must not pass for a whole one.
    pub fn finish(&mut self) -> Option<Piece> {
        let content = Content::Broken { reason: "the array of rows is not closed", searched: 0 };
        std::mem::take(&mut self.is_in_wrapper).then_some(Piece { len: 0, content })
    }

    pub fn read(&mut self, ahead: Ahead) -> Option<Piece> {
        let closes_wrapper = |character| self.is_in_wrapper && character == ']';
        let rest = ahead.text.trim_start_matches(|character| is_punctuation(character) && !closes_wrapper(character));
        let start = ahead.text.len() - rest.len();
        let object = match rest.chars().next() {
            Some('\n') => return Some(Piece { len: start + 1, content: Content::NoRow(NoRow::Frame) }),
            Some('{') => Object::parse(ahead.text, start + 1, false),
            Some(']') => Object::parse(ahead.text, start + 1, true),
            Some(_) => return broken(ahead, start, start),
            None if ahead.is_all => return Some(Piece { len: start, content: Content::NoRow(NoRow::Frame) }),
            None => return None,
        };
        if object.end == Err(ahead.text.len()) && !ahead.is_all {
            return None;
        }
        if rest.starts_with(']') {
            return self.close_wrapper(&object, ahead, start);
        }
        match (object.rows_start, object.end) {
            (Some(len), _) if !self.is_in_wrapper && !object.is_row() => {
                self.is_in_wrapper = true;
                Some(Piece { len, content: Content::Wrapper(object.all_scalars()) })
            }
            (_, Ok(len)) => {
                Some(Piece { len, content: Content::Object { members: object.texts(), nested: object.nested() } })
            }
            (_, Err(searched)) => broken(ahead, start, searched),
        }
    }

    /// The members that follow the array of rows, up to the closing brace or to another such array.
    fn close_wrapper(&mut self, tail: &Object, ahead: Ahead, start: usize) -> Option<Piece> {
        let piece = match tail.end {
            Ok(len) => {
                let is_late = |(key, value): &(String, String)| match Column::named(key) {
                    Some(Column::Char) => value != "2",
                    column => column.is_some(),
                };
                let reason = "a column follows the rows; state it in each row, or with a flag";
                let content = match tail.all_scalars().iter().any(is_late) {
                    true => Content::Broken { reason, searched: 0 },
                    false => Content::NoRow(NoRow::Frame),
                };
                Piece { len, content }
            }
            Err(searched) => broken(ahead, start, searched)?,
        };
        self.is_in_wrapper = tail.rows_start.is_some();
        Some(piece)
    }
}

/// The bad text from `start` on: the rest of its line. An object whose brace stands alone goes on from the line of
/// the `fault` to its closing brace, or to the next object.
fn broken(Ahead { text, is_all }: Ahead, start: usize, fault: usize) -> Option<Piece> {
    let line_end = |from: usize| text[from..].find('\n').map(|at| from + at + 1).or(is_all.then_some(text.len()));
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

/// As much of an object as could be read.
struct Object<'a> {
    /// Each key, with its value as it is written.
    members: Vec<(String, &'a str)>,
    /// The position just inside its first array of objects.
    rows_start: Option<usize>,
    /// The position after its closing brace, or else that of the fault. The end of the text is a fault too.
    end: Result<usize, usize>,
}

impl<'a> Object<'a> {
    /// Reads the members that start at `position`.
    fn parse(text: &'a str, position: usize, stops_at_rows: bool) -> Self {
        let mut object = Self { members: Vec::new(), rows_start: None, end: Err(position) };
        object.end = object.read_members(text, position, stops_at_rows);
        object
    }

    fn read_members(&mut self, text: &'a str, mut position: usize, stops_at_rows: bool) -> Result<usize, usize> {
        let after_spaces = |position: usize| text.len() - text[position..].trim_start().len();
        let expect =
            |position: usize, signs: &[char]| text[position..].starts_with(signs).then_some(position).ok_or(position);
        loop {
            position = after_spaces(position);
            if text[position..].starts_with(',') {
                position = after_spaces(position + 1);
            }
            if text[position..].starts_with('}') {
                return Ok(position + 1);
            }
            let key = value_at(text, expect(position, &['"'])?)?;
            position = after_spaces(expect(after_spaces(position + key.len()), &[':'])? + 1);
            if text[position..].starts_with('[') && text[after_spaces(position + 1)..].starts_with('{') {
                self.rows_start.get_or_insert(position + 1);
                if stops_at_rows {
                    return Ok(position + 1);
                }
            }
            let value = value_at(text, position)?;
            self.members.push((as_text(key), value));
            position = expect(after_spaces(position + value.len()), &[',', '}'])?;
        }
    }

    /// Whether it states a query of its own. An array in it is then only an unused column.
    fn is_row(&self) -> bool {
        self.members.iter().any(|(key, _)| Column::named(key).is_some_and(|column| column != Column::Char))
    }

    fn texts(&self) -> Vec<(String, String)> {
        self.members.iter().map(|(key, value)| (key.clone(), as_text(value))).collect()
    }

    fn nested(&self) -> Vec<(String, String)> {
        let mut found = Vec::new();
        for (_, value) in &self.members {
            collect_members(value, MAX_DEPTH, &mut found);
        }
        found
    }

    /// The members and those nested in them, but not the rows.
    fn all_scalars(&self) -> Vec<(String, String)> {
        let members = self.members.iter().filter(|(_, value)| !value.starts_with('[')).cloned().collect();
        let rest = Self { members, ..*self };
        [rest.texts(), rest.nested()].concat()
    }
}

/// The value that starts at `position`, as it is written; or the position of the fault.
fn value_at(text: &str, position: usize) -> Result<&str, usize> {
    let rest = &text[position..];
    if !rest.starts_with(['"', '[', '{']) {
        // Any bare word will do: Python writes NaN, and people write 0x15.
        let len = rest.find([',', '}', '"', ':', '\n']).ok_or(text.len())?;
        return Ok(rest[..len].trim_end());
    }
    match Deserializer::from_str(rest).into_iter::<&RawValue>().next() {
        Some(Ok(value)) => Ok(value.get()),
        Some(Err(error)) if !error.is_eof() => {
            let lines_before =
                rest.split_inclusive('\n').take(error.line().saturating_sub(1 + usize::from(error.column() == 0)));
            Err(position + lines_before.map(str::len).sum::<usize>())
        }
        _ => Err(text.len()),
    }
}

fn as_text(value: &str) -> String {
    match serde_json::from_str::<Option<String>>(value) {
        Ok(string) => string.unwrap_or_default().trim().into(),
        Err(_not_a_string) => value.into(),
    }
}

/// Adds the members of every object inside the value.
fn collect_members(value: &str, depth: usize, found: &mut Vec<(String, String)>) {
    let Some(depth) = depth.checked_sub(1) else { return };
    if value.starts_with('{') {
        for (key, inner) in Object::parse(value, 1, false).members {
            collect_members(inner, depth, found);
            found.extend((!inner.starts_with(['{', '['])).then(|| (key, as_text(inner))));
        }
    } else if value.starts_with('[') && value.contains('{') {
        for item in serde_json::from_str::<Vec<&RawValue>>(value).unwrap_or_default() {
            collect_members(item.get(), depth, found);
        }
    }
}
