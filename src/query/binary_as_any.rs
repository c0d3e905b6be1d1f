//! The traits of `any` in characteristic 2. Most methods only hand on to the type's own.

use std::ops::Range;

use num_bigint::{BigInt, BigUint};

use super::any::{AnyInverse, AnyQuery, Entries, Outcome, Sequence, Verdict};
use super::binary::Query;
use super::error::Error;
use super::inverse::{Decision, Inverse};
use super::method::{Method, propose_verdict};
use super::reader::BitReader;
use crate::form::Case;
use crate::form::family::class::Class;
use crate::number::Limit;
use crate::proof::{Check, Obstruction, prove};

impl AnyQuery for Query {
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
        self.exponent().value()
    }

    fn exponent_degree(&self) -> BigUint {
        self.exponent().weight().into()
    }

    fn exponent_leader(&self) -> Result<BigUint, Limit> {
        self.exponent().coset_leader()
    }

    fn verdict(&self) -> Result<Option<Verdict>, Error> {
        let Some(proposal) = propose_verdict(self.exponent(), self.member.as_ref()) else { return Ok(None) };
        Ok(Some(prove(self.exponent(), proposal)?.into()))
    }

    fn cross_check(&self, obstruction: &Obstruction) -> Result<(), Error> {
        self.cross_check(obstruction)
    }

    fn is_constant(&self) -> bool {
        self.is_constant
    }

    fn coset_size(&self) -> u64 {
        self.exponent().coset_size()
    }

    fn solve(&self, wanted: Option<Method>) -> Result<Outcome<'_>, Error> {
        let Decision { method, inverse } = self.decide(wanted)?;
        Ok(Outcome { method, inverse: inverse.map(|inverse| Box::new(inverse) as _) })
    }
}

impl AnyInverse for Inverse<'_> {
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

    fn cross_check(&mut self) -> Result<(), Error> {
        self.cross_check()
    }

    fn verify_reads(&mut self) {
        self.verify_reads();
    }

    fn checks(&self) -> Vec<Check> {
        self.checks()
    }

    fn case(&self) -> Option<&'static Case> {
        self.case()
    }

    fn classes(&self) -> Result<Vec<Class>, Error> {
        self.classes()
    }

    fn matrix(&self) -> Option<Entries<'_>> {
        self.matrix()
    }

    fn carry_matrix(&self) -> Option<Entries<'_>> {
        self.carry_matrix()
    }

    fn binary(&self) -> Option<&Inverse<'_>> {
        Some(self)
    }
}
