//! The places where a row stops being periodic.

use num_integer::Integer;

use super::orbit::Orbit;
use crate::pattern::matrix::Matrix;
use crate::pattern::runs::{Body, Runs};

/// Boundaries up to this far right of a seam are counted as part of it.
pub(super) const SEAM_WIDTH: u64 = 8;

/// Only exponents outside the paper have longer periods, and their walks never leave a run.
const LONGEST_PERIOD: u64 = 64;

/// A boundary between runs. In a nested run it recurs along the walk, for `duration` steps.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Seam {
    pub(super) duration: u64,
    pub(super) column: u64,
}

pub(super) struct Seams {
    pub(super) seams: Vec<Seam>,
    /// Columns this far apart are equal unless a seam lies between them.
    pub(super) period: u64,
}

impl Seams {
    /// `None` if the matrix has no short description of this kind.
    pub(super) fn of(matrix: &Matrix, orbit: Orbit) -> Option<Self> {
        let mut found = Self { seams: Vec::new(), period: 1 };
        for row in matrix.rows() {
            found.collect(row, Seam { duration: 1, column: 0 }, orbit)?;
        }
        found.seams.sort_unstable();
        found.seams.dedup_by(|next, kept| next.duration == kept.duration && next.column - kept.column <= SEAM_WIDTH);
        Some(found)
    }

    fn collect(&mut self, sequence: &Runs, origin: Seam, orbit: Orbit) -> Option<()> {
        for (start, run) in sequence.runs() {
            let column = origin.column + start;
            self.seams.push(Seam { column, ..origin });
            match &run.body {
                // Too short to repeat: its period would only coarsen the common one.
                Body::Block(_) if run.len <= run.period().min(LONGEST_PERIOD) => {
                    self.seams.extend((1..run.len).map(|offset| Seam { column: column + offset, ..origin }));
                }
                Body::Block(_) => {
                    self.period = Some(self.period.lcm(&run.period())).filter(|&p| p <= LONGEST_PERIOD)?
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
