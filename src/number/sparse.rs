//! A sparse number has few terms, but may be far too long to write out. This file multiplies and divides such numbers
//! term by term, which is how a common factor is checked at n = 10^18.

use std::collections::BTreeMap;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use super::residue::Residue;
use super::term::Term;
use crate::system::MAX_BIGINT_BITS;

/// The most terms that a sparse quotient may have. The quotients for an exponent tied to n have under half as many.
const MAX_QUOTIENT_TERMS: usize = 1 << 17;

/// The length at which [`Residue::remainder`] chooses between plain bigint arithmetic and modular powers.
///
/// A dividend within the bigint limit is written out if it has at most this many digits for each run of ones, or if the
/// divisor is longer than this. Otherwise, a gap between terms of up to this many digits is crossed by a plain shift.
const DENSE_BITS: u64 = 4096;

/// Cuts sign · magnitude · 2^shift into 32-bit pieces, as (coefficient, shift) pairs for [`Residue::from_sum`]. Pieces
/// that are zero are left out.
pub(crate) fn pieces(sign: i64, magnitude: &BigUint, shift: u64) -> impl Iterator<Item = (i64, u64)> {
    let shifts = (shift..).step_by(32);
    magnitude.iter_u32_digits().map(move |piece| sign * i64::from(piece)).zip(shifts).filter(|&(piece, _)| piece != 0)
}

/// The product of the sum of `pieces` and the sum of `terms`. Both the pieces and the result are (coefficient, shift)
/// pairs, as [`Residue::from_sum`] takes them.
pub(crate) fn times_terms(pieces: &[(i64, u64)], terms: &[Term]) -> impl Iterator<Item = (i64, u64)> {
    terms.iter().flat_map(|term| {
        pieces.iter().map(|&(coefficient, shift)| (coefficient * i64::from(term.sign), shift + term.shift))
    })
}

/// Division treats a residue as the whole number that its digits spell, and ignores its modulus.
impl Residue {
    /// This number modulo a positive divisor.
    pub(crate) fn remainder(&self, divisor: &BigUint) -> BigUint {
        let is_dense = divisor.bits() > DENSE_BITS || self.bits() <= DENSE_BITS * self.ones.len() as u64;
        if is_dense && self.bits() <= MAX_BIGINT_BITS {
            return self.written_out() % divisor;
        }
        // Horner's rule, with a modular power for each gap between terms.
        let divisor = BigInt::from(divisor.clone());
        let shifted = |value: BigInt, gap: u64| match gap {
            ..=DENSE_BITS => (value << gap).mod_floor(&divisor),
            _ => (value * BigInt::from(2).modpow(&gap.into(), &divisor)).mod_floor(&divisor),
        };
        let mut remainder = BigInt::ZERO;
        let mut position = self.bits();
        for term in self.non_adjacent_form() {
            remainder = shifted(remainder, position - term.shift) + term.sign;
            position = term.shift;
        }
        shifted(remainder, position).into_parts().1
    }

    /// The quotient by an odd divisor, if the division is exact and the quotient has few terms.
    ///
    /// This is long division from the lowest digit up. Each step takes off ±divisor · 2^shift, with the sign that
    /// clears two digits, so the quotient comes out in non-adjacent form.
    pub(crate) fn exact_quotient(&self, divisor: &Self) -> Option<Self> {
        let divisor = divisor.non_adjacent_form();
        let lowest = divisor.last().filter(|lowest| lowest.shift == 0)?;
        // What is left of the dividend, as a map from each shift to its coefficient.
        let mut rest = BTreeMap::new();
        rest.extend(self.non_adjacent_form().iter().map(|term| (term.shift, i64::from(term.sign))));
        let mut quotient = Vec::new();
        while let Some((shift, coefficient)) = rest.pop_first() {
            // An even coefficient leaves this digit zero, and carries into the next.
            if coefficient % 2 == 0 {
                if coefficient != 0 {
                    *rest.entry(shift + 1).or_default() += coefficient / 2;
                }
                continue;
            }
            if shift > self.bits() || quotient.len() == MAX_QUOTIENT_TERMS {
                return None;
            }
            // The rest is 1 or 3 modulo 4 here, and the divisor is congruent to the sign of its lowest term.
            let modulo_4 = (coefficient + 2 * rest.get(&(shift + 1)).unwrap_or(&0)).rem_euclid(4);
            let sign = (2 - modulo_4) * i64::from(lowest.sign);
            quotient.push((sign, shift));
            rest.insert(shift, coefficient);
            for term in &divisor {
                *rest.entry(shift + term.shift).or_default() -= sign * i64::from(term.sign);
            }
        }
        Some(Self::from_sum(quotient, self.bits() + 2))
    }
}

#[cfg(test)]
mod tests {
    use num_traits::Zero;
    use proptest::prelude::*;

    use super::*;
    use crate::number::runs_of_ones;
    use crate::query::testing::seeded;

    fn sparse_numbers() -> impl Strategy<Value = BigUint> {
        let term = (-9..9_i32, prop_oneof![0..40_u32, 0..30_000_u32]);
        prop::collection::vec(term, 1..5).prop_map(|terms| {
            let sum: BigInt = terms.into_iter().map(|(coefficient, shift)| BigInt::from(coefficient) << shift).sum();
            sum.into_parts().1
        })
    }

    fn as_runs(value: &BigUint) -> Residue {
        Residue { n: value.bits() + 2, ones: runs_of_ones(value).collect() }
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn agrees_with_numbers_that_are_written_out(a in sparse_numbers(), b in sparse_numbers(), divisor in 1..u128::MAX) {
            prop_assert_eq!(as_runs(&a).remainder(&divisor.into()), &a % divisor);

            let odd = b | BigUint::ONE;
            let quotient = |dividend| as_runs(dividend).exact_quotient(&as_runs(&odd)).map(|runs| runs.value().unwrap());
            let product = &a * &odd;
            prop_assert_eq!(quotient(&product), Some(a.clone()));
            prop_assert_eq!(quotient(&a).is_some(), (&a % &odd).is_zero());
        }
    }
}
