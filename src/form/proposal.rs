//! These types hold what a solver proposes. None of it is an answer until it has passed the gate in `proof`.

use num_bigint::BigUint;

use super::BoxedForm;
use crate::number::CommonFactor;
use crate::pattern::{Reciprocal, Shape};

/// An inverse, or a factor which shows that there is none.
pub(crate) type Proposal = Result<Candidate, CommonFactor>;

/// A proposed inverse modulo 2^n - 1, in one of the three ways that its digits can be held.
#[derive(Clone, Debug)]
pub(crate) enum Candidate {
    /// The digits are runs, in an r-matrix of this shape.
    Form(BoxedForm, Shape),
    /// The digits are those of a fraction with a small denominator, and are made when they are read.
    Reciprocal(Reciprocal),
    /// The digits are written out, as direct inversion gives them.
    Value(BigUint),
}

/// Evidence that an inverse exists, for use where its digits are out of reach.
///
/// It is a short multiple of the exponent: multiplier · exponent ≡ value (mod 2^n - 1). Any common factor of the
/// exponent and the modulus divides the value, so it is enough to look for one there.
#[derive(Clone, Debug)]
pub(crate) struct Witness {
    /// Pairs (coefficient, shift) that stand for Σ coefficient · 2^shift.
    pub(crate) multiplier: Vec<(i64, u64)>,
    pub(crate) value: BigUint,
}
