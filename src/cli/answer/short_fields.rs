//! The columns that only a default table for people has. `--print` cannot ask for them, and a long value is cut short.

use super::facts::class_names;
use super::field::{Field, ValueFrom};
use super::glimpse::{self, in_cell};
use super::value::Value;
use super::{Answer, MAX_THOROUGH_N, Needs};
use crate::cli::terminal::Result;
use crate::system::MAX_BIGINT_BITS;

/// The inverse, in decimal unless n is large.
pub static SHORT_INVERSE: Field = Field::unlisted(
    "inverse",
    Needs::GLIMPSE,
    ValueFrom::Inverse(|answer, inverse| Ok(cell(glimpse::inverse(answer.query, inverse)?))),
);

/// The inverse, for a table in which some n is too large for decimal.
pub static SHORT_HEX_INVERSE: Field = Field::unlisted(
    "inverse",
    Needs::GLIMPSE,
    ValueFrom::Inverse(|answer, inverse| Ok(cell(glimpse::inverse_in_hex(answer.query, inverse)?))),
);

/// The reduced exponent. It is blank for a family, whose name and r say it better.
pub static SHORT_EXPONENT: Field = Field::unlisted(
    "exponent",
    Needs::empty(),
    ValueFrom::Query(|Answer { query, .. }| {
        Ok(if query.family().is_none() { cell(glimpse::exponent(query)?) } else { Value::Missing })
    }),
);

/// L as a sweep over exponents lists it.
pub static LISTED_EXPONENT: Field = Field::unlisted(
    "L",
    Needs::empty(),
    ValueFrom::Query(|answer| {
        let listed = answer.written.exponent.as_ref().map(|sum| sum.to_bigint(MAX_BIGINT_BITS)).transpose()?;
        Ok(listed.flatten().map_or(Value::Missing, |listed| cell(glimpse::signed(&listed))))
    }),
);

pub static SHORT_CHAR: Field = Field::unlisted(
    "char",
    Needs::empty(),
    ValueFrom::Query(|answer| Ok(Value::Text(glimpse::prime_in_cell(&answer.query.characteristic())))),
);

/// What the exponent is, up to a cyclic shift: `gold:1`, `inverse of gold:1`, or `none`.
pub static KNOWN_AS: Field = Field::unlisted("known-as", Needs::SOLVING, ValueFrom::Query(known_as));

fn cell(glimpse: String) -> Value<'static> {
    Value::Text(in_cell(glimpse))
}

fn known_as<'a>(answer: &'a Answer) -> Result<Value<'a>> {
    if let Some(own) = class_names(&answer.properties().classes()) {
        // LaTeX must set the `^` of `2^n - 2` verbatim.
        return Ok(if own.contains('^') { Value::Code(own) } else { Value::Text(own) });
    }
    // The classes are for characteristic 2, and those of a long inverse would take too long to find.
    if answer.query.is_odd() || answer.query.n() > MAX_THOROUGH_N {
        return Ok(Value::Missing);
    }
    let of_inverse = answer.outcome()?.ok().map(|inverse| inverse.classes()).transpose()?;
    let of_inverse = class_names(&of_inverse.unwrap_or_default());
    Ok(of_inverse.map_or(Value::Word("none"), |classes| Value::Text(format!("inverse of {classes}"))))
}
