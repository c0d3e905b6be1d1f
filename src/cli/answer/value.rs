//! The value of one field, in no format yet.

use std::ops::Range;

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use crate::pattern::Shape;
use crate::query::{AnyInverse, AnyQuery, Inverse, Sequence};

/// A number of this many bits fits the cell of every format in decimal, and is converted on the stack.
pub const MAX_SHORT_DECIMAL_BITS: u64 = 1600;

/// The entries of an r-matrix, row by row.
pub enum Entries<'a> {
    Small(Box<dyn Iterator<Item = i32> + 'a>),
    Long {
        entries: Box<dyn Iterator<Item = BigInt> + 'a>,
        /// Whether the entries are written as big numbers are.
        are_big: bool,
    },
}

/// The value of one field. A long one holds its source and its window, and is computed as it is written.
///
/// No value holds the user's text, so none needs escaping.
pub enum Value<'a> {
    /// No value, as for the inverse of an exponent that has none.
    Missing,
    Flag(bool),
    Count(u64),
    /// A count below 0, by its absolute value.
    Negative(u64),
    Word(&'static str),
    Text(String),
    /// A chain's program, which LaTeX must set verbatim because of its `^`.
    Code(String),
    /// A number in decimal that may be too long for a JSON number.
    Big(BigUint),
    /// An inverse of up to [`MAX_SHORT_DECIMAL_BITS`] in decimal, which needs no bigint.
    ShortDecimal(&'a Inverse<'a>),
    /// A window of the inverse in binary, hex or bytes.
    Expansion(Radix, &'a AnyInverse<'a>, Range<u64>),
    /// A window of the inverse as 64-bit words.
    Limbs(&'a AnyInverse<'a>, Range<u64>),
    /// Any other number as 64-bit words, lowest first.
    HeldLimbs(Vec<u64>),
    Words(Vec<String>),
    /// The names of the checks that the inverse has passed by the time that this is written.
    Checks(&'a AnyInverse<'a>),
    /// Values, each with its count.
    Pairs(Vec<(i64, u64)>),
    /// The positions of the ones in a window of the inverse.
    Positions(&'a AnyInverse<'a>, Range<u64>),
    Sequence(Box<Sequence<'a>>),
    Matrix(Entries<'a>, Shape),
    /// The SVG drawing of both r-matrices, with the entries of the inverse's and of the carries'.
    Picture(&'a AnyQuery, &'a AnyInverse<'a>, Box<[Vec<BigInt>; 2]>),
}

/// A base in which binary digits are written. The number is the bits in one of its digits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Radix {
    Binary = 1,
    Hex = 4,
    Bytes = 8,
}

impl Value<'_> {
    /// A [`Value::Count`] if the count fits a word, and otherwise a [`Value::Big`].
    pub fn count(count: BigUint) -> Self {
        count.to_u64().map_or(Self::Big(count), Self::Count)
    }

    pub fn integer(integer: i64) -> Self {
        u64::try_from(integer).map_or(Self::Negative(integer.unsigned_abs()), Self::Count)
    }

    pub fn optional(count: Option<u64>) -> Self {
        count.map_or(Self::Missing, Self::Count)
    }

    pub fn words(words: impl IntoIterator<Item: ToString>) -> Self {
        Self::Words(words.into_iter().map(|word| word.to_string()).collect())
    }
}
