//! From a family or an exponent's text to a validated query.

use anyhow::{Context, Result, bail, ensure};

use super::input::{evaluate, parse_parameter};
use crate::cli::terminal::{progress, quoted};
use crate::form::family::{Family, RoleOfR};
use crate::number::{Limit, MAX_BIGINT_BITS, MAX_N, Prime};
use crate::query::{Error, Query, Question, odd};

/// A query but for its n and r.
pub enum Kind {
    Named(&'static Family),
    /// The exponent stays text because it may use n. No prime means characteristic 2.
    Power(String, Option<Prime>),
}

impl Kind {
    pub fn power(exponent: &str, characteristic: Option<&str>) -> Result<Self> {
        Ok(Self::Power(exponent.into(), characteristic.map(odd_prime).transpose()?.flatten()))
    }

    pub fn least_n(&self) -> u64 {
        if matches!(self, Self::Power(_, Some(_))) { 1 } else { 2 }
    }

    /// The n that an r given alone implies.
    pub fn n_for(&self, r: u64) -> Result<u64> {
        let &Self::Named(&Family { r: RoleOfR::FractionOfN(divisor), .. }) = self else { bail!("n is missing") };
        ensure!(r <= MAX_N / divisor, "n = {divisor}r must be at most 10^18");
        Ok(divisor * r)
    }

    /// This is where the characteristic is decided.
    pub fn query(&self, n: u64, r: Option<u64>) -> Result<Box<dyn Question>> {
        match self {
            Self::Named(family) => match Query::new(family, n, r) {
                Err(error @ Error::Undefined(_)) if family.r != RoleOfR::Absent => {
                    bail!("{error}, or else an r as well")
                }
                outcome => Ok(Box::new(outcome?)),
            },
            Self::Power(exponent, None) => {
                Ok(Box::new(Query::sum(evaluate("the exponent", exponent, Some(n))?.parts(), n)?))
            }
            Self::Power(exponent, Some(prime)) => {
                ensure!(
                    prime.require_short_power(n).is_ok(),
                    "P^n is past the bigint limit of 2^25 bits; choose a smaller n"
                );
                progress::begin("reducing the exponent");
                let exponent = evaluate("the exponent", exponent, Some(n))?.written_out(MAX_BIGINT_BITS);
                let exponent = exponent.context("the exponent is past the bigint limit of 2^25 bits")?;
                Ok(Box::new(odd::Query::new(&exponent, prime.clone(), n)?))
            }
        }
    }
}

/// `None` for 2.
pub fn odd_prime(text: &str) -> Result<Option<Prime>> {
    let value = parse_parameter("the characteristic", text)?.ok_or(Error::Limit(Limit::Prime))?;
    if value == 2.into() {
        return Ok(None);
    }
    progress::begin("testing the prime");
    let prime = Prime::test(value.to_biguint().unwrap_or_default()).map_err(Error::Limit)?;
    prime.with_context(|| format!("the characteristic must be a prime, and {} is not", quoted(text))).map(Some)
}
