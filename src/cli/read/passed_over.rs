//! The rows of a sweep that state no query, such as an odd n for the exponent `2^(n/2)+1`.
//!
//! Such a row travels as an error, but it does not end the sweep. The sweep *passes over* it and counts it, and one
//! line then says how many such rows there were, and why.

use std::fmt;

use super::expression::Remainder;
use crate::form::family::Family;
use crate::query::Error;

/// Why a row states no query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// A `/` is not exact where it has to be.
    Remainder,
    /// A `/` in the exponent is not exact, and `--fractions` was not given.
    Fraction,
    /// The family has no member at this n.
    NoMember(&'static Family),
}

/// A number of rows that are passed over for the same reason.
#[derive(Clone, Copy, Debug)]
pub struct PassedOver {
    pub reason: Reason,
    pub rows: u64,
}

impl PassedOver {
    /// The rows to pass over because of `error`. `None` if the error is of any other kind, and has to be reported.
    pub fn of(error: &anyhow::Error) -> Option<Self> {
        if let Some(&passed_over) = error.downcast_ref() {
            return Some(passed_over);
        }
        let reason = match error.downcast_ref() {
            Some(&Error::Undefined(family)) => Reason::NoMember(family),
            _ if error.is::<Remainder>() => Reason::Remainder,
            _ => return None,
        };
        Some(Self { reason, rows: 1 })
    }
}

impl fmt::Display for PassedOver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} ", self.rows, if self.rows == 1 { "row" } else { "rows" })?;
        match self.reason {
            Reason::Remainder => f.write_str("where a division that must be exact leaves a remainder"),
            Reason::Fraction => {
                f.write_str("where a division in the exponent leaves a remainder (--fractions keeps those)")
            }
            Reason::NoMember(family) => write!(f, "since {}", Error::Undefined(family)),
        }
    }
}

impl std::error::Error for PassedOver {}
