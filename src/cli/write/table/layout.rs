//! Lays out one row of a table: which columns it has, in which format, and how wide they are.

use std::io::Write;

use anyhow::{Context, Result};
use num_bigint::BigUint;

use super::cell::{write_cell, write_punctuation};
use super::format::Format;
use crate::cli::answer::{ALONE, Answer, Field, LETTER, Value, Values};
use crate::form::family;
use crate::number::{product_peak, require_memory};

/// How each row of a table is written. A layout does not change as rows are written, so threads can share it.
pub struct Layout {
    pub(super) format: Format,
    /// The field in each column. It is empty for a layout from [`Self::of_columns`].
    pub fields: Vec<&'static Field>,
    /// The name of each column.
    names: Vec<&'static str>,
    /// The width of each column of an aligned text table. It is empty for any other table.
    widths: Vec<usize>,
}

/// An estimate of the number's length in decimal, without converting it. A decimal digit holds just over 3.32 bits.
pub(in crate::cli::write) fn decimal_digits(number: &BigUint) -> u64 {
    number.bits() * 100 / 332
}

impl Layout {
    /// A layout with one column for each field.
    pub fn new(mut format: Format, fields: Vec<&'static Field>) -> Self {
        if let [only] = fields[..] {
            format.missing = format.only_missing;
            if only.needs(ALONE) {
                // The field is a whole document, to which nothing may be added.
                format.row = ("", "");
            }
        }
        Self { format, names: fields.iter().map(|field| field.name).collect(), fields, widths: Vec::new() }
    }

    /// A layout for columns that are not fields of an answer, such as those of `kinv formula` and `kinv chain`.
    pub fn of_columns(format: Format, names: &[&'static str]) -> Self {
        Self { names: names.into(), ..Self::new(format, Vec::new()) }
    }

    /// Gives a text table a header and padded columns. Other formats stay as they are.
    ///
    /// Rows are written as they are made, so the widths are estimated beforehand: from the largest n, from the widest
    /// value of r or another letter, and from the length in bits of the longest listed exponent.
    pub fn aligned(self, max_n: u64, widest_value: u64, listed_bits: u64) -> Self {
        if !self.format.is_text() {
            return self;
        }
        let has_field = |name| self.fields.iter().any(|field| field.name == name);
        let value_width = |field: &Field| match field.name {
            "family" => family::ALL.iter().map(|family| family.name.len()).max().unwrap_or(0),
            name if name == "r" || field.needs(LETTER) => widest_value.to_string().len(),
            // A bit is worth just under 0.302 decimal digits.
            "L" => (listed_bits.min(120) * 302 / 1000) as usize + 2,
            "char" => 0,
            // The paper's cases have labels of two characters, and the others are words.
            "case" if has_field("family") || !has_field("d") => 9,
            "case" | "inverse" => 0,
            _ => max_n.to_string().len(),
        };
        let widths = self.fields.iter().map(|field| value_width(field).max(field.name.len())).collect();
        Self { widths, format: Format { between_cells: "  ", ..self.format }, ..self }
    }

    /// The values of an answer's row, checked against every limit so that a refusal cannot leave half a row written.
    ///
    /// `on_refusal` gets the error of each value that is refused. It returns an error to give up the row, or `Ok` to
    /// leave that value missing.
    pub fn values<'a>(
        &self,
        answer: &'a Answer,
        on_refusal: &mut dyn FnMut(anyhow::Error) -> Result<()>,
    ) -> Result<Values<'a>> {
        let mut values = answer.values(&self.fields, on_refusal)?;
        for (field, value) in self.fields.iter().zip(&mut values) {
            if let Err(error) = self.require_room(field, value) {
                on_refusal(error)?;
                *value = Value::Missing;
            }
        }
        Ok(values)
    }

    /// Refuses a value that is too long for a cell, or whose conversion to decimal would not fit in memory.
    #[inline]
    fn require_room(&self, field: &Field, value: &Value) -> Result<()> {
        match value {
            Value::Big(number) => {
                self.format.require_fits_cell(field.name, decimal_digits(number))?;
                require_memory(product_peak(number.bits())).context(field.name)
            }
            Value::Code(code) => self.format.require_fits_cell(field.name, code.len() as u64),
            _ => Ok(()),
        }
    }

    /// Writes one row, with a value for each column. Values past the last column are ignored.
    pub fn write_row(&self, out: &mut impl Write, values: Values) -> Result<()> {
        let format = &self.format;
        let (row_start, row_end) = format.row;
        for (index, (name, value)) in self.names.iter().zip(values).enumerate() {
            write_punctuation(out, if index == 0 { row_start } else { format.between_cells })?;
            if let Some((before, after)) = format.key {
                write!(out, "{before}{name}{after}")?;
            }
            match self.widths.get(index) {
                // The last column is not padded, so that no line ends in spaces.
                Some(&width) if index + 1 < self.names.len() => {
                    let mut cell = Vec::with_capacity(width);
                    write_cell(&mut cell, value, format)?;
                    cell.resize(width.max(cell.len()), b' ');
                    out.write_all(&cell)?;
                }
                _ => write_cell(out, value, format)?,
            }
        }
        Ok(write_punctuation(out, row_end)?)
    }

    /// Writes the names of the columns. JSON has no header, and neither has text that is not aligned.
    pub(super) fn write_header(&self, out: &mut impl Write) -> Result<()> {
        let Format { key, pages, .. } = self.format;
        if key.is_some() || (self.format.is_text() && self.widths.is_empty()) {
            return Ok(());
        }
        if let Some(pages) = pages {
            out.write_all((pages.above_header)(self.names.len()).as_bytes())?;
        }
        self.write_row(out, self.names.iter().map(|name| Value::Word(name)).collect())?;
        if let Some(pages) = pages {
            out.write_all(pages.below_header.as_bytes())?;
        }
        Ok(())
    }
}
