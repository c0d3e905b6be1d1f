//! The exponents that `all` stands for: the *leader*, or least member, of every cyclotomic coset but {0}, or only the
//! leaders that survive a search for APN or planar maps.

use std::cell::OnceCell;
use std::time::Instant;

use super::options::Options;
use crate::apn::odd::search_odd;
use crate::apn::{Found, Part, Search};
use crate::cli::terminal::{Context, Result, progress, say};
use crate::number::Prime;

const SECONDS_PER_DAY: f64 = 86_400.0;

/// The coset leaders of the options' part, ascending. With a `uniformity`, which is 1 or 2, the leaders that are known
/// not to have it are left out.
pub fn leaders(p: u64, n: u64, uniformity: Option<u8>, options: &Options) -> Result<Box<dyn Iterator<Item = u64>>> {
    let part = options.part.unwrap_or(Part::WHOLE);
    Ok(match (p, uniformity) {
        (_, None) => Box::new(part.leaders(p, n)),
        // No map is planar in characteristic 2.
        (2, Some(1)) => Box::new(std::iter::empty()),
        (2, _) => {
            let Found { exponents, account } = search_binary(n, part)?;
            let which = options.part.map(|part| format!(", part {}/{}", part.index + 1, part.count));
            let mut line = (which.is_some() || options.settings.checks.product)
                .then(|| format!("n = {n}{}: {account}", which.unwrap_or_default()));
            // The account is said once the last row has been written, so that it vouches for the rows too.
            let last_word = std::iter::from_fn(move || line.take().inspect(|line| say(line)).and(None));
            Box::new(exponents.into_iter().chain(last_word))
        }
        (_, Some(uniformity)) => {
            progress::begin("building the field");
            Box::new(search_odd(&Prime::new(p.into())?, n, uniformity, part, &show_progress())?.into_iter())
        }
    })
}

/// Shows the fraction of a search that is done, and the time that is left.
fn show_progress() -> impl Fn(f64) {
    // The first job also sets the search up, so the pace is taken from its end.
    let first = OnceCell::new();
    move |done| {
        let (start, done_at_start) = *first.get_or_init(|| (Instant::now(), done));
        let pace = if done > done_at_start { start.elapsed().as_secs_f64() / (done - done_at_start) } else { 0.0 };
        progress::report_search(done, pace * (1.0 - done));
    }
}

fn search_binary(n: u64, part: Part) -> Result<Found> {
    progress::pause();
    progress::begin("setting up the search");
    let context = || format!("the search at n = {n}");
    let search = Search::new(n)?;
    let threads = search.threads_that_fit().with_context(context)?;
    let seconds = search.seconds() / part.count as f64 / threads.max(1) as f64;
    if seconds > SECONDS_PER_DAY {
        let duration = progress::duration(seconds);
        say(&format!("the search at n = {n} will take about {duration} here; --part I/K splits it over machines"));
    }
    search.run_part(part, threads, &show_progress()).with_context(context)
}
