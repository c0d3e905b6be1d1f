//! Reads the exponent of `kinv chain`.
//!
//! An addition chain needs a positive whole number. An exponent that is one needs no modulus, and is taken as it
//! stands. A negative exponent or a fraction stands for its least positive residue modulo p^n - 1.

use anyhow::{Context, Result, bail, ensure};
use clap::ArgMatches;
use num_bigint::BigUint;

use super::expression::{Cause, Expression, Ratio, Sum};
use super::modulus::Modulus;
use super::range::is_selection;
use super::scope::{Definition, Scope};
use super::template::{Kind, Template};
use super::words::Words;
use crate::number::{MAX_BIGINT_BITS, MAX_N, Residue, count_runs_in_sum};
use crate::property::chain::MAX_CHAIN_BITS;
use crate::query::AnyQuery;

/// The positive number that a chain is wanted for.
pub enum ChainExponent {
    /// A number within the bigint limit.
    Value(BigUint),
    /// A number that is too long to write out, held as its runs of ones.
    Runs(Residue),
    /// `1/L`, held as the query for L, since the inverse may have a closed form.
    InverseOf(Box<dyn AnyQuery>),
}

impl ChainExponent {
    pub fn new(arguments: &ArgMatches) -> Result<Self> {
        let mut words = Words::new(arguments)?;
        let text = words.take_exponent()?;
        let has_range = is_selection(&text) || words.letters.iter().any(|(_, text)| is_selection(text));
        ensure!(!has_range, "chain is for one exponent, and takes no range or list");
        let exponent = Expression::parse_exponent(&text)?;
        let definitions = words.definitions()?;
        let has_modulus = words.has('n') || words.has('p');
        require_consistent_letters(&exponent, &definitions, has_modulus)?;

        let scope = Scope { definitions: &definitions, values: &[] };
        let value = scope.ratio(&exponent)?;
        if has_modulus && !value.inverted().is_empty() {
            read_modulus(&exponent, &definitions)?.require_negative_powers(&value, &exponent)?;
        }
        let value = Scope::arithmetic().simplify(value)?;
        match value {
            Ratio::Whole(sum) if sum.is_zero() => bail!("the exponent is 0, and no chain of products gives x^0"),
            Ratio::Whole(sum) if !sum.is_negative() => Self::of_positive(&sum),
            // A quotient too long to work out may well be whole. So report its size, and do not ask for a modulus.
            _ if matches!(value.cause(), Some(Cause::TooLarge(_))) && !has_modulus => {
                Self::of_positive(&value.whole().map_err(|error| exponent.blame_whole_value(error))?)
            }
            _ if !has_modulus => bail!("a negative exponent or a fraction needs a modulus; give n=N, or p=P"),
            _ => Self::of_residue(value, &exponent, &read_modulus(&exponent, &definitions)?),
        }
    }

    /// A positive whole number, as it stands.
    fn of_positive(sum: &Sum) -> Result<Self> {
        if let Some(value) = sum.to_bigint(MAX_BIGINT_BITS)? {
            return Ok(Self::Value(value.into_parts().1));
        }
        let bits = u64::try_from(sum.bits()).ok().filter(|&bits| bits <= MAX_N + 1);
        let bits = bits.context("the exponent of a chain is limited to 10^18 bits")?;
        let has_few_runs = count_runs_in_sum(sum.parts()) <= MAX_CHAIN_BITS;
        ensure!(
            has_few_runs,
            "past 2^25 bits, chain finds no repeats but runs of ones, and this exponent has too many; try 1/L"
        );
        // The modulus 2^(bits + 2) - 1 is greater than the sum, so the sum is its own residue.
        Ok(Self::Runs(Residue::of_parts(sum.parts(), bits + 2)))
    }

    /// The least positive residue of `value`, which is what `exponent` evaluates to.
    fn of_residue(value: Ratio, exponent: &Expression, modulus: &Modulus) -> Result<Self> {
        // A fraction with the numerator 2^0 = 1 is 1/L.
        if let Ratio::Fraction(fraction) = &value
            && fraction.numerator.log2() == Some(0)
        {
            return Ok(Self::InverseOf(modulus.query(&fraction.denominator)?));
        }
        let is_fraction = value.cause().is_some();
        ensure!(
            !is_fraction || modulus.n <= MAX_BIGINT_BITS,
            "past n = 2^25, the only fraction that chain takes is 1/L"
        );
        let query = modulus.query(&modulus.resolve(value, exponent)?)?;
        Ok(match query.binary().filter(|query| query.n() > MAX_BIGINT_BITS) {
            // The least positive number that is congruent to 0 is the modulus itself.
            Some(query) if query.exponent().weight() == 0 => Self::Runs(Residue::all_ones(query.n())),
            Some(query) => Self::Runs(query.exponent().reduced()),
            None => Self::Value(modulus.least_positive(query.exponent_value()?)?),
        })
    }
}

/// Refuses a letter besides n and p that is given but not used. Also refuses a use of p where neither n nor p is given.
fn require_consistent_letters(exponent: &Expression, definitions: &[Definition], has_modulus: bool) -> Result<()> {
    let used: Vec<char> = definitions.iter().flat_map(|(_, value)| value.letters()).chain(exponent.letters()).collect();
    let is_used = |letter: char| used.iter().any(|used| used.eq_ignore_ascii_case(&letter));
    for &(letter, _) in definitions {
        ensure!("np".contains(letter) || is_used(letter), "{letter} is given, but nothing uses it");
    }
    ensure!(has_modulus || !is_used('p'), "p has no value; give it one, as in p=2^255-19");
    Ok(())
}

/// The modulus p^n - 1, with the same defaults for p and n as `kinv exp` has.
fn read_modulus(exponent: &Expression, definitions: &[Definition]) -> Result<Modulus> {
    let template = Template::new(Kind::Power(exponent.clone()), definitions.into(), None, &[])?;
    template.modulus(template.scope(&[]))
}
