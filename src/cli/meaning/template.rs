//! Makes a validated query from a family or an exponent, and the values of its letters.
//!
//! A [`Template`] holds what all rows of a sweep share, so that it is parsed and checked only once. A single query, and
//! a row of a batch, go through a template too.

use num_bigint::{BigInt, BigUint};

use super::modulus::Modulus;
use super::scope::{MAX_COUNT, Meaning, Scope};
use super::written_query::{Notation, WrittenQuery};
use super::{N_IS_MISSING, Statement, Subject, known_primes};
use crate::cli::syntax::{Cause, Expression, Ratio, Sum};
use crate::cli::terminal::{Gap, Reason, Result, Stop, quoted, refuse, require};
use crate::form::family::{Family, RoleOfR};
use crate::number::Prime;
use crate::query::{Error, Query};
use crate::system::Limit;

/// All of a query except the values that a sweep runs through.
pub struct Template {
    pub statement: Statement,
    /// Whether an exponent with an inexact `/` stands for a residue. If not, its row is passed over.
    pub takes_fractions: bool,
    /// Whether each query lists the values of its letters. One whose exponent collapses does so anyway.
    pub lists_letters: bool,
    characteristic: Characteristic,
}

/// The characteristic p, as far as it is known before the letters have values.
enum Characteristic {
    Two,
    Odd(Prime),
    /// p is swept or is written in letters, so each row works out its own.
    PerRow,
}

impl Template {
    /// Refuses a characteristic that is a constant, and is no prime.
    pub fn new(statement: Statement) -> Result<Self> {
        let characteristic = match statement.scope().meaning('p') {
            _ if statement.axes.iter().any(|axis| axis.letter == 'p') => Characteristic::PerRow,
            Some(Meaning::Defined(_)) if statement.assumed.p => Characteristic::Two,
            Some(Meaning::Defined(value)) if !value.has_letters() => {
                odd_prime(value, Scope::default())?.map_or(Characteristic::Two, Characteristic::Odd)
            }
            _ => Characteristic::PerRow,
        };
        Ok(Self { statement, takes_fractions: true, lists_letters: true, characteristic })
    }

    /// Whether p is known to be 2 for every row.
    pub fn is_binary(&self) -> bool {
        matches!(self.characteristic, Characteristic::Two)
    }

    /// Whether p is 2 only by default, where another could be meant. A family has no other.
    pub fn assumes_binary(&self) -> bool {
        self.statement.assumed.p && !matches!(self.statement.subject, Subject::Named(_))
    }

    /// The template's definitions, together with the values of one row.
    pub fn scope<'a>(&'a self, values: &'a [(char, i64)]) -> Scope<'a> {
        Scope { definitions: &self.statement.definitions, values }
    }

    /// The value that a letter has at a point, for a message.
    pub fn text_of(&self, letter: char, values: &[(char, i64)]) -> String {
        match self.scope(values).meaning(letter) {
            Some(Meaning::Number(number)) => number.to_string(),
            Some(Meaning::Defined(value)) => value.text.to_string(),
            None => String::new(),
        }
    }

    /// The least value that a letter may have.
    pub fn least(&self, letter: char) -> i64 {
        let has_r = matches!(self.statement.subject, Subject::Named(family) if family.r != RoleOfR::Absent);
        match letter {
            'n' if self.is_binary() => 2,
            'n' => 1,
            _ if has_r && self.statement.parameter == Some(letter) => 1,
            _ => -MAX_COUNT,
        }
    }

    /// The value of n or of the parameter, which must be at least what [`Template::least`] says.
    #[inline(always)]
    fn count(&self, letter: char, scope: Scope) -> Result<i64> {
        match scope.values.iter().find(|(name, _)| *name == letter) {
            // No letter has a least value above 2, and this is what nearly every row of a sweep comes to.
            Some(&(_, value)) if value >= 2 => Ok(value),
            _ => self.evaluate_count(letter, scope),
        }
    }

    fn evaluate_count(&self, letter: char, scope: Scope) -> Result<i64> {
        let least = self.least(letter);
        match scope.meaning(letter) {
            Some(Meaning::Number(value)) if value >= least => Ok(value),
            Some(Meaning::Number(value)) => refuse!("{letter} must be at least {least}, and {value} is not"),
            Some(Meaning::Defined(value)) => scope.count(value, least),
            None => refuse!("{N_IS_MISSING}"),
        }
    }

    #[inline]
    pub fn n(&self, scope: Scope) -> Result<u64> {
        self.count('n', scope).map(i64::unsigned_abs)
    }

    /// The value of the output field `r`, if some letter is the parameter.
    #[inline]
    pub fn parameter(&self, scope: Scope) -> Result<Option<i64>> {
        self.statement.parameter.map(|letter| self.count(letter, scope)).transpose()
    }

    pub fn modulus(&self, scope: Scope) -> Result<Modulus> {
        Modulus::new(self.prime(scope)?, self.n(scope)?)
    }

    /// The characteristic at one row, or `None` if that is 2.
    #[inline]
    pub fn prime(&self, scope: Scope) -> Result<Option<Prime>> {
        match &self.characteristic {
            Characteristic::Two => Ok(None),
            Characteristic::Odd(prime) => Ok(Some(prime.clone())),
            Characteristic::PerRow => characteristic_in(scope),
        }
    }

    /// Makes the query of one row. `values` are those of the swept letters, and `listed` is the exponent if the
    /// sweep runs through several.
    #[inline(always)]
    pub fn query_at(&self, values: &[(char, i64)], listed: Option<&BigInt>) -> Result<WrittenQuery> {
        let scope = self.scope(values);
        let n = self.n(scope)?;
        let parameter = self.parameter(scope)?;
        let Subject::Named(family) = self.statement.subject else { return self.power_at(scope, parameter, listed) };
        require!(self.is_binary() || self.prime(scope)?.is_none(), "{} needs characteristic 2", family.name);
        let r = parameter.filter(|_| family.r != RoleOfR::Absent).map(i64::unsigned_abs);
        let notation = self.notation(scope, None, false)?;
        Ok(WrittenQuery { notation, ..WrittenQuery::new(member(family, n, r)?, parameter) })
    }

    /// As [`Self::query_at`], for an exponent that is given by its value.
    fn power_at(&self, scope: Scope, parameter: Option<i64>, listed: Option<&BigInt>) -> Result<WrittenQuery> {
        let modulus = self.modulus(scope)?;
        let (exponent, fraction, is_formula) = match &self.statement.subject {
            Subject::Power(exponent) => {
                let value = scope.ratio(exponent)?;
                let fraction = value.cause().map(|_| value.clone());
                (self.resolve(value, exponent, &modulus)?, fraction, exponent.has_letters())
            }
            _ => (listed.cloned().unwrap_or_default().into(), None, false),
        };
        let query = modulus.query(&exponent)?;
        let notation = self.notation(scope, fraction, is_formula && query.exponent_degree() <= BigUint::ONE)?;
        Ok(WrittenQuery { exponent: Some(exponent), notation, ..WrittenQuery::new(query, parameter) })
    }

    /// The whole number that `value`, the value of `exponent`, stands for. An inexact `/` is an error unless the
    /// template takes fractions.
    pub fn resolve(&self, value: Ratio, exponent: &Expression, modulus: &Modulus) -> Result<Sum> {
        match value.cause() {
            Some(Cause::Remainder) if !self.takes_fractions => {
                Err(Stop::new(Reason::NoQuery(Gap::Fraction), "a division in the exponent leaves a remainder"))
            }
            Some(Cause::TooLarge(_)) if !self.takes_fractions => {
                value.whole().map_err(|error| exponent.blame_whole_value(error))
            }
            _ => modulus.resolve(value, exponent),
        }
    }

    /// Records how one row was written, if there is anything to record. `fraction` is the value of its exponent, if
    /// that is held as a fraction.
    #[inline(always)]
    fn notation(&self, scope: Scope, fraction: Option<Ratio>, has_collapsed: bool) -> Result<Option<Box<Notation>>> {
        let shown = if self.lists_letters || has_collapsed { &self.statement.shown[..] } else { &[] };
        if shown.is_empty() && !has_collapsed && fraction.is_none() && self.statement.doubts.is_empty() {
            return Ok(None);
        }
        let simplified = |value| Scope::arithmetic().simplify(value);
        let letters = shown.iter().map(|&letter| Ok((letter, simplified(scope.value(letter)?)?)));
        Ok(Some(Box::new(Notation {
            letters: letters.collect::<Result<_>>()?,
            has_default_q: !scope.binds('q'),
            has_collapsed,
            fraction: fraction.map(simplified).transpose()?.filter(|value| value.cause().is_some()),
            doubts: self.statement.doubts.at(scope),
        })))
    }
}

/// The query for a family's member. Where the family has none at this n, the error says if giving an r would help.
#[inline(always)]
pub fn member(family: &'static Family, n: u64, r: Option<u64>) -> Result<Query> {
    match Query::new(family, n, r) {
        Err(error @ Error::Undefined(_)) if family.r != RoleOfR::Absent => refuse!("{error}, or else an r as well"),
        outcome => Ok(outcome?),
    }
}

/// The value of the letter p, as [`odd_prime`] gives it.
pub fn characteristic_in(scope: Scope) -> Result<Option<Prime>> {
    match scope.meaning('p') {
        Some(Meaning::Defined(value)) => odd_prime(value, scope),
        _ => odd_prime(&Expression::of_letter('p'), scope),
    }
}

/// Evaluates a characteristic, and refuses it unless it is prime. `None` stands for 2.
pub fn odd_prime(expression: &Expression, scope: Scope) -> Result<Option<Prime>> {
    let value = scope.parameter(expression)?.ok_or(Limit::Prime)?;
    if value == 2.into() {
        return Ok(None);
    }
    match known_primes::test(value.to_biguint().unwrap_or_default())? {
        Some(prime) => Ok(Some(prime)),
        None => refuse!("the characteristic must be a prime, and {} is not", quoted(&expression.text)),
    }
}
