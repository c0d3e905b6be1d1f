//! Modular arithmetic on machine words.

/// a + b mod m, for a and b below m, and m at most 2^63.
pub(crate) fn add_mod(a: u64, b: u64, m: u64) -> u64 {
    let sum = a + b;
    if sum >= m { sum - m } else { sum }
}

/// a - b mod m, for a and b below m.
pub(crate) fn sub_mod(a: u64, b: u64, m: u64) -> u64 {
    if a >= b { a - b } else { m - (b - a) }
}

pub(crate) fn mul_mod(a: u64, b: u64, m: u64) -> u64 {
    match a.checked_mul(b) {
        Some(product) => product % m,
        None => (u128::from(a) * u128::from(b) % u128::from(m)) as u64,
    }
}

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

/// d = gcd(a, m), and the inverse of a/d modulo m/d, in 1..=m/d. Needs 0 < m < 2^63.
pub(crate) fn gcd_and_inverse(a: u64, m: u64) -> (u64, u64) {
    let (mut gcd, mut remainder) = (m, a % m);
    let (mut cofactor, mut next) = (0_i64, 1_i64);
    while remainder != 0 {
        let quotient = gcd / remainder;
        (gcd, remainder) = (remainder, gcd % remainder);
        (cofactor, next) = (next, cofactor - quotient as i64 * next);
    }
    // The last cofactor is ±m/d.
    let inverse = if cofactor > 0 { cofactor } else { cofactor + next.abs() };
    (gcd, inverse as u64)
}
