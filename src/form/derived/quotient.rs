//! The digits of (k (2^n - 1) + a few powers of two) / q, for a small odd q, as runs.
//!
//! Exact division runs from the lowest digit up. Between two powers of the numerator its
//! remainder soon falls into -q..=0, and from there it only goes round a cycle.

use crate::number::pow_mod;
use crate::pattern::{Digit, Runs};

/// The n digits, lowest first, of (k (2^n - 1) + Σ coefficient · 2^shift) / divisor modulo 2^n - 1.
/// The division is exact.
pub(super) fn quotient(n: u64, k: u64, mut powers: Vec<(i64, u64)>, divisor: u64) -> Runs {
    let mut k = i128::from(k);
    for (coefficient, shift) in &mut powers {
        while *shift >= n {
            // 2^(n + s) is 2^s (2^n - 1) + 2^s.
            *shift -= n;
            k = (k + i128::from(*coefficient) * i128::from(pow_mod(2, *shift, divisor))) % i128::from(divisor);
        }
    }
    powers.sort_unstable_by_key(|&(_, shift)| shift);
    powers.push((0, n));
    loop {
        // What is left above the n digits is a multiple of the divisor, and says how often to take off the modulus.
        let (digits, remainder) = low_digits(k, &powers, divisor.into());
        if remainder == -k {
            return digits;
        }
        k = -remainder;
    }
}

/// With the remainder that enters the last power.
fn low_digits(k: i128, powers: &[(i64, u64)], divisor: i128) -> (Runs, i128) {
    let next_digit = |remainder: &mut i128| {
        let digit = *remainder & 1;
        *remainder = (*remainder - digit * divisor) >> 1;
        digit as Digit
    };

    let mut digits = Runs::default();
    // k 2^n is beyond the digits wanted.
    let mut remainder = -k;
    for &(coefficient, shift) in powers {
        let mut block = Vec::new();
        while !(-divisor..=0).contains(&remainder) && digits.len() + (block.len() as u64) < shift {
            block.push(next_digit(&mut remainder));
        }
        digits.push_cycle(&block, block.len() as u64);

        let (cycle_start, len) = (remainder, shift - digits.len());
        block.clear();
        while (block.len() as u64) < len && (block.is_empty() || remainder != cycle_start) {
            block.push(next_digit(&mut remainder));
        }
        digits.push_cycle(&block, len);
        for _ in 0..len.checked_rem(block.len() as u64).unwrap_or(0) {
            next_digit(&mut remainder);
        }
        remainder += i128::from(coefficient);
    }
    (digits, remainder)
}
