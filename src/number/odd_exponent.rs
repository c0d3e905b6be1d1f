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

    /// Whether the exponent is positive, and surely has fewer than n/2 digits. Nothing about it then needs p^n.
    fn is_short(&self) -> bool {
        self.given.is_positive() && 2 * self.given.bits() < self.n
    }

    /// The least non-negative residue of the exponent.
    pub(crate) fn reduced(&self) -> &BigUint {
        if self.is_short() {
            return self.given.magnitude();
        }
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

    /// As [`Self::digits`], but a short exponent gets only enough zeros above it to outnumber its digits. That leaves
    /// its digit sum and the least member of its coset as they are.
    pub(crate) fn significant_digits(&self) -> Digits {
        if self.is_short() {
            Digits::new(self.reduced(), &self.prime, 2 * self.given.bits() + 1)
        } else {
            self.digits()
        }
    }

    /// The size of the cyclotomic coset. The zeros above a short exponent are one of a kind, so its shifts all differ.
    pub(crate) fn coset_size(&self) -> u64 {
        if self.is_short() { self.n } else { self.digits().coset_size() }
    }

    /// p^n - 1 modulo a positive divisor.
    pub(crate) fn modulus_remainder(&self, divisor: &BigUint) -> BigUint {
        if divisor.bits() > MAX_SHORT_DIVISOR_BITS {
            return self.modulus() % divisor;
        }
        (self.prime.value().modpow(&self.n.into(), divisor) + divisor - 1_u32) % divisor
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_exponent_is_described_as_its_n_digits_describe_it() {
        for (p, n) in [(3_u32, 12), (3, 19), (5, 24), (251, 30)] {
            for l in -3..800 {
                let exponent = OddExponent::new(l.into(), Prime::test(p.into()).unwrap().unwrap(), n);
                let reduced = BigInt::from(l).mod_floor(&exponent.modulus().clone().into()).into_parts().1;
                let (all, significant) = (Digits::new(&reduced, &exponent.prime, n), exponent.significant_digits());
                assert_eq!((exponent.reduced(), exponent.coset_size()), (&reduced, all.coset_size()));
                assert_eq!((significant.degree(), significant.leader().0), (all.degree(), all.leader().0));
            }
        }
    }
}
