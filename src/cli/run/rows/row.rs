//! One row as its source hands it to the loop, and what can be said about it besides its values.

use std::fmt;

use crate::cli::answer::glimpse;
use crate::cli::batch::PlainRow;
use crate::cli::sweep::{PassedOver, RowRange, Sweep, WrittenQuery};
use crate::cli::terminal::{Remark, Stop};

/// A row whose query may be still to make, so that another thread can do that too.
pub enum PendingRow<'a> {
    /// From the command line. The row is the first of its range, and the others follow it.
    Swept(&'a Sweep, RowRange),
    /// From this line of a file, by the fast path.
    Plain(u64, PlainRow),
    /// From this line of a file, by the general reader.
    Read(u64, Box<WrittenQuery>),
    /// No query, but something to be said in its place.
    Note(Box<Note>),
}

/// A row with its work, in the units of [`Schedule::work`](super::schedule::Schedule::work). `None` keeps the row out
/// of blocks.
pub type Scheduled<'a> = (PendingRow<'a>, Option<u64>);

impl PendingRow<'_> {
    /// The number of rows that this stands for. Any that are passed over together count as one.
    pub fn count(&self) -> u64 {
        match self {
            Self::Swept(_, range) => range.len(),
            Self::Plain(..) | Self::Read(..) => 1,
            Self::Note(note) => matches!(**note, Note::PassedOver(_) | Note::Failed(..)).into(),
        }
    }

    pub fn place(&self) -> Place {
        match self {
            Self::Swept(sweep, _) if sweep.is_single() => Place::Alone,
            Self::Swept(sweep, RowRange { point, listed, .. }) => {
                let mut values = sweep.describe(point);
                values.extend(listed.iter().map(|listed| format!("L = {}", glimpse::signed(listed))));
                Place::Point(values.join(", "))
            }
            &Self::Plain(line, _) | &Self::Read(line, _) => Place::Line(line),
            Self::Note(_) => Place::Alone,
        }
    }
}

/// How a message names a row. It displays as the start of that message.
pub enum Place {
    /// The only row, which needs no name.
    Alone,
    /// The values of the letters.
    Point(String),
    Line(u64),
}

impl Place {
    /// The error, with this place before its message.
    pub fn blame(&self, error: Stop) -> Stop {
        match self {
            Self::Alone => error,
            _ => error.context(self.to_string().trim_end_matches(": ").to_owned()),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Alone => Ok(()),
            Self::Point(values) => write!(f, "at {values}: "),
            Self::Line(line) => write!(f, "line {line}: "),
        }
    }
}

/// What is to be said about a row.
pub enum Note {
    /// The row states no query.
    PassedOver(PassedOver),
    /// A sign that the user meant another query. `index` counts the doubts about this row.
    Doubt {
        place: Place,
        index: usize,
        text: String,
    },
    Remark(Remark),
    /// The exponent comes to 0 or a power of p.
    Collapse(Place, String),
    /// The row is refused, or not answered in full; or its answer is no; or a check has failed.
    Failed(Place, Stop),
}
