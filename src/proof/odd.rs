//! The proofs in odd characteristic.
//!
//! Theorem 1 in base p reads p c_i - c_(i-1) + [i = 0] = Σ t_j a_(i-j), with t₋ ≤ c_i < t₊.

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{Pow, ToPrimitive, Zero};

use super::gate::{Provable, Subject};
use super::violation::{Violation, require};
use crate::number::{CommonFactor, Digits, Factor, OddExponent, Packed, long_product};

/// An inverse modulo p^n - 1. Both ways of writing it are printed, so both are checked.
#[derive(Clone, Debug)]
pub(crate) struct OddCandidate {
    /// The number that was inverted. The terms t_j are its digits.
    pub(crate) inverted: BigInt,
    pub(crate) value: BigUint,
    pub(crate) digits: Digits,
}

/// The carries that prove the digits right. They all have the sign of the terms t_j.
#[derive(Clone, Debug)]
pub(crate) struct OddCarries {
    pub(crate) sign: Sign,
    pub(crate) magnitudes: Packed,
}

/// The inverse of the modulus, modulo the exponent. It shows that the two are coprime.
pub(crate) struct OddWitness(pub(crate) BigUint);

impl Provable for OddCandidate {
    type Subject = OddExponent;
    type Proof = OddCarries;

    fn check(&self, exponent: &OddExponent) -> Result<OddCarries, Violation> {
        let Self { inverted, value, digits } = self;
        let is_congruent = ((inverted - &exponent.given).magnitude() % exponent.modulus()).is_zero();
        let has_n_digits = digits.prime == exponent.prime && digits.packed.len() as u64 == exponent.n;
        require(is_congruent && has_n_digits, Violation::Exponent)?;
        require(is_inverse(inverted, value, exponent.modulus()), Violation::Sum)?;
        if let Some(position) = digits.first_out_of_range() {
            return Err(Violation::Digit(0, position));
        }
        Ok(OddCarries { sign: inverted.sign(), magnitudes: certify(inverted.sign(), inverted.magnitude(), digits)? })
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
    value < modulus && ((product - 1_u32).magnitude() % modulus).is_zero()
}

/// Up to here, adding term by term is quicker than one long multiplication.
const FEW_TERMS: usize = 32;

/// The absolute values of the carries that prove `inverse` right for the exponent ±magnitude.
fn certify(sign: Sign, magnitude: &BigUint, inverse: &Digits) -> Result<Packed, Violation> {
    let n = inverse.packed.len();
    let (prime, prime_bits) = (BigInt::from(inverse.prime.value().clone()), inverse.prime.value().bits());
    let terms = Digits::new(magnitude, &inverse.prime, (magnitude.bits() / (prime_bits - 1) + 1).min(n as u64));
    let total = BigInt::from_biguint(sign, terms.degree());
    let allowed = if sign == Sign::Minus { total.clone()..BigInt::ZERO } else { BigInt::ZERO..total.clone() };

    if let (Sign::Plus, Some(terms), Some(digits), Some(total)) =
        (sign, terms.packed.words(), inverse.packed.words(), total.to_u32().filter(|&total| total > 0))
        && terms.len() <= FEW_TERMS
    {
        return certify_in_words(prime.to_u64().unwrap_or(0), terms, total, digits).map(Packed::of_words);
    }

    let products = inverse.packed.times(&terms.packed, total.bits() + prime_bits);
    let right_side = |i: usize| {
        let wrapped = if i + n < products.len() { products.get(i + n) } else { BigUint::ZERO };
        BigInt::from_biguint(sign, products.get(i) + wrapped)
    };
    let carry_below = |carry: BigInt, i: usize| carry * &prime + u8::from(i == 0) - right_side(i);

    // Each step down multiplies an error by p, so from any start `depth` steps give c_(n-1)
    // modulo p^depth, which is wider than the range.
    let depth = (total.bits() / (prime_bits - 1) + 1) as usize;
    let congruent = (0..depth).rev().fold(BigInt::ZERO, |carry, i| carry_below(carry, i % n));
    let last = (congruent - &allowed.start).mod_floor(&Pow::pow(&prime, depth)) + &allowed.start;

    let mut carries = Packed::zeros(n, total.bits());
    let mut carry = last.clone();
    for i in (0..n).rev() {
        if !allowed.contains(&carry) {
            return Err(Violation::CarryRange(0, i as u64));
        }
        carries.set(i, carry.magnitude());
        carry = carry_below(carry, i);
    }
    if carry == last { Ok(carries) } else { Err(Violation::Equation(0, 0)) }
}

/// The same for a few positive terms, where every number fits a word.
fn certify_in_words(p: u64, terms: &[u32], total: u32, digits: &[u32]) -> Result<Vec<u32>, Violation> {
    let n = digits.len();
    let carry_below = |carry: i128, i: usize| {
        let side: u64 = terms
            .iter()
            .enumerate()
            .map(|(j, &term)| u64::from(term) * u64::from(digits[if j <= i { i - j } else { i + n - j }]))
            .sum();
        carry * i128::from(p) + i128::from(i == 0) - i128::from(side)
    };
    let depth = total.ilog(p as u32) + 1;
    let last = (0..depth as usize).rev().fold(0, |carry, i| carry_below(carry, i % n)).rem_euclid(p.pow(depth).into());
    let (mut carries, mut carry) = (vec![0; n], last);
    for i in (0..n).rev() {
        carries[i] =
            u32::try_from(carry).ok().filter(|&carry| carry < total).ok_or(Violation::CarryRange(0, i as u64))?;
        carry = carry_below(carry, i);
    }
    if carry == last { Ok(carries) } else { Err(Violation::Equation(0, 0)) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::prime::Prime;

    #[test]
    fn accepts_the_inverse_and_no_other_number() {
        for (p, n) in [(3_u32, 1), (3, 4), (5, 3), (7, 2), (31, 1)] {
            let (prime, modulus) = (Prime::new(p.into()).unwrap(), p.pow(n) - 1);
            for (l, a) in (1..modulus).flat_map(|l| (1..modulus).map(move |a| (l, a))) {
                let digits = Digits::new(&a.into(), &prime, n.into());
                assert_eq!(certify(Sign::Plus, &l.into(), &digits).is_ok(), l * a % modulus == 1, "{p}^{n}: {l} {a}");
                assert_eq!(
                    certify(Sign::Minus, &l.into(), &digits).is_ok(),
                    (l * a + 1) % modulus == 0,
                    "{p}^{n}: -{l} {a}"
                );
            }
        }
    }
}
