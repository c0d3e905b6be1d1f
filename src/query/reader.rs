//! Reading an answer's digits and carries in natural order, a stretch at a time.

use std::ops::Range;

use num_bigint::BigUint;

use super::error::Error;
use crate::carry::Product;
use crate::number::{all_ones, zeroed};
use crate::pattern::{Bits, Digit, Matrix, Shape, add_digits, number_of};

/// Reads the binary digits of an [`Inverse`](crate::Inverse).
pub struct BitReader {
    pub(crate) n: u64,
    pub(crate) bits: Bits,
    pub(crate) verifier: Option<Verifier>,
}

/// What each stretch is held against.
pub(crate) enum Verifier {
    Product(Box<Product>),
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
    n: u64,
    carries: Carries<'a>,
}

enum Carries<'a> {
    /// One expansion for each bit of carry - least.
    Planes {
        planes: Vec<Bits>,
        least: i32,
        stretch: Vec<i32>,
        verifier: Option<Box<Product>>,
    },
    Held(&'a [i32]),
}

impl<'a> CarryReader<'a> {
    pub(crate) fn of_matrix(shape: Shape, carry: &Matrix, range: Range<i64>, verifier: Option<Box<Product>>) -> Self {
        let plane = |bit| carry.clone().map_rows(|row| row.map(&|digit| (digit - range.start as Digit) >> bit & 1));
        let bits = 0..=(range.end - range.start - 1).max(1).ilog2();
        let planes = bits.map(|bit| Bits::of_matrix(shape, &plane(bit))).collect();
        Self {
            n: shape.n(),
            carries: Carries::Planes { planes, least: range.start as i32, stretch: Vec::new(), verifier },
        }
    }

    pub(crate) fn of_sequence(carry: &'a [i32]) -> Self {
        Self { n: carry.len() as u64, carries: Carries::Held(carry) }
    }

    /// The carries at `positions`, lowest first. Each takes four bytes.
    ///
    /// # Errors
    /// As for [`BitReader::try_read`].
    pub fn try_read(&mut self, positions: Range<u64>) -> Result<&[i32], Error> {
        require_within(&positions, self.n)?;
        match &mut self.carries {
            Carries::Held(carry) => Ok(&carry[positions.start as usize..positions.end as usize]),
            Carries::Planes { planes, least, stretch, verifier } => {
                if stretch.len() as u64 != positions.end - positions.start {
                    *stretch = zeroed(positions.end - positions.start)?;
                }
                stretch.fill(*least);
                for (bit, plane) in planes.iter_mut().enumerate() {
                    add_digits(stretch, plane.read(positions.clone())?, 1 << bit);
                }
                let is_right =
                    verifier.as_mut().map_or(Ok(true), |product| product.admits_carries(positions, stretch))?;
                if is_right { Ok(stretch) } else { Err(Error::ProductCheck) }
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
