//! Batch files.
//!
//! One law holds: all text of the input is an answered row, a refused row, or one of the few things that are
//! [`NoRow`]. `meaning` makes that a type, and text leaves the source only with one. The text then flows through these modules:
//!
//! ```text
//! source (bytes to text) -> format (text to cells) -> values (which cell is what) -> query
//! ```
//!
//! `reader` drives them, and tells headers and titles from rows.

mod column;
mod defaults;
mod doubt;

mod family;
mod format;
mod header;
mod meaning;
mod number;
mod plain;
mod query;
mod reader;
mod source;
mod values;

pub(crate) use self::{
    defaults::Defaults,
    meaning::{Meaning, NoRow, Row},
    plain::PlainRow,
    reader::Reader,
    source::Entry,
};

#[cfg(test)]
mod tests;
