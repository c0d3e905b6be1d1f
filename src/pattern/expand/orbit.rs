//! The walk through the columns: each group of d digits lies a fixed step further round.

use crate::number::{add_mod, mul_mod, sub_mod};
use crate::pattern::matrix::Shape;

/// Digits qd .. qd + d are column q · step mod m. We call q the time.
#[derive(Clone, Copy)]
pub(super) struct Orbit {
    pub(super) m: u64,
    step: u64,
}

/// A wait, and the columns by which it moves the walk.
#[derive(Clone, Copy, Debug)]
pub(super) struct Return {
    pub(super) time: u64,
    pub(super) drift: i64,
}

impl Orbit {
    pub(super) fn new(shape: Shape) -> Self {
        Self { m: shape.m, step: shape.m - shape.e }
    }

    pub(super) fn column_at(self, time: u64) -> u64 {
        mul_mod(time, self.step, self.m)
    }

    pub(super) fn next(self, column: u64) -> u64 {
        add_mod(column, self.step, self.m)
    }

    /// Whether the shorter way round is to the right.
    pub(super) fn moves_right(self) -> bool {
        self.step <= self.m / 2
    }

    /// The length of a step, the shorter way round.
    pub(super) fn stride(self) -> u64 {
        self.step.min(self.m - self.step).max(1)
    }

    /// Of the waits up to `longest` whose drift is a multiple of `period`, the one that drifts least.
    ///
    /// Those pairs form a lattice, and Euclid's algorithm on its basis lists the record holders.
    pub(super) fn closest_return(self, period: u64, longest: u64) -> Option<Return> {
        let (m, step, period) = (i128::from(self.m), i128::from(self.step), i128::from(period));
        let shortest = num_integer::gcd(m, period);
        let lap = m / shortest * period;
        let drift = (0..period).map(|laps| shortest * step + laps * m).find(|drift| drift % period == 0)?;
        let (mut older, mut newer) = ((0, -lap), (shortest, drift % lap));
        let mut best = None;
        while newer.0 <= i128::from(longest) && newer.1 != 0 {
            best = i64::try_from(newer.1).ok().map(|drift| Return { time: newer.0 as u64, drift });
            let quotient = -older.1 / newer.1;
            (older, newer) = (newer, (older.0 + quotient * newer.0, older.1 + quotient * newer.1));
        }
        best
    }

    /// The least wait after which a walk from `column` is in `0..width`.
    fn wait_for(self, column: u64, width: u64) -> u64 {
        if column < width {
            0
        } else {
            first_multiple_in(self.step, self.m, self.m - column, self.m - column + width - 1).0
        }
    }
}

/// The least x with low ≤ step · x - m · laps ≤ high, and those laps. Needs 0 < low ≤ high < m,
/// and step coprime to m.
fn first_multiple_in(step: u64, m: u64, low: u64, high: u64) -> (u64, u64) {
    let (whole, low_rest) = (low / step, low % step);
    if low_rest == 0 || high - low >= step - low_rest {
        return (whole + u64::from(low_rest != 0), 0);
    }
    // The interval lies between two multiples of the step, so ask which lap first falls into it.
    let (laps, inner_laps) = first_multiple_in(m % step, step, step - low_rest - (high - low), step - low_rest);
    (m / step * laps + inner_laps + whole + 1, laps)
}

/// The times at which the walk is inside a window of columns.
///
/// By the three-gap theorem, the next visit always follows after one of two waits or their sum.
pub(super) struct Visits {
    orbit: Orbit,
    width: u64,
    rightward: Return,
    leftward: Return,
}

impl Visits {
    /// For windows of 2 to m/2 columns.
    pub(super) fn new(orbit: Orbit, width: u64) -> Self {
        let Orbit { m, step } = orbit;
        let right = first_multiple_in(step, m, 1, width - 1).0;
        let left = first_multiple_in(step, m, m - width + 1, m - 1).0;
        let rightward = Return { time: right, drift: orbit.column_at(right) as i64 };
        let leftward = Return { time: left, drift: orbit.column_at(left) as i64 - m as i64 };
        Self { orbit, width, rightward, leftward }
    }

    /// The visits, from time `from` on, to the window that starts at column `start`.
    pub(super) fn to_window(&self, start: u64, from: u64) -> impl Iterator<Item = u64> {
        let offset_at = |time| sub_mod(self.orbit.column_at(time), start, self.orbit.m);
        let first = from + self.orbit.wait_for(offset_at(from), self.width);
        let next = |&(time, offset): &(u64, i64)| {
            let (right, left) = (self.rightward, self.leftward);
            Some(if offset + right.drift < self.width as i64 {
                (time + right.time, offset + right.drift)
            } else if offset + left.drift >= 0 {
                (time + left.time, offset + left.drift)
            } else {
                (time + right.time + left.time, offset + right.drift + left.drift)
            })
        };
        std::iter::successors(Some((first, offset_at(first) as i64)), next).map(|(time, _)| time)
    }
}
