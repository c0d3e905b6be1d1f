//! These functions do modular arithmetic on `u64` values, such as digit positions modulo n, without overflow.

use crate::system::MAX_PERIOD;

/// a + b mod m, for a and b below m, and m at most 2^63.
pub(crate) fn add_mod(a: u64, b: u64, m: u64) -> u64 {
    let sum = a + b;
    if sum >= m { sum - m } else { sum }
}

/// a - b mod m, for a and b below m.
pub(crate) fn sub_mod(a: u64, b: u64, m: u64) -> u64 {
    if a >= b { a - b } else { m - (b - a) }
}

/// a · b mod m, for any a and b.
pub(crate) fn mul_mod(a: u64, b: u64, m: u64) -> u64 {
    match a.checked_mul(b) {
        Some(product) => product % m,
        None => (u128::from(a) * u128::from(b) % u128::from(m)) as u64,
    }
}

/// base^exponent mod m, by squaring and multiplying.
pub(crate) fn pow_mod(mut base: u64, mut exponent: u64, m: u64) -> u64 {
    let mut power = 1 % m;
    while exponent > 0 {
        if exponent % 2 == 1 {
            power = mul_mod(power, base, m);
        }
        base = mul_mod(base, base, m);
        exponent /= 2;
    }
    power
}

/// The least common multiple of two positive numbers, or `u64::MAX` if it is larger.
pub(crate) fn saturating_lcm(a: u64, b: u64) -> u64 {
    (a / num_integer::gcd(a, b)).saturating_mul(b)
}

/// The pair (d, e), where d = gcd(a, m) and e is the inverse of a/d modulo m/d, in 1..=m/d. Needs 0 < m < 2^63.
///
/// For the arguments (r, n), these are the paper's d and e.
pub(crate) fn gcd_and_inverse(a: u64, m: u64) -> (u64, u64) {
    // Modulo m, gcd ≡ cofactor · a and remainder ≡ next_cofactor · a.
    let (mut gcd, mut remainder) = (m, if a < m { a } else { a % m });
    let (mut cofactor, mut next_cofactor) = (0_i64, 1_i64);
    while remainder != 0 {
        let quotient = gcd / remainder;
        (gcd, remainder) = (remainder, gcd % remainder);
        (cofactor, next_cofactor) = (next_cofactor, cofactor - quotient as i64 * next_cofactor);
    }
    // The remainder is 0, so `next_cofactor` is ±m/d.
    let inverse = if cofactor > 0 { cofactor } else { cofactor + next_cofactor.abs() };
    (gcd, inverse as u64)
}

/// The distinct primes that divide a number, ascending, by trial division.
pub(crate) fn prime_factors(mut number: u64) -> Vec<u64> {
    let mut primes = Vec::new();
    let mut candidate = 2;
    while candidate * candidate <= number {
        if number.is_multiple_of(candidate) {
            primes.push(candidate);
            while number.is_multiple_of(candidate) {
                number /= candidate;
            }
        }
        candidate += 1;
    }
    if number > 1 {
        primes.push(number);
    }
    primes
}

/// The multiplicative order of 2 modulo an odd q, or `None` if it is above [`MAX_PERIOD`].
///
/// This is the baby-step giant-step method: it tabulates 2^j for j below a stride, and looks up 2^(count · stride) in
/// that table. The first match gives the order, count · stride - j.
pub(crate) fn order_of_two(q: u64) -> Option<u64> {
    let stride = MAX_PERIOD.isqrt();
    let mut baby_steps = Vec::new();
    let mut power = 1 % q;
    for exponent in 0..stride {
        baby_steps.push((power, exponent));
        power = add_mod(power, power, q);
        if power == 1 % q {
            return Some(exponent + 1);
        }
    }
    baby_steps.sort_unstable();
    let giant_step = power;
    for count in 1..=stride {
        if let Ok(index) = baby_steps.binary_search_by_key(&power, |&(baby_power, _)| baby_power) {
            let (_, exponent) = baby_steps[index];
            return Some(count * stride - exponent);
        }
        power = mul_mod(power, giant_step, q);
    }
    None
}
