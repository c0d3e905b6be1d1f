//! New sequences from old ones: rotated, reflected, sliced or with changed digits.
//!
//! No run is written out, so the time depends on the runs and their blocks and not on the length of the sequence.

use std::ops::Range;

use super::{Body, Cursor, Digit, Run, Runs};

impl Runs {
    /// Digit j of the result is digit (j + by) mod len of `self`. `by` must be at most len.
    pub(crate) fn rotated(&self, by: u64) -> Self {
        let mut rotated = Self::default();
        rotated.push_slice(self, by..self.len);
        rotated.push_slice(self, 0..by);
        rotated
    }

    /// Digit j of the result is digit (pivot - j) mod len of `self`.
    pub(crate) fn reflected(&self, pivot: u64) -> Self {
        let cut = pivot % self.len + 1;
        let mut reflected = Self::default();
        reflected.push_slice(self, cut..self.len);
        reflected.push_slice(self, 0..cut);
        reflected.reverse();
        reflected
    }

    /// The same sequence with the digit at `index` replaced.
    pub(crate) fn with_digit(&self, index: u64, digit: Digit) -> Self {
        let mut changed = Self::default();
        changed.push_slice(self, 0..index);
        changed.push_cycle(&[digit], 1);
        // The copies after the changed one stay in phase, so that the row still reads like the paper's.
        let next_copy = index + Cursor::in_block(self, index).left_in_copy();
        changed.push_slice(self, index + 1..next_copy);
        changed.push_slice(self, next_copy..self.len);
        changed
    }

    /// The sequence with `change` applied to every digit.
    pub(crate) fn map(&self, change: &impl Fn(Digit) -> Digit) -> Self {
        let mut mapped = Self::default();
        for run in self.runs.iter() {
            match &run.body {
                Body::Block(block) => {
                    let digits: Vec<_> = block.digits().iter().map(|&digit| change(digit)).collect();
                    mapped.push_cycle(&digits, run.len);
                }
                Body::Nested(inner) => mapped.push(run.len, Body::Nested(inner.map(change))),
            }
        }
        mapped
    }

    /// Reverses the order of the digits, in place.
    fn reverse(&mut self) {
        self.runs.reverse();
        for run in self.runs.iter_mut() {
            match &mut run.body {
                Body::Block(block) => *block = block.reversed_from((run.len % block.period() as u64) as usize),
                Body::Nested(inner) => inner.reverse(),
            }
        }
    }

    /// Appends the digits of `source` at the indices in `range`.
    pub(crate) fn push_slice(&mut self, source: &Self, range: Range<u64>) {
        for (start, run) in source.runs() {
            let part = range.start.saturating_sub(start)..run.len.min(range.end.saturating_sub(start));
            if part == (0..run.len) {
                self.push(run.len, run.body.clone());
            } else if !part.is_empty() {
                self.push_part(run, part);
            }
        }
    }

    /// Appends some of the digits of one run. `part` is counted from the start of that run.
    fn push_part(&mut self, run: &Run, part: Range<u64>) {
        let phase = part.start % run.period();
        let len = part.end - part.start;
        match &run.body {
            Body::Block(block) => self.push_cycle(block.digits_from(phase as usize), len),
            Body::Nested(inner) => {
                // A nested run holds only whole copies, so a cut copy at either end becomes runs of its own.
                let head = len.min((inner.len - phase) % inner.len);
                let tail = (len - head) % inner.len;
                self.push_slice(inner, phase..phase + head);
                self.push(len - head - tail, run.body.clone());
                self.push_slice(inner, 0..tail);
            }
        }
    }
}
