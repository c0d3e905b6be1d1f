//! Readers of an inverse's digits and carries. They give any stretch in natural order, without the whole being written
//! out.

use std::ops::Range;

use num_bigint::{BigInt, BigUint};

use super::error::Error;
use crate::number::Exponent;
use crate::pattern::{Bits, number_from_words};
use crate::proof::{Carries, Verifier};

/// Reads the binary digits of an [`Inverse`](crate::Inverse).
pub struct BitReader {
    /// The number of binary digits. For an odd p it is the length of p^n - 1, and not the n of the query.
    pub(crate) n: u64,
    pub(crate) bits: Bits,
    /// Multiplies each stretch by the exponent, if reads are verified.
    pub(crate) verifier: Option<Verifier>,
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
            Some(verifier) => verifier.accepts(positions, words)?,
            None => true,
        };
        if is_right { Ok(words) } else { Err(Error::ProductCheck) }
    }

    /// All the digits, as a number.
    pub(crate) fn read_number(mut self) -> Result<BigUint, Error> {
        Ok(number_from_words(self.try_read(0..self.n)?))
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

impl CarryReader<'_> {
    /// The carries at `positions`, lowest first. Each takes four bytes.
    ///
    /// # Errors
    /// As for [`BitReader::try_read`], but with [`Error::CarryCheck`] if the digits admit no carries.
    pub fn try_read(&mut self, positions: Range<u64>) -> Result<&[i32], Error> {
        require_within(&positions, self.exponent.n)?;
        Ok(self.carries.read(self.exponent, positions)??)
    }

    /// As [`CarryReader::try_read`].
    ///
    /// # Panics
    /// Where that returns an error.
    pub fn read(&mut self, positions: Range<u64>) -> &[i32] {
        self.try_read(positions).unwrap_or_else(|error| panic!("{error}"))
    }
}

/// A window of digits or carries, to be read from the top down.
pub(crate) enum Sequence<'a> {
    /// Digits for p = 2.
    Bits(BitReader, Range<u64>),
    /// Carries for p = 2.
    Carries(CarryReader<'a>, Range<u64>),
    /// Digits or carries for an odd p.
    Integers {
        entries: Box<dyn Iterator<Item = BigInt> + 'a>,
        /// Whether p is past 32 bits, so that the entries are written as big numbers are.
        are_big: bool,
    },
}
