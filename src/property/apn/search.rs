//! Every APN class of GF(2^n), as jobs that can run in any order and on any machine.

use std::collections::BTreeSet;
use std::ops::Range;

use anyhow::Result;

use super::plan::Plan;
use super::sieve::Sieve;
use super::{ApnTest, Verdict};
use crate::number::{gcd_and_inverse, least_word_rotation};
use crate::property::measure::field::prime_factors;

/// The evaluations in one job: some hundredths of a second.
const JOB_COST: f64 = 1e7;

pub(crate) struct Search {
    test: &'static ApnTest,
    plan: Plan,
    /// One for each stage of the plan, once it is first needed.
    sieves: Vec<std::sync::OnceLock<Sieve>>,
}

/// The APN leaders of each largest proper subfield. GF(4) says no more than the theorem on the gcd.
pub(super) fn subfields(n: u32) -> Result<Vec<(u32, Vec<u64>)>> {
    let degrees = prime_factors(n.into()).into_iter().map(|prime| n / prime as u32).filter(|&degree| degree > 2);
    degrees.map(|degree| Ok((degree, Search::new(degree.into())?.all()?))).collect()
}

impl Search {
    /// This searches the subfields, and makes the plan.
    pub(crate) fn new(n: u64) -> Result<Self> {
        let test = ApnTest::of_degree(n)?;
        Ok(Self::by_plan(test, Plan::cheapest(n as u32, &subfields(n as u32)?)))
    }

    pub(super) fn by_plan(test: &'static ApnTest, plan: Plan) -> Self {
        Self { test, sieves: plan.stages.iter().map(|_| Default::default()).collect(), plan }
    }

    /// The work is spread evenly over so many places.
    pub(crate) fn places(&self) -> u64 {
        self.plan.classes.places()
    }

    pub(crate) fn places_per_job(&self) -> u64 {
        ((self.places() as f64 * JOB_COST / self.plan.cost) as u64).max(1)
    }

    /// About how long all the places take one core.
    pub(crate) fn seconds(&self) -> f64 {
        self.plan.cost * self.test.kernel.seconds_per_evaluation()
    }

    /// The leaders of the classes at these places that are APN or [`Verdict::Undecided`]. No other places give them.
    pub(crate) fn run(&self, places: Range<u64>) -> Result<BTreeSet<u64>> {
        let (n, order) = (self.test.kernel.field.n, self.test.kernel.field.order());
        let mut found = BTreeSet::new();
        for (residue, inverse) in self.plan.classes.at(places) {
            let is_refuted = self.plan.stages.iter().zip(&self.sieves).any(|(&stage, sieve)| {
                let sieve = sieve.get_or_init(|| Sieve::new(&self.test.kernel, stage));
                sieve.refutes(residue) || inverse.is_some_and(|inverse| sieve.refutes(inverse))
            });
            if is_refuted {
                continue;
            }
            // The class of 0 is APN only in GF(4), and is not listed.
            for lift in self.plan.classes.lifts(residue).filter(|&lift| lift != 0) {
                if !self.test.sieve().refutes(lift) && self.test.decide_survivor(lift)? != Verdict::NotApn {
                    found.insert(least_word_rotation(lift, n));
                    // For odd n, the inverse's class has no place of its own.
                    if inverse.is_some() {
                        found.insert(least_word_rotation(gcd_and_inverse(lift, order).1, n));
                    }
                }
            }
        }
        Ok(found)
    }

    /// On one thread.
    pub(super) fn all(&self) -> Result<Vec<u64>> {
        Ok(self.run(0..self.places())?.into_iter().collect())
    }
}
