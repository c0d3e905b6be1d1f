//! Reads the exponent of `kinv chain`.
//!
//! An addition chain needs a positive whole number. An exponent that is one needs no modulus, and is taken as it
//! stands. A negative exponent or a fraction stands for its least positive residue modulo p^n - 1. A family's name
//! stands for its exponent.

use std::sync::Arc;

use clap::ArgMatches;
use num_bigint::BigUint;

use super::letters::Letters;
use super::modulus::Modulus;
use super::polynomial_in_r::PolynomialInR;
use super::rules::{Meaning, Purpose, interpret};
use super::scope::{CountLetter, Scope};
use super::subject::Subject;
use super::words::Words;
use super::written_modulus::WrittenModulus;
use crate::chain::MAX_CHAIN_BITS;
use crate::cli::syntax::{Cause, Expression, Ratio, Sum};
use crate::cli::terminal::{Context, Result, refuse, require, say};
use crate::form::family::{Family, RoleOfR};
use crate::number::{Polynomial, Residue, count_runs_in_sum};
use crate::query::{AnyQuery, Query};
use crate::system::{MAX_BIGINT_BITS, MAX_N};

/// The positive number that a chain is wanted for.
pub enum ChainExponent {
    /// A number within the bigint limit.
    Value(BigUint),
    /// A number that is too long to write out, held as its runs of ones.
    Runs(Residue),
    /// `1/L`, held as the query for L, since the inverse may have a closed form.
    InverseOf(AnyQuery),
}

impl ChainExponent {
    pub fn new(arguments: &ArgMatches) -> Result<Self> {
        let Meaning { subject, letters, doubts } = interpret(Words::of_arguments(None, arguments)?, Purpose::Chain)?;
        let exponent = match subject {
            Subject::Power(exponent) => exponent,
            Subject::Named(family) => return Self::of_member(family, &letters),
            Subject::Listed(_) | Subject::All => refuse!("chain is for one exponent"),
        };
        let scope = Scope::new(&letters, &[]);
        let value = scope.ratio(&exponent)?;
        let is_positive =
            matches!(Scope::arithmetic().simplify(value.clone())?, Ratio::Whole(sum) if !sum.is_negative());
        let needs_modulus = !is_positive || !value.inverted().is_empty();
        let names_a_field = !letters.assumed().p || scope.value_of(letters.roles().degree).is_some();
        if letters.has_stated_modulus && !needs_modulus {
            // A modulus that is stated must be one, even if the exponent has no use for it.
            let written = WrittenModulus::new(&letters)?;
            written.n(scope).and(written.require_agreement(scope))?;
        }
        let modulus = if needs_modulus && names_a_field {
            // Only here do the defaults of p and n matter.
            let written = WrittenModulus::new(&letters)?;
            doubts.at(scope).iter().for_each(|doubt| say(doubt));
            let modulus = written.at(scope)?;
            modulus.require_negative_powers(&value, &exponent)?;
            Some(modulus)
        } else {
            None
        };
        let value = Scope::arithmetic().simplify(value)?;
        match (value, modulus) {
            (Ratio::Whole(sum), _) if sum.is_zero() => refuse!("the exponent is 0, and no chain of products gives x^0"),
            (Ratio::Whole(sum), _) if is_positive => Self::of_positive(&sum),
            (value, Some(modulus)) => Self::of_residue(value, &exponent, &letters, &modulus),
            // A quotient too long to work out may well be whole. So report its size, and do not ask for a modulus.
            (value, None) if matches!(value.cause(), Some(Cause::TooLarge(_))) => {
                Self::of_positive(&value.whole().map_err(|error| exponent.blame_whole_value(error))?)
            }
            (_, None) => refuse!("a negative exponent or a fraction needs a modulus; give n=N, p=P or q=Q"),
        }
    }

    /// The exponent of a family's member as its formula gives it, without reducing it.
    fn of_member(family: &'static Family, letters: &Letters) -> Result<Self> {
        let (scope, modulus) = (Scope::new(letters, &[]), WrittenModulus::new(letters)?);
        require!(modulus.prime(scope)?.is_none(), "{} needs characteristic 2", family.name);
        let parameter = letters.roles().parameter.filter(|_| family.r != RoleOfR::Absent);
        let r = parameter.map(|slot| CountLetter::new(letters, slot, 1).at(scope)).transpose()?;
        // A formula in r alone is the same for every n, so any n can stand in for a missing one.
        let needs_no_n = family.r == RoleOfR::Free && scope.value_of(letters.roles().degree).is_none();
        let n = if needs_no_n { MAX_N } else { modulus.n(scope)? };
        modulus.require_agreement(scope)?;
        let member = Query::new(family, n, r.map(i64::unsigned_abs))?;
        Self::of_positive(&Scope::arithmetic().sum_of_terms(member.exponent().terms())?)
    }

    /// A positive whole number, as it stands.
    fn of_positive(sum: &Sum) -> Result<Self> {
        if let Some(value) = sum.to_bigint(MAX_BIGINT_BITS)? {
            return Ok(Self::Value(value.into_parts().1));
        }
        let bits = u64::try_from(sum.bits()).ok().filter(|&bits| bits <= MAX_N + 1);
        let bits = bits.context("the exponent of a chain is limited to 10^18 bits")?;
        let has_few_runs = count_runs_in_sum(sum.parts()) <= MAX_CHAIN_BITS;
        require!(
            has_few_runs,
            "past 2^25 bits, chain finds no repeats but runs of ones, and this exponent has too many; try 1/L"
        );
        // The modulus 2^(bits + 2) - 1 is greater than the sum, so the sum is its own residue.
        Ok(Self::Runs(Residue::of_parts(sum.parts(), bits + 2)))
    }

    /// The least positive residue of `value`, which is what `exponent` evaluates to.
    fn of_residue(value: Ratio, exponent: &Expression, letters: &Letters, modulus: &Modulus) -> Result<Self> {
        // A fraction with the numerator 2^0 = 1 is 1/L.
        if let Ratio::Fraction(fraction) = &value
            && fraction.numerator.log2() == Some(0)
        {
            let mut query = modulus.query(&fraction.denominator)?;
            if let Some((r, polynomial)) = divisor_in_r(exponent, letters, &query) {
                query.write_in_r(r, Some(polynomial));
            }
            return Ok(Self::InverseOf(query));
        }
        let is_fraction = value.cause().is_some();
        require!(
            !is_fraction || modulus.n <= MAX_BIGINT_BITS,
            "past n = 2^25, the only fraction that chain takes is 1/L"
        );
        let mut remarks = Vec::new();
        let residue = modulus.resolve(value, exponent, &mut remarks)?;
        remarks.iter().for_each(|remark| say(&remark.to_string()));
        let query = modulus.query(&residue)?;
        Ok(match &query {
            AnyQuery::Binary(query) if query.n() > MAX_BIGINT_BITS => match query.exponent().reduced() {
                // The least positive number that is congruent to 0 is the modulus itself.
                residue if residue.weight() == 0 => Self::Runs(Residue::all_ones(query.n())),
                residue => Self::Runs(residue),
            },
            _ => Self::Value(modulus.least_positive(query.exponent_value()?)?),
        })
    }
}

/// The r and the F for which `exponent` is written as 1/F(p^r), if there are any. `divisor` is the query for F(p^r).
fn divisor_in_r(exponent: &Expression, letters: &Letters, divisor: &AnyQuery) -> Option<(u64, Arc<Polynomial>)> {
    let written = exponent.inverted()?;
    let r = CountLetter::new(letters, letters.roles().parameter?, 1).at(Scope::new(letters, &[])).ok()?;
    Some((r.unsigned_abs(), PolynomialInR::new(&written, letters)?.at(&written, letters, &[], divisor)?))
}
