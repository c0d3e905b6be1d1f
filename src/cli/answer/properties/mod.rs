//! The cryptographic properties of one row's map x^l: by theorem where one applies, and otherwise measured.
//!
//! What differs between the characteristics is behind the trait in `map`. What is the same for both is here.

mod binary;
mod facts;
mod map;
mod odd;
mod small_map;

pub use facts::MAX_THOROUGH_N;
pub use map::UNDECIDED;

use std::cell::OnceCell;

use anyhow::{Context, Result};
use num_integer::Integer;

use super::cell::get_or_try_init;
use crate::cli::terminal::progress;
use crate::number::MAX_BIGINT_BITS;
use crate::property::measure::odd_walsh::has_whole_values;
use crate::property::measure::{Over, boomerang, early_stop};
use crate::query::{AnyInverse, AnyQuery};
use binary::BinaryMap;
use map::{Map, SolutionCounts, Uniformity};
use odd::OddMap;
use small_map::SmallMap;

/// Nothing is worked out until it is asked for, and a spectrum that two fields need is measured once.
pub struct Properties<'q> {
    query: &'q dyn AnyQuery,
    map: OnceCell<Box<dyn Map + 'q>>,
    spectrum: OnceCell<SolutionCounts>,
    boomerang_spectrum: OnceCell<SolutionCounts>,
}

/// The largest number of solutions in a spectrum, which is its uniformity.
fn uniformity_of(spectrum: &[(u64, u64)]) -> u64 {
    spectrum.last().map_or(0, |&(solutions, _)| solutions)
}

impl<'q> Properties<'q> {
    pub fn new(query: &'q dyn AnyQuery) -> Self {
        Self { query, map: OnceCell::new(), spectrum: OnceCell::new(), boomerang_spectrum: OnceCell::new() }
    }

    /// The map, in its own characteristic.
    pub fn map(&self) -> &dyn Map {
        &**self.map.get_or_init(|| match self.query.binary() {
            Some(query) => Box::new(BinaryMap::new(query)),
            None => Box::new(OddMap { query: self.query }),
        })
    }

    /// The differential spectrum.
    pub fn spectrum(&self) -> Result<&[(u64, u64)]> {
        Ok(get_or_try_init(&self.spectrum, || self.map().spectrum())?)
    }

    /// The uniformity by a theorem. One for the inverse is looked for only if n is at most `max_searched_n`.
    fn proved_uniformity(&self, known: Option<&dyn AnyInverse>, max_searched_n: u64) -> Result<Option<Uniformity>> {
        match self.map().theorem() {
            None if self.query.n() <= max_searched_n => {
                Ok(self.map().theorem_for_inverse(known)?.map(Uniformity::ProvedForInverse))
            }
            theorem => Ok(theorem.map(Uniformity::Proved)),
        }
    }

    /// The differential uniformity. `known` is the inverse, if it has been computed already.
    pub fn uniformity(&self, known: Option<&dyn AnyInverse>) -> Result<Uniformity> {
        if let Some(proved) = self.proved_uniformity(known, MAX_BIGINT_BITS)? {
            return Ok(proved);
        }
        let spectrum = self.spectrum().context("no theorem gives the uniformity of this exponent")?;
        Ok(Uniformity::Measured(uniformity_of(spectrum)))
    }

    /// Whether the map has this uniformity, which is 1 or 2. `None` is [`UNDECIDED`].
    pub fn has_uniformity(&self, uniformity: u8) -> Result<Option<bool>> {
        if self.query.is_constant() { Ok(Some(false)) } else { self.map().has_uniformity(uniformity) }
    }

    pub fn boomerang_spectrum(&self) -> Result<&[(u64, u64)]> {
        let spectrum = get_or_try_init(&self.boomerang_spectrum, || {
            let map = SmallMap::new(self.query)?;
            if self.query.is_constant() {
                // No two images differ.
                return Ok(vec![(0, map.size - 1)]);
            }
            boomerang::require_few_pairs(map.p, map.n, map.l)?;
            let report = |done| progress::report("measuring the boomerang spectrum", done);
            boomerang::spectrum(&*map.logarithms()?, map.l, &report)
        })?;
        Ok(spectrum)
    }

    pub fn boomerang_uniformity(&self) -> Result<u64> {
        self.boomerang_spectrum().map(uniformity_of)
    }

    /// Whether the map is 0-APN: (x + 1)^l + x^l = 1 has no solution but 0 and 1. The constant map x^0 needs no case of
    /// its own here or in [`Self::is_locally_apn`]: it passes, as x^(p^n - 1) does.
    pub fn is_zero_apn(&self) -> Result<bool> {
        let map = SmallMap::new(self.query)?;
        Ok(early_stop::is_zero_apn(&*map.logarithms()?, map.l))
    }

    pub fn is_locally_apn(&self) -> Result<bool> {
        let map = SmallMap::new(self.query)?;
        Ok(early_stop::is_locally_apn(&*map.logarithms()?, map.l)?)
    }

    /// Whether the exponent is invertible, and its Walsh component takes exactly three values, all whole numbers.
    pub fn is_three_valued(&self) -> Result<bool> {
        let SmallMap { p, l, size, .. } = SmallMap::new(self.query)?;
        let is_invertible = l.gcd(&(size - 1)) == 1;
        Ok(is_invertible && has_whole_values(p, l) && self.map().walsh(Over::FirstComponent)?.len() == 3)
    }
}
