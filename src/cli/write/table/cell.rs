//! Writes one value as a cell of a table. The kind of value decides the contents, and the format the punctuation.

use std::io::{self, Write};

use super::expansion::write_expansion;
use super::format::{Around, Format, PairMarks};
use super::list;
use crate::cli::answer::Value;
use crate::cli::terminal::{Result, progress};
use crate::cli::write::svg;
use crate::number::{write_decimal, write_short_decimal};
use crate::proof::Check;
use crate::query::Sequence;

/// Writes what stands around or between values. Most punctuation is one byte or none, and needs no call to `memcpy`.
#[inline]
pub(super) fn write_punctuation(out: &mut impl Write, punctuation: &str) -> io::Result<()> {
    match *punctuation.as_bytes() {
        [] => Ok(()),
        [byte] => out.write_all(&[byte]),
        _ => out.write_all(punctuation.as_bytes()),
    }
}

/// Writes one value, inside the quotes or brackets that the format gives to its kind.
#[inline(always)]
pub(super) fn write_cell(out: &mut impl Write, value: Value, format: &Format) -> Result<()> {
    // Most cells of a long table are small counts, around which no format but a quoted one puts anything.
    match value {
        Value::Count(count) if count <= u32::MAX.into() && format.count.0.is_empty() => {
            Ok(out.write_all(itoa::Buffer::new().format(count as u32).as_bytes())?)
        }
        value => write_any_cell(out, value, format),
    }
}

fn write_any_cell(out: &mut impl Write, value: Value, format: &Format) -> Result<()> {
    // The checks are listed only here, so that they include those which ran while earlier cells were written.
    if let Value::Checks(inverse) = &value {
        return write_any_cell(out, Value::words(inverse.checks().iter().map(Check::name)), format);
    }
    let (open, close) = delimiters(&value, format);
    write_punctuation(out, open)?;
    write_contents(out, value, format)?;
    Ok(write_punctuation(out, close)?)
}

/// The quotes or brackets around a value.
#[inline]
fn delimiters(value: &Value, format: &Format) -> Around {
    match value {
        Value::Missing | Value::Checks(_) | Value::Flag(_) | Value::Picture(..) => ("", ""),
        Value::Count(_) | Value::Negative(_) => format.count,
        Value::Word(_) | Value::Text(_) | Value::Big(_) | Value::ShortDecimal(_) => format.string,
        Value::Code(_) => format.code,
        Value::Expansion(..) => format.expansion,
        Value::Limbs(..) | Value::HeldLimbs(_) => format.limbs,
        Value::Words(words) if words.len() < 2 && !format.marks_short_lists => ("", ""),
        Value::Words(_) | Value::Pairs(_) | Value::Positions(..) => format.list,
        Value::Sequence(sequence) if matches!(**sequence, Sequence::Bits(..)) => format.list,
        Value::Sequence(_) => format.signed_list,
        Value::Matrix(..) => format.matrix,
    }
}

/// Writes a value without its delimiters.
#[inline]
fn write_contents(out: &mut impl Write, value: Value, format: &Format) -> Result<()> {
    let (quote, _) = format.string;
    let mut text = |text: &str| Ok(out.write_all(text.as_bytes())?);
    match value {
        Value::Missing | Value::Checks(_) => text(format.missing),
        Value::Flag(flag) => text(if flag { "true" } else { "false" }),
        Value::Count(count) => text(itoa::Buffer::new().format(count)),
        Value::Negative(count) => text(&format!("-{count}")),
        Value::Word(word) => text(word),
        Value::Text(string) | Value::Code(string) => text(&string),
        Value::Big(number) => {
            progress::begin("converting to decimal");
            Ok(write_decimal(out, &number)?)
        }
        Value::ShortDecimal(inverse) => {
            Ok(write_short_decimal(out, inverse.bits().try_read(0..inverse.query.n())?.iter().copied())?)
        }
        Value::Expansion(radix, inverse, window) => write_expansion(out, radix, inverse.bits()?, window),
        Value::Limbs(inverse, window) => list::limbs(out, inverse.bits()?, quote, window),
        Value::HeldLimbs(limbs) => list::held_limbs(out, &limbs, quote),
        Value::Words(words) if words.is_empty() && !format.marks_short_lists => text("none"),
        Value::Words(words) => list::with_commas(out, words.iter().map(|word| format!("{quote}{word}{quote}"))),
        Value::Pairs(pairs) => write_pairs(out, &pairs, format),
        Value::Positions(inverse, window) => {
            let (quote, _) = format.count;
            list::positions(out, inverse.bits()?, quote, window)
        }
        Value::Sequence(sequence) => list::sequence(out, *sequence, quote),
        Value::Matrix(entries, shape) => list::matrix(out, entries, shape, format.in_matrix, quote),
        Value::Picture(query, inverse, matrices) => svg::write(out, query, inverse, &matrices),
    }
}

/// Writes a spectrum: each value, with how often it occurs.
fn write_pairs(out: &mut dyn Write, pairs: &[(i64, u64)], format: &Format) -> Result<()> {
    let PairMarks { before, between, after } = format.pair;
    let (quote, _) = format.count;
    let entries = pairs.iter().map(|(value, count)| format!("{before}{value}{between}{quote}{count}{quote}{after}"));
    list::with_commas(out, entries)
}
