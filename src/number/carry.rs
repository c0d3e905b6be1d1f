//! Two facts about the carries c_i in the add-with-carry equations of Kölsch's Theorem 1.
//!
//! Digits a_i are those of the inverse of Σ t_j 2^j exactly when some carries satisfy, for all i modulo n,
//!
//! ```text
//! 2 c_i - c_(i-1) + [i = 0] = Σ t_j a_(i-j)
//! ```

use std::ops::Range;

use super::term::Term;

/// The values that a carry may have: from the sum of the negative t_j up to, but not including, the sum of the positive
/// t_j.
pub(crate) fn carry_range(terms: &[Term]) -> Range<i64> {
    let positive = terms.iter().filter(|term| term.sign.is_positive()).count() as i64;
    let negative = terms.len() as i64 - positive;
    -negative..positive
}

/// The only carry that can enter a stretch of consecutive equations.
///
/// `side(i)` is the right-hand side of the i-th equation of the stretch, less 1 if that is the equation for digit 0.
/// The first 32 equations, weighted by 2^i, add up to carry + Σ side(i) 2^i ≡ 0 (mod 2^32), which fixes an `i32`.
pub(crate) fn entering_carry(side: impl Fn(u64) -> i32) -> i32 {
    (0..32).fold(0_i32, |carry, i| carry.wrapping_sub(side(i) << i))
}
