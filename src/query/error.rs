//! Why a query has no answer.

use std::fmt;

use num_bigint::BigUint;

use crate::carry::Violation;
use crate::form::family::Family;
use crate::number::exponent::{Term, minus, plus, sum_of_terms, write_terms};
use crate::number::limits::{Limit, require_bigint};

/// Why a query has no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The exponent shares a factor with the modulus.
    NotInvertible(Obstruction),
    /// A parameter is below `min` or above [`MAX_N`](crate::limits::MAX_N).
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
    /// The answer failed the add-with-carry equations: a bug in this library.
    CarryCheck(Violation),
    /// The closed form and direct inversion disagree: a bug in this library.
    CrossCheck,
    /// The digits that were read, times the exponent, are not 1: a bug in this library.
    ProductCheck,
    /// The positions to be read are not within `0..n`.
    Positions,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotInvertible(obstruction) => write!(f, "not invertible: {obstruction}"),
            Self::OutOfRange { name, min } => write!(f, "{name} must be at least {min} and at most 10^18"),
            Self::Undefined(family) => match family.n_modulo {
                (1, 2) => write!(f, "{} needs an odd n", family.name),
                (_, divisor) => write!(f, "{} needs n divisible by {divisor}", family.name),
            },
            Self::MissingR(family) => write!(f, "{} needs an r as well as an n", family.name),
            Self::UnexpectedR(family) => write!(f, "{} takes only an n, and no r", family.name),
            Self::NoClosedForm => f.write_str("this exponent has no closed form"),
            Self::NotPrime => f.write_str("the characteristic is not a prime"),
            Self::Limit(limit) => limit.fmt(f),
            Self::CarryCheck(violation) => write!(f, "the carry check failed: {violation}"),
            Self::CrossCheck => f.write_str("the cross-check failed: the closed form and direct inversion disagree"),
            Self::ProductCheck => f.write_str("the product check failed: the digits times the exponent are not 1"),
            Self::Positions => f.write_str("the positions are not within 0..n"),
        }
    }
}

impl std::error::Error for Error {}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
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

/// Why an exponent has no inverse. It displays as the reason and the common factor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Obstruction {
    reason: &'static str,
    factor: Factor,
}

/// A factor such as 2^d + 1 can be far too long to write out.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Factor {
    Formula(Vec<Term>),
    Value(BigUint),
}

impl Obstruction {
    /// The longest factor that a message gives in decimal.
    const SHOWN_BITS: u64 = 256;

    /// The finding of a theorem. The terms of the factor come highest first.
    pub(crate) fn proved(reason: &'static str, factor: &[Term]) -> Self {
        Self { reason, factor: Factor::Formula(factor.to_vec()) }
    }

    /// For an exponent that is a multiple of 2^n - 1.
    pub(crate) fn of_zero(n: u64) -> Self {
        Self::proved("the exponent is 0 modulo 2^n - 1", &[plus(n), minus(0)])
    }

    /// The finding of a gcd computation.
    pub(crate) fn computed(factor: BigUint) -> Self {
        Self { reason: "the exponent and the modulus are not coprime", factor: Factor::Value(factor) }
    }

    /// gcd(exponent, modulus).
    ///
    /// # Errors
    /// [`Limit::Bigint`] if the factor is too long to hold.
    pub fn common_factor(&self) -> Result<BigUint, Error> {
        match &self.factor {
            Factor::Formula(terms) => require_bigint(terms[0].shift).map(|()| sum_of_terms(terms)),
            Factor::Value(value) => Ok(value.clone()),
        }
    }
}

impl fmt::Display for Obstruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; common factor ", self.reason)?;
        match &self.factor {
            Factor::Formula(terms) if terms[0].shift > Self::SHOWN_BITS => write_terms(f, terms),
            Factor::Formula(terms) => sum_of_terms(terms).fmt(f),
            Factor::Value(value) if value.bits() > Self::SHOWN_BITS => write!(f, "of {} bits", value.bits()),
            Factor::Value(value) => value.fmt(f),
        }
    }
}
