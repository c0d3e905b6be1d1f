//! A map in odd characteristic. kinv knows no families there, so everything is measured.

use super::small::SmallMap;
use crate::apn;
use crate::measure::odd_walsh::OddWalsh;
use crate::measure::{Over, Progress, SolutionCounts};
use crate::query::Result;

pub(super) fn walsh_transforms(map: &SmallMap, over: Over) -> Result<OddWalsh> {
    OddWalsh::new(map.p, map.n, map.l, over)
}

pub(super) fn spectrum(map: &SmallMap, progress: Progress) -> Result<SolutionCounts> {
    if map.is_constant {
        // The derivative is 0 everywhere.
        return Ok(vec![(0, map.size - 1), (map.size, 1)]);
    }
    Ok(map.logarithms()?.spectrum(map.l, progress)?)
}

pub(super) fn has_uniformity(map: &SmallMap, uniformity: u8) -> Result<bool> {
    Ok(apn::odd::has_uniformity(&*map.logarithms()?, map.l, uniformity)?)
}
