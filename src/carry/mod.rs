//! The add-with-carry equations (Kölsch, Theorem 1, after Hollmann and Xiang).
//!
//! With l = Σ t_j 2^j, the number a is the inverse of l modulo 2^n - 1 exactly when some
//! sequence c with t₋ ≤ c_i < t₊ satisfies, for all i modulo n,
//!
//! ```text
//! 2 c_i - c_(i-1) + [i = 0] = Σ t_j a_(i-j)
//! ```
//!
//! where t₊ and t₋ are the sums of the positive and of the negative t_j. Nothing here knows a
//! family.

mod check;
mod convolution;
mod dense;
pub(crate) mod odd;
mod product;
mod propagate;
mod recover;
mod words;

use std::fmt;
use std::ops::Range;

use crate::number::Term;

pub(crate) use check::check;
pub(crate) use dense::certify_dense;
pub(crate) use product::Product;
pub(crate) use propagate::propagate;
pub(crate) use recover::recover;
pub(crate) use words::{check_reciprocal, check_whole, check_word, is_window_of};

/// Where an answer breaks Theorem 1. A plain sequence counts as one row, with digit i in column i.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Violation {
    /// A matrix has the wrong number of rows or columns.
    Size,
    /// The digit of the inverse at this row and column is out of range.
    Digit(u64, u64),
    /// The carry at this row and column is out of range.
    CarryRange(u64, u64),
    /// The equation at this row and column does not hold.
    Equation(u64, u64),
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (what, row, column) = match self {
            Self::Size => return f.write_str("a matrix has the wrong size"),
            Self::Digit(row, column) => ("a digit is out of range", row, column),
            Self::CarryRange(row, column) => ("a carry is out of range", row, column),
            Self::Equation(row, column) => ("the equation does not hold", row, column),
        };
        write!(f, "{what} at row {row}, column {column}")
    }
}

/// t₋..t₊.
pub(crate) fn carry_range(terms: &[Term]) -> Range<i64> {
    let positive = terms.iter().filter(|term| term.sign.is_positive()).count() as i64;
    positive - terms.len() as i64..positive
}

/// The only carry that can enter a row of equations, given each one's right-hand side less its [i = 0].
///
/// The first 32 of them, weighted by 2^i, add up to carry + Σ side_i 2^i ≡ 0 (mod 2^32).
fn last_carry(side: impl Fn(u64) -> i32) -> i32 {
    (0..32).fold(0_i32, |carry, i| carry.wrapping_sub(side(i) << i))
}

#[cfg(test)]
mod tests;
