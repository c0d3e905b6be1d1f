//! A small exponent: ±q · 2^h for a short odd q.
//!
//! The inverse of q is (κ (2^n - 1) + 1)/q, so its digits are those of the fraction κ/q. Kyureghyan and Suder,
//! *On inversion in Z_{2^n-1}*, determined these inverses.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use super::derived::polynomial_exponent::{PolynomialExponent, max_divisor_bits};
use super::{Candidate, Case, ClosedForm, Proposal, Witness, case};
use crate::number::{
    CommonFactor, Exponent, MAX_BIGINT_BITS, MAX_PERIOD, ShortestForm, add_mod, gcd_and_inverse, order_of_two, pow_mod,
    sub_mod,
};
use crate::pattern::{Reciprocal, Shape};

pub(crate) static PERIOD: Case = case!("period", "the period of a fraction", ["F"] " is a constant");

/// ±q · 2^shift, where q is odd or 0.
struct Small {
    negative: bool,
    q: BigUint,
    shift: u64,
}

impl Small {
    /// `None` if q would be too long.
    fn of(exponent: &Exponent) -> Option<Self> {
        // In one word, the exponent or its negative is short enough as it stands.
        let Some(word) = (exponent.n <= 64).then(|| exponent.word()).flatten() else {
            return Self::shortest(exponent);
        };
        let negative = word.value >> 63 == 1;
        let magnitude = if negative { word.negated() } else { word }.value as u64;
        let shift = magnitude.trailing_zeros() % 64;
        Some(Self { negative, q: (magnitude >> shift).into(), shift: shift.into() })
    }

    fn shortest(exponent: &Exponent) -> Option<Self> {
        if let Some(dense) = exponent.dense() {
            let ShortestForm { negative, magnitude: q, shift } = dense.shortest_form();
            return (q.bits() <= max_divisor_bits(exponent.n)).then_some(Self { negative, q, shift });
        }
        let ShortestForm { negative, magnitude, shift } = exponent.reduced().shortest_form();
        let is_short = magnitude.bits() <= max_divisor_bits(exponent.n);
        is_short.then(|| Self { negative, q: magnitude.written_out(), shift })
    }

    /// Shows that there is an inverse, or that there is none.
    fn verdict(self, n: u64) -> Result<Witness, CommonFactor> {
        if self.q.is_zero() {
            return Err(CommonFactor::of_zero(n));
        }
        let modulus = BigUint::from(2_u32).modpow(&n.into(), &self.q) + &self.q - 1_u32;
        let common = self.q.gcd(&modulus);
        if !common.is_one() {
            return Err(CommonFactor::computed(common));
        }
        Ok(Witness { multiplier: vec![(if self.negative { -1 } else { 1 }, n - self.shift)], value: self.q })
    }
}

/// `None` if the exponent is not small, or if it has an inverse whose digits are out of reach.
pub(crate) fn propose(exponent: &Exponent) -> Option<Proposal> {
    let (small, n) = (Small::of(exponent)?, exponent.n);
    match small.q.to_i64() {
        // There is no fraction, only one digit that differs from the rest.
        Some(1) => Some(Ok(Candidate::Form(as_runs(exponent), Shape::natural(n)))),
        Some(q @ 3..) => reciprocal(&small, q as u64, n),
        _ => small.verdict(n).err().map(Err),
    }
}

/// Whether a small exponent has an inverse, however long its period.
pub(crate) fn verdict(exponent: &Exponent) -> Option<Result<Witness, CommonFactor>> {
    Some(Small::of(exponent)?.verdict(exponent.n))
}

fn reciprocal(&Small { negative, shift, .. }: &Small, q: u64, n: u64) -> Option<Proposal> {
    let (common, kappa) = gcd_and_inverse(sub_mod(1, pow_mod(2, n, q), q), q);
    if common > 1 {
        return Some(Err(CommonFactor::computed(common.into())));
    }
    let period = useful_period(q, n);
    // With no period, every digit has to be made and checked.
    let is_in_reach = period.is_some() || n <= MAX_BIGINT_BITS;
    is_in_reach.then_some(Ok(Candidate::Reciprocal(Reciprocal { n, q, kappa, shift, negative, period })))
}

/// The order of 2 modulo q, if finding it takes less time than making all n digits, 64 at a time.
fn useful_period(q: u64, n: u64) -> Option<u64> {
    if n > MAX_PERIOD {
        return order_of_two(q);
    }
    let doublings = std::iter::successors(Some(2), |&power| Some(add_mod(power, power, q)));
    (1..=(n / 64).min(1024)).zip(doublings).find(|&(_, power)| power == 1).map(|(period, _)| period)
}

/// The inverse of an invertible exponent with q below 2^63, written out as runs with its carries. A derivation and
/// a chain are made from these.
pub(crate) fn as_runs(exponent: &Exponent) -> Box<ClosedForm> {
    let Small { negative, q, shift } = Small::shortest(exponent).expect("the exponent is small");
    let constant = if negative { -BigInt::from(q) } else { q.into() };
    let tie = PolynomialExponent { m: 1, c: 0, shift, f: constant.into() };
    tie.derive(exponent.n).expect("the exponent is invertible").form(&PERIOD, exponent)
}
