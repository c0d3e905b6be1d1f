//! From an answer to one row of values: the filter, the limits, the checks that must run first, and each field.

use anyhow::{Context, Result, anyhow};

use super::Answer;
use super::field::{Field, SOLVING, Source};
use super::filter::Filter;
use super::notation::letter_value;
use super::stretch::{STRETCH, stretches};
use super::value::{Value, Values};
use crate::property::map::UNDECIDED;
use crate::query::AnyInverse;

/// What to do with the error of one value. It returns `Ok` to go on without that value, or the error to end the row.
pub type OnRefusal<'a> = &'a mut dyn FnMut(anyhow::Error) -> Result<()>;

impl Answer<'_> {
    /// Whether `--only` keeps the row. A row that cannot be decided is kept, and handed to `on_refusal` as well.
    pub fn passes_filter(&self, on_refusal: OnRefusal) -> Result<bool> {
        match self.settings.only {
            Some(Filter::Uniformity(value)) => match self.properties().has_uniformity(value)? {
                Some(verdict) => Ok(verdict),
                None => on_refusal(anyhow!(UNDECIDED)).map(|()| true),
            },
            Some(Filter::Invertible) => self.is_invertible(),
            Some(Filter::ZeroApn) => self.properties().is_zero_apn(),
            Some(Filter::LocallyApn) => self.properties().is_locally_apn(),
            Some(Filter::ThreeValued) => self.properties().is_three_valued(),
            None => Ok(true),
        }
    }

    /// Refuses the query if it is past a limit that one of the fields has of its own.
    pub fn require_field_limits(&self, fields: &[&Field]) -> Result<()> {
        fields.iter().try_for_each(|field| (field.require_limit)(self).context(field.name))
    }

    /// Reads the digits for `--verify`, unless a field will have read them by the time that `checks` is written.
    fn verify_ahead(&self, inverse: &AnyInverse, fields: &[&Field]) -> Result<()> {
        let is_odd = self.query.is_odd();
        let mut before_checks = fields.iter().take_while(|field| field.name != "checks");
        // Digits in an odd base are printed as the gate proved them, and not through a reader.
        if !is_odd && before_checks.any(|field| field.reads_digits()) {
            return Ok(());
        }
        let window = if is_odd { 0..self.query.width() } else { self.window() };
        let mut bits = inverse.bits();
        for stretch in stretches(window, STRETCH) {
            bits.try_read(stretch)?;
        }
        Ok(())
    }

    /// Solves the query if a field or a check needs that. Returns the names of the fields that are past a limit.
    fn prepare(&self, fields: &[&Field], on_refusal: OnRefusal) -> Result<Vec<&'static str>> {
        let mut refused = Vec::new();
        for field in fields {
            if let Err(error) = (field.require_limit)(self).context(field.name) {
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
            Ok(Ok(inverse)) if self.checks.product => self.verify_ahead(inverse, fields)?,
            Ok(_) => {}
            Err(error) => {
                refused.extend(fields.iter().filter(needs_solving).map(|field| field.name));
                on_refusal(error)?;
            }
        }
        Ok(refused)
    }

    /// The values of one row. A value that is past a limit on computing it is refused here, before any of the row is
    /// written.
    pub fn values(&self, fields: &[&Field], on_refusal: OnRefusal) -> Result<Values<'_>> {
        let refused = self.prepare(fields, on_refusal)?;
        let value = |field: &Field| match field.source {
            _ if refused.contains(&field.name) => Ok(Value::Missing),
            Source::Query(value) => value(self),
            Source::Letter(letter) => letter_value(self.written.letter(letter)),
            Source::Inverse(value) => self.outcome()?.map_or(Ok(Value::Missing), |inverse| value(self, inverse)),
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
