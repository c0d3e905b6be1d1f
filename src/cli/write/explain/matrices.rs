//! Makes the sections of a derivation that show the r-matrices of the inverse and of its carries.
//!
//! An r-matrix has d rows and m columns, and entry (i, j) is digit (i - jr) mod n. It is shown in run notation, where
//! `0 (01)^3` stands for 0010101, and for a small n also entry by entry.

use super::outline::{GridLine, Paragraph, Section, paragraph};
use super::repeats::CUT;
use crate::cli::write::sentence::sentence;
use crate::form::shifted::Shifted;
use crate::form::{Derivation, Origin};
use crate::pattern::{Pattern, RowGroup, Shape};
use crate::query::{AnyQuery, Inverse};

/// The columns of a written-out matrix that fit across a page.
const GRID_COLUMNS: usize = 16;

/// The digits shown at each end of a long block.
const BLOCK_END: usize = 16;

/// The shape of a closed form's r-matrices, or `None` if there is no r. An exponent that is a cyclic shift of a
/// family's member takes the shape of that member.
pub(super) fn shape(query: &AnyQuery, derivation: &Derivation) -> Option<Shape> {
    match &derivation.origin {
        Origin::Shifted(Shifted { member, .. }) if member.r > 0 => Some(member.shape),
        Origin::Cyclotomic { .. } => query.matrix_shape(),
        _ => query.shape(),
    }
}

/// The section that gives the inverse and the carries in run notation. Without an r, each is a single sequence.
pub(super) fn in_runs(query: &AnyQuery, derivation: &Derivation) -> Section {
    let shape = shape(query, derivation);
    let mut paragraphs = vec![match shape {
        Some(_) => how_to_read(),
        None => paragraph!("The digits run from the lowest to the highest. A power repeats its block."),
    }];
    let is_one_row = shape.is_none_or(|shape| shape.d == 1);
    for (name, groups) in [("inverse", &derivation.inverse), ("carry", &derivation.carry)] {
        paragraphs.extend(labelled(name, lines_of_groups(groups), is_one_row));
    }
    Section { title: if shape.is_some() { "Matrices" } else { "Sequences" }, paragraphs }
}

pub(super) fn how_to_read() -> Paragraph {
    paragraph!("Entry " ["(i, j)"] " is digit " ["(i - jr) mod n"] ". A power repeats its block.")
}

/// Some equal rows of a matrix, in run notation.
pub(super) struct Line {
    /// Which rows they are.
    pub(super) rows: String,
    pub(super) runs: String,
}

pub(super) fn lines_of_groups(groups: &[RowGroup]) -> Vec<Line> {
    let separator = if groups.iter().all(|group| are_single_digits(&group.entries)) { "" } else { "," };
    let line = |group: &RowGroup| Line {
        rows: row_numbers(group.first, group.last, group.step),
        runs: run_notation(&group.entries, separator),
    };
    groups.iter().map(line).collect()
}

/// A paragraph for each line of the matrix of this `name`.
pub(super) fn labelled(name: &str, lines: Vec<Line>, is_one_row: bool) -> impl Iterator<Item = Paragraph> {
    lines.into_iter().map(move |Line { rows, runs }| Paragraph::Runs {
        label: if is_one_row { name.into() } else { format!("{name}, {rows}") },
        runs,
    })
}

/// Names the rows of a group, such as `row 0`, `rows 1 to 4` or `rows 1, 3, ..., 9`.
pub(super) fn row_numbers(first: u64, last: u64, step: u64) -> String {
    match (last - first) / step {
        0 => format!("row {first}"),
        _ if step == 1 => format!("rows {first} to {last}"),
        1 => format!("rows {first}, {last}"),
        _ => format!("rows {first}, {}, ..., {last}", first + step),
    }
}

/// Whether every entry is from 0 to 9, so that the entries can be written with nothing between them.
fn are_single_digits(patterns: &[Pattern]) -> bool {
    patterns.iter().all(|pattern| match pattern {
        Pattern::Digits(digits) => digits.iter().all(|digit| (0..10).contains(digit)),
        Pattern::Repeat(inner, _) => are_single_digits(inner),
    })
}

/// A row as text such as `0 (01)^3`, with `separator` between the digits of a block. A long block loses its middle.
fn run_notation(patterns: &[Pattern], separator: &str) -> String {
    let joined = |digits: &[i8]| digits.iter().map(i8::to_string).collect::<Vec<_>>().join(separator);
    let piece = |pattern: &Pattern| match pattern {
        Pattern::Digits(digits) if digits.len() <= 3 * BLOCK_END => joined(digits),
        Pattern::Digits(digits) => joined(&digits[..BLOCK_END]) + CUT + &joined(&digits[digits.len() - BLOCK_END..]),
        Pattern::Repeat(inner, copies) => format!("({})^{copies}", run_notation(inner, separator)),
    };
    merged(patterns).iter().map(piece).collect::<Vec<_>>().join(" ")
}

/// The patterns, with `(0)^2 (0)^28` joined into `(0)^30`.
fn merged(patterns: &[Pattern]) -> Vec<Pattern> {
    let mut joined = Vec::new();
    for pattern in patterns {
        match (joined.last_mut(), pattern) {
            (Some(Pattern::Repeat(block, copies)), Pattern::Repeat(same, more)) if block == same => *copies += more,
            _ => joined.push(pattern.clone()),
        }
    }
    joined
}

/// The section that writes the matrices out entry by entry, and says how to read the binary expansion from them.
pub(super) fn to_binary(inverse: &Inverse, shape: Shape) -> Section {
    let Shape { d, m, .. } = shape;
    let lines = grid_lines(inverse, shape);
    let mut paragraphs =
        vec![paragraph!("Each entry stands at position " ["(i - jr) mod n"] " of the binary expansion.")];
    for first_column in (0..m as usize).step_by(GRID_COLUMNS) {
        let part = |line: &GridLine| GridLine {
            label: line.label.clone(),
            numbers: line.numbers[first_column..].iter().take(GRID_COLUMNS).copied().collect(),
        };
        paragraphs.push(Paragraph::Grid(lines.iter().map(part).collect()));
    }

    // Each group of d consecutive digits is one column.
    let column_of_group = |group| {
        let (_row, column) = shape.locate(group * d);
        column.to_string()
    };
    let order = (0..m).rev().map(column_of_group).collect::<Vec<_>>().join(", ");
    let upward = if d > 1 { ", each from the bottom up" } else { "" };
    paragraphs.push(paragraph!("From the highest digit down, read the columns {order}{upward}."));
    Section { title: "From matrix to binary", paragraphs }
}

/// A line of column numbers, then the rows of three matrices: the carries, the inverse, and the position of each
/// entry in the binary expansion.
fn grid_lines(inverse: &Inverse, shape: Shape) -> Vec<GridLine> {
    let Shape { d, m, .. } = shape;
    let mut positions = vec![0; shape.n() as usize];
    for position in 0..shape.n() {
        let (row, column) = shape.locate(position);
        positions[(row * m + column) as usize] = position as i64;
    }
    let digits: Vec<i64> = inverse.matrix().into_iter().flatten().map(i64::from).collect();
    let carries: Vec<i64> = inverse.carry_matrix().into_iter().flatten().map(i64::from).collect();

    let mut lines = vec![GridLine { label: "column".into(), numbers: (0..m as i64).collect() }];
    for (name, entries) in [("carry", &carries), ("inverse", &digits), ("position", &positions)] {
        for (row, numbers) in entries.chunks(m as usize).enumerate() {
            let label = if d == 1 { name.into() } else { format!("{name}, row {row}") };
            lines.push(GridLine { label, numbers: numbers.to_vec() });
        }
    }
    lines
}
