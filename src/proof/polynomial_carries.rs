//! Finds and checks the carries that go with an exponent F(p^r), when its terms are taken to be F's coefficients:
//!
//! ```text
//! p c_i - c_(i-1) + [i = 0] = Σ F_k a_(i-kr)
//! ```
//!
//! The digits a_i are written out. They leave no choice of carries, so the equations also fail if F is not the exponent.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::violation::{Violation, require};
use crate::number::{Polynomial, mul_mod, sub_mod};

/// The carries of the inverse of F(p^r) whose `digits` these are, once they have passed all n equations. Both sequences
/// come lowest first.
pub(crate) fn polynomial_carries(
    f: &Polynomial,
    p: &BigInt,
    r: u64,
    digits: &[BigInt],
) -> Result<Vec<BigInt>, Violation> {
    let equations = PolynomialEquations::new(f, p, r, digits);
    let carries = equations.propose();
    equations.check(&carries).map(|()| carries)
}

struct PolynomialEquations<'a> {
    p: &'a BigInt,
    /// Each F_k that is not 0, with its shift kr mod n.
    terms: Vec<(&'a BigInt, u64)>,
    digits: &'a [BigInt],
}

impl<'a> PolynomialEquations<'a> {
    fn new(f: &'a Polynomial, p: &'a BigInt, r: u64, digits: &'a [BigInt]) -> Self {
        let n = digits.len() as u64;
        let shifts = (0..).map(|power| mul_mod(power % n, r % n, n));
        let terms = f.coefficients().iter().zip(shifts).filter(|(coefficient, _)| !coefficient.is_zero()).collect();
        Self { p, terms, digits }
    }

    /// The right-hand side of equation i, less `[i = 0]`.
    fn side(&self, i: usize) -> BigInt {
        let mut side = BigInt::from(-i32::from(i == 0));
        for &(coefficient, shift) in &self.terms {
            match &self.digits[sub_mod(i as u64, shift, self.digits.len() as u64) as usize] {
                digit if digit.is_zero() => {}
                digit if digit.is_one() => side += coefficient,
                digit => side += coefficient * digit,
            }
        }
        side
    }

    /// The only c_(n-1) that can be right. The first h equations give it modulo p^h, and no carry is further from 0
    /// than Σ |F_k| + 1.
    fn entering_carry(&self) -> BigInt {
        let bound: BigInt = self.terms.iter().map(|(coefficient, _)| coefficient.abs()).sum::<BigInt>() + 1;
        let (mut congruent, mut power) = (BigInt::ZERO, BigInt::one());
        for i in (0..self.digits.len()).cycle() {
            if power > 2 * &bound {
                break;
            }
            congruent -= self.side(i) * &power;
            power *= self.p;
        }
        (congruent + &bound).mod_floor(&power) - bound
    }

    /// Each carry from the one below it. The divisions are exact if the digits are right.
    fn propose(&self) -> Vec<BigInt> {
        let mut carry = self.entering_carry();
        let next = |i| {
            carry = (self.side(i) + &carry) / self.p;
            carry.clone()
        };
        (0..self.digits.len()).map(next).collect()
    }

    fn check(&self, carries: &[BigInt]) -> Result<(), Violation> {
        let n = self.digits.len();
        require(carries.len() == n, Violation::Size)?;
        (0..n).try_for_each(|i| {
            let holds = self.p * &carries[i] - &carries[(i + n - 1) % n] == self.side(i);
            require(holds, Violation::Equation(0, i as u64))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_digit_carry_or_coefficient_fails_the_equations() {
        let polynomial = |coefficients: [i32; 4]| Polynomial::trimmed(coefficients.map(BigInt::from).into());
        for (p, n, r, coefficients) in [(2, 41, 9, [-1, 1, -1, 1]), (3, 11, 4, [2, -5, 0, 2])] {
            let (p, f) = (BigInt::from(p), polynomial(coefficients));
            let inverse = f.at(&p.pow(r)).modinv(&(p.pow(n) - 1)).unwrap();
            let digits: Vec<BigInt> = (0..n).map(|i| &inverse / p.pow(i) % &p).collect();
            let carries = polynomial_carries(&f, &p, r.into(), &digits).unwrap();
            assert!(polynomial_carries(&(&f + &2.into()), &p, r.into(), &digits).is_err());
            for i in 0..n as usize {
                let (mut wrong_digits, mut wrong_carries) = (digits.clone(), carries.clone());
                wrong_digits[i] = (&digits[i] + 1) % &p;
                wrong_carries[i] += 1;
                assert!(polynomial_carries(&f, &p, r.into(), &wrong_digits).is_err());
                assert!(PolynomialEquations::new(&f, &p, r.into(), &digits).check(&wrong_carries).is_err());
            }
        }
    }
}
