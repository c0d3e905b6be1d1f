//! An odd characteristic must be prime, and this file tests that by the Baillie-PSW test.
//!
//! The test is trial division, then a Miller-Rabin test to base 2, then a strong Lucas test. It is exact below 2^64,
//! and no composite is known to pass it above.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Pow, ToPrimitive, Zero};

use crate::system::{Limit, MAX_PRIME_BITS, require_bigint};

/// An odd number that has passed the Baillie-PSW primality test.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Prime(BigUint);

impl Prime {
    /// The number as a `Prime`, or `None` if it is not an odd prime. A number longer than [`MAX_PRIME_BITS`] is
    /// refused.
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

    /// Refuses an n for which p^n is too long to hold, without computing p^n.
    pub(crate) fn require_power_fits(&self, n: u64) -> Result<(), Limit> {
        if require_bigint(n.saturating_mul(self.0.bits())).is_ok() {
            return Ok(());
        }
        // That was an upper bound on the length, so refuse only by a close lower bound. If p^64 has b bits, then p^n has
        // at least n (b - 1) / 64, which is within 1% for p = 3.
        let least_bits = u128::from(n) * u128::from(Pow::pow(self.value(), 64_u32).bits() - 1) / 64;
        require_bigint(least_bits.try_into().unwrap_or(u64::MAX))
    }

    /// The number.
    pub fn value(&self) -> &BigUint {
        &self.0
    }
}

/// Writes a number above 1 as root^degree, where the root is a prime if there is any such way.
pub(crate) fn as_power(number: BigUint) -> (BigUint, u64) {
    if let Some(divisor) = (2_u32..256).find(|&divisor| (&number % divisor).is_zero()) {
        let mut rest = number.clone();
        let mut degree = 0;
        while (&rest % divisor).is_zero() {
            rest /= divisor;
            degree += 1;
        }
        return if rest.is_one() { (divisor.into(), degree) } else { (number, 1) };
    }
    // Every factor has more than 8 bits, which bounds the degree.
    let (mut root, mut degree) = (number, 1);
    let mut tried = 2;
    while 8 * u64::from(tried) < root.bits() {
        let smaller = root.nth_root(tried);
        if Pow::pow(&smaller, tried) == root {
            (root, degree) = (smaller, degree * u64::from(tried));
        } else {
            tried += 1;
        }
    }
    (root, degree)
}

/// Writes an even number as odd · 2^twos, and returns (odd, twos).
fn split_twos(even: BigUint) -> (BigUint, u64) {
    let twos = even.trailing_zeros().unwrap_or(0);
    (even >> twos, twos)
}

/// Whether an odd number above 1 is a strong probable prime to base 2.
fn passes_miller_rabin(number: &BigUint) -> bool {
    let minus_one = number - 1_u32;
    let (odd, twos) = split_twos(minus_one.clone());
    let mut power = BigUint::from(2_u32).modpow(&odd, number);
    if power.is_one() {
        return true;
    }
    for _ in 0..twos {
        if power == minus_one {
            return true;
        }
        power = &power * &power % number;
    }
    false
}

/// The Jacobi symbol (top / bottom), for an odd `bottom`.
fn jacobi(mut top: u64, mut bottom: u64) -> i32 {
    let mut symbol = 1;
    while top != 0 {
        let twos = top.trailing_zeros();
        top >>= twos;
        let flips_for_twos = twos % 2 == 1 && matches!(bottom % 8, 3 | 5);
        let flips_for_reciprocity = top % 4 == 3 && bottom % 4 == 3;
        if flips_for_twos != flips_for_reciprocity {
            symbol = -symbol;
        }
        (top, bottom) = (bottom % top, top);
    }
    if bottom == 1 { symbol } else { 0 }
}

/// Selfridge's parameter D for the Lucas test: the first of 5, -7, 9, -11, ... whose Jacobi symbol modulo `number`
/// is -1. The number must be odd and not a square.
fn selfridge_discriminant(number: &BigUint) -> i64 {
    // Each D is 1 modulo 4, so (D / number) = (number / |D|).
    let is_non_square = |&size: &u64| jacobi((number % size).to_u64().unwrap_or(0), size) == -1;
    let size = (5..).step_by(2).find(is_non_square).expect("a non-square has such a D") as i64;
    if size % 4 == 1 { size } else { -size }
}

/// Whether an odd number is a strong Lucas probable prime, for the sequences U and V with P = 1 and Q = (1 - D)/4.
///
/// With number + 1 = odd · 2^twos, a prime divides either U at index odd, or V at odd · 2^j for some j below twos.
fn passes_strong_lucas(number: &BigUint) -> bool {
    if Pow::pow(number.sqrt(), 2_u32) == *number {
        return false;
    }
    let d = selfridge_discriminant(number);
    let q = BigInt::from((1 - d) / 4);
    let modulus = BigInt::from(number.clone());
    let reduce = |x: BigInt| x.mod_floor(&modulus);
    let halve = |x: BigInt| {
        let even = if x.is_odd() { x + &modulus } else { x };
        reduce(even / 2)
    };
    // Takes V_k and Q^k to V_2k and Q^2k.
    let double = |v: &BigInt, q_power: &BigInt| (reduce(v * v - 2 * q_power), reduce(q_power * q_power));

    let (odd, twos) = split_twos(number + 1_u32);
    // These are U_k, V_k and Q^k, where k is the number spelt by the bits of `odd` that have been read, from the top.
    let mut u = BigInt::ZERO;
    let mut v = BigInt::from(2);
    let mut q_power = BigInt::one();
    for bit in (0..odd.bits()).rev() {
        u = reduce(u * &v);
        (v, q_power) = double(&v, &q_power);
        if odd.bit(bit) {
            (u, v) = (halve(&u + &v), halve(d * u + v));
            q_power = reduce(q_power * &q);
        }
    }
    if u.is_zero() {
        return true;
    }
    for _ in 0..twos {
        if v.is_zero() {
            return true;
        }
        (v, q_power) = double(&v, &q_power);
    }
    false
}
