//! Direct inversion modulo 2^n - 1. It knows nothing of the closed forms.

use super::euclid::{Outcome, invert_dense, invert_residue};
use super::exponent::Exponent;
use super::factor::CommonFactor;

/// By Euclid's algorithm, in a double word where the modulus fits one.
pub(crate) fn invert_directly(exponent: &Exponent) -> Outcome {
    match exponent.word() {
        Some(word) => Ok(word.invert().map(Into::into).map_err(|gcd| CommonFactor::computed(gcd.into()))),
        None => exponent.dense().map_or_else(|| invert_residue(&exponent.reduced()), invert_dense),
    }
}
