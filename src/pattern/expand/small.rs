//! The digits for small n, where writing the rows out is quicker than any plan.

use std::ops::Range;

use super::orbit::Orbit;
use crate::pattern::matrix::{Matrix, Shape};
use crate::pattern::runs::Digit;

pub(crate) struct WrittenOut {
    orbit: Orbit,
    /// The distinct rows, one after the other.
    entries: Vec<Digit>,
    order: Vec<Digit>,
    words: Vec<u64>,
}

impl WrittenOut {
    /// The largest n that this is meant for.
    pub(crate) const MAX_DIGITS: u64 = 4096;

    pub(crate) fn new(shape: Shape, matrix: &Matrix) -> Self {
        let (mut entries, mut order) = (Vec::new(), Vec::new());
        matrix.distinct_rows().iter().for_each(|row| row.write_out(&mut entries));
        matrix.order().write_out(&mut order);
        Self { orbit: Orbit::new(shape), entries, order, words: Vec::new() }
    }

    /// The digits at `positions`, packed from the low bit of the first word.
    pub(crate) fn read(&mut self, positions: Range<u64>) -> &[u64] {
        let (orbit, entries, order) = (self.orbit, &self.entries[..], &self.order[..]);
        let d = order.len() as u64;
        let (mut row, mut column) = (positions.start % d, orbit.column_at(positions.start / d));
        let mut next_digit = || {
            let digit = entries[(order[row as usize] as u64 * orbit.m + column) as usize] as u64;
            (row, column) = if row + 1 == d { (0, orbit.next(column)) } else { (row + 1, column) };
            digit
        };
        let word = |start: u64| (0..64.min(positions.end - start)).fold(0, |word, bit| word | next_digit() << bit);
        self.words.clear();
        self.words.extend(positions.clone().step_by(64).map(word));
        &self.words
    }
}
