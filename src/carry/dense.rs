//! Theorem 1 for an inverse that has no pattern: every equation, one by one.

use std::ops::Range;

use num_bigint::BigUint;

use super::convolution::right_sides;
use super::{Violation, carry_range, last_carry};
use crate::number::{Exponent, Limit};

/// The carry sequence that proves `inverse` right, lowest digit first, if there is memory for it.
pub(crate) fn certify_dense(exponent: &Exponent, inverse: &BigUint) -> Result<Result<Vec<i32>, Violation>, Limit> {
    if inverse.bits() > exponent.n {
        return Ok(Err(Violation::Size));
    }
    Ok(into_carries(right_sides(exponent, inverse)?, carry_range(&exponent.terms)))
}

/// Each right-hand side gives way to the carry that it determines.
fn into_carries(mut sequence: Vec<i32>, allowed: Range<i64>) -> Result<Vec<i32>, Violation> {
    let n = sequence.len() as u64;
    let assumed_last = last_carry(|i| sequence[(i % n) as usize] - i32::from(i % n == 0));
    let mut carry = i64::from(assumed_last);
    for (i, entry) in (0..).zip(&mut sequence) {
        let doubled = i64::from(*entry) + carry - i64::from(i == 0);
        carry = doubled >> 1;
        if doubled & 1 == 1 {
            return Err(Violation::Equation(0, i));
        }
        if !allowed.contains(&carry) {
            return Err(Violation::CarryRange(0, i));
        }
        *entry = carry as i32;
    }
    if carry == i64::from(assumed_last) { Ok(sequence) } else { Err(Violation::Equation(0, 0)) }
}
