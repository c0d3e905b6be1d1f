//! A map in odd characteristic. kinv knows no families there, so everything is measured.

use anyhow::Result;

use super::map::{Map, SolutionCounts};
use super::small_map::SmallMap;
use crate::cli::terminal::progress;
use crate::property::apn::odd::has_uniformity;
use crate::property::measure::Over;
use crate::property::measure::odd_walsh::OddWalsh;
use crate::query::AnyQuery;

pub struct OddMap<'q> {
    pub query: &'q dyn AnyQuery,
}

impl OddMap<'_> {
    fn walsh_transforms(&self, over: Over) -> Result<OddWalsh> {
        let SmallMap { p, n, l, .. } = SmallMap::new(self.query)?;
        OddWalsh::new(p, n, l, over)
    }
}

impl Map for OddMap<'_> {
    fn spectrum(&self) -> Result<SolutionCounts> {
        let map = SmallMap::new(self.query)?;
        if self.query.is_constant() {
            // The derivative is 0 everywhere.
            return Ok(vec![(0, map.size - 1), (map.size, 1)]);
        }
        Ok(map.logarithms()?.spectrum(map.l, &|done| progress::report("measuring the spectrum", done))?)
    }

    fn require_walsh(&self, over: Over) -> Result<()> {
        self.walsh_transforms(over).map(drop)
    }

    fn walsh(&self, over: Over) -> Result<Vec<(i64, u64)>> {
        Ok(self.walsh_transforms(over)?.spectrum(&|done| progress::report("measuring the Walsh spectrum", done))?)
    }

    fn has_uniformity(&self, uniformity: u8) -> Result<Option<bool>> {
        let map = SmallMap::new(self.query)?;
        Ok(Some(has_uniformity(&*map.logarithms()?, map.l, uniformity)?))
    }
}
