//! Sequences of any length in constant space: a few runs, each of which repeats a block of digits or a shorter
//! sequence.
//!
//! The paper writes such a sequence as 0 (01)^3 1^k. This file defines the type, [`Runs`]. The files beside it work on
//! that one type, and so share its private fields:
//!
//! - `block` holds the digits that a run repeats.
//! - `edit` makes new sequences from old ones.
//! - `walk` reads several sequences in step, and skips whatever only repeats.
//! - `planes` writes a short sequence out as bits.

mod block;
mod edit;
mod planes;
mod walk;

use crate::system::{RecycledVec, recyclable};

pub(crate) use block::{Block, WINDOW};
pub(crate) use planes::{DigitRange, MAX_SHORT_ROW, ShortRow};
pub(crate) use walk::{Cursor, common_stretch, for_each_distinct_stretch};

/// A digit of an inverse or of a carry sequence. In the row order of a matrix, it is the index of a distinct row.
pub(crate) type Digit = i8;

/// Writes a sequence as the paper does: `runs![[0], [0, 1] => 3, y => k]` is 0 (01)^3 y^k.
macro_rules! runs {
    ($($piece:expr $(=> $copies:expr)?),+ $(,)?) => {{
        let mut sequence = $crate::pattern::runs::Runs::default();
        $($crate::pattern::runs::Piece::append_to($piece, &mut sequence, 1 $(* ($copies))?);)+
        sequence
    }};
}
pub(crate) use runs;

/// A sequence of digits, held as consecutive runs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Runs {
    runs: RecycledVec<Run>,
    /// The number of digits in all the runs together.
    len: u64,
}

/// The first `len` digits of the endless repetition of `body`.
///
/// A run is never empty. It may end partway through a block, but not partway through a nested sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub(crate) len: u64,
    pub(crate) body: Body,
}

/// What a run repeats: plain digits, or a sequence that is itself made of runs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Body {
    Block(Block),
    Nested(Runs),
}

recyclable!(Run);

impl Run {
    /// The number of digits in one copy of the body.
    #[inline]
    pub(crate) fn period(&self) -> u64 {
        match &self.body {
            Body::Block(block) => block.period() as u64,
            Body::Nested(inner) => inner.len,
        }
    }
}

/// What [`runs!`] can repeat: an array of digits, or a whole sequence.
pub(crate) trait Piece {
    /// Appends `copies` copies of this piece to `sequence`.
    fn append_to(self, sequence: &mut Runs, copies: u64);
}

impl<const N: usize> Piece for [Digit; N] {
    #[inline]
    fn append_to(self, sequence: &mut Runs, copies: u64) {
        sequence.push(N as u64 * copies, Body::Block(Block::new(&self)));
    }
}

impl Piece for Runs {
    fn append_to(mut self, sequence: &mut Runs, copies: u64) {
        if copies == 1 {
            sequence.len += self.len;
            sequence.runs.append(&mut self.runs);
        } else {
            sequence.push(self.len * copies, Body::Nested(self));
        }
    }
}

impl Runs {
    /// Appends the first `len` digits of `digits` repeated.
    #[inline]
    pub(crate) fn push_cycle(&mut self, digits: &[Digit], len: u64) {
        if len > 0 {
            self.push(len, Body::Block(Block::new(digits)));
        }
    }

    /// Appends a run, unless it would be empty.
    #[inline]
    fn push(&mut self, len: u64, body: Body) {
        if len > 0 {
            self.len += len;
            self.runs.push(Run { len, body });
        }
    }

    pub(crate) fn len(&self) -> u64 {
        self.len
    }

    /// The outermost runs, each with the index at which it starts.
    pub(crate) fn runs(&self) -> impl Iterator<Item = (u64, &Run)> + Clone {
        self.runs.iter().scan(0, |end, run| {
            *end += run.len;
            Some((*end - run.len, run))
        })
    }

    /// The digit at `index`, which must be less than the length.
    #[inline]
    pub(crate) fn get(&self, index: u64) -> Digit {
        let mut offset = index;
        for run in self.runs.iter() {
            match &run.body {
                _ if offset >= run.len => offset -= run.len,
                Body::Block(block) => return block.get(offset),
                Body::Nested(inner) => return inner.get(offset % inner.len),
            }
        }
        panic!("index {index} is past the end of a sequence")
    }

    /// Appends every digit of the sequence to `digits`.
    pub(crate) fn write_out(&self, digits: &mut Vec<Digit>) {
        let end = digits.len() + self.len as usize;
        digits.resize(end + 2 * WINDOW, 0);
        self.write_over(&mut digits[end - self.len as usize..]);
        digits.truncate(end);
    }

    /// Writes every digit to the start of `space`, which needs `2 * WINDOW` spare places after them.
    ///
    /// A short block is copied two windows at a time, so the spare places may be overwritten.
    fn write_over(&self, mut space: &mut [Digit]) {
        /// For each period of a short block, its largest multiple that fits in two windows.
        const STRIDES: [usize; WINDOW + 1] = [0, 16, 16, 15, 16, 15, 12, 14, 16];
        for run in self.runs.iter() {
            let len = run.len as usize;
            match &run.body {
                Body::Block(Block::Short { period, repeated, .. }) => {
                    let mut at = 0;
                    while at < len {
                        space[at..at + 2 * WINDOW].copy_from_slice(repeated);
                        at += STRIDES[usize::from(*period)];
                    }
                }
                Body::Block(long) => {
                    for (to, from) in space[..len].iter_mut().zip(long.digits().iter().cycle()) {
                        *to = *from;
                    }
                }
                Body::Nested(inner) => {
                    inner.write_over(space);
                    let period = inner.len as usize;
                    for at in (period..len).step_by(period) {
                        space.copy_within(..period, at);
                    }
                }
            }
            space = &mut space[len..];
        }
    }

    /// The sum of `value` over all digits.
    pub(crate) fn sum_by(&self, value: &impl Fn(Digit) -> i64) -> i64 {
        let sum = |digits: &[Digit]| digits.iter().map(|&digit| value(digit)).sum::<i64>();
        let run_sum = |run: &Run| {
            let copies = (run.len / run.period()) as i64;
            let rest = (run.len % run.period()) as usize;
            match &run.body {
                Body::Block(block) => copies * sum(block.digits()) + sum(&block.digits()[..rest]),
                Body::Nested(inner) => copies * inner.sum_by(value),
            }
        };
        self.runs.iter().map(run_sum).sum()
    }

    /// The index of the first digit that satisfies `wanted`.
    pub(crate) fn position(&self, wanted: &impl Fn(Digit) -> bool) -> Option<u64> {
        self.runs().find_map(|(start, run)| {
            let offset = match &run.body {
                Body::Block(block) => block.digits().iter().position(|&digit| wanted(digit))? as u64,
                Body::Nested(inner) => inner.position(wanted)?,
            };
            (offset < run.len).then_some(start + offset)
        })
    }
}

#[cfg(test)]
pub(crate) mod tests;
