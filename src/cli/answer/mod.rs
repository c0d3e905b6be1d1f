//! A query with its outcome, and the value of each field.

pub(crate) mod claim;
pub(crate) mod field;
pub(crate) mod filter;
pub(crate) mod glimpse;
pub(crate) mod notation;
pub(crate) mod properties;
pub(crate) mod value;

pub(crate) use self::{claim::*, field::*, filter::*, notation::*, properties::*, value::*};

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Once;

use anyhow::{Context, Result, anyhow, bail};
use num_bigint::BigUint;

use crate::cli::read::WrittenQuery;
use crate::cli::terminal::{No, progress, say};
use crate::number::Limit;
use crate::proof::Obstruction;
use crate::property::chain::{CheckedChain, Goal, Naming};
use crate::query::{AnyInverse, AnyQuery, Error, Inverse, Method, Outcome, Verdict};

/// The digits expanded at a time. The longer, the fewer look-ups; this still fits a core's cache.
pub const STRETCH: u64 = 1 << 22;

/// The most digits, and the most rows, that one call streams.
pub const MAX_STREAMED: u64 = 1 << 40;

pub const WITHOUT_CROSS_CHECK: &str = "drop it, or use --verify, which works at any n";

/// The checks that are asked for, besides the proof. What ran is in [`AnyInverse::checks`].
#[derive(Clone, Copy)]
pub struct Checks {
    /// `--cross-check`.
    pub bigint: bool,
    /// `--verify`.
    pub product: bool,
}

/// How queries are to be answered.
pub struct Settings {
    /// `None` is auto.
    pub method: Option<Method>,
    pub checks: Checks,
    pub bits: Option<Range<u64>>,
    pub only: Option<Filter>,
    /// In thousandths of a multiplication.
    pub square_cost: u64,
}

impl Settings {
    /// The positions that the streamed fields cover.
    pub fn window(&self, n: u64) -> Range<u64> {
        self.bits.clone().unwrap_or(0..n)
    }

    /// Whether `--verify` would read digits that none of these fields prints. Those count toward the limit too.
    pub fn verifies_unprinted(&self, fields: &[&Field]) -> bool {
        self.checks.product && !fields.is_empty() && !fields.iter().any(|field| field.reads_digits())
    }
}

/// Given the error of one value, it lets the row go on without that value, or returns the error to end the row.
pub type OnRefusal<'a> = &'a mut dyn FnMut(anyhow::Error) -> Result<()>;

/// Nothing is computed until a field needs it.
pub struct Answer<'q> {
    pub query: &'q dyn AnyQuery,
    pub posed: &'q WrittenQuery,
    pub settings: &'q Settings,
    pub properties: Properties<'q>,
    checks: Checks,
    chain: OnceCell<CheckedChain>,
    verdict: OnceCell<Result<Option<Verdict>, Error>>,
    outcome: OnceCell<Result<Box<dyn AnyInverse + 'q>, Obstruction>>,
}

impl<'q> Answer<'q> {
    pub fn new(posed: &'q WrittenQuery, settings: &'q Settings) -> Self {
        let query = &*posed.query;
        Self {
            query,
            posed,
            settings,
            properties: Properties::new(query),
            checks: settings.checks,
            chain: OnceCell::new(),
            verdict: OnceCell::new(),
            outcome: OnceCell::new(),
        }
    }

    pub fn with_cross_check(mut self, wanted: bool) -> Self {
        self.checks.bigint |= wanted;
        self
    }

    pub fn window(&self) -> Range<u64> {
        self.settings.window(self.query.n())
    }

    pub fn bit_window(&self) -> Range<u64> {
        self.settings.window(self.query.width())
    }

    pub fn outcome(&self) -> Result<Result<&dyn AnyInverse, &Obstruction>> {
        let outcome = match self.outcome.get() {
            Some(outcome) => outcome,
            None => self.solve().map(|outcome| self.outcome.get_or_init(|| outcome))?,
        };
        Ok(outcome.as_ref().map(|solution| &**solution as &dyn AnyInverse))
    }

    fn solve(&self) -> Result<Result<Box<dyn AnyInverse + 'q>, Obstruction>> {
        static FALLBACK: Once = Once::new();
        progress::begin("inverting");
        let is_auto = self.settings.method.is_none();
        let mut outcome = match self.query.solve(self.settings.method) {
            Err(Error::Limit(Limit::Bigint)) if is_auto => bail!(
                "direct inversion is limited to n <= 2^25, and this exponent has no closed form: it is no shift of a \
                 family's member, and is not tied to n with digits of a short period"
            ),
            outcome => outcome?,
        };
        if is_auto && outcome.method == Method::Bigint && !self.query.is_odd() {
            FALLBACK.call_once(|| say("no closed form covers this exponent, so it goes to the bigint fallback"));
        }
        if self.checks.bigint {
            self.cross_check(&mut outcome)?;
        }
        if let (Ok(solution), true) = (&mut outcome.solution, self.checks.product) {
            solution.verify_reads();
        }
        Ok(outcome.solution)
    }

    fn cross_check(&self, outcome: &mut Outcome) -> Result<()> {
        static NOTHING_TO_COMPARE: Once = Once::new();
        let compared = match (outcome.method, &mut outcome.solution, self.query.binary()) {
            (Method::ClosedForm, Ok(solution), _) => solution.cross_check(),
            (Method::ClosedForm, Err(obstruction), Some(query)) => query.cross_check(obstruction),
            _ => {
                if self.settings.checks.bigint && outcome.solution.is_ok() {
                    let note = "--cross-check has nothing to compare with a bigint answer; the carry check proves it";
                    NOTHING_TO_COMPARE.call_once(|| say(note));
                }
                Ok(())
            }
        };
        compared.map_err(|error| match error {
            Error::Limit(limit) => anyhow!("--cross-check: {limit}; {WITHOUT_CROSS_CHECK}"),
            error => error.into(),
        })
    }

    /// Whether there is an inverse, if that can be proved without finding it.
    fn quick_verdict(&self) -> Result<Option<&Verdict>> {
        Ok(self.verdict.get_or_init(|| self.query.verdict()).as_ref().map_err(Clone::clone)?.as_ref())
    }

    /// Why there is no inverse, or `None` if there is one.
    fn obstruction(&self) -> Result<Option<&Obstruction>> {
        match self.quick_verdict()? {
            Some(Verdict::Invertible) => Ok(None),
            Some(Verdict::NotInvertible(obstruction)) => Ok(Some(obstruction)),
            None => Ok(self.outcome()?.err()),
        }
    }

    fn is_invertible(&self) -> Result<bool> {
        Ok(self.obstruction()?.is_none())
    }

    fn common_factor(&self) -> Result<BigUint> {
        Ok(self.obstruction()?.map_or(Ok(BigUint::ONE), Obstruction::factor)?)
    }

    /// The inverse, or the verdict that there is none.
    pub fn solution(&self) -> Result<&dyn AnyInverse> {
        self.outcome()?.map_err(|obstruction| {
            let mut message = format!("not invertible modulo {}: {obstruction}", glimpse::modulus(self.query));
            if let Some(smallest) = self.query.smallest_invertible() {
                message += &format!("; the smallest invertible exponent above 1 is {smallest}");
            }
            self.properties.known_at_once().iter().for_each(|fact| message += &format!("\n  {fact}"));
            No(message).into()
        })
    }

    fn chain(&self, solution: &dyn AnyInverse) -> Result<&CheckedChain> {
        if let Some(chain) = self.chain.get() {
            return Ok(chain);
        }
        let found = chain_goal(self.settings.square_cost, 1, Naming::Fresh).chain_of_inverse(self.query, solution)?;
        Ok(self.chain.get_or_init(|| found))
    }

    /// The inverse, if it has been computed already.
    fn known_inverse(&self) -> Option<&Inverse<'_>> {
        self.outcome.get()?.as_ref().ok()?.binary()
    }

    /// Whether `--only` keeps the row. One that cannot be decided is kept, and handed to `on_refusal` as well.
    pub fn passes_filter(&self, on_refusal: OnRefusal) -> Result<bool> {
        match self.settings.only {
            Some(Filter::Uniformity(value)) => match self.properties.has_uniformity(value)? {
                Some(verdict) => Ok(verdict),
                None => on_refusal(anyhow!(UNDECIDED)).map(|()| true),
            },
            Some(Filter::Invertible) => self.is_invertible(),
            Some(Filter::ZeroApn) => self.properties.is_zero_apn(),
            Some(Filter::LocallyApn) => self.properties.is_locally_apn(),
            Some(Filter::ThreeValued) => self.properties.is_three_valued(),
            None => Ok(true),
        }
    }

    /// Tests the limits that the fields have of their own.
    pub fn admit(&self, fields: &[&Field]) -> Result<()> {
        fields.iter().try_for_each(|field| (field.admit)(self).context(field.name))
    }

    /// Reads the digits for `--verify`, unless a field will have read them by the time that `checks` is written.
    fn verify_ahead(&self, solution: &dyn AnyInverse, fields: &[&Field]) -> Result<()> {
        let mut before_checks = fields.iter().take_while(|field| field.name != "checks");
        // Digits in an odd base are printed as the gate proved them, and not through a reader.
        if before_checks.any(|field| field.reads_digits() && !self.query.is_odd()) {
            return Ok(());
        }
        let window = if self.query.is_odd() { 0..self.query.width() } else { self.window() };
        let mut bits = solution.bits();
        for stretch in stretches(window, STRETCH) {
            bits.try_read(stretch)?;
        }
        Ok(())
    }

    /// Solves the query if a field or a check needs that. Returns the fields that are past a limit.
    fn prepare(&self, fields: &[&Field], on_refusal: OnRefusal) -> Result<Vec<&'static str>> {
        let mut refused = Vec::new();
        for field in fields {
            if let Err(error) = (field.admit)(self).context(field.name) {
                refused.push(field.name);
                on_refusal(error)?;
            }
        }
        let has_quick_verdict = fields.iter().any(|field| field.needs(SOLVING)) && self.quick_verdict()?.is_some();
        let needs_solving = |field: &&&Field| field.needs_inverse() || (field.needs(SOLVING) && !has_quick_verdict);
        if !self.checks.bigint && !self.checks.product && !fields.iter().any(|field| needs_solving(&field)) {
            return Ok(refused);
        }
        match self.outcome() {
            Ok(Ok(solution)) if self.checks.product => self.verify_ahead(solution, fields)?,
            Ok(_) => {}
            Err(error) => {
                refused.extend(fields.iter().filter(needs_solving).map(|field| field.name));
                on_refusal(error)?;
            }
        }
        Ok(refused)
    }

    /// The values of one row. Everything that can be refused happens here, before any of the row is written.
    pub fn values(&self, fields: &[&Field], on_refusal: OnRefusal) -> Result<Values<'_>> {
        let refused = self.prepare(fields, on_refusal)?;
        let value = |field: &Field| match field.source {
            _ if refused.contains(&field.name) => Ok(Value::Missing),
            Source::Query(value) => value(self),
            Source::Letter(letter) => letter_value(self.posed.letter(letter)),
            Source::Inverse(value) => self.outcome()?.map_or(Ok(Value::Missing), |solution| value(self, solution)),
        };
        let mut values = Values::with_capacity(fields.len());
        for field in fields {
            match value(field) {
                Ok(value) => values.push(value),
                Err(error) => {
                    on_refusal(error.context(field.name))?;
                    values.push(Value::Missing);
                }
            }
        }
        Ok(values)
    }
}

/// The search for a chain, with its progress shown.
pub fn chain_goal(square_cost: u64, effort: u64, naming: Naming) -> Goal<'static> {
    Goal { square_cost, effort, naming, progress: &|done| progress::report("searching for a chain", done) }
}

/// The window in pieces of `len`, counted from its low end. Taking one, from either end, reports progress.
pub fn stretches(window: Range<u64>, len: u64) -> impl DoubleEndedIterator<Item = Range<u64>> {
    let (count, mut done) = ((window.end - window.start).div_ceil(len), 0);
    (0..count).map(move |index| {
        progress::report("expanding digits", done as f64 / count as f64);
        done += 1_u64;
        window.start + len * index..window.end.min(window.start + len * (index + 1))
    })
}

#[cfg(test)]
mod tests;
