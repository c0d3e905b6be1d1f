//! Refuses options and fields that make no sense for a query, or are past a limit. All of it is decided before any
//! work.

use std::ops::Range;

use super::options::Options;
use crate::cli::answer::{
    Answer, CARRY_MATRIX, Field, Fields, Filter, MAX_STREAMED, Needs, RAW, Settings, ValueFrom, WITHOUT_CROSS_CHECK,
};
use crate::cli::meaning::WrittenQuery;
use crate::cli::terminal::{Context, Result, Stop, refuse, require};
use crate::measure::field::MAX_FIELD_N;
use crate::measure::zech::measurable_size;
use crate::query::{AnyQuery, Error, Method, Query};
use crate::system::{Limit, require_bigint, require_memory};

/// The peak, in bytes for each digit, of a bigint answer with all its carries held twice.
const CARRY_MATRIX_PEAK_PER_DIGIT: u64 = 14;

/// Refuses a query whose field is too large to measure. `what` is the field or option that would measure it.
fn require_measurable(query: &AnyQuery, what: &'static str) -> Result<()> {
    measurable_size(&query.characteristic(), query.n()).map(drop).context(what)
}

/// Refuses a query whose n digits cannot be held at once. `what` is the field or option that would hold them.
fn require_all_digits(query: &AnyQuery, what: &str) -> Result<()> {
    let n = query.n();
    require_bigint(n).with_context(|| format!("{what} at n = {n}"))
}

/// Refuses a `--bits` that goes past the last digit. It counts binary digits if all the fields that it cuts are binary,
/// and otherwise digits in base p.
fn require_window_fits(window: &Range<u64>, fields: &Fields, query: &AnyQuery) -> Result<()> {
    let counts_bits = fields.need(Needs::WINDOW) && fields.needing(Needs::WINDOW).all(|field| field.needs(Needs::BITS));
    let len = if counts_bits { query.width() } else { query.n() };
    require!(window.end <= len, "--bits goes past the last position, which is {}", len - 1);
    Ok(())
}

fn require_field_meaning(field: &Field, written: &WrittenQuery) -> Result<()> {
    let (name, query) = (field.name, &written.query);
    let lacks_r = (field.needs(Needs::R) && query.r().is_none())
        || (field.needs(Needs::PARAMETER) && written.parameter.is_none());
    require!(!lacks_r, "{name} has no meaning for {}, which is no family with an r", query.family_name());
    if let ValueFrom::Letter(letter) = field.value_from {
        require!(written.letter(letter).is_some(), "{letter} is no field, and no letter of this query");
    }
    require!(!(query.is_odd() && field.needs(Needs::BINARY)), "{name} is not implemented in odd characteristic");
    Ok(())
}

impl Options {
    /// Refuses what only a single query can do.
    pub fn validate_for_many_rows(&self) -> Result<()> {
        let alone = self.print.needing(Needs::ALONE).next().map(|field| field.name);
        match alone.or(self.explain.then_some("--explain")).or(self.expect.as_ref().map(|_| "--expect")) {
            Some(what) => refuse!("{what} is for a single query, not for a sweep, a batch or --only"),
            None => Ok(()),
        }
    }

    /// Whether either of the next two functions could refuse any query. They cannot without an option, if each field is a
    /// plain count or word.
    pub fn has_conditions(&self, fields: &Fields) -> bool {
        let Settings { method, checks, bits, only, chain_goal: _ } = &self.settings;
        let has_option = method.is_some() || checks.bigint || checks.product || bits.is_some() || only.is_some();
        has_option || self.expect.is_some() || fields.need(Needs::all().difference(Needs::INVERSE | Needs::SOLVING))
    }

    /// Refuses fields and options that have no meaning for this query.
    #[inline]
    pub fn require_meaning(&self, fields: &Fields, written: &WrittenQuery) -> Result<()> {
        let query = &written.query;
        if let Some(window) = &self.settings.bits {
            require_window_fits(window, fields, query)?;
        }
        if query.is_odd() {
            require!(self.settings.method != Some(Method::ClosedForm), Error::NoClosedForm);
            require!(self.settings.only != Some(Filter::ZeroApn), "--only 0-apn is for characteristic 2");
        }
        let mut conditional = fields.needing(Needs::R | Needs::PARAMETER | Needs::LETTER | Needs::BINARY);
        conditional.try_for_each(|field| require_field_meaning(field, written))
    }

    /// Refuses fields and options that n and p put past a limit, whatever the exponent is.
    #[inline]
    pub fn require_within_limits(&self, fields: &Fields, query: &AnyQuery) -> Result<()> {
        let Settings { method, checks, only, .. } = self.settings;
        if only.is_some_and(|filter| filter.needs_table(query.is_odd())) {
            require_measurable(query, "--only")?;
        }
        if checks.bigint {
            require_all_digits(query, "--cross-check")
                .map_err(|error| Stop::refused(format!("{error}; {WITHOUT_CROSS_CHECK}")))?;
        }
        if self.expect.is_some() {
            require_all_digits(query, "--expect")?;
        }
        if method == Some(Method::Bigint) {
            require_all_digits(query, "--method bigint")?;
            if fields.contains(&&CARRY_MATRIX) {
                require_memory(CARRY_MATRIX_PEAK_PER_DIGIT * query.n()).context(CARRY_MATRIX.name)?;
            }
        }
        fields.needing(Needs::BIGINT).try_for_each(|field| require_all_digits(query, field.name))?;
        // In odd characteristic no theorem can spare the measurement.
        let measured = if query.is_odd() { Needs::MEASURE | Needs::MAY_MEASURE } else { Needs::MEASURE };
        fields.needing(measured).try_for_each(|field| require_measurable(query, field.name))?;
        if fields.need(Needs::STREAM) || checks.product { self.require_short_row(fields, query) } else { Ok(()) }
    }

    /// Refuses a row that streams too many digits for a cell or for one call.
    fn require_short_row(&self, fields: &Fields, query: &AnyQuery) -> Result<()> {
        for field in fields.needing(Needs::STREAM) {
            let len = if field.needs(Needs::BITS) { query.width() } else { query.n() };
            self.format.require_fits_cell(field.name, self.streamed_digits(field, 1.0, len as f64) as u64)?;
        }
        self.require_short_stream(fields, 1.0, query.n() as f64)
    }

    /// The digits that a field streams over a number of `rows`, whose n add up to `sum_of_n`.
    fn streamed_digits(&self, field: &Field, rows: f64, sum_of_n: f64) -> f64 {
        match &self.settings.bits {
            Some(window) if field.needs(Needs::WINDOW) => rows * (window.end - window.start) as f64,
            _ if field.needs(Needs::STREAM) => sum_of_n,
            _ => 0.0,
        }
    }

    /// Refuses to stream over 2^40 digits in a number of `rows`, whose n add up to `sum_of_n`.
    pub fn require_short_stream(&self, fields: &Fields, rows: f64, sum_of_n: f64) -> Result<()> {
        let mut digits: f64 = fields.iter().map(|field| self.streamed_digits(field, rows, sum_of_n)).sum();
        // Where no field prints the digits, `--verify` reads them all the same, just as `raw` would.
        let verifies_unprinted =
            self.settings.checks.product && !fields.is_empty() && !fields.iter().any(|field| field.reads_digits());
        if verifies_unprinted {
            digits += self.streamed_digits(&RAW, rows, sum_of_n);
        }
        let what = if verifies_unprinted { "--verify would read" } else { "that is" };
        require!(
            digits <= MAX_STREAMED as f64,
            "{what} {digits:.3e} digits, past the limit of 2^40 for one call; ask for fewer, as with --bits LO..HI"
        );
        Ok(())
    }

    /// Refuses `exp all` if a field or the filter would be past a limit on measurement for some exponent of GF(p^n).
    pub fn validate_for_all_exponents(&self, fields: &Fields, query: &AnyQuery) -> Result<()> {
        if !self.settings.may_measure(fields) {
            return Ok(());
        }
        let is_odd = query.is_odd();
        if !is_odd && matches!(self.settings.only, Some(Filter::Uniformity(_))) {
            require!(query.n() <= MAX_FIELD_N, Limit::Searched);
            return Ok(());
        }
        let order = measurable_size(&query.characteristic(), query.n())? - 1;
        if is_odd || self.settings.only.is_some() {
            return Ok(());
        }
        // The larger the common factor with the modulus, the more Walsh transforms.
        let least_factor = (2..=order.isqrt()).find(|&factor| order.is_multiple_of(factor));
        let costliest = least_factor.map_or(1, |factor| order / factor);
        let written = WrittenQuery::new(Query::power(&costliest.into(), query.n())?, None);
        Answer::new(&written, &self.settings, false)
            .require_field_limits(fields)
            .with_context(|| format!("L = {costliest} is among all, unless --only is given"))
    }
}
