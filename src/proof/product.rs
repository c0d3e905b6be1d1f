//! The product check: digits that have been expanded, times the exponent, a stretch at a time.
//!
//! Weighted by 2^i, the equations of a stretch add up to one long addition: the stretch, and its
//! shifts by the exponent's other terms, must sum to zero between the carry that enters and the
//! carry that leaves. Those two carries are looked up in the proved matrix by its definition. So
//! are the first 64 digits, since away from position 0 a shift of the inverse also sums to zero.
//! Nothing here knows how an expansion is made.

use std::ops::Range;

use crate::number::{Limit, Term, add_mod, sub_mod, zeroed};
use crate::pattern::{Bits, Matrix, Shape, around_the_cycle};

pub(super) struct Product {
    terms: Vec<Term>,
    shape: Shape,
    inverse: Matrix,
    carry: Matrix,
    /// Reads the shifted stretches.
    shifted: Bits,
    /// In two's complement, one word longer than the stretch.
    sum: Vec<u64>,
}

impl Product {
    /// For matrices that have passed the checker.
    pub(super) fn new(terms: &[Term], shape: Shape, inverse: &Matrix, carry: &Matrix) -> Self {
        let terms = terms.iter().map(|&term| Term { shift: term.shift % shape.n(), ..term }).collect();
        let shifted = Bits::of_matrix(shape, inverse);
        Self { terms, shape, inverse: inverse.clone(), carry: carry.clone(), shifted, sum: Vec::new() }
    }

    fn carry_into(&self, equation: u64) -> i32 {
        self.carry.digit(self.shape, equation + self.shape.n() - 1).into()
    }

    /// Whether `words` can be the digits at `positions`.
    pub(super) fn admits_digits(&mut self, positions: Range<u64>, words: &[u64]) -> Result<bool, Limit> {
        let (n, len) = (self.shape.n(), positions.end - positions.start);
        let is_in_place = |bit| self.inverse.digit(self.shape, positions.start + bit) as u64 == words[0] >> bit & 1;
        if words.len() as u64 != len.div_ceil(64) || !(0..len.min(64)).all(is_in_place) {
            return Ok(false);
        }
        // The words themselves stand for the first term, so the sum is taken with that term's sign.
        let Term { sign, shift } = self.terms[0];
        let first_equation = add_mod(positions.start % n, shift, n);
        let [carry_in, carry_out] = [0, len].map(|by| self.carry_into(first_equation + by) * i32::from(sign));
        if self.sum.len() != words.len() + 1 {
            self.sum = zeroed(words.len() + 1)?;
        }
        let sum = &mut self.sum[..];
        sum[..words.len()].copy_from_slice(words);
        sum[words.len()] = 0;
        for term in &self.terms[1..] {
            for (offset, part) in around_the_cycle(sub_mod(first_equation, term.shift, n), len, n) {
                add(sum, offset, self.shifted.read(part)?, term.sign != sign);
            }
        }
        let place_of_one = sub_mod(0, first_equation, n);
        if place_of_one < len {
            add(sum, place_of_one, &[1], sign.is_positive());
        }
        add(sum, 0, &[carry_in.unsigned_abs().into()], carry_in.is_negative());
        add(sum, len, &[carry_out.unsigned_abs().into()], carry_out.is_positive());
        Ok(sum.iter().fold(0, |bits, word| bits | word) == 0)
    }
}

/// Adds `words` · 2^offset, or subtracts it.
fn add(sum: &mut [u64], offset: u64, words: &[u64], subtracts: bool) {
    let sum = &mut sum[(offset / 64) as usize..];
    if !offset.is_multiple_of(64) {
        let spill = |(low, high): (&u64, &u64)| (low >> (64 - offset % 64)) + (high << (offset % 64));
        let moved: Vec<_> = [0].iter().chain(words).zip(words.iter().chain(&[0])).map(spill).take(sum.len()).collect();
        return add(sum, 0, &moved, subtracts);
    }
    // To subtract is to add the complement, and 1.
    let (flip, mut carry) = (0_u64.wrapping_sub(subtracts.into()), subtracts);
    let step = |sum: &mut u64, word: u64, carry: bool| {
        let (partial, overflows) = sum.overflowing_add(word ^ flip);
        *sum = partial.wrapping_add(carry.into());
        overflows | (carry & (partial == u64::MAX))
    };
    let (beside, above) = sum.split_at_mut(words.len());
    for (sum, &word) in beside.iter_mut().zip(words) {
        carry = step(sum, word, carry);
    }
    for sum in above {
        if carry == subtracts {
            break;
        }
        carry = step(sum, 0, carry);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::number::limits::MAX_N;
    use crate::query::testing::{queries, seeded, up_to};

    proptest! {
        #![proptest_config(seeded(1500))]

        #[test]
        fn admits_a_true_window_and_no_damaged_one(
            query in prop_oneof![queries(3000), queries(MAX_N)],
            (start, len) in (up_to(MAX_N), up_to(3000)),
            place: u64,
        ) {
            let Ok(Some(form)) = query.closed_form() else { return Ok(()) };
            let (shape, start) = (query.layout(), (start - 1) % query.n());
            let positions = start..query.n().min(start + len);
            let place = (place % (positions.end - start)) as usize;
            let mut product = Product::new(query.exponent().terms(), shape, &form.inverse, &form.carry);

            let mut words = Bits::of_matrix(shape, &form.inverse).read(positions.clone()).unwrap().to_vec();
            let shorter = start..positions.end.saturating_sub(64).max(start);
            prop_assert_eq!(product.admits_digits(shorter.clone(), Bits::of_matrix(shape, &form.inverse).read(shorter).unwrap()), Ok(true));
            prop_assert_eq!(product.admits_digits(positions.clone(), &words), Ok(true));
            prop_assert_eq!(product.admits_digits(positions.clone(), &[&words[..], &[0]].concat()), Ok(false));
            words[place / 64] ^= 1 << (place % 64);
            prop_assert_eq!(product.admits_digits(positions.clone(), &words), Ok(false));
        }

        /// Only the carry that leaves a stretch ties its top digits to those above it.
        #[test]
        fn the_carries_at_both_ends_of_a_stretch_count(query in queries(3000), (start, len) in (up_to(3000), up_to(3000))) {
            let Ok(Some(form)) = query.closed_form() else { return Ok(()) };
            let (shape, n, terms) = (query.layout(), query.n(), query.exponent().terms());
            let start = start % n;
            let end = n.min(start + len).min(start + n - 1);
            let words = Bits::of_matrix(shape, &form.inverse).read(start..end).unwrap().to_vec();
            for edge in [start, end] {
                let (row, column) = shape.locate((edge + terms[0].shift + n - 1) % n);
                let carry = form.carry.with_entry(row, column, form.carry.row(row).get(column) + 1);
                prop_assert_eq!(Product::new(terms, shape, &form.inverse, &carry).admits_digits(start..end, &words), Ok(false));
            }
        }

        /// Away from position 0, the digits and carries of another stretch add up just as well.
        #[test]
        fn the_first_digits_must_be_those_of_the_matrix(query in queries(3000), start in up_to(3000), bit in 0..64_u64) {
            let Ok(Some(form)) = query.closed_form() else { return Ok(()) };
            let (shape, n) = (query.layout(), query.n());
            let start = start % n;
            let mut product = Product::new(query.exponent().terms(), shape, &form.inverse, &form.carry);
            let (row, column) = shape.locate(start + bit % (n - start));
            product.inverse = form.inverse.with_entry(row, column, 1 - form.inverse.row(row).get(column));
            let words = Bits::of_matrix(shape, &form.inverse).read(start..n).unwrap().to_vec();
            prop_assert_eq!(product.admits_digits(start..n, &words), Ok(false));
        }

        /// As a fault at a seam would: the same wrong digit, wherever and however often it is read.
        #[test]
        fn finds_an_expansion_that_is_wrong_alike_in_every_shift(query in queries(9000), place: u64) {
            let Ok(Some(form)) = query.closed_form() else { return Ok(()) };
            let (shape, n) = (query.layout(), query.n());
            let (row, column) = shape.locate(place % n);
            let damaged = form.inverse.with_entry(row, column, 1 - form.inverse.row(row).get(column));
            let mut product = Product::new(query.exponent().terms(), shape, &form.inverse, &form.carry);
            product.shifted = Bits::of_matrix(shape, &damaged);
            prop_assert_eq!(product.admits_digits(0..n, Bits::of_matrix(shape, &damaged).read(0..n).unwrap()), Ok(false));
        }
    }
}
