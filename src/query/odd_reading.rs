//! An inverse in odd characteristic as the command line reads it: by windows, and with `--verify` if that is asked for.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use super::error::Error;
use super::in_r::{MatrixOf, RMatrix};
use super::odd::{Inverse, Query};
use super::reader::{BitReader, Sequence};
use crate::number::{Digits, get_or_try_init};
use crate::pattern::Bits;
use crate::proof::{Check, Equations, Obstruction, OddCounts, ProductRecord, Verifier, prove};

/// A proved inverse, with what it takes to verify its digits as they are read.
pub(crate) struct OddReading<'q> {
    query: &'q Query,
    proof: Proof,
    /// The stretches that the product check has passed. `None` unless reads are verified.
    products: Option<Arc<ProductRecord>>,
}

enum Proof {
    OfAllDigits(Inverse),
    /// The inverse of a small exponent is written out, and proved in that form too, only once its digits are read.
    OfOnePeriod(OddCounts, OnceCell<Inverse>),
}

impl<'q> OddReading<'q> {
    /// The inverse, or why there is none.
    pub(super) fn solve(query: &'q Query) -> Result<Result<Self, Obstruction>, Error> {
        let proof = match query.propose_quotient() {
            Some(proposal) => {
                prove(&query.exponent, proposal)?.map(|proved| Proof::OfOnePeriod(*proved.proof(), OnceCell::new()))
            }
            None => prove(&query.exponent, query.propose()?)?.map(|proved| Proof::OfAllDigits(Inverse { proved })),
        };
        Ok(proof.map(|proof| Self { query, proof, products: None }))
    }

    pub(super) fn written_out(&self) -> Result<&Inverse, Error> {
        match &self.proof {
            Proof::OfAllDigits(inverse) => Ok(inverse),
            Proof::OfOnePeriod(_, inverse) => get_or_try_init(inverse, || self.query.invert()),
        }
    }

    pub(super) fn weight(&self) -> u64 {
        match &self.proof {
            Proof::OfAllDigits(inverse) => inverse.digits().weight(),
            Proof::OfOnePeriod(counts, _) => counts.weight,
        }
    }

    pub(super) fn degree(&self) -> BigUint {
        match &self.proof {
            Proof::OfAllDigits(inverse) => inverse.digits().degree(),
            Proof::OfOnePeriod(counts, _) => counts.degree.into(),
        }
    }

    /// The part in the window, from the top down, of n entries that come lowest first.
    pub(super) fn window_of<'a>(
        &self,
        entries: impl DoubleEndedIterator<Item = BigInt> + 'a,
        window: Range<u64>,
    ) -> Sequence<'a> {
        let entries =
            entries.rev().skip((self.query.n() - window.end) as usize).take((window.end - window.start) as usize);
        Sequence::Integers { entries: Box::new(entries), are_big: self.query.prime().value().bits() > 32 }
    }

    /// One of the r-matrices. `None` if the exponent has no r, or the matrices are out of reach.
    pub(super) fn matrix_in_r(&self, of: MatrixOf) -> Result<Option<RMatrix<'static>>, Error> {
        let Some(in_r) = &self.query.in_r else { return Ok(None) };
        in_r.written_matrix(of, self.query.prime().value(), self.query.n(), |sequence| {
            let inverse = self.written_out()?;
            Ok(match sequence {
                MatrixOf::Digits => inverse.digits().iter().map(BigInt::from).collect(),
                MatrixOf::Carries => inverse.carry().collect(),
            })
        })
    }

    pub(super) fn value(&self) -> Result<BigUint, Error> {
        match self.products {
            Some(_) => self.bits()?.read_number(),
            None => Ok(self.written_out()?.value().clone()),
        }
    }

    pub(super) fn bits(&self) -> Result<BitReader, Error> {
        let (inverse, exponent) = (self.written_out()?, &self.query.exponent);
        let n = exponent.modulus().bits();
        let verifier = self.products.as_ref().map(|record| Verifier::odd(&inverse.proved, exponent, record));
        Ok(BitReader { n, bits: Bits::of_value(inverse.value(), n), verifier })
    }

    pub(super) fn shift_to(&self, claim: &BigInt) -> Result<Option<u64>, Error> {
        let (inverse, exponent) = (self.written_out()?, &self.query.exponent);
        let claim = claim.mod_floor(&exponent.modulus().clone().into()).into_parts().1;
        if claim == *inverse.value() {
            return Ok(Some(0));
        }
        Ok(inverse.digits().shift_to(&Digits::new(&claim, &exponent.prime, exponent.n)))
    }

    pub(super) fn verify_reads(&mut self) {
        self.products.get_or_insert_default();
    }

    pub(super) fn checks(&self) -> Vec<Check> {
        let evaluated = match &self.proof {
            Proof::OfOnePeriod(counts, written_out) if written_out.get().is_none() => counts.evaluated,
            _ => self.query.n(),
        };
        let mut checks = vec![Check::Carry(Equations::OneByOne { evaluated })];
        checks.extend(self.products.as_deref().and_then(ProductRecord::check));
        checks
    }
}
