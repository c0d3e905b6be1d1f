//! The checker for sequences held as runs, in time independent of n.
//!
//! While every term of the equation stays inside one run, the equation is periodic, so one
//! common period settles the stretch. The same holds for the rows that an equation draws on.

use std::ops::Range;

use super::{Violation, carry_range};
use crate::number::{Term, add_mod, mul_mod, sub_mod};
use crate::pattern::{Cursor, Matrix, Shape, WINDOW, for_each_distinct_stretch};

/// One summand of Σ t_j a_(i-j) - 2 c_i + c_(i-1), which must equal [i = 0].
struct Summand<'a> {
    coefficient: i16,
    matrix: &'a Matrix,
    rows_up: u64,
    columns_right: u64,
}

/// Checks both ranges and all n equations. Returns the number of equations evaluated.
pub(crate) fn check(terms: &[Term], shape: Shape, inverse: &Matrix, carry: &Matrix) -> Result<u64, Violation> {
    if !inverse.fits(shape) || !carry.fits(shape) {
        return Err(Violation::Size);
    }
    if let Some((row, column)) = inverse.find_outside(&(0..2)) {
        return Err(Violation::Digit(row, column));
    }
    if let Some((row, column)) = carry.find_outside(&carry_range(terms)) {
        return Err(Violation::CarryRange(row, column));
    }

    // Going back d digits is going right e columns.
    let summand = |coefficient, matrix, shift: u64| Summand {
        coefficient,
        matrix,
        rows_up: shift % shape.d,
        columns_right: mul_mod(shift / shape.d, shape.e, shape.m),
    };
    let of_inverse = terms.iter().map(|term| summand(term.sign.into(), inverse, term.shift));
    let summands: Vec<_> = of_inverse.chain([summand(-2, carry, 0), summand(1, carry, 1)]).collect();
    let mut checker = Checker { shape, summands: &summands, cursors: Vec::with_capacity(summands.len()), evaluated: 0 };

    // Row 0 holds the 1. Below it, the columns change only where a summand stops wrapping around, and its cursor
    // ends a run there.
    checker.check_row(0)?;
    if shape.d > 1 {
        checker.check_rows(1..shape.d)?;
    }
    Ok(checker.evaluated)
}

struct Checker<'a> {
    shape: Shape,
    summands: &'a [Summand<'a>],
    cursors: Vec<Cursor<'a>>,
    evaluated: u64,
}

impl Checker<'_> {
    fn check_rows(&mut self, rows: Range<u64>) -> Result<(), Violation> {
        let source_row = |summand: &Summand| sub_mod(rows.start, summand.rows_up, self.shape.d);
        let mut cursors: Vec<_> =
            self.summands.iter().map(|summand| Cursor::new(&summand.matrix.order, source_row(summand))).collect();
        for_each_distinct_stretch(&mut cursors, rows, &mut |mut rows, _| rows.try_for_each(|row| self.check_row(row)))
    }

    fn check_row(&mut self, row: u64) -> Result<(), Violation> {
        let Shape { d, m, e } = self.shape;
        self.cursors.clear();
        self.cursors.extend(self.summands.iter().map(|summand| {
            let wrap = if row < summand.rows_up { e % m } else { 0 };
            Cursor::new(summand.matrix.row(sub_mod(row, summand.rows_up, d)), add_mod(summand.columns_right, wrap, m))
        }));

        let mut check_stretch = |columns: Range<u64>, cursors: &[Cursor]| {
            let len = columns.end - columns.start;
            self.evaluated += len;
            for offset in (0..len).step_by(WINDOW) {
                let mut excess = [0_i16; WINDOW];
                excess[0] = -i16::from(row == 0 && columns.start + offset == 0);
                for (summand, cursor) in self.summands.iter().zip(cursors) {
                    for (sum, &digit) in excess.iter_mut().zip(cursor.window(offset)) {
                        *sum += summand.coefficient * i16::from(digit);
                    }
                }
                let lanes = excess.iter().rev().fold(0, |lanes, &sum| (lanes << 16) + u128::from(sum as u16));
                let wrong = offset + u64::from(lanes.trailing_zeros() / 16);
                if wrong < len.min(offset + WINDOW as u64) {
                    return Err(Violation::Equation(row, columns.start + wrong));
                }
            }
            Ok(())
        };
        // The equation with the 1 must not stand in for those a period after it.
        let unlike_the_rest = u64::from(row == 0);
        for_each_distinct_stretch(&mut self.cursors, 0..unlike_the_rest, &mut check_stretch)?;
        for_each_distinct_stretch(&mut self.cursors, unlike_the_rest..m, &mut check_stretch)
    }
}
