//! This module parses one JSON object, as far as it is valid and has arrived.
//!
//! serde_json reads each string, array and nested object. The punctuation between members is read here, so that a fault
//! has a position and the members before it are kept. Numbers stay text, so that none is rounded.

use serde_json::Deserializer;
use serde_json::value::RawValue;

use crate::cli::batch::column::Column;

/// How many levels of nested objects and arrays are searched for numbers that could put a default in doubt.
const MAX_DEPTH: usize = 32;

/// The point at which text stops being valid JSON. It is the end of the text if the text ran out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Fault {
    pub position: usize,
}

/// As much of an object as could be read.
pub struct Object<'a> {
    /// Each key, with its value as it is written.
    members: Vec<(String, &'a str)>,
    /// The position just after the `[` of the object's first array of objects, which may be an array of rows.
    pub rows_start: Option<usize>,
    /// The position at which parsing finished, normally just after the closing brace, or else the fault.
    pub end: Result<usize, Fault>,
}

impl<'a> Object<'a> {
    /// Reads the members that start at `position`, through the closing brace.
    pub fn parse(text: &'a str, position: usize) -> Self {
        Self::read(text, position, false)
    }

    /// Like [`Self::parse`], but finishes just inside the first array of objects, if there is one.
    pub fn parse_up_to_rows(text: &'a str, position: usize) -> Self {
        Self::read(text, position, true)
    }

    fn read(text: &'a str, position: usize, stops_at_rows: bool) -> Self {
        let mut object = Self { members: Vec::new(), rows_start: None, end: Err(Fault { position }) };
        object.end = object.read_members(text, position, stops_at_rows);
        object
    }

    /// Fills in `members` and `rows_start`, and returns the value for `end`.
    fn read_members(&mut self, text: &'a str, mut position: usize, stops_at_rows: bool) -> Result<usize, Fault> {
        let after_spaces = |position: usize| text.len() - text[position..].trim_start().len();
        let expect = |position: usize, signs: &[char]| {
            if text[position..].starts_with(signs) { Ok(position) } else { Err(Fault { position }) }
        };
        loop {
            position = after_spaces(position);
            if text[position..].starts_with(',') {
                position = after_spaces(position + 1);
            }
            if text[position..].starts_with('}') {
                return Ok(position + 1);
            }
            let key = value_at(text, expect(position, &['"'])?)?;
            let colon = expect(after_spaces(position + key.len()), &[':'])?;
            position = after_spaces(colon + 1);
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

    /// Whether the object names a column other than the characteristic, and so is a row and not a wrapper. An array in
    /// it is then only an unused column.
    pub fn is_row(&self) -> bool {
        self.members.iter().any(|(key, _)| Column::named(key).is_some_and(|column| column != Column::Char))
    }

    /// Each key of the object, with its value as the text of a cell.
    pub fn own_members(&self) -> Vec<(String, String)> {
        self.members.iter().map(|(key, value)| (key.clone(), as_text(value))).collect()
    }

    /// The keys and values of all objects inside this one.
    pub fn nested_members(&self) -> Vec<(String, String)> {
        let mut found = Vec::new();
        for (_, value) in &self.members {
            collect_members(value, MAX_DEPTH, &mut found);
        }
        found
    }

    /// The object's own and nested members, leaving out each own member that is an array, as a wrapper's rows are.
    pub fn members_outside_arrays(&self) -> Vec<(String, String)> {
        let members = self.members.iter().filter(|(_, value)| !value.starts_with('[')).cloned().collect();
        let rest = Self { members, ..*self };
        [rest.own_members(), rest.nested_members()].concat()
    }
}

/// The value that starts at `position`, as it is written.
fn value_at(text: &str, position: usize) -> Result<&str, Fault> {
    let rest = &text[position..];
    if !rest.starts_with(['"', '[', '{']) {
        // Any bare word will do: Python writes NaN, and people write 0x15.
        let len = rest.find([',', '}', '"', ':', '\n']).ok_or(Fault { position: text.len() })?;
        return Ok(rest[..len].trim_end());
    }
    match Deserializer::from_str(rest).into_iter::<&RawValue>().next() {
        Some(Ok(value)) => Ok(value.get()),
        Some(Err(error)) if !error.is_eof() => {
            // The fault is put at the start of its line. Column 0 means that the line end before was at fault.
            let lines_before = error.line().saturating_sub(1 + usize::from(error.column() == 0));
            let bytes_before: usize = rest.split_inclusive('\n').take(lines_before).map(str::len).sum();
            Err(Fault { position: position + bytes_before })
        }
        _ => Err(Fault { position: text.len() }),
    }
}

/// A JSON value as the text of a cell. A string is decoded and trimmed, `null` is empty, and all else stays as written.
fn as_text(value: &str) -> String {
    match serde_json::from_str::<Option<String>>(value) {
        Ok(string) => string.unwrap_or_default().trim().into(),
        Err(_not_a_string) => value.into(),
    }
}

/// Adds the members of every object in the value to `found`, down to `depth` levels. A member that is itself an object
/// or an array is searched, and is not added.
fn collect_members(value: &str, depth: usize, found: &mut Vec<(String, String)>) {
    let Some(depth) = depth.checked_sub(1) else { return };
    if value.starts_with('{') {
        for (key, inner) in Object::parse(value, 1).members {
            collect_members(inner, depth, found);
            if !inner.starts_with(['{', '[']) {
                found.push((key, as_text(inner)));
            }
        }
    } else if value.starts_with('[') && value.contains('{') {
        for item in serde_json::from_str::<Vec<&RawValue>>(value).unwrap_or_default() {
            collect_members(item.get(), depth, found);
        }
    }
}
