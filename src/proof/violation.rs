//! The ways in which a proposal can fail its proof. Each of them is a bug in kinv, and never a fault in the query.

use std::fmt;

/// Where an answer fails its proof. A plain sequence counts as one row, with digit i in column i.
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
    /// The equations were evaluated many at a time, and their weighted sum does not hold.
    Sum,
    /// The answer is for another exponent or modulus than the query's.
    Exponent,
    /// The common factor is not above 1 or does not divide both numbers; or there is one where none was claimed.
    Factor,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (what, row, column) = match self {
            Self::Size => return f.write_str("a matrix has the wrong size"),
            Self::Sum => return f.write_str("a sum of the equations does not hold"),
            Self::Exponent => return f.write_str("the answer is for another exponent or modulus"),
            Self::Factor => return f.write_str("the common factor is wrong"),
            Self::Digit(row, column) => ("a digit is out of range", row, column),
            Self::CarryRange(row, column) => ("a carry is out of range", row, column),
            Self::Equation(row, column) => ("the equation does not hold", row, column),
        };
        write!(f, "{what} at row {row}, column {column}")
    }
}

/// Fails with the violation `otherwise` unless the condition holds.
pub(super) fn require(holds: bool, otherwise: Violation) -> Result<(), Violation> {
    if holds { Ok(()) } else { Err(otherwise) }
}
