//! The carry pattern of an inverse given as runs in natural order, for forms outside the paper.
//!
//! This only proposes a pattern. The checker decides, and if the inverse is wrong there is no
//! pattern that it accepts.

use crate::number::{Term, entering_carry, sub_mod};
use crate::pattern::{Cursor, Digit, Runs, common_stretch};

/// A true carry that is not yet periodic can last at most this far past one period of a stretch:
/// its distance from the periodic solution halves at each digit, and must stay a whole multiple
/// of 1/(2^period - 1).
const LONGEST_TRANSIENT: u64 = 16;

/// `inverse` is not nested.
pub(crate) fn propagate(terms: &[Term], inverse: &Runs) -> Runs {
    let n = inverse.len();
    let source = |term: &Term, position| sub_mod(position, term.shift % n, n);
    let right_side = |i| terms.iter().map(|term| i32::from(term.sign * inverse.get(source(term, i)))).sum::<i32>();
    let mut carry = entering_carry(|i| right_side(i % n) - i32::from(i % n == 0));
    let mut cursors: Vec<_> = terms.iter().map(|term| Cursor::new(inverse, source(term, 0))).collect();

    let mut pattern = Runs::default();
    let mut block = Vec::new();
    while pattern.len() < n {
        let holds_the_one = pattern.len() == 0;
        let (mut len, period) = common_stretch(&cursors, if holds_the_one { 1 } else { n - pattern.len() });
        let carry_before = carry;
        block.clear();
        block.extend((0..period).map(|offset| {
            let side: i32 = terms.iter().zip(&cursors).map(|(t, c)| i32::from(t.sign * c.window(offset)[0])).sum();
            carry = carry.wrapping_add(side - i32::from(holds_the_one)) >> 1;
            carry as Digit
        }));
        if carry != carry_before && len <= period + LONGEST_TRANSIENT {
            len = period;
        }
        let is_constant = block.iter().all(|&entry| entry == block[0]);
        pattern.push_cycle(&block[..if is_constant { 1 } else { block.len() }], len);
        carry = block[((len - 1) % period) as usize].into();
        cursors.iter_mut().for_each(|cursor| cursor.advance(len));
    }
    pattern
}
