//! From a family or an exponent, and the values of its letters, to a validated query.

use anyhow::{Context, Result, bail};
use num_bigint::BigInt;

use super::claim::Claim;
use super::expression::{Expression, Sum};
use super::known_primes;
use super::scope::{Definition, Meaning, Scope};
use crate::cli::terminal::{progress, quoted};
use crate::form::derived::tie::max_divisor_bits;
use crate::form::family::{Family, RoleOfR};
use crate::number::{
    Limit, MAX_BIGINT_BITS, Prime, count_runs_in_sum, is_dense_sum, linear_peak, require_bigint, require_memory,
};
use crate::query::{Error, Query, Question, odd};

/// The peak, in bytes for each run of ones in an exponent, of turning it into signed terms.
const PEAK_PER_RUN: u64 = 128;

/// The peak, in bytes for each signed term, of the lists of runs that answering makes from the terms.
const PEAK_PER_TERM: u64 = 224;

pub enum Kind {
    Named(&'static Family),
    Power(Expression),
    /// A sweep lists the exponents.
    Listed,
}

/// A query as it was asked.
pub struct Posed {
    pub query: Box<dyn Question>,
    /// The field r: a family's r, or else the value of the one letter that has its own.
    pub parameter: Option<u64>,
    /// The exponent, if it is one of a sweep over them.
    pub listed: Option<BigInt>,
    pub claim: Option<Claim>,
}

impl Posed {
    pub fn new(query: impl Question + 'static, parameter: Option<u64>) -> Self {
        Self { parameter: query.r().or(parameter), query: Box::new(query), listed: None, claim: None }
    }
}

/// A query but for the letters that a sweep runs through.
pub struct Template {
    pub kind: Kind,
    pub definitions: Vec<Definition>,
    /// The letter that is the field r.
    pub parameter: Option<char>,
    /// The characteristic, if it uses no letter. `None` inside is 2.
    prime: Option<Option<Prime>>,
}

/// What messages call a letter.
pub fn name_of(letter: char) -> String {
    if letter == 'p' { "the characteristic".into() } else { letter.into() }
}

pub fn parse_value(letter: char, text: &str) -> Result<Expression> {
    Expression::parse(name_of(letter), text)
}

impl Template {
    /// `has_n` if a sweep gives n. If nothing does, it follows from r or from the characteristic.
    pub fn new(kind: Kind, mut definitions: Vec<Definition>, parameter: Option<char>, has_n: bool) -> Result<Self> {
        let definition = |letter| definitions.iter().find(|definition| definition.0 == letter).map(|(_, value)| value);
        let prime = match definition('p') {
            Some(value) if value.letters().next().is_some() => None,
            Some(value) => Some(odd_prime(value, Scope::default())?),
            None => Some(None),
        };
        let parameter = definition('r').map(|_| 'r').or(parameter);
        if !has_n && definition('n').is_none() {
            let n = match (&kind, parameter) {
                (Kind::Named(Family { r: RoleOfR::FractionOfN(divisor), .. }), Some(r)) => format!("{divisor}{r}"),
                (Kind::Power(_) | Kind::Listed, _) if prime != Some(None) => "1".into(),
                _ => bail!("n is missing; write --n N, or n=N"),
            };
            definitions.push(('n', parse_value('n', &n)?));
        }
        Ok(Self { kind, definitions, parameter, prime })
    }

    pub fn is_binary(&self) -> bool {
        self.prime == Some(None)
    }

    pub fn scope<'a>(&'a self, values: &'a [(char, u64)]) -> Scope<'a> {
        Scope { definitions: &self.definitions, values }
    }

    /// The least value that a letter may have.
    pub fn least(&self, letter: char) -> u64 {
        match letter {
            'n' => 1 + u64::from(self.is_binary()),
            _ => matches!(self.kind, Kind::Named(family) if family.r != RoleOfR::Absent && self.parameter == Some(letter)).into(),
        }
    }

    pub fn count(&self, letter: char, scope: Scope) -> Result<u64> {
        match scope.meaning(letter) {
            Some(Meaning::Number(value)) => Ok(value),
            Some(Meaning::Defined(value)) => scope.count(value, self.least(letter)),
            _ => bail!("{letter} is missing"),
        }
    }

    /// `None` for 2.
    pub fn prime(&self, scope: Scope) -> Result<Option<Prime>> {
        match (&self.prime, scope.meaning('p')) {
            (None, Some(Meaning::Defined(value))) => odd_prime(value, scope),
            (known, _) => Ok(known.clone().flatten()),
        }
    }

    /// This is where the characteristic is decided.
    pub fn pose(&self, values: &[(char, u64)], listed: Option<BigInt>) -> Result<Posed> {
        let scope = self.scope(values);
        let (n, r) = (self.count('n', scope)?, self.parameter.map(|letter| self.count(letter, scope)).transpose()?);
        let exponent = || match &self.kind {
            Kind::Power(exponent) => scope.exponent(exponent),
            _ => Ok(listed.clone().unwrap_or_default().into()),
        };
        let posed = match (&self.kind, self.prime(scope)?) {
            (Kind::Named(family), None) => Posed::new(member(family, n, r.filter(|_| family.r != RoleOfR::Absent))?, r),
            (Kind::Named(family), Some(_)) => bail!("{} needs characteristic 2", family.name),
            (_, None) => Posed::new(binary_power(&exponent()?, n)?, r),
            (_, Some(prime)) => {
                match prime.require_short_power(n) {
                    Err(Limit::Bigint) => bail!("P^n is past the bigint limit of 2^25 bits; choose a smaller n"),
                    outcome => outcome?,
                }
                progress::begin("reducing the exponent");
                let exponent = exponent()?.to_bigint(MAX_BIGINT_BITS)?;
                let exponent = exponent.context("the exponent is past the bigint limit of 2^25 bits")?;
                Posed::new(odd::Query::new(&exponent, prime, n)?, r)
            }
        };
        Ok(Posed { listed, ..posed })
    }
}

/// The query for an exponent modulo 2^n - 1. Lists of runs or terms take hundreds of times the room of the digits.
fn binary_power(exponent: &Sum, n: u64) -> Result<Query> {
    let parts = exponent.parts();
    let bits = parts.iter().map(|(coefficient, _)| coefficient.bits()).sum();
    require_bigint(bits)?;
    require_memory(if is_dense_sum(parts, n) {
        linear_peak(bits + n.min(MAX_BIGINT_BITS))
    } else {
        PEAK_PER_RUN * count_runs_in_sum(parts)
    })?;
    let query = Query::sum(parts, n)?;
    let terms = query.exponent().term_count() as u64;
    // The terms of a dense exponent are listed only if it is short enough to have a closed form.
    let listed_terms = if query.exponent().dense().is_some() { terms.min(max_divisor_bits(n)) } else { terms };
    require_memory(PEAK_PER_TERM * listed_terms)?;
    Ok(query)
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
