//! The add-with-carry equations, laid out as an r-matrix: `Σ t_j a_(i-j) - 2 c_i + c_(i-1) = [i = 0]`.
//!
//! Equation i sits at the row and column of digit i. Each *summand* on the left reads the matrix of the inverse or of
//! the carries, at a fixed offset from there. Both checkers of matrices, `matrices` and `short`, use this layout.

use num_integer::gcd;
use smallvec::SmallVec;

use crate::number::{Term, add_mod, mul_mod, sub_mod};
use crate::pattern::{Cursor, Matrix, Shape, for_each_distinct_stretch};

/// A list with one entry for each summand. It needs no allocation for up to four terms, which covers the families with
/// an r.
pub(super) type PerSummand<T> = SmallVec<[T; 6]>;

/// What a check of matrices has counted, if it passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Counts {
    /// The number of equations that were evaluated. Each of the others repeats one of these.
    pub(super) evaluated: u64,
    /// The number of ones among the digits of the inverse.
    pub(super) weight: u64,
}

/// One summand of the equation: `coefficient` times an entry of `matrix`, which lies `rows_up` and `columns_right` from
/// the equation's own place.
#[derive(Clone, Copy)]
pub(super) struct Summand<'a> {
    pub(super) coefficient: i16,
    pub(super) matrix: &'a Matrix,
    rows_up: u64,
    columns_right: u64,
}

impl<'a> Summand<'a> {
    /// The summand t_j a_(i-j) for one term of the exponent. Going back d digits is going right e columns.
    #[inline]
    pub(super) fn of_term(Term { sign, shift }: Term, Shape { d, m, e }: Shape, inverse: &'a Matrix) -> Self {
        let (groups, rows_up) = if shift < d { (0, shift) } else { (shift / d, shift % d) };
        let columns_right = if groups == 0 { 0 } else { mul_mod(groups, e, m) };
        Self { coefficient: sign.into(), matrix: inverse, rows_up, columns_right }
    }

    /// The two summands -2 c_i and c_(i-1), in that order.
    #[inline]
    pub(super) fn of_carry(shape: Shape, carry: &'a Matrix) -> [Self; 2] {
        let own = Self { coefficient: -2, matrix: carry, rows_up: 0, columns_right: 0 };
        [own, Self::of_term(Term { sign: 1, shift: 1 }, shape, carry)]
    }

    /// Whether e is coprime to m. Otherwise the columns would fall into several shorter cycles, and the matrix would
    /// not stand for one sequence of n digits.
    #[inline]
    pub(super) fn columns_form_one_cycle(summands: &[Self], shape: Shape) -> bool {
        // A term 2^r lies one column to the right, which shows it with no gcd.
        summands.iter().any(|summand| summand.columns_right == 1) || gcd(shape.e, shape.m) == 1
    }

    /// Where the summand reads for the equations of `row`: the index of one of its matrix's distinct rows, and the
    /// column that goes with the equation in column 0.
    #[inline]
    pub(super) fn source(&self, Shape { d, m, e }: Shape, row: u64) -> (usize, u64) {
        if row >= self.rows_up {
            return (self.matrix.index_of_row(row - self.rows_up), self.columns_right);
        }
        // Above row 0 comes the last row of the previous group of d digits, which lies e columns to the right.
        (self.matrix.index_of_row(row + d - self.rows_up), add_mod(self.columns_right, e % m, m))
    }
}

/// Visits enough rows of equations that each skipped row has the same equations as a visited one.
#[inline]
pub(super) fn for_each_distinct_row<'a, E>(
    Shape { d, .. }: Shape,
    summands: impl Iterator<Item = &'a Summand<'a>>,
    mut visit: impl FnMut(u64) -> Result<(), E>,
) -> Result<(), E> {
    // Among so few rows there is none to skip.
    if d <= 3 {
        return (0..d).try_for_each(visit);
    }
    // Row 0 holds the 1. Below it, the columns change only where a summand stops wrapping around, and its cursor ends
    // a run there.
    visit(0)?;
    // Each cursor starts at the row that its summand reads for row 1 of the equations.
    let cursor = |summand: &Summand<'a>| Cursor::new(&summand.matrix.order, sub_mod(1, summand.rows_up, d));
    let mut cursors: PerSummand<Cursor> = summands.map(cursor).collect();
    for_each_distinct_stretch(&mut cursors, 1..d, &mut |mut rows, _| rows.try_for_each(&mut visit))
}
