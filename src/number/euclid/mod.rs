//! Direct inversion by Euclid's algorithm. It knows nothing of the closed forms.

mod half_gcd;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::limits::{Limit, MAX_DENSE_BITS, require_bigint};
use super::residue::Residue;
use crate::query::error::{Error, Obstruction};
use half_gcd::{Transform, divide, reduce};

/// How many sparse steps may go to bringing a long exponent within the dense limit.
const SPARSE_STEPS: usize = 96;

pub(crate) fn all_ones(bits: u64) -> BigUint {
    (BigUint::one() << bits) - 1_u32
}

/// value · 2^by modulo 2^n - 1, for a value below that and `by` at most n.
pub(crate) fn rotate_up(value: &BigUint, by: u64, n: u64) -> BigUint {
    (value & all_ones(n - by)) << by | value >> (n - by)
}

/// The inverse modulo 2^n - 1.
pub(crate) fn invert_residue(exponent: &Residue) -> Result<BigUint, Error> {
    let n = exponent.n();
    require_bigint(n)?;
    // The cost depends on the length of the exponent, which a shift or a sign can cut.
    let shortest = exponent.shortest_form();
    let modulus = all_ones(n);
    let inverse = invert(&shortest.magnitude.to_biguint()?, &modulus)?;
    let inverse = if shortest.negative { modulus - inverse } else { inverse };
    Ok(rotate_up(&inverse, n - shortest.shift, n))
}

/// Whether the product is 1 modulo 2^n - 1.
pub(crate) fn is_inverse(exponent: &Residue, value: &BigUint) -> Result<bool, Error> {
    let (product, modulus) = (exponent.to_biguint()? * value, all_ones(exponent.n()));
    Ok((((&product & &modulus) + (product >> exponent.n())) % modulus).is_one())
}

/// The least positive inverse of a value below the modulus.
pub(crate) fn invert(value: &BigUint, modulus: &BigUint) -> Result<BigUint, Error> {
    let (mut a, mut b) = (BigInt::from(modulus.clone()), BigInt::from(value.clone()));
    let mut sparse_steps = Vec::new();
    while b.bits() > MAX_DENSE_BITS {
        if sparse_steps.len() == SPARSE_STEPS {
            return Err(Limit::Dense.into());
        }
        sparse_steps.push(SparseStep::take(&mut a, &mut b));
    }
    let mut transforms: Vec<Transform> = Vec::new();
    while !b.is_zero() {
        transforms.push(divide(&mut a, &mut b));
        let half = a.bits() / 2;
        transforms.push(reduce(&mut a, &mut b, half));
    }
    if !a.is_one() {
        return Err(Obstruction::computed(a.into_parts().1).into());
    }

    // Going back from the last step keeps the two factors of each product about equal in length.
    let cofactors = transforms.iter().rev().fold([BigInt::one(), BigInt::zero()], |row, step| step.after(&row));
    let [_, inverse] = sparse_steps.iter().rev().fold(cofactors, |row, step| step.after(row));
    Ok(inverse.mod_floor(&modulus.clone().into()).into_parts().1)
}

/// a becomes |a - multiple · 2^shift · b|, and the two swap if it is then the smaller.
///
/// Such a step takes linear time. It removes some 30 bits of a dense number, but the whole gap
/// below the leading term of a sparse one.
struct SparseStep {
    multiple: u64,
    shift: u64,
    negated: bool,
    swapped: bool,
}

impl SparseStep {
    /// For a ≥ b, both longer than 128 bits.
    fn take(a: &mut BigInt, b: &mut BigInt) -> Self {
        let gap = a.bits() - b.bits();
        let shift = gap.saturating_sub(32);
        let cut = b.bits() - 64;
        let top = |number: &BigInt, cut: u64| (number >> cut).to_u128().expect("at most 96 bits are left");
        let (top_a, top_b) = (top(a, cut + shift), top(b, cut));
        let multiple = ((top_a + top_b / 2) / top_b) as u64;
        *a -= (&*b * multiple) << shift;
        let negated = a.is_negative();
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
    fn after(&self, [first, second]: [BigInt; 2]) -> [BigInt; 2] {
        let (of_a, of_b) = if self.swapped { (second, first) } else { (first, second) };
        let of_a = if self.negated { -of_a } else { of_a };
        let of_b = of_b - ((&of_a * self.multiple) << self.shift);
        [of_a, of_b]
    }
}

#[cfg(test)]
mod tests;
