//! The inverse of ±q · 2^h for an odd q that fits a word: the digits of a fraction κ/q, made 64 at a time.
//!
//! With κ = (1 - 2^n)^-1 mod q, the inverse of q is y = (κ (2^n - 1) + 1)/q. So q y + (κ - 1) = κ 2^n, whose
//! lowest n digits are zero. When that sum is worked out from the lowest digit up, the carry into position i is
//! κ 2^(n-i) mod q, and it decides all digits of y from there up.

use std::ops::Range;

use super::tape::Tape;
use crate::number::{mul_mod, order_of_two, pow_mod};
use crate::system::{Limit, MAX_PERIOD};

/// The inverse of a small exponent ±q · 2^shift modulo 2^n - 1, held as the numbers from which its digits follow.
///
/// The methods write y for the inverse of q alone, which is (κ (2^n - 1) + 1)/q.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reciprocal {
    pub(crate) n: u64,
    /// The odd part of the exponent, which is above 1.
    pub(crate) q: u64,
    /// κ, the inverse of 1 - 2^n modulo q.
    pub(crate) kappa: u64,
    /// The inverse's digit i is digit i + shift of y, flipped if the exponent is negative.
    pub(crate) shift: u64,
    /// Whether the exponent is -q · 2^shift.
    pub(crate) negative: bool,
    /// The period of the digits, which is the order of 2 modulo q. It is `None` if it is too long to be worth finding.
    pub(crate) period: Option<u64>,
}

/// Splits the `len` positions from `start` on, taken modulo n, into at most two ranges that do not wrap around. Each
/// item is (the number of positions in earlier items, the range).
pub(crate) fn split_cyclic_range(start: u64, len: u64, n: u64) -> impl Iterator<Item = (u64, Range<u64>)> {
    let below_top = len.min(n - start);
    [(0, start..start + below_top), (below_top, 0..len - below_top)].into_iter().filter(|(_, part)| !part.is_empty())
}

impl Reciprocal {
    /// Whether the digits repeat only after more than [`MAX_PERIOD`] places.
    pub(crate) fn has_long_period(&self) -> bool {
        self.period.is_none() && self.q > MAX_PERIOD && order_of_two(self.q).is_none()
    }

    /// The carry into `position` in the sum q y + (κ - 1). The κ - 1 enters as the carry into position 0.
    pub(crate) fn carry_into(&self, position: u64) -> u64 {
        if position == 0 { self.kappa - 1 } else { mul_mod(self.kappa, pow_mod(2, self.n - position, self.q), self.q) }
    }

    /// The digits of y from `position` up, 64 to a word. They go on past n as if they had no end.
    pub(crate) fn words_from(&self, position: u64) -> impl Iterator<Item = u64> + use<> {
        let q = self.q;
        let mut carry = self.carry_into(position);
        // Newton's iteration for -1/q modulo 2^64, from three right digits.
        let factor = (0..5).fold(q, |x, _| x.wrapping_mul(2_u64.wrapping_sub(q.wrapping_mul(x)))).wrapping_neg();
        std::iter::repeat_with(move || {
            // This is the one word for which q · word + carry ends in 64 zeros.
            let word = carry.wrapping_mul(factor);
            carry = ((u128::from(word) * u128::from(q) + u128::from(carry)) >> 64) as u64;
            word
        })
    }

    /// The positions of y that hold the inverse's digits at `positions`, split as by [`split_cyclic_range`].
    pub(crate) fn parts(&self, positions: Range<u64>) -> impl Iterator<Item = (u64, Range<u64>)> + use<> {
        split_cyclic_range((positions.start + self.shift) % self.n, positions.end - positions.start, self.n)
    }

    /// The mask whose XOR turns a word of y into one of the inverse: all ones for a negative exponent, and otherwise 0.
    pub(crate) fn flip(&self) -> u64 {
        0_u64.wrapping_sub(self.negative.into())
    }

    /// Replaces the contents of the tape by the inverse's digits at `positions`. At most one period of each part is
    /// found by division, and the rest is copied.
    pub(super) fn write(&self, tape: &mut Tape, positions: Range<u64>) -> Result<(), Limit> {
        tape.reset(positions.end - positions.start)?;
        for (_, part) in self.parts(positions) {
            let len = part.end - part.start;
            let divided = self.period.map_or(len, |period| period.min(len));
            for (done, word) in (0..divided.div_ceil(64)).zip(self.words_from(part.start)) {
                tape.push(word ^ self.flip(), (divided - 64 * done).min(64));
            }
            tape.repeat(divided, len - divided);
        }
        Ok(())
    }
}
