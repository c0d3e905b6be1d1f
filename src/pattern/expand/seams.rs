//! The *seams* of a matrix: the columns at which one of its rows stops being periodic.
//!
//! Between two seams, a column equals the one a common period before it. So the expander can copy digits everywhere but
//! near a seam.

use num_integer::Integer;

use super::orbit::Orbit;
use crate::number::saturating_lcm;
use crate::pattern::matrix::Matrix;
use crate::pattern::runs::{Body, Runs};

/// The longest period of a block for which [`Seams::fine`] lists the seams. Longer ones come from forms whose digits
/// are in natural order. There the walk crosses each run once, and `lookup` copies within a run without the seams.
const LONGEST_PERIOD: u64 = 64;

/// The most seams that [`Seams::fine`] lists. So many come only from the copies of a nested run.
const MOST_SEAMS: usize = 1 << 16;

/// A boundary between two runs of a row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Seam {
    /// For how many steps the walk may keep meeting the boundary. It is 1, except that a boundary inside a nested run
    /// recurs in every copy.
    pub(super) duration: u64,
    /// The column just to the right of the boundary. In a nested run, it lies in the copy that the walk meets first.
    pub(super) column: u64,
}

/// The seams of all the rows of a matrix, and the period that holds between them.
pub(super) struct Seams {
    pub(super) seams: Vec<Seam>,
    /// Columns this far apart are equal unless a seam lies between them.
    pub(super) period: u64,
    /// Boundaries up to this many columns to the right of a seam are counted as part of that seam.
    pub(super) width: u64,
}

impl Seams {
    /// Every boundary between blocks, with the short period of those blocks. `None` if that period is too long after
    /// all, or if there are too many boundaries.
    pub(super) fn fine(matrix: &Matrix, orbit: Orbit) -> Option<Self> {
        let mut found = Self { seams: Vec::new(), period: 1, width: 0 };
        for row in matrix.rows() {
            found.collect(row, Seam { duration: 1, column: 0 }, orbit)?;
        }
        Some(found.merged())
    }

    /// Only the boundaries between the outermost runs, with a period that spans whole copies of the nested ones. That
    /// is the better list where a nested run has many copies. `None` if the period is as long as a row.
    pub(super) fn coarse(matrix: &Matrix, orbit: Orbit) -> Option<Self> {
        let runs = || matrix.rows().iter().flat_map(Runs::runs);
        let period =
            runs().filter(|(_, run)| run.len > run.period()).map(|(_, run)| run.period()).fold(1, saturating_lcm);
        let mut found = Self { seams: Vec::new(), period, width: 0 };
        for (column, run) in runs() {
            // A run too short to repeat has no say in the period, so all of it must lie within the seam.
            found.width = found.width.max(if run.len > run.period() { 0 } else { run.len });
            found.seams.push(Seam { duration: 1, column });
        }
        (period < orbit.m).then(|| found.merged())
    }

    /// Makes one seam of those that lie close together, as the two ends of a short run do.
    fn merged(mut self) -> Self {
        let reach = 2 * self.period.clamp(4, LONGEST_PERIOD);
        self.seams.sort_unstable();
        self.seams.dedup_by(|next, kept| next.duration == kept.duration && next.column - kept.column <= reach);
        self.width += reach;
        self
    }

    /// Adds the seams and periods of a sequence that starts at `origin.column`. Its seams last for `origin.duration`
    /// steps. Returns `None` in the same cases as [`Self::fine`].
    fn collect(&mut self, sequence: &Runs, origin: Seam, orbit: Orbit) -> Option<()> {
        for (start, run) in sequence.runs() {
            let column = origin.column + start;
            self.seams.push(Seam { column, ..origin });
            match &run.body {
                // A run too short to repeat gets a seam at each digit, so that it does not lengthen the common period.
                Body::Block(_) if run.len <= run.period().min(LONGEST_PERIOD) => {
                    self.seams.extend((1..run.len).map(|offset| Seam { column: column + offset, ..origin }));
                }
                Body::Block(_) => {
                    self.period = Some(self.period.lcm(&run.period())).filter(|&period| period <= LONGEST_PERIOD)?;
                }
                // The walk meets the copies one after the other, so its first one stands for all.
                Body::Nested(inner) if origin.duration == 1 && inner.len() % orbit.stride() == 0 => {
                    let first_copy = if orbit.moves_right() { column } else { column + run.len - inner.len() };
                    self.collect(inner, Seam { duration: run.len / orbit.stride(), column: first_copy }, orbit)?;
                }
                // The run is out of step with the walk, so each copy has its own seams.
                Body::Nested(inner) => {
                    for copy in 0..run.len / inner.len() {
                        self.collect(inner, Seam { column: column + copy * inner.len(), ..origin }, orbit)?;
                    }
                }
            }
        }
        (self.seams.len() <= MOST_SEAMS).then_some(())
    }
}
