//! Sequences and matrices whose size in memory does not depend on n, and the way back from them to binary digits.
//!
//! - `runs` holds a sequence as a few runs, each of which repeats a block of digits.
//! - `matrix` holds an r-matrix as a few distinct rows, each of them such a sequence.
//! - `notation` turns a matrix into the run notation that is shown to a user.
//! - `expand` writes out any stretch of the digits in natural order, from the digit of 2^0 up.

pub(crate) mod expand;
pub(crate) mod matrix;
pub(crate) mod notation;
pub(crate) mod runs;

pub(crate) use self::runs::{
    Cursor, Digit, DigitRange, MAX_SHORT_ROW, Runs, ShortRow, WINDOW, common_stretch, for_each_distinct_stretch, runs,
};
pub(crate) use expand::{Bits, Reciprocal, add_scaled_bits, number_from_words, split_cyclic_range};
pub(crate) use matrix::{Matrix, Shape};
pub(crate) use notation::{Pattern, RowGroup};
