//! One value in any format.

use std::io::{self, Write};

use anyhow::Result;

use super::expansion::write_expansion;
use super::format::Format;
use super::list;
use crate::cli::answer::Value;
use crate::cli::terminal::progress;
use crate::cli::write::svg;
use crate::number::write_decimal;
use crate::proof::Check;
use crate::query::Sequence;

/// For what stands around and between values. That is mostly one byte or none, which needs no call to copy it.
#[inline]
pub(super) fn write_sign(out: &mut impl Write, sign: &str) -> io::Result<()> {
    match *sign.as_bytes() {
        [] => Ok(()),
        [byte] => out.write_all(&[byte]),
        _ => out.write_all(sign.as_bytes()),
    }
}

pub(super) fn write_cell(out: &mut impl Write, value: Value, format: &Format) -> Result<()> {
    let (open, close) = match &value {
        Value::Checks(solution) => {
            return write_cell(out, Value::words(solution.checks().iter().map(Check::name)), format);
        }
        Value::Missing | Value::Flag(_) | Value::Picture(..) => ("", ""),
        &Value::Count(count) | &Value::Negative(count) => format.around_counts(count),
        Value::Word(_) | Value::Text(_) | Value::Big(_) => format.string,
        Value::Code(_) => format.code,
        Value::Expansion(..) => format.expansion,
        Value::Limbs(..) => format.limbs,
        Value::Words(words) if words.len() < 2 && !format.marks_short_lists => ("", ""),
        Value::Words(_) | Value::Pairs(_) | Value::Positions(..) => format.list,
        Value::Sequence(sequence) if matches!(**sequence, Sequence::Bits(..)) => format.list,
        Value::Sequence(_) => format.signed_list,
        Value::Matrix(..) => format.matrix,
    };
    write_sign(out, open)?;
    let (quote, [before, between, after]) = (format.string.0, format.pair);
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
        Value::Expansion(radix, bits, window) => write_expansion(out, radix, *bits, window),
        Value::Limbs(bits, window) => list::limbs(out, *bits, quote, window),
        Value::Words(words) if words.is_empty() && !format.marks_short_lists => text("none"),
        Value::Words(words) => list::with_commas(out, words.iter().map(|word| format!("{quote}{word}{quote}"))),
        Value::Pairs(pairs) => {
            let (quote, _) = format.around_counts(pairs.iter().map(|pair| pair.1).max().unwrap_or(0));
            list::with_commas(
                out,
                pairs.iter().map(|(value, count)| format!("{before}{value}{between}{quote}{count}{quote}{after}")),
            )
        }
        Value::Positions(bits, window) => list::positions(out, *bits, format.around_counts(window.end - 1).0, window),
        Value::Sequence(sequence) => list::sequence(out, *sequence, quote),
        Value::Matrix(entries, shape) => list::matrix(out, entries, shape, format.in_matrix),
        Value::Picture(query, solution) => svg::write(out, query, solution),
    }?;
    Ok(write_sign(out, close)?)
}
