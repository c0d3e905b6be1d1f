//! From a family or an exponent, and the values of its letters, to a validated query.

use anyhow::{Context, Result, bail};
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

pub enum Kind {
    Named(&'static Family),
    Power(Expression),
    /// A sweep lists the exponents.
    Listed,
}

/// A query but for the letters that a sweep runs through.
pub struct Template {
    pub kind: Kind,
    pub definitions: Vec<Definition>,
    /// The letter that is the field r.
    pub parameter: Option<char>,
    /// Whether an exponent with a `/` that is not exact is taken modulo the modulus. If not, it is [`PassedOver`].
    pub takes_fractions: bool,
    /// The letters whose values go into a query's [`Notation`].
    noted: Vec<char>,
    characteristic: Characteristic,
}

#[derive(PartialEq, Eq)]
enum Characteristic {
    Two,
    Odd(Prime),
    /// It is written in letters.
    PerRow,
}

/// What messages call a letter.
pub fn name_of(letter: char) -> String {
    if letter == 'p' { "the characteristic".into() } else { letter.into() }
}

pub fn parse_value(letter: char, text: &str) -> Result<Expression> {
    Expression::parse(name_of(letter), text)
}

impl Template {
    /// `swept` are the letters whose values a sweep gives. If nothing gives n, it follows from r or the characteristic.
    pub fn new(kind: Kind, mut definitions: Vec<Definition>, parameter: Option<char>, swept: &[char]) -> Result<Self> {
        let definition = |letter| definitions.iter().find(|definition| definition.0 == letter).map(|(_, value)| value);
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

    pub fn is_binary(&self) -> bool {
        self.characteristic == Characteristic::Two
    }

    pub fn scope<'a>(&'a self, values: &'a [(char, i64)]) -> Scope<'a> {
        Scope { definitions: &self.definitions, values }
    }

    /// The least value that a letter may have.
    pub fn least(&self, letter: char) -> i64 {
        let has_r = matches!(self.kind, Kind::Named(family) if family.r != RoleOfR::Absent);
        match letter {
            'n' => 1 + i64::from(self.is_binary()),
            _ if has_r && self.parameter == Some(letter) => 1,
            _ => -MAX_COUNT,
        }
    }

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

    /// The field r.
    pub fn parameter(&self, scope: Scope) -> Result<Option<i64>> {
        self.parameter.map(|letter| self.count(letter, scope)).transpose()
    }

    pub fn modulus(&self, scope: Scope) -> Result<Modulus> {
        Modulus::new(self.prime(scope)?, self.n(scope)?)
    }

    /// `None` for 2.
    #[inline]
    pub fn prime(&self, scope: Scope) -> Result<Option<Prime>> {
        match (&self.characteristic, scope.meaning('p')) {
            (Characteristic::PerRow, Some(Meaning::Defined(value))) => odd_prime(value, scope),
            (Characteristic::Odd(prime), _) => Ok(Some(prime.clone())),
            _ => Ok(None),
        }
    }

    pub fn query_at(&self, values: &[(char, i64)], listed: Option<BigInt>) -> Result<WrittenQuery> {
        let scope = self.scope(values);
        let (n, parameter) = (self.n(scope)?, self.parameter(scope)?);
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
                fraction = value.cause().map(|_| value.clone());
                modulus.query(&self.resolve(value, exponent, &modulus)?)?
            }
            Kind::Listed => self.modulus(scope)?.query(&listed.clone().unwrap_or_default().into())?,
        };
        let has_notation = !self.noted.is_empty() || fraction.is_some();
        let notation = if has_notation { Some(Box::new(self.notation(scope, fraction)?)) } else { None };
        Ok(WrittenQuery { listed, notation, ..WrittenQuery::boxed(query, parameter) })
    }

    /// The whole number that the value of an exponent stands for.
    pub fn resolve(&self, value: Ratio, exponent: &Expression, modulus: &Modulus) -> Result<Sum> {
        match value.cause() {
            Some(Cause::Remainder) if !self.takes_fractions => bail!(PassedOver { reason: Reason::Fraction, rows: 1 }),
            Some(Cause::TooLarge(_)) if !self.takes_fractions => {
                value.whole().map_err(|error| exponent.blame_all(error))
            }
            _ => modulus.resolve(value, exponent),
        }
    }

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

/// n, p, q and r where an expression uses them, and every other letter that is bound.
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

pub fn member(family: &'static Family, n: u64, r: Option<u64>) -> Result<Query> {
    match Query::new(family, n, r) {
        Err(error @ Error::Undefined(_)) if family.r != RoleOfR::Absent => bail!("{error}, or else an r as well"),
        outcome => Ok(outcome?),
    }
}

/// `None` for 2.
pub fn odd_prime(expression: &Expression, scope: Scope) -> Result<Option<Prime>> {
    let value = scope.parameter(expression)?.ok_or(Limit::Prime)?;
    if value == 2.into() {
        return Ok(None);
    }
    let prime = known_primes::test(value.to_biguint().unwrap_or_default())?;
    prime
        .with_context(|| format!("the characteristic must be a prime, and {} is not", quoted(&expression.text)))
        .map(Some)
}
