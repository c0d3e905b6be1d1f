//! The library's one error type: no inverse, bad input, a limit, or a failed check.

use std::fmt;

use crate::form::family::Family;
use crate::number::FailedCheck;
use crate::proof::{Obstruction, Violation};
use crate::system::{Limit, MAX_N};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a query has no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The exponent shares a factor with the modulus.
    NotInvertible(Obstruction),
    /// A parameter is below `min` or above 10^18.
    OutOfRange {
        /// `n` or `r`.
        name: &'static str,
        /// Its least value.
        min: u64,
    },
    /// The family has no member at this n.
    Undefined(&'static Family),
    /// The family needs an r, and none was given.
    MissingR(&'static Family),
    /// The family takes no r, and one was given.
    UnexpectedR(&'static Family),
    /// A closed form was demanded where none is known.
    NoClosedForm,
    /// The characteristic is not an odd prime.
    NotPrime,
    /// The request is too large.
    Limit(Limit),
    /// The answer failed its proof, by the add-with-carry equations or by a common factor: a bug in this library.
    CarryCheck(Violation),
    /// The closed form and direct inversion disagree: a bug in this library.
    CrossCheck,
    /// The digits that were read, times the exponent, are not 1: a bug in this library.
    ProductCheck,
    /// The positions to be read are not within `0..n`.
    Positions,
    /// The request has no meaning. The text says why.
    Invalid(&'static str),
    /// The exponent shows no collision and is in no known family, and its field is too large to measure.
    Undecided,
    /// A chain, a formula, a collision or a search failed its check: a bug in this library. The text says which.
    FailedCheck(&'static str),
}

impl Error {
    /// Whether an answer was found wrong. Such an error must always reach the user.
    pub(crate) fn is_failed_check(&self) -> bool {
        matches!(self, Self::CarryCheck(_) | Self::CrossCheck | Self::ProductCheck | Self::FailedCheck(_))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotInvertible(obstruction) => write!(f, "not invertible: {obstruction}"),
            Self::OutOfRange { name, min } => write!(f, "{name} must be at least {min} and at most 10^18"),
            Self::Undefined(family) => match family.n_congruence {
                (1, 2) => write!(f, "{} needs an odd n", family.name),
                (_, divisor) => write!(f, "{} needs n divisible by {divisor}", family.name),
            },
            Self::MissingR(family) => write!(f, "{} needs an r as well as an n", family.name),
            Self::UnexpectedR(family) => write!(f, "{} takes only an n, and no r", family.name),
            Self::NoClosedForm => f.write_str("kinv has no closed form for this exponent"),
            Self::NotPrime => f.write_str("the characteristic is not an odd prime"),
            Self::Limit(limit) => limit.fmt(f),
            Self::CarryCheck(violation) => write!(f, "the proof failed: {violation}"),
            Self::CrossCheck => f.write_str("the cross-check failed: the closed form and direct inversion disagree"),
            Self::ProductCheck => f.write_str("the product check failed: the digits times the exponent are not 1"),
            Self::Positions => f.write_str("the positions are not within 0..n"),
            Self::Invalid(why) => f.write_str(why),
            Self::Undecided => f.write_str(
                "UNDECIDED: this exponent shows no collision, and is in no known family. It may be a new APN exponent, \
                 but kinv has not proved that",
            ),
            Self::FailedCheck(what) => write!(f, "a check failed: {what}"),
        }
    }
}

impl std::error::Error for Error {}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl From<FailedCheck> for Error {
    fn from(FailedCheck(what): FailedCheck) -> Self {
        Self::FailedCheck(what)
    }
}

impl From<Violation> for Error {
    fn from(violation: Violation) -> Self {
        Self::CarryCheck(violation)
    }
}

impl From<Obstruction> for Error {
    fn from(obstruction: Obstruction) -> Self {
        Self::NotInvertible(obstruction)
    }
}

/// Refuses an n or an r that is below `min` or above 10^18.
pub(crate) fn require_in_range(name: &'static str, value: u64, min: u64) -> Result<(), Error> {
    if (min..=MAX_N).contains(&value) { Ok(()) } else { Err(Error::OutOfRange { name, min }) }
}
