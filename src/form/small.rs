//! This solver inverts a small exponent, which means ±q · 2^h for a short odd q.
//!
//! The inverse of q is (κ (2^n - 1) + 1)/q, for the κ below q that makes the division exact. So its digits are those of
//! the fraction κ/q, and repeat with the order of 2 modulo q. The factor 2^h only rotates them, and a minus sign flips
//! them. Kyureghyan and Suder, *On inversion in Z_{2^n-1}*, determined these inverses.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use super::derived::polynomial_exponent::{PolynomialExponent, max_divisor_bits};
use super::{BoxedForm, Candidate, Case, Proposal, Witness, case};
use crate::number::{CommonFactor, Exponent, ShortestForm, add_mod, gcd_and_inverse, order_of_two, pow_mod, sub_mod};
use crate::pattern::{Reciprocal, Shape};
use crate::system::{MAX_BIGINT_BITS, MAX_PERIOD};

/// The case of every small exponent. As a polynomial F in 2^k, such an exponent is a constant.
pub(crate) static PERIOD: Case =
    case!("period", "a small exponent, whose inverse has repeating digits", ["F"] " is a constant");

/// An exponent written as ±q · 2^shift, where q is odd or 0.
struct Small {
    negative: bool,
    q: BigUint,
    shift: u64,
}

impl Small {
    /// Writes the exponent with a short q, though not always the shortest. `None` if q would be too long.
    fn of(exponent: &Exponent) -> Option<Self> {
        // For n ≤ 64, the exponent or its negative is below 2^63 as it stands, so no search for a shift is needed.
        let word = if exponent.n <= 64 { exponent.word() } else { None };
        let Some(word) = word else { return Self::shortest(exponent) };
        let negative = word.value >> 63 == 1;
        let magnitude = if negative { word.negated() } else { word }.value as u64;
        // The exponent 0 has 64 trailing zeros, and gets the shift 0.
        let shift = magnitude.trailing_zeros() % 64;
        Some(Self { negative, q: (magnitude >> shift).into(), shift: shift.into() })
    }

    /// Writes the exponent with the shortest q that any cyclic shift and sign give. `None` if even that q is too long.
    fn shortest(exponent: &Exponent) -> Option<Self> {
        if let Some(dense) = exponent.dense() {
            let ShortestForm { negative, magnitude: q, shift } = dense.shortest_form();
            return (q.bits() <= max_divisor_bits(exponent.n)).then_some(Self { negative, q, shift });
        }
        let ShortestForm { negative, magnitude, shift } = exponent.reduced().shortest_form();
        let is_short = magnitude.bits() <= max_divisor_bits(exponent.n);
        is_short.then(|| Self { negative, q: magnitude.written_out(), shift })
    }

    /// Gives a witness that there is an inverse modulo 2^n - 1, or else the common factor gcd(q, 2^n - 1).
    fn verdict(self, n: u64) -> Result<Witness, CommonFactor> {
        if self.q.is_zero() {
            return Err(CommonFactor::of_zero(n));
        }
        // This is congruent to 2^n - 1 modulo q. Adding q keeps it from going below 0.
        let short_modulus = BigUint::from(2_u32).modpow(&n.into(), &self.q) + &self.q - 1_u32;
        let common = self.q.gcd(&short_modulus);
        if !common.is_one() {
            return Err(CommonFactor::computed(common));
        }
        // ±2^-shift times the exponent is q.
        let sign = if self.negative { -1 } else { 1 };
        Ok(Witness { multiplier: vec![(sign, n - self.shift)], value: self.q })
    }
}

/// Proposes an inverse or a common factor. `None` if the exponent is not small, or if it has an inverse whose digits
/// are out of reach.
pub(crate) fn propose(exponent: &Exponent) -> Option<Proposal> {
    let small = Small::of(exponent)?;
    let n = exponent.n;
    match small.q.to_i64() {
        // The inverse of ±2^h is no fraction: it has only one digit that differs from the rest.
        Some(1) => Some(Ok(Candidate::Form(as_runs(exponent), Shape::natural(n)))),
        Some(q @ 3..) => reciprocal(&small, q as u64, n),
        // q is 0, or too long to divide by in machine words, so only a common factor can be proposed.
        _ => small.verdict(n).err().map(Err),
    }
}

/// Decides whether there is an inverse, without making its digits. `None` if the exponent is not small.
pub(crate) fn verdict(exponent: &Exponent) -> Option<Result<Witness, CommonFactor>> {
    Some(Small::of(exponent)?.verdict(exponent.n))
}

/// Proposes the digits of κ/q, or a common factor, for 3 ≤ q < 2^63. `None` if the digits are out of reach.
fn reciprocal(&Small { negative, shift, .. }: &Small, q: u64, n: u64) -> Option<Proposal> {
    let (common, kappa) = common_factor_and_kappa(q, n);
    if common > 1 {
        return Some(Err(CommonFactor::computed(common.into())));
    }
    let period = useful_period(q, n);
    // With no period, every digit has to be made and checked.
    let is_in_reach = period.is_some() || n <= MAX_BIGINT_BITS;
    is_in_reach.then_some(Ok(Candidate::Reciprocal(Reciprocal { n, q, kappa, shift, negative, period })))
}

/// gcd(q, 2^n - 1), for a q above 1. If that is 1, the second number is the κ below q for which q divides
/// κ (2^n - 1) + 1. It is the inverse of 1 - 2^n modulo q.
pub(crate) fn common_factor_and_kappa(q: u64, n: u64) -> (u64, u64) {
    gcd_and_inverse(sub_mod(1, pow_mod(2, n, q), q), q)
}

/// The order of 2 modulo q, or `None` if it is too long to be worth finding. For n above [`MAX_PERIOD`] the search goes
/// up to that limit. For a smaller n it takes at most 1024 steps, and no more than the n digits have words.
fn useful_period(q: u64, n: u64) -> Option<u64> {
    if n > MAX_PERIOD {
        return order_of_two(q);
    }
    let mut power = 2;
    for period in 1..=(n / 64).min(1024) {
        if power == 1 {
            return Some(period);
        }
        power = add_mod(power, power, q);
    }
    None
}

/// The inverse of a small exponent, written out as runs with its carries, as a derivation and an addition chain need
/// it. For q = 1 this is also the form that is proposed. The exponent must be invertible, with q below 2^63.
pub(crate) fn as_runs(exponent: &Exponent) -> BoxedForm {
    let Small { negative, q, shift } = Small::shortest(exponent).expect("the exponent is small");
    let constant = if negative { -BigInt::from(q) } else { q.into() };
    let polynomial = PolynomialExponent { m: 1, c: 0, shift, f: constant.into() };
    polynomial.derive(exponent.n).expect("the exponent is invertible").form(&PERIOD, exponent)
}
