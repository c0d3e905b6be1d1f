//! Lays out one row of a table: which columns it has, in which format, and how wide they are.

use std::io::{self, Write};

use num_bigint::BigUint;

use super::cell::{write_cell, write_punctuation};
use super::format::{Format, MAX_EXACT_COUNT};
use super::widths::Sizes;
use crate::cli::answer::{Answer, Fields, Needs, OnRefusal, Value};
use crate::cli::terminal::{Remark, Result};
use crate::system::{product_peak, require_memory};

/// How each row of a table is written. A layout does not change as rows are written, so threads can share it.
pub struct Layout {
    pub(super) format: Format,
    /// The field in each column. It is empty for a layout from [`Self::of_columns`].
    pub fields: Fields,
    columns: Vec<Column>,
    /// Whether this is a text table with a header and padded columns.
    is_aligned: bool,
}

/// What stands around the value in one column.
struct Column {
    name: &'static str,
    /// The start of the row or the separator, and then the key if the format has one.
    before: String,
    /// The least number of characters, to which a shorter value is padded.
    width: usize,
    /// The end of the row, in the last column.
    after: &'static str,
}

fn columns(format: &Format, names: &[&'static str]) -> Vec<Column> {
    let column = |(index, &name): (usize, &&'static str)| {
        let key = format.key.map(|(open, close)| format!("{open}{name}{close}")).unwrap_or_default();
        let before = format!("{}{key}", if index == 0 { format.row.0 } else { format.between_cells });
        Column { name, before, width: 0, after: if index + 1 == names.len() { format.row.1 } else { "" } }
    };
    names.iter().enumerate().map(column).collect()
}

/// An estimate of the number's length in decimal, without converting it. A decimal digit holds just over 3.32 bits.
pub(in crate::cli::write) fn decimal_digits(number: &BigUint) -> u64 {
    number.bits() * 100 / 332
}

impl Layout {
    /// A layout with one column for each field.
    pub fn new(mut format: Format, fields: Fields) -> Self {
        if let [only] = fields[..] {
            format.missing = format.only_missing;
            if only.needs(Needs::ALONE) {
                // The field is a whole document, to which nothing may be added.
                format.row = ("", "");
            }
        }
        let names: Vec<_> = fields.iter().map(|field| field.name).collect();
        Self { fields, ..Self::of_columns(format, &names) }
    }

    /// A layout for columns that are not fields of an answer, such as those of `kinv formula` and `kinv chain`.
    pub fn of_columns(format: Format, names: &[&'static str]) -> Self {
        Self { format, fields: Fields::default(), columns: columns(&format, names), is_aligned: false }
    }

    /// Gives a text table a header and padded columns. Other formats stay as they are.
    pub fn aligned(self, sizes: &Sizes) -> Self {
        if !self.format.is_text() {
            return self;
        }
        let mut aligned = Self::new(Format { between_cells: "  ", ..self.format }, self.fields.clone());
        // The last column is not padded, so that no line ends in spaces.
        for (column, field) in aligned.columns.iter_mut().zip(&*self.fields).rev().skip(1) {
            column.width = sizes.width(field).max(field.name.len());
        }
        Self { is_aligned: true, ..aligned }
    }

    /// Hands each value of an answer's row to `take`, with its column. Each has been checked against every limit.
    ///
    /// `on_refusal` gets the error of each value that is refused. It returns an error to give up the row, or `Ok` to
    /// leave that value missing.
    #[inline(always)]
    pub fn for_each_value<'a>(
        &self,
        answer: &'a Answer,
        on_refusal: OnRefusal,
        mut take: impl FnMut(usize, Value<'a>) -> Result<()>,
    ) -> Result<()> {
        let unmet = answer.prepare(&self.fields, on_refusal)?;
        for (column, field) in self.fields.iter().enumerate() {
            let found = if field.needs(unmet) { Ok(Value::Missing) } else { answer.value(field) };
            let value = match found {
                // Most cells of a long table are small counts, which fit anywhere.
                Ok(count @ Value::Count(..=MAX_EXACT_COUNT)) => count,
                value => self
                    .fitted(value, answer)
                    .or_else(|stop| on_refusal(stop.context(field.name)).map(|()| Value::Missing))?,
            };
            take(column, value)?;
        }
        Ok(())
    }

    /// Refuses a value that is too long for a cell, or whose conversion to decimal would not fit in memory. A count
    /// that is too long for some readers only gets a remark.
    fn fitted<'a>(&self, value: Result<Value<'a>>, answer: &Answer) -> Result<Value<'a>> {
        let value = value?;
        match &value {
            Value::Big(number) => {
                self.format.require_fits_cell("it", decimal_digits(number))?;
                require_memory(product_peak(number.bits()))?;
            }
            Value::Code(code) => self.format.require_fits_cell("it", code.len() as u64)?,
            value if self.format.may_be_rounded(value) => answer.remark(Remark::RoundedCount),
            _ => {}
        }
        Ok(value)
    }

    /// Writes the value in one column, with what stands around it. A row is its columns, one after the other.
    #[inline(always)]
    pub fn write_column(&self, out: &mut impl Write, column: usize, value: Value) -> Result<()> {
        let Column { before, width, after, .. } = &self.columns[column];
        write_punctuation(out, before)?;
        if *width == 0 {
            write_cell(out, value, &self.format)?;
        } else {
            let mut counted = Counted { out, len: 0 };
            write_cell(&mut (&mut counted as &mut dyn Write), value, &self.format)?;
            for _ in counted.len..*width {
                out.write_all(b" ")?;
            }
        }
        Ok(write_punctuation(out, after)?)
    }

    /// Writes one row, with a value for each column. Values past the last column are ignored.
    pub(super) fn write_row(&self, out: &mut impl Write, values: Vec<Value>) -> Result<()> {
        (0..self.columns.len()).zip(values).try_for_each(|(column, value)| self.write_column(out, column, value))
    }

    /// Writes the names of the columns. JSON has no header, and neither has text that is not aligned.
    pub(super) fn write_header(&self, out: &mut impl Write) -> Result<()> {
        let Format { key, pages, .. } = self.format;
        if key.is_some() || (self.format.is_text() && !self.is_aligned) {
            return Ok(());
        }
        if let Some(pages) = pages {
            out.write_all((pages.above_header)(self.columns.len()).as_bytes())?;
        }
        // In LaTeX, a letter's subscript needs its mark escaped.
        let heading =
            |column: &Column| Value::Text(column.name.replace('_', if pages.is_some() { r"\_" } else { "_" }));
        self.write_row(out, self.columns.iter().map(heading).collect())?;
        if let Some(pages) = pages {
            out.write_all(pages.below_header.as_bytes())?;
        }
        Ok(())
    }
}

/// A writer that counts its bytes.
struct Counted<'a, W> {
    out: &'a mut W,
    len: usize,
}

impl<W: Write> Write for Counted<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write_all(bytes)?;
        self.len += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
