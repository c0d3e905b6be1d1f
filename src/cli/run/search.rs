//! The exponents that `all` stands for: every coset leader, or those that the APN search finds.

use std::collections::BTreeSet;

use anyhow::Result;

use super::ordered;
use crate::cli::terminal::progress;
use crate::number::coset_leaders;
use crate::property::measure::apn::ApnTest;
use crate::property::measure::zech::Zech;

/// The classes that a thread takes at a time.
const BLOCK: usize = 1024;

pub fn every_leader(p: u64, n: u64) -> Result<Box<dyn Iterator<Item = u64>>> {
    Ok(Box::new(coset_leaders(p, n).map(|(leader, _)| leader)))
}

/// For characteristic 2.
pub fn apn_leaders(p: u64, n: u64) -> Result<Box<dyn Iterator<Item = u64>>> {
    progress::report_sweep(0.0);
    let (zech, leaders) = (Zech::of(&p.into(), n)?, every_leader(p, n)?);
    let (mut found, mut done) = (BTreeSet::new(), 0);
    ordered::for_each(
        ordered::blocks(leaders, BLOCK),
        |block| ApnTest::new(&zech).search(&block),
        |apn| {
            // Later classes are ever more often left to their inverses.
            done += BLOCK as u64;
            progress::report_sweep(1.0 - (1.0 - (done * n) as f64 / (1_u64 << n) as f64).powi(2));
            found.extend(apn?);
            Ok(())
        },
    )?;
    Ok(Box::new(found.into_iter()))
}
