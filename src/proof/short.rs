//! The add-with-carry equations of short rows, 64 at a time.
//!
//! Flip the digits of each negative term, and take t₋ off each carry. Then an equation says that some bits and the
//! carry before add up to twice the carry, and one adder of bit planes evaluates a whole word of them.

use std::cell::RefCell;

use crate::number::Term;
use crate::pattern::{DigitRange, MAX_SHORT_ROW, Matrix, ShortRow};

/// With so few terms, a carry has two bits and the sum three.
pub(super) const MAX_TERMS: usize = 4;

/// The most distinct rows of one matrix.
const MAX_ROWS: usize = 6;

/// Which distinct row a summand brings to a row of equations, and from which column.
#[derive(Clone, Copy, Default)]
pub(super) struct Source {
    pub(super) row: usize,
    pub(super) column: u64,
}

/// The distinct rows of the inverse and of the carry, as they are stored.
pub(super) struct ShortRows {
    inverse: [ShortRow<1>; MAX_ROWS],
    carry: [ShortRow<2>; MAX_ROWS],
}

thread_local! {
    /// Kept between checks, since clearing it would take as long as a check does.
    static ROWS: RefCell<ShortRows> =
        const { RefCell::new(ShortRows { inverse: [ShortRow::EMPTY; MAX_ROWS], carry: [ShortRow::EMPTY; MAX_ROWS] }) };
}

impl ShortRows {
    /// Hands the rows to `check`. `None` if they cannot be held as bits, or if an entry may be out of range.
    #[inline]
    pub(super) fn with<T>(
        terms: &[Term],
        inverse: &Matrix,
        carry: &Matrix,
        check: impl FnOnce(&Self) -> T,
    ) -> Option<T> {
        let are_few = terms.len() <= MAX_TERMS && inverse.stored().len().max(carry.stored().len()) <= MAX_ROWS;
        if !are_few || inverse.stored()[0].len() > MAX_SHORT_ROW {
            return None;
        }
        let of_digits = DigitRange { least: 0, count: 2 };
        let of_carries =
            DigitRange { least: terms.iter().map(|term| term.sign.min(0)).sum(), count: terms.len() as u8 };
        ROWS.with_borrow_mut(|rows| {
            let are_held = rows.inverse.iter_mut().zip(inverse.stored()).all(|(bits, row)| bits.hold(row, of_digits))
                && rows.carry.iter_mut().zip(carry.stored()).all(|(bits, row)| bits.hold(row, of_carries));
            are_held.then(|| check(rows))
        })
    }

    /// The number of ones in a distinct row of the inverse.
    #[inline]
    pub(super) fn ones(&self, row: usize, m: u64) -> u64 {
        self.inverse[row].ones(m as usize)
    }

    /// Whether all `m` equations of one row hold. The sources are those of each term, of c_i, and of c_(i-1).
    #[inline]
    pub(super) fn row_holds(&self, terms: &[Term], sources: &[Source], m: u64, has_the_one: bool) -> bool {
        let [of_terms @ .., of_carry, of_carry_before] = sources else { return false };
        let (carry, carry_before) = (&self.carry[of_carry.row], &self.carry[of_carry_before.row]);
        let mut one = u64::from(has_the_one);
        let mut wrong = 0;
        let mut start = 0;
        while start < m {
            let column = |source: &Source| (source.column + start) as usize;
            let [mut ones, mut twos] = carry_before.word_at(column(of_carry_before));
            let mut fours = 0;
            for (term, source) in terms.iter().zip(of_terms) {
                let [digits] = self.inverse[source.row].word_at(column(source));
                // All ones for a negative term.
                let bits = digits ^ i64::from(term.sign >> 1) as u64;
                fours |= twos & ones & bits;
                twos ^= ones & bits;
                ones ^= bits;
            }
            let [low, high] = carry.word_at(column(of_carry));
            start += 64;
            let in_row = u64::MAX >> start.saturating_sub(m);
            wrong |= ((ones ^ std::mem::take(&mut one)) | (twos ^ low) | (fours ^ high)) & in_row;
        }
        wrong == 0
    }
}
