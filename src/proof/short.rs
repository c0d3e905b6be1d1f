//! A fast check of the add-with-carry equations for matrices with short rows, 64 equations at a time.
//!
//! With N negative terms, let b be a term's digit, flipped if the term is negative, and let c' = c + N. An equation is
//! then `Σ b + c'_(i-1) = 2 c'_i + [i = 0]`, in which nothing is negative. With at most four terms, c' has two bits and
//! the sum three. Each of those bits has a word of its own, a *bit plane*, that spans 64 columns, so a few logical
//! operations add up 64 equations.
//!
//! This check can only accept. Whatever it does not accept goes to the general checker in `matrices`.

use std::cell::RefCell;

use super::summand::{Counts, Summand, for_each_distinct_row};
use crate::number::{Term, sub_mod};
use crate::pattern::{DigitRange, MAX_SHORT_ROW, Matrix, Shape, ShortRow};

/// The most distinct rows that either matrix may have in this check.
const MAX_ROWS: usize = 8;

/// The distinct rows of the inverse and of the carry as bit planes, before any mirroring.
struct ShortRows {
    inverse: [ShortRow<1>; MAX_ROWS],
    carry: [ShortRow<2>; MAX_ROWS],
}

thread_local! {
    /// Scratch space for the rows. It is kept between checks, since clearing it would take as long as a check does.
    static ROWS: RefCell<ShortRows> =
        const { RefCell::new(ShortRows { inverse: [ShortRow::EMPTY; MAX_ROWS], carry: [ShortRow::EMPTY; MAX_ROWS] }) };
}

/// Returns `Some` only if the digits and the carries are in range and all n equations hold. `None` decides nothing:
/// something may be wrong, or the check may not apply. It needs two to four terms, and few and short rows in matrices
/// that are both mirrored or both not.
///
/// The caller must have checked that the matrices fit the shape.
pub(super) fn accept(terms: &[Term], shape: Shape, inverse: &Matrix, carry: &Matrix) -> Option<Counts> {
    let are_short = shape.m <= MAX_SHORT_ROW && inverse.stored().len().max(carry.stored().len()) <= MAX_ROWS;
    // Both matrices must run the same way, though their pivots may differ.
    if !are_short || inverse.pivot().is_some() != carry.pivot().is_some() {
        return None;
    }
    // With the number of terms known to the compiler, the adder is straight-line code.
    ROWS.with_borrow_mut(|rows| match *terms {
        [a, b] => rows.accept([a, b], shape, inverse, carry),
        [a, b, c] => rows.accept([a, b, c], shape, inverse, carry),
        [a, b, c, d] => rows.accept([a, b, c, d], shape, inverse, carry),
        _ => None,
    })
}

/// A row of bits, to be read from a column on.
#[derive(Clone, Copy)]
struct RowReader<'a, const PLANES: usize> {
    row: &'a ShortRow<PLANES>,
    column: usize,
}

impl<'a, const PLANES: usize> RowReader<'a, PLANES> {
    /// The row and the first column that a summand reads for one row of equations.
    #[inline(always)]
    fn new(rows: &'a [ShortRow<PLANES>; MAX_ROWS], summand: &Summand, shape: Shape, row: u64) -> Self {
        let (index, column) = summand.source(shape, row);
        // Mirrored rows are read as they are stored, with the equations in reverse order from column 0.
        let column = summand.matrix.pivot().map_or(column, |pivot| sub_mod(pivot, column, shape.m));
        Self { row: &rows[index % MAX_ROWS], column: column as usize }
    }

    /// The entries for the equations 64 · index to 64 · index + 63 of the row.
    #[inline(always)]
    fn word(self, index: usize) -> [u64; PLANES] {
        self.row.word_at(self.column + 64 * index)
    }
}

impl ShortRows {
    /// Does the work of [`accept`] for a fixed number of terms: loads the rows, then checks each distinct row of
    /// equations.
    fn accept<const TERMS: usize>(
        &mut self,
        terms: [Term; TERMS],
        shape: Shape,
        inverse: &Matrix,
        carry: &Matrix,
    ) -> Option<Counts> {
        let digit_range = DigitRange { least: 0, count: 2 };
        let carry_range = DigitRange { least: terms.iter().map(|term| term.sign.min(0)).sum(), count: TERMS as u8 };
        let are_loaded = self.inverse.iter_mut().zip(inverse.stored()).all(|(bits, row)| bits.load(row, digit_range))
            && self.carry.iter_mut().zip(carry.stored()).all(|(bits, row)| bits.load(row, carry_range));

        let of_terms = terms.map(|term| Summand::of_term(term, shape, inverse));
        let of_carry = Summand::of_carry(shape, carry);
        if !are_loaded || !Summand::columns_form_one_cycle(&of_terms, shape) {
            return None;
        }
        let mut evaluated = 0;
        let verdict = for_each_distinct_row(shape, of_terms.iter().chain(&of_carry), |row| {
            evaluated += shape.m;
            if self.row_holds(&of_terms, &of_carry, shape, row) { Ok(()) } else { Err(()) }
        });
        let weight = inverse.sum_over_rows(|row| self.inverse[row].ones(shape.m as usize) as i64) as u64;
        verdict.is_ok().then_some(Counts { evaluated, weight })
    }

    /// Whether all m equations of one row hold.
    #[inline(never)]
    fn row_holds<const TERMS: usize>(
        &self,
        of_terms: &[Summand; TERMS],
        [of_carry, of_carry_before]: &[Summand; 2],
        shape: Shape,
        row: u64,
    ) -> bool {
        let carry = RowReader::new(&self.carry, of_carry, shape, row);
        let carry_before = RowReader::new(&self.carry, of_carry_before, shape, row);
        // For each term: its digits, and the mask that flips them if the term is negative.
        let mut digits = [(RowReader { row: &self.inverse[0], column: 0 }, 0); TERMS];
        for (entry, summand) in digits.iter_mut().zip(of_terms) {
            let flip = if summand.coefficient < 0 { u64::MAX } else { 0 };
            *entry = (RowReader::new(&self.inverse, summand, shape, row), flip);
        }

        // The bits that are wrong in the words so far, and in the last one, which may reach past the row's end.
        let mut wrong = 0;
        let mut wrong_in_last = 0;
        let mut constant_term = u64::from(row == 0);
        for index in 0..shape.m.div_ceil(64) as usize {
            // The three bits of the sum, which starts as c'_(i-1).
            let [mut ones, mut twos] = carry_before.word(index);
            let mut fours = 0;
            for (source, flip) in digits {
                let bits = source.word(index)[0] ^ flip;
                fours |= twos & ones & bits;
                twos ^= ones & bits;
                ones ^= bits;
            }
            // The sum must be 2 c' + [i = 0], so its upper two bits are those of c'.
            let [low, high] = carry.word(index);
            wrong |= wrong_in_last;
            wrong_in_last = (ones ^ std::mem::take(&mut constant_term)) | (twos ^ low) | (fours ^ high);
        }
        let bits_past_end = shape.m.wrapping_neg() % 64;
        wrong == 0 && (wrong_in_last << bits_past_end) == 0
    }
}
