//! The checker for sequences held as runs, in time independent of n.
//!
//! While every term of the equation stays inside one run, the equation is periodic, so one
//! common period settles the stretch. The same holds for the rows that an equation draws on.

use std::ops::Range;

use num_integer::gcd;
use smallvec::SmallVec;

use super::short::{MAX_TERMS, ShortRows, Source};
use super::violation::{Violation, require};
use crate::number::{Term, add_mod, carry_range, mul_mod, sub_mod};
use crate::pattern::{Cursor, Matrix, Shape, WINDOW, for_each_distinct_stretch};

/// One entry for each summand. Those of a family with an r need no allocation.
type PerSummand<T> = SmallVec<[T; MAX_TERMS + 2]>;

/// One summand of Σ t_j a_(i-j) - 2 c_i + c_(i-1), which must equal [i = 0].
#[derive(Clone, Copy)]
struct Summand<'a> {
    coefficient: i16,
    matrix: &'a Matrix,
    rows_up: u64,
    columns_right: u64,
}

/// What a check that passed has counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Counts {
    /// The equations that were evaluated. Each of the others repeats one of these.
    pub(super) evaluated: u64,
    /// The ones among the digits of the inverse.
    pub(super) weight: u64,
}

/// The n equations, laid out as an r-matrix.
struct Equations<'a> {
    terms: &'a [Term],
    shape: Shape,
    inverse: &'a Matrix,
    carry: &'a Matrix,
    summands: PerSummand<Summand<'a>>,
}

/// Checks both ranges and all n equations.
pub(super) fn check(terms: &[Term], shape: Shape, inverse: &Matrix, carry: &Matrix) -> Result<Counts, Violation> {
    require(inverse.fits(shape) && carry.fits(shape), Violation::Size)?;
    let mut equations = Equations { terms, shape, inverse, carry, summands: PerSummand::new() };
    equations.add_summands();
    require(equations.form_one_cycle(), Violation::Exponent)?;
    equations.accept_as_bits().map_or_else(|| equations.walk_runs(), Ok)
}

/// The verdicts of both ways to check, for matrices of the right size.
#[cfg(test)]
pub(super) fn check_both_ways(
    terms: &[Term],
    shape: Shape,
    inverse: &Matrix,
    carry: &Matrix,
) -> (Option<Counts>, Result<Counts, Violation>) {
    let mut equations = Equations { terms, shape, inverse, carry, summands: PerSummand::new() };
    equations.add_summands();
    (equations.accept_as_bits(), equations.walk_runs())
}

impl<'a> Equations<'a> {
    #[inline]
    fn add_summands(&mut self) {
        let Shape { d, m, e } = self.shape;
        let summand = |coefficient, matrix, shift: u64| {
            // Going back d digits is going right e columns.
            let (groups, rows_up) = if d == 1 { (shift, 0) } else { (shift / d, shift % d) };
            Summand { coefficient, matrix, rows_up, columns_right: mul_mod(groups, e, m) }
        };
        for term in self.terms {
            self.summands.push(summand(term.sign.into(), self.inverse, term.shift));
        }
        self.summands.push(summand(-2, self.carry, 0));
        self.summands.push(summand(1, self.carry, 1));
    }

    /// Whether e is coprime to m. Otherwise the columns would fall into several shorter cycles.
    #[inline]
    fn form_one_cycle(&self) -> bool {
        // A term 2^r lies one column to the right, which shows it with no gcd.
        self.summands.iter().any(|summand| summand.columns_right == 1) || gcd(self.shape.e, self.shape.m) == 1
    }

    /// The counts, if the rows are short and everything holds. It names no fault.
    #[inline]
    fn accept_as_bits(&self) -> Option<Counts> {
        if self.inverse.pivot().is_some() != self.carry.pivot().is_some() {
            return None;
        }
        let m = self.shape.m;
        ShortRows::with(self.terms, self.inverse, self.carry, |rows| {
            let mut evaluated = 0;
            let verdict = self.for_each_distinct_row(|row| {
                evaluated += m;
                if self.short_row_holds(rows, row) { Ok(()) } else { Err(()) }
            });
            let weight = self.inverse.sum_over_rows(|row| rows.ones(row, m) as i64) as u64;
            verdict.is_ok().then_some(Counts { evaluated, weight })
        })?
    }

    fn short_row_holds(&self, rows: &ShortRows, row: u64) -> bool {
        let mut sources = [Source::default(); MAX_TERMS + 2];
        for (source, summand) in sources.iter_mut().zip(&self.summands) {
            *source = self.source(summand, row);
            // Mirrored rows are read as they are stored, with the equations in reverse order from column 0.
            if let Some(pivot) = summand.matrix.pivot() {
                source.column = sub_mod(pivot, source.column, self.shape.m);
            }
        }
        rows.row_holds(self.terms, &sources[..self.summands.len()], self.shape.m, row == 0)
    }

    /// For rows of any length.
    fn walk_runs(&self) -> Result<Counts, Violation> {
        if let Some((row, column)) = self.inverse.find_outside(&(0..2)) {
            return Err(Violation::Digit(row, column));
        }
        if let Some((row, column)) = self.carry.find_outside(&carry_range(self.terms)) {
            return Err(Violation::CarryRange(row, column));
        }
        let mut evaluated = 0;
        self.for_each_distinct_row(|row| self.walk_row(row).map(|in_row| evaluated += in_row))?;
        let weight = self.inverse.sum_over_rows(|row| self.inverse.stored()[row].sum_by(&i64::from)) as u64;
        Ok(Counts { evaluated, weight })
    }

    /// Visits rows of equations that between them hold every different one.
    #[inline]
    fn for_each_distinct_row<E>(&self, mut visit: impl FnMut(u64) -> Result<(), E>) -> Result<(), E> {
        // Row 0 holds the 1. Below it, the columns change only where a summand stops wrapping around, and its cursor
        // ends a run there.
        let d = self.shape.d;
        if d <= 3 {
            return (0..d).try_for_each(visit);
        }
        visit(0)?;
        let cursor = |summand: &Summand<'a>| Cursor::new(&summand.matrix.order, sub_mod(1, summand.rows_up, d));
        let mut cursors: PerSummand<Cursor> = self.summands.iter().map(cursor).collect();
        for_each_distinct_stretch(&mut cursors, 1..d, &mut |mut rows, _| rows.try_for_each(&mut visit))
    }

    #[inline]
    fn source(&self, summand: &Summand, row: u64) -> Source {
        let Shape { d, m, e } = self.shape;
        let wrap = if row < summand.rows_up { e % m } else { 0 };
        let row = summand.matrix.index_of_row(sub_mod(row, summand.rows_up, d));
        Source { row, column: add_mod(summand.columns_right, wrap, m) }
    }

    /// Checks one row of equations. Returns the number that were evaluated.
    fn walk_row(&self, row: u64) -> Result<u64, Violation> {
        let cursor = |summand: &Summand<'a>| {
            let source = self.source(summand, row);
            Cursor::new(&summand.matrix.rows()[source.row], source.column)
        };
        let mut cursors: PerSummand<Cursor> = self.summands.iter().map(cursor).collect();
        let mut evaluated = 0;
        let mut check_stretch = |columns: Range<u64>, cursors: &[Cursor]| {
            evaluated += columns.end - columns.start;
            self.check_stretch(row, columns, cursors)
        };
        // The equation with the 1 must not stand in for those a period after it.
        let unlike_the_rest = u64::from(row == 0);
        for_each_distinct_stretch(&mut cursors, 0..unlike_the_rest, &mut check_stretch)?;
        for_each_distinct_stretch(&mut cursors, unlike_the_rest..self.shape.m, &mut check_stretch)?;
        Ok(evaluated)
    }

    /// Evaluates every equation of a stretch in which each cursor stays inside one block.
    #[inline]
    fn check_stretch(&self, row: u64, columns: Range<u64>, cursors: &[Cursor]) -> Result<(), Violation> {
        let len = columns.end - columns.start;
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
    }
}
