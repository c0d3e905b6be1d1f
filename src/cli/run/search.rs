//! The exponents that `all` stands for: the *leader*, or least member, of every cyclotomic coset but {0}, or only the
//! leaders that survive a search for APN or planar maps.

use std::collections::BTreeSet;
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use super::options::Options;
use super::ordered;
use crate::cli::read::{Expression, Scope};
use crate::cli::terminal::{progress, quoted, say};
use crate::number::coset_leaders;
use crate::property::apn::{Account, Findings, Part, Search, odd};
use crate::property::measure::zech::Zech;

/// The leaders that a thread takes at a time in odd characteristic.
const BLOCK: usize = 1024;

const SECONDS_PER_DAY: f64 = 86_400.0;

/// Reads the value of `--part`.
pub fn parse_part(text: &str) -> Result<Part> {
    let number = |name, text| Scope::default().count(&Expression::parse(name, text)?, 1).map(i64::unsigned_abs);
    let (index, count) =
        text.split_once('/').with_context(|| format!("--part takes I/K, as in 3/8, and {} is not", quoted(text)))?;
    let (index, count) = (number("the I of --part", index)?, number("the K of --part", count)?);
    ensure!(index <= count, "--part I/K needs an I from 1 to K");
    Ok(Part { index: index - 1, count })
}

/// Every K-th coset leader.
fn leaders_of_part(p: u64, n: u64, part: Part) -> impl Iterator<Item = u64> {
    let leaders = coset_leaders(p, n).map(|(leader, _)| leader);
    leaders.zip(0..).filter_map(move |(leader, place)| (place % part.count == part.index).then_some(leader))
}

/// The coset leaders of the options' part, ascending. With a `uniformity`, which is 1 or 2, the leaders that are known
/// not to have it are left out.
pub fn leaders(p: u64, n: u64, uniformity: Option<u8>, options: &Options) -> Result<Box<dyn Iterator<Item = u64>>> {
    let part = options.part.unwrap_or(Part::WHOLE);
    Ok(match (p, uniformity) {
        (_, None) => Box::new(leaders_of_part(p, n, part)),
        // No map is planar in characteristic 2.
        (2, Some(1)) => Box::new(std::iter::empty()),
        (2, _) => {
            let (found, account) = search_binary(n, part)?;
            let which = options.part.map(|part| format!(", part {}/{}", part.index + 1, part.count));
            let mut line = (which.is_some() || options.settings.checks.product)
                .then(|| format!("n = {n}{}: {account}", which.unwrap_or_default()));
            // The account is said once the last row has been written, so that it vouches for the rows too.
            let last_word = std::iter::from_fn(move || line.take().inspect(|line| say(line)).and(None));
            Box::new(found.into_iter().chain(last_word))
        }
        (_, Some(uniformity)) => Box::new(search_odd(p, n, uniformity, part)?.into_iter()),
    })
}

/// Runs the jobs on several threads, and hands what each finds to `take`. `job_count` may be an estimate, since it
/// serves only to show the progress and the time that is left.
fn gather<Job: Send, Found: Send>(
    threads: usize,
    jobs: impl Iterator<Item = Job>,
    job_count: u64,
    work: impl Fn(Job) -> Result<Found> + Sync,
    mut take: impl FnMut(Found),
) -> Result<()> {
    let mut done = 0_u64;
    // The first job also sets the search up, so the pace is taken from its end.
    let mut start = None;
    ordered::for_each(threads, jobs, work, |found| {
        take(found?);
        done += 1;
        let pace = start.get_or_insert_with(Instant::now).elapsed().as_secs_f64() / (done - 1).max(1) as f64;
        progress::report_search(done as f64 / job_count as f64, pace * job_count.saturating_sub(done) as f64);
        Ok(())
    })
}

fn search_binary(n: u64, part: Part) -> Result<(BTreeSet<u64>, Account)> {
    progress::pause();
    progress::begin("setting up the search");
    let search = Search::new(n)?;
    let threads =
        search.threads_that_fit(ordered::useful_threads()).with_context(|| format!("the search at n = {n}"))?;
    let seconds = search.seconds() / part.count as f64 / threads.max(1) as f64;
    if seconds > SECONDS_PER_DAY {
        let duration = progress::duration(seconds);
        say(&format!("the search at n = {n} will take about {duration} here; --part I/K splits it over machines"));
    }
    let (jobs, mut findings) = (search.jobs(part), Findings::default());
    let job_count = jobs.size_hint().0 as u64;
    gather(threads, jobs, job_count, |places| search.run(places), |more| findings.add(more))?;
    let account = search.audit(part, &findings)?;
    Ok((findings.leaders, account))
}

fn search_odd(p: u64, n: u64, uniformity: u8, part: Part) -> Result<BTreeSet<u64>> {
    progress::begin("building the field");
    let zech = Zech::of(&p.into(), n)?;
    let job_count = (zech.order() / n / part.count).div_ceil(BLOCK as u64).max(1);
    let survivors = |block: Vec<u64>| {
        let mut found = Vec::new();
        for l in block {
            if odd::has_uniformity(&zech, l, uniformity)? {
                found.push(l);
            }
        }
        Ok(found)
    };
    let (jobs, mut found) = (ordered::blocks(leaders_of_part(p, n, part), BLOCK), BTreeSet::new());
    gather(ordered::useful_threads(), jobs, job_count, survivors, |more| found.extend(more))?;
    Ok(found)
}
