//! The traits of `any` in odd characteristic.

use std::ops::Range;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;

use super::any::{AnyInverse, AnyQuery, Outcome, Sequence, Verdict};
use super::error::Error;
use super::method::Method;
use super::odd::{Inverse, Query};
use super::reader::BitReader;
use crate::number::{Digits, Limit, MAX_SHORT_DIVISOR_BITS, OddExponent, invert};
use crate::pattern::Bits;
use crate::proof::{Check, Equations, Obstruction, OddWitness, ProductRecord, Verifier, prove};

impl AnyQuery for Query {
    fn n(&self) -> u64 {
        self.n()
    }

    fn characteristic(&self) -> BigUint {
        self.prime().value().clone()
    }

    fn width(&self) -> u64 {
        self.exponent.modulus().bits()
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

    /// For a short exponent l, it is enough to invert the modulus modulo l, and p^n is never written out.
    fn verdict(&self) -> Result<Option<Verdict>, Error> {
        let exponent = self.exponent.given.magnitude();
        if !(1..=MAX_SHORT_DIVISOR_BITS).contains(&exponent.bits()) {
            return Ok(None);
        }
        let proposal = invert(&self.exponent.modulus_remainder(exponent), exponent)?.map(OddWitness);
        Ok(Some(prove(&self.exponent, proposal)?.into()))
    }

    fn smallest_invertible(&self) -> Option<u64> {
        Some(self.smallest_invertible())
    }

    /// Euclid's algorithm gave the common factor, so there is nothing to compare it with.
    fn cross_check(&self, _: &Obstruction) -> Result<(), Error> {
        Ok(())
    }

    fn is_constant(&self) -> bool {
        self.exponent.given.sign() == Sign::NoSign
    }

    fn coset_size(&self) -> u64 {
        self.exponent_digits().coset_size()
    }

    fn solve(&self, wanted: Option<Method>) -> Result<Outcome<'_>, Error> {
        if wanted == Some(Method::ClosedForm) {
            return Err(Error::NoClosedForm);
        }
        let inverse = prove(&self.exponent, self.propose()?)?.map(|proved| {
            Box::new(VerifiableInverse { exponent: &self.exponent, inverse: Inverse { proved }, products: None }) as _
        });
        Ok(Outcome { method: Method::Bigint, inverse })
    }
}

/// An inverse with what it takes to verify its digits as they are read.
struct VerifiableInverse<'q> {
    exponent: &'q OddExponent,
    inverse: Inverse,
    /// The stretches that the product check has passed. `None` unless reads are verified.
    products: Option<Arc<ProductRecord>>,
}

impl VerifiableInverse<'_> {
    /// The part in the window, from the top down, of n entries that come lowest first.
    fn window_of<'a>(&self, entries: impl DoubleEndedIterator<Item = BigInt> + 'a, window: Range<u64>) -> Sequence<'a> {
        let entries =
            entries.rev().skip((self.exponent.n - window.end) as usize).take((window.end - window.start) as usize);
        Sequence::Integers { entries: Box::new(entries), are_big: self.exponent.prime.value().bits() > 32 }
    }
}

impl AnyInverse for VerifiableInverse<'_> {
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
        self.window_of(self.inverse.digits().iter().map(BigInt::from), window)
    }

    fn carries(&self, window: Range<u64>) -> Sequence<'_> {
        self.window_of(self.inverse.carry(), window)
    }

    fn bits(&self) -> BitReader {
        let n = self.exponent.modulus().bits();
        let verifier = self.products.as_ref().map(|record| Verifier::odd(&self.inverse.proved, self.exponent, record));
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
        let evaluated = self.inverse.proved.proof().magnitudes.len() as u64;
        let mut checks = vec![Check::Carry(Equations::OneByOne { evaluated })];
        checks.extend(self.products.as_deref().and_then(ProductRecord::check));
        checks
    }
}
