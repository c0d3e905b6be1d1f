//! An exponent modulo p^n - 1, for an odd prime p.

use std::sync::OnceLock;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Signed;

use super::digits::Digits;
use super::long::long_power;
use super::prime::Prime;

/// Up to this length, a divisor of the modulus is tested by a modular power, and the modulus is not written out.
pub(crate) const MAX_SHORT_BITS: u64 = 4096;

#[derive(Clone, Debug)]
pub(crate) struct OddExponent {
    pub(crate) prime: Prime,
    pub(crate) n: u64,
    /// As the user gave it.
    pub(crate) given: BigInt,
    /// Both can be long, and a verdict on a short exponent needs neither.
    modulus: OnceLock<BigUint>,
    reduced: OnceLock<BigUint>,
}

impl OddExponent {
    pub(crate) fn new(given: BigInt, prime: Prime, n: u64) -> Self {
        Self { prime, n, given, modulus: OnceLock::new(), reduced: OnceLock::new() }
    }

    pub(crate) fn modulus(&self) -> &BigUint {
        self.modulus.get_or_init(|| long_power(self.prime.value(), self.n) - 1_u32)
    }

    /// The least residue from 0.
    pub(crate) fn reduced(&self) -> &BigUint {
        self.reduced.get_or_init(|| self.given.mod_floor(&self.modulus().clone().into()).into_parts().1)
    }

    /// The least residue, or the greatest negative one where that is more than a digit shorter.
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

    /// The n digits of the least residue. A short negative exponent needs no long change of base.
    pub(crate) fn digits(&self) -> Digits {
        let shortest = self.shortest();
        let digits = Digits::new(shortest.magnitude(), &self.prime, self.n);
        if shortest.is_negative() { digits.negated() } else { digits }
    }

    /// p^n - 1 modulo a positive divisor.
    pub(crate) fn modulus_remainder(&self, divisor: &BigUint) -> BigUint {
        if divisor.bits() > MAX_SHORT_BITS {
            return self.modulus() % divisor;
        }
        (self.prime.value().modpow(&self.n.into(), divisor) + divisor - 1_u32) % divisor
    }
}
