//! Makes a validated query from a family or an exponent, and the values of its letters.
//!
//! A [`Template`] holds what all rows of a sweep share, so that it is parsed and checked only once. A single query, and
//! a row of a batch, go through a template too.

use anyhow::{Result, bail};
use num_bigint::BigInt;

use super::expression::{Cause, Expression, Ratio, Sum};
use super::known_primes;
use super::modulus::Modulus;
use super::passed_over::{PassedOver, Reason};
use super::scope::{Definition, MAX_COUNT, Meaning, Scope};
use super::written_query::{Notation, WrittenQuery};
use crate::cli::terminal::quoted;
use crate::form::family::{Family, RoleOfR};
use crate::number::{Limit, Prime};
use crate::query::{Error, Query};

/// How the exponent of a query is given.
pub enum Kind {
    /// By the name of a family.
    Named(&'static Family),
    /// By one expression.
    Power(Expression),
    /// By a range, a list or `all`, from which a sweep gives each row its exponent.
    Listed,
}

/// All of a query except the values that a sweep runs through.
pub struct Template {
    pub kind: Kind,
    /// The letters that are bound to an expression, as opposed to those that a sweep runs through.
    pub definitions: Vec<Definition>,
    /// The letter whose value is the output field `r`, and the r of a family.
    pub parameter: Option<char>,
    /// Whether an exponent with an inexact `/` stands for a residue. If not, its row is [`PassedOver`].
    pub takes_fractions: bool,
    /// The letters whose values go into a query's [`Notation`].
    noted: Vec<char>,
    characteristic: Characteristic,
}

/// The characteristic p, as far as it is known before the letters have values.
#[derive(PartialEq, Eq)]
enum Characteristic {
    Two,
    Odd(Prime),
    /// p is written in letters, so each row works out its own.
    PerRow,
}

/// What messages call a letter.
pub fn name_of(letter: char) -> String {
    if letter == 'p' { "the characteristic".into() } else { letter.into() }
}

/// Parses the expression that a letter is bound to.
pub fn parse_value(letter: char, text: &str) -> Result<Expression> {
    Expression::parse(name_of(letter), text)
}

impl Template {
    /// Checks the characteristic, and supplies n if it is missing. `swept` are the letters whose values a sweep gives.
    ///
    /// A family such as Bracken-Leander takes a missing n from its r. An exponent that is not a named family takes
    /// n = 1 if p is odd or is written in letters. In every other case a missing n is an error.
    pub fn new(kind: Kind, mut definitions: Vec<Definition>, parameter: Option<char>, swept: &[char]) -> Result<Self> {
        let definition = |letter| definitions.iter().find(|(name, _)| *name == letter).map(|(_, value)| value);
        let characteristic = match definition('p') {
            Some(value) if value.has_letters() => Characteristic::PerRow,
            Some(value) => odd_prime(value, Scope::default())?.map_or(Characteristic::Two, Characteristic::Odd),
            None => Characteristic::Two,
        };
        let parameter = definition('r').map(|_| 'r').or(parameter);
        let noted = noted_letters(&kind, &definitions, swept);
        if !swept.contains(&'n') && definition('n').is_none() {
            let n = match (&kind, parameter) {
                (Kind::Named(Family { r: RoleOfR::FractionOfN(divisor), .. }), Some(r)) => format!("{divisor}{r}"),
                (Kind::Power(_) | Kind::Listed, _) if characteristic != Characteristic::Two => "1".into(),
                _ => bail!("n is missing; write --n N, or n=N"),
            };
            definitions.push(('n', parse_value('n', &n)?));
        }
        Ok(Self { kind, definitions, parameter, takes_fractions: true, noted, characteristic })
    }

    /// Whether p is known to be 2 for every row.
    pub fn is_binary(&self) -> bool {
        self.characteristic == Characteristic::Two
    }

    /// The template's definitions, together with the values of one row.
    pub fn scope<'a>(&'a self, values: &'a [(char, i64)]) -> Scope<'a> {
        Scope { definitions: &self.definitions, values }
    }

    /// The least value that a letter may have.
    pub fn least(&self, letter: char) -> i64 {
        let has_r = matches!(self.kind, Kind::Named(family) if family.r != RoleOfR::Absent);
        match letter {
            'n' if self.is_binary() => 2,
            'n' => 1,
            _ if has_r && self.parameter == Some(letter) => 1,
            _ => -MAX_COUNT,
        }
    }

    /// The value of n or of the parameter, which must be at least what [`Template::least`] says.
    #[inline]
    fn count(&self, letter: char, scope: Scope) -> Result<i64> {
        let least = self.least(letter);
        match scope.meaning(letter) {
            Some(Meaning::Number(value)) if value >= least => Ok(value),
            Some(Meaning::Number(value)) => bail!("{letter} must be at least {least}, and {value} is not"),
            Some(Meaning::Defined(value)) => scope.count(value, least),
            _ => bail!("{letter} is missing"),
        }
    }

    pub fn n(&self, scope: Scope) -> Result<u64> {
        self.count('n', scope).map(i64::unsigned_abs)
    }

    /// The value of the output field `r`, if some letter is the parameter.
    pub fn parameter(&self, scope: Scope) -> Result<Option<i64>> {
        self.parameter.map(|letter| self.count(letter, scope)).transpose()
    }

    pub fn modulus(&self, scope: Scope) -> Result<Modulus> {
        Modulus::new(self.prime(scope)?, self.n(scope)?)
    }

    /// The characteristic at one row, or `None` if that is 2.
    #[inline]
    pub fn prime(&self, scope: Scope) -> Result<Option<Prime>> {
        match (&self.characteristic, scope.meaning('p')) {
            (Characteristic::PerRow, Some(Meaning::Defined(value))) => odd_prime(value, scope),
            (Characteristic::Odd(prime), _) => Ok(Some(prime.clone())),
            _ => Ok(None),
        }
    }

    /// Makes the query of one row. `values` are those of the swept letters, and `listed` is the exponent for
    /// [`Kind::Listed`].
    pub fn query_at(&self, values: &[(char, i64)], listed: Option<BigInt>) -> Result<WrittenQuery> {
        let scope = self.scope(values);
        let n = self.n(scope)?;
        let parameter = self.parameter(scope)?;
        let mut fraction = None;
        let query = match &self.kind {
            Kind::Named(family) if !self.is_binary() && self.prime(scope)?.is_some() => {
                bail!("{} needs characteristic 2", family.name)
            }
            Kind::Named(family) => {
                let r = parameter.filter(|_| family.r != RoleOfR::Absent).map(i64::unsigned_abs);
                Box::new(member(family, n, r)?)
            }
            Kind::Power(exponent) => {
                let modulus = self.modulus(scope)?;
                let value = scope.ratio(exponent)?;
                if value.cause().is_some() {
                    fraction = Some(value.clone());
                }
                modulus.query(&self.resolve(value, exponent, &modulus)?)?
            }
            Kind::Listed => self.modulus(scope)?.query(&listed.clone().unwrap_or_default().into())?,
        };
        let has_notation = !self.noted.is_empty() || fraction.is_some();
        let notation = if has_notation { Some(Box::new(self.notation(scope, fraction)?)) } else { None };
        Ok(WrittenQuery { listed, notation, ..WrittenQuery::boxed(query, parameter) })
    }

    /// The whole number that `value`, the value of `exponent`, stands for. An inexact `/` is an error unless the
    /// template takes fractions.
    pub fn resolve(&self, value: Ratio, exponent: &Expression, modulus: &Modulus) -> Result<Sum> {
        match value.cause() {
            Some(Cause::Remainder) if !self.takes_fractions => bail!(PassedOver { reason: Reason::Fraction, rows: 1 }),
            Some(Cause::TooLarge(_)) if !self.takes_fractions => {
                value.whole().map_err(|error| exponent.blame_whole_value(error))
            }
            _ => modulus.resolve(value, exponent),
        }
    }

    /// Records how one row was written. `fraction` is the value of its exponent, if that is held as a fraction.
    fn notation(&self, scope: Scope, fraction: Option<Ratio>) -> Result<Notation> {
        let simplified = |value| Scope::arithmetic().simplify(value);
        let letters = self.noted.iter().map(|&letter| Ok((letter, simplified(scope.value(letter)?)?)));
        Ok(Notation {
            letters: letters.collect::<Result<_>>()?,
            has_default_q: self.noted.contains(&'q') && matches!(scope.meaning('q'), Some(Meaning::FieldSize)),
            is_formula: matches!(&self.kind, Kind::Power(exponent) if exponent.has_letters()),
            fraction: fraction.map(simplified).transpose()?.filter(|value| value.cause().is_some()),
        })
    }
}

/// The letters whose values a [`Notation`] records: n, p, q and r where an expression uses them, and every other letter
/// that is bound.
fn noted_letters(kind: &Kind, definitions: &[Definition], swept: &[char]) -> Vec<char> {
    let exponent = if let Kind::Power(exponent) = kind { Some(exponent) } else { None };
    let expressions = || definitions.iter().map(|(_, value)| value).chain(exponent);
    let is_used =
        |letter: char| expressions().flat_map(Expression::letters).any(|used| used.eq_ignore_ascii_case(&letter));
    let mut noted: Vec<char> = swept.iter().copied().chain(definitions.iter().map(|(letter, _)| *letter)).collect();
    for known in ['n', 'p', 'q'] {
        if !noted.contains(&known) && !noted.contains(&known.to_ascii_uppercase()) && is_used(known) {
            noted.push(known);
        }
    }
    noted.retain(|&letter| !"npr".contains(letter) || is_used(letter));
    noted
}

/// The query for a family's member. Where the family has none at this n, the error says if giving an r would help.
pub fn member(family: &'static Family, n: u64, r: Option<u64>) -> Result<Query> {
    match Query::new(family, n, r) {
        Err(error @ Error::Undefined(_)) if family.r != RoleOfR::Absent => bail!("{error}, or else an r as well"),
        outcome => Ok(outcome?),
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
        None => bail!("the characteristic must be a prime, and {} is not", quoted(&expression.text)),
    }
}
