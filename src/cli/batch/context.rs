//! This module follows what the text above a row says about the characteristic: headings, captions and earlier rows.
//!
//! It matters only for an `exp` row that gives no characteristic, and so is taken modulo 2^n - 1.

use num_bigint::BigUint;

use super::doubt::odd_characteristic_in;
use super::format::Heading;
use super::query::ReadRow;
use crate::cli::sweep::WrittenQuery;
use crate::cli::terminal::{Result, require};

#[derive(Default)]
pub(super) struct TextAbove {
    /// The odd prime that the latest headings name. Headings with no row between them count as one.
    of_section: Option<BigUint>,
    has_row_below_section: bool,
    /// The odd prime that the caption of this LaTeX float names.
    of_caption: Option<BigUint>,
    /// Whether a row of this float has been taken as binary, before any caption was seen.
    has_binary_row: bool,
    /// Whether a row under this header has given an odd characteristic.
    has_odd_row: bool,
}

impl TextAbove {
    /// Whether a row with no characteristic would be refused here.
    pub(super) fn names_odd_characteristic(&self) -> bool {
        self.of_section.is_some() || self.of_caption.is_some()
    }

    /// Takes in a heading. Returns a doubt if it is a caption that comes too late for its rows.
    pub(super) fn add_heading(&mut self, heading: Heading, text: &str) -> Option<String> {
        let prime = odd_characteristic_in(text);
        match heading {
            Heading::Section if std::mem::take(&mut self.has_row_below_section) => self.of_section = prime,
            Heading::Section => self.of_section = prime.or(self.of_section.take()),
            Heading::EdgeOfFloat => (self.of_caption, self.has_binary_row) = (None, false),
            Heading::Caption => {
                self.of_caption = prime;
                let prime = self.of_caption.as_ref().filter(|_| self.has_binary_row)?;
                return Some(format!(
                    "this caption names characteristic {prime}, but the rows above were taken in characteristic 2; use --char {prime}"
                ));
            }
        }
        None
    }

    pub(super) fn start_table(&mut self) {
        self.has_odd_row = false;
    }

    /// Takes note of a row. `assumes_binary` is as in [`ReadRow`].
    #[inline]
    pub(super) fn count_row(&mut self, assumes_binary: bool) {
        self.has_row_below_section = true;
        self.has_binary_row |= assumes_binary;
    }

    /// The query of a row, unless a heading puts its characteristic in doubt.
    pub(super) fn admit(&mut self, row: Result<ReadRow>) -> Result<WrittenQuery> {
        self.count_row(false);
        let ReadRow { mut written, assumes_binary, has_place_for_p, has_own_p } = row?;
        if let Some(prime) = self.of_caption.as_ref().or(self.of_section.as_ref()) {
            require!(
                !assumes_binary,
                "is {prime}, which a heading names, the characteristic? If so, use --char {prime}; if not, --char 2"
            );
            let p = written.query.characteristic();
            if !has_own_p && written.query.is_odd() && p != *prime {
                written
                    .notation_mut()
                    .doubts
                    .push(format!("the characteristic is taken as {p}, though a heading names {prime}"));
            }
        }
        if assumes_binary && has_place_for_p && self.has_odd_row {
            written
                .notation_mut()
                .doubts
                .push("the characteristic is blank, and is taken as 2, though a row above gave an odd one".into());
        }
        self.count_row(assumes_binary);
        self.has_odd_row |= written.query.is_odd();
        Ok(written)
    }
}
