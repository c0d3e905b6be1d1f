//! Direct inversion by Euclid's algorithm. It knows nothing of the closed forms.

mod half_gcd;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, RemEuclid};
use num_bigint::BigUint;

use super::dense::Dense;
use super::factor::CommonFactor;
use super::limits::{Limit, MAX_DENSE_BITS, linear_peak, product_peak, require_bigint, require_memory};
use super::long::{from_long, to_long};
use super::residue::{Residue, ShortestForm};
use super::rotation::{all_ones, rotate_up};
use half_gcd::{Transform, divide, reduce};

/// How many sparse steps may go to bringing a long exponent within the dense limit.
const SPARSE_STEPS: usize = 96;

/// The inverse, or why there is none; or else the limit that stood in the way.
pub(crate) type Outcome = Result<Result<BigUint, CommonFactor>, Limit>;

/// The inverse modulo 2^n - 1.
pub(crate) fn invert_residue(exponent: &Residue) -> Outcome {
    let n = exponent.n;
    require_bigint(n)?;
    let ShortestForm { negative, magnitude, shift } = exponent.shortest_form();
    invert_shortest(&ShortestForm { negative, magnitude: magnitude.value()?, shift }, n)
}

/// The inverse modulo 2^n - 1 of an exponent that is held as its digits.
pub(crate) fn invert_dense(exponent: &Dense) -> Outcome {
    require_bigint(exponent.n)?;
    invert_shortest(&exponent.shortest_form(), exponent.n)
}

/// The cost depends on the length of the exponent, which a shift or a sign can cut.
fn invert_shortest(shortest: &ShortestForm<BigUint>, n: u64) -> Outcome {
    let modulus = all_ones(n);
    let signed = |inverse| if shortest.negative { &modulus - inverse } else { inverse };
    Ok(invert(&shortest.magnitude, &modulus)?.map(|inverse| rotate_up(&signed(inverse), n - shortest.shift, n)))
}

/// The least positive inverse of a value below the modulus.
pub(crate) fn invert(value: &BigUint, modulus: &BigUint) -> Outcome {
    require_memory(linear_peak(modulus.bits()))?;
    let (mut a, mut b) = (IBig::from(to_long(modulus)), IBig::from(to_long(value)));
    let mut sparse_steps = Vec::new();
    while b.bit_len() as u64 > MAX_DENSE_BITS {
        if sparse_steps.len() == SPARSE_STEPS {
            return Err(Limit::Dense);
        }
        sparse_steps.push(SparseStep::take(&mut a, &mut b));
    }
    // The check that follows multiplies numbers of the same length, so this covers it too.
    require_memory(product_peak(modulus.bits()))?;
    let mut transforms: Vec<Transform> = Vec::new();
    while !b.is_zero() {
        transforms.push(divide(&mut a, &mut b));
        let half = a.bit_len() / 2;
        transforms.push(reduce(&mut a, &mut b, half));
    }
    if !a.is_one() {
        return Ok(Err(CommonFactor::computed(from_long(&a.into_parts().1))));
    }

    // Going back from the last step keeps the two factors of each product about equal in length.
    let cofactors = transforms.iter().rev().fold([IBig::ONE, IBig::ZERO], |row, step| step.after(&row));
    let [_, inverse] = sparse_steps.iter().rev().fold(cofactors, |row, step| step.after(row));
    Ok(Ok(from_long(&inverse.rem_euclid(IBig::from(to_long(modulus))))))
}

/// a becomes |a - multiple · 2^shift · b|, and the two swap if it is then the smaller.
///
/// Such a step takes linear time. It removes some 30 bits of a dense number, but the whole gap
/// below the leading term of a sparse one.
struct SparseStep {
    multiple: u64,
    shift: usize,
    negated: bool,
    swapped: bool,
}

impl SparseStep {
    /// For a ≥ b, both longer than 128 bits.
    fn take(a: &mut IBig, b: &mut IBig) -> Self {
        let gap = a.bit_len() - b.bit_len();
        let shift = gap.saturating_sub(32);
        let cut = b.bit_len() - 64;
        let top = |number: &IBig, cut: usize| u128::try_from(number >> cut).expect("at most 96 bits are left");
        let (top_a, top_b) = (top(a, cut + shift), top(b, cut));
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
    fn after(&self, [first, second]: [IBig; 2]) -> [IBig; 2] {
        let (of_a, of_b) = if self.swapped { (second, first) } else { (first, second) };
        let of_a = if self.negated { -of_a } else { of_a };
        let of_b = of_b - ((&of_a * self.multiple) << self.shift);
        [of_a, of_b]
    }
}

#[cfg(test)]
mod tests;
