//! All n carries of an inverse that is written out, from every equation in turn.
//!
//! Equation i gives `c_i = (s_i + c_(i-1) - [i = 0])/2`, where s_i is its right-hand side. Every division must be
//! exact, and the last carry must be the one that entered equation 0.

use std::ops::Range;

use super::violation::Violation;
use crate::number::entering_carry;

/// Overwrites each of the n right-hand sides with the carry that it determines, which must lie in `allowed`.
pub(super) fn whole_cycle(mut sequence: Vec<i32>, allowed: Range<i64>) -> Result<Vec<i32>, Violation> {
    let n = sequence.len() as u64;
    let assumed_last = entering_carry(|i| sequence[(i % n) as usize] - i32::from(i % n == 0));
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
