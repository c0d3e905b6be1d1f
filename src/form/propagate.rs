//! This file works out the carry sequence of an inverse whose form does not state one.
//!
//! The add-with-carry equation `2 c_i - c_(i-1) + [i = 0] = Σ t_j a_(i-j)` gives each carry c_i from the one before it,
//! the exponent's terms t_j and the inverse's digits a_i. While every term reads from one run of the inverse, the
//! right-hand side is periodic. So one period of carries is computed, and repeated to the end of that stretch.
//!
//! This only proposes a pattern. The checker decides, and if the inverse is wrong there is no pattern that it accepts.

use crate::number::{Term, entering_carry, sub_mod};
use crate::pattern::{Cursor, Digit, Runs, common_stretch};

/// How many digits past one period a stretch can reach, if its true carries are not yet periodic. Their distance from
/// the periodic solution starts below 2^8 and halves at each digit, yet must stay a whole multiple of 1/(2^period - 1).
/// Unless it is 0, it cannot do so for longer than this.
const LONGEST_TRANSIENT: u64 = 16;

/// The carries that go with the exponent's `terms` and its `inverse`. The inverse must have digit j at position j, and
/// no nested runs.
pub(crate) fn propagate(terms: &[Term], inverse: &Runs) -> Runs {
    let n = inverse.len();
    // In equation i, the term ±2^j reads digit i - j of the inverse.
    let read_by = |term: &Term, i| sub_mod(i, term.shift % n, n);
    let right_side = |i| terms.iter().map(|term| i32::from(term.sign * inverse.get(read_by(term, i)))).sum::<i32>();
    let mut carry = entering_carry(|i| right_side(i % n) - i32::from(i % n == 0));
    let mut cursors: Vec<_> = terms.iter().map(|term| Cursor::new(inverse, read_by(term, 0))).collect();

    let mut carries = Runs::default();
    let mut block = Vec::new();
    while carries.len() < n {
        // Equation 0 is a stretch of its own, since it alone holds the 1 that the product must equal.
        let is_equation_0 = carries.len() == 0;
        let (mut len, period) = common_stretch(&cursors, if is_equation_0 { 1 } else { n - carries.len() });

        let carry_before = carry;
        block.clear();
        block.reserve(period as usize);
        for offset in 0..period {
            carry = carry.wrapping_add(right_side_at(terms, &cursors, offset) - i32::from(is_equation_0)) >> 1;
            block.push(carry as Digit);
        }
        // If the carry did not come back to where it began, the block does not repeat. In a longer stretch that means
        // a wrong inverse, so the block is repeated all the same and left to the checker.
        if carry != carry_before && len <= period + LONGEST_TRANSIENT {
            len = period;
        }

        let is_constant = block.iter().all(|&entry| entry == block[0]);
        carries.push_cycle(if is_constant { &block[..1] } else { &block }, len);
        carry = block[((len - 1) % period) as usize].into();
        for cursor in &mut cursors {
            cursor.advance(len);
        }
    }
    carries
}

/// The right-hand side Σ t_j a_(i-j) of the equation that lies `offset` places past the cursors, one for each term.
#[inline]
fn right_side_at(terms: &[Term], cursors: &[Cursor], offset: u64) -> i32 {
    terms.iter().zip(cursors).map(|(term, cursor)| i32::from(term.sign * cursor.window(offset)[0])).sum()
}
