//! The rows of a sweep that state no query. They are counted, and one line says how many there were, and why.

use std::fmt;

use super::expression::Remainder;
use crate::form::family::Family;
use crate::query::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// A `/` is not exact where it has to be.
    Remainder,
    /// A `/` in the exponent is not exact, and `--fractions` was not given.
    Fraction,
    /// The family has no member at this n.
    NoMember(&'static Family),
}

#[derive(Clone, Copy, Debug)]
pub struct PassedOver {
    pub reason: Reason,
    pub rows: u64,
}

impl PassedOver {
    /// `None` if the error is a refusal instead.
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
