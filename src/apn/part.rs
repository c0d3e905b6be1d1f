//! How a search is shared out: in parts among machines, and in jobs among threads.

use std::ops::Range;

use crate::measure::Progress;
use crate::number::coset_leaders;
use crate::query::{Error, Result};
use crate::system::ordered;

/// One of several disjoint shares of a search. How a search is split does not depend on the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    /// Counted from 0.
    pub(crate) index: u64,
    pub(crate) count: u64,
}

impl Part {
    /// A search that is not split.
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    /// Part `number` of `count`, where the first is 1.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless the number is from 1 to `count`.
    ///
    /// # Example
    /// ```
    /// use kinv::apn::{Part, search};
    ///
    /// let decided = |number| search(15, Part::new(number, 2)?, &|_| ()).map(|found| found.account.decided());
    /// assert_eq!(decided(1)? + decided(2)?, 11250);
    /// # Ok::<(), kinv::Error>(())
    /// ```
    pub fn new(number: u64, count: u64) -> Result<Self> {
        if !(1..=count).contains(&number) {
            return Err(Error::Invalid("a part I/K needs an I from 1 to K"));
        }
        Ok(Self { index: number - 1, count })
    }

    /// This part's share of `0..places`.
    pub(super) fn of(self, places: u64) -> Range<u64> {
        let boundary = |index: u64| (u128::from(places) * u128::from(index) / u128::from(self.count)) as u64;
        boundary(self.index)..boundary(self.index + 1)
    }

    /// This part's share of the coset leaders modulo p^n - 1, which is every K-th.
    pub(crate) fn leaders(self, p: u64, n: u64) -> impl Iterator<Item = u64> {
        let leaders = coset_leaders(p, n).map(|(leader, _)| leader);
        leaders.zip(0..).filter_map(move |(leader, place)| (place % self.count == self.index).then_some(leader))
    }
}

/// Runs the jobs on several threads, and hands what each finds to `take`. `job_count` may be an estimate, since it
/// serves only the progress.
pub(super) fn gather<Job: Send, Done: Send>(
    threads: usize,
    jobs: impl Iterator<Item = Job>,
    job_count: u64,
    progress: Progress,
    work: impl Fn(Job) -> Result<Done> + Sync,
    mut take: impl FnMut(Done),
) -> Result<()> {
    let mut done = 0_u64;
    ordered::for_each(threads, jobs, work, |found| {
        take(found?);
        done += 1;
        progress((done as f64 / job_count as f64).min(1.0));
        Ok(())
    })
}
