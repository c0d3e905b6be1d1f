//! The Baillie-PSW test: exact below 2^64, with no composite known to pass it above.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Pow, ToPrimitive, Zero};

use super::limits::{Limit, MAX_PRIME_BITS, require_bigint};

/// An odd number that has passed the Baillie-PSW primality test.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Prime(BigUint);

impl Prime {
    /// `None` unless the number is an odd prime.
    pub(crate) fn test(number: BigUint) -> Result<Option<Self>, Limit> {
        if number.bits() > MAX_PRIME_BITS {
            return Err(Limit::Prime);
        }
        let is_odd_prime = match (2_u32..256).find(|&divisor| (&number % divisor).is_zero()) {
            Some(divisor) => divisor > 2 && number == divisor.into(),
            None => !number.is_one() && passes_miller_rabin(&number) && passes_strong_lucas(&number),
        };
        Ok(is_odd_prime.then_some(Self(number)))
    }

    /// Refuses a p^n past the bigint limit, without computing it.
    pub(crate) fn require_short_power(&self, n: u64) -> Result<(), Limit> {
        if require_bigint(n.saturating_mul(self.0.bits())).is_ok() {
            return Ok(());
        }
        // p^n is at least 2^(n (b - 1) / 64), where p^64 has b bits: within 1% for p = 3.
        let least_bits = u128::from(n) * u128::from(Pow::pow(self.value(), 64_u32).bits() - 1) / 64;
        require_bigint(least_bits.try_into().unwrap_or(u64::MAX))
    }

    /// The number.
    pub fn value(&self) -> &BigUint {
        &self.0
    }
}

/// An even number as odd · 2^twos.
fn split_twos(even: BigUint) -> (BigUint, u64) {
    let twos = even.trailing_zeros().unwrap_or(0);
    (even >> twos, twos)
}

/// To base 2.
fn passes_miller_rabin(number: &BigUint) -> bool {
    let minus_one = number - 1_u32;
    let (odd, twos) = split_twos(minus_one.clone());
    let first = BigUint::from(2_u32).modpow(&odd, number);
    first.is_one()
        || std::iter::successors(Some(first), |x| Some(x * x % number)).take(twos as usize).any(|x| x == minus_one)
}

/// The Jacobi symbol (top / bottom), for an odd `bottom`.
fn jacobi(mut top: u64, mut bottom: u64) -> i32 {
    let mut symbol = 1;
    while top != 0 {
        let twos = top.trailing_zeros();
        top >>= twos;
        if (twos % 2 == 1 && matches!(bottom % 8, 3 | 5)) != (top % 4 == 3 && bottom % 4 == 3) {
            symbol = -symbol;
        }
        (top, bottom) = (bottom % top, top);
    }
    if bottom == 1 { symbol } else { 0 }
}

/// With Selfridge's parameters: P = 1, and D the first of 5, -7, 9, ... that is not a square.
fn passes_strong_lucas(number: &BigUint) -> bool {
    if Pow::pow(number.sqrt(), 2_u32) == *number {
        return false;
    }
    // Each D is 1 modulo 4, so (D / number) = (number / |D|).
    let is_non_square = |&size: &u64| jacobi((number % size).to_u64().unwrap_or(0), size) == -1;
    let size = (5..).step_by(2).find(is_non_square).expect("a non-square has such a D") as i64;
    let d = if size % 4 == 1 { size } else { -size };
    let (q, modulus) = (BigInt::from((1 - d) / 4), BigInt::from(number.clone()));
    let reduce = |x: BigInt| x.mod_floor(&modulus);
    let halve = |x: BigInt| reduce(if x.is_odd() { x + &modulus } else { x } / 2);
    let double = |v: &BigInt, q_power: &BigInt| (reduce(v * v - 2 * q_power), reduce(q_power * q_power));

    let (odd, twos) = split_twos(number + 1_u32);
    let (mut u, mut v, mut q_power) = (BigInt::ZERO, BigInt::from(2), BigInt::one());
    for bit in (0..odd.bits()).rev() {
        u = reduce(u * &v);
        (v, q_power) = double(&v, &q_power);
        if odd.bit(bit) {
            (u, v, q_power) = (halve(&u + &v), halve(d * u + v), reduce(q_power * &q));
        }
    }
    let doublings = std::iter::successors(Some((v, q_power)), |(v, q_power)| Some(double(v, q_power)));
    u.is_zero() || doublings.take(twos as usize).any(|(v, _)| v.is_zero())
}
