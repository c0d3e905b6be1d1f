//! Decides whether one exponent is APN on GF(2^n).
//!
//! The cheap ways come first: the exponent's gcd with 2^n - 1, its family's theorem, and a sieve. A survivor gets a
//! longer look for a collision. If that finds none, a field of up to 2^28 points is measured.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use super::classes::has_apn_gcd;
use super::collision;
use super::confirm::{Collision, Confirmer};
use super::kernel::Kernel;
use super::plan::Stage;
use super::sieve::Sieve;
use crate::apn::theorem::theorem_about;
use crate::measure::PowerMap;
use crate::measure::field::{BinaryField, MAX_FIELD_N};
use crate::number::gcd_and_inverse;
use crate::query::{Query, Result};
use crate::system::{Limit, MAX_MEASURED_N, require_resident_memory};

/// How many exponents are tested without a sieve. Setting one up takes about as long as these tests do.
const TESTS_BEFORE_A_SIEVE: u64 = 4;

/// Whether a map is APN.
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
    /// A theorem gives its family a uniformity above 2.
    NotApnByTheorem,
    /// As [`Verdict::Apn`].
    Apn,
    /// As [`Verdict::Undecided`].
    Undecided,
}

impl Finding {
    pub(super) fn verdict(self) -> Verdict {
        match self {
            Self::Collision(_) | Self::NotApnByTheorem => Verdict::NotApn,
            Self::Apn => Verdict::Apn,
            Self::Undecided => Verdict::Undecided,
        }
    }
}

/// The APN test for one n, which all threads share. Its exponents are reduced, and 0 stands for 2^n - 1.
pub(crate) struct ApnTest {
    pub(super) kernel: Kernel,
    pub(super) confirmer: Confirmer,
    /// The sieve on the whole field, once it is first needed.
    sieve: OnceLock<Sieve>,
    has_room_for_sieve: OnceLock<bool>,
    /// How many exponents with the right gcd [`ApnTest::decide`] has been given.
    tests: AtomicU64,
}

impl ApnTest {
    /// The test for GF(2^n), which is set up only once.
    pub(crate) fn of_degree(n: u64) -> Result<&'static Self, Limit> {
        static TESTS: [OnceLock<ApnTest>; MAX_FIELD_N as usize + 1] = [const { OnceLock::new() }; _];
        let test = usize::try_from(n).ok().and_then(|n| TESTS.get(n)).ok_or(Limit::Searched)?;
        Ok(test.get_or_init(|| Self {
            kernel: Kernel::new(BinaryField::of_degree(n as u32)),
            confirmer: Confirmer::new(BinaryField::of_degree(n as u32).polynomial),
            sieve: OnceLock::new(),
            has_room_for_sieve: OnceLock::new(),
            tests: 0.into(),
        }))
    }

    /// The sieve on the whole field.
    pub(super) fn sieve(&'static self) -> &'static Sieve {
        self.sieve.get_or_init(|| Sieve::new(&self.kernel, &self.confirmer, Stage::WHOLE_FIELD))
    }

    /// Whether the sieve on the whole field would fit in memory, for every thread that there could be.
    fn has_room_for_sieve(&self) -> bool {
        *self.has_room_for_sieve.get_or_init(|| {
            let threads = std::thread::available_parallelism().map_or(1, usize::from);
            require_resident_memory(Sieve::peak_bytes(self.kernel.field, Stage::WHOLE_FIELD, threads), 0).is_ok()
        })
    }

    fn query(&self, l: u64) -> Result<Query> {
        Query::power(&self.positive(l).into(), self.kernel.field.n.into())
    }

    /// The exponent from 1 to 2^n - 1 that a reduced exponent stands for.
    fn positive(&self, l: u64) -> u64 {
        if l == 0 { self.kernel.field.order() } else { l }
    }

    /// The verdict of a family's theorem on the exponent or on its inverse, if there is such a theorem.
    fn verdict_by_theorem(&self, l: u64) -> Result<Option<Verdict>> {
        #[cfg(test)]
        if crate::system::fault::Fault::NoTheorems.is_planted() {
            return Ok(None);
        }
        let (gcd, inverse) = gcd_and_inverse(l, self.kernel.field.order());
        let of_inverse = if gcd == 1 { theorem_about(&self.query(inverse)?) } else { None };
        let theorem = theorem_about(&self.query(l)?).or(of_inverse);
        Ok(theorem.map(|theorem| if theorem.uniformity == 2 { Verdict::Apn } else { Verdict::NotApn }))
    }

    /// Whether x^l is APN. Unlike [`ApnTest::collision`], this need not show why not, and so is quicker.
    pub(crate) fn decide(&'static self, l: u64) -> Result<Verdict> {
        if !has_apn_gcd(l, self.kernel.field.n) {
            return Ok(Verdict::NotApn);
        }
        let is_sieve_worth_it = self.tests.fetch_add(1, Ordering::Relaxed) >= TESTS_BEFORE_A_SIEVE;
        if let Some(verdict) = self.verdict_by_theorem(l)? {
            return Ok(verdict);
        }
        if is_sieve_worth_it && self.has_room_for_sieve() && self.sieve().refutation(l)?.is_some() {
            return Ok(Verdict::NotApn);
        }
        Ok(self.look_for_collision(l)?.verdict())
    }

    /// The verdict on an exponent that the gcd and the sieves have not ruled out.
    pub(super) fn decide_survivor(&self, l: u64) -> Result<Finding> {
        match self.verdict_by_theorem(l)? {
            Some(Verdict::Apn) => Ok(Finding::Apn),
            Some(_) => Ok(Finding::NotApnByTheorem),
            None => self.look_for_collision(l),
        }
    }

    /// Looks for a collision that can be printed.
    pub(crate) fn collision(&self, l: u64) -> Result<Finding> {
        if self.verdict_by_theorem(l)? == Some(Verdict::Apn) {
            return Ok(Finding::Apn);
        }
        self.look_for_collision(l)
    }

    /// As [`ApnTest::collision`], without asking the theorems.
    fn look_for_collision(&self, l: u64) -> Result<Finding> {
        let field = self.kernel.field;
        let exponent = self.positive(l);
        let pair = match collision::find(&self.kernel, exponent)? {
            None if u64::from(field.n) > MAX_MEASURED_N => return Ok(Finding::Undecided),
            None => PowerMap::new(&self.query(l)?)?.first_collision()?,
            pair => pair,
        };
        match pair {
            Some(pair) => Ok(Finding::Collision(self.confirmer.collision(exponent, pair)?)),
            None => Ok(Finding::Apn),
        }
    }

    /// A collision of the constant map x^0, whose derivative is 0 everywhere.
    pub(crate) fn collision_of_constant(&self) -> Result<Collision> {
        Ok(self.confirmer.collision(0, [1, 2])?)
    }
}
