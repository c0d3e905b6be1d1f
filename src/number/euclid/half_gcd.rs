//! The half-gcd takes many steps of Euclid's algorithm at once, chosen from the leading digits alone.
//!
//! num-bigint's own inverse does one long division for each step. Here the steps for the top half of the digits are
//! found recursively and applied as one matrix. Any matrix of determinant ±1 keeps the gcd, so a step that the lower
//! digits would have changed costs time, but cannot make the result wrong.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};

use crate::number::long::map_pair_in_parallel;

/// Extra leading bits that are kept when choosing steps, so that the ignored low bits seldom matter.
const GUARD_BITS: usize = 4;

/// The most bits that one round in machine words removes. Twice this, with the guard bits, fits an `i128`.
const WORD_GAIN: usize = 58;

/// Up to this length, each round is chosen in machine words, as in Lehmer's algorithm, with no deeper recursion.
const LEHMER_BITS: usize = 1500;

/// Some steps of Euclid's algorithm, as the rows of a matrix of determinant ±1. The matrix times the column (a, b)
/// before the steps is the column after them.
pub(super) struct Transform([[IBig; 2]; 2]);

/// The dot product x a + y b.
fn dot([x, y]: &[IBig; 2], [a, b]: [&IBig; 2]) -> IBig {
    x * a + y * b
}

impl Transform {
    fn from_words(rows: [[i128; 2]; 2]) -> Self {
        Self(rows.map(|row| row.map(IBig::from)))
    }

    /// The length of one entry, as an estimate of the length of all four.
    fn bits(&self) -> u64 {
        self.0[1][1].bit_len() as u64
    }

    fn columns(&self) -> [[&IBig; 2]; 2] {
        [0, 1].map(|column| [&self.0[0][column], &self.0[1][column]])
    }

    /// Turns cofactors (x, y) of the pair after these steps into cofactors of the pair before them, with the same value
    /// of x a + y b. That is the row (x, y) times this matrix.
    pub(super) fn cofactors_before(&self, row: &[IBig; 2]) -> [IBig; 2] {
        map_pair_in_parallel(self.bits(), self.columns().each_ref(), |&column| dot(row, column))
    }

    /// These steps followed by those of `next`: the matrix product `next` · `self`.
    fn then(&self, next: &Self) -> Self {
        Self(map_pair_in_parallel(self.bits().min(next.bits()), next.0.each_ref(), |row| {
            self.columns().map(|column| dot(row, column))
        }))
    }
}

/// One ordinary step of Euclid's algorithm: (a, b) becomes (b, a mod b).
pub(super) fn division_step(a: &mut IBig, b: &mut IBig) -> Transform {
    let (quotient, remainder) = (&*a).div_rem(&*b);
    *a = std::mem::replace(b, remainder);
    Transform([[IBig::ZERO, IBig::ONE], [IBig::ONE, -quotient]])
}

/// Takes steps on a ≥ b ≥ 0 until b has at most `stop` bits, and returns those steps. `stop` is at least half the
/// length of a.
pub(super) fn reduce(a: &mut IBig, b: &mut IBig, stop: usize) -> Transform {
    if a.bit_len() < 127 {
        return reduce_words(a, b, stop);
    }
    // The gain of a round is the number of bits that it aims to remove. That takes twice as many leading bits.
    let largest_gain = if a.bit_len() <= LEHMER_BITS {
        WORD_GAIN
    } else {
        (a.bit_len().saturating_sub(stop) / 2 + GUARD_BITS).max(WORD_GAIN)
    };
    let mut total: Option<Transform> = None;
    let mut stalled = false;
    while b.bit_len() > stop {
        let size = a.bit_len();
        let gain = largest_gain.min(size - stop);
        let cut = size.saturating_sub(2 * (gain + GUARD_BITS));
        // Leading bits are no help if they just failed to shorten a, if they are the whole number, or if b is so much
        // shorter than a that one quotient makes the whole gain.
        let by_division = stalled || cut == 0 || size - b.bit_len() >= gain;
        let step = if by_division { division_step(a, b) } else { reduce_by_top(a, b, cut, gain) };
        stalled = !by_division && a.bit_len() >= size;
        total = Some(match total {
            Some(total) => total.then(&step),
            None => step,
        });
    }
    total.unwrap_or_else(|| Transform::from_words([[1, 0], [0, 1]]))
}

/// Removes about `gain` bits from a and b, with steps chosen from their bits above position `cut`.
fn reduce_by_top(a: &mut IBig, b: &mut IBig, cut: usize, gain: usize) -> Transform {
    let (low_a, mut top_a) = take_and_split(a, cut);
    let (low_b, mut top_b) = take_and_split(b, cut);
    let stop = top_a.bit_len() - gain;
    let step = reduce(&mut top_a, &mut top_b, stop);

    // The top parts have been through the steps already, so only the low parts need the matrix.
    let [new_low_a, new_low_b] = map_pair_in_parallel(step.bits(), step.0.each_ref(), |row| dot(row, [&low_a, &low_b]));
    *a = (top_a << cut) + new_low_a;
    *b = (top_b << cut) + new_low_b;

    // The low parts may have spoilt a ≥ b ≥ 0. Negating or swapping rows restores it, and keeps the determinant ±1.
    let Transform(mut rows) = step;
    make_non_negative(a, &mut rows[0]);
    make_non_negative(b, &mut rows[1]);
    if a < b {
        std::mem::swap(a, b);
        rows.swap(0, 1);
    }
    Transform(rows)
}

/// Splits a non-negative number into its (low, top) parts at bit `cut`. It leaves zero behind, to avoid a copy.
fn take_and_split(number: &mut IBig, cut: usize) -> (IBig, IBig) {
    let (low, top) = std::mem::take(number).unsigned_abs().split_bits(cut);
    (IBig::from(low), IBig::from(top))
}

/// If the number is negative, negates both it and the matrix row that produced it.
fn make_non_negative(number: &mut IBig, row: &mut [IBig; 2]) {
    if *number < IBig::ZERO {
        for value in row.iter_mut().chain([number]) {
            *value = -std::mem::take(value);
        }
    }
}

/// The base case of [`reduce`], for numbers that fit an `i128`.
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
