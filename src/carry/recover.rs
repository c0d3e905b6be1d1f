//! Any window of the carry sequence, from the digits of the inverse.
//!
//! The next 32 equations decide the carry that enters a window, and each equation then gives the next
//! carry. It must leave no remainder, so wrong digits do not go unnoticed.

use std::ops::Range;

use super::{carry_range, last_carry};
use crate::number::{Exponent, Limit, sub_mod, zeroed};
use crate::pattern::{Bits, add_digits, around_the_cycle};

const LOOK_AHEAD: u64 = 32;

/// The carries at `positions`, lowest first. `None` if the digits admit none.
pub(crate) fn recover(
    exponent: &Exponent,
    digits: &mut Bits,
    positions: Range<u64>,
) -> Result<Option<Vec<i32>>, Limit> {
    let (n, start, len) = (exponent.n, positions.start % exponent.n, positions.end - positions.start);
    let span = len.max(LOOK_AHEAD).min(n);
    let mut sides: Vec<i32> = zeroed(span)?;
    for term in &exponent.terms {
        for (offset, part) in around_the_cycle(sub_mod(start, term.shift % n, n), span, n) {
            let sides = &mut sides[offset as usize..][..(part.end - part.start) as usize];
            add_digits(sides, digits.read(part)?, term.sign.into());
        }
    }
    if let Some(side) = usize::try_from(sub_mod(0, start, n)).ok().and_then(|index| sides.get_mut(index)) {
        *side -= 1;
    }
    let (mut carry, allowed) = (last_carry(|i| sides[(i % span) as usize]), carry_range(&exponent.terms));
    let mut is_sound = true;
    sides.truncate(len as usize);
    for side in &mut sides {
        let doubled = carry.wrapping_add(*side);
        carry = doubled >> 1;
        is_sound &= doubled & 1 == 0 && allowed.contains(&carry.into());
        *side = carry;
    }
    Ok(is_sound.then_some(sides))
}
