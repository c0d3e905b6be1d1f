//! The proofs in odd characteristic, where the modulus is p^n - 1.
//!
//! Theorem 1 in base p reads `p c_i - c_(i-1) + [i = 0] = Σ t_j a_(i-j)`, with t₋ ≤ c_i < t₊. No solver proposes the
//! carries here. The check finds the only possible c_(n-1), derives the others from the top down, and must arrive back
//! at c_(n-1).

use std::ops::Range;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{Pow, Signed, Zero};

use super::gate::{Provable, Subject};
use super::violation::{Violation, require};
use crate::number::{CommonFactor, Digits, Factor, OddExponent, Packed, SlotValue, long_product, to_dashu};

/// A proposed inverse modulo p^n - 1. It is printed both as a number and as base-p digits, so both are checked.
#[derive(Clone, Debug)]
pub(crate) struct OddCandidate {
    /// The number that was inverted, which is congruent to the exponent. The terms t_j are its base-p digits, with its
    /// sign.
    pub(crate) inverted: BigInt,
    /// The inverse as a number.
    pub(crate) value: BigUint,
    /// The inverse as n digits in base p.
    pub(crate) digits: Digits,
}

/// The carries that prove the digits right. They all have the sign of the terms t_j.
#[derive(Clone, Debug)]
pub(crate) struct OddCarries {
    pub(crate) sign: Sign,
    pub(crate) magnitudes: Packed,
}

/// The inverse of the modulus p^n - 1, modulo the exponent. It shows that the two are coprime, and so that the exponent
/// is invertible.
pub(crate) struct OddWitness(pub(crate) BigUint);

impl Provable for OddCandidate {
    type Subject = OddExponent;
    type Proof = OddCarries;

    fn check(&self, exponent: &OddExponent) -> Result<OddCarries, Violation> {
        let Self { inverted, value, digits } = self;
        let is_congruent = ((inverted - &exponent.given).magnitude() % exponent.modulus()).is_zero();
        let has_n_digits = digits.prime == exponent.prime && digits.packed.len() as u64 == exponent.n;
        let has_at_most_n_terms = inverted.magnitude() <= exponent.modulus();
        require(is_congruent && has_n_digits && has_at_most_n_terms, Violation::Exponent)?;
        require(is_inverse(inverted, value, exponent.modulus()), Violation::Sum)?;
        if let Some(position) = digits.first_out_of_range() {
            return Err(Violation::Digit(0, position));
        }
        Ok(OddCarries {
            sign: inverted.sign(),
            magnitudes: checked_carries(inverted.sign(), inverted.magnitude(), digits)?,
        })
    }
}

impl Provable for OddWitness {
    type Subject = OddExponent;
    type Proof = ();

    fn check(&self, exponent: &OddExponent) -> Result<(), Violation> {
        let l = exponent.given.magnitude();
        require(!l.is_zero() && &self.0 * exponent.modulus_remainder(l) % l == 1_u32 % l, Violation::Factor)
    }
}

impl Subject for OddExponent {
    fn has_common_factor(&self, common: &CommonFactor) -> bool {
        let Factor::Number(factor) = &common.factor else { return false };
        *factor > BigUint::ONE
            && (self.given.magnitude() % factor).is_zero()
            && self.modulus_remainder(factor).is_zero()
    }
}

/// Whether the value is the least positive inverse, by one multiplication.
pub(super) fn is_inverse(exponent: &BigInt, value: &BigUint, modulus: &BigUint) -> bool {
    let product = BigInt::from_biguint(exponent.sign(), long_product(exponent.magnitude(), value));
    value < modulus && (to_dashu((product - 1_u32).magnitude()) % to_dashu(modulus)).is_zero()
}

/// The least number of equations whose right-hand sides are found together. A block of this length stays within the
/// cache.
const BLOCK_LEN: usize = 4096;

/// Checks that the digits of `inverse` satisfy all n equations for the exponent ±magnitude. Returns the absolute values
/// of the carries.
fn checked_carries(sign: Sign, magnitude: &BigUint, inverse: &Digits) -> Result<Packed, Violation> {
    let equations = CarryEquations::new(sign, magnitude, inverse);
    // A step subtracts one number of `side_bits` bits from another, and needs a bit for the sign.
    if equations.side_bits() + 2 <= i128::BITS.into() { equations.solve::<i128>() } else { equations.solve::<BigInt>() }
}

/// The n equations for the digits a_i of a claimed inverse.
struct CarryEquations<'a> {
    inverse: &'a Digits,
    /// The sign that all the terms t_j share.
    sign: Sign,
    /// The absolute values of the terms. There are at most n.
    terms: Packed,
    /// The sum of the absolute values of the terms, which bounds the carries.
    term_sum: BigUint,
}

impl<'a> CarryEquations<'a> {
    fn new(sign: Sign, magnitude: &BigUint, inverse: &'a Digits) -> Self {
        // p^8 gives the length of a digit to an eighth of a bit, so few of the terms are leading zeros.
        let eight_digits_bits = Pow::pow(inverse.prime.value(), 8_u32).bits() - 1;
        let len = (8 * magnitude.bits() / eight_digits_bits + 1).min(inverse.packed.len() as u64);
        let terms = Digits::new(magnitude, &inverse.prime, len);
        Self { inverse, sign, term_sum: terms.degree(), terms: terms.packed }
    }

    fn prime(&self) -> &BigUint {
        self.inverse.prime.value()
    }

    /// A bound on the number of bits of a right-hand side, and of p times a carry.
    fn side_bits(&self) -> u64 {
        self.term_sum.bits() + self.prime().bits()
    }

    /// The range t₋ ≤ c < t₊. One of its ends is 0, since the terms share a sign.
    fn allowed_carries(&self) -> Range<BigInt> {
        let term_sum = BigInt::from(self.term_sum.clone());
        if self.sign == Sign::Minus { -term_sum..BigInt::ZERO } else { BigInt::ZERO..term_sum }
    }

    /// The absolute value of Σ t_j a_(i-j) for each i of the range, by one long multiplication.
    fn right_sides(&self, positions: Range<usize>) -> Packed {
        let n = self.inverse.packed.len();
        let reach = self.terms.len() - 1;
        let digits = self.inverse.packed.cyclic_window((positions.start + n - reach) % n, reach + positions.len());
        digits.times(&self.terms, self.side_bits()).cyclic_window(reach, positions.len())
    }

    /// Solves equation i for c_(i-1), given p c_i and the absolute value of the right-hand side.
    fn carry_below<T: Signed>(&self, carry_times_p: T, i: usize, right_side: T) -> T {
        let left_side = if i == 0 { carry_times_p + T::one() } else { carry_times_p };
        if self.sign == Sign::Minus { left_side + right_side } else { left_side - right_side }
    }

    /// The only c_(n-1) that can be right, from the right-hand sides of the lowest block.
    ///
    /// Each step down multiplies an error by p, so from any start `depth` steps give c_(n-1)
    /// modulo p^depth, which is wider than the range of the carries.
    fn last_carry(&self, sides: &Packed) -> BigInt {
        let n = self.inverse.packed.len();
        let prime = BigInt::from(self.prime().clone());
        let depth = (self.term_sum.bits() / (prime.bits() - 1) + 1) as usize;
        let congruent =
            (0..depth).rev().fold(BigInt::ZERO, |carry, i| self.carry_below(carry * &prime, i % n, sides.get(i % n)));
        let least = self.allowed_carries().start;
        (congruent - &least).mod_floor(&Pow::pow(&prime, depth)) + least
    }

    /// Checks every equation, from the top down, and returns the absolute values of the carries. `T` must hold
    /// `side_bits` + 1 bits and a sign.
    fn solve<T: SlotValue + Signed + Ord + Clone + TryFrom<BigInt>>(&self) -> Result<Packed, Violation> {
        let n = self.inverse.packed.len();
        let narrow = |number: BigInt| T::try_from(number).map_err(|_| Violation::CarryRange(0, n as u64 - 1));
        let Range { start, end } = self.allowed_carries();
        let allowed = narrow(start)?..narrow(end)?;
        let prime = narrow(self.prime().clone().into())?;

        let block_len = BLOCK_LEN.max(8 * self.terms.len());
        let lowest_sides = self.right_sides(0..n.min(block_len));
        let last = narrow(self.last_carry(&lowest_sides))?;

        let mut carries = Packed::zeros(n, self.term_sum.bits());
        let mut carry = last.clone();
        for start in (0..n).step_by(block_len).rev() {
            let block = start..n.min(start + block_len);
            let sides = if start == 0 { &lowest_sides } else { &self.right_sides(block.clone()) };
            for i in block.rev() {
                if !allowed.contains(&carry) {
                    return Err(Violation::CarryRange(0, i as u64));
                }
                carries.set(i, &carry);
                carry = self.carry_below(carry * prime.clone(), i, sides.get(i - start));
            }
        }
        if carry == last { Ok(carries) } else { Err(Violation::Equation(0, 0)) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::prime::Prime;

    #[test]
    fn words_and_bigints_give_the_same_carries_and_catch_a_wrong_digit_in_any_block() {
        let n = 2 * BLOCK_LEN as u32 + 1;
        for p in [3, (1 << 31) - 1, (1_u64 << 61) - 1].map(BigUint::from) {
            let prime = Prime::new(p.clone()).unwrap();
            let modulus = Pow::pow(&p, n) - 1_u32;
            let l = (BigUint::ONE << 89_u32) - 1_u32;
            let inverse = l.modinv(&modulus).unwrap();
            for (sign, value) in [(Sign::Minus, &modulus - &inverse), (Sign::Plus, inverse)] {
                let digits = Digits::new(&value, &prime, n.into());
                let equations = CarryEquations::new(sign, &l, &digits);
                assert!(equations.solve::<i128>().unwrap().iter().eq(equations.solve::<BigInt>().unwrap().iter()));
                for position in [0, BLOCK_LEN as u32 - 1, BLOCK_LEN as u32, n - 1] {
                    let wrong = (&value + Pow::pow(&p, position)) % &modulus;
                    assert!(checked_carries(sign, &l, &Digits::new(&wrong, &prime, n.into())).is_err());
                }
            }
        }
    }

    #[test]
    fn accepts_the_inverse_and_no_other_number() {
        for (p, n) in [(3_u32, 1), (3, 4), (5, 3), (7, 2), (31, 1)] {
            let prime = Prime::new(p.into()).unwrap();
            let modulus = p.pow(n) - 1;
            for (l, a) in (1..modulus).flat_map(|l| (1..modulus).map(move |a| (l, a))) {
                let digits = Digits::new(&a.into(), &prime, n.into());
                assert_eq!(
                    checked_carries(Sign::Plus, &l.into(), &digits).is_ok(),
                    l * a % modulus == 1,
                    "{p}^{n}: {l} {a}"
                );
                assert_eq!(
                    checked_carries(Sign::Minus, &l.into(), &digits).is_ok(),
                    (l * a + 1) % modulus == 0,
                    "{p}^{n}: -{l} {a}"
                );
            }
        }
    }
}
