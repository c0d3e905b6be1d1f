//! Writes out any stretch of the binary digits of an inverse in natural order, a word at a time.
//!
//! [`Bits`] is the way in. It takes the digits from a number that is held in full, from a fraction (`reciprocal`), or
//! from an r-matrix. A small matrix is written out whole (`small`), and a large one goes to `expander`, which uses
//! these parts:
//!
//! - `orbit`: the walk through the columns that gives the digits in natural order.
//! - `seams`: the columns at which a row stops being periodic.
//! - `lookup`: digits that are read from the matrix itself.
//! - `tape`: the bits written so far, from which later ones are copied.

mod bits;
mod expander;
mod lookup;
mod orbit;
mod reciprocal;
mod seams;
mod small;
mod tape;

pub(crate) use bits::{Bits, add_scaled_bits, number_from_words};
pub(crate) use reciprocal::{Reciprocal, split_cyclic_range};

#[cfg(test)]
mod tests;
