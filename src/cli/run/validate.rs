//! Whether the options make sense for a query. All of it is decided before any work.

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::options::Options;
use crate::cli::answer::{
    ALONE, Answer, BIGINT, BINARY, BITS, Field, Filter, MAX_STREAMED, MAY_MEASURE, MEASURE, PARAMETER, R, STREAM,
    Settings, Source, WINDOW, WITHOUT_CROSS_CHECK,
};
use crate::cli::read::WrittenQuery;
use crate::number::{Limit, require_bigint, require_memory};
use crate::property::measure::field::MAX_FIELD_N;
use crate::property::measure::zech::measurable_size;
use crate::query::{AnyQuery, Error, Method, Query};

/// The peak, in bytes for each digit, of a bigint answer with all its carries held twice.
const CARRY_MATRIX_PEAK_PER_DIGIT: u64 = 14;

impl Options {
    /// Refuses what only one query can do.
    pub fn admit_many_rows(&self) -> Result<()> {
        let alone = self.print.iter().find(|field| field.needs(ALONE)).map(|field| field.name);
        match alone.or(self.explain.then_some("--explain")).or(self.expect.as_ref().map(|_| "--expect")) {
            Some(what) => bail!("{what} is for a single query, not for a sweep, a batch or --only"),
            None => Ok(()),
        }
    }

    /// The digits that a field streams in so many rows, whose n add up to `all_n`.
    fn streamed(&self, field: &Field, rows: f64, all_n: f64) -> f64 {
        match &self.settings.bits {
            Some(window) if field.needs(WINDOW) => rows * (window.end - window.start) as f64,
            _ => all_n * f64::from(field.needs(STREAM)),
        }
    }

    pub fn admit_streamed(&self, fields: &[&Field], rows: f64, all_n: f64) -> Result<()> {
        let unprinted = self.settings.verifies_unprinted(fields).then(|| Field::find("raw")).flatten();
        let digits: f64 = fields.iter().copied().chain(unprinted).map(|field| self.streamed(field, rows, all_n)).sum();
        let what = if unprinted.is_some() { "--verify would read" } else { "that is" };
        ensure!(
            digits <= MAX_STREAMED as f64,
            "{what} {digits:.3e} digits, past the limit of 2^40 for one call; ask for fewer, as with --bits LO..HI"
        );
        Ok(())
    }

    pub fn may_measure(&self, fields: &[&Field]) -> bool {
        self.settings.only.is_some_and(Filter::may_measure)
            || fields.iter().any(|field| field.needs(MEASURE | MAY_MEASURE))
    }

    /// Refuses what some exponent of the query's field is past the limit for.
    pub fn admit_all_exponents(&self, fields: &[&Field], query: &dyn AnyQuery) -> Result<()> {
        if !self.may_measure(fields) {
            return Ok(());
        }
        if matches!(self.settings.only, Some(Filter::Uniformity(_))) && !query.is_odd() {
            ensure!(query.n() <= MAX_FIELD_N, Limit::Searched);
            return Ok(());
        }
        let order = measurable_size(&query.characteristic(), query.n())? - 1;
        if self.settings.only.is_some() || query.is_odd() {
            return Ok(());
        }
        // The larger the common factor with the modulus, the more Walsh transforms.
        let costliest =
            (2..=order.isqrt()).find(|&factor| order.is_multiple_of(factor)).map_or(1, |factor| order / factor);
        let posed = WrittenQuery::new(Query::power(&costliest.into(), query.n())?, None);
        Answer::new(&posed, &self.settings)
            .admit(fields)
            .with_context(|| format!("L = {costliest} is among all, unless --only is given"))
    }

    /// Refuses fields and options that have no meaning for the query, or are past a limit.
    pub fn admit(&self, fields: &[&Field], posed @ WrittenQuery { query, parameter, .. }: &WrittenQuery) -> Result<()> {
        let (n, Settings { method, checks, only, bits, .. }) = (query.n(), &self.settings);
        if let Some(window) = bits {
            let windowed = || fields.iter().filter(|field| field.needs(WINDOW));
            let len =
                if windowed().count() > 0 && windowed().all(|field| field.needs(BITS)) { query.width() } else { n };
            ensure!(window.end <= len, "--bits goes past the last position, which is {}", len - 1);
        }
        if query.is_odd() {
            ensure!(*method != Some(Method::ClosedForm), Error::NoClosedForm);
        }
        let has_no_theorems = query.is_odd();
        let require_measurable = |what| measurable_size(&query.characteristic(), n).map(drop).context(what);
        ensure!(*only != Some(Filter::ZeroApn) || !query.is_odd(), "--only 0-apn is for characteristic 2");
        if only.is_some_and(|filter| filter.needs_table(query.is_odd())) {
            require_measurable("--only")?;
        }
        let require_bigint = |what| require_bigint(n).with_context(|| format!("{what} at n = {n}"));
        if checks.bigint {
            require_bigint("--cross-check").map_err(|error| anyhow!("{error:#}; {WITHOUT_CROSS_CHECK}"))?;
        }
        let options = [(self.expect.is_some(), "--expect"), (*method == Some(Method::Bigint), "--method bigint")];
        options.iter().filter(|(given, _)| *given).try_for_each(|&(_, name)| require_bigint(name))?;

        for field @ &Field { name, .. } in fields.iter().copied() {
            let has_r = (!field.needs(R) || query.r().is_some()) && (!field.needs(PARAMETER) || parameter.is_some());
            ensure!(has_r, "{name} has no meaning for {}, which is no family with an r", query.family_name());
            if let Source::Letter(letter) = field.source {
                ensure!(posed.letter(letter).is_some(), "{letter} is no field, and no letter of this query");
            }
            ensure!(!field.needs(BINARY) || !query.is_odd(), "{name} is not implemented in odd characteristic");
            if field.needs(BIGINT) {
                require_bigint(name)?;
            }
            if name == "carry-matrix" && *method == Some(Method::Bigint) {
                require_memory(CARRY_MATRIX_PEAK_PER_DIGIT * n).context(name)?;
            }
            if field.needs(MEASURE) || (field.needs(MAY_MEASURE) && has_no_theorems) {
                require_measurable(name)?;
            }
            let len = if field.needs(BITS) { query.width() } else { n };
            self.format.admit_entries(name, self.streamed(field, 1.0, len as f64) as u64)?;
        }
        self.admit_streamed(fields, 1.0, n as f64)
    }
}
