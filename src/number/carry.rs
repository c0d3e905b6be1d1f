//! What Kölsch's Theorem 1 says of the carries of a product with signed terms t_j.

use std::ops::Range;

use super::exponent::Term;

/// The values that a carry may have: from the sum of the negative t_j up to, but not including, that of the positive.
pub(crate) fn carry_range(terms: &[Term]) -> Range<i64> {
    let positive = terms.iter().filter(|term| term.sign.is_positive()).count() as i64;
    positive - terms.len() as i64..positive
}

/// The only carry that can enter a row of equations, given each one's right-hand side less its [i = 0].
///
/// The first 32 of them, weighted by 2^i, add up to carry + Σ side_i 2^i ≡ 0 (mod 2^32).
pub(crate) fn entering_carry(side: impl Fn(u64) -> i32) -> i32 {
    (0..32).fold(0_i32, |carry, i| carry.wrapping_sub(side(i) << i))
}
