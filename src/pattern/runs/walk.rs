//! Reading several sequences in step, skipping whatever only repeats.

use std::ops::Range;

use super::{Body, Digit, Run, Runs, WINDOW};
use crate::number::saturating_lcm;

/// A position in a sequence that is read as a cycle.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    runs: &'a [Run],
    index: usize,
    /// The current run's block with its continuation, or nothing if that run is nested.
    block: &'a [Digit],
    period: u64,
    phase: u64,
    /// The digits before the current run ends.
    pub(crate) left: u64,
}

impl<'a> Cursor<'a> {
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

    /// The same, within the innermost run, and good only until that ends.
    pub(crate) fn in_block(sequence: &'a Runs, position: u64) -> Self {
        let mut cursor = Self::new(sequence, position);
        while cursor.is_nested() {
            cursor = cursor.descended();
        }
        cursor
    }

    /// The digits before the current copy of the run's body ends.
    pub(super) fn left_in_copy(&self) -> u64 {
        self.left.min(self.period - self.phase)
    }

    #[inline]
    fn at_run(runs: &'a [Run], index: usize) -> Self {
        let run = &runs[index];
        let block = match &run.body {
            Body::Block(block) => block.repeated(),
            Body::Nested(_) => &[],
        };
        Self { runs, index, block, period: run.period(), phase: 0, left: run.len }
    }

    /// Moves on, at most to the start of the next run.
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

    /// Small queries would spend a tenth of their time dividing here.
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

    /// The same position, within one copy of a nested run.
    fn descended(&self) -> Self {
        match &self.runs[self.index].body {
            Body::Block(_) => *self,
            Body::Nested(inner) => Self::new(inner, self.phase),
        }
    }

    /// The digits from `offset` places on, as if the current block never ended.
    #[inline]
    pub(crate) fn window(&self, offset: u64) -> &'a [Digit; WINDOW] {
        let phase = if offset == 0 { self.phase } else { self.phase_after(offset) };
        self.block[phase as usize..].first_chunk().expect("a block is stored with a window to spare")
    }
}

/// Least common multiples of the periods of short blocks, where a sweep would spend its time dividing.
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

/// How far, up to `limit`, every cursor stays in its run; and how many of those positions can
/// differ, the rest being repeats of them.
#[inline]
pub(crate) fn common_stretch(cursors: &[Cursor], limit: u64) -> (u64, u64) {
    let len = cursors.iter().fold(limit, |len, cursor| len.min(cursor.left));
    let lcm = |a: u64, b: u64| {
        if a.max(b) <= WINDOW as u64 { SMALL_LCM[a as usize][b as usize].into() } else { saturating_lcm(a, b) }
    };
    let period = cursors.iter().fold(1, |period, cursor| lcm(period, cursor.period));
    (len, period.min(len))
}

/// Moves the cursors over `range`, and visits stretches that between them hold every tuple of
/// digits that occurs, at its first occurrence. In a visit, each cursor stays inside one block.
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
        cursors.iter_mut().for_each(|cursor| cursor.advance(len));
        position += len;
    }
    Ok(())
}

impl Runs {
    /// Every digit, in order.
    pub(crate) fn digits(&self) -> impl Iterator<Item = Digit> {
        let (mut cursor, mut end) = (Cursor { left: 0, ..Cursor::at_run(&self.runs, 0) }, 0);
        std::iter::from_fn(move || {
            if cursor.left == 0 {
                cursor = (end < self.len).then(|| Cursor::in_block(self, end))?;
                end += cursor.left;
            }
            let digit = cursor.block[cursor.phase as usize];
            cursor.left -= 1;
            cursor.phase = if cursor.phase + 1 == cursor.period { 0 } else { cursor.phase + 1 };
            Some(digit)
        })
    }
}
