//! The cryptographic properties of one map: by theorem where one applies, otherwise measured.

use std::cell::OnceCell;

use anyhow::{Context, Result};

use crate::cli::terminal::progress;
use crate::number::limits::MAX_BIGINT_BITS;
use crate::property::measure::PowerMap;
use crate::property::theorem::{Theorem, is_apn_by_theorem};
use crate::query::binary::Query;
use crate::query::error::Error;
use crate::query::inverse::Inverse;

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

pub struct Properties<'q> {
    query: &'q Query,
    map: OnceCell<Result<PowerMap, Error>>,
    spectrum: OnceCell<Result<Vec<(u64, u64)>, Error>>,
}

impl<'q> Properties<'q> {
    pub fn new(query: &'q Query) -> Self {
        Self { query, map: OnceCell::new(), spectrum: OnceCell::new() }
    }

    fn map(&self) -> Result<&PowerMap, Error> {
        self.map.get_or_init(|| PowerMap::new(self.query)).as_ref().map_err(Clone::clone)
    }

    pub fn spectrum(&self) -> Result<&[(u64, u64)], Error> {
        let measure = || self.map()?.spectrum(&|done| progress::report("measuring the spectrum", done));
        self.spectrum.get_or_init(measure).as_deref().map_err(Clone::clone)
    }

    pub fn walsh_transforms(&self) -> Result<u64, Error> {
        self.map()?.walsh_transforms()
    }

    pub fn nonlinearity(&self) -> Result<u64, Error> {
        self.map()?.nonlinearity(&|done| progress::report("measuring the nonlinearity", done))
    }

    /// The inverse's class is searched too, if n is at most `max_searched_n`. It is computed only if not `known`.
    pub fn proved_uniformity(&self, known: Option<&Inverse>, max_searched_n: u64) -> Option<Uniformity> {
        if let Some(theorem) = Theorem::about(self.query) {
            return Some(Uniformity::Proved(theorem));
        }
        if self.query.n() > max_searched_n {
            return None;
        }
        let classes = match known {
            Some(inverse) => inverse.classes(),
            None => self.query.invert().and_then(|inverse| inverse.classes()),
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

    pub fn is_apn(&self) -> Result<bool> {
        is_apn_by_theorem(self.query).map_or_else(|| Ok(self.uniformity(None).context("--only apn")?.value() == 2), Ok)
    }
}
