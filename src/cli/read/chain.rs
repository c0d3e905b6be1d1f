//! The exponent of `kinv chain`. A positive whole number needs no modulus.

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

pub enum ChainExponent {
    Value(BigUint),
    /// A number that is too long to write out.
    Runs(Residue),
    /// `1/L`, which may have a closed form.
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
        let used: Vec<char> =
            definitions.iter().flat_map(|(_, value)| value.letters()).chain(exponent.letters()).collect();
        let is_used = |letter: char| used.iter().any(|used| used.eq_ignore_ascii_case(&letter));
        if let Some((letter, _)) = definitions.iter().find(|(letter, _)| !"np".contains(*letter) && !is_used(*letter)) {
            bail!("{letter} is given, but nothing uses it");
        }
        let has_field = words.has('n') || words.has('p');
        ensure!(has_field || !is_used('p'), "p has no value; give it one, as in p=2^255-19");

        let scope = Scope { definitions: &definitions, values: &[] };
        let value = Scope::arithmetic().simplify(scope.ratio(&exponent)?)?;
        match value {
            Ratio::Whole(sum) if sum.is_zero() => bail!("the exponent is 0, and no chain of products gives x^0"),
            Ratio::Whole(sum) if !sum.is_negative() => Self::whole(&sum),
            // It may well be whole, so its size is what is at fault.
            _ if matches!(value.cause(), Some(Cause::TooLarge(_))) && !has_field => {
                Self::whole(&value.whole().map_err(|error| exponent.blame_all(error))?)
            }
            _ if !has_field => bail!("a negative exponent or a fraction needs a modulus; give n=N, or p=P"),
            _ => Self::residue(value, &exponent, &modulus(&exponent, &definitions)?),
        }
    }

    fn whole(sum: &Sum) -> Result<Self> {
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
        // Modulo a number two digits longer, the sum is its own residue.
        Ok(Self::Runs(Residue::of_parts(sum.parts(), bits + 2)))
    }

    /// The least positive one.
    fn residue(value: Ratio, exponent: &Expression, modulus: &Modulus) -> Result<Self> {
        // The numerator 2^0 makes it 1/L, which may have a closed form.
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
            Some(query) if query.exponent().weight() == 0 => Self::Runs(Residue::all_ones(query.n())),
            Some(query) => Self::Runs(query.exponent().reduced()),
            None => Self::Value(modulus.least_positive(query.exponent_value()?)?),
        })
    }
}

fn modulus(exponent: &Expression, definitions: &[Definition]) -> Result<Modulus> {
    let template = Template::new(Kind::Power(exponent.clone()), definitions.into(), None, &[])?;
    template.modulus(template.scope(&[]))
}
