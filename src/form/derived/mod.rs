//! Exponents tied to n: one derivation for all.
//!
//! With n = mk + c and w = p^k, the modulus is a polynomial G(w) = p^c w^m - 1. For an exponent F(w),
//! Euclid's algorithm finds a common factor, or an identity A F + B G = R with a constant R. Then F(w) is
//! invertible exactly when it shares no factor with both G(w) and R, and its inverse is (κ G + A)/R for the
//! κ with κ G ≡ -A and κ F ≡ B (mod R).

pub(crate) mod branch;
pub(crate) mod check;
pub(crate) mod formula;
pub(crate) mod polynomial_exponent;
mod quotient;

use num_bigint::BigInt;
use num_integer::{ExtendedGcd, Integer};
use num_traits::One;

use crate::number::{Polynomial, bezout, gcd_of};

/// A F + B G = R.
#[derive(Clone, Debug)]
pub(crate) struct Identity {
    pub(crate) a: Polynomial,
    pub(crate) b: Polynomial,
    pub(crate) r: BigInt,
}

/// The gcd of two polynomials, what is left of each, and the identity for those.
pub(crate) struct Relation {
    pub(crate) common: Polynomial,
    pub(crate) f: Polynomial,
    pub(crate) g: Polynomial,
    pub(crate) identity: Identity,
}

impl Relation {
    /// The result is not checked here: callers rescale it, and check what they finally hand out.
    pub(crate) fn of(whole_f: &Polynomial, whole_g: &Polynomial) -> Self {
        let [a, b, gcd] = bezout(whole_f, whole_g);
        let r = gcd_of(gcd.coefficients());
        let common = gcd.over(&r);
        let [f, g] = [whole_f, whole_g]
            .map(|whole| if common.degree() == 0 { whole.clone() } else { whole.divided_by(&common).1 });
        Self { common, f, g, identity: Identity { a, b, r } }
    }
}

impl Identity {
    /// κ modulo a divisor of R, given w and the values of F and G modulo that; or the gcd of the three.
    pub(crate) fn kappa(&self, w: &BigInt, [f, g]: [BigInt; 2], modulus: &BigInt) -> Result<BigInt, BigInt> {
        // If u F + v G ≡ 1, then u B - v A solves both congruences.
        let ExtendedGcd { gcd, x: u, y: v } = f.extended_gcd(&g);
        let ExtendedGcd { gcd: common, x: scale, .. } = gcd.extended_gcd(modulus);
        if !common.is_one() {
            return Err(common);
        }
        Ok(((u * self.b.at_modulo(w, modulus) - v * self.a.at_modulo(w, modulus)) * scale).mod_floor(modulus))
    }
}
