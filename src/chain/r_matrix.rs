//! The r-matrix of a closed form, as the chains read it.
//!
//! The matrix is a few groups of equal rows. A row is a list of patterns, each of which is either some digits or a
//! repeated block of further patterns. So a row has two lengths: as it is written, and with its repeats expanded.

use crate::pattern::{Pattern, RowGroup};

/// The n digits of an exponent as a matrix, in which entry (i, j) is digit (i + j · `column_step`) mod n.
pub(super) struct RMatrix<'a> {
    pub(super) n: u64,
    /// The distance between the digits of neighbouring columns: -r modulo n, or 1 for a form without an r.
    pub(super) column_step: u64,
    pub(super) groups: &'a [RowGroup],
}

impl<'a> RMatrix<'a> {
    /// The only row, if it has digit j in column j. A column step of 1 is prime to n, so there is no second row.
    pub(super) fn in_natural_order(&self) -> Option<&'a [Pattern]> {
        (self.column_step == 1).then(|| &self.groups[0].entries[..])
    }

    /// The number of digits that it takes to write the matrix, with each repeated block and row written once.
    pub(super) fn written_len(&self) -> u64 {
        self.groups.iter().map(|group| written_len(&group.entries)).sum()
    }
}

/// The number of equal rows in a group.
pub(super) fn row_count(group: &RowGroup) -> u64 {
    (group.last - group.first) / group.step + 1
}

/// The number of digits that the patterns stand for, with every copy of a repeated block counted.
pub(super) fn expanded_len(patterns: &[Pattern]) -> u64 {
    let len = |pattern: &Pattern| match pattern {
        Pattern::Digits(digits) => digits.len() as u64,
        Pattern::Repeat(block, copies) => expanded_len(block) * copies,
    };
    patterns.iter().map(len).sum()
}

/// The number of digits in the patterns, with each repeated block counted once.
fn written_len(patterns: &[Pattern]) -> u64 {
    let len = |pattern: &Pattern| match pattern {
        Pattern::Digits(digits) => digits.len() as u64,
        Pattern::Repeat(block, _) => written_len(block),
    };
    patterns.iter().map(len).sum()
}
