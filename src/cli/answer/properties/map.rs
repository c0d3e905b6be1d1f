//! What each characteristic works out in a way of its own. `binary` and `odd` implement it.

use std::fmt;

use anyhow::{Result, bail};

use crate::form::family::class::Class;
use crate::form::family::theorem::Theorem;
use crate::property::apn::Collision;
use crate::property::measure::Over;
use crate::query::AnyInverse;

pub const UNDECIDED: &str = "UNDECIDED: this exponent shows no collision, and is in no known family. It may be a new APN \
    exponent, but kinv has not proved that";

const ONLY_BINARY: &str = "this is not implemented in odd characteristic";

/// Each number of solutions that occurs, ascending, with how many right-hand sides b have it.
pub type SolutionCounts = Vec<(u64, u64)>;

/// The map x^l on its field. The defaults are for what is known or implemented only in characteristic 2.
pub trait Map {
    /// The differential spectrum, measured.
    fn spectrum(&self) -> Result<SolutionCounts>;

    /// Refuses a Walsh spectrum that is past its limit, or is not of whole numbers. It measures nothing.
    fn require_walsh(&self, over: Over) -> Result<()>;

    /// Each Walsh value, ascending, with its count.
    fn walsh(&self, over: Over) -> Result<Vec<(i64, u64)>>;

    /// Whether a map other than x^0 has this uniformity, which is 1 or 2. `None` is [`UNDECIDED`].
    fn has_uniformity(&self, uniformity: u8) -> Result<Option<bool>>;

    fn nonlinearity(&self) -> Result<u64> {
        bail!(ONLY_BINARY)
    }

    /// Why the map is not APN, or `None` if it is.
    fn collision(&self) -> Result<Option<Collision>> {
        bail!(ONLY_BINARY)
    }

    /// The known exponents in the exponent's cyclotomic coset.
    fn classes(&self) -> Vec<Class> {
        Vec::new()
    }

    /// The theorem that gives the uniformity of the exponent's family or class.
    fn theorem(&self) -> Option<Theorem> {
        None
    }

    /// The theorem that gives the uniformity of the inverse's class. It serves because a map and its inverse have the
    /// same uniformity.
    ///
    /// It takes time linear in n. The inverse is computed unless it is `known`.
    fn theorem_for_inverse(&self, _known: Option<&dyn AnyInverse>) -> Result<Option<Theorem>> {
        Ok(None)
    }
}

/// The differential uniformity, and how it is known.
pub enum Uniformity {
    Proved(Theorem),
    /// The theorem is about the inverse map.
    ProvedForInverse(Theorem),
    Measured(u64),
}

impl Uniformity {
    pub fn value(&self) -> u64 {
        match self {
            Self::Proved(theorem) | Self::ProvedForInverse(theorem) => theorem.uniformity,
            Self::Measured(value) => *value,
        }
    }
}

impl fmt::Display for Uniformity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}, ", self.value(), if self.value() == 2 { " (APN)" } else { "" })?;
        match self {
            Self::Proved(theorem) => write!(f, "by theorem: {}", theorem.source),
            Self::ProvedForInverse(theorem) => write!(f, "by theorem for the inverse map: {}", theorem.source),
            Self::Measured(_) => f.write_str("measured"),
        }
    }
}
