//! In odd characteristic p, an exponent is a whole number modulo p^n - 1.
//!
//! The modulus can be millions of bits long, and whether a short exponent is invertible can be decided without it. So
//! the modulus and the reduced exponent are computed only when they are first needed.

use std::sync::OnceLock;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Signed;

use super::digits::Digits;
use super::long::long_power;
use super::prime::Prime;

/// A divisor of up to this many bits counts as short: p^n - 1 is reduced by it with a modular power, and is not written
/// out.
pub(crate) const MAX_SHORT_DIVISOR_BITS: u64 = 4096;

/// An exponent modulo p^n - 1, for an odd prime p.
#[derive(Clone, Debug)]
pub(crate) struct OddExponent {
    pub(crate) prime: Prime,
    pub(crate) n: u64,
    /// The exponent as the user gave it, which may be negative or above the modulus.
    pub(crate) given: BigInt,
    /// The cache behind [`Self::modulus()`].
    modulus: OnceLock<BigUint>,
    /// The cache behind [`Self::reduced()`].
    reduced: OnceLock<BigUint>,
}

impl OddExponent {
    pub(crate) fn new(given: BigInt, prime: Prime, n: u64) -> Self {
        Self { prime, n, given, modulus: OnceLock::new(), reduced: OnceLock::new() }
    }

    /// p^n - 1.
    pub(crate) fn modulus(&self) -> &BigUint {
        self.modulus.get_or_init(|| long_power(self.prime.value(), self.n) - 1_u32)
    }

    /// The least non-negative residue of the exponent.
    pub(crate) fn reduced(&self) -> &BigUint {
        self.reduced.get_or_init(|| self.given.mod_floor(&self.modulus().clone().into()).into_parts().1)
    }

    /// The least non-negative residue, or the greatest negative one where that is more than a base-p digit shorter.
    pub(crate) fn shortest(&self) -> BigInt {
        // An exponent that is some digits short of the modulus is the answer, and p^n need not be computed.
        let prime_bits = self.prime.value().bits();
        if self.given.bits() + 2 * prime_bits < self.n * (prime_bits - 1) {
            return self.given.clone();
        }
        let negated = self.modulus() - self.reduced();
        if negated.bits() + self.prime.value().bits() < self.reduced().bits() {
            -BigInt::from(negated)
        } else {
            self.reduced().clone().into()
        }
    }

    /// The n base-p digits of the least non-negative residue. A short negative exponent is converted as its magnitude
    /// and then negated, which avoids a long change of base.
    pub(crate) fn digits(&self) -> Digits {
        let shortest = self.shortest();
        let digits = Digits::new(shortest.magnitude(), &self.prime, self.n);
        if shortest.is_negative() { digits.negated() } else { digits }
    }

    /// p^n - 1 modulo a positive divisor.
    pub(crate) fn modulus_remainder(&self, divisor: &BigUint) -> BigUint {
        if divisor.bits() > MAX_SHORT_DIVISOR_BITS {
            return self.modulus() % divisor;
        }
        (self.prime.value().modpow(&self.n.into(), divisor) + divisor - 1_u32) % divisor
    }
}
