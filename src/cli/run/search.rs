//! The exponents that `all` stands for: the *leader*, or least member, of every cyclotomic coset but {0}, or only the
//! leaders that survive a search for APN or planar maps.

use std::collections::BTreeSet;
use std::ops::Range;
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use super::ordered;
use crate::cli::read::{Expression, Scope};
use crate::cli::terminal::{progress, quoted, say};
use crate::number::coset_leaders;
use crate::property::apn::{Search, odd};
use crate::property::measure::zech::Zech;

/// The leaders that a thread takes at a time in odd characteristic.
const BLOCK: usize = 1024;

const SECONDS_PER_DAY: f64 = 86_400.0;

/// `--part I/K`: one of K disjoint shares of the exponents of `all`, so that several machines can split the work.
#[derive(Clone, Copy)]
pub struct Part {
    /// Counted from 0.
    index: u64,
    count: u64,
}

impl Part {
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    pub fn parse(text: &str) -> Result<Self> {
        let number = |name, text| Scope::default().count(&Expression::parse(name, text)?, 1).map(i64::unsigned_abs);
        let (index, count) = text
            .split_once('/')
            .with_context(|| format!("--part takes I/K, as in 3/8, and {} is not", quoted(text)))?;
        let (index, count) = (number("the I of --part", index)?, number("the K of --part", count)?);
        ensure!(index <= count, "--part I/K needs an I from 1 to K");
        Ok(Self { index: index - 1, count })
    }

    /// This part's share of `0..places`, the numbers by which [`Search`] lists its candidates.
    fn of_places(self, places: u64) -> Range<u64> {
        let boundary = |index: u64| (u128::from(places) * u128::from(index) / u128::from(self.count)) as u64;
        boundary(self.index)..boundary(self.index + 1)
    }

    /// Every K-th coset leader.
    fn of_leaders(self, p: u64, n: u64) -> impl Iterator<Item = u64> {
        let leaders = coset_leaders(p, n).map(|(leader, _)| leader);
        leaders.zip(0..).filter_map(move |(leader, place)| (place % self.count == self.index).then_some(leader))
    }
}

/// The part's coset leaders, ascending. With a `uniformity`, which is 1 or 2, the leaders that are known not to have it
/// are left out.
pub fn leaders(p: u64, n: u64, uniformity: Option<u8>, part: Part) -> Result<Box<dyn Iterator<Item = u64>>> {
    let found = match (p, uniformity) {
        (_, None) => return Ok(Box::new(part.of_leaders(p, n))),
        // No map is planar in characteristic 2.
        (2, Some(1)) => BTreeSet::new(),
        (2, _) => search_binary(n, part)?,
        (_, Some(uniformity)) => search_odd(p, n, uniformity, part)?,
    };
    Ok(Box::new(found.into_iter()))
}

/// Runs the jobs on several threads, and unites the leaders that they find. `job_count` may be an estimate, since it
/// serves only to show the progress and the time that is left.
fn gather<Job: Send>(
    jobs: impl Iterator<Item = Job>,
    job_count: u64,
    work: impl Fn(Job) -> Result<BTreeSet<u64>> + Sync,
) -> Result<BTreeSet<u64>> {
    let mut found = BTreeSet::new();
    let mut done = 0_u64;
    // The first job also sets the search up, so the pace is taken from its end.
    let mut start = None;
    ordered::for_each(ordered::useful_threads(), jobs, work, |leaders| {
        found.extend(leaders?);
        done += 1;
        let pace = start.get_or_insert_with(Instant::now).elapsed().as_secs_f64() / (done - 1).max(1) as f64;
        progress::report_search(done as f64 / job_count as f64, pace * job_count.saturating_sub(done) as f64);
        Ok(())
    })?;
    Ok(found)
}

fn search_binary(n: u64, part: Part) -> Result<BTreeSet<u64>> {
    progress::pause();
    progress::begin("setting up the search");
    let search = Search::new(n)?;
    let seconds = search.seconds() / part.count as f64 / ordered::useful_threads().max(1) as f64;
    if seconds > SECONDS_PER_DAY {
        let duration = progress::duration(seconds);
        say(&format!("the search at n = {n} will take about {duration} here; --part I/K splits it over machines"));
    }
    let places = part.of_places(search.places());
    let per_job = search.places_per_job();
    let job_count = (places.end - places.start).div_ceil(per_job);
    let job = |index: u64| places.start + index * per_job..places.end.min(places.start + (index + 1) * per_job);
    gather((0..job_count).map(job), job_count, |places| search.run(places))
}

fn search_odd(p: u64, n: u64, uniformity: u8, part: Part) -> Result<BTreeSet<u64>> {
    progress::begin("building the field");
    let zech = Zech::of(&p.into(), n)?;
    let job_count = (zech.order() / n / part.count).div_ceil(BLOCK as u64).max(1);
    gather(ordered::blocks(part.of_leaders(p, n), BLOCK), job_count, |block| {
        let mut found = BTreeSet::new();
        for l in block {
            if odd::has_uniformity(&zech, l, uniformity)? {
                found.insert(l);
            }
        }
        Ok(found)
    })
}
