//! Lists every APN class of GF(2^n), in jobs that can run in any order and on any machine.
//!
//! The plan chooses a divisor M of 2^n - 1. Each class of residues modulo M is sieved in the subgroup of order M, where
//! one collision refutes every exponent with that residue. The exponents of a surviving residue, its *lifts*, are then
//! tested one by one. The candidate residues are numbered, and a job is a range of those numbers, which are called
//! *places*.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::{Mutex, OnceLock};

use super::account::{Account, Tally, count_candidates};
use super::classes::{Class, Subfield, coset_size};
use super::collision;
use super::confirm::Collision;
use super::decide::{ApnTest, Finding};
use super::part::{Part, gather};
use super::plan::{SearchPlan, Stage};
use super::sieve::Sieve;
use crate::measure::Progress;
use crate::measure::field::maximal_subfield_degrees;
use crate::number::{FailedCheck, gcd_and_inverse, least_word_rotation};
use crate::query::{Result, require_in_range};
use crate::system::ordered::useful_threads;
use crate::system::{Limit, require_memory, require_resident_memory};

/// The evaluations of the derivative in one job, which take some hundredths of a second.
const JOB_COST: f64 = 1e7;

/// The result of a [`search`], or of one part of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found {
    /// The least exponent of each class of cyclic shifts that is APN, ascending. If the account has
    /// [undecided](Account::undecided) candidates, their classes are here too.
    pub exponents: Vec<u64>,
    /// What shows that no exponent was left out.
    pub account: Account,
}

/// What some jobs of a search have found.
#[derive(Default)]
pub(super) struct Findings {
    /// The leaders of the classes that are APN or undecided.
    pub(super) leaders: BTreeSet<u64>,
    pub(super) tally: Tally,
}

impl Findings {
    pub(super) fn add(&mut self, more: Self) {
        self.leaders.extend(more.leaders);
        self.tally += more.tally;
    }
}

/// The search of one field.
pub(crate) struct Search {
    test: &'static ApnTest,
    plan: SearchPlan,
    /// The number of candidates in the whole field.
    candidates: u64,
    /// The sieve for each stage of the plan, once it is first needed.
    sieves: Vec<OnceLock<Sieve>>,
    /// Held while an exponent that survives the sieves is decided. That is rare and takes a large table, so threads take
    /// turns.
    survivors: Mutex<()>,
}

/// Searches each maximal proper subfield. GF(4) is left out, since it says no more than the theorem on the gcd.
pub(super) fn subfields(n: u32) -> Result<Vec<Subfield>> {
    let degrees = maximal_subfield_degrees(n).rev().filter(|&degree| degree > 2);
    degrees.map(|degree| Ok(Subfield { degree, apn_leaders: Search::new(degree.into())?.all()? })).collect()
}

impl Search {
    /// Prepares the search of GF(2^n): searches the subfields, and makes the plan.
    pub(crate) fn new(n: u64) -> Result<Self> {
        require_in_range("n", n, 2)?;
        let test = ApnTest::of_degree(n)?;
        // The plans list the residues that the largest subfield allows.
        require_memory((4 << (n / 2)).min(16 << 20))?;
        let subfields = subfields(n as u32)?;
        Ok(Self::by_plan(test, SearchPlan::cheapest(n as u32, &subfields), &subfields))
    }

    pub(super) fn by_plan(test: &'static ApnTest, plan: SearchPlan, subfields: &[Subfield]) -> Self {
        let candidates = count_candidates(test.kernel.field.n, subfields);
        Self {
            test,
            candidates,
            survivors: Mutex::default(),
            sieves: plan.stages.iter().map(|_| Default::default()).collect(),
            plan,
        }
    }

    /// The places of a part, in jobs that each cost about [`JOB_COST`]. The work is spread evenly over the places.
    pub(super) fn jobs(&self, part: Part) -> impl Iterator<Item = Range<u64>> + use<> {
        let all = self.plan.classes.places();
        let (places, per_job) = (part.of(all), ((all as f64 * JOB_COST / self.plan.cost) as u64).max(1));
        places.clone().step_by(per_job as usize).map(move |start| start..places.end.min(start + per_job))
    }

    /// The most useful threads for which there is memory. With 0, the caller's own does the work. If even that
    /// is too much, the search is refused.
    pub(crate) fn threads_that_fit(&self) -> Result<usize, Limit> {
        let field = self.test.kernel.field;
        let fits = |threads| {
            let stages = self.plan.stages.iter().chain([&Stage::WHOLE_FIELD]);
            let sieves: u64 = stages.map(|&stage| Sieve::peak_bytes(field, stage, threads)).sum();
            require_resident_memory(sieves + collision::peak_bytes(field.n), threads).map(|()| threads)
        };
        (2..=useful_threads()).rev().find_map(|threads| fits(threads).ok()).map_or_else(|| fits(0), Ok)
    }

    /// About how long all the places take one core.
    pub(crate) fn seconds(&self) -> f64 {
        self.plan.cost * self.test.kernel.seconds_per_evaluation()
    }

    /// Gives each class at these places its verdict. No other places give the same leaders.
    pub(super) fn run(&self, places: Range<u64>) -> Result<Findings> {
        let mut findings = Findings::default();
        findings.tally.places = places.end - places.start;
        for class in self.plan.classes.at(places) {
            if self.refutation_in_subgroup(class)?.is_some() {
                findings.tally.collisions += 1;
                findings.tally.decided += class.size * self.plan.classes.lift_count(class);
                continue;
            }
            for lift in self.plan.classes.lifts(class.residue) {
                self.decide_lift(class, lift, &mut findings)?;
            }
        }
        #[cfg(test)]
        if crate::system::fault::Fault::LostVerdict.is_planted_at(self.test.kernel.field.n) {
            findings.tally.decided = findings.tally.decided.saturating_sub(1);
        }
        Ok(findings)
    }

    /// Gives one lift of a class's least residue its verdict, which stands for one lift of each residue in the class.
    fn decide_lift(&self, class: Class, lift: u64, Findings { leaders, tally }: &mut Findings) -> Result<()> {
        let field = self.test.kernel.field;
        let finding = match self.test.sieve().refutation(lift)? {
            Some(collision) => Finding::Collision(collision),
            None => {
                let _turn = self.survivors.lock();
                self.test.decide_survivor(lift)?
            }
        };
        *(if matches!(finding, Finding::Undecided) { &mut tally.undecided } else { &mut tally.decided }) += class.size;
        match finding {
            Finding::Collision(_) => tally.collisions += 1,
            Finding::NotApnByTheorem => {}
            Finding::Apn | Finding::Undecided => {
                tally.survivors += class.size;
                leaders.insert(least_word_rotation(lift, field.n));
                // For odd n, the inverse's class has no place of its own.
                if class.inverse.is_some() {
                    leaders.insert(least_word_rotation(gcd_and_inverse(lift, field.order()).1, field.n));
                }
            }
        }
        Ok(())
    }

    /// The account of a part, from the findings of all its jobs. It is a failed check if the jobs leave a place out, if
    /// the leaders do not stand for all the survivors, or if the verdicts of a whole search do not add up to the
    /// candidates. For a split search, that last sum is the user's to make.
    pub(super) fn audit(&self, part: Part, Findings { leaders, tally }: &Findings) -> Result<Account> {
        let (n, tally) = (self.test.kernel.field.n, *tally);
        let listed: u64 = leaders.iter().map(|&leader| coset_size(leader, n)).sum();
        let places = part.of(self.plan.classes.places());
        let covered = tally.decided + tally.undecided;
        let adds_up = if part == Part::WHOLE { covered == self.candidates } else { covered <= self.candidates };
        if adds_up && listed == tally.survivors && tally.places == places.end - places.start {
            return Ok(Account { tally, candidates: self.candidates });
        }
        Err(FailedCheck("the search's account does not add up").into())
    }

    /// A collision that some stage of the plan finds for the class's residue, or for its inverse.
    fn refutation_in_subgroup(&self, class: Class) -> Result<Option<Collision>> {
        for (&stage, sieve) in self.plan.stages.iter().zip(&self.sieves) {
            let sieve = sieve.get_or_init(|| Sieve::new(&self.test.kernel, &self.test.confirmer, stage));
            for residue in [class.residue].into_iter().chain(class.inverse) {
                if let Some(collision) = sieve.refutation(residue)? {
                    return Ok(Some(collision));
                }
            }
        }
        Ok(None)
    }

    /// Runs a part on this many threads, and audits it.
    pub(crate) fn run_part(&self, part: Part, threads: usize, progress: Progress) -> Result<Found> {
        let (jobs, mut findings) = (self.jobs(part), Findings::default());
        let job_count = jobs.size_hint().0 as u64;
        gather(threads, jobs, job_count, progress, |places| self.run(places), |more| findings.add(more))?;
        let account = self.audit(part, &findings)?;
        Ok(Found { exponents: findings.leaders.into_iter().collect(), account })
    }

    /// Runs the whole search on one thread, and returns the leaders in ascending order.
    pub(super) fn all(&self) -> Result<Vec<u64>> {
        Ok(self.run_part(Part::WHOLE, 0, &|_| ())?.exponents)
    }
}

/// Every APN exponent of GF(2^n), for n up to 48, or those of one part of that search.
///
/// The exponent 2^n - 1 is not listed, which misses x^3 on GF(4). Any other is ruled out only by a theorem or by a
/// confirmed collision. The search uses up to eight cores and under 1 GiB. It takes seconds at n = 27 and minutes at
/// n = 35, but years at n = 47. `progress` is told the fraction that is done.
///
/// # Errors
/// [`Error::OutOfRange`](crate::Error::OutOfRange) or [`Error::Limit`](crate::Error::Limit) for n, or if there is too
/// little memory. [`Error::FailedCheck`](crate::Error::FailedCheck) if a collision or the account is wrong.
///
/// # Example
/// ```
/// use kinv::apn::{Part, search};
///
/// let found = search(12, Part::WHOLE, &|_| ())?;
/// assert_eq!(found.exponents, [3, 33, 159]);
/// assert_eq!((found.account.decided(), found.account.candidates()), (288, 288));
/// # Ok::<(), kinv::Error>(())
/// ```
pub fn search(n: u64, part: Part, progress: Progress) -> Result<Found> {
    let search = Search::new(n)?;
    search.run_part(part, search.threads_that_fit()?, progress)
}
