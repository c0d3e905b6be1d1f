//! Many steps of Euclid's algorithm at once, from the leading digits alone.
//!
//! num-bigint's own inverse does one long division for each step. Here the steps for the top half
//! of the digits are found recursively and applied as one matrix. Any matrix of determinant ±1
//! keeps the gcd, so a step that the lower digits would have changed costs time, never truth.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

/// Extra leading bits that keep the ignored ones from mattering.
const GUARD_BITS: u64 = 4;

/// A matrix of determinant ±1 that acts on the column (a, b).
pub(super) struct Transform([[BigInt; 2]; 2]);

impl Transform {
    fn from_words(rows: [[i128; 2]; 2]) -> Self {
        Self(rows.map(|row| row.map(BigInt::from)))
    }

    /// The row vector times this matrix.
    pub(super) fn after(&self, [x, y]: &[BigInt; 2]) -> [BigInt; 2] {
        let [top, bottom] = &self.0;
        [x * &top[0] + y * &bottom[0], x * &top[1] + y * &bottom[1]]
    }

    fn then(&self, next: &Self) -> Self {
        Self(next.0.each_ref().map(|row| self.after(row)))
    }
}

/// One ordinary step.
pub(super) fn divide(a: &mut BigInt, b: &mut BigInt) -> Transform {
    let (quotient, remainder) = a.div_rem(b);
    *a = std::mem::replace(b, remainder);
    Transform([[0.into(), 1.into()], [1.into(), -quotient]])
}

/// Takes steps on a ≥ b ≥ 0 until b has at most `stop` bits, which is at least half of a's.
pub(super) fn reduce(a: &mut BigInt, b: &mut BigInt, stop: u64) -> Transform {
    if a.bits() < 127 {
        return reduce_words(a, b, stop);
    }
    let largest_gain = (a.bits().saturating_sub(stop) / 2 + GUARD_BITS).max(58);
    let mut total: Option<Transform> = None;
    let mut stalled = false;
    while b.bits() > stop {
        let size = a.bits();
        let gain = largest_gain.min(size - stop);
        let cut = size.saturating_sub(2 * (gain + GUARD_BITS));
        let by_division = stalled || cut == 0 || size - b.bits() >= gain;
        let step = if by_division { divide(a, b) } else { reduce_by_top(a, b, cut, gain) };
        stalled = !by_division && a.bits() >= size;
        total = Some(match total {
            Some(total) => total.then(&step),
            None => step,
        });
    }
    total.unwrap_or_else(|| Transform::from_words([[1, 0], [0, 1]]))
}

/// Removes about `gain` bits, with steps chosen by the bits above `cut`.
fn reduce_by_top(a: &mut BigInt, b: &mut BigInt, cut: u64, gain: u64) -> Transform {
    let (mut top_a, mut top_b) = (&*a >> cut, &*b >> cut);
    let (low_a, low_b) = (&*a - (&top_a << cut), &*b - (&top_b << cut));
    let stop = top_a.bits() - gain;
    let Transform(mut rows) = reduce(&mut top_a, &mut top_b, stop);
    for ((number, top), row) in [&mut *a, &mut *b].into_iter().zip([top_a, top_b]).zip(&mut rows) {
        *number = (top << cut) + &row[0] * &low_a + &row[1] * &low_b;
        if number.is_negative() {
            for value in row.iter_mut().chain([number]) {
                *value = -std::mem::take(value);
            }
        }
    }
    if a < b {
        std::mem::swap(a, b);
        rows.swap(0, 1);
    }
    Transform(rows)
}

fn reduce_words(a: &mut BigInt, b: &mut BigInt, stop: u64) -> Transform {
    let [mut x, mut y] = [&*a, &*b].map(|number| number.to_i128().expect("fewer than 127 bits"));
    let [mut top, mut bottom] = [[1, 0], [0, 1]];
    while y >> stop != 0 {
        let quotient = x / y;
        (x, y) = (y, x - quotient * y);
        (top, bottom) = (bottom, [top[0] - quotient * bottom[0], top[1] - quotient * bottom[1]]);
    }
    (*a, *b) = (x.into(), y.into());
    Transform::from_words([top, bottom])
}
