//! The product check multiplies the expanded digits of a closed form by the exponent, a stretch at a time.
//!
//! Weighted by 2^i, the equations of a stretch add up to one long addition. Its summands are the stretch, its shifts by
//! the exponent's other terms, the carries that enter and leave, and the 1 of equation 0 if that lies in the stretch.
//! With their signs they must sum to zero. The two carries are looked up entry by entry in the proved matrix. So are
//! the first 64 digits, because away from equation 0 the digits from another position could sum to zero too. Nothing
//! here knows how an expansion is made.

use std::ops::Range;

use crate::number::{Term, add_mod, sub_mod};
use crate::pattern::{Bits, Matrix, Shape, split_cyclic_range};
use crate::system::{Limit, zeroed};

/// Checks stretches of digits against the proved matrices of an inverse and of its carries.
pub(super) struct ProductCheck {
    /// The exponent's terms, with their shifts reduced modulo n.
    terms: Vec<Term>,
    shape: Shape,
    inverse: Matrix,
    carry: Matrix,
    /// Expands the stretches of the inverse that the terms after the first bring to the sum.
    shifted: Bits,
    /// The long addition, in two's complement and one word longer than the stretch. It is a field so that its memory is
    /// reused.
    sum: Vec<u64>,
}

impl ProductCheck {
    /// A check for matrices that have passed the gate with these terms.
    pub(super) fn new(terms: &[Term], shape: Shape, inverse: &Matrix, carry: &Matrix) -> Self {
        let terms = terms.iter().map(|&term| Term { shift: term.shift % shape.n(), ..term }).collect();
        let shifted = Bits::of_matrix(shape, inverse);
        Self { terms, shape, inverse: inverse.clone(), carry: carry.clone(), shifted, sum: Vec::new() }
    }

    /// The carry c_(i-1) that enters equation i, from the proved matrix.
    fn carry_into(&self, equation: u64) -> i32 {
        self.carry.digit(self.shape, equation + self.shape.n() - 1).into()
    }

    /// Whether `words` pass as the digits at `positions`: the first 64 match the matrix, and the long addition gives
    /// zero.
    pub(super) fn accepts_digits(&mut self, positions: Range<u64>, words: &[u64]) -> Result<bool, Limit> {
        let n = self.shape.n();
        let len = positions.end - positions.start;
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
            for (offset, part) in split_cyclic_range(sub_mod(first_equation, term.shift, n), len, n) {
                add(sum, offset, self.shifted.read(part)?, term.sign != sign);
            }
        }
        // The 1 of equation 0, if that lies in the stretch, and then the carries at both ends.
        let place_of_one = sub_mod(0, first_equation, n);
        if place_of_one < len {
            add(sum, place_of_one, &[1], sign.is_positive());
        }
        add(sum, 0, &[carry_in.unsigned_abs().into()], carry_in.is_negative());
        add(sum, len, &[carry_out.unsigned_abs().into()], carry_out.is_positive());
        Ok(sum.iter().fold(0, |bits, word| bits | word) == 0)
    }
}

/// Adds `words` · 2^offset to `sum`, or subtracts it. Whatever overflows `sum` is dropped, as in two's complement.
fn add(sum: &mut [u64], offset: u64, words: &[u64], subtracts: bool) {
    let sum = &mut sum[(offset / 64) as usize..];
    if !offset.is_multiple_of(64) {
        let spill = |(low, high): (&u64, &u64)| (low >> (64 - offset % 64)) + (high << (offset % 64));
        let moved: Vec<_> = [0].iter().chain(words).zip(words.iter().chain(&[0])).map(spill).take(sum.len()).collect();
        return add(sum, 0, &moved, subtracts);
    }
    // To subtract is to add the complement, and 1.
    let flip = 0_u64.wrapping_sub(subtracts.into());
    let mut carry = subtracts;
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
        // With no carry or borrow left to pass on, the higher words stay as they are.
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
    use crate::query::testing::{queries, seeded, up_to};
    use crate::system::limits::MAX_N;

    proptest! {
        #![proptest_config(seeded(1500))]

        #[test]
        fn accepts_a_true_window_and_no_damaged_one(
            query in prop_oneof![queries(3000), queries(MAX_N)],
            (start, len) in (up_to(MAX_N), up_to(3000)),
            place: u64,
        ) {
            let Ok(Some(form)) = query.closed_form() else { return Ok(()) };
            let shape = query.layout();
            let start = (start - 1) % query.n();
            let positions = start..query.n().min(start + len);
            let place = (place % (positions.end - start)) as usize;
            let mut product = ProductCheck::new(query.exponent().terms(), shape, &form.inverse, &form.carry);

            let mut words = Bits::of_matrix(shape, &form.inverse).read(positions.clone()).unwrap().to_vec();
            let shorter = start..positions.end.saturating_sub(64).max(start);
            prop_assert_eq!(product.accepts_digits(shorter.clone(), Bits::of_matrix(shape, &form.inverse).read(shorter).unwrap()), Ok(true));
            prop_assert_eq!(product.accepts_digits(positions.clone(), &words), Ok(true));
            prop_assert_eq!(product.accepts_digits(positions.clone(), &[&words[..], &[0]].concat()), Ok(false));
            words[place / 64] ^= 1 << (place % 64);
            prop_assert_eq!(product.accepts_digits(positions.clone(), &words), Ok(false));
        }

        /// Only the carry that leaves a stretch links its top digits to those above it.
        #[test]
        fn the_carries_at_both_ends_of_a_stretch_count(query in queries(3000), (start, len) in (up_to(3000), up_to(3000))) {
            let Ok(Some(form)) = query.closed_form() else { return Ok(()) };
            let shape = query.layout();
            let n = query.n();
            let terms = query.exponent().terms();
            let start = start % n;
            let end = n.min(start + len).min(start + n - 1);
            let words = Bits::of_matrix(shape, &form.inverse).read(start..end).unwrap().to_vec();
            for edge in [start, end] {
                let (row, column) = shape.locate((edge + terms[0].shift + n - 1) % n);
                let carry = form.carry.with_entry(row, column, form.carry.row(row).get(column) + 1);
                prop_assert_eq!(ProductCheck::new(terms, shape, &form.inverse, &carry).accepts_digits(start..end, &words), Ok(false));
            }
        }

        /// Away from position 0, the digits and carries of another stretch add up just as well.
        #[test]
        fn the_first_digits_must_be_those_of_the_matrix(query in queries(3000), start in up_to(3000), bit in 0..64_u64) {
            let Ok(Some(form)) = query.closed_form() else { return Ok(()) };
            let shape = query.layout();
            let n = query.n();
            let start = start % n;
            let mut product = ProductCheck::new(query.exponent().terms(), shape, &form.inverse, &form.carry);
            let (row, column) = shape.locate(start + bit % (n - start));
            product.inverse = form.inverse.with_entry(row, column, 1 - form.inverse.row(row).get(column));
            let words = Bits::of_matrix(shape, &form.inverse).read(start..n).unwrap().to_vec();
            prop_assert_eq!(product.accepts_digits(start..n, &words), Ok(false));
        }

        /// A fault at a seam gives the same wrong digit, wherever and however often that digit is read.
        #[test]
        fn finds_an_expansion_that_is_wrong_alike_in_every_shift(query in queries(9000), place: u64) {
            let Ok(Some(form)) = query.closed_form() else { return Ok(()) };
            let shape = query.layout();
            let n = query.n();
            let (row, column) = shape.locate(place % n);
            let damaged = form.inverse.with_entry(row, column, 1 - form.inverse.row(row).get(column));
            let mut product = ProductCheck::new(query.exponent().terms(), shape, &form.inverse, &form.carry);
            product.shifted = Bits::of_matrix(shape, &damaged);
            prop_assert_eq!(product.accepts_digits(0..n, Bits::of_matrix(shape, &damaged).read(0..n).unwrap()), Ok(false));
        }
    }
}
