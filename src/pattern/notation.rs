//! A matrix in run notation, for showing.

use super::matrix::Matrix;
use super::runs::{Body, Runs};

/// A piece of a row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// These digits, once.
    Digits(Vec<i8>),
    /// These pieces, so many times: at least twice.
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
    /// The entries of each, from column 0.
    pub entries: Vec<Pattern>,
}

pub(crate) fn row_groups(matrix: &Matrix) -> Vec<RowGroup> {
    let mut groups: Vec<RowGroup> = Vec::new();
    for (start, run) in matrix.order.runs() {
        let step = run.period();
        for first in start..start + step.min(run.len) {
            let last = first + (start + run.len - 1 - first) / step * step;
            let entries = patterns(matrix.row(first));
            match groups
                .iter_mut()
                .find(|group| first == last && group.last + group.step == first && group.entries == entries)
            {
                Some(group) => group.last = last,
                None => groups.push(RowGroup { first, last, step, entries }),
            }
        }
    }
    groups
}

fn patterns(sequence: &Runs) -> Vec<Pattern> {
    let mut pieces = Vec::new();
    for (_, run) in sequence.runs() {
        let copies = run.len / run.period();
        let rest = match &run.body {
            Body::Nested(inner) if copies == 1 => {
                pieces.extend(patterns(inner));
                continue;
            }
            Body::Nested(inner) => {
                pieces.push(Pattern::Repeat(patterns(inner), copies));
                continue;
            }
            Body::Block(block) if copies < 2 => block.digits().iter().cycle().take(run.len as usize),
            Body::Block(block) => {
                pieces.push(Pattern::Repeat(vec![Pattern::Digits(block.digits().to_vec())], copies));
                block.digits().iter().cycle().take((run.len % run.period()) as usize)
            }
        };
        let rest: Vec<i8> = rest.copied().collect();
        match pieces.last_mut() {
            Some(Pattern::Digits(digits)) => digits.extend(rest),
            _ if rest.is_empty() => {}
            _ => pieces.push(Pattern::Digits(rest)),
        }
    }
    pieces
}
