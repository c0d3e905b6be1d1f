//! Writes rows of values as text, CSV, JSON or LaTeX.
//!
//! A [`Format`](format::Format) holds the punctuation, a [`Layout`] writes one row with it, and a [`Table`] adds what
//! goes around the rows: the header and any page breaks. Rows are written as they come, and none is kept.

mod cell;
mod expansion;
pub(crate) mod format;
mod layout;
mod list;
mod widths;

use std::io::Write;

use crate::cli::answer::Value;
use crate::cli::terminal::Result;

pub use layout::Layout;
pub(super) use layout::decimal_digits;
pub use widths::Sizes;

/// A table that is being written. The header waits for the first row, so a query that is refused prints nothing.
pub struct Table<'a, W> {
    pub layout: &'a Layout,
    pub out: &'a mut W,
    /// The rows begun so far. A run of rows from [`Self::push_formatted_rows`] counts as one, unless the format has
    /// pages.
    rows: u64,
}

impl<'a, W: Write> Table<'a, W> {
    pub fn new(layout: &'a Layout, out: &'a mut W) -> Self {
        Self { layout, out, rows: 0 }
    }

    /// Counts a row, and writes what must come before it: the header, at the start of the table and of each page.
    fn before_row(&mut self) -> Result<()> {
        self.rows += 1;
        let is_first = self.rows == 1;
        match &self.layout.format.pages {
            Some(pages) if is_first => write!(self.out, "{}", pages.document.0)?,
            Some(pages) if self.rows % pages.rows_per_page == 1 => writeln!(self.out, "{}", pages.below_rows)?,
            None if is_first => {}
            _ => return Ok(()),
        }
        self.layout.write_header(self.out)
    }

    /// Whether anything has been written.
    pub fn is_begun(&self) -> bool {
        self.rows > 0
    }

    /// Writes one row.
    pub fn push(&mut self, values: Vec<Value>) -> Result<()> {
        self.before_row()?;
        self.layout.write_row(self.out, values)
    }

    /// Appends whole rows that [`Layout::write_column`] has written to a buffer, as on another thread.
    pub fn push_formatted_rows(&mut self, rows: &[u8]) -> Result<()> {
        // Only a format with pages needs the rows one by one, to put page breaks between them.
        let has_pages = self.layout.format.pages.is_some();
        let mut push = |piece| -> Result<()> {
            self.before_row()?;
            Ok(self.out.write_all(piece)?)
        };
        match rows {
            [] => Ok(()),
            _ if has_pages => rows.split_inclusive(|&byte| byte == b'\n').try_for_each(push),
            _ => push(rows),
        }
    }

    /// Ends the table. A table with no rows still gets its header.
    pub fn finish(self) -> Result<()> {
        self.finish_with("")
    }

    /// Ends the table as [`Self::finish`] does. If the format makes a document, `remark` goes below the rows.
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
