//! Direct inversion of an exponent modulo 2^n - 1 is the fallback where no closed form applies, and the cross-check
//! where one does. It shares nothing with the closed forms, so it is an independent witness.

use super::euclid::{Inversion, invert_dense, invert_residue};
use super::exponent::Exponent;
use super::factor::CommonFactor;

/// Inverts the exponent by the version of Euclid's algorithm that suits how it is held.
pub(crate) fn invert_directly(exponent: &Exponent) -> Inversion {
    if let Some(word) = exponent.word() {
        return Ok(match word.invert() {
            Ok(inverse) => Ok(inverse.into()),
            Err(gcd) => Err(CommonFactor::computed(gcd.into())),
        });
    }
    match exponent.dense() {
        Some(dense) => invert_dense(dense),
        None => invert_residue(&exponent.reduced()),
    }
}
