//! Expands a large r-matrix into digits, mostly by copying digits that are already written.
//!
//! The digits follow a walk round the columns in equal steps. After the right *wait*, a number of steps, the walk is
//! back almost where it was: it is off by a small *drift*, which the periods of the blocks divide. So the expansion
//! repeats itself, except where the drift crosses a *seam* between runs.
//!
//! A stretch of digits is therefore grown in stages. Each stage copies what is there already, and looks up only the few
//! columns at the seams. A longer stretch allows a longer wait with less drift, so each stage doubles the length for a
//! constant number of look-ups.

use std::ops::Range;

use super::lookup::Lookup;
use super::orbit::{Return, Visits};
use super::seams::{SEAM_WIDTH, Seams};
use super::tape::Tape;
use crate::number::sub_mod;
use crate::pattern::matrix::{Matrix, Shape};
use crate::system::Limit;

/// The number of digits at the start of a stretch that are looked up, before any stage copies.
const SEED_DIGITS: u64 = 256;

/// How one stage makes its digits by copying earlier ones: from how far back, and where the copy may be wrong.
struct CopyPlan {
    /// Each column is copied from the one that the walk met `wait.time` steps earlier.
    wait: Return,
    /// Finds the times at which the walk is so close to a seam that the drift may have crossed it.
    visits: Visits,
}

/// Expands a matrix of zeros and ones. Memory is that of the longest stretch asked for.
pub(crate) struct Expander {
    lookup: Lookup,
    /// The outer `None` means that no stage has needed the seams yet, and the inner one that [`Seams::of`] found no
    /// short list of them.
    seams: Option<Option<Seams>>,
    /// The plan of each stage reached so far, kept for later reads. It is `None` for a stage that looks up all its
    /// digits.
    plans: Vec<Option<CopyPlan>>,
    /// The digits of the current stretch.
    tape: Tape,
    /// The positions that the current stage must look up and not copy. It is a field so that its memory is reused.
    patches: Vec<Range<u64>>,
}

impl Expander {
    pub(crate) fn new(shape: Shape, matrix: Matrix) -> Self {
        Self {
            lookup: Lookup::new(shape, matrix),
            seams: None,
            plans: Vec::new(),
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
            if stage == self.plans.len() {
                let plan = self.plan(known);
                self.plans.push(plan);
            }
            self.grow(stage, start + known..end.min(start + 2 * known));
        }
        Ok(self.tape.words())
    }

    /// How often the matrix has been read so far.
    #[cfg(test)]
    pub(super) fn matrix_reads(&self) -> u64 {
        self.lookup.reads.get()
    }

    /// Plans the stage that follows `known_digits` digits. Returns `None` if copying is impossible, or no less work
    /// than looking up.
    fn plan(&mut self, known_digits: u64) -> Option<CopyPlan> {
        let Lookup { matrix, orbit, d, .. } = &self.lookup;
        let seams = self.seams.get_or_insert_with(|| Seams::of(matrix, *orbit)).as_ref()?;
        let wait = orbit.closest_return(seams.period, known_digits / d)?;
        let width = wait.drift.unsigned_abs() + SEAM_WIDTH;
        // In m steps, copying patches `width` columns at each seam. Looking up reads the matrix afresh on each lap of
        // the columns, and m steps make `stride` laps.
        let copying_pays = width.saturating_mul(seams.seams.len() as u64) < orbit.stride();
        copying_pays.then(|| CopyPlan { wait, visits: Visits::new(*orbit, width) })
    }

    /// Appends the digits at `positions`, which follow those on the tape.
    fn grow(&mut self, stage: usize, positions: Range<u64>) {
        let (Some(CopyPlan { wait, visits }), Some(Some(seams))) = (&self.plans[stage], &self.seams) else {
            return self.lookup.append(&mut self.tape, positions);
        };
        let d = self.lookup.d;
        let m = self.lookup.orbit.m;

        // List the patches: the digits whose column may lie across a seam from the column that they would copy.
        let times = positions.start / d..positions.end.div_ceil(d);
        self.patches.clear();
        for seam in &seams.seams {
            // Those columns start at the seam if the drift is to the right, and a drift before it otherwise.
            let window = sub_mod(seam.column, wait.drift.min(0).unsigned_abs(), m);
            // Times are raised by m, which gives the same columns, since a visit before digit 0 may still last.
            let crossings = visits.to_window(window, m + times.start - seam.duration);
            let digits = |time: u64| time.saturating_sub(m) * d..(time + seam.duration - m) * d;
            self.patches.extend(crossings.take_while(|&time| time < m + times.end).map(digits));
        }
        self.patches.sort_unstable_by_key(|patch| patch.start);

        // Copy up to each patch, and look the patch up. Patches may overlap, and may reach outside `positions`.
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
