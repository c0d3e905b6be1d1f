//! The digits for small n, where writing the rows out is quicker than any plan.

use super::orbit::Orbit;
use crate::pattern::{Matrix, Shape};

/// The largest n that this is meant for.
pub(super) const MAX_WRITTEN_OUT: u64 = 4096;

/// All the digits, packed from the low bit of the first word.
pub(super) fn written_out(shape: Shape, matrix: &Matrix) -> Vec<u64> {
    let (orbit, mut entries, mut order) = (Orbit::new(shape), Vec::new(), Vec::new());
    matrix.rows.iter().for_each(|row| row.write_out(&mut entries));
    matrix.order.write_out(&mut order);
    let (mut row, mut column) = (0, 0);
    let mut next_digit = || {
        let digit = entries[(order[row] as u64 * shape.m + column) as usize] as u64;
        (row, column) = if row + 1 == order.len() { (0, orbit.next(column)) } else { (row + 1, column) };
        digit
    };
    let word = |start: u64| (0..64.min(shape.n() - start)).fold(0, |word, bit| word + (next_digit() << bit));
    (0..shape.n()).step_by(64).map(word).collect()
}
