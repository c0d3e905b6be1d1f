//! The carries of an inverse that has no pattern, from every equation in turn.

use std::ops::Range;

use super::Violation;
use crate::number::entering_carry;

/// Overwrites each of the n right-hand sides with the carry that it determines.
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
