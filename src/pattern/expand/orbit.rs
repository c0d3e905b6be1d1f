//! The walk through the columns of an r-matrix that gives the digits in natural order.
//!
//! Consecutive groups of d digits are columns 0, -e, -2e, … modulo m, so the walk goes round a circle in equal steps.
//! The number of steps taken is called the *time*, and once round the circle is a *lap*. This file finds when the walk
//! comes back close to where it was, and when it is inside a given window of columns.

use num_integer::Integer;

use crate::number::{add_mod, mul_mod, sub_mod};
use crate::pattern::matrix::Shape;

/// The walk round the m columns. At time q it is at column q · step mod m, which holds digits qd to qd + d - 1.
#[derive(Clone, Copy)]
pub(super) struct Orbit {
    pub(super) m: u64,
    step: u64,
}

/// A near return of the walk: after waiting `time` steps, it is `drift` columns to the right of where it was.
#[derive(Clone, Copy, Debug)]
pub(super) struct Return {
    pub(super) time: u64,
    pub(super) drift: i64,
}

/// A wait and its drift, as in [`Return`], but wide enough for every step of Euclid's algorithm.
#[derive(Clone, Copy)]
struct LatticePoint {
    time: i128,
    drift: i128,
}

impl Orbit {
    pub(super) fn new(shape: Shape) -> Self {
        Self { m: shape.m, step: shape.m - shape.e }
    }

    pub(super) fn column_at(self, time: u64) -> u64 {
        mul_mod(time, self.step, self.m)
    }

    /// The column one step after `column`.
    pub(super) fn next(self, column: u64) -> u64 {
        add_mod(column, self.step, self.m)
    }

    /// Whether a step, taken the shorter way round, is to the right.
    pub(super) fn moves_right(self) -> bool {
        self.step <= self.m / 2
    }

    /// The length of a step, the shorter way round.
    pub(super) fn stride(self) -> u64 {
        self.step.min(self.m - self.step).max(1)
    }

    /// Of the waits up to `longest` whose drift is a non-zero multiple of `period`, the one that drifts least. It
    /// returns `None` if there is no such wait, or if that drift does not fit an `i64`.
    ///
    /// The pairs of a wait and such a drift form a lattice. Euclid's algorithm on its basis lists ever longer waits
    /// with ever smaller drifts.
    pub(super) fn closest_return(self, period: u64, longest: u64) -> Option<Return> {
        let m = i128::from(self.m);
        let step = i128::from(self.step);
        let period = i128::from(period);
        // The basis: no wait with a drift of lcm(m, period), and the shortest wait that has a suitable drift.
        let shortest = num_integer::gcd(m, period);
        let whole_laps = m / shortest * period;
        let laps = (-step * (m / shortest).extended_gcd(&(period / shortest)).x).rem_euclid(period / shortest);
        let drift = shortest * step + laps * m;
        let mut older = LatticePoint { time: 0, drift: -whole_laps };
        let mut newer = LatticePoint { time: shortest, drift: drift % whole_laps };
        let mut best = None;
        while newer.time <= i128::from(longest) && newer.drift != 0 {
            best = i64::try_from(newer.drift).ok().map(|drift| Return { time: newer.time as u64, drift });
            let quotient = -older.drift / newer.drift;
            let next =
                LatticePoint { time: older.time + quotient * newer.time, drift: older.drift + quotient * newer.drift };
            older = newer;
            newer = next;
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

/// Returns `(x, laps)` for the least x with low ≤ step · x - m · laps ≤ high. It needs 0 < low ≤ high < m, and step
/// coprime to m. The recursion is that of Euclid's algorithm.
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
    /// The number of columns in a window.
    width: u64,
    /// The shortest wait that moves the walk to the right by less than `width`.
    rightward: Return,
    /// The shortest wait that moves the walk to the left by less than `width`.
    leftward: Return,
}

impl Visits {
    /// Finds the two waits for windows of `width` columns, where `width` is from 2 to m/2.
    pub(super) fn new(orbit: Orbit, width: u64) -> Self {
        let Orbit { m, step } = orbit;
        let right = first_multiple_in(step, m, 1, width - 1).0;
        let left = first_multiple_in(step, m, m - width + 1, m - 1).0;
        let rightward = Return { time: right, drift: orbit.column_at(right) as i64 };
        let leftward = Return { time: left, drift: orbit.column_at(left) as i64 - m as i64 };
        Self { orbit, width, rightward, leftward }
    }

    /// The times, from `from` on and without end, at which the walk is in the window that starts at column `start`.
    pub(super) fn to_window(&self, start: u64, from: u64) -> impl Iterator<Item = u64> {
        let offset_at = |time| sub_mod(self.orbit.column_at(time), start, self.orbit.m);
        let first = from + self.orbit.wait_for(offset_at(from), self.width);
        let next = |&(time, offset): &(u64, i64)| {
            let right = self.rightward;
            let left = self.leftward;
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
