//! The r-matrix of a sequence of n digits (Kölsch, Definition 2).
//!
//! It has d = gcd(n, r) rows and m = n/d columns, and entry (i, j) is digit (i - jr) mod n. In this layout an inverse
//! and its carries have only a few distinct rows, each made of a few runs, so they take constant space.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{LazyLock, OnceLock};

use smallvec::SmallVec;

use super::runs::{Digit, Runs, runs};
use crate::number::{gcd_and_inverse, mul_mod, sub_mod};

/// The dimensions of an r-matrix, whose entry (i, j) is digit (i - jr) mod n.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shape {
    /// The number of rows, gcd(n, r).
    pub d: u64,
    /// The number of columns, n/d.
    pub m: u64,
    /// The inverse of r/d modulo m; 1 if m = 1.
    pub e: u64,
}

impl Shape {
    /// The shape of the r-matrix of n digits.
    pub(crate) fn new(n: u64, r: u64) -> Self {
        let (d, e) = gcd_and_inverse(r, n);
        // Most rows of a sweep have d = 1, and a division is slow.
        Self { d, m: if d > 1 { n / d } else { n }, e }
    }

    /// One row with digit j in column j, which is the shape for r = n - 1.
    pub(crate) fn natural(n: u64) -> Self {
        Self { d: 1, m: n, e: n - 1 }
    }

    /// The number of digits in the matrix.
    pub(crate) fn n(self) -> u64 {
        self.d * self.m
    }

    /// The position (i - jr) mod n of the digit at each entry (i, j), row by row, where this is the shape for r. The
    /// products overflow for a huge n, so n must be within the bigint limit.
    pub(crate) fn positions(self, r: u64) -> impl Iterator<Item = u64> {
        let n = self.n();
        let step = n - r % n;
        (0..self.d).flat_map(move |row| (0..self.m).map(move |column| (row + column * step) % n))
    }

    /// As [`Shape::locate`], or `None` if `d` or `m` has been set to 0.
    pub fn checked_locate(self, position: u64) -> Option<(u64, u64)> {
        (self.d > 0 && self.m > 0).then(|| self.locate(position))
    }

    /// The row and column of the digit of 2^position.
    ///
    /// # Panics
    /// If `d` or `m` has been set to 0. Neither is 0 in the shape of a query.
    pub fn locate(self, position: u64) -> (u64, u64) {
        (position % self.d, sub_mod(0, mul_mod(position / self.d, self.e, self.m), self.m))
    }
}

/// The entries of an r-matrix: its distinct rows, and the order in which they occur. Its [`Shape`] is kept apart.
///
/// A matrix can be *mirrored*, which reverses its columns about a pivot. That turns a form for n - r into one for r.
#[derive(Clone, Debug)]
pub(crate) struct Matrix {
    /// The distinct rows, before any mirroring.
    stored: SmallVec<[Runs; 3]>,
    /// For each row of the matrix, its index among the distinct rows. This sequence has no nested run, and its blocks
    /// are short.
    pub(crate) order: Cow<'static, Runs>,
    /// If present, column j of the matrix is stored column (pivot - j) mod m.
    pivot: Option<u64>,
    /// The distinct rows after mirroring. They are built when [`Matrix::rows`] first needs them.
    mirrored: OnceLock<Box<[Runs]>>,
}

impl Matrix {
    /// The matrix whose row i is `rows[order[i]]`.
    #[inline]
    pub(crate) fn new(rows: impl IntoIterator<Item = Runs>, order: Runs) -> Self {
        Self { stored: rows.into_iter().collect(), order: Cow::Owned(order), pivot: None, mirrored: OnceLock::new() }
    }

    /// The matrix that is `height` copies of one row.
    #[inline]
    pub(crate) fn uniform(row: Runs, height: u64) -> Self {
        static ONE_ROW: LazyLock<Runs> = LazyLock::new(|| runs![[0]]);
        let order = if height == 1 { Cow::Borrowed(&*ONE_ROW) } else { Cow::Owned(runs![[0] => height]) };
        let mut stored = SmallVec::new();
        stored.push(row);
        Self { stored, order, pivot: None, mirrored: OnceLock::new() }
    }

    /// Makes column j what column (pivot - j) mod m was. Nothing is copied. A matrix can be mirrored only once.
    pub(crate) fn mirror(&mut self, pivot: u64) {
        assert!(self.pivot.is_none(), "the matrix is mirrored already");
        self.pivot = Some(pivot % self.stored[0].len());
    }

    /// The pivot that was given to [`Matrix::mirror`], modulo m, or `None` if the matrix is not mirrored.
    pub(crate) fn pivot(&self) -> Option<u64> {
        self.pivot
    }

    /// The distinct rows before any mirroring, for a reader that applies the [`Matrix::pivot`] itself.
    pub(crate) fn stored(&self) -> &[Runs] {
        &self.stored
    }

    /// The distinct rows, mirrored if the matrix is.
    pub(crate) fn rows(&self) -> &[Runs] {
        match self.pivot {
            Some(pivot) => self.mirrored.get_or_init(|| self.stored.iter().map(|row| row.reflected(pivot)).collect()),
            None => &self.stored,
        }
    }

    /// Whether the matrix has d rows, each of which is one of the stored rows and has m entries.
    #[inline]
    pub(crate) fn fits(&self, shape: Shape) -> bool {
        let is_stray = |index: Digit| !usize::try_from(index).is_ok_and(|index| index < self.stored.len());
        // A lone stored row is every row, whatever the order says.
        let has_stray_index = self.stored.len() != 1 && self.order.position(&is_stray).is_some();
        self.order.len() == shape.d && !has_stray_index && self.stored.iter().all(|row| row.len() == shape.m)
    }

    /// The index of a row of the matrix among the distinct rows.
    #[inline]
    pub(crate) fn index_of_row(&self, row: u64) -> usize {
        if self.stored.len() == 1 { 0 } else { self.order.get(row) as usize }
    }

    pub(crate) fn row(&self, row: u64) -> &Runs {
        &self.rows()[self.index_of_row(row)]
    }

    /// The digit of 2^position, by the definition of the r-matrix.
    pub(crate) fn digit(&self, shape: Shape, position: u64) -> Digit {
        let (row, column) = shape.locate(position);
        self.row(row).get(column)
    }

    /// Every entry, row by row.
    pub(crate) fn entries(&self) -> impl Iterator<Item = Digit> {
        self.order.digits().flat_map(|index| self.rows()[index as usize].digits())
    }

    /// The sum of a value over all rows, given the value of each distinct row by its index.
    #[inline]
    pub(crate) fn sum_over_rows(&self, value: impl Fn(usize) -> i64) -> i64 {
        if self.stored.len() == 1 {
            self.order.len() as i64 * value(0)
        } else {
            self.order.sum_by(&|index| value(index as usize))
        }
    }

    /// The row and column of the first entry outside `allowed`.
    pub(crate) fn find_outside(&self, allowed: &Range<i64>) -> Option<(u64, u64)> {
        let first_outside = |row: &Runs| row.position(&|digit| !allowed.contains(&digit.into()));
        let row = self.order.position(&|index| first_outside(&self.rows()[index as usize]).is_some())?;
        Some((row, first_outside(self.row(row))?))
    }

    /// Applies `change` to each distinct row, and keeps the order of the rows.
    pub(crate) fn map_rows(&self, change: impl Fn(&Runs) -> Runs) -> Self {
        Self::new(self.rows().iter().map(change), self.order.clone().into_owned())
    }

    /// The matrix whose digit i is this one's digit i + by.
    pub(crate) fn shifted_down(&self, shape: Shape, by: u64) -> Self {
        // Row `first_row` moves to the top, and every row is rotated. The rows above it wrap around to the bottom and
        // lie one group of d digits further on, so they need a second set of distinct rows with another rotation.
        let first_row = by % shape.d;
        let columns = [by, by + shape.d].map(|position| shape.locate(position).1);
        let rotations = if first_row > 0 { &columns[..] } else { &columns[..1] };
        let rows = rotations.iter().flat_map(|&column| self.rows().iter().map(move |row| row.rotated(column)));
        let mut order = Runs::default();
        order.push_slice(&self.order, first_row..shape.d);
        order.push_slice(&self.order.map(&|index| index + self.rows().len() as Digit), 0..first_row);
        Self::new(rows, order)
    }

    /// The same matrix with one entry replaced.
    #[cfg(test)]
    pub(crate) fn with_entry(&self, row: u64, column: u64, digit: Digit) -> Self {
        let mut rows = self.rows().to_vec();
        rows.push(self.row(row).with_digit(column, digit));
        Self::new(rows, self.order.with_digit(row, self.rows().len() as Digit))
    }
}
