//! Reading an answer's digits and carries in natural order, a stretch at a time.

use std::ops::Range;

use num_bigint::BigUint;

use crate::expand::{Expander, WrittenOut};
use crate::matrix::{Matrix, Shape};
use crate::runs::Digit;

/// Reads the binary digits of an [`Inverse`](crate::Inverse).
pub struct BitReader {
    n: u64,
    bits: Bits,
}

enum Bits {
    Small(WrittenOut),
    Expanded(Box<Expander>),
    Held { words: Vec<u64>, stretch: Vec<u64> },
}

impl BitReader {
    pub(crate) fn of_matrix(shape: Shape, matrix: &Matrix) -> Self {
        let bits = match shape.n() {
            ..=WrittenOut::MAX_N => Bits::Small(WrittenOut::new(shape, matrix)),
            _ => Bits::Expanded(Box::new(Expander::new(shape, matrix.clone()))),
        };
        Self { n: shape.n(), bits }
    }

    pub(crate) fn of_value(value: &BigUint, n: u64) -> Self {
        let mut words = value.to_u64_digits();
        words.resize(n.div_ceil(64) as usize + 1, 0);
        Self { n, bits: Bits::Held { words, stretch: Vec::new() } }
    }

    /// The digits at `positions`, packed from the low bit of the first word and padded with zeros.
    ///
    /// Time and memory are proportional to the words returned, wherever they lie. Stretches of a
    /// few million digits are the quickest way through a long expansion.
    ///
    /// # Panics
    /// If `positions` is not within `0..n`.
    pub fn read(&mut self, positions: Range<u64>) -> &[u64] {
        assert!(positions.start <= positions.end && positions.end <= self.n, "positions outside 0..n");
        match &mut self.bits {
            Bits::Small(rows) => rows.read(positions),
            Bits::Expanded(expander) => expander.read(positions),
            Bits::Held { words, stretch } => {
                let len = positions.end - positions.start;
                let pairs = words[(positions.start / 64) as usize..].windows(2).take(len.div_ceil(64) as usize);
                stretch.clear();
                stretch.extend(
                    pairs.map(|pair| {
                        ((u128::from(pair[1]) << 64 | u128::from(pair[0])) >> (positions.start % 64)) as u64
                    }),
                );
                if let Some(last) = stretch.last_mut() {
                    *last &= u64::MAX >> (len.wrapping_neg() % 64);
                }
                stretch
            }
        }
    }
}

/// Reads the carry sequence of an [`Inverse`](crate::Inverse).
pub struct CarryReader<'a>(Carries<'a>);

enum Carries<'a> {
    /// One reader for each bit of carry - least.
    Planes {
        planes: Vec<BitReader>,
        least: i32,
        stretch: Vec<i32>,
    },
    Held(&'a [i32]),
}

impl<'a> CarryReader<'a> {
    pub(crate) fn of_matrix(shape: Shape, carry: &Matrix, range: Range<i64>) -> Self {
        let plane = |bit| carry.clone().map_rows(|row| row.map(&|digit| (digit - range.start as Digit) >> bit & 1));
        let bits = 0..=(range.end - range.start - 1).max(1).ilog2();
        let planes = bits.map(|bit| BitReader::of_matrix(shape, &plane(bit))).collect();
        Self(Carries::Planes { planes, least: range.start as i32, stretch: Vec::new() })
    }

    pub(crate) fn of_sequence(carry: &'a [i32]) -> Self {
        Self(Carries::Held(carry))
    }

    /// The carries at `positions`, lowest first.
    ///
    /// # Panics
    /// If `positions` is not within `0..n`.
    pub fn read(&mut self, positions: Range<u64>) -> &[i32] {
        match &mut self.0 {
            Carries::Held(carry) => &carry[positions.start as usize..positions.end as usize],
            Carries::Planes { planes, least, stretch } => {
                stretch.clear();
                stretch.resize((positions.end - positions.start) as usize, *least);
                for (bit, plane) in planes.iter_mut().enumerate() {
                    for (carries, &word) in stretch.chunks_mut(64).zip(plane.read(positions.clone())) {
                        for (offset, carry) in carries.iter_mut().enumerate() {
                            *carry += ((word >> offset & 1) as i32) << bit;
                        }
                    }
                }
                stretch
            }
        }
    }
}
