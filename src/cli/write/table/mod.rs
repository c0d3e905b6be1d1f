//! Rows of values, in any format.

mod cell;
mod expansion;
pub(crate) mod format;
mod list;

use std::io::Write;

use anyhow::{Context, Result};

use crate::cli::answer::{ALONE, Answer, Field, LETTER, Value, Values};
use crate::form::family;
use crate::number::{product_peak, require_memory};
use cell::{write_cell, write_sign};
use format::Format;

/// How one row is written. Threads can share it.
pub struct Layout {
    format: Format,
    pub fields: Vec<&'static Field>,
    names: Vec<&'static str>,
    /// The widths of a text table with a header. Empty for bare values.
    widths: Vec<usize>,
}

impl Layout {
    pub fn new(mut format: Format, fields: Vec<&'static Field>) -> Self {
        if let [only] = fields[..] {
            format.missing = format.only_missing;
            format.row = if only.needs(ALONE) { ("", "") } else { format.row };
        }
        Self { format, names: fields.iter().map(|field| field.name).collect(), fields, widths: Vec::new() }
    }

    /// For values that are not fields.
    pub fn of_columns(format: Format, names: &[&'static str]) -> Self {
        Self { names: names.into(), ..Self::new(format, Vec::new()) }
    }

    /// Lines text up under a header. Rows stream, so the widths come from the largest n and letter.
    pub fn aligned(self, max_n: u64, widest_value: u64, listed_bits: u64) -> Self {
        let has = |name| self.fields.iter().any(|field| field.name == name);
        let width = |field: &Field| match field.name {
            "family" => family::ALL.iter().map(|family| family.name.len()).max().unwrap_or(0),
            name if name == "r" || field.needs(LETTER) => widest_value.to_string().len(),
            "L" => (listed_bits.min(120) * 302 / 1000) as usize + 2,
            // The paper's cases have labels of two characters, and the others are words.
            "case" if has("family") || !has("d") => 9,
            "case" | "inverse" => 0,
            _ => max_n.to_string().len(),
        };
        if !self.format.is_text() {
            return self;
        }
        let widths = self.fields.iter().map(|field| width(field).max(field.name.len())).collect();
        Self { widths, format: Format { between_cells: "  ", ..self.format }, ..self }
    }

    /// The row's values, once nothing can refuse them.
    pub fn values<'a>(
        &self,
        answer: &'a Answer,
        on_refusal: &mut dyn FnMut(anyhow::Error) -> Result<()>,
    ) -> Result<Values<'a>> {
        let mut values = answer.values(&self.fields, on_refusal)?;
        for (field, value) in self.fields.iter().zip(&mut values) {
            let fits = match value {
                // A decimal digit holds more than 3.32 bits.
                Value::Big(number) => self
                    .format
                    .admit_entries(field.name, number.bits() * 100 / 332)
                    .and_then(|()| require_memory(product_peak(number.bits())).context(field.name)),
                Value::Code(code) => self.format.admit_entries(field.name, code.len() as u64),
                _ => Ok(()),
            };
            if let Err(error) = fits {
                *value = on_refusal(error).map(|()| Value::Missing)?;
            }
        }
        Ok(values)
    }

    pub fn write_row(&self, out: &mut impl Write, values: Values) -> Result<()> {
        let format = &self.format;
        for (index, (name, value)) in self.names.iter().zip(values).enumerate() {
            write_sign(out, if index == 0 { format.row.0 } else { format.between_cells })?;
            if let Some((before, after)) = format.key {
                write!(out, "{before}{name}{after}")?;
            }
            match self.widths.get(index).filter(|_| index + 1 < self.names.len()) {
                Some(&width) => {
                    let mut cell = Vec::with_capacity(width);
                    write_cell(&mut cell, value, format)?;
                    cell.resize(width.max(cell.len()), b' ');
                    out.write_all(&cell)?;
                }
                None => write_cell(out, value, format)?,
            }
        }
        Ok(write_sign(out, format.row.1)?)
    }

    fn write_header(&self, out: &mut impl Write) -> Result<()> {
        let Format { key, pages, .. } = self.format;
        if key.is_some() || (self.format.is_text() && self.widths.is_empty()) {
            return Ok(());
        }
        out.write_all(pages.map(|pages| (pages.above_header)(self.names.len())).unwrap_or_default().as_bytes())?;
        self.write_row(out, self.names.iter().map(|name| Value::Word(name)).collect())?;
        Ok(out.write_all(pages.map_or("", |pages| pages.below_header).as_bytes())?)
    }
}

/// What goes around the rows. The header waits for the first row, so a refusal prints nothing.
pub struct Table<'a, W> {
    pub layout: &'a Layout,
    pub out: &'a mut W,
    rows: u64,
}

impl<'a, W: Write> Table<'a, W> {
    pub fn new(layout: &'a Layout, out: &'a mut W) -> Self {
        Self { layout, out, rows: 0 }
    }

    fn before_row(&mut self) -> Result<()> {
        self.rows += 1;
        match &self.layout.format.pages {
            Some(pages) if self.rows == 1 => write!(self.out, "{}", pages.document.0)?,
            Some(pages) if self.rows % pages.rows == 1 => writeln!(self.out, "{}", pages.below_rows)?,
            _ if self.rows > 1 => return Ok(()),
            _ => {}
        }
        self.layout.write_header(self.out)
    }

    pub fn push(&mut self, values: Values) -> Result<()> {
        self.before_row()?;
        self.layout.write_row(self.out, values)
    }

    /// Rows that [`Layout::write_row`] has written elsewhere.
    pub fn push_written(&mut self, rows: &[u8]) -> Result<()> {
        let has_pages = self.layout.format.pages.is_some();
        rows.split_inclusive(|&byte| has_pages && byte == b'\n').try_for_each(|rows| {
            self.before_row()?;
            Ok(self.out.write_all(rows)?)
        })
    }

    pub fn finish(self) -> Result<()> {
        self.finish_with("")
    }

    /// `remark` goes below the rows, in a format that makes a document.
    pub fn finish_with(mut self, remark: &str) -> Result<()> {
        if self.rows == 0 {
            self.before_row()?;
        }
        if let Some(pages) = &self.layout.format.pages {
            write!(self.out, "{}{remark}{}", pages.below_rows, pages.document.1)?;
        }
        Ok(())
    }
}
