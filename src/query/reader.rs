//! Reading an answer's digits and carries in natural order, a stretch at a time.

use std::ops::Range;

use num_bigint::BigUint;

use super::error::Error;
use crate::carry::{Product, certify_dense, is_window_of, recover};
use crate::number::{Exponent, all_ones};
use crate::pattern::{Bits, Reciprocal, number_of};

/// Reads the binary digits of an [`Inverse`](crate::Inverse).
pub struct BitReader {
    pub(crate) n: u64,
    pub(crate) bits: Bits,
    pub(crate) verifier: Option<Verifier>,
}

/// What each stretch is held against.
pub(crate) enum Verifier {
    Product(Box<Product>),
    Reciprocal(Reciprocal),
    /// A number that has been multiplied out whole.
    Value(BigUint),
}

fn require_within(positions: &Range<u64>, n: u64) -> Result<(), Error> {
    if positions.start <= positions.end && positions.end <= n { Ok(()) } else { Err(Error::Positions) }
}

impl BitReader {
    /// The digits at `positions`, packed from the low bit of the first word and padded with zeros.
    ///
    /// Time and memory are proportional to the words returned, wherever they lie. Stretches of a
    /// few million digits are the quickest way through a long expansion.
    ///
    /// # Errors
    /// [`Error::Positions`]; [`Limit::Memory`](crate::limits::Limit::Memory) if the system refuses
    /// the words; [`Error::ProductCheck`] after [`Inverse::verify_reads`](crate::Inverse::verify_reads).
    pub fn try_read(&mut self, positions: Range<u64>) -> Result<&[u64], Error> {
        require_within(&positions, self.n)?;
        let words = self.bits.read(positions.clone())?;
        let is_right = match &mut self.verifier {
            None => true,
            Some(Verifier::Product(product)) => product.admits_digits(positions, words)?,
            Some(Verifier::Reciprocal(reciprocal)) => is_window_of(reciprocal, positions, words)?,
            Some(Verifier::Value(value)) => (&*value & all_ones(positions.end)) >> positions.start == number_of(words),
        };
        if is_right { Ok(words) } else { Err(Error::ProductCheck) }
    }

    /// As [`BitReader::try_read`].
    ///
    /// # Panics
    /// Where that returns an error.
    pub fn read(&mut self, positions: Range<u64>) -> &[u64] {
        self.try_read(positions).unwrap_or_else(|error| panic!("{error}"))
    }
}

/// Reads the carry sequence of an [`Inverse`](crate::Inverse).
pub struct CarryReader<'a> {
    pub(crate) exponent: &'a Exponent,
    pub(crate) carries: Carries<'a>,
}

pub(crate) enum Carries<'a> {
    /// The digits that they are recovered from, and the last stretch.
    Recovered(Bits, Vec<i32>),
    /// The inverse, and all its carries once one has been read.
    Dense(&'a BigUint, Vec<i32>),
}

impl CarryReader<'_> {
    /// The carries at `positions`, lowest first. Each takes four bytes.
    ///
    /// # Errors
    /// As for [`BitReader::try_read`].
    pub fn try_read(&mut self, positions: Range<u64>) -> Result<&[i32], Error> {
        require_within(&positions, self.exponent.n)?;
        match &mut self.carries {
            Carries::Dense(inverse, all) => {
                if all.is_empty() {
                    *all = certify_dense(self.exponent, inverse)??;
                }
                Ok(&all[positions.start as usize..positions.end as usize])
            }
            Carries::Recovered(digits, stretch) => {
                *stretch = recover(self.exponent, digits, positions)?.ok_or(Error::ProductCheck)?;
                Ok(stretch)
            }
        }
    }

    /// As [`CarryReader::try_read`].
    ///
    /// # Panics
    /// Where that returns an error.
    pub fn read(&mut self, positions: Range<u64>) -> &[i32] {
        self.try_read(positions).unwrap_or_else(|error| panic!("{error}"))
    }
}
