//! What a derivation says of an exponent that is no family's but has a parameter r: its terms, and its r-matrices.

use std::fmt::Display;

use num_bigint::BigInt;

use super::matrices::{self, Line};
use super::outline::{Paragraph, Section, paragraph};
use super::proof;
use super::repeats::{CUT, equal_rows, in_blocks, tidied};
use crate::cli::terminal::Result;
use crate::cli::write::polynomial_text;
use crate::cli::write::sentence::sentence;
use crate::pattern::{Shape, notation};
use crate::query::{AnyInverse, AnyQuery, MatrixOf, RMatrix};

/// Up to this n, a closed form's matrices are also searched for repeats, which may be tidier than its own runs.
const MAX_SEARCHED_N: u64 = 1 << 22;

/// The two r-matrices of an inverse.
pub(super) struct MatricesInR<'a> {
    pub(super) r: u64,
    pub(super) shape: Shape,
    digits: RMatrix<'a>,
    carries: RMatrix<'a>,
}

impl<'a> MatricesInR<'a> {
    /// `None` for a family's member, for an exponent with no r, and where the matrices are out of reach.
    pub(super) fn new(query: &AnyQuery, inverse: &'a AnyInverse) -> Result<Option<Self>> {
        let Some((in_r, shape)) = query.in_r().zip(query.matrix_shape()) else { return Ok(None) };
        let both = inverse.matrix_in_r(MatrixOf::Digits)?.zip(inverse.matrix_in_r(MatrixOf::Carries)?);
        Ok(both.map(|(digits, carries)| Self { r: in_r.r, shape, digits, carries }))
    }

    /// The section that gives both in run notation. It states their equations, unless those are the proof's own.
    pub(super) fn section(&self, query: &AnyQuery, are_in_proof: bool) -> Section {
        let mut paragraphs = vec![matrices::how_to_read()];
        for (name, matrix) in [("inverse", &self.digits), ("carry", &self.carries)] {
            paragraphs.extend(matrices::labelled(name, lines(matrix, self.shape), self.shape.d == 1));
        }
        match query.polynomial() {
            _ if are_in_proof => {}
            Some(f) => {
                paragraphs
                    .push(paragraph!("These carries go with the polynomial's terms. They were checked to satisfy"));
                paragraphs.extend(proof::polynomial_equations(query, f, self.shape));
            }
            None => paragraphs.push(paragraph!("These carries are those that --print carry gives.")),
        }
        Section { title: "Matrices", paragraphs }
    }
}

/// Says which terms the matrix of the carries goes with.
pub(super) fn terms(query: &AnyQuery) -> Paragraph {
    let p = if query.is_odd() { "p" } else { "2" };
    match query.polynomial() {
        Some(f) => {
            let f = polynomial_text::polynomial(f, 'z'.into());
            paragraph!("As a polynomial in " ["z = {p}^r"] " it is " ["{f}"] ", whose coefficients are its terms.")
        }
        None if query.is_odd() => {
            paragraph!("It is not written as a polynomial in " ["p^r"] ", so its terms come from its digits.")
        }
        None => paragraph!("It is not written as a polynomial in " ["2^r"] ", so its terms are its signed digits."),
    }
}

/// The rows of a matrix in run notation. Of two ways to write them, it takes one that is whole, and then the shorter.
fn lines(matrix: &RMatrix, shape: Shape) -> Vec<Line> {
    match matrix {
        RMatrix::Written(entries) => {
            lines_of_entries(entries, shape, |entry| (BigInt::ZERO..10.into()).contains(entry))
        }
        RMatrix::Runs(matrix) => {
            let mut groups = notation::row_groups(matrix);
            for group in &mut groups {
                group.entries = tidied(std::mem::take(&mut group.entries));
            }
            let own = matrices::lines_of_groups(&groups);
            if shape.n() > MAX_SEARCHED_N {
                return own;
            }
            let found = lines_of_entries(&Vec::from_iter(matrix.entries()), shape, |entry| (0..10).contains(entry));
            std::cmp::min_by_key(found, own, |lines| {
                let is_cut = lines.iter().any(|line| line.runs.contains(CUT));
                (is_cut, lines.iter().map(|line| line.rows.len() + line.runs.len()).sum::<usize>())
            })
        }
    }
}

fn lines_of_entries<T: Eq + Display>(entries: &[T], shape: Shape, is_single_digit: fn(&T) -> bool) -> Vec<Line> {
    let separator = if entries.iter().all(is_single_digit) { "" } else { "," };
    let (groups, first_left_out) = equal_rows(entries.chunks(shape.m as usize));
    let listed = groups.iter().map(|rows| Line {
        rows: matrices::row_numbers(rows.first, rows.last, rows.step),
        runs: in_blocks(rows.entries, separator),
    });
    let left_out =
        first_left_out.map(|row| Line { rows: matrices::row_numbers(row, shape.d - 1, 1), runs: CUT.into() });
    listed.chain(left_out).collect()
}
