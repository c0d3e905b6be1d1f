//! The cryptographic properties of one map: by theorem where one applies, otherwise measured.

use std::cell::OnceCell;
use std::fmt;

use anyhow::{Context, Result};

use crate::cli::terminal::progress;
use crate::form::family::class::{Class, classes};
use crate::form::family::theorem::Theorem;
use crate::number::limits::{MAX_BIGINT_BITS, MAX_MEASURED_N};
use crate::property::measure::PowerMap;
use crate::property::theorem::{is_apn_by_theorem, theorem_about};
use crate::query::error::Error;
use crate::query::inverse::Inverse;
use crate::query::question::{Question, Solution};

pub enum Uniformity {
    Proved(Theorem),
    /// The theorem is about the inverse map.
    ProvedForInverse(Theorem),
    Measured(u64),
}

impl Uniformity {
    pub fn value(&self) -> u64 {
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

/// Up to this n, the report and `--explain` cross-check and search the inverse's coset unasked.
pub const MAX_THOROUGH_N: u64 = 1 << 16;

/// Up to this n, they also measure what no theorem gives.
const MAX_UNASKED_MEASURE_N: u64 = 16;

/// What can be said at once about a map and its inverse.
pub enum Fact {
    ExponentClass(String),
    InverseClass(String),
    Uniformity(Uniformity),
    /// It would take long, but can be asked for.
    UniformityNotComputed,
    Nonlinearity(u64),
    NotEaEquivalent,
}

pub struct Properties<'q> {
    query: &'q dyn Question,
    map: OnceCell<Result<Box<PowerMap>, Error>>,
    spectrum: OnceCell<Result<Vec<(u64, u64)>, Error>>,
}

impl<'q> Properties<'q> {
    pub fn new(query: &'q dyn Question) -> Self {
        Self { query, map: OnceCell::new(), spectrum: OnceCell::new() }
    }

    fn map(&self) -> Result<&PowerMap> {
        let query = self.query.binary().context("this is not implemented in odd characteristic")?;
        Ok(self.map.get_or_init(|| PowerMap::new(query).map(Box::new)).as_deref().map_err(Clone::clone)?)
    }

    pub fn classes(&self) -> Vec<Class> {
        self.query.binary().map_or_else(Vec::new, |query| classes(&query.exponent().reduced()))
    }

    pub fn spectrum(&self) -> Result<&[(u64, u64)]> {
        let map = self.map()?;
        let measure = || map.spectrum(&|done| progress::report("measuring the spectrum", done));
        Ok(self.spectrum.get_or_init(measure).as_deref().map_err(Clone::clone)?)
    }

    pub fn admit_walsh(&self) -> Result<()> {
        Ok(self.map()?.walsh_transforms().map(drop)?)
    }

    pub fn nonlinearity(&self) -> Result<u64> {
        Ok(self.map()?.nonlinearity(&|done| progress::report("measuring the nonlinearity", done))?)
    }

    /// The inverse's class is searched too, if n is at most `max_searched_n`. It is computed only if not `known`.
    fn proved_uniformity(&self, known: Option<&Inverse>, max_searched_n: u64) -> Option<Uniformity> {
        let query = self.query.binary()?;
        if let Some(theorem) = theorem_about(query) {
            return Some(Uniformity::Proved(theorem));
        }
        if self.query.n() > max_searched_n {
            return None;
        }
        let classes = match known {
            Some(inverse) => inverse.classes(),
            None => query.invert().and_then(|inverse| inverse.classes()),
        };
        classes.ok()?.iter().find_map(|class| class.theorem).map(Uniformity::ProvedForInverse)
    }

    pub fn uniformity(&self, known: Option<&Inverse>) -> Result<Uniformity> {
        if let Some(proved) = self.proved_uniformity(known, MAX_BIGINT_BITS) {
            return Ok(proved);
        }
        let spectrum = self.spectrum().context("no theorem gives the uniformity of this exponent")?;
        Ok(Uniformity::Measured(spectrum.last().map_or(0, |&(solutions, _)| solutions)))
    }

    pub fn facts(&self, solution: &dyn Solution) -> Result<Vec<Fact>> {
        let Some((query, inverse)) = self.query.binary().zip(solution.binary()) else { return Ok(Vec::new()) };
        let names =
            |classes: Vec<Class>| classes.iter().map(Class::to_string).reduce(|all, name| format!("{all}, {name}"));
        let (n, mut facts) = (query.n(), Vec::new());
        facts.extend(names(self.classes()).filter(|_| query.family().is_none()).map(Fact::ExponentClass));
        facts.extend(
            (n <= MAX_THOROUGH_N).then(|| inverse.classes()).transpose()?.and_then(names).map(Fact::InverseClass),
        );
        if n <= MAX_UNASKED_MEASURE_N {
            facts.extend([Fact::Uniformity(self.uniformity(Some(inverse))?), Fact::Nonlinearity(self.nonlinearity()?)]);
        } else {
            let proved = self.proved_uniformity(Some(inverse), MAX_THOROUGH_N).map(Fact::Uniformity);
            facts.extend(proved.or((n <= MAX_MEASURED_N).then_some(Fact::UniformityNotComputed)));
        }
        // EA-equivalence keeps any degree above 1, which is the argument of Kölsch's Corollary 2.
        let (degree, inverse_degree) = (query.exponent().reduced().weight(), inverse.weight());
        facts.extend((degree != inverse_degree && degree.min(inverse_degree) >= 2).then_some(Fact::NotEaEquivalent));
        Ok(facts)
    }

    pub fn is_apn(&self) -> Result<bool> {
        self.query
            .binary()
            .and_then(is_apn_by_theorem)
            .map_or_else(|| Ok(self.uniformity(None).context("--only apn")?.value() == 2), Ok)
    }
}
