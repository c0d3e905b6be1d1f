//! Which power maps are APN on GF(2^n), with no table of the field. docs/apn.md explains the method.
//!
//! x^l is APN when its derivative (x + 1)^l + x^l takes no value at two points other than x and x + 1. Two such points
//! are a *collision*, and most exponents have one among about sqrt(2^n/n) points.
//!
//! | Module | Job |
//! |---|---|
//! | `search` | all classes: `classes` lists them, and `plan` chooses the sieves |
//! | `sieve` | looks for a collision among the points of a `sample`, with the `kernel` |
//! | `collision` | finds one to print, and checks it |
//! | `odd` | planar and APN maps in odd characteristic |

mod classes;
mod collision;
mod kernel;
mod logarithm;
pub(crate) mod odd;
mod plan;
mod sample;
mod search;
mod sieve;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use collision::Collision;
pub(crate) use search::Search;

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use anyhow::Result;

use super::measure::PowerMap;
use super::measure::field::{Field, MAX_FIELD_N};
use super::theorem::theorem_about;
use crate::number::{Limit, MAX_MEASURED_N, gcd_and_inverse};
use crate::query::Query;
use kernel::Kernel;
use plan::Stage;
use sieve::Sieve;

/// Setting up a sieve takes about as long as finding so many collisions without one.
const TESTS_BEFORE_A_SIEVE: u64 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// By its family's theorem, or by measuring the whole field.
    Apn,
    /// By a collision, or by a theorem.
    NotApn,
    /// No collision was found, no theorem covers it, and the field is too large to measure. It would be a discovery.
    Undecided,
}

/// What looking for a collision has shown.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Finding {
    Collision(Collision),
    /// As [`Verdict::Apn`].
    Apn,
    /// As [`Verdict::Undecided`].
    Undecided,
}

impl Finding {
    fn verdict(self) -> Verdict {
        match self {
            Self::Collision(_) => Verdict::NotApn,
            Self::Apn => Verdict::Apn,
            Self::Undecided => Verdict::Undecided,
        }
    }
}

/// The test for one n, which all rows and threads share. Its exponents are reduced, and 0 stands for 2^n - 1.
pub(crate) struct ApnTest {
    kernel: Kernel,
    sieve: OnceLock<Sieve>,
    tests: AtomicU64,
}

impl ApnTest {
    pub(crate) fn of_degree(n: u64) -> Result<&'static Self, Limit> {
        static TESTS: [OnceLock<ApnTest>; MAX_FIELD_N as usize + 1] = [const { OnceLock::new() }; _];
        let new = || Self { kernel: Kernel::new(Field::of_degree(n as u32)), sieve: OnceLock::new(), tests: 0.into() };
        Ok(usize::try_from(n).ok().and_then(|n| TESTS.get(n)).ok_or(Limit::Searched)?.get_or_init(new))
    }

    /// The sieve on the whole field.
    fn sieve(&'static self) -> &'static Sieve {
        self.sieve.get_or_init(|| Sieve::new(&self.kernel, Stage::WHOLE_FIELD))
    }

    fn query(&self, l: u64) -> Result<Query> {
        Ok(Query::power(&self.positive(l).into(), self.kernel.field.n.into())?)
    }

    fn positive(&self, l: u64) -> u64 {
        if l == 0 { self.kernel.field.order() } else { l }
    }

    /// The uniformity that a family's theorem gives the exponent or its inverse.
    fn uniformity_by_theorem(&self, l: u64) -> Result<Option<u64>> {
        #[cfg(test)]
        if tests::are_theorems_forgotten() {
            return Ok(None);
        }
        let (gcd, inverse) = gcd_and_inverse(l, self.kernel.field.order());
        let of_inverse = if gcd == 1 { theorem_about(&self.query(inverse)?) } else { None };
        Ok(theorem_about(&self.query(l)?).or(of_inverse).map(|theorem| theorem.uniformity))
    }

    pub(crate) fn decide(&'static self, l: u64) -> Result<Verdict> {
        if !classes::has_apn_gcd(l, self.kernel.field.n) {
            return Ok(Verdict::NotApn);
        }
        let is_sieve_worth_it = self.tests.fetch_add(1, Ordering::Relaxed) >= TESTS_BEFORE_A_SIEVE;
        if is_sieve_worth_it && self.uniformity_by_theorem(l)?.is_none() && self.sieve().refutes(l) {
            return Ok(Verdict::NotApn);
        }
        self.decide_survivor(l)
    }

    /// The same verdict, without the quick ways to a "no".
    fn decide_survivor(&self, l: u64) -> Result<Verdict> {
        match self.uniformity_by_theorem(l)? {
            Some(uniformity) => Ok(if uniformity == 2 { Verdict::Apn } else { Verdict::NotApn }),
            None => Ok(self.collision(l)?.verdict()),
        }
    }

    /// Looks for a collision that can be printed.
    pub(crate) fn collision(&self, l: u64) -> Result<Finding> {
        if self.uniformity_by_theorem(l)? == Some(2) {
            return Ok(Finding::Apn);
        }
        let (field, exponent) = (self.kernel.field, self.positive(l));
        let pair = match collision::find(&self.kernel, exponent)? {
            None if u64::from(field.n) > MAX_MEASURED_N => return Ok(Finding::Undecided),
            None => PowerMap::new(&self.query(l)?)?.first_collision()?,
            pair => pair,
        };
        let checked = pair.map(|pair| Collision::checked(field.polynomial, exponent, pair)).transpose();
        Ok(checked?.map_or(Finding::Apn, Finding::Collision))
    }

    /// For x^0, whose derivative is 0 everywhere.
    pub(crate) fn collision_of_constant(&self) -> Result<Collision> {
        Ok(Collision::checked(self.kernel.field.polynomial, 0, [1, 2])?)
    }
}
