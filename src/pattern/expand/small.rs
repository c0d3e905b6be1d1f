//! The digits for small n, where writing the rows out is quicker than any plan for copying.
//!
//! In natural order the digits run down a column, and then a walk steps to another column. So the same move through the
//! columns takes any eight consecutive digits to the eight that lie a given multiple of d further on. Their eight rows are
//! rotated into line and merged into one row of bytes, and each move then picks eight digits at once.
//!
//! The matrix has d rows and m columns, and e is the step of its [`Shape`].

use std::iter::repeat_n;

use crate::number::{add_mod, sub_mod};
use crate::pattern::matrix::{Matrix, Shape};
use crate::pattern::runs::Digit;
use crate::system::RecycledVec;

/// Rows are merged this many columns at a time, which the compiler does with vector instructions.
const GROUP: usize = 32;

/// Whether a matrix of this shape is small enough for [`written_out`], which needs a column to be shorter than a word.
pub(super) fn is_small(shape: Shape) -> bool {
    shape.n() <= 4096 && shape.d < 64
}

/// All n digits, packed from the low bit of the first word. Any bits after them mean nothing.
pub(super) fn written_out(shape @ Shape { d, m, e }: Shape, matrix: &Matrix) -> RecycledVec<u64> {
    let entries = rows_twice_over(matrix);
    // A step is e columns to the left, which in mirrored rows is to the right.
    let (mut column, step) = match matrix.pivot() {
        Some(pivot) => (pivot, e % m),
        None => (0, sub_mod(0, e % m, m)),
    };
    // A move passes as many whole columns as a byte holds. A longer column takes a round for every eight of its rows.
    let steps_per_move = (8 / d).max(1);
    let stride = Stride { digits: steps_per_move * d, columns: steps_per_move * step % m };

    let mut words: RecycledVec<u64> = repeat_n(0, shape.n().div_ceil(64) as usize).collect();
    let mut bytes: RecycledVec<i8> = repeat_n(0, (m as usize).next_multiple_of(GROUP)).collect();
    let mut row = 0;
    for first in (0..stride.digits).step_by(8) {
        // Where the eight digits from `first` on lie in `entries`.
        let mut starts = [0; 8];
        for start in &mut starts {
            *start = 2 * m as usize * matrix.index_of_row(row) + column as usize;
            row += 1;
            if row == d {
                (row, column) = (0, add_mod(column, step, m));
            }
        }
        merge(&entries, starts, &mut bytes);
        gather(&bytes[..m as usize], stride, first, &mut words);
    }
    words
}

/// The length of one move, in the digits and in the stored columns.
#[derive(Clone, Copy)]
struct Stride {
    digits: u64,
    columns: u64,
}

/// Each stored row twice over, and then a group of zeros. Any rotation of a row is thus a slice, even in whole groups.
fn rows_twice_over(matrix: &Matrix) -> RecycledVec<Digit> {
    let mut entries = RecycledVec::default();
    for row in matrix.stored() {
        let start = entries.len();
        row.write_out(&mut entries);
        entries.extend_from_within(start..);
    }
    entries.extend([0; GROUP]);
    entries
}

/// Makes bit i of `bytes[j]` the entry at `starts[i] + j`. The bytes must be whole groups.
fn merge(entries: &[Digit], starts: [usize; 8], bytes: &mut [i8]) {
    let groups = bytes.as_chunks_mut::<GROUP>().0;
    let mut rows: [&[[Digit; GROUP]]; 8] = [&[]; 8];
    for (row, start) in rows.iter_mut().zip(starts) {
        *row = &entries[start..].as_chunks().0[..groups.len()];
    }
    for (index, group) in groups.iter_mut().enumerate() {
        let mut merged = [0_i8; GROUP];
        for row in rows.iter().rev() {
            for (byte, digit) in merged.iter_mut().zip(row[index]) {
                *byte = byte.wrapping_add(*byte).wrapping_add(digit);
            }
        }
        *group = merged;
    }
}

/// Puts `bytes[0]` at digit `position` of the words, and another byte after each move. Where bytes overlap, they agree.
fn gather(bytes: &[i8], stride: Stride, mut position: u64, words: &mut [u64]) {
    let mut column = 0;
    let mut byte = 0;
    for word in words {
        // The last byte of the word before may reach into this one.
        *word |= byte >> (stride.digits - position);
        while position < 64 {
            byte = u64::from(bytes[column as usize] as u8);
            *word |= byte << position;
            position += stride.digits;
            column = add_mod(column, stride.columns, bytes.len() as u64);
        }
        position -= 64;
    }
}
