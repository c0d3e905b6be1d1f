//! The rows of a sweep that state no query, such as an odd n for the exponent `2^(n/2)+1`.
//!
//! The sweep *passes over* such a row and counts it. One line then says how many there were, and why.

use std::fmt;

use crate::cli::terminal::{Gap, Reason, Stop};
use crate::query::Error;

/// A number of rows that are passed over for the same reason.
#[derive(Clone, Copy, Debug)]
pub struct PassedOver {
    pub gap: Gap,
    pub rows: u64,
}

impl PassedOver {
    /// The one row that `stop` passes over. A stop for any other reason is handed back.
    pub fn of(stop: Stop) -> Result<Self, Stop> {
        if let Reason::NoQuery(gap) = stop.reason() { Ok(Self { gap, rows: 1 }) } else { Err(stop) }
    }
}

impl fmt::Display for PassedOver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} ", self.rows, if self.rows == 1 { "row" } else { "rows" })?;
        match self.gap {
            Gap::Remainder => f.write_str("where a division that must be exact leaves a remainder"),
            Gap::Fraction => {
                f.write_str("where a division in the exponent leaves a remainder (--fractions keeps those)")
            }
            Gap::NoMember(family) => write!(f, "since {}", Error::Undefined(family)),
        }
    }
}
