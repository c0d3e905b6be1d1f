//! A query with its outcome, and the value of each field.

pub(crate) mod field;
pub(crate) mod glimpse;
pub(crate) mod properties;

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Once;

use anyhow::{Context, Result};
use num_bigint::{BigInt, BigUint};

use crate::cli::read::subject::Subject;
use crate::cli::run::options::{Filter, Options};
use crate::cli::terminal::exit::Verdict;
use crate::cli::terminal::output::say;
use crate::cli::terminal::progress;
use crate::cli::write::table::{Radix, Value, read_through};
use crate::property::coset::Class;
use crate::query::binary::{Method, Query};
use crate::query::error::{Error, Obstruction};
use crate::query::inverse::Inverse;
use crate::query::odd;
use field::Field;
use properties::Properties;

/// The inverse in either characteristic.
pub enum Solution<'q> {
    Binary(&'q Query, Inverse<'q>),
    Odd(&'q odd::Query, odd::Inverse),
}

/// Nothing is computed until a field needs it.
pub struct Answer<'q> {
    pub subject: &'q Subject,
    options: &'q Options,
    cross_check: bool,
    outcome: OnceCell<Result<Solution<'q>, Obstruction>>,
    properties: OnceCell<Properties<'q>>,
}

impl<'q> Answer<'q> {
    pub fn new(subject: &'q Subject, options: &'q Options) -> Self {
        Self {
            subject,
            options,
            cross_check: options.cross_check,
            outcome: OnceCell::new(),
            properties: OnceCell::new(),
        }
    }

    pub fn with_cross_check(self, wanted: bool) -> Self {
        Self { cross_check: self.cross_check || wanted, ..self }
    }

    pub fn outcome(&self) -> Result<&Result<Solution<'q>, Obstruction>> {
        if let Some(outcome) = self.outcome.get() {
            return Ok(outcome);
        }
        progress::begin("inverting");
        let outcome = match self.subject {
            Subject::Binary(query) => self.invert(query).and_then(|mut inverse| {
                if self.options.verify {
                    inverse.verify_reads()?;
                }
                Ok(Solution::Binary(query, inverse))
            }),
            Subject::Odd(query) => query.invert().and_then(|inverse| {
                let is_refuted = self.options.verify && !query.has_inverse(inverse.value());
                if is_refuted { Err(Error::ProductCheck) } else { Ok(Solution::Odd(query, inverse)) }
            }),
        };
        let outcome = match outcome {
            Err(Error::NotInvertible(obstruction)) => Err(obstruction),
            outcome => Ok(outcome?),
        };
        if self.options.cross_check && outcome.as_ref().is_ok_and(|solution| !solution.is_cross_checked()) {
            static NOTE: Once = Once::new();
            NOTE.call_once(|| {
                say("--cross-check has nothing to compare with a bigint answer; the carry check proves it")
            });
        }
        Ok(self.outcome.get_or_init(|| outcome))
    }

    fn invert(&self, query: &'q Query) -> Result<Inverse<'q>, Error> {
        match query.invert_by(self.options.method.unwrap_or(Method::ClosedForm)) {
            Err(Error::NoClosedForm) if self.options.method.is_none() => {
                let outcome = query.invert_by(Method::Bigint);
                static NOTE: Once = Once::new();
                NOTE.call_once(|| say("no closed form covers this exponent, so it goes to the bigint fallback"));
                outcome
            }
            Ok(mut inverse) if self.cross_check => inverse.cross_check().map(|()| inverse),
            Err(Error::NotInvertible(obstruction)) if self.cross_check => {
                query.cross_check(&obstruction)?;
                Err(obstruction.into())
            }
            outcome => outcome,
        }
    }

    /// The inverse, or the verdict that there is none.
    pub fn solution(&self) -> Result<&Solution<'q>> {
        self.outcome()?.as_ref().map_err(|obstruction| {
            let mut message = format!("not invertible modulo {}: {obstruction}", self.subject.modulus());
            if let Subject::Odd(query) = self.subject {
                message += &format!("; the smallest invertible exponent above 1 is {}", query.smallest_invertible());
            }
            Verdict::No(message).into()
        })
    }

    /// The inverse, if it has been computed already.
    fn known_inverse(&self) -> Option<&Inverse<'q>> {
        if let Some(Ok(Solution::Binary(_, inverse))) = self.outcome.get() { Some(inverse) } else { None }
    }

    pub fn is_verified(&self) -> bool {
        self.options.verify
    }

    pub fn properties(&self, query: &'q Query) -> &Properties<'q> {
        self.properties.get_or_init(|| Properties::new(query))
    }

    /// Whether `--only` keeps the row.
    pub fn passes_filter(&self) -> Result<bool> {
        match (self.options.only, self.subject) {
            (Some(Filter::Apn), Subject::Binary(query)) => self.properties(query).is_apn(),
            (Some(_), _) => Ok(self.outcome()?.is_ok()),
            (None, _) => Ok(true),
        }
    }

    /// Everything that can fail happens here, before any of the row is written.
    pub fn values(&self, fields: &[Field]) -> Result<Vec<Value<'_>>> {
        if let (Subject::Binary(query), true) = (self.subject, fields.contains(&Field::Nonlinearity)) {
            self.properties(query).walsh_transforms().context(Field::Nonlinearity.name())?;
        }
        if self.cross_check || self.options.verify || fields.iter().any(|field| field.needs_solving()) {
            self.outcome()?;
        }
        if let Some(inverse) = self.known_inverse().filter(|_| self.options.verifies_unprinted(fields)) {
            read_through(inverse, self.options.window(self.subject.n()))?;
        }
        let value = |&field: &Field| {
            let value = self.value(field).context(field.name())?;
            self.options.format.admit_value(field.name(), &value).map(|()| value)
        };
        fields.iter().map(value).collect()
    }

    fn value(&self, field: Field) -> Result<Value<'_>> {
        let window = self.options.window(self.subject.n());
        Ok(match (field, self.subject) {
            (Field::Family, subject) => Value::Word(subject.family_name()),
            (Field::N, subject) => Value::Count(subject.n()),
            (Field::Char, subject) => Value::Big(subject.characteristic()),
            (Field::Invertible, _) => Value::Flag(self.outcome()?.is_ok()),
            (Field::CommonFactor, _) => {
                Value::Big(self.outcome()?.as_ref().map_or_else(Obstruction::common_factor, |_| Ok(1_u32.into()))?)
            }
            _ if field.needs_inverse() => match self.outcome()? {
                Err(_) => Value::Missing,
                Ok(solution) if field == Field::Checks => {
                    let checks =
                        [("carry", true), ("bigint", solution.is_cross_checked()), ("product", self.options.verify)];
                    Value::Words(checks.iter().filter(|(_, ran)| *ran).map(|&(check, _)| check.into()).collect())
                }
                Ok(Solution::Binary(query, inverse)) => of_inverse(field, query, inverse, window)?,
                Ok(Solution::Odd(query, inverse)) => of_odd_inverse(field, query, inverse, window),
            },
            (_, Subject::Binary(query)) => self.of_exponent(field, query)?,
            (Field::Exponent, Subject::Odd(query)) => Value::Big(query.exponent().clone()),
            (Field::ExponentDegree, Subject::Odd(query)) => Value::count(query.exponent_digits().degree()),
            (Field::ExponentLeader, Subject::Odd(query)) => Value::Big(query.exponent_digits().leader().0),
            (_, Subject::Odd(_)) => Value::Missing,
        })
    }

    fn of_exponent(&self, field: Field, query: &'q Query) -> Result<Value<'_>> {
        let count = |count: Option<u64>| count.map_or(Value::Missing, Value::Count);
        Ok(match field {
            Field::R => count(query.r()),
            Field::D => count(query.shape().map(|shape| shape.d)),
            Field::E => count(query.shape().map(|shape| shape.e)),
            Field::Exponent => Value::Big(query.exponent().reduced().to_biguint()?),
            Field::ExponentDegree => Value::Count(query.exponent().reduced().weight()),
            Field::ExponentLeader => Value::Big(query.exponent().reduced().leader()?),
            Field::ExponentClass => names(&query.exponent().reduced().classes()),
            Field::Uniformity => Value::Count(self.properties(query).uniformity(self.known_inverse())?.value()),
            Field::Spectrum => Value::Pairs(self.properties(query).spectrum()?),
            Field::Nonlinearity => Value::Count(self.properties(query).nonlinearity()?),
            _ => unreachable!("{field:?} is not about the exponent"),
        })
    }
}

impl Solution<'_> {
    pub fn is_cross_checked(&self) -> bool {
        matches!(self, Self::Binary(_, inverse) if inverse.is_cross_checked())
    }
}

fn names(classes: &[Class]) -> Value<'static> {
    Value::Words(classes.iter().map(Class::to_string).collect())
}

fn of_inverse<'a>(field: Field, query: &Query, inverse: &'a Inverse, window: Range<u64>) -> Result<Value<'a>> {
    let matrix = |entries: Option<_>| {
        entries.zip(query.shape()).map_or(Value::Missing, |(entries, shape)| Value::Matrix(entries, shape))
    };
    Ok(match field {
        Field::Dec => Value::Big(inverse.to_biguint()?),
        Field::Glimpse => Value::Text(glimpse::inverse(inverse, query.n())?),
        Field::Bin => Value::Expansion(Radix::Binary, inverse, window),
        Field::Hex => Value::Expansion(Radix::Hex, inverse, window),
        Field::Raw => Value::Expansion(Radix::Bytes, inverse, window),
        Field::Positions => Value::Positions(inverse, window),
        Field::Digits => Value::BinaryDigits(inverse, window),
        Field::Carry => Value::Carry(inverse, window),
        Field::Weight | Field::Degree => Value::Count(inverse.weight()),
        Field::Matrix => matrix(inverse.matrix()),
        Field::CarryMatrix => matrix(inverse.carry_matrix()),
        Field::Case => inverse.case().map_or(Value::Missing, |case| Value::Word(case.label)),
        Field::Method => Value::Word(if inverse.method() == Method::ClosedForm { "closed-form" } else { "bigint" }),
        Field::Leader => Value::Big(inverse.leader()?),
        Field::Class => names(&inverse.classes()?),
        _ => unreachable!("{field:?} is not a cell about the inverse"),
    })
}

fn of_odd_inverse<'a>(field: Field, query: &odd::Query, inverse: &'a odd::Inverse, window: Range<u64>) -> Value<'a> {
    let (above, len) = ((query.n() - window.end) as usize, (window.end - window.start) as usize);
    let list = |entries: Box<dyn Iterator<Item = BigInt> + 'a>| Value::Integers {
        entries: Box::new(entries.skip(above).take(len)),
        are_big: *query.prime().value() > BigUint::from(u32::MAX),
    };
    match field {
        Field::Dec => Value::Big(inverse.value().clone()),
        Field::Glimpse => Value::Text(glimpse::number(inverse.value())),
        Field::Digits => list(Box::new(inverse.digits().iter().rev().map(BigInt::from))),
        Field::Carry => list(Box::new(inverse.carry().rev())),
        Field::Weight => Value::Count(inverse.digits().weight()),
        Field::Degree => Value::count(inverse.digits().degree()),
        Field::Method => Value::Word("bigint"),
        Field::Leader => Value::Big(inverse.digits().leader().0),
        _ => Value::Missing,
    }
}
