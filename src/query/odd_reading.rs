//! An inverse in odd characteristic as the command line reads it: by windows, and with `--verify` if that is asked for.

use std::ops::Range;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use super::error::Error;
use super::odd::Inverse;
use super::reader::{BitReader, Sequence};
use crate::number::{Digits, OddExponent};
use crate::pattern::Bits;
use crate::proof::{Check, Equations, OddCandidate, ProductRecord, Proved, Verifier};

/// An inverse with what it takes to verify its digits as they are read.
pub(crate) struct OddReading<'q> {
    exponent: &'q OddExponent,
    pub(super) inverse: Inverse,
    /// The stretches that the product check has passed. `None` unless reads are verified.
    products: Option<Arc<ProductRecord>>,
}

impl<'q> OddReading<'q> {
    pub(super) fn new(exponent: &'q OddExponent, proved: Proved<OddCandidate>) -> Self {
        Self { exponent, inverse: Inverse { proved }, products: None }
    }

    /// The part in the window, from the top down, of n entries that come lowest first.
    pub(super) fn window_of<'a>(
        &self,
        entries: impl DoubleEndedIterator<Item = BigInt> + 'a,
        window: Range<u64>,
    ) -> Sequence<'a> {
        let entries =
            entries.rev().skip((self.exponent.n - window.end) as usize).take((window.end - window.start) as usize);
        Sequence::Integers { entries: Box::new(entries), are_big: self.exponent.prime.value().bits() > 32 }
    }

    pub(super) fn value(&self) -> Result<BigUint, Error> {
        match self.products {
            Some(_) => self.bits().read_number(),
            None => Ok(self.inverse.value().clone()),
        }
    }

    pub(super) fn bits(&self) -> BitReader {
        let n = self.exponent.modulus().bits();
        let verifier = self.products.as_ref().map(|record| Verifier::odd(&self.inverse.proved, self.exponent, record));
        BitReader { n, bits: Bits::of_value(self.inverse.value(), n), verifier }
    }

    pub(super) fn shift_to(&self, claim: &BigInt) -> Option<u64> {
        let OddExponent { prime, n, .. } = self.exponent;
        let claim = claim.mod_floor(&self.exponent.modulus().clone().into()).into_parts().1;
        if claim == *self.inverse.value() {
            return Some(0);
        }
        self.inverse.digits().shift_to(&Digits::new(&claim, prime, *n))
    }

    pub(super) fn verify_reads(&mut self) {
        self.products.get_or_insert_default();
    }

    pub(super) fn checks(&self) -> Vec<Check> {
        let evaluated = self.inverse.proved.proof().magnitudes.len() as u64;
        let mut checks = vec![Check::Carry(Equations::OneByOne { evaluated })];
        checks.extend(self.products.as_deref().and_then(ProductRecord::check));
        checks
    }
}
