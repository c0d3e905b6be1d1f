//! Many steps of Euclid's algorithm at once, from the leading digits alone.
//!
//! num-bigint's own inverse does one long division for each step. Here the steps for the top half
//! of the digits are found recursively and applied as one matrix. Any matrix of determinant ±1
//! keeps the gcd, so a step that the lower digits would have changed costs time, never truth.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};

use crate::number::long::on_both;

/// Extra leading bits that keep the ignored ones from mattering.
const GUARD_BITS: usize = 4;

/// Up to this length, steps are chosen from the leading 126 bits alone, as by Lehmer, with no recursion.
const LEHMER_BITS: usize = 1500;

/// A matrix of determinant ±1 that acts on the column (a, b).
pub(super) struct Transform([[IBig; 2]; 2]);

/// x a + y b.
fn combined([x, y]: &[IBig; 2], [a, b]: [&IBig; 2]) -> IBig {
    x * a + y * b
}

impl Transform {
    fn from_words(rows: [[i128; 2]; 2]) -> Self {
        Self(rows.map(|row| row.map(IBig::from)))
    }

    fn bits(&self) -> u64 {
        self.0[1][1].bit_len() as u64
    }

    fn columns(&self) -> [[&IBig; 2]; 2] {
        [0, 1].map(|column| [&self.0[0][column], &self.0[1][column]])
    }

    /// The row vector times this matrix.
    pub(super) fn after(&self, row: &[IBig; 2]) -> [IBig; 2] {
        on_both(self.bits(), self.columns().each_ref(), |&column| combined(row, column))
    }

    fn then(&self, next: &Self) -> Self {
        Self(on_both(self.bits().min(next.bits()), next.0.each_ref(), |row| {
            self.columns().map(|column| combined(row, column))
        }))
    }
}

/// One ordinary step.
pub(super) fn divide(a: &mut IBig, b: &mut IBig) -> Transform {
    let (quotient, remainder) = (&*a).div_rem(&*b);
    *a = std::mem::replace(b, remainder);
    Transform([[IBig::ZERO, IBig::ONE], [IBig::ONE, -quotient]])
}

/// Takes steps on a ≥ b ≥ 0 until b has at most `stop` bits, which is at least half of a's.
pub(super) fn reduce(a: &mut IBig, b: &mut IBig, stop: usize) -> Transform {
    if a.bit_len() < 127 {
        return reduce_words(a, b, stop);
    }
    let largest_gain =
        if a.bit_len() <= LEHMER_BITS { 58 } else { (a.bit_len().saturating_sub(stop) / 2 + GUARD_BITS).max(58) };
    let mut total: Option<Transform> = None;
    let mut stalled = false;
    while b.bit_len() > stop {
        let size = a.bit_len();
        let gain = largest_gain.min(size - stop);
        let cut = size.saturating_sub(2 * (gain + GUARD_BITS));
        let by_division = stalled || cut == 0 || size - b.bit_len() >= gain;
        let step = if by_division { divide(a, b) } else { reduce_by_top(a, b, cut, gain) };
        stalled = !by_division && a.bit_len() >= size;
        total = Some(match total {
            Some(total) => total.then(&step),
            None => step,
        });
    }
    total.unwrap_or_else(|| Transform::from_words([[1, 0], [0, 1]]))
}

/// Removes about `gain` bits, with steps chosen by the bits above `cut`.
fn reduce_by_top(a: &mut IBig, b: &mut IBig, cut: usize, gain: usize) -> Transform {
    let [(low_a, mut top_a), (low_b, mut top_b)] = [&mut *a, &mut *b].map(|number| {
        let (low, top) = std::mem::take(number).unsigned_abs().split_bits(cut);
        (IBig::from(low), IBig::from(top))
    });
    let stop = top_a.bit_len() - gain;
    let step = reduce(&mut top_a, &mut top_b, stop);
    let lows = on_both(step.bits(), step.0.each_ref(), |row| combined(row, [&low_a, &low_b]));
    let Transform(mut rows) = step;
    for (((number, top), low), row) in [&mut *a, &mut *b].into_iter().zip([top_a, top_b]).zip(lows).zip(&mut rows) {
        *number = (top << cut) + low;
        if *number < IBig::ZERO {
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

fn reduce_words(a: &mut IBig, b: &mut IBig, stop: usize) -> Transform {
    let [mut x, mut y] = [&*a, &*b].map(|number| i128::try_from(number).expect("fewer than 127 bits"));
    let [mut top, mut bottom] = [[1, 0], [0, 1]];
    while y >> stop != 0 {
        let quotient = (x as u128 / y as u128) as i128;
        (x, y) = (y, x - quotient * y);
        (top, bottom) = (bottom, [top[0] - quotient * bottom[0], top[1] - quotient * bottom[1]]);
    }
    (*a, *b) = (x.into(), y.into());
    Transform::from_words([top, bottom])
}
