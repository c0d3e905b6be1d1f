//! One cell, in any format. No value holds the user's text, so none needs escaping.

use std::io::Write;
use std::ops::Range;

use anyhow::Result;
use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use super::Format;
use super::expansion::{Radix, write_expansion};
use super::list::{self, List};
use crate::cli::terminal::progress;
use crate::pattern::matrix::Shape;
use crate::query::inverse::Inverse;

/// Long values are computed as they are written.
pub enum Value<'a> {
    Missing,
    Flag(bool),
    Count(u64),
    Word(&'static str),
    Text(String),
    Big(BigUint),
    Expansion(Radix, &'a Inverse<'a>, Range<u64>),
    Words(Vec<String>),
    Pairs(&'a [(u64, u64)]),
    Positions(&'a Inverse<'a>, Range<u64>),
    BinaryDigits(&'a Inverse<'a>, Range<u64>),
    Carry(&'a Inverse<'a>, Range<u64>),
    Integers { entries: Box<dyn Iterator<Item = BigInt> + 'a>, are_big: bool },
    Matrix(Box<dyn Iterator<Item = i32> + 'a>, Shape),
}

impl Value<'_> {
    /// A count that is big only in a huge characteristic.
    pub fn count(count: BigUint) -> Self {
        count.to_u64().map_or(Self::Big(count), Self::Count)
    }

    pub(super) fn write(self, out: &mut impl Write, format: Format, is_alone: bool) -> Result<()> {
        let (open, close) = self.delimiters(format);
        out.write_all(open.as_bytes())?;
        self.write_content(out, format, is_alone)?;
        Ok(out.write_all(close.as_bytes())?)
    }

    fn delimiters(&self, format: Format) -> (&'static str, &'static str) {
        use Value::*;
        match (self, format) {
            (&Count(count), _) => (format.quote_for_count(count), format.quote_for_count(count)),
            (Missing | Flag(_), _) | (_, Format::Text) => ("", ""),
            (Word(_) | Text(_) | Big(_) | Expansion(..), Format::Json { .. }) => ("\"", "\""),
            (Matrix(..), Format::Json { .. }) => ("[[", "]]"),
            (_, Format::Json { .. }) => ("[", "]"),
            (Expansion(..), Format::Latex) => ("\\texttt{", "}"),
            (Matrix(..), Format::Latex) => ("\\shortstack[r]{$", "$}"),
            (Carry(..) | Integers { .. }, Format::Latex) => ("$", "$"),
            (Words(words), Format::Csv) if words.len() < 2 => ("", ""),
            (Word(_) | Text(_) | Big(_) | Expansion(..) | Matrix(..), _) | (_, Format::Latex) => ("", ""),
            (_, Format::Csv) => ("\"", "\""),
        }
    }

    fn write_content(self, out: &mut impl Write, format: Format, is_alone: bool) -> Result<()> {
        let is_json = format.is_json();
        let quote = if is_json { "\"" } else { "" };
        let mut text = |text: &str| Ok(out.write_all(text.as_bytes())?);
        match self {
            Self::Missing => text(match format {
                Format::Text => "-",
                Format::Csv => "",
                Format::Json { .. } => "null",
                Format::Latex => "--",
            }),
            Self::Flag(flag) => text(if flag { "true" } else { "false" }),
            Self::Count(count) => text(itoa::Buffer::new().format(count)),
            Self::Word(word) => text(word),
            Self::Text(string) => text(&string),
            Self::Big(number) => {
                progress::begin("converting to decimal");
                text(&number.to_string())
            }
            Self::Expansion(radix, inverse, window) => write_expansion(out, radix, inverse, window),
            Self::Words(words) if words.is_empty() && !is_json => text("none"),
            Self::Words(words) => List::of(out, words.iter().map(|word| format!("{quote}{word}{quote}"))),
            Self::Pairs(pairs) if is_json => {
                List::of(out, pairs.iter().map(|(left, right)| format!("[{left},{right}]")))
            }
            Self::Pairs(pairs) => List::of(out, pairs.iter().map(|(left, right)| format!("{left}:{right}"))),
            Self::Positions(inverse, window) => {
                let quote = format.quote_for_count(window.end - 1);
                list::positions(out, inverse, window, quote)
            }
            Self::BinaryDigits(inverse, window) => list::binary_digits(out, inverse, window),
            Self::Carry(inverse, window) => list::carry(out, inverse, window),
            Self::Integers { entries, are_big: true } => {
                List::of(out, entries.map(|entry| format!("{quote}{entry}{quote}")))
            }
            Self::Integers { entries, .. } => List::of(out, entries.map(|entry| entry.to_string())),
            Self::Matrix(entries, shape) => {
                let separators = match format {
                    Format::Json { .. } => (",", "],["),
                    Format::Latex => ("\\ ", "$\\\\$"),
                    Format::Text if is_alone => (" ", "\n"),
                    Format::Text | Format::Csv => (" ", ";"),
                };
                list::matrix(out, entries, shape, separators)
            }
        }
    }
}
