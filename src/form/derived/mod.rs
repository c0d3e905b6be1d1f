//! This module derives the inverse of any exponent that is tied to n, which means a polynomial in p^k for n = mk + c.
//!
//! With w = p^k, the modulus is a polynomial G(w) = p^c w^m - 1. For an exponent F(w), Euclid's algorithm finds a
//! common factor, or an identity A F + B G = R with a constant R. Then F(w) is invertible exactly when it shares no
//! factor with both G(w) and R, and its inverse is (κ G + A)/R for the κ with κ G ≡ -A and κ F ≡ B (mod R).
//!
//! The identity has two uses:
//!
//! - For one n in characteristic 2, [`polynomial_exponent`] makes a closed form, with digits from [`mod@quotient`].
//! - For every k and any p, [`formula`] makes the table that `kinv formula` prints. [`branch`] says what holds at each
//!   k, [`rows`] gathers that by residue class, and [`check`] tests the result.

pub(crate) mod branch;
pub(crate) mod check;
pub(crate) mod formula;
pub(crate) mod polynomial_exponent;
mod quotient;
mod rows;

use num_bigint::BigInt;
use num_integer::{ExtendedGcd, Integer};
use num_traits::One;

use crate::number::{Polynomial, bezout, gcd_of_all};

/// The identity A F + B G = R between the exponent F and the modulus G, as polynomials in w. R is a positive constant.
#[derive(Clone, Debug)]
pub(crate) struct Identity {
    pub(crate) a: Polynomial,
    pub(crate) b: Polynomial,
    pub(crate) r: BigInt,
}

/// What Euclid's algorithm finds out about two polynomials F and G.
pub(crate) struct Relation {
    /// The gcd of F and G, which is 1 if they share no polynomial factor.
    pub(crate) common: Polynomial,
    /// F divided by `common`.
    pub(crate) rest_of_f: Polynomial,
    /// G divided by `common`.
    pub(crate) rest_of_g: Polynomial,
    /// The identity between the two rests.
    pub(crate) identity: Identity,
}

impl Relation {
    /// Runs Euclid's algorithm. The result is not checked here: callers rescale it, and what they finally hand out is
    /// checked.
    pub(crate) fn of(f: &Polynomial, g: &Polynomial) -> Self {
        let [a, b, multiple_of_gcd] = bezout(f, g);
        let r = gcd_of_all(multiple_of_gcd.coefficients());
        let common = multiple_of_gcd.over(&r);
        let rest_of =
            |whole: &Polynomial| if common.degree() == 0 { whole.clone() } else { whole.scaled_div_rem(&common).1 };
        let rest_of_f = rest_of(f);
        let rest_of_g = rest_of(g);
        Self { common, rest_of_f, rest_of_g, identity: Identity { a, b, r } }
    }
}

impl Identity {
    /// Solves κ G ≡ -A and κ F ≡ B modulo `modulus`, which must divide R. `f` and `g` are the residues of F(w) and
    /// G(w). If those two and `modulus` have a gcd above 1, there is no inverse, and the gcd is the error.
    pub(crate) fn kappa(&self, w: &BigInt, [f, g]: [BigInt; 2], modulus: &BigInt) -> Result<BigInt, BigInt> {
        // If u F + v G ≡ 1, then u B - v A solves both congruences. Here u F + v G is `gcd`, which `scale` takes to 1.
        let ExtendedGcd { gcd, x: u, y: v } = f.extended_gcd(&g);
        let ExtendedGcd { gcd: common, x: scale, .. } = gcd.extended_gcd(modulus);
        if !common.is_one() {
            return Err(common);
        }
        Ok(((u * self.b.at_modulo(w, modulus) - v * self.a.at_modulo(w, modulus)) * scale).mod_floor(modulus))
    }
}
