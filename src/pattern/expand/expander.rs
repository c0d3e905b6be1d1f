//! Expands a large r-matrix into digits, mostly by copying digits that are already written.
//!
//! The digits follow a walk round the columns in equal steps. After the right *wait*, a number of steps, the walk is
//! back almost where it was: it is off by a small *drift*, which the periods of the blocks divide. So the expansion
//! repeats itself, except where the drift crosses a *seam* between runs.
//!
//! A stretch of digits is therefore grown in stages. Each stage copies what is there already, and looks up only the few
//! columns at the seams. A longer stretch allows a longer wait with less drift, so each stage doubles the length for a
//! constant number of look-ups. A stretch that continues the last one can go on from that, and skip the early stages.

use std::ops::Range;

use super::lookup::Lookup;
use super::orbit::{Return, Visits};
use super::seams::Seams;
use super::tape::Tape;
use crate::number::sub_mod;
use crate::pattern::matrix::{Matrix, Shape};
use crate::system::Limit;

/// The number of digits at the start of a stretch that are looked up, before any stage copies.
const SEED_DIGITS: u64 = 256;

/// With fewer reads of the matrix than this, growing a stretch anew is quicker than keeping the end of the last.
const MANY_READS: u64 = 600;

/// How one stage makes its digits by copying earlier ones: from how far back, and where the copy may be wrong.
struct CopyPlan {
    /// Each column is copied from the one that the walk met `wait.time` steps earlier.
    wait: Return,
    /// The index of the list of seams whose period the drift keeps.
    list: usize,
    /// Finds the times at which the walk is so close to a seam that the drift may have crossed it.
    visits: Visits,
}

/// Expands a matrix of zeros and ones. Memory is at most twice that of the longest stretch asked for.
pub(crate) struct Expander {
    lookup: Lookup,
    /// The lists of seams from which a stage may choose. `None` until a stage needs them.
    lists: Option<Vec<Seams>>,
    /// The plan of each stage reached so far, kept for later reads. It is `None` for a stage that looks up all its
    /// digits.
    plans: Vec<Option<CopyPlan>>,
    /// The digits of the current stretch.
    tape: Tape,
    /// The position that follows the last digit on the tape.
    end_of_tape: u64,
    /// Whether some stretch has taken [`MANY_READS`].
    is_costly: bool,
    /// The positions that the current stage must look up and not copy. It is a field so that its memory is reused.
    patches: Vec<Range<u64>>,
}

impl Expander {
    pub(crate) fn new(shape: Shape, matrix: Matrix) -> Self {
        Self {
            lookup: Lookup::new(shape, matrix),
            lists: None,
            plans: Vec::new(),
            tape: Tape::default(),
            end_of_tape: 0,
            is_costly: false,
            patches: Vec::new(),
        }
    }

    /// The digits at `positions`, packed from the low bit of the first word.
    pub(crate) fn read(&mut self, positions: Range<u64>) -> Result<&[u64], Limit> {
        let Range { start, end } = positions;
        let len = end - start;
        let kept = self.digits_to_keep(start, len);
        let reads_before = self.matrix_reads();
        if kept > 0 {
            self.tape.keep_last(kept, kept + len)?;
        } else {
            self.tape.reset(len)?;
            self.lookup.append(&mut self.tape, start..end.min(start + SEED_DIGITS));
        }
        while self.tape.len < kept + len {
            let known = self.tape.len;
            let stage = (known / SEED_DIGITS).ilog2() as usize;
            if stage == self.plans.len() {
                let plan = self.plan(known);
                self.plans.push(plan);
            }
            let next = start + known - kept;
            self.grow(stage, next..end.min(next + known));
        }
        self.end_of_tape = end;
        self.is_costly |= self.matrix_reads() - reads_before >= MANY_READS;
        Ok(&self.tape.words()[(kept / 64) as usize..])
    }

    /// How many of the tape's last digits a new stretch should grow from. They are as many as some stage starts with.
    fn digits_to_keep(&self, start: u64, len: u64) -> u64 {
        let continues = start == self.end_of_tape && self.tape.len.is_multiple_of(64);
        let wanted = self.tape.len.min(len);
        if continues && self.is_costly && wanted >= SEED_DIGITS { 1 << wanted.ilog2() } else { 0 }
    }

    /// How often the matrix has been read so far.
    pub(super) fn matrix_reads(&self) -> u64 {
        self.lookup.reads.get()
    }

    /// Plans the stage that follows `known_digits` digits. Returns `None` if copying is impossible, or no less work
    /// than looking up.
    fn plan(&mut self, known_digits: u64) -> Option<CopyPlan> {
        let Lookup { matrix, orbit, d, .. } = &self.lookup;
        let both_lists = || [Seams::fine, Seams::coarse].iter().filter_map(|list| list(matrix, *orbit)).collect();
        let lists = self.lists.get_or_insert_with(both_lists);
        // Over m steps, a stage that copies must look up `width` columns at each seam. A stage that only looks up
        // reads the matrix afresh on each lap of the columns, and m steps make `stride` laps.
        let costed = lists.iter().enumerate().filter_map(|(list, seams)| {
            let wait = orbit.closest_return(seams.period, known_digits / d)?;
            let width = wait.drift.unsigned_abs() + seams.width;
            Some((width.saturating_mul(seams.seams.len() as u64), list, wait, width))
        });
        let (cost, list, wait, width) = costed.min_by_key(|&(cost, ..)| cost)?;
        (cost < orbit.stride()).then(|| CopyPlan { wait, list, visits: Visits::new(*orbit, width) })
    }

    /// Appends the digits at `positions`, which follow those on the tape.
    fn grow(&mut self, stage: usize, positions: Range<u64>) {
        let (Some(CopyPlan { wait, list, visits }), Some(lists)) = (&self.plans[stage], &self.lists) else {
            return self.lookup.append(&mut self.tape, positions);
        };
        let d = self.lookup.d;
        let m = self.lookup.orbit.m;

        // List the patches: the digits whose column may lie across a seam from the column that they would copy.
        let times = positions.start / d..positions.end.div_ceil(d);
        self.patches.clear();
        for seam in &lists[*list].seams {
            // Those columns start at the seam if the drift is to the right, and |drift| columns before it otherwise.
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
