//! The gate that every answer passes: [`prove`] checks a solver's proposal against the user's exponent and modulus.
//!
//! [`Proved`] and [`Obstruction`] have private fields, so nothing but [`prove`] can make an answer. This file also
//! picks the check for each kind of binary claim.

use std::fmt;

use num_bigint::BigUint;

use super::record::{BinaryProof, Equations};
use super::summand::Counts;
use super::violation::{Violation, require};
use super::{factor, matrices, words};
use crate::form::{Candidate, Witness};
use crate::number::{CommonFactor, Exponent};
use crate::system::Limit;

/// A solver's claim about an exponent that it takes to be invertible: an inverse, or a witness that one exists.
pub(crate) trait Provable {
    /// The exponent and the modulus as the user gave them.
    type Subject: Subject;
    /// What a check that passes has found out, such as the weight or the carries.
    type Proof;

    /// Checks the claim against the exponent and the modulus.
    fn check(&self, subject: &Self::Subject) -> Result<Self::Proof, Violation>;
}

/// An exponent and a modulus, in either characteristic.
pub(crate) trait Subject {
    /// Whether the factor is above 1 and divides both the exponent and the modulus.
    fn has_common_factor(&self, factor: &CommonFactor) -> bool;
}

/// A claim that has passed its check.
#[derive(Clone, Debug)]
pub(crate) struct Proved<C: Provable> {
    claim: C,
    proof: C::Proof,
}

/// Why an exponent has no inverse. It displays as the reason and the common factor.
///
/// The factor has been shown to be above 1 and to divide both the exponent and the modulus.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Obstruction(CommonFactor);

/// Checks a solver's proposal against the user's own exponent and modulus.
///
/// The proposal is either a claim that the exponent is invertible or a common factor. The inner result is the same once
/// it is proved. The outer error, a [`Violation`], is a bug in the solver.
#[inline]
pub(crate) fn prove<C: Provable>(
    subject: &C::Subject,
    proposal: Result<C, CommonFactor>,
) -> Result<Result<Proved<C>, Obstruction>, Violation> {
    match proposal {
        Ok(claim) => Ok(Ok(Proved { proof: claim.check(subject)?, claim })),
        Err(factor) if subject.has_common_factor(&factor) => Ok(Err(Obstruction(factor))),
        Err(_) => Err(Violation::Factor),
    }
}

impl<C: Provable> Proved<C> {
    pub(crate) fn claim(&self) -> &C {
        &self.claim
    }

    pub(crate) fn proof(&self) -> &C::Proof {
        &self.proof
    }

    /// Lets a test plant a fault behind the gate, where only a later check can find it.
    #[cfg(test)]
    pub(crate) fn claim_mut(&mut self) -> &mut C {
        &mut self.claim
    }
}

impl Obstruction {
    /// The common factor as a number, unless it is too long to hold.
    pub(crate) fn factor(&self) -> Result<BigUint, Limit> {
        self.0.value()
    }
}

impl fmt::Display for Obstruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Provable for Candidate {
    type Subject = Exponent;
    type Proof = BinaryProof;

    fn check(&self, exponent: &Exponent) -> Result<BinaryProof, Violation> {
        match self {
            Self::Form(form, shape) => {
                // The carries may go with other terms than the query's own, so those terms must add up to the exponent.
                let exponent_of_form = form.exponent(exponent);
                let terms = exponent_of_form.terms();
                require(shape.n() == exponent.n && exponent.is_sum_of(terms), Violation::Exponent)?;
                let Counts { evaluated, weight } = matrices::check(terms, *shape, &form.inverse, &form.carry)?;
                Ok(BinaryProof { equations: Equations::OneByOne { evaluated }, weight })
            }
            Self::Reciprocal(reciprocal) => {
                require(words::matches_exponent(reciprocal, exponent), Violation::Exponent)?;
                words::check_reciprocal(reciprocal)
            }
            Self::Value(value) => {
                require(words::is_inverse(exponent, value), Violation::Sum)?;
                Ok(BinaryProof { equations: Equations::InOneSum, weight: value.count_ones() })
            }
        }
    }
}

impl Provable for Witness {
    type Subject = Exponent;
    type Proof = ();

    fn check(&self, exponent: &Exponent) -> Result<(), Violation> {
        factor::check_coprime(self, exponent)
    }
}

impl Subject for Exponent {
    fn has_common_factor(&self, factor: &CommonFactor) -> bool {
        factor::divides_both(factor, self)
    }
}

#[cfg(test)]
mod tests;
