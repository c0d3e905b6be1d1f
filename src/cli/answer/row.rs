//! From an answer to one row of values: the filter, the limits, the checks that must run first, and each field.

use super::field::{CHECKS, Field, Fields, ValueFrom};
use super::filter::Filter;
use super::notation::letter_value;
use super::stretch::{STRETCH, stretches};
use super::value::Value;
use super::{Answer, Needs};
use crate::cli::terminal::{Context, Result, Stop, refuse};
use crate::measure::Over;
use crate::query::{AnyInverse, Error};
use crate::system::Limit;

/// What to do with the error of one value. It returns `Ok` to go on without that value, or the error to end the row.
pub type OnRefusal<'a> = &'a mut dyn FnMut(Stop) -> Result<()>;

impl Answer<'_> {
    /// Whether `--only` keeps the row, or `None` if that is undecided.
    pub fn passes(&self, filter: Filter) -> Result<Option<bool>> {
        Ok(match filter {
            Filter::Uniformity(value) => match self.properties().has_uniformity(value) {
                Err(error @ Error::Limit(Limit::Searched)) => {
                    refuse!("--only: kinv knows no theorem that says whether this exponent is APN: {error}")
                }
                verdict => verdict?,
            },
            Filter::Invertible => Some(self.is_invertible()?),
            Filter::ZeroApn => Some(self.properties().is_zero_apn()?),
            Filter::LocallyApn => Some(self.properties().is_locally_apn()?),
            Filter::ThreeValued => Some(self.properties().is_three_valued()?),
        })
    }

    pub(super) fn uniformity(&self) -> Result<u64> {
        match self.properties().uniformity_given(self.known_inverse()) {
            Err(error @ Error::Limit(Limit::Measured)) => {
                refuse!("kinv knows no theorem for this exponent, and {error}")
            }
            uniformity => Ok(uniformity?.value()),
        }
    }

    pub(super) fn require_walsh(&self, over: Over) -> Result<()> {
        match self.properties().require_walsh(over) {
            Err(error @ Error::Limit(Limit::OddWalsh)) => {
                let (transforms, products) = self.properties().odd_walsh_work(over)?;
                refuse!("{error}: it takes {transforms} of them, with {products} products in each")
            }
            outcome => Ok(outcome?),
        }
    }

    /// Refuses the query if it is past a limit that one of the fields has of its own.
    #[inline]
    pub fn require_field_limits(&self, fields: &Fields) -> Result<()> {
        fields.needing(Needs::OWN_LIMIT).try_for_each(|field| self.require_limit(field).context(field.name))
    }

    fn require_limit(&self, field: &Field) -> Result<()> {
        field.require_limit.map_or(Ok(()), |require| require(self))
    }

    /// Reads the digits for `--verify`, unless a field will have read them by the time that `checks` is written.
    fn verify_ahead(&self, inverse: &AnyInverse, fields: &Fields) -> Result<()> {
        let is_odd = self.query.is_odd();
        let mut before_checks = fields.iter().take_while(|&&field| field != &CHECKS);
        // Digits in an odd base are printed as the gate proved them, and not through a reader.
        if !is_odd && before_checks.any(|field| field.reads_digits()) {
            return Ok(());
        }
        let window = if is_odd { 0..self.query.width() } else { self.window() };
        let mut bits = inverse.bits()?;
        for stretch in stretches(window, STRETCH) {
            bits.try_read(stretch)?;
        }
        Ok(())
    }

    /// Solves the query if a field or a check needs that, and runs the checks. If solving is refused, this returns the
    /// needs that cannot be met.
    #[inline(always)]
    pub fn prepare(&self, fields: &Fields, on_refusal: OnRefusal) -> Result<Needs> {
        let has_quick_verdict = fields.need(Needs::SOLVING) && self.quick_verdict()?.is_some();
        let met_by_solving = if has_quick_verdict { Needs::INVERSE } else { Needs::INVERSE | Needs::SOLVING };
        if self.checks.bigint || self.checks.product || fields.need(met_by_solving) {
            match self.outcome() {
                Ok(Ok(inverse)) if self.checks.product => self.verify_ahead(inverse, fields)?,
                Ok(_) => {}
                Err(error) => return on_refusal(error).map(|()| met_by_solving),
            }
        }
        Ok(Needs::empty())
    }

    /// The value of a field, once the answer is prepared. A long value is not yet computed, but nothing can refuse it.
    #[inline(always)]
    pub fn value(&self, field: &Field) -> Result<Value<'_>> {
        self.require_limit(field)?;
        match field.value_from {
            ValueFrom::Query(value) => value(self),
            ValueFrom::Letter(letter) => letter_value(self.written.letter(letter)),
            ValueFrom::Inverse(value) => self.outcome()?.map_or(Ok(Value::Missing), |inverse| value(self, inverse)),
        }
    }
}
