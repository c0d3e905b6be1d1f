//! Lists every APN class of GF(2^n), in jobs that can run in any order and on any machine.
//!
//! The plan chooses a divisor M of 2^n - 1. Each class of residues modulo M is sieved in the subgroup of order M, where
//! one collision refutes every exponent with that residue. The exponents of a surviving residue, its *lifts*, are then
//! tested one by one. The candidate residues are numbered, and a job is a range of those numbers, which are called
//! *places*.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::OnceLock;

use anyhow::Result;

use super::classes::{Class, Subfield};
use super::decide::{ApnTest, Verdict};
use super::plan::Plan;
use super::sieve::Sieve;
use crate::number::{gcd_and_inverse, least_word_rotation};
use crate::property::measure::field::maximal_subfield_degrees;

/// The evaluations of the derivative in one job, which take some hundredths of a second.
const JOB_COST: f64 = 1e7;

/// The search of one field.
pub(crate) struct Search {
    test: &'static ApnTest,
    plan: Plan,
    /// The sieve for each stage of the plan, once it is first needed.
    sieves: Vec<OnceLock<Sieve>>,
}

/// Searches each maximal proper subfield. GF(4) is left out, since it says no more than the theorem on the gcd.
pub(super) fn subfields(n: u32) -> Result<Vec<Subfield>> {
    let degrees = maximal_subfield_degrees(n).rev().filter(|&degree| degree > 2);
    degrees.map(|degree| Ok(Subfield { degree, apn_leaders: Search::new(degree.into())?.all()? })).collect()
}

impl Search {
    /// Prepares the search of GF(2^n): searches the subfields, and makes the plan.
    pub(crate) fn new(n: u64) -> Result<Self> {
        let test = ApnTest::of_degree(n)?;
        Ok(Self::by_plan(test, Plan::cheapest(n as u32, &subfields(n as u32)?)))
    }

    pub(super) fn by_plan(test: &'static ApnTest, plan: Plan) -> Self {
        Self { test, sieves: plan.stages.iter().map(|_| Default::default()).collect(), plan }
    }

    /// The number of places. The work is spread evenly over them.
    pub(crate) fn places(&self) -> u64 {
        self.plan.classes.places()
    }

    /// How many places cost about [`JOB_COST`].
    pub(crate) fn places_per_job(&self) -> u64 {
        ((self.places() as f64 * JOB_COST / self.plan.cost) as u64).max(1)
    }

    /// About how long all the places take one core.
    pub(crate) fn seconds(&self) -> f64 {
        self.plan.cost * self.test.kernel.seconds_per_evaluation()
    }

    /// The leaders of the classes at these places that are APN or [`Verdict::Undecided`]. No other places give them.
    pub(crate) fn run(&self, places: Range<u64>) -> Result<BTreeSet<u64>> {
        let field = self.test.kernel.field;
        let mut leaders = BTreeSet::new();
        for class in self.plan.classes.at(places) {
            if self.is_refuted_in_subgroup(class) {
                continue;
            }
            // The class of 0 is APN only in GF(4), and is not listed.
            for lift in self.plan.classes.lifts(class.residue).filter(|&lift| lift != 0) {
                if self.test.sieve().refutes(lift) || self.test.decide_survivor(lift)? == Verdict::NotApn {
                    continue;
                }
                leaders.insert(least_word_rotation(lift, field.n));
                // For odd n, the inverse's class has no place of its own.
                if class.inverse.is_some() {
                    leaders.insert(least_word_rotation(gcd_and_inverse(lift, field.order()).1, field.n));
                }
            }
        }
        Ok(leaders)
    }

    /// Whether some stage of the plan finds a collision for the class's residue, or for its inverse.
    fn is_refuted_in_subgroup(&self, class: Class) -> bool {
        self.plan.stages.iter().zip(&self.sieves).any(|(&stage, sieve)| {
            let sieve = sieve.get_or_init(|| Sieve::new(&self.test.kernel, stage));
            sieve.refutes(class.residue) || class.inverse.is_some_and(|inverse| sieve.refutes(inverse))
        })
    }

    /// Runs the whole search on one thread, and returns the leaders in ascending order.
    pub(super) fn all(&self) -> Result<Vec<u64>> {
        Ok(self.run(0..self.places())?.into_iter().collect())
    }
}
