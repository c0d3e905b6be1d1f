//! From an r-matrix to binary digits in natural order, a word at a time.
//!
//! The digits follow a walk round the columns in equal steps. After the right wait the walk is
//! back almost where it was, so the expansion repeats itself, except when the small drift crosses
//! a seam between runs. A stretch of digits is therefore grown in stages: copy what is there
//! already, and look up only the few columns at the seams. A longer stretch allows a longer wait
//! with less drift, so each stage doubles the length for a constant number of look-ups.

mod bits;
mod lookup;
mod orbit;
mod reciprocal;
mod seams;
mod small;
mod tape;

use std::ops::Range;

use super::matrix::{Matrix, Shape};
use crate::number::{Limit, sub_mod};
use lookup::Lookup;
use orbit::{Return, Visits};
use seams::{SEAM_WIDTH, Seams};
use tape::Tape;

pub(crate) use bits::{Bits, add_digits, number_of};
pub(crate) use reciprocal::{Reciprocal, around_the_cycle};

/// Up to this many digits are looked up, with no planning.
const SEED_DIGITS: u64 = 256;

/// How one stage copies.
struct Echo {
    wait: Return,
    visits: Visits,
}

/// Expands a matrix of zeros and ones. Memory is that of the longest stretch asked for.
pub(crate) struct Expander {
    lookup: Lookup,
    /// Found when a stage first needs them.
    seams: Option<Option<Seams>>,
    /// For each stage reached so far; `None` where looking up is no more work than copying.
    echoes: Vec<Option<Echo>>,
    tape: Tape,
    patches: Vec<Range<u64>>,
}

impl Expander {
    pub(crate) fn new(shape: Shape, matrix: Matrix) -> Self {
        Self {
            lookup: Lookup::new(shape, matrix),
            seams: None,
            echoes: Vec::new(),
            tape: Tape::default(),
            patches: Vec::new(),
        }
    }

    /// The digits at `positions`, packed from the low bit of the first word.
    pub(crate) fn read(&mut self, positions: Range<u64>) -> Result<&[u64], Limit> {
        let Range { start, end } = positions;
        self.tape.reset(end - start)?;
        self.lookup.append(&mut self.tape, start..end.min(start + SEED_DIGITS));
        for stage in 0.. {
            let known = self.tape.len;
            if start + known == end {
                break;
            }
            if stage == self.echoes.len() {
                let echo = self.plan(known);
                self.echoes.push(echo);
            }
            self.grow(stage, start + known..end.min(start + 2 * known));
        }
        Ok(self.tape.words())
    }

    fn plan(&mut self, known_digits: u64) -> Option<Echo> {
        let Lookup { matrix, orbit, d, .. } = &self.lookup;
        let seams = self.seams.get_or_insert_with(|| Seams::of(matrix, *orbit)).as_ref()?;
        let wait = orbit.closest_return(seams.period, known_digits / d)?;
        let width = wait.drift.unsigned_abs() + SEAM_WIDTH;
        // In m steps, copying meets each seam `width` times, and looking up makes `stride` laps.
        let pays = width.saturating_mul(seams.seams.len() as u64) < orbit.stride();
        pays.then(|| Echo { wait, visits: Visits::new(*orbit, width) })
    }

    /// Appends the digits at `positions`, which follow those on the tape.
    fn grow(&mut self, stage: usize, positions: Range<u64>) {
        let (Some(Echo { wait, visits }), Some(Some(seams))) = (&self.echoes[stage], &self.seams) else {
            return self.lookup.append(&mut self.tape, positions);
        };
        let (d, m) = (self.lookup.d, self.lookup.orbit.m);
        let times = positions.start / d..positions.end.div_ceil(d);
        self.patches.clear();
        for seam in &seams.seams {
            let window = sub_mod(seam.column, wait.drift.min(0).unsigned_abs(), m);
            // Times are counted from one lap on, since a visit before digit 0 may still last.
            let crossings = visits.to_window(window, m + times.start - seam.duration);
            let digits = |time: u64| time.saturating_sub(m) * d..(time + seam.duration - m) * d;
            self.patches.extend(crossings.take_while(|&time| time < m + times.end).map(digits));
        }
        self.patches.sort_unstable_by_key(|patch| patch.start);

        let mut next = positions.start;
        for patch in &self.patches {
            let patch = patch.start.max(next)..patch.end.min(positions.end);
            if !patch.is_empty() {
                self.tape.repeat(wait.time * d, patch.start - next);
                next = patch.end;
                self.lookup.append(&mut self.tape, patch);
            }
        }
        self.tape.repeat(wait.time * d, positions.end - next);
    }
}

#[cfg(test)]
mod tests;
