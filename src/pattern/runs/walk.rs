//! Reading several sequences in step, and skipping whatever only repeats.
//!
//! While each sequence stays inside one run, their digits together repeat with the least common multiple of the runs'
//! periods. One such period therefore shows every combination of digits up to the next end of a run. This is why a
//! proof takes the same time at any n.

use std::ops::Range;

use super::{Body, Digit, Run, Runs, WINDOW};
use crate::number::saturating_lcm;

/// A position in a sequence that is read as a cycle.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    /// The outermost runs of the sequence.
    runs: &'a [Run],
    /// The index of the current run in `runs`.
    index: usize,
    /// The current run's block with its continuation, or nothing if that run is nested.
    block: &'a [Digit],
    /// The period of the current run.
    period: u64,
    /// The offset of the position within the current copy of the run's body.
    phase: u64,
    /// The number of digits from the position to the end of the current run.
    pub(crate) left: u64,
}

impl<'a> Cursor<'a> {
    /// A cursor at `position`, which must be less than the length of the sequence.
    #[inline]
    pub(crate) fn new(sequence: &'a Runs, mut position: u64) -> Self {
        let mut index = 0;
        while position >= sequence.runs[index].len {
            position -= sequence.runs[index].len;
            index += 1;
        }
        let mut cursor = Self::at_run(&sequence.runs, index);
        cursor.advance(position);
        cursor
    }

    /// A cursor at `position` within the innermost run there, so that its digits can be read. It is valid only until
    /// that run ends.
    pub(crate) fn in_block(sequence: &'a Runs, position: u64) -> Self {
        let mut cursor = Self::new(sequence, position);
        while cursor.is_nested() {
            cursor = cursor.descended();
        }
        cursor
    }

    /// The number of digits from the position to the end of the current copy of the run's body.
    pub(super) fn left_in_copy(&self) -> u64 {
        self.left.min(self.period - self.phase)
    }

    /// A cursor at the start of run `index`.
    #[inline]
    fn at_run(runs: &'a [Run], index: usize) -> Self {
        let run = &runs[index];
        let block = match &run.body {
            Body::Block(block) => block.repeated(),
            Body::Nested(_) => &[],
        };
        Self { runs, index, block, period: run.period(), phase: 0, left: run.len }
    }

    /// Moves on `by` digits, which must be at most [`Self::left`]. After the last run comes the first.
    #[inline]
    pub(crate) fn advance(&mut self, by: u64) {
        if by == self.left {
            let next = if self.index + 1 == self.runs.len() { 0 } else { self.index + 1 };
            *self = Self::at_run(self.runs, next);
        } else {
            self.left -= by;
            self.phase = self.phase_after(by);
        }
    }

    /// The phase `by` digits further on, which is (phase + by) mod period.
    ///
    /// For a short block and a sum below 2^28 it multiplies by a reciprocal, since small queries would otherwise spend
    /// a tenth of their time dividing here.
    #[inline]
    fn phase_after(&self, by: u64) -> u64 {
        const fn reciprocal(period: u64) -> u64 {
            (1_u64 << 32).div_ceil(period)
        }
        const RECIPROCALS: [u64; WINDOW] = [
            reciprocal(1),
            reciprocal(2),
            reciprocal(3),
            reciprocal(4),
            reciprocal(5),
            reciprocal(6),
            reciprocal(7),
            reciprocal(8),
        ];
        match self.phase + by {
            total @ ..0x1000_0000 if self.period <= WINDOW as u64 => {
                total - ((total * RECIPROCALS[self.period as usize - 1]) >> 32) * self.period
            }
            total => total % self.period,
        }
    }

    fn is_nested(&self) -> bool {
        self.block.is_empty()
    }

    /// The same position one level down, within one copy of a nested run. A cursor in a block stays as it is.
    fn descended(&self) -> Self {
        match &self.runs[self.index].body {
            Body::Block(_) => *self,
            Body::Nested(inner) => Self::new(inner, self.phase),
        }
    }

    /// The [`WINDOW`] digits from `offset` places on, as if the current run never ended. That run must not be nested.
    #[inline]
    pub(crate) fn window(&self, offset: u64) -> &'a [Digit; WINDOW] {
        let phase = if offset == 0 { self.phase } else { self.phase_after(offset) };
        self.block[phase as usize..].first_chunk().expect("a block is stored with a window to spare")
    }
}

/// The least common multiples of the periods of short blocks. Without this table a sweep would spend its time dividing.
static SMALL_LCM: [[u8; WINDOW + 1]; WINDOW + 1] = {
    let mut table = [[0; WINDOW + 1]; WINDOW + 1];
    let mut index = 0;
    while index < WINDOW * WINDOW {
        let (a, b) = (index / WINDOW + 1, index % WINDOW + 1);
        let mut multiple = a;
        while multiple % b != 0 {
            multiple += a;
        }
        table[a][b] = multiple as u8;
        index += 1;
    }
    table
};

/// Returns `(len, distinct)`. Every cursor stays in its run for the next `len` positions, where `len` is at most
/// `limit`. The digits at the first `distinct` of those positions repeat through the rest.
#[inline]
pub(crate) fn common_stretch(cursors: &[Cursor], limit: u64) -> (u64, u64) {
    let len = cursors.iter().fold(limit, |len, cursor| len.min(cursor.left));
    let lcm = |a: u64, b: u64| {
        if a.max(b) <= WINDOW as u64 { SMALL_LCM[a as usize][b as usize].into() } else { saturating_lcm(a, b) }
    };
    let period = cursors.iter().fold(1, |period, cursor| lcm(period, cursor.period));
    (len, period.min(len))
}

/// Moves the cursors on by the length of `range`, and calls `visit` for the stretches that are not repeats.
///
/// `range` numbers the positions, starting with the one that the cursors are at. The visited stretches hold the first
/// occurrence of every combination of digits. `visit` gets cursors at the start of its stretch, each of which stays
/// inside one run of a block throughout it.
pub(crate) fn for_each_distinct_stretch<E>(
    cursors: &mut [Cursor],
    range: Range<u64>,
    visit: &mut impl FnMut(Range<u64>, &[Cursor]) -> Result<(), E>,
) -> Result<(), E> {
    let mut position = range.start;
    while position < range.end {
        let (len, distinct) = common_stretch(cursors, range.end - position);
        if cursors.iter().any(Cursor::is_nested) {
            let mut inner: Vec<_> = cursors.iter().map(Cursor::descended).collect();
            for_each_distinct_stretch(&mut inner, position..position + distinct, visit)?;
        } else {
            visit(position..position + distinct, cursors)?;
        }
        for cursor in cursors.iter_mut() {
            cursor.advance(len);
        }
        position += len;
    }
    Ok(())
}

impl Runs {
    /// Every digit, in order.
    pub(crate) fn digits(&self) -> impl Iterator<Item = Digit> {
        // The cursor starts with nothing left, so that the first call finds the first innermost run.
        let mut cursor = Cursor { left: 0, ..Cursor::at_run(&self.runs, 0) };
        let mut run_end = 0;
        std::iter::from_fn(move || {
            if cursor.left == 0 {
                if run_end >= self.len {
                    return None;
                }
                cursor = Cursor::in_block(self, run_end);
                run_end += cursor.left;
            }
            let digit = cursor.block[cursor.phase as usize];
            cursor.left -= 1;
            cursor.phase = if cursor.phase + 1 == cursor.period { 0 } else { cursor.phase + 1 };
            Some(digit)
        })
    }
}
