//! What a piece of the input can be. There is no other kind, so no line can be dropped.

use anyhow::Result;

use super::plain::PlainRow;
use crate::cli::read::written_query::WrittenQuery;

pub enum Meaning {
    Row(Row),
    /// A bad row, which is reported with its line number.
    Refused(anyhow::Error),
    NoRow(NoRow),
}

/// All that is passed over without a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoRow {
    /// Nothing but spaces and separators.
    Empty,
    Comment,
    Header,
    /// The rules and brackets around the rows of a table.
    Frame,
    /// Text above the first header that does not read as a row.
    Title,
}

pub enum Row {
    /// Cheap to hand to another thread, which then makes the query.
    Plain(PlainRow),
    WrittenQuery(Box<WrittenQuery>),
}

impl Row {
    pub fn posed(self) -> Result<WrittenQuery> {
        match self {
            Self::Plain(row) => row.posed(),
            Self::WrittenQuery(posed) => Ok(*posed),
        }
    }
}

impl From<Result<WrittenQuery>> for Meaning {
    fn from(posed: Result<WrittenQuery>) -> Self {
        posed.map_or_else(Self::Refused, |posed| Self::Row(Row::WrittenQuery(Box::new(posed))))
    }
}
