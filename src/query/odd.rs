//! Inversion modulo p^n - 1 for an odd prime p. There are no closed forms here: the inverse comes
//! from Euclid's algorithm, and is proved by the add-with-carry equations in base p.
//!
//! # Example
//! ```
//! use kinv::odd::{Prime, Query};
//!
//! let query = Query::new(&5.into(), Prime::new(2_147_483_647_u32.into())?, 1)?;
//! assert_eq!(*query.invert()?.value(), 1_717_986_917_u32.into());
//! # Ok::<(), kinv::Error>(())
//! ```

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};

use super::error::{Error, require_in_range};
use super::in_r::WrittenInR;
use crate::number::{
    CommonFactor, Digits, MAX_SHORT_DIVISOR_BITS, OddExponent, Prime, from_dashu, gcd_and_inverse, invert, pow_mod,
    to_dashu,
};
use crate::proof::{OddCandidate, OddQuotient, OddWitness, Proved, prove};
use crate::system::{Limit, MAX_ODD_DENSE_BITS, linear_peak, product_peak, require_bigint, require_memory};

/// An exponent and a modulus p^n - 1.
#[derive(Clone, Debug)]
pub struct Query {
    pub(super) exponent: OddExponent,
    /// How the exponent is written in a parameter r, if it has one.
    pub(super) in_r: Option<Box<WrittenInR>>,
}

impl Query {
    /// Any exponent. A negative one, or one above the modulus, is reduced.
    ///
    /// # Errors
    /// [`Error::OutOfRange`] for n; [`Error::Limit`] if p^n or the exponent is past the bigint limit.
    pub fn new(exponent: &BigInt, prime: Prime, n: u64) -> Result<Self, Error> {
        require_in_range("n", n, 1)?;
        prime.require_power_fits(n)?;
        require_bigint(exponent.bits())?;
        Ok(Self { exponent: OddExponent::new(exponent.clone(), prime, n), in_r: None })
    }

    /// The characteristic p.
    pub fn prime(&self) -> &Prime {
        &self.exponent.prime
    }

    /// The n of the modulus p^n - 1.
    pub fn n(&self) -> u64 {
        self.exponent.n
    }

    /// The exponent, reduced.
    pub fn exponent(&self) -> &BigUint {
        self.exponent.reduced()
    }

    /// The n digits of the reduced exponent.
    pub fn exponent_digits(&self) -> Digits {
        self.exponent.digits()
    }

    /// The least exponent above 1 that is invertible.
    pub fn smallest_invertible(&self) -> u64 {
        (2_u64..)
            .find(|&candidate| (self.exponent.modulus() % candidate).gcd(&candidate.into()).is_one())
            .expect("p itself is invertible")
    }

    /// The inverse, proved by the add-with-carry equations.
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if there is none; [`Limit::OddDense`] if both the exponent and its
    /// negative are too long.
    pub fn invert(&self) -> Result<Inverse, Error> {
        Ok(Inverse { proved: prove(&self.exponent, self.propose()?)?? })
    }

    /// Whether the exponent is a polynomial in p^r whose terms are not those of [`Inverse::carry`].
    pub(super) fn has_other_terms_in_r(&self) -> bool {
        self.in_r.as_ref().and_then(|in_r| in_r.terms(self.n())).is_some_and(|typed| {
            // Terms that all have the right sign and the size of a digit can only be the exponent's digits.
            let sign = self.exponent.shortest().sign();
            typed.values().any(|term| term.sign() != sign || term.magnitude() >= self.prime().value())
        })
    }

    /// Inverts the shorter of l and -l by Euclid's algorithm.
    pub(super) fn propose(&self) -> Result<Result<OddCandidate, CommonFactor>, Limit> {
        require_memory(self.peak_memory())?;
        let (exponent, modulus) = (self.exponent.shortest(), self.exponent.modulus());
        if exponent.bits() > MAX_ODD_DENSE_BITS {
            return Err(Limit::OddDense);
        }
        Ok(invert(exponent.magnitude(), modulus)?.map(|inverse| {
            #[cfg(test)]
            let inverse = inverse - u32::from(crate::system::fault::Fault::Proposal.is_planted_at(self.n()));
            let digits = self.digits_of_inverse(exponent.magnitude(), &inverse);
            let (value, digits) =
                if exponent.is_negative() { (modulus - inverse, digits.negated()) } else { (inverse, digits) };
            OddCandidate { inverted: exponent.clone(), value, digits }
        }))
    }

    /// Proposes whether a short exponent l is invertible. It is enough to invert the modulus modulo l, and p^n is never
    /// written out.
    pub(super) fn propose_verdict(&self) -> Result<Option<Result<OddWitness, CommonFactor>>, Limit> {
        let exponent = self.exponent.given.magnitude();
        if !(1..=MAX_SHORT_DIVISOR_BITS).contains(&exponent.bits()) {
            return Ok(None);
        }
        Ok(Some(invert(&self.exponent.modulus_remainder(exponent), exponent)?.map(OddWitness)))
    }

    /// Proposes the inverse of a small exponent l as the κ for which it is (κ (p^n - 1) + 1)/l. `None` unless p and l fit
    /// 32 bits, and n is large enough for the digits to be worth sparing.
    pub(super) fn propose_quotient(&self) -> Option<Result<OddQuotient, CommonFactor>> {
        let p = self.prime().value().to_u32().filter(|_| self.n() > 256)?;
        let l = u64::from(self.exponent.given.to_u32().filter(|&l| l > 1)?);
        Some(match gcd_and_inverse(pow_mod(p.into(), self.n(), l) + l - 1, l) {
            (1, inverse_of_modulus) => Ok(OddQuotient { kappa: (l - inverse_of_modulus) as u32 }),
            (factor, _) => Err(CommonFactor::computed(factor.into())),
        })
    }

    /// The peak, in bytes, of finding and proving the inverse.
    ///
    /// The carry check multiplies the digits of the inverse by those of the exponent, each in a slot of whole words
    /// that is wide enough for a sum of their products.
    fn peak_memory(&self) -> u64 {
        let (n, prime_bits) = (self.n(), self.prime().value().bits());
        let exponent_digits = n.min(MAX_ODD_DENSE_BITS / (prime_bits - 1));
        let slot_bits = (2 * prime_bits + u64::from(exponent_digits.ilog2())).next_multiple_of(32);
        linear_peak(n * slot_bits) + product_peak(exponent_digits * slot_bits) + product_peak(n * prime_bits)
    }

    /// The inverse of l > 1 is (κ (p^n - 1) + 1)/l for some κ below l, so its digits are the first n of κ/l.
    ///
    /// Finding them that way takes linear time, and pays unless l is nearly as long as its inverse.
    fn digits_of_inverse(&self, l: &BigUint, inverse: &BigUint) -> Digits {
        if 8 * l.bits() > inverse.bits() {
            return Digits::new(inverse, self.prime(), self.n());
        }
        let kappa = from_dashu(&(to_dashu(inverse) * to_dashu(l) / to_dashu(self.exponent.modulus())));
        Digits::of_fraction(&kappa, l, self.prime(), self.n())
    }
}

/// An inverse modulo p^n - 1 that has passed the carry check.
#[derive(Clone, Debug)]
pub struct Inverse {
    pub(super) proved: Proved<OddCandidate>,
}

impl Inverse {
    /// The least positive residue.
    pub fn value(&self) -> &BigUint {
        &self.proved.claim().value
    }

    /// The inverse's n digits in base p.
    pub fn digits(&self) -> &Digits {
        &self.proved.claim().digits
    }

    /// The carry sequence, lowest first. It refers to the base-p digits of the reduced exponent,
    /// or to the negated digits of its negative where that is more than a digit shorter.
    pub fn carry(&self) -> impl DoubleEndedIterator<Item = BigInt> {
        let carries = self.proved.proof();
        carries.magnitudes.iter().map(|magnitude| BigInt::from_biguint(carries.sign, magnitude))
    }
}
