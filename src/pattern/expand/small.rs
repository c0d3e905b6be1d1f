//! The digits for small n, where writing the rows out is quicker than any plan for copying.
//!
//! Each distinct row is written out with a byte for each entry. The columns are then gathered in the order of the
//! digits, and packed into words.

use std::iter::repeat_n;

use crate::number::{add_mod, sub_mod};
use crate::pattern::{Digit, Matrix, Shape};
use crate::system::RecycledVec;

/// Whether a matrix of this shape is small enough for [`written_out`].
pub(super) fn is_small(shape: Shape) -> bool {
    shape.n() <= 4096 && shape.d < 64
}

/// All the digits, packed from the low bit of the first word, and then a word of zeros.
pub(super) fn written_out(shape @ Shape { m, e, .. }: Shape, matrix: &Matrix) -> RecycledVec<u64> {
    let mut entries = RecycledVec::default();
    for row in matrix.stored() {
        row.write_out(&mut entries);
    }
    // Each group of d digits lies e columns to the left of the one before, which in mirrored rows is to the right.
    let walk = match matrix.pivot() {
        Some(pivot) => ColumnWalk { m, column: pivot, step: e % m },
        None => ColumnWalk { m, column: 0, step: sub_mod(0, e % m, m) },
    };
    let mut words = RecycledVec::default();
    if shape.d == 1 {
        let start = matrix.index_of_row(0) * m as usize;
        entries.truncate(start + m as usize);
        entries.extend_from_within(start..);
        entries.extend([0; 32]);
        gather_row(&entries[start..], walk, &mut words);
    } else {
        gather_columns(&entries, matrix, walk, &mut words);
    }
    words.resize(shape.n().div_ceil(64) as usize + 1, 0);
    words
}

/// A walk through the stored columns in the order of the digits, by `step` columns at a time modulo m.
#[derive(Clone, Copy)]
struct ColumnWalk {
    m: u64,
    column: u64,
    step: u64,
}

impl ColumnWalk {
    /// Returns the current column, and moves on one step.
    #[inline]
    fn next(&mut self) -> usize {
        let column = self.column;
        self.column = add_mod(column, self.step, self.m);
        column as usize
    }
}

/// Appends to `words` the digits of a matrix with one row.
///
/// Eight walks that are one step apart each give one bit of a byte. `row` holds the row twice over and 32 spare
/// entries, so each of them can read its own slice at the same index. Making that byte for every column is eight times what is needed, but it is
/// done sixteen columns at a time.
fn gather_row(row: &[Digit], walk: ColumnWalk, words: &mut Vec<u64>) {
    let m = walk.m as usize;
    let padded = m.next_multiple_of(32);
    let mut offsets = ColumnWalk { column: 0, ..walk };
    let lanes: [&[Digit]; 8] = std::array::from_fn(|_| &row[offsets.next()..][..padded]);
    let mut bytes = RecycledVec::<Digit>::default();
    bytes.resize(padded, 0);
    for half in lanes.as_chunks::<4>().0.iter().rev() {
        let [a, b, c, d] = half.map(|lane| &lane[..padded]);
        for ((((byte, a), b), c), d) in bytes.iter_mut().zip(a).zip(b).zip(c).zip(d) {
            *byte =
                [d, c, b, a].into_iter().fold(*byte, |higher, digit| higher.wrapping_add(higher).wrapping_add(*digit));
        }
    }
    // After eight steps from 0, `offsets` is at the distance from one byte to the next.
    let mut walk = ColumnWalk { step: offsets.column, ..walk };
    for start in (0..m).step_by(64) {
        let word = (0..8).fold(0, |word, byte| word | u64::from(bytes[walk.next()] as u8) << (8 * byte));
        words.push(word & u64::MAX >> (start + 64).saturating_sub(m));
    }
}

/// Appends to `words` the digits of a matrix with fewer than 64 rows, so that a column fits a word. `entries` holds the
/// distinct rows, one after the other.
fn gather_columns(entries: &[Digit], matrix: &Matrix, mut walk: ColumnWalk, words: &mut Vec<u64>) {
    let m = walk.m as usize;
    let d = matrix.order.len();
    // For each distinct row, the bits of a column that it gives.
    let mut masks: RecycledVec<u64> = repeat_n(0, matrix.stored().len()).collect();
    for (bit, index) in matrix.order.digits().enumerate() {
        masks[index as usize] |= 1 << bit;
    }
    let mut columns: RecycledVec<u64> = repeat_n(0, m).collect();
    for (row, mask) in entries.chunks(m).zip(masks.iter()) {
        for (column, &digit) in columns.iter_mut().zip(row) {
            *column |= mask & i64::from(-digit) as u64;
        }
    }
    // Pack the columns, d bits each, in the order of the walk.
    let mut word = 0;
    let mut filled = 0;
    for _ in 0..m {
        let column = columns[walk.next()];
        word |= column << filled;
        filled += d;
        if filled >= 64 {
            words.push(word);
            filled -= 64;
            word = column >> (d - filled);
        }
    }
    words.push(word);
}
