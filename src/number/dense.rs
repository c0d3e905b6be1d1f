//! A residue modulo 2^n - 1 is dense if it has so many runs of ones that it is better held as a bigint.
//!
//! As a list of runs or of signed terms, such a number takes hundreds of times the room of its digits. This file
//! decides which sums are dense, reduces them, and repeats the operations of [`Residue`] on the bigint. The tests
//! compare the two versions of each operation.

use num_bigint::{BigInt, BigUint};
use num_traits::Signed;

use super::modular::prime_factors;
use super::residue::{Residue, ShortestForm, runs_of_ones};
use super::rotation::{Leader, all_ones, rotate_up};
use crate::system::{Limit, MAX_BIGINT_BITS, require_bigint};

/// A residue with at most this many runs of ones is never held as a bigint.
const FEW_RUNS: u64 = 64;

/// Adding up this many digits costs about as much as sorting one run of ones into a list.
const DIGITS_PER_RUN: u64 = 1024;

/// A number below 2^n - 1 with more than [`FEW_RUNS`] runs of ones.
///
/// No cyclic shift of a family's exponent, or of its negative, has that many. If n is past the bigint limit, the number
/// has at most n/2 digits.
#[derive(Clone, Debug)]
pub(crate) struct Dense {
    pub(crate) n: u64,
    pub(crate) value: BigUint,
}

/// The number of runs of ones in all the coefficients of a sum, whose `parts` are (coefficient, shift).
pub(crate) fn count_runs_in_sum(parts: &[(BigInt, u64)]) -> u64 {
    parts.iter().map(|(coefficient, _)| count_runs(coefficient.magnitude())).sum()
}

/// The number of runs of ones, counted as the ones that have no one just below them.
fn count_runs(value: &BigUint) -> u64 {
    let mut digit_below = 0;
    let mut runs = 0;
    for word in value.iter_u64_digits() {
        runs += u64::from((word & !(word << 1 | digit_below)).count_ones());
        digit_below = word >> 63;
    }
    runs
}

/// Whether Σ coefficient · 2^shift is quicker to reduce modulo 2^n - 1 as a bigint than as a list of runs.
pub(crate) fn is_dense_sum(parts: &[(BigInt, u64)], n: u64) -> bool {
    let runs = count_runs_in_sum(parts);
    let digits = if n <= MAX_BIGINT_BITS { Some(n) } else { unreduced_length(parts, n) };
    runs > FEW_RUNS && digits.is_some_and(|digits| digits.saturating_mul(parts.len() as u64) <= DIGITS_PER_RUN * runs)
}

/// A bound on the number of digits of the sum, for an n whose modulus is too long to hold.
///
/// `None` unless every part is positive and the bound is within both n/2 and the bigint limit. Such a sum can be added
/// up without the modulus.
fn unreduced_length(parts: &[(BigInt, u64)], n: u64) -> Option<u64> {
    let longest = parts.iter().map(|(coefficient, shift)| coefficient.bits() + shift % n).max()?;
    let length = longest + u64::from(parts.len().next_power_of_two().ilog2());
    let is_positive = parts.iter().all(|(coefficient, _)| coefficient.is_positive());
    (is_positive && length <= MAX_BIGINT_BITS.min(n / 2)).then_some(length)
}

/// Σ coefficient · 2^shift modulo 2^n - 1, for a sum that [`is_dense_sum`] accepts.
pub(crate) fn reduce_dense_sum(parts: &[(BigInt, u64)], n: u64) -> BigUint {
    let mut sum = BigUint::ZERO;
    for (coefficient, shift) in parts {
        let magnitude = reduce_modulo_all_ones(coefficient.magnitude() << (shift % n), n);
        sum += if coefficient.is_negative() { all_ones(n) - magnitude } else { magnitude };
    }
    reduce_modulo_all_ones(sum, n)
}

/// The remainder modulo 2^n - 1.
///
/// Since 2^n ≡ 1, the digits above any multiple of n can be cut off and added to those below. Each cut is near the
/// middle, so the time is linear.
fn reduce_modulo_all_ones(mut value: BigUint, n: u64) -> BigUint {
    while value.bits() > n {
        let cut = (value.bits() / 2).next_multiple_of(n);
        value = (&value & all_ones(cut)) + (value >> cut);
    }
    if value.count_ones() == n { BigUint::ZERO } else { value }
}

impl Dense {
    /// Wraps a value below 2^n - 1. A value with too few runs to be dense comes back as the error, in runs.
    pub(crate) fn new(value: BigUint, n: u64) -> Result<Self, Residue> {
        let dense = Self { n, value };
        if count_runs(&dense.value) > FEW_RUNS { Ok(dense) } else { Err(dense.to_runs()) }
    }

    /// The same residue as its runs of ones, which takes far more room.
    pub(crate) fn to_runs(&self) -> Residue {
        Residue { n: self.n, ones: runs_of_ones(&self.value).collect() }
    }

    /// The numbers of (positive, negative) terms in the non-adjacent form.
    ///
    /// For the value x, the terms stand at the digits where ⌊3x/2⌋ and ⌊x/2⌋ differ, and are positive where ⌊3x/2⌋ has
    /// the one.
    pub(crate) fn count_terms_by_sign(&self) -> (u64, u64) {
        let half = &self.value >> 1_u32;
        let three_halves = &self.value + &half;
        let shared = (&half & &three_halves).count_ones();
        (three_halves.count_ones() - shared, half.count_ones() - shared)
    }

    /// Whether the zeros above the number fill at least half of the n digits, which makes them the longest run.
    fn is_short(&self) -> bool {
        2 * self.value.bits() <= self.n
    }

    /// The number of different cyclic shifts, as in [`Residue::coset_size`].
    pub(crate) fn coset_size(&self) -> u64 {
        if self.is_short() {
            return self.n;
        }
        // The periods are the multiples of the least one, so each prime factor of n can be taken out in turn.
        let mut period = self.n;
        for prime in prime_factors(self.n) {
            while period.is_multiple_of(prime) && rotate_up(&self.value, period / prime, self.n) == self.value {
                period /= prime;
            }
        }
        period
    }

    /// The least member of the cyclotomic coset, as in [`Residue::coset_leader`].
    pub(crate) fn coset_leader(&self) -> Result<BigUint, Limit> {
        if self.is_short() {
            require_bigint(self.value.bits())?;
            return Ok(self.shortest_form().magnitude);
        }
        require_bigint(self.n)?;
        Ok(Leader::of_bits(&self.value, self.n).value)
    }

    /// The shortest of all cyclic shifts of the residue and of its negative, as in [`Residue::shortest_form`].
    pub(crate) fn shortest_form(&self) -> ShortestForm<BigUint> {
        if self.is_short() {
            let shift = self.value.trailing_zeros().unwrap_or(0);
            return ShortestForm { negative: false, magnitude: &self.value >> shift, shift };
        }
        let (negative, shift) = self.longest_run();
        let rotated = rotate_up(&self.value, self.n - shift, self.n);
        ShortestForm { negative, magnitude: if negative { all_ones(self.n) - rotated } else { rotated }, shift }
    }

    /// The longest run of equal digits around the cycle, as (whether it is of ones, the position just past it). Among
    /// runs of equal length, zeros are preferred, and then the later run.
    fn longest_run(&self) -> (bool, u64) {
        let n = self.n;
        let mut runs = runs_of_ones(&self.value);
        // A run through the top digit goes on at the bottom, so the cycle then starts with the second run of ones.
        let wraps = self.value.bit(0) && self.value.bit(n - 1);
        let end_of_wrapped = if wraps { runs.next().map(|run| run.end) } else { None };
        let mut runs = runs.peekable();
        let first_start = runs.peek().map_or(0, |run| run.start);

        let mut longest = DigitRun { len: 0, is_zeros: false, end: 0 };
        while let Some(ones) = runs.next() {
            // Positions in the last two runs count on past n.
            let (ones_end, zeros_end) = match runs.peek() {
                Some(next) => (ones.end, next.start),
                None => (ones.end + end_of_wrapped.unwrap_or(0), n + first_start),
            };
            let run_of_ones = DigitRun { len: ones_end - ones.start, is_zeros: false, end: ones_end };
            let run_of_zeros = DigitRun { len: zeros_end - ones_end, is_zeros: true, end: zeros_end };
            for run in [run_of_ones, run_of_zeros] {
                if (run.len, run.is_zeros) >= (longest.len, longest.is_zeros) {
                    longest = run;
                }
            }
        }
        (!longest.is_zeros, longest.end % n)
    }
}

/// A run of equal digits, as a candidate for the longest.
struct DigitRun {
    len: u64,
    is_zeros: bool,
    /// The position just past the run.
    end: u64,
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::number::euclid::invert_residue;
    use crate::number::{Exponent, carry_range, invert_directly};
    use crate::query::testing::seeded;

    fn assert_agrees_with_runs(parts: &[(BigInt, u64)], n: u64) {
        let exponent = Exponent::of_sum(parts, n);
        let runs = Residue::of_parts(parts, n);
        let terms = runs.non_adjacent_form();
        assert_eq!(exponent.reduced(), runs);
        assert_eq!(exponent.term_count(), terms.len());
        assert_eq!(exponent.carry_range(), carry_range(&terms));
        assert_eq!(exponent.terms(), terms);
        assert_eq!((exponent.bits(), exponent.weight()), (runs.bits(), runs.weight()));
        assert_eq!(exponent.value(), runs.value());
        assert_eq!(exponent.coset_size(), runs.coset_size());
        assert_eq!(exponent.coset_leader(), runs.coset_leader());
        assert_eq!(invert_directly(&exponent), invert_residue(&runs));
        if let Some(dense) = exponent.dense() {
            let own = dense.shortest_form();
            let plain = runs.shortest_form();
            assert_eq!((own.negative, own.shift), (plain.negative, plain.shift));
            assert_eq!(own.magnitude, plain.magnitude.written_out());
        }
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn a_sum_agrees_with_its_runs(
            parts in prop::collection::vec((prop::collection::vec(any::<u8>(), 0..150), 0..3000_u64), 1..4),
            n in prop_oneof![2..2500_u64, Just(1 << 40)],
        ) {
            let parts: Vec<_> = parts.iter().map(|(bytes, shift)| (BigInt::from_signed_bytes_le(bytes), *shift)).collect();
            assert_agrees_with_runs(&parts, n);
        }

        #[test]
        fn a_repeated_block_agrees_with_its_runs(block in 1..4095_u32, copies in 70..130_u64) {
            let n = 12 * copies;
            let parts = [(BigInt::from(all_ones(n) / 4095_u32 * block), 0)];
            prop_assert!(Exponent::of_sum(&parts, n).dense().is_some());
            assert_agrees_with_runs(&parts, n);
        }
    }
}
