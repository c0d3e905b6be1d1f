//! The checker for sequences held as runs, in time independent of n.
//!
//! While every term of the equation stays inside one run, the equation is periodic, so one
//! common period settles the stretch. The same holds for the rows that an equation draws on.

use std::ops::Range;

use super::Violation;
use crate::number::{Term, add_mod, carry_range, mul_mod, sub_mod};
use crate::pattern::{Cursor, Digit, Matrix, Shape, WINDOW, for_each_distinct_stretch};

/// Up to this many columns, writing a row out and adding it up is quicker than walking its runs.
const MAX_WRITTEN_OUT: u64 = 1024;

/// With so few terms, the two sides of an equation differ by less than 256.
const MAX_TERMS_IN_A_BYTE: usize = 32;

/// One summand of Σ t_j a_(i-j) - 2 c_i + c_(i-1), which must equal [i = 0].
struct Summand<'a> {
    coefficient: i16,
    matrix: &'a Matrix,
    /// The matrix's distinct rows, each twice over, if they are written out.
    written: &'a [Digit],
    rows_up: u64,
    columns_right: u64,
}

/// Checks both ranges and all n equations. Returns the number of equations evaluated.
pub(super) fn check(terms: &[Term], shape: Shape, inverse: &Matrix, carry: &Matrix) -> Result<u64, Violation> {
    check_by(shape.m <= MAX_WRITTEN_OUT && terms.len() <= MAX_TERMS_IN_A_BYTE, terms, shape, inverse, carry)
}

/// `writes_out` the rows, or else walks their runs.
pub(super) fn check_by(
    writes_out: bool,
    terms: &[Term],
    shape: Shape,
    inverse: &Matrix,
    carry: &Matrix,
) -> Result<u64, Violation> {
    if !inverse.fits(shape) || !carry.fits(shape) {
        return Err(Violation::Size);
    }
    if let Some((row, column)) = inverse.find_outside(&(0..2)) {
        return Err(Violation::Digit(row, column));
    }
    if let Some((row, column)) = carry.find_outside(&carry_range(terms)) {
        return Err(Violation::CarryRange(row, column));
    }

    let mut written = Vec::new();
    if writes_out {
        written.reserve(2 * shape.m as usize * (inverse.rows.len() + carry.rows.len()) + 2 * WINDOW);
        for row in inverse.rows.iter().chain(&carry.rows) {
            row.write_out(&mut written);
            written.extend_from_within(written.len() - shape.m as usize..);
        }
    }
    let (of_inverse, of_carry) =
        written.split_at(written.len() / (inverse.rows.len() + carry.rows.len()) * inverse.rows.len());
    let (inverse, carry) = ((inverse, of_inverse), (carry, of_carry));

    // Going back d digits is going right e columns.
    let summand = |coefficient, (matrix, written), shift: u64| Summand {
        coefficient,
        matrix,
        written,
        rows_up: shift % shape.d,
        columns_right: mul_mod(shift / shape.d, shape.e, shape.m),
    };
    let of_inverse = terms.iter().map(|term| summand(term.sign.into(), inverse, term.shift));
    let summands: Vec<_> = of_inverse.chain([summand(-2, carry, 0), summand(1, carry, 1)]).collect();
    let mut checker = Checker { shape, summands: &summands, writes_out, cursors: Vec::new(), evaluated: 0 };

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
    writes_out: bool,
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

    /// Which of its distinct rows a summand brings to this row of equations, and from which column.
    fn source(&self, summand: &Summand, row: u64) -> (usize, u64) {
        let Shape { d, m, e } = self.shape;
        let wrap = if row < summand.rows_up { e % m } else { 0 };
        (summand.matrix.order.get(sub_mod(row, summand.rows_up, d)) as usize, add_mod(summand.columns_right, wrap, m))
    }

    fn check_written_row(&mut self, row: u64) -> Result<(), Violation> {
        let (m, mut excess) = (self.shape.m as usize, [0; MAX_WRITTEN_OUT as usize]);
        let excess = &mut excess[..m];
        excess[0] = -i8::from(row == 0);
        for summand in self.summands {
            let (index, column) = self.source(summand, row);
            // Bytes add far quicker than they multiply.
            let (digits, flip) =
                (&summand.written[2 * m * index + column as usize..], -i8::from(summand.coefficient.is_negative()));
            for _ in 0..summand.coefficient.abs() {
                excess
                    .iter_mut()
                    .zip(digits)
                    .for_each(|(sum, digit)| *sum = sum.wrapping_add((digit ^ flip).wrapping_sub(flip)));
            }
        }
        self.evaluated += self.shape.m;
        match excess.iter().fold(0, |bits, sum| bits | sum) {
            0 => Ok(()),
            _ => Err(Violation::Equation(row, excess.iter().take_while(|&&sum| sum == 0).count() as u64)),
        }
    }

    fn check_row(&mut self, row: u64) -> Result<(), Violation> {
        if self.writes_out {
            return self.check_written_row(row);
        }
        let m = self.shape.m;
        self.cursors.clear();
        for summand in self.summands {
            let (index, column) = self.source(summand, row);
            self.cursors.push(Cursor::new(&summand.matrix.rows[index], column));
        }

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
