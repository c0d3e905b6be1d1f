//! A matrix in run notation, such as `01 (000111)^11904 00`, where a power repeats its block.
//!
//! These types are the public view of a matrix. Derivations print them, and addition chains are built from them.

use super::matrix::Matrix;
use super::runs::{Block, Body, Runs};

/// A piece of a row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// Digits that occur once, in this order.
    Digits(Vec<i8>),
    /// A list of pieces and the number of times that it occurs, which is at least 2.
    Repeat(Vec<Pattern>, u64),
}

/// Equal rows of a matrix: `first`, `first + step`, and so on up to `last`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RowGroup {
    /// The first row, counted from 0.
    pub first: u64,
    /// The last row.
    pub last: u64,
    /// The distance from one row to the next.
    pub step: u64,
    /// The entries of each row of the group, from column 0.
    pub entries: Vec<Pattern>,
}

/// Lists the rows of a matrix in groups of equal rows. Every row is in exactly one group.
pub(crate) fn row_groups(matrix: &Matrix) -> Vec<RowGroup> {
    let mut groups: Vec<RowGroup> = Vec::new();
    for (start, run) in matrix.order.runs() {
        // Within one run of the row order, rows that are a period apart are equal.
        let step = run.period();
        for first in start..start + step.min(run.len) {
            let last = first + (start + run.len - 1 - first) / step * step;
            let entries = patterns(matrix.row(first));
            // A lone row joins an earlier group if it is that group's next row.
            let is_continued =
                |group: &RowGroup| first == last && group.last + group.step == first && group.entries == entries;
            match groups.iter_mut().find(|group| is_continued(group)) {
                Some(group) => group.last = last,
                None => groups.push(RowGroup { first, last, step, entries }),
            }
        }
    }
    groups
}

/// One row in run notation. A block that occurs less than twice in full is written out.
fn patterns(sequence: &Runs) -> Vec<Pattern> {
    let mut pieces = Vec::new();
    for (_, run) in sequence.runs() {
        let copies = run.len / run.period();
        match &run.body {
            Body::Nested(inner) if copies == 1 => pieces.extend(patterns(inner)),
            Body::Nested(inner) => pieces.push(Pattern::Repeat(patterns(inner), copies)),
            Body::Block(block) if copies < 2 => push_digits(&mut pieces, block, run.len),
            Body::Block(block) => {
                pieces.push(Pattern::Repeat(vec![Pattern::Digits(block.digits().to_vec())], copies));
                push_digits(&mut pieces, block, run.len % run.period());
            }
        }
    }
    pieces
}

/// Appends the first `len` digits of a repeated block as plain digits, joined to any plain digits just before them.
fn push_digits(pieces: &mut Vec<Pattern>, block: &Block, len: u64) {
    let digits: Vec<i8> = block.digits().iter().cycle().take(len as usize).copied().collect();
    match pieces.last_mut() {
        Some(Pattern::Digits(earlier)) => earlier.extend(digits),
        _ if digits.is_empty() => {}
        _ => pieces.push(Pattern::Digits(digits)),
    }
}
