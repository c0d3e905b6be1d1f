//! Makes the validated query of one row of a sweep.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint};

use super::Sweep;
use super::written_query::{Notation, ShownLetter, WrittenQuery};
use crate::cli::meaning::{Coordinate, Modulus, Scope, Subject};
use crate::cli::syntax::{Cause, Expression, Ratio, Sum};
use crate::cli::terminal::{Gap, Reason, Remark, Result, Stop, require};
use crate::form::family::{Family, RoleOfR};
use crate::number::Polynomial;
use crate::query::{AnyQuery, Error, Query};

/// How much a query records of the way in which it was written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// The value of each letter, for a report or for a field that shows one.
    Letters,
    /// Only what a message may need.
    Least,
}

impl Sweep {
    /// The value of the output field `r`, if some letter is the parameter.
    #[inline]
    pub(super) fn parameter(&self, scope: Scope) -> Result<Option<i64>> {
        self.parameter.as_ref().map(|parameter| parameter.at(scope)).transpose()
    }

    /// Makes the query of one row. `listed` is its exponent, if the sweep runs through several.
    #[inline(always)]
    pub fn query_at(&self, point: &[Coordinate], listed: Option<&BigInt>, detail: Detail) -> Result<WrittenQuery> {
        let scope = self.scope(point);
        let n = self.modulus.n(scope)?;
        let parameter = self.parameter(scope)?;
        let Subject::Named(family) = self.subject else { return self.power_at(point, parameter, listed, detail) };
        if !self.is_binary() || self.modulus.is_restated() {
            self.modulus.require_agreement(scope)?;
            require!(self.modulus.prime(scope)?.is_none(), "{} needs characteristic 2", family.name);
        }
        let r = parameter.filter(|_| family.r != RoleOfR::Absent).map(i64::unsigned_abs);
        let notation = if self.has_notation(detail) { Some(self.notation(scope, detail)?) } else { None };
        match Query::new(family, n, r) {
            // Bracken-Leander may take its r from n.
            Ok(query) => Ok(WrittenQuery {
                parameter: query.r().map(|r| r as i64).or(parameter),
                query: query.into(),
                exponent: None,
                claim: None,
                notation,
            }),
            Err(error) => Err(no_member(error, family)),
        }
    }

    /// As [`Self::query_at`], for an exponent that is given by its value.
    fn power_at(
        &self,
        point: &[Coordinate],
        parameter: Option<i64>,
        listed: Option<&BigInt>,
        detail: Detail,
    ) -> Result<WrittenQuery> {
        let scope = self.scope(point);
        let modulus = self.modulus.at(scope)?;
        let mut remarks = Vec::new();
        let (exponent, fraction, is_formula) = match &self.subject {
            Subject::Power(exponent) => {
                let value = scope.ratio(exponent)?;
                let fraction = value.cause().map(|_| value.clone());
                (self.resolve(value, exponent, &modulus, &mut remarks)?, fraction, exponent.has_letters())
            }
            _ => (listed.cloned().unwrap_or_default().into(), None, false),
        };
        let mut query = modulus.query(&exponent)?;
        if let Some(r @ 1..) = parameter {
            query.write_in_r(r.unsigned_abs(), self.polynomial_at(point, &query));
        }
        let has_collapsed = is_formula && query.exponent_degree() <= BigUint::ONE;
        let mut written = WrittenQuery { exponent: Some(exponent), ..WrittenQuery::new(query, parameter) };
        if self.has_notation(detail) || has_collapsed || fraction.is_some() {
            // The warning about a collapse gives the letters.
            let letters = self.notation(scope, if has_collapsed { Detail::Letters } else { detail })?;
            let fraction = fraction.map(simplified).transpose()?.filter(|value| value.cause().is_some());
            written.notation = Some(Box::new(Notation { has_collapsed, fraction, remarks, ..*letters }));
        }
        Ok(written)
    }

    /// The F for which the exponent of this row is F(p^r), if there is one.
    fn polynomial_at(&self, point: &[Coordinate], query: &AnyQuery) -> Option<Arc<Polynomial>> {
        let Subject::Power(exponent) = &self.subject else { return None };
        self.polynomial.as_ref()?.at(exponent, &self.letters, point, query)
    }

    /// The whole number that `value`, the value of `exponent`, stands for. An inexact `/` is an error unless the sweep
    /// takes fractions.
    pub(super) fn resolve(
        &self,
        value: Ratio,
        exponent: &Expression,
        modulus: &Modulus,
        remarks: &mut Vec<Remark>,
    ) -> Result<Sum> {
        match value.cause() {
            Some(Cause::Remainder) if !self.takes_fractions => {
                Err(Stop::new(Reason::NoQuery(Gap::Fraction), "a division in the exponent leaves a remainder"))
            }
            Some(Cause::TooLarge(_)) if !self.takes_fractions => {
                value.whole().map_err(|error| exponent.blame_whole_value(error))
            }
            _ => modulus.resolve(value, exponent, remarks),
        }
    }

    /// Whether a row has letters or doubts to record.
    #[inline]
    fn has_notation(&self, detail: Detail) -> bool {
        (detail == Detail::Letters && !self.letters.shown().is_empty()) || self.doubts.is_some()
    }

    /// The letters and the doubts of one row.
    fn notation(&self, scope: Scope, detail: Detail) -> Result<Box<Notation>> {
        let shown = if detail == Detail::Letters { self.letters.shown() } else { &[] };
        let with_value = |&slot| {
            let letter = &self.letters[slot];
            let value = simplified(scope.value(self.letters.mention(slot))?)?;
            Ok(ShownLetter { name: letter.name, value, is_given: letter.is_given })
        };
        let letters = shown.iter().map(with_value).collect::<Result<_>>()?;
        let doubts = self.doubts.as_ref().map(|doubts| doubts.at(scope)).unwrap_or_default();
        Ok(Box::new(Notation { letters, doubts, ..Notation::default() }))
    }
}

fn simplified(value: Ratio) -> Result<Ratio> {
    Scope::arithmetic().simplify(value)
}

/// Where a family has no member at some n, a sweep passes over the row. But if an r would help, the row is refused.
fn no_member(error: Error, family: &Family) -> Stop {
    match error {
        Error::Undefined(_) if family.r != RoleOfR::Absent => Stop::refused(format!("{error}, or else an r as well")),
        _ => error.into(),
    }
}
