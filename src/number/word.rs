//! Residues modulo 2^n - 1 that fit a machine's double word.
//!
//! The general routines use these inside, where n is small enough. The tests hold each against its general twin.

use super::exponent::Term;

/// The largest n.
pub(crate) const MAX_WORD_N: u64 = 127;

/// A number below 2^n - 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word {
    pub(crate) value: u128,
    n: u32,
}

impl Word {
    /// The value is reduced. `None` if n is too large.
    pub(crate) fn new(value: u128, n: u64) -> Option<Self> {
        let word = (n <= MAX_WORD_N).then_some(Self { value, n: n as u32 })?;
        Some(if value < word.modulus() { word } else { Self { value: value % word.modulus(), ..word } })
    }

    /// The sum of the terms, reduced. `None` if n is too large.
    pub(crate) fn of_terms(terms: &[Term], n: u64) -> Option<Self> {
        let zero = Self::new(0, n)?;
        let mut sum = 0;
        for term in terms {
            let power = 1 << if term.shift < n { term.shift } else { term.shift % n };
            sum += if term.sign > 0 { power } else { zero.modulus() - power };
            if sum >= zero.modulus() {
                sum -= zero.modulus();
            }
        }
        Some(Self { value: sum, ..zero })
    }

    pub(crate) fn modulus(self) -> u128 {
        (1 << self.n) - 1
    }

    pub(crate) fn negated(self) -> Self {
        Self { value: if self.value == 0 { 0 } else { self.modulus() - self.value }, ..self }
    }

    /// The product with 2^by, for `by` at most n.
    pub(crate) fn rotated(self, by: u32) -> Self {
        Self { value: (self.value << by | self.value >> (self.n - by)) & self.modulus(), ..self }
    }

    /// A one at each term of the non-adjacent form of a word's value x: the digits where 3x/2 and x/2 differ.
    pub(crate) fn places_of_terms(value: u128) -> u128 {
        (value + (value >> 1)) ^ (value >> 1)
    }

    /// As [`Residue::non_adjacent_form`](super::Residue::non_adjacent_form), for a word's value.
    pub(crate) fn non_adjacent_form_of(value: u128) -> Vec<Term> {
        let three_halves = value + (value >> 1);
        let mut places = Self::places_of_terms(value);
        let mut terms = Vec::with_capacity(places.count_ones() as usize);
        while let Some(shift) = places.checked_ilog2() {
            terms.push(Term { sign: 2 * (three_halves >> shift & 1) as i8 - 1, shift: shift.into() });
            places ^= 1 << shift;
        }
        terms
    }

    /// The inverse by the binary form of Euclid's algorithm, or else the common factor.
    pub(crate) fn invert(self) -> Result<u128, u128> {
        if self.value == 0 {
            return Err(self.modulus());
        }
        // Throughout, u 2^k ≡ ±a l and v 2^k ≡ ∓b l, with u and v odd and u b + v a the modulus.
        let mut k = self.value.trailing_zeros();
        let (mut u, mut v, mut a, mut b, mut is_minus) = (self.value >> k, self.modulus(), 1_u128, 0, false);
        while u != v {
            let (swaps, twos) = (u < v, (u ^ v).trailing_zeros());
            (u, v) = (u.abs_diff(v) >> twos, u.min(v));
            (a, b) = (a + b, if swaps { a } else { b } << twos);
            (k, is_minus) = (k + twos, is_minus != swaps);
        }
        let value = if is_minus { self.modulus() - a } else { a };
        if u == 1 { Ok(Self { value, ..self }.rotated(self.n - k % self.n).value) } else { Err(u) }
    }

    /// The two halves of the product with a number below 2^n, split at digit n.
    pub(crate) fn times(self, other: u128) -> (u128, u128) {
        let [(a, b), (c, d)] = [self.value, other].map(|factor| (factor >> 64, factor & u128::from(u64::MAX)));
        let middle = a * d + b * c;
        let (low, overflows) = (b * d).overflowing_add(middle << 64);
        let high = a * c + (middle >> 64) + u128::from(overflows);
        (low & self.modulus(), low >> self.n | high << (128 - self.n))
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;
    use num_integer::Integer;
    use proptest::prelude::*;

    use super::*;
    use crate::number::{Residue, runs_of_ones};
    use crate::query::testing::{seeded, up_to};

    proptest! {
        #![proptest_config(seeded(4000))]

        #[test]
        fn agrees_with_the_general_routines(n in up_to(MAX_WORD_N - 1), value: u128, cut in prop_oneof![Just(0), 0..128], other: u128) {
            let (n, word) = (n + 1, Word::new(value >> cut, n + 1).unwrap());
            let (big, modulus, other) = (BigUint::from(word.value), BigUint::from(word.modulus()), other >> (128 - n));
            prop_assert_eq!(Word::non_adjacent_form_of(word.value), Residue { n, ones: runs_of_ones(&big).collect() }.non_adjacent_form());
            prop_assert_eq!(word.invert().map(BigUint::from).map_err(BigUint::from), big.modinv(&modulus).ok_or(big.gcd(&modulus)));
            let shifted: Vec<_> = Word::non_adjacent_form_of(word.value).iter().map(|&term| Term { shift: term.shift + 3 * n + 1, ..term }).collect();
            prop_assert_eq!(BigUint::from(Word::of_terms(&shifted, n).unwrap().value), Residue::of_terms(&shifted, n).value().unwrap());
            prop_assert_eq!(BigUint::from(word.rotated(1).value), &big * 2_u32 % &modulus);
            let (low, high) = word.times(other);
            prop_assert_eq!((BigUint::from(high) << n) + low, big * other);
        }
    }
}
