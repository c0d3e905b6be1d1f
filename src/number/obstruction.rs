//! Why an exponent has no inverse.

use std::fmt;

use num_bigint::BigUint;

use super::exponent::{Exponent, Term, minus, plus};
use super::limits::{Limit, require_bigint};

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

fn unreduced(terms: &[Term]) -> Exponent {
    Exponent { n: terms[0].shift + 2, terms: terms.to_vec() }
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
    pub(crate) fn factor(&self) -> Result<BigUint, Limit> {
        match &self.factor {
            Factor::Formula(terms) => require_bigint(terms[0].shift).and_then(|()| unreduced(terms).reduced().value()),
            Factor::Value(value) => Ok(value.clone()),
        }
    }
}

impl fmt::Display for Obstruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; common factor ", self.reason)?;
        match &self.factor {
            Factor::Formula(terms) if terms[0].shift > Self::SHOWN_BITS => unreduced(terms).fmt(f),
            Factor::Formula(_) => self.factor().map_err(|_| fmt::Error)?.fmt(f),
            Factor::Value(value) if value.bits() > Self::SHOWN_BITS => write!(f, "of {} bits", value.bits()),
            Factor::Value(value) => value.fmt(f),
        }
    }
}
