//! This file divides κ (2^n - 1) plus a few multiples of powers of two by a small odd q, and gives the digits as runs.
//!
//! The division is exact, so it can run from the lowest digit up: each digit is the remainder's lowest bit. Between two
//! powers of the numerator the remainder soon falls into `-q..=0`, and from there it only goes round a cycle. So each
//! such stretch is a short lead-in and then one repeated block, however long the stretch is.

use crate::number::pow_mod;
use crate::pattern::{Digit, Runs};

/// The n digits, lowest first, of (κ (2^n - 1) + Σ coefficient · 2^shift) / divisor modulo 2^n - 1.
///
/// `powers` holds the pairs (coefficient, shift). The divisor must be odd, and must divide the numerator.
pub(super) fn quotient(n: u64, kappa: u64, mut powers: Vec<(i64, u64)>, divisor: u64) -> Runs {
    let mut kappa = i128::from(kappa);
    for (coefficient, shift) in &mut powers {
        while *shift >= n {
            // 2^(n + s) is 2^s (2^n - 1) + 2^s, and the first part goes into κ.
            *shift -= n;
            kappa = (kappa + i128::from(*coefficient) * i128::from(pow_mod(2, *shift, divisor))) % i128::from(divisor);
        }
    }
    powers.sort_by_key(|&(_, shift)| shift);
    // An empty last power makes the division run on to digit n.
    powers.push((0, n));
    loop {
        let (digits, remainder) = low_digits(kappa, &powers, divisor.into());
        // What is left above the n digits is κ + remainder, a multiple of the divisor. Unless it is 0, take it off κ
        // and divide again. That changes the quotient only by a multiple of 2^n - 1.
        if remainder == -kappa {
            return digits;
        }
        kappa = -remainder;
    }
}

/// Divides -κ + Σ coefficient · 2^shift, which is the numerator without its top part κ 2^n. Returns the digits below
/// the last of the sorted `powers`, and the remainder that is left there.
fn low_digits(kappa: i128, powers: &[(i64, u64)], divisor: i128) -> (Runs, i128) {
    let next_digit = |remainder: &mut i128| {
        let digit = *remainder & 1;
        *remainder = (*remainder - digit * divisor) >> 1;
        digit as Digit
    };

    let mut digits = Runs::default();
    let mut remainder = -kappa;
    for &(coefficient, shift) in powers {
        // The lead-in lasts until the remainder is on its cycle.
        let mut block = Vec::new();
        while !(-divisor..=0).contains(&remainder) && digits.len() + (block.len() as u64) < shift {
            block.push(next_digit(&mut remainder));
        }
        digits.push_cycle(&block, block.len() as u64);

        // One turn of the cycle gives the block that repeats up to this power.
        let cycle_start = remainder;
        let len = shift - digits.len();
        block.clear();
        while (block.len() as u64) < len && (block.is_empty() || remainder != cycle_start) {
            block.push(next_digit(&mut remainder));
        }
        digits.push_cycle(&block, len);

        // Whole turns leave the remainder as it is, so only the last, partial turn has to be followed.
        let partial_turn = len.checked_rem(block.len() as u64).unwrap_or(0);
        for _ in 0..partial_turn {
            next_digit(&mut remainder);
        }
        remainder += i128::from(coefficient);
    }
    (digits, remainder)
}
