//! These types are what the batch reader hands to its caller.
//!
//! Each stretch of the input is a row, a refused row, or text that is no row. Text has no fourth kind, so no line can
//! be dropped unnoticed.

use std::ops::RangeInclusive;

use num_bigint::BigInt;

use crate::cli::sweep::WrittenQuery;
use crate::cli::syntax::Sum;
use crate::cli::terminal::{Result, Stop};
use crate::form::family::Family;
use crate::query::Query;

/// A stretch of the input, and its kind. It is mostly one line, but may be several lines or a part of one.
#[must_use]
pub struct Entry {
    /// The numbers of the first and the last line that the stretch touches, counted from 1.
    pub lines: RangeInclusive<u64>,
    pub kind: EntryKind,
}

/// What a stretch of the input is.
pub enum EntryKind {
    /// A row from the fast path, whose query is still to be made.
    Plain(PlainRow),
    /// Any other good row, whose query was made as the row was read.
    Query(Box<WrittenQuery>),
    /// A bad row, which is reported with its line number.
    Refused(Stop),
    /// A sign that the rows were meant otherwise than they are read. It is reported, and covers no text of its own.
    Doubt(String),
    /// A line about the input as a whole, such as how its rows are read. It covers no text of its own either.
    Account(String),
    /// Text that needs neither an answer nor a report.
    NotARow,
}

/// The kinds of text that are passed over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NotARow {
    /// Nothing but spaces and separators.
    Empty,
    /// A comment, which starts with `#` or `%`.
    Comment,
    /// A heading or a caption in LaTeX, or what stands beside the rows in JSON.
    Heading,
    /// A line that names the columns.
    Header,
    /// The markup around the rows of a table: rules, brackets, code fences, LaTeX commands, or a spreadsheet's `sep=;`.
    Frame,
    /// Text above the first header that does not read as a row.
    Title,
}

impl NotARow {
    /// Whether this is text that may say something about the rows, although no row uses it.
    pub(super) fn is_unused_text(self) -> bool {
        matches!(self, Self::Comment | Self::Heading | Self::Title)
    }
}

/// A row of just a family and numbers, such as `kasami 21 4`. It is cheap to hand to another thread, which then makes
/// the query.
#[derive(Clone, Copy)]
pub struct PlainRow {
    /// The named family, or `None` for `exp`.
    pub family: Option<&'static Family>,
    pub n: u64,
    /// The r of a named family, or the exponent of `exp`.
    pub r_or_exponent: u128,
}

impl PlainRow {
    /// Makes the query that the row states.
    pub fn into_query(self) -> Result<WrittenQuery> {
        let Some(family) = self.family else {
            let exponent = Sum::from(BigInt::from(self.r_or_exponent));
            let query = Query::sum(exponent.parts(), self.n)?;
            return Ok(WrittenQuery { exponent: Some(exponent), ..WrittenQuery::new(query, None) });
        };
        let r = self.r_or_exponent as u64;
        Ok(WrittenQuery::new(Query::new(family, self.n, Some(r))?, Some(r as i64)))
    }
}
