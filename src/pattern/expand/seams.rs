//! The *seams* of a matrix: the columns at which one of its rows stops being periodic.
//!
//! Between two seams, a column equals the one a common period before it. So the expander can copy digits everywhere but
//! near a seam.

use num_integer::Integer;

use super::orbit::Orbit;
use crate::pattern::matrix::Matrix;
use crate::pattern::runs::{Body, Runs};

/// Boundaries up to this many columns to the right of a seam are counted as part of that seam.
pub(super) const SEAM_WIDTH: u64 = 8;

/// The longest common period for which seams are listed. Only exponents outside the paper have longer periods. Their
/// digits are in natural order, so the walk crosses each run once, and `lookup` copies within a run without the seams.
const LONGEST_PERIOD: u64 = 64;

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
}

impl Seams {
    /// Lists the seams of a matrix. Returns `None` if the common period is too long, or if a nested run is out of step
    /// with the walk or nested again.
    pub(super) fn of(matrix: &Matrix, orbit: Orbit) -> Option<Self> {
        let mut found = Self { seams: Vec::new(), period: 1 };
        for row in matrix.rows() {
            found.collect(row, Seam { duration: 1, column: 0 }, orbit)?;
        }
        found.seams.sort_unstable();
        found.seams.dedup_by(|next, kept| next.duration == kept.duration && next.column - kept.column <= SEAM_WIDTH);
        Some(found)
    }

    /// Adds the seams and periods of a sequence that starts at `origin.column`. Its seams last for `origin.duration`
    /// steps. Returns `None` in the same cases as [`Self::of`].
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
                    let period = self.period.lcm(&run.period());
                    if period > LONGEST_PERIOD {
                        return None;
                    }
                    self.period = period;
                }
                // The walk meets the copies one after the other, so its first one stands for all.
                Body::Nested(inner) if origin.duration == 1 && inner.len() % orbit.stride() == 0 => {
                    let first_copy = if orbit.moves_right() { column } else { column + run.len - inner.len() };
                    self.collect(inner, Seam { duration: run.len / orbit.stride(), column: first_copy }, orbit)?;
                }
                Body::Nested(_) => return None,
            }
        }
        Some(())
    }
}
