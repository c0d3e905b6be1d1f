//! What a solver proposes. None of it is an answer until it has passed the gate in `proof`.

use num_bigint::BigUint;

use super::ClosedForm;
use crate::number::CommonFactor;
use crate::pattern::{Reciprocal, Shape};

/// An inverse, or a factor which shows that there is none.
pub(crate) type Proposal = Result<Candidate, CommonFactor>;

/// An inverse modulo 2^n - 1, in whichever way its digits are held.
#[derive(Clone, Debug)]
pub(crate) enum Candidate {
    /// As runs, in matrices of this shape.
    Form(Box<ClosedForm>, Shape),
    /// As the digits of a fraction, which are made when they are read.
    Reciprocal(Reciprocal),
    /// Written out, by direct inversion.
    Value(BigUint),
}

/// A short multiple of the exponent: multiplier · exponent ≡ value (mod 2^n - 1).
///
/// Any common factor of the exponent and the modulus divides the value. So this can show that there is an inverse,
/// where its digits are out of reach.
#[derive(Clone, Debug)]
pub(crate) struct Witness {
    /// Σ coefficient · 2^shift.
    pub(crate) multiplier: Vec<(i64, u64)>,
    pub(crate) value: BigUint,
}
