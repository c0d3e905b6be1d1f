//! Rows of values in the four formats.

mod expansion;
mod list;
mod value;

use std::io::Write;
use std::sync::Once;

use anyhow::{Context, Result, ensure};

use crate::cli::answer::field::Field;
use crate::cli::terminal::memory::admit_decimal;
use crate::cli::terminal::output::say;
use crate::form::family;

pub use expansion::{Radix, expansion_text, read_through};
pub use value::Value;

/// Put around LaTeX output, these lines make it a document if it is not inside one already.
pub const LATEX_OPENING: &str =
    "\\ifdefined\\section\\else\\documentclass{article}\\def\\kinvend{\\end{document}}\\begin{document}\\fi\n";
pub const LATEX_CLOSING: &str = "\\csname kinvend\\endcsname\n";

/// A tabular cannot break across pages, so a new one starts after this many rows.
const LATEX_PAGE_ROWS: u64 = 42;

/// TeX cannot set a line much longer than this many digits.
const MAX_LATEX_ENTRIES: u64 = 512;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    Csv,
    Json { quotes_counts: bool },
    Latex,
}

impl Format {
    pub fn is_for_people(self) -> bool {
        matches!(self, Self::Text | Self::Latex)
    }

    pub fn is_json(self) -> bool {
        matches!(self, Self::Json { .. })
    }

    /// What goes around counts of up to `largest`.
    fn quote_for_count(self, largest: u64) -> &'static str {
        let Self::Json { quotes_counts } = self else { return "" };
        if !quotes_counts && largest > 1 << 53 {
            static WARNING: Once = Once::new();
            WARNING.call_once(|| say("jq and JavaScript round a count above 2^53; --quote-numbers writes strings"));
        }
        if quotes_counts { "\"" } else { "" }
    }

    pub fn admit_entries(self, name: &str, entries: u64) -> Result<()> {
        ensure!(
            self != Self::Latex || entries <= MAX_LATEX_ENTRIES,
            "{name} is past the limit of {MAX_LATEX_ENTRIES} digits for a LaTeX cell; use --bits or another format"
        );
        Ok(())
    }

    pub fn admit_value(self, name: &'static str, value: &Value) -> Result<()> {
        let Value::Big(number) = value else { return Ok(()) };
        // A decimal digit holds more than 3.32 bits.
        self.admit_entries(name, number.bits() * 100 / 332)?;
        admit_decimal(number).context(name)
    }
}

/// How one row is written. Threads can share it.
pub struct Layout {
    pub format: Format,
    pub fields: Vec<Field>,
    /// The widths of a text table with a header. Empty for bare values.
    widths: Vec<usize>,
    /// Whether a value is all that is printed, so that a matrix may take a line for each row.
    is_lone_value: bool,
}

impl Layout {
    pub fn new(format: Format, fields: Vec<Field>) -> Self {
        Self { format, fields, widths: Vec::new(), is_lone_value: false }
    }

    pub fn for_one_query(self) -> Self {
        Self { is_lone_value: self.fields.len() == 1, ..self }
    }

    /// Lines text up under a header. Rows stream, so the widths come from the largest n and r.
    pub fn aligned(self, max_n: u64, max_r: u64) -> Self {
        let width = |field: &Field| match field {
            Field::Family => family::ALL.iter().map(|family| family.name.len()).max().unwrap_or(0),
            Field::R => max_r.to_string().len(),
            // The paper's cases have labels of two characters, and the others are words.
            Field::Case if self.fields.contains(&Field::Family) || !self.fields.contains(&Field::R) => 9,
            Field::Case | Field::Glimpse => 0,
            _ => max_n.to_string().len(),
        };
        Self { widths: self.fields.iter().map(|field| width(field).max(field.name().len())).collect(), ..self }
    }

    pub fn write_row(&self, out: &mut impl Write, values: Vec<Value>) -> Result<()> {
        let (start, separator, end) = match self.format {
            Format::Text if self.fields == [Field::Raw] => ("", "", ""),
            Format::Text if self.widths.is_empty() => ("", "\t", "\n"),
            Format::Text => ("", "  ", "\n"),
            // An empty line would read as no row at all.
            Format::Csv if matches!(values[..], [Value::Missing]) => ("", "", "\"\"\n"),
            Format::Csv => ("", ",", "\n"),
            Format::Json { .. } => ("{", ",", "}\n"),
            Format::Latex => ("", " & ", " \\\\\n"),
        };
        for (index, (field, value)) in self.fields.iter().zip(values).enumerate() {
            out.write_all(if index == 0 { start } else { separator }.as_bytes())?;
            if self.format.is_json() {
                write!(out, "\"{}\":", field.name())?;
            }
            match self.widths.get(index).filter(|_| self.format == Format::Text && index + 1 < self.fields.len()) {
                Some(&width) => {
                    let mut cell = Vec::with_capacity(width);
                    value.write(&mut cell, self.format, false)?;
                    cell.resize(width.max(cell.len()), b' ');
                    out.write_all(&cell)?;
                }
                None => value.write(out, self.format, self.is_lone_value)?,
            }
        }
        Ok(out.write_all(end.as_bytes())?)
    }

    fn write_header(&self, out: &mut impl Write) -> Result<()> {
        let names = || self.fields.iter().map(|field| Value::Word(field.name())).collect();
        match self.format {
            Format::Latex => {
                writeln!(out, "\\begin{{tabular}}{{{}}}\n\\hline", "r".repeat(self.fields.len()))?;
                self.write_row(out, names())?;
                Ok(writeln!(out, "\\hline")?)
            }
            Format::Csv => self.write_row(out, names()),
            Format::Text if !self.widths.is_empty() => self.write_row(out, names()),
            Format::Text | Format::Json { .. } => Ok(()),
        }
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

    fn open(&mut self) -> Result<()> {
        if self.layout.format == Format::Latex {
            self.out.write_all(LATEX_OPENING.as_bytes())?;
        }
        self.layout.write_header(self.out)
    }

    fn before_row(&mut self) -> Result<()> {
        if self.rows == 0 {
            self.open()?;
        } else if self.layout.format == Format::Latex && self.rows.is_multiple_of(LATEX_PAGE_ROWS) {
            writeln!(self.out, "\\hline\n\\end{{tabular}}\n")?;
            self.layout.write_header(self.out)?;
        }
        self.rows += 1;
        Ok(())
    }

    pub fn push(&mut self, values: Vec<Value>) -> Result<()> {
        self.before_row()?;
        self.layout.write_row(self.out, values)
    }

    /// Rows that [`Layout::write_row`] has written elsewhere.
    pub fn push_written(&mut self, rows: &[u8]) -> Result<()> {
        let pages_matter = self.layout.format == Format::Latex;
        rows.split_inclusive(|&byte| pages_matter && byte == b'\n').try_for_each(|rows| {
            self.before_row()?;
            Ok(self.out.write_all(rows)?)
        })
    }

    pub fn finish(mut self) -> Result<()> {
        if self.rows == 0 {
            self.open()?;
        }
        if self.layout.format == Format::Latex {
            write!(self.out, "\\hline\n\\end{{tabular}}\n{LATEX_CLOSING}")?;
        }
        Ok(())
    }
}
