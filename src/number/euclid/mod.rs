//! The extended Euclidean algorithm inverts a bigint directly. It shares nothing with the closed forms.
//!
//! The pair (a, b) starts as (modulus, value), and is reduced to (gcd, 0) while the steps are recorded. Going back
//! through them gives cofactors with x · modulus + y · value = gcd, and y is the inverse if the gcd is 1.
//!
//! Most steps are taken by the half-gcd. A value above [`MAX_DENSE_BITS`] first gets a few [`SparseStep`]s, which
//! usually bring it within that limit if it has few terms.

mod half_gcd;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, RemEuclid};
use num_bigint::BigUint;

use super::dense::Dense;
use super::factor::CommonFactor;
use super::long::{from_dashu, to_dashu};
use super::residue::{Residue, ShortestForm};
use super::rotation::{all_ones, rotate_up};
use crate::system::{Limit, MAX_DENSE_BITS, linear_peak, product_peak, require_bigint, require_memory};
use half_gcd::{Transform, division_step, reduce};

/// The most sparse steps that are spent on bringing a long value within [`MAX_DENSE_BITS`].
const MAX_SPARSE_STEPS: usize = 96;

/// The result of a direct inversion. The outer error is a limit that stopped the work, and the inner error is the
/// common factor that shows there is no inverse.
pub(crate) type Inversion = Result<Result<BigUint, CommonFactor>, Limit>;

/// The inverse modulo 2^n - 1 of an exponent that is held as its runs of ones.
pub(crate) fn invert_residue(exponent: &Residue) -> Inversion {
    let n = exponent.n;
    require_bigint(n)?;
    let ShortestForm { negative, magnitude, shift } = exponent.shortest_form();
    invert_shortest(&ShortestForm { negative, magnitude: magnitude.value()?, shift }, n)
}

/// The inverse modulo 2^n - 1 of an exponent that is held as a bigint.
pub(crate) fn invert_dense(exponent: &Dense) -> Inversion {
    require_bigint(exponent.n)?;
    invert_shortest(&exponent.shortest_form(), exponent.n)
}

/// The inverse of ±magnitude · 2^shift modulo 2^n - 1.
///
/// The cost depends on the length of the number inverted, so only the magnitude is. The sign and the shift are undone
/// afterwards.
fn invert_shortest(shortest: &ShortestForm<BigUint>, n: u64) -> Inversion {
    let modulus = all_ones(n);
    let inverse_of_magnitude = invert(&shortest.magnitude, &modulus)?;
    Ok(inverse_of_magnitude.map(|inverse| {
        let signed = if shortest.negative { &modulus - inverse } else { inverse };
        rotate_up(&signed, n - shortest.shift, n)
    }))
}

/// The least positive inverse of a value below the modulus.
pub(crate) fn invert(value: &BigUint, modulus: &BigUint) -> Inversion {
    require_memory(linear_peak(modulus.bits()))?;
    let mut a = IBig::from(to_dashu(modulus));
    let mut b = IBig::from(to_dashu(value));
    let mut sparse_steps = Vec::new();
    while b.bit_len() as u64 > MAX_DENSE_BITS {
        if sparse_steps.len() == MAX_SPARSE_STEPS {
            return Err(Limit::Dense);
        }
        sparse_steps.push(SparseStep::take(&mut a, &mut b));
    }
    // The proof of the inverse multiplies numbers of the same length, so this estimate covers the proof too.
    require_memory(product_peak(modulus.bits()))?;
    let mut transforms: Vec<Transform> = Vec::new();
    while !b.is_zero() {
        transforms.push(division_step(&mut a, &mut b));
        let half = a.bit_len() / 2;
        transforms.push(reduce(&mut a, &mut b, half));
    }
    if !a.is_one() {
        return Ok(Err(CommonFactor::computed(from_dashu(&a.into_parts().1))));
    }

    // The last pair is (1, 0), with cofactors (1, 0). Going back from the last step keeps the two factors of each
    // product about equal in length.
    let mut cofactors = [IBig::ONE, IBig::ZERO];
    for transform in transforms.iter().rev() {
        cofactors = transform.cofactors_before(&cofactors);
    }
    for step in sparse_steps.iter().rev() {
        cofactors = step.cofactors_before(cofactors);
    }
    let [_, inverse] = cofactors;
    Ok(Ok(from_dashu(&inverse.rem_euclid(IBig::from(to_dashu(modulus))))))
}

/// A step in which a becomes |a - multiple · 2^shift · b|, and then a and b swap if a is the smaller.
///
/// Such a step takes linear time. It removes some 30 bits of a dense number, but the whole gap below the leading term
/// of a sparse one.
struct SparseStep {
    multiple: u64,
    shift: usize,
    /// Whether the difference was negative.
    negated: bool,
    /// Whether a and b changed places.
    swapped: bool,
}

impl SparseStep {
    /// Takes one step on a ≥ b, both longer than 128 bits, and returns its record.
    fn take(a: &mut IBig, b: &mut IBig) -> Self {
        // multiple · 2^shift is a / b, rounded to at most about 32 bits, which the leading bits are enough to find.
        let gap = a.bit_len() - b.bit_len();
        let shift = gap.saturating_sub(32);
        let cut = b.bit_len() - 64;
        let top = |number: &IBig, cut: usize| u128::try_from(number >> cut).expect("at most 96 bits are left");
        let top_a = top(a, cut + shift);
        let top_b = top(b, cut);
        let multiple = ((top_a + top_b / 2) / top_b) as u64;
        *a -= (&*b * multiple) << shift;
        let negated = *a < IBig::ZERO;
        if negated {
            *a = -std::mem::take(a);
        }
        let swapped = a < b;
        if swapped {
            std::mem::swap(a, b);
        }
        Self { multiple, shift, negated, swapped }
    }

    /// Turns cofactors of the pair after the step into cofactors of the pair before it.
    fn cofactors_before(&self, [first, second]: [IBig; 2]) -> [IBig; 2] {
        let (of_a, of_b) = if self.swapped { (second, first) } else { (first, second) };
        let of_a = if self.negated { -of_a } else { of_a };
        let of_b = of_b - ((&of_a * self.multiple) << self.shift);
        [of_a, of_b]
    }
}

#[cfg(test)]
mod tests;
