//! The digits of (k (2^n - 1) + a few powers of two) / q, for a small odd q, as runs.
//!
//! Exact division runs from the lowest digit up. Between two powers of the numerator its
//! remainder soon falls into -q..=0, and from there it only goes round a cycle.

use crate::pattern::{Digit, Runs};

/// The n lowest digits of (k (2^n - 1) + Σ coefficient · 2^shift) / divisor, lowest first.
pub(crate) fn quotient(n: u64, k: i64, powers: &[(i64, u64)], divisor: u64) -> Runs {
    let mut powers: Vec<_> = powers.iter().copied().filter(|&(_, shift)| shift < n).chain([(0, n)]).collect();
    powers.sort_unstable_by_key(|&(_, shift)| shift);
    let divisor = i128::from(divisor);
    let next_digit = |remainder: &mut i128| {
        let digit = *remainder & 1;
        *remainder = (*remainder - digit * divisor) >> 1;
        digit as Digit
    };

    let mut digits = Runs::default();
    // k 2^n is beyond the digits wanted.
    let mut remainder = -i128::from(k);
    for (coefficient, shift) in powers {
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
    digits
}
