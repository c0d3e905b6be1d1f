//! Refuses options and fields that make no sense for a query, or are past a limit. The checks are chosen once, and
//! run before each row is answered.

use std::ops::Range;

use super::options::Options;
use crate::cli::answer::field::{CARRY_MATRIX, RAW};
use crate::cli::answer::{
    Answer, Field, Fields, Filter, MAX_STREAMED, Needs, Settings, ValueFrom, WITHOUT_CROSS_CHECK,
};
use crate::cli::sweep::WrittenQuery;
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

/// Refuses a `--bits` that goes past the last digit: the last binary one if it `counts_bits`, or else the last in base p.
fn require_window_fits(window: &Range<u64>, counts_bits: bool, query: &AnyQuery) -> Result<()> {
    let len = if counts_bits { query.width() } else { query.n() };
    require!(window.end <= len, "--bits goes past the last position, which is {}", len - 1);
    Ok(())
}

fn require_binary(written: &WrittenQuery, refusal: fn() -> Stop) -> Result<()> {
    if written.query.is_odd() { Err(refusal()) } else { Ok(()) }
}

fn require_field_meaning(field: &Field, written: &WrittenQuery) -> Result<()> {
    let (name, query) = (field.name, &written.query);
    let lacks_matrix = field.needs(Needs::MATRIX) && query.r().is_none() && query.in_r().is_none();
    let lacks_r = (field.needs(Needs::R) && query.r().is_none())
        || (field.needs(Needs::PARAMETER) && written.parameter.is_none());
    match query.family() {
        Some(family) if lacks_matrix || lacks_r => refuse!("{name} has no meaning for {}, which has no r", family.name),
        None if lacks_matrix => {
            refuse!("{name} has no meaning for an exponent with no parameter r >= 1; it needs one as in 2^(3r)+1 r=5")
        }
        None if lacks_r => {
            refuse!("{name} has no meaning for this exponent; it is for a family with an r, such as kasami")
        }
        _ => {}
    }
    if let ValueFrom::Letter(letter) = field.value_from {
        require!(written.letter(letter).is_some(), "{letter} is no field, and no letter of this query");
    }
    require!(!(query.is_odd() && field.needs(Needs::BINARY)), "{name} is not implemented in odd characteristic");
    Ok(())
}

/// One way in which a query can fail to suit the options and the fields.
type Check<'a> = Box<dyn Fn(&WrittenQuery) -> Result<()> + Sync + 'a>;

/// The checks that the options and the fields call for, chosen once for all rows. Most tables need none.
#[derive(Default)]
pub struct Validation<'a> {
    /// These refuse what has no meaning for the query.
    of_meaning: Vec<Check<'a>>,
    /// These refuse what n and p put past a limit, whatever the exponent is.
    of_limits: Vec<Check<'a>>,
}

impl<'a> Validation<'a> {
    /// `fields` are those that every row must have a meaning for.
    pub fn new(options: &'a Options, fields: Fields) -> Self {
        let Settings { method, checks, only, ref bits, .. } = options.settings;
        let mut all = Self::default();
        if let Some(window) = bits {
            let has_binary_digits = |field: &Field| field.needs(Needs::BITS);
            let counts_bits = fields.need(Needs::WINDOW) && fields.needing(Needs::WINDOW).all(has_binary_digits);
            all.meaning(move |written| require_window_fits(window, counts_bits, &written.query));
        }
        if method == Some(Method::ClosedForm) {
            all.meaning(|written| require_binary(written, || Error::NoClosedForm.into()));
        }
        if only == Some(Filter::ZeroApn) {
            all.meaning(|written| require_binary(written, || Stop::refused("--only 0-apn is for characteristic 2")));
        }
        for field in fields.needing(Needs::R | Needs::MATRIX | Needs::PARAMETER | Needs::LETTER | Needs::BINARY) {
            all.meaning(|written| require_field_meaning(field, written));
        }

        if let Some(filter) = only {
            all.limit(
                move |query| {
                    if filter.needs_table(query.is_odd()) { require_measurable(query, "--only") } else { Ok(()) }
                },
            );
        }
        if checks.bigint {
            let with_way_out = |stop| Stop::refused(format!("{stop}; {WITHOUT_CROSS_CHECK}"));
            all.limit(move |query| require_all_digits(query, "--cross-check").map_err(with_way_out));
        }
        if options.expect.is_some() {
            all.limit(|query| require_all_digits(query, "--expect"));
        }
        if method == Some(Method::Bigint) {
            all.limit(|query| require_all_digits(query, "--method bigint"));
            if fields.contains(&&CARRY_MATRIX) {
                all.limit(|query| require_memory(CARRY_MATRIX_PEAK_PER_DIGIT * query.n()).context(CARRY_MATRIX.name));
            }
        }
        for field in fields.needing(Needs::BIGINT) {
            all.limit(|query| require_all_digits(query, field.name));
        }
        for field in fields.needing(Needs::MEASURE | Needs::MAY_MEASURE) {
            // In odd characteristic no theorem can spare the measurement.
            let measures = |query: &AnyQuery| query.is_odd() || field.needs(Needs::MEASURE);
            all.limit(move |query| if measures(query) { require_measurable(query, field.name) } else { Ok(()) });
        }
        if fields.need(Needs::STREAM) || checks.product {
            all.limit(move |query| options.require_short_row(&fields, query));
        }
        all
    }

    fn meaning(&mut self, check: impl Fn(&WrittenQuery) -> Result<()> + Sync + 'a) {
        self.of_meaning.push(Box::new(check));
    }

    fn limit(&mut self, check: impl Fn(&AnyQuery) -> Result<()> + Sync + 'a) {
        self.of_limits.push(Box::new(move |written| check(&written.query)));
    }

    pub fn is_empty(&self) -> bool {
        self.of_meaning.is_empty() && self.of_limits.is_empty()
    }

    pub fn require_meaning(&self, written: &WrittenQuery) -> Result<()> {
        self.of_meaning.iter().try_for_each(|check| check(written))
    }

    pub fn require_within_limits(&self, written: &WrittenQuery) -> Result<()> {
        self.of_limits.iter().try_for_each(|check| check(written))
    }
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
        let advice = if fields.need(Needs::MATRIX) {
            "--explain shows a matrix in runs"
        } else {
            "ask for fewer, as with --bits LO..HI"
        };
        require!(
            digits <= MAX_STREAMED as f64,
            "{what} {digits:.3e} digits, past the limit of 2^40 for one call; {advice}"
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
