//! Refuses options and fields that make no sense for a query, or are past a limit. All of it is decided before any
//! work.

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

/// Refuses a `--bits` that goes past the last digit. It counts binary digits if all the fields that it cuts are binary,
/// and otherwise digits in base p.
fn require_window_fits(settings: &Settings, fields: &Fields, query: &AnyQuery) -> Result<()> {
    let counts_bits = fields.need(Needs::WINDOW) && fields.needing(Needs::WINDOW).all(|field| field.needs(Needs::BITS));
    let len = if counts_bits { query.width() } else { query.n() };
    require!(settings.window(len).end <= len, "--bits goes past the last position, which is {}", len - 1);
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

/// One way in which a query can fail to suit the options and the fields.
struct Check {
    stage: Stage,
    /// Whether the options and the fields call for the check. This is asked once for all rows.
    applies: fn(&Options, &Fields) -> bool,
    require: fn(&Options, &Fields, &WrittenQuery) -> Result<()>,
}

#[derive(PartialEq, Eq)]
enum Stage {
    /// The check refuses what has no meaning for the query.
    Meaning,
    /// It refuses what n and p put past a limit, whatever the exponent is.
    Limit,
}

/// The needs that some queries cannot meet.
const CONDITIONAL: Needs = Needs::R.union(Needs::PARAMETER).union(Needs::LETTER).union(Needs::BINARY);

/// Every check, in the order in which they run.
static CHECKS: [Check; 12] = [
    Check {
        stage: Stage::Meaning,
        applies: |options, _| options.settings.bits.is_some(),
        require: |options, fields, written| require_window_fits(&options.settings, fields, &written.query),
    },
    Check {
        stage: Stage::Meaning,
        applies: |options, _| options.settings.method == Some(Method::ClosedForm),
        require: |_, _, written| if written.query.is_odd() { Err(Error::NoClosedForm.into()) } else { Ok(()) },
    },
    Check {
        stage: Stage::Meaning,
        applies: |options, _| options.settings.only == Some(Filter::ZeroApn),
        require: |_, _, written| {
            if written.query.is_odd() { refuse!("--only 0-apn is for characteristic 2") } else { Ok(()) }
        },
    },
    Check {
        stage: Stage::Meaning,
        applies: |_, fields| fields.need(CONDITIONAL),
        require: |_, fields, written| {
            fields.needing(CONDITIONAL).try_for_each(|field| require_field_meaning(field, written))
        },
    },
    Check {
        stage: Stage::Limit,
        applies: |options, _| options.settings.only.is_some(),
        require: |options, _, WrittenQuery { query, .. }| match options.settings.only {
            Some(filter) if filter.needs_table(query.is_odd()) => require_measurable(query, "--only"),
            _ => Ok(()),
        },
    },
    Check {
        stage: Stage::Limit,
        applies: |options, _| options.settings.checks.bigint,
        require: |_, _, written| {
            let outcome = require_all_digits(&written.query, "--cross-check");
            outcome.map_err(|error| Stop::refused(format!("{error}; {WITHOUT_CROSS_CHECK}")))
        },
    },
    Check {
        stage: Stage::Limit,
        applies: |options, _| options.expect.is_some(),
        require: |_, _, written| require_all_digits(&written.query, "--expect"),
    },
    Check {
        stage: Stage::Limit,
        applies: |options, _| options.settings.method == Some(Method::Bigint),
        require: |_, _, written| require_all_digits(&written.query, "--method bigint"),
    },
    Check {
        stage: Stage::Limit,
        applies: |options, fields| options.settings.method == Some(Method::Bigint) && fields.contains(&&CARRY_MATRIX),
        require: |_, _, written| {
            require_memory(CARRY_MATRIX_PEAK_PER_DIGIT * written.query.n()).context(CARRY_MATRIX.name)
        },
    },
    Check {
        stage: Stage::Limit,
        applies: |_, fields| fields.need(Needs::BIGINT),
        require: |_, fields, written| {
            fields.needing(Needs::BIGINT).try_for_each(|field| require_all_digits(&written.query, field.name))
        },
    },
    Check {
        stage: Stage::Limit,
        applies: |_, fields| fields.need(Needs::MEASURE | Needs::MAY_MEASURE),
        require: |_, fields, WrittenQuery { query, .. }| {
            // In odd characteristic no theorem can spare the measurement.
            let measured = if query.is_odd() { Needs::MEASURE | Needs::MAY_MEASURE } else { Needs::MEASURE };
            fields.needing(measured).try_for_each(|field| require_measurable(query, field.name))
        },
    },
    Check {
        stage: Stage::Limit,
        applies: |options, fields| fields.need(Needs::STREAM) || options.settings.checks.product,
        require: |options, fields, written| options.require_short_row(fields, &written.query),
    },
];

/// The checks that every row of a run must pass.
pub struct Validation<'a> {
    options: &'a Options,
    /// The fields that every row must have a meaning for.
    fields: Fields,
    checks: Vec<&'static Check>,
}

impl<'a> Validation<'a> {
    pub fn new(options: &'a Options, fields: Fields) -> Self {
        Self { options, checks: CHECKS.iter().filter(|check| (check.applies)(options, &fields)).collect(), fields }
    }

    #[inline]
    pub fn require_all(&self, written: &WrittenQuery) -> Result<()> {
        self.checks.iter().try_for_each(|check| (check.require)(self.options, &self.fields, written))
    }

    /// Refuses only the fields and options that have no meaning for this query.
    pub fn require_meaning(&self, written: &WrittenQuery) -> Result<()> {
        let mut checks = self.checks.iter().filter(|check| check.stage == Stage::Meaning);
        checks.try_for_each(|check| (check.require)(self.options, &self.fields, written))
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
