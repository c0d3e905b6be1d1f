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

use std::ops::Range;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Signed};

use super::any::{AnyInverse, AnyQuery, Method, Outcome, Sequence, Verdict};
use super::error::{Error, require_in_range};
use super::reader::BitReader;
use crate::number::{
    CommonFactor, Digits, Limit, MAX_ODD_DENSE_BITS, MAX_SHORT_BITS, OddExponent, Prime, from_long, invert,
    linear_peak, product_peak, require_bigint, require_memory, to_long,
};
use crate::pattern::Bits;
use crate::proof::{Check, Equations, OddCandidate, OddWitness, ProductRecord, Proved, Verifier, prove};

/// An exponent and a modulus p^n - 1.
#[derive(Clone, Debug)]
pub struct Query(OddExponent);

impl Query {
    /// Any exponent. A negative one, or one above the modulus, is reduced.
    ///
    /// # Errors
    /// As for [`Prime::admit`], and [`Limit::Bigint`] for the exponent.
    pub fn new(exponent: &BigInt, prime: Prime, n: u64) -> Result<Self, Error> {
        require_in_range("n", n, 1)?;
        prime.require_short_power(n)?;
        require_bigint(exponent.bits())?;
        Ok(Self(OddExponent::new(exponent.clone(), prime, n)))
    }

    /// The characteristic p.
    pub fn prime(&self) -> &Prime {
        &self.0.prime
    }

    /// The n of the modulus p^n - 1.
    pub fn n(&self) -> u64 {
        self.0.n
    }

    /// The exponent, reduced.
    pub fn exponent(&self) -> &BigUint {
        self.0.reduced()
    }

    /// The n digits of the reduced exponent.
    pub fn exponent_digits(&self) -> Digits {
        self.0.digits()
    }

    /// The least exponent above 1 that is invertible.
    pub fn smallest_invertible(&self) -> u64 {
        (2_u64..)
            .find(|&candidate| (self.0.modulus() % candidate).gcd(&candidate.into()).is_one())
            .expect("p itself is invertible")
    }

    /// The inverse, proved by the add-with-carry equations.
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if there is none; [`Limit::OddDense`] if both the exponent and its
    /// negative are too long.
    pub fn invert(&self) -> Result<Inverse, Error> {
        Ok(Inverse(prove(&self.0, self.propose()?)??))
    }

    fn propose(&self) -> Result<Result<OddCandidate, CommonFactor>, Limit> {
        require_memory(self.peak_memory())?;
        let (exponent, modulus) = (self.0.shortest(), self.0.modulus());
        if exponent.bits() > MAX_ODD_DENSE_BITS {
            return Err(Limit::OddDense);
        }
        Ok(invert(exponent.magnitude(), modulus)?.map(|inverse| {
            let digits = self.digits_of_inverse(exponent.magnitude(), &inverse);
            let (value, digits) =
                if exponent.is_negative() { (modulus - inverse, digits.negated()) } else { (inverse, digits) };
            OddCandidate { inverted: exponent.clone(), value, digits }
        }))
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
        let kappa = from_long(&(to_long(inverse) * to_long(l) / to_long(self.0.modulus())));
        Digits::of_fraction(&kappa, l, self.prime(), self.n())
    }
}

/// An inverse modulo p^n - 1 that has passed the carry check.
#[derive(Clone, Debug)]
pub struct Inverse(Proved<OddCandidate>);

impl Inverse {
    /// The least positive residue.
    pub fn value(&self) -> &BigUint {
        &self.0.claim().value
    }

    /// Its n digits in base p.
    pub fn digits(&self) -> &Digits {
        &self.0.claim().digits
    }

    /// The carry sequence, lowest first. It refers to the base-p digits of the reduced exponent,
    /// or to the negated digits of its negative where that is more than a digit shorter.
    pub fn carry(&self) -> impl DoubleEndedIterator<Item = BigInt> {
        let carries = self.0.proof();
        carries.magnitudes.iter().map(|magnitude| BigInt::from_biguint(carries.sign, magnitude))
    }
}

impl AnyQuery for Query {
    fn n(&self) -> u64 {
        self.n()
    }

    fn characteristic(&self) -> BigUint {
        self.prime().value().clone()
    }

    fn width(&self) -> u64 {
        self.0.modulus().bits()
    }

    fn exponent_value(&self) -> Result<BigUint, Limit> {
        Ok(self.exponent().clone())
    }

    fn exponent_degree(&self) -> BigUint {
        self.exponent_digits().degree()
    }

    fn exponent_leader(&self) -> Result<BigUint, Limit> {
        Ok(self.exponent_digits().leader().0)
    }

    /// A short exponent needs the modulus only modulo itself.
    fn verdict(&self) -> Result<Option<Verdict>, Error> {
        let exponent = self.0.given.magnitude();
        if !(1..=MAX_SHORT_BITS).contains(&exponent.bits()) {
            return Ok(None);
        }
        let proposal = invert(&self.0.modulus_remainder(exponent), exponent)?.map(OddWitness);
        Ok(Some(prove(&self.0, proposal)?.into()))
    }

    fn smallest_invertible(&self) -> Option<u64> {
        Some(self.smallest_invertible())
    }

    fn is_constant(&self) -> bool {
        self.0.given.sign() == Sign::NoSign
    }

    fn coset_size(&self) -> u64 {
        self.exponent_digits().coset_size()
    }

    fn solve(&self, wanted: Option<Method>) -> Result<Outcome<'_>, Error> {
        if wanted == Some(Method::ClosedForm) {
            return Err(Error::NoClosedForm);
        }
        let solution = prove(&self.0, self.propose()?)?
            .map(|proved| Box::new(Solved { exponent: &self.0, inverse: Inverse(proved), products: None }) as _);
        Ok(Outcome { method: Method::Bigint, solution })
    }
}

struct Solved<'q> {
    exponent: &'q OddExponent,
    inverse: Inverse,
    /// Present if reads are verified.
    products: Option<Arc<ProductRecord>>,
}

impl Solved<'_> {
    fn cut<'a>(&self, entries: impl DoubleEndedIterator<Item = BigInt> + 'a, window: Range<u64>) -> Sequence<'a> {
        let entries =
            entries.rev().skip((self.exponent.n - window.end) as usize).take((window.end - window.start) as usize);
        Sequence::Integers { entries: Box::new(entries), are_big: self.exponent.prime.value().bits() > 32 }
    }
}

impl AnyInverse for Solved<'_> {
    fn value(&self) -> Result<BigUint, Error> {
        match self.products {
            Some(_) => self.bits().read_number(),
            None => Ok(self.inverse.value().clone()),
        }
    }

    fn weight(&self) -> u64 {
        self.inverse.digits().weight()
    }

    fn degree(&self) -> BigUint {
        self.inverse.digits().degree()
    }

    fn digits(&self, window: Range<u64>) -> Sequence<'_> {
        self.cut(self.inverse.digits().iter().map(BigInt::from), window)
    }

    fn carries(&self, window: Range<u64>) -> Sequence<'_> {
        self.cut(self.inverse.carry(), window)
    }

    fn bits(&self) -> BitReader {
        let n = self.exponent.modulus().bits();
        let verifier = self.products.as_ref().map(|record| Verifier::odd(&self.inverse.0, self.exponent, record));
        BitReader { n, bits: Bits::of_value(self.inverse.value(), n), verifier }
    }

    fn leader(&self) -> Result<BigUint, Error> {
        Ok(self.inverse.digits().leader().0)
    }

    fn shift_to(&self, claim: &BigInt) -> Result<Option<u64>, Error> {
        let OddExponent { prime, n, .. } = self.exponent;
        let claim = claim.mod_floor(&self.exponent.modulus().clone().into()).into_parts().1;
        if claim == *self.inverse.value() {
            return Ok(Some(0));
        }
        let claim = Digits::new(&claim, prime, *n);
        Ok(self.inverse.digits().shift_to(&claim))
    }

    /// Euclid's algorithm gave the inverse, so there is nothing to compare it with.
    fn cross_check(&mut self) -> Result<(), Error> {
        Ok(())
    }

    fn verify_reads(&mut self) {
        self.products.get_or_insert_default();
    }

    fn checks(&self) -> Vec<Check> {
        let evaluated = self.inverse.0.proof().magnitudes.len() as u64;
        let mut checks = vec![Check::Carry(Equations::OneByOne { evaluated })];
        checks.extend(self.products.as_deref().and_then(ProductRecord::check));
        checks
    }
}
