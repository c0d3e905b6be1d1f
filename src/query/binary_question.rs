//! A binary query and its inverse, as the command line sees them.

use std::ops::Range;

use num_bigint::{BigInt, BigUint};

use super::binary::Query;
use super::error::Error;
use super::inverse::Inverse;
use super::question::{Checks, Method, Question, Sequence, Solution};
use super::reader::BitReader;
use crate::form::find::is_tied_and_invertible;
use crate::number::{Limit, MAX_BIGINT_BITS};

impl Question for Query {
    fn n(&self) -> u64 {
        self.n()
    }

    fn characteristic(&self) -> BigUint {
        2_u32.into()
    }

    fn width(&self) -> u64 {
        self.n()
    }

    fn binary(&self) -> Option<&Query> {
        Some(self)
    }

    fn exponent_value(&self) -> Result<BigUint, Limit> {
        self.exponent().reduced().value()
    }

    fn exponent_degree(&self) -> BigUint {
        self.exponent().reduced().weight().into()
    }

    fn exponent_leader(&self) -> Result<BigUint, Limit> {
        self.exponent().reduced().least_shift()
    }

    fn quick_gcd(&self) -> Option<BigUint> {
        (self.n() > MAX_BIGINT_BITS && self.member.is_none() && is_tied_and_invertible(self.exponent()))
            .then_some(BigUint::ONE)
    }

    fn is_constant(&self) -> bool {
        self.is_constant
    }

    fn coset_size(&self) -> u64 {
        self.exponent().reduced().coset_size()
    }

    fn solve(&self, method: Method, checks: Checks) -> Result<Box<dyn Solution + '_>, Error> {
        let outcome = self.invert_by(method);
        if let (Err(Error::NotInvertible(obstruction)), Method::ClosedForm, true) = (&outcome, method, checks.bigint) {
            self.cross_check(obstruction)?;
        }
        let mut inverse = outcome?;
        if checks.bigint {
            inverse.cross_check()?;
        }
        if checks.product {
            inverse.verify_reads();
        }
        Ok(Box::new(inverse))
    }
}

impl Solution for Inverse<'_> {
    fn value(&self) -> Result<BigUint, Error> {
        self.to_biguint()
    }

    fn weight(&self) -> u64 {
        self.weight()
    }

    fn degree(&self) -> BigUint {
        self.weight().into()
    }

    fn digits(&self, window: Range<u64>) -> Sequence<'_> {
        Sequence::Bits(self.bits(), window)
    }

    fn carries(&self, window: Range<u64>) -> Sequence<'_> {
        Sequence::Carries(self.carry(), window)
    }

    fn bits(&self) -> BitReader {
        self.bits()
    }

    fn leader(&self) -> Result<BigUint, Error> {
        self.leader()
    }

    fn shift_to(&self, claim: &BigInt) -> Result<Option<u64>, Error> {
        self.shift_to(claim)
    }

    fn checks(&self) -> Checks {
        Checks { bigint: self.is_cross_checked(), product: self.verifies_reads }
    }

    fn binary(&self) -> Option<&Inverse<'_>> {
        Some(self)
    }
}
