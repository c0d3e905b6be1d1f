//! The cryptographic properties of a map x^l, in either characteristic: by theorem where one applies, and otherwise
//! measured.
//!
//! `binary` and `odd` hold what each characteristic does in a way of its own.

mod binary;
mod odd;
mod small;

use std::cell::OnceCell;
use std::fmt;

use anyhow::{Context, Result, bail};
use num_integer::Integer;

use super::apn::Collision;
use super::measure::odd_walsh::has_whole_values;
use super::measure::{Over, boomerang, early_stop};
use super::theorem_about;
use crate::form::family::class::{Class, classes_of_exponent};
use crate::form::family::theorem::Theorem;
use crate::number::{MAX_BIGINT_BITS, get_or_try_init};
use crate::query::{AnyInverse, AnyQuery};
use binary::BinaryMap;
use small::SmallMap;

pub(crate) const UNDECIDED: &str = "UNDECIDED: this exponent shows no collision, and is in no known family. It may be a \
    new APN exponent, but kinv has not proved that";

const ONLY_BINARY: &str = "this is not implemented in odd characteristic";

/// Each number of solutions that occurs, ascending, with how many right-hand sides b have it.
type SolutionCounts = Vec<(u64, u64)>;

/// Is told what long work is under way, and the fraction of it that is done if that is known.
pub(crate) type Report = fn(task: &'static str, done: Option<f64>);

/// The differential uniformity, and how it is known.
pub(crate) enum Uniformity {
    Proved(Theorem),
    /// The theorem is about the inverse map.
    ProvedForInverse(Theorem),
    Measured(u64),
}

impl Uniformity {
    pub(crate) fn value(&self) -> u64 {
        match self {
            Self::Proved(theorem) | Self::ProvedForInverse(theorem) => theorem.uniformity,
            Self::Measured(value) => *value,
        }
    }
}

impl fmt::Display for Uniformity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}, ", self.value(), if self.value() == 2 { " (APN)" } else { "" })?;
        match self {
            Self::Proved(theorem) => write!(f, "by theorem: {}", theorem.source),
            Self::ProvedForInverse(theorem) => write!(f, "by theorem for the inverse map: {}", theorem.source),
            Self::Measured(_) => f.write_str("measured"),
        }
    }
}

/// The map in its own characteristic.
enum Map<'q> {
    Binary(BinaryMap<'q>),
    /// Its small field is set up for each measurement.
    Odd,
}

/// Nothing is worked out until it is asked for, and a spectrum that two properties need is measured once.
pub(crate) struct Properties<'q> {
    query: &'q AnyQuery,
    map: Map<'q>,
    report: Report,
    spectrum: OnceCell<SolutionCounts>,
    boomerang_spectrum: OnceCell<SolutionCounts>,
}

/// The largest number of solutions in a spectrum, which is its uniformity.
fn uniformity_of(spectrum: &[(u64, u64)]) -> u64 {
    spectrum.last().map_or(0, |&(solutions, _)| solutions)
}

impl<'q> Properties<'q> {
    pub(crate) fn new(query: &'q AnyQuery, report: Report) -> Self {
        let map = match query {
            AnyQuery::Binary(query) => Map::Binary(BinaryMap::new(query, report)),
            AnyQuery::Odd(_) => Map::Odd,
        };
        Self { query, map, report, spectrum: OnceCell::new(), boomerang_spectrum: OnceCell::new() }
    }

    fn small_map(&self) -> Result<SmallMap> {
        Ok(SmallMap::new(self.query, self.report)?)
    }

    /// The known exponents in the exponent's cyclotomic coset. None is known in odd characteristic.
    pub(crate) fn classes(&self) -> Vec<Class> {
        match self.query {
            AnyQuery::Binary(query) => classes_of_exponent(query.exponent()),
            AnyQuery::Odd(_) => Vec::new(),
        }
    }

    /// The theorem that gives the uniformity of the exponent's family or class.
    pub(crate) fn theorem(&self) -> Option<Theorem> {
        match self.query {
            AnyQuery::Binary(query) => theorem_about(query),
            AnyQuery::Odd(_) => None,
        }
    }

    /// The uniformity by a theorem. One for the inverse is looked for only if n is at most `max_searched_n`. `known` is
    /// the inverse, if it has been computed already.
    pub(crate) fn proved_uniformity(
        &self,
        known: Option<&AnyInverse>,
        max_searched_n: u64,
    ) -> Result<Option<Uniformity>> {
        match (self.theorem(), &self.map) {
            (None, Map::Binary(map)) if self.query.n() <= max_searched_n => {
                Ok(map.theorem_for_inverse(known)?.map(Uniformity::ProvedForInverse))
            }
            (theorem, _) => Ok(theorem.map(Uniformity::Proved)),
        }
    }

    /// The differential uniformity. `known` is the inverse, if it has been computed already.
    pub(crate) fn uniformity(&self, known: Option<&AnyInverse>) -> Result<Uniformity> {
        if let Some(proved) = self.proved_uniformity(known, MAX_BIGINT_BITS)? {
            return Ok(proved);
        }
        let spectrum = self.spectrum().context("no theorem gives the uniformity of this exponent")?;
        Ok(Uniformity::Measured(uniformity_of(spectrum)))
    }

    /// Whether the map has this uniformity, which is 1 or 2. `None` is [`UNDECIDED`].
    pub(crate) fn has_uniformity(&self, uniformity: u8) -> Result<Option<bool>> {
        match &self.map {
            _ if self.query.is_constant() => Ok(Some(false)),
            Map::Binary(map) => map.has_uniformity(uniformity),
            Map::Odd => odd::has_uniformity(&self.small_map()?, uniformity).map(Some),
        }
    }

    /// Why the map is not APN, or `None` if it is.
    pub(crate) fn collision(&self) -> Result<Option<Collision>> {
        match &self.map {
            Map::Binary(map) => map.collision(),
            Map::Odd => bail!(ONLY_BINARY),
        }
    }

    /// The differential spectrum, measured.
    pub(crate) fn spectrum(&self) -> Result<&[(u64, u64)]> {
        let progress = |done| (self.report)("measuring the spectrum", Some(done));
        let spectrum = get_or_try_init(&self.spectrum, || match &self.map {
            Map::Binary(map) => Ok(map.table()?.spectrum(&progress)?),
            Map::Odd => odd::spectrum(&self.small_map()?, &progress),
        })?;
        Ok(spectrum)
    }

    pub(crate) fn boomerang_spectrum(&self) -> Result<&[(u64, u64)]> {
        let spectrum = get_or_try_init(&self.boomerang_spectrum, || {
            let map = self.small_map()?;
            if map.is_constant {
                // No two images differ.
                return Ok(vec![(0, map.size - 1)]);
            }
            boomerang::require_few_pairs(map.p, map.n, map.l)?;
            let progress = |done| (self.report)("measuring the boomerang spectrum", Some(done));
            boomerang::spectrum(&*map.logarithms()?, map.l, &progress)
        })?;
        Ok(spectrum)
    }

    pub(crate) fn boomerang_uniformity(&self) -> Result<u64> {
        self.boomerang_spectrum().map(uniformity_of)
    }

    /// Refuses a Walsh spectrum that is past its limit, or is not of whole numbers. It measures nothing.
    pub(crate) fn require_walsh(&self, over: Over) -> Result<()> {
        match &self.map {
            Map::Binary(map) if over == Over::AllComponents => Ok(map.table()?.walsh_transforms().map(drop)?),
            // One transform is within the limit in every field that can be measured.
            Map::Binary(_) => Ok(()),
            Map::Odd => odd::walsh_transforms(&self.small_map()?, over).map(drop),
        }
    }

    /// Each Walsh value, ascending, with its count.
    pub(crate) fn walsh(&self, over: Over) -> Result<Vec<(i64, u64)>> {
        let progress = |done| (self.report)("measuring the Walsh spectrum", Some(done));
        Ok(match &self.map {
            Map::Binary(map) => map.table()?.walsh(over, &progress)?,
            Map::Odd => odd::walsh_transforms(&self.small_map()?, over)?.spectrum(&progress)?,
        })
    }

    pub(crate) fn nonlinearity(&self) -> Result<u64> {
        let progress = |done| (self.report)("measuring the nonlinearity", Some(done));
        match &self.map {
            Map::Binary(map) => Ok(map.table()?.nonlinearity(&progress)?),
            Map::Odd => bail!(ONLY_BINARY),
        }
    }

    /// Whether the map is 0-APN: (x + 1)^l + x^l = 1 has no solution but 0 and 1. The constant map x^0 needs no case of
    /// its own here or in [`Self::is_locally_apn`]: it passes, as x^(p^n - 1) does.
    pub(crate) fn is_zero_apn(&self) -> Result<bool> {
        let map = self.small_map()?;
        Ok(early_stop::is_zero_apn(&*map.logarithms()?, map.l))
    }

    /// Whether the derivative takes each value outside GF(p) at most twice.
    pub(crate) fn is_locally_apn(&self) -> Result<bool> {
        let map = self.small_map()?;
        // A prime field has no such value.
        Ok(map.n == 1 || early_stop::is_locally_apn(&*map.logarithms()?, map.l)?)
    }

    /// Whether the exponent is invertible, and its Walsh component takes exactly three values, all whole numbers.
    pub(crate) fn is_three_valued(&self) -> Result<bool> {
        let SmallMap { p, l, size, .. } = self.small_map()?;
        let is_invertible = l.gcd(&(size - 1)) == 1;
        Ok(is_invertible && has_whole_values(p, l) && self.walsh(Over::FirstComponent)?.len() == 3)
    }
}
