//! The add-with-carry equations (Theorem 1) in a base that is a power of 2.
//!
//! Weighted by 2^i, the equations of a stretch of digits add up to one equation in that base, and they hold exactly
//! when it does. The inverse of a small exponent, a [`Reciprocal`], is checked in base 2^64. An inverse that is written
//! out is checked in base 2^n, by one multiplication.

use std::ops::Range;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::record::{BinaryProof, Equations};
use super::violation::Violation;
use crate::number::{Exponent, Residue, Word, all_ones, long_product};
use crate::pattern::{Bits, Reciprocal};
use crate::system::Limit;

/// Evaluates q · word + carry = 2^64 · next carry over `len` digits, with a smaller base for a last partial word.
///
/// Returns the carry that leaves and the number of ones among the digits. Returns `None` if an equation leaves a
/// remainder, or if there are too few words.
fn carry_through(q: u64, mut words: impl Iterator<Item = u64>, len: u64, mut carry: u64) -> Option<(u64, u64)> {
    let mut stray_bits = 0;
    let mut ones = 0;
    let mut step = |word: u64, digits: u32| {
        let total = u128::from(q) * u128::from(word) + u128::from(carry);
        stray_bits |= (total as u64) << (64 - digits);
        carry = (total >> digits) as u64;
        ones += u64::from(word.count_ones());
    };
    for _ in 0..len / 64 {
        step(words.next()?, 64);
    }
    if let digits @ 1.. = (len % 64) as u32 {
        step(words.next()? & ((1 << digits) - 1), digits);
    }
    (stray_bits == 0).then_some((carry, ones))
}

/// Whether the exponent is the ±q · 2^shift that the reciprocal inverts.
pub(super) fn matches_exponent(&Reciprocal { n, q, shift, negative, .. }: &Reciprocal, exponent: &Exponent) -> bool {
    if n != exponent.n {
        return false;
    }
    if let (Some(own), Some(q)) = (exponent.word(), Word::new(q.into(), n)) {
        return own.value == if negative { q.negated() } else { q }.rotated((shift % n) as u32).value;
    }
    i64::try_from(q).is_ok_and(|q| exponent.reduced() == Residue::from_sum([(if negative { -q } else { q }, shift)], n))
}

/// Proves that the reciprocal's digits, before their shift and flip, times q are 1 modulo 2^n - 1.
///
/// Once the carry is back where it started, each further period repeats the same equations. So one period and the last
/// partial one are enough.
pub(super) fn check_reciprocal(
    reciprocal @ &Reciprocal { n, q, kappa, .. }: &Reciprocal,
) -> Result<BinaryProof, Violation> {
    // Checks the first `len` digits, which must end with the carry `leaving`, and counts their ones. Equation 0 holds
    // the 1, so the carry that enters is one less than the κ that leaves the last of the n digits.
    let checked_ones = |len, leaving| match carry_through(q, reciprocal.words_from(0), len, kappa - 1) {
        Some((carry, ones)) if carry == leaving => Ok(ones),
        _ => Err(Violation::Sum),
    };
    let (ones, evaluated) = match reciprocal.period.filter(|&period| period < n) {
        Some(period) => {
            let in_period = checked_ones(period, kappa - 1)?;
            let in_rest = checked_ones(n % period, kappa)?;
            (n / period * in_period + in_rest, period + n % period)
        }
        None => (checked_ones(n, kappa)?, n),
    };
    Ok(BinaryProof {
        equations: Equations::InWords { evaluated },
        weight: if reciprocal.negative { n - ones } else { ones },
    })
}

/// Whether `words` are the digits at `positions` of a reciprocal that has been proved.
pub(super) fn is_window_of(reciprocal: &Reciprocal, positions: Range<u64>, words: &[u64]) -> Result<bool, Limit> {
    let mut held = Bits::held(words.iter().copied().collect(), positions.end - positions.start);
    let mut holds = true;
    for (offset, Range { start, end }) in reciprocal.parts(positions) {
        let words = held.read(offset..offset + end - start)?.iter().map(|word| word ^ reciprocal.flip());
        let through = carry_through(reciprocal.q, words, end - start, reciprocal.carry_into(start));
        holds = holds && through.is_some_and(|(carry, _)| carry == reciprocal.carry_into(end));
    }
    Ok(holds)
}

/// Whether a number a of at most n digits is the inverse of the exponent l.
///
/// In base 2^n there is one equation, l a + c = 2^n c + 1. So the low n digits of l a and the rest must add up to 1, or
/// to 2^n.
pub(super) fn is_inverse(exponent: &Exponent, inverse: &BigUint) -> bool {
    let n = exponent.n;
    if inverse.bits() > n {
        return false;
    }
    if let (Some(exponent), Some(inverse)) = (exponent.word(), inverse.to_u128()) {
        let (low, high) = exponent.times(inverse);
        return low + high == 1 || low + high == 1 << n;
    }
    let product = match exponent.dense() {
        Some(dense) => long_product(&dense.value, inverse),
        None => long_product(&exponent.reduced().written_out(), inverse),
    };
    let halves = (&product & all_ones(n)) + (product >> n);
    halves.count_ones() == 1 && [1, n + 1].contains(&halves.bits())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// From position 0, the digits are made from the same wrong κ that they are checked with. They add up, but
    /// not to the carry that belongs at their end.
    #[test]
    fn a_window_must_close_with_the_right_carry() {
        for kappa in 1..49 {
            let reciprocal = Reciprocal { n: 200, q: 49, kappa, shift: 0, negative: false, period: None };
            let words = Bits::of_reciprocal(reciprocal).read(0..100).unwrap().to_vec();
            let is_exact = (all_ones(200) * kappa + 1_u32) % 49_u32 == BigUint::ZERO;
            assert_eq!(is_window_of(&reciprocal, 0..100, &words), Ok(is_exact), "{kappa}");
        }
    }

    #[test]
    fn a_reciprocal_passes_only_with_the_right_kappa_and_period() {
        for (n, q) in (60..200).flat_map(|n| [3, 11, 49, 131].map(|q| (n, q))) {
            for (kappa, period) in (1..q).flat_map(|kappa| [None, Some(10), Some(21)].map(|period| (kappa, period))) {
                let reciprocal = Reciprocal { n, q, kappa, shift: 7, negative: n % 2 == 0, period };
                let is_exact = (all_ones(n) * kappa + 1_u32) % q == BigUint::ZERO;
                let is_periodic = period.is_none_or(|period| (1 << period) % q == 1);
                assert_eq!(check_reciprocal(&reciprocal).is_ok(), is_exact && is_periodic, "{reciprocal:?}");
                if is_exact && is_periodic {
                    let mut words = Bits::of_reciprocal(reciprocal).read(3..n).unwrap().to_vec();
                    assert_eq!(is_window_of(&reciprocal, 3..n, &words), Ok(true));
                    words[0] ^= 1 << (n % 57);
                    assert_eq!(is_window_of(&reciprocal, 3..n, &words), Ok(false));
                }
            }
        }
    }
}
