//! What a piece of the input can be. There is no other kind, so no line can be dropped.

use anyhow::Result;

use super::plain::PlainRow;
use crate::cli::read::posed::Posed;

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
    Posed(Box<Posed>),
}

impl Row {
    pub fn posed(self) -> Result<Posed> {
        match self {
            Self::Plain(row) => row.posed(),
            Self::Posed(posed) => Ok(*posed),
        }
    }
}

impl From<Result<Posed>> for Meaning {
    fn from(posed: Result<Posed>) -> Self {
        posed.map_or_else(Self::Refused, |posed| Self::Row(Row::Posed(Box::new(posed))))
    }
}
