//! One reader for the binary digits of an inverse, whether they are held as a matrix, a fraction or a number.
//!
//! Digits are handed out as 64-bit words, lowest first. Two functions for using such words are here too.

use std::ops::Range;

use num_bigint::BigUint;
use smallvec::SmallVec;

use super::expander::Expander;
use super::reciprocal::Reciprocal;
use super::small::{is_small, written_out};
use super::tape::Tape;
use crate::pattern::matrix::{Matrix, Shape};
use crate::system::{Limit, RecycledVec};

/// A source of binary digits, from which any stretch can be read.
pub(crate) enum Bits {
    /// A large matrix, which is expanded a stretch at a time.
    Expanded(Box<Expander>),
    /// The inverse of a small exponent, whose digits are written to the tape by division.
    Divided(Reciprocal, Tape),
    /// Digits that are all in memory.
    Held {
        /// Every digit, and then a word of zeros so that a read can always take two words.
        words: RecycledVec<u64>,
        /// The stretch that was read last.
        stretch: RecycledVec<u64>,
    },
}

impl Bits {
    /// The digits of a matrix of zeros and ones.
    pub(crate) fn of_matrix(shape: Shape, matrix: &Matrix) -> Self {
        if is_small(shape) {
            Self::held(written_out(shape, matrix), shape.n())
        } else {
            Self::Expanded(Box::new(Expander::new(shape, matrix.clone())))
        }
    }

    /// The n digits of a number below 2^n.
    pub(crate) fn of_value(value: &BigUint, n: u64) -> Self {
        Self::held(value.iter_u64_digits().collect(), n)
    }

    pub(crate) fn of_reciprocal(reciprocal: Reciprocal) -> Self {
        Self::Divided(reciprocal, Tape::default())
    }

    /// The n digits that are packed in `words`, lowest first. Missing words count as zeros.
    pub(crate) fn held(mut words: RecycledVec<u64>, n: u64) -> Self {
        words.resize(n.div_ceil(64) as usize + 1, 0);
        Self::Held { words, stretch: RecycledVec::default() }
    }

    /// The digits at `positions`, packed from the low bit of the first word and padded with zeros.
    pub(crate) fn read(&mut self, positions: Range<u64>) -> Result<&[u64], Limit> {
        match self {
            Self::Expanded(expander) => expander.read(positions),
            Self::Divided(reciprocal, tape) => reciprocal.write(tape, positions).map(|()| tape.words()),
            Self::Held { words, stretch } => {
                let len = positions.end - positions.start;
                let offset = positions.start % 64;
                let pairs = words[(positions.start / 64) as usize..].windows(2).take(len.div_ceil(64) as usize);
                stretch.clear();
                stretch
                    .extend(pairs.map(|pair| (((u128::from(pair[1]) << 64) + u128::from(pair[0])) >> offset) as u64));
                if let Some(last) = stretch.last_mut() {
                    *last &= u64::MAX >> (len.wrapping_neg() % 64);
                }
                Ok(&stretch[..])
            }
        }
    }
}

/// The number whose 64-bit words these are, lowest first.
pub(crate) fn number_from_words(words: &[u64]) -> BigUint {
    let halves: SmallVec<[[u32; 2]; 32]> = words.iter().map(|&word| [word as u32, (word >> 32) as u32]).collect();
    BigUint::from_slice(halves.as_flattened())
}

/// Adds `factor` times binary digit i of `words` to `sums[i]`, for every i.
pub(crate) fn add_scaled_bits(sums: &mut [i32], words: &[u64], factor: i32) {
    for (sums, &word) in sums.chunks_mut(64).zip(words) {
        for (offset, sum) in sums.iter_mut().enumerate() {
            *sum += (word >> offset & 1) as i32 * factor;
        }
    }
}
