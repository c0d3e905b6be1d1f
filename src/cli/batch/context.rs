//! This module follows what the headings and captions above a row say about the characteristic.
//!
//! It matters only for an `exp` row that gives no characteristic, and so is taken modulo 2^n - 1.

use num_bigint::BigUint;

use super::doubt::odd_characteristic_in;
use super::format::Heading;
use super::query::ReadRow;
use crate::cli::terminal::{Result, Stop};

#[derive(Default)]
pub(super) struct TextAbove {
    /// The odd prime that the latest headings name. Headings with no row between them count as one.
    of_section: Option<BigUint>,
    has_row_below_section: bool,
    /// The odd prime that the caption of this LaTeX float names.
    of_caption: Option<BigUint>,
}

impl TextAbove {
    /// The odd prime for which a row with no characteristic would be refused here.
    pub(super) fn odd_characteristic(&self) -> Option<&BigUint> {
        self.of_caption.as_ref().or(self.of_section.as_ref())
    }

    pub(super) fn add_heading(&mut self, heading: Heading, text: &str) {
        let prime = odd_characteristic_in(text);
        match heading {
            Heading::Section if std::mem::take(&mut self.has_row_below_section) => self.of_section = prime,
            Heading::Section => self.of_section = prime.or(self.of_section.take()),
            Heading::EdgeOfFloat => self.of_caption = None,
            Heading::Caption => self.of_caption = prime,
        }
    }

    #[inline]
    pub(super) fn count_row(&mut self) {
        self.has_row_below_section = true;
    }

    /// The row, unless a heading puts its characteristic in doubt.
    pub(super) fn admit(&mut self, row: Result<ReadRow>) -> Result<ReadRow> {
        self.count_row();
        match (row?, self.odd_characteristic()) {
            (ReadRow { assumes_binary: true, .. }, Some(prime)) => {
                let question = format!("is {prime}, which a heading names, the characteristic?");
                Err(Stop::refused(question).advise(|| format!(" If so, give --char {prime}; if not, --char 2")))
            }
            (row, _) => Ok(row),
        }
    }
}
