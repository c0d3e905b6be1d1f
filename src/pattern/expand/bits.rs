//! Binary digits from whichever source holds them.

use std::ops::Range;

use num_bigint::BigUint;
use smallvec::SmallVec;

use super::Expander;
use super::reciprocal::Reciprocal;
use super::small::{is_small, written_out};
use super::tape::Tape;
use crate::number::Limit;
use crate::pattern::matrix::{Matrix, Shape};

pub(crate) enum Bits {
    Expanded(Box<Expander>),
    Divided(Reciprocal, Tape),
    Held { words: Vec<u64>, stretch: Vec<u64> },
}

impl Bits {
    pub(crate) fn of_matrix(shape: Shape, matrix: &Matrix) -> Self {
        if is_small(shape) {
            Self::held(written_out(shape, matrix), shape.n())
        } else {
            Self::Expanded(Box::new(Expander::new(shape, matrix.clone())))
        }
    }

    pub(crate) fn of_value(value: &BigUint, n: u64) -> Self {
        Self::held(value.to_u64_digits(), n)
    }

    pub(crate) fn of_reciprocal(reciprocal: Reciprocal) -> Self {
        Self::Divided(reciprocal, Tape::default())
    }

    pub(crate) fn held(mut words: Vec<u64>, n: u64) -> Self {
        words.resize(n.div_ceil(64) as usize + 1, 0);
        Self::Held { words, stretch: Vec::new() }
    }

    /// The digits at `positions`, packed from the low bit of the first word and padded with zeros.
    pub(crate) fn read(&mut self, positions: Range<u64>) -> Result<&[u64], Limit> {
        match self {
            Self::Expanded(expander) => expander.read(positions),
            Self::Divided(reciprocal, tape) => reciprocal.write(tape, positions).map(|()| tape.words()),
            Self::Held { words, stretch } => {
                let (len, offset) = (positions.end - positions.start, positions.start % 64);
                let pairs = words[(positions.start / 64) as usize..].windows(2).take(len.div_ceil(64) as usize);
                stretch.clear();
                stretch
                    .extend(pairs.map(|pair| (((u128::from(pair[1]) << 64) + u128::from(pair[0])) >> offset) as u64));
                if let Some(last) = stretch.last_mut() {
                    *last &= u64::MAX >> (len.wrapping_neg() % 64);
                }
                Ok(stretch)
            }
        }
    }
}

/// Word after word, lowest first, as a number.
pub(crate) fn number_of(words: &[u64]) -> BigUint {
    let halves: SmallVec<[[u32; 2]; 32]> = words.iter().map(|&word| [word as u32, (word >> 32) as u32]).collect();
    BigUint::from_slice(halves.as_flattened())
}

/// Adds `factor` times each digit of `words` to an entry of `sums`.
pub(crate) fn add_digits(sums: &mut [i32], words: &[u64], factor: i32) {
    for (sums, &word) in sums.chunks_mut(64).zip(words) {
        for (offset, sum) in sums.iter_mut().enumerate() {
            *sum += (word >> offset & 1) as i32 * factor;
        }
    }
}
