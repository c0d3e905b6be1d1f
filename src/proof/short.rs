//! A fast check of the add-with-carry equations for matrices with short rows, 64 equations at a time.
//!
//! With N negative terms, let b be a term's digit, flipped if the term is negative, and let c' = c + N. An equation is
//! then `Σ b + c'_(i-1) = 2 c'_i + [i = 0]`, in which nothing is negative. With at most four terms, c' has two bits and
//! the sum three. Each of those bits has a *bit plane* of its own, which spans the columns, so a few logical operations
//! on words add up 64 equations.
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

/// Where a summand reads for one row of equations, in terms of the rows as they are stored.
#[derive(Clone, Copy)]
struct Start {
    row: usize,
    column: usize,
}

impl Start {
    #[inline]
    fn of(summand: &Summand, shape: Shape, row: u64) -> Self {
        let (index, column) = summand.source(shape, row);
        // Mirrored rows are read as they are stored, with the equations in reverse order from column 0.
        let column = summand.matrix.pivot().map_or(column, |pivot| sub_mod(pivot, column, shape.m));
        // The matrices fit the shape, so the index is below `MAX_ROWS`. Saying so spares a bounds check.
        Self { row: index % MAX_ROWS, column: column as usize }
    }

    /// The entries for the equations 64 · index to 64 · index + 63 of the row.
    #[inline]
    fn word<const PLANES: usize>(self, rows: &[ShortRow<PLANES>; MAX_ROWS], index: usize) -> [u64; PLANES] {
        rows[self.row].word_at(self.column + 64 * index)
    }
}

/// Where all the summands read for one row of equations.
struct Starts<const TERMS: usize> {
    of_terms: [Start; TERMS],
    /// Those of c_i and of c_(i-1).
    of_carry: [Start; 2],
}

impl<const TERMS: usize> Starts<TERMS> {
    #[inline]
    fn of(of_terms: &[Summand; TERMS], [carry, carry_before]: &[Summand; 2], shape: Shape, row: u64) -> Self {
        let of_carry = [Start::of(carry, shape, row), Start::of(carry_before, shape, row)];
        let mut starts = Self { of_terms: [Start { row: 0, column: 0 }; TERMS], of_carry };
        for (start, summand) in starts.of_terms.iter_mut().zip(of_terms) {
            *start = Start::of(summand, shape, row);
        }
        starts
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
        let of_terms: [_; TERMS] = std::array::from_fn(|index| Summand::of_term(terms[index], shape, inverse));
        let of_carry = Summand::of_carry(shape, carry);
        if !Summand::columns_form_one_cycle(&of_terms, shape) {
            return None;
        }
        let of_first_row = Starts::of(&of_terms, &of_carry, shape, 0);
        // How far past its end a row is read. With several rows the summands start in several places.
        let overlap = |starts: &[Start]| match shape.d {
            1 => starts.iter().fold(0, |last, start| start.column.max(last)),
            _ => shape.m as usize,
        };

        let mut weights = [0; MAX_ROWS];
        for (index, row) in inverse.stored().iter().enumerate() {
            let bits = &mut self.inverse[index % MAX_ROWS];
            bits.load(row, DigitRange { least: 0, count: 2 }, overlap(&of_first_row.of_terms)).then_some(())?;
            weights[index % MAX_ROWS] = bits.ones(shape.m as usize) as i64;
        }
        let carry_range = DigitRange { least: terms.iter().map(|term| term.sign.min(0)).sum(), count: TERMS as u8 };
        for (index, row) in carry.stored().iter().enumerate() {
            self.carry[index % MAX_ROWS].load(row, carry_range, overlap(&of_first_row.of_carry)).then_some(())?;
        }

        // A negative term's digits are flipped.
        let flips = std::array::from_fn(|index| if terms[index].sign < 0 { u64::MAX } else { 0 });
        let mut evaluated = 0;
        let verdict = for_each_distinct_row(shape, of_terms.iter().chain(&of_carry), |row| {
            evaluated += shape.m;
            let holds = match row {
                0 => self.row_holds(&of_first_row, &flips, shape.m, 1),
                _ => self.row_holds(&Starts::of(&of_terms, &of_carry, shape, row), &flips, shape.m, 0),
            };
            holds.then_some(()).ok_or(())
        });
        verdict.ok()?;
        Some(Counts { evaluated, weight: inverse.sum_over_rows(|row| weights[row % MAX_ROWS]) as u64 })
    }

    /// Whether all m equations of one row hold. `constant_term` is `[i = 0]` for the first of them.
    #[inline(never)]
    fn row_holds<const TERMS: usize>(
        &self,
        Starts { of_terms, of_carry: [carry, carry_before] }: &Starts<TERMS>,
        flips: &[u64; TERMS],
        m: u64,
        mut constant_term: u64,
    ) -> bool {
        let mut index = 0;
        loop {
            // The three bits of the sum, which starts as c'_(i-1).
            let [mut ones, mut twos] = carry_before.word(&self.carry, index);
            let mut fours = 0;
            for term in 0..TERMS {
                let bits = of_terms[term].word(&self.inverse, index)[0] ^ flips[term];
                fours |= twos & ones & bits;
                twos ^= ones & bits;
                ones ^= bits;
            }
            // The sum must be 2 c' + [i = 0], so its upper two bits are those of c'.
            let [low, high] = carry.word(&self.carry, index);
            let wrong = (ones ^ std::mem::take(&mut constant_term)) | (twos ^ low) | (fours ^ high);
            let left = m - 64 * index as u64;
            if wrong != 0 || left <= 64 {
                // The last word may reach past the row's end.
                return left <= wrong.trailing_zeros().into();
            }
            index += 1;
        }
    }
}
