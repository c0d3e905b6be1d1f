//! Arithmetic modulo 2^n - 1 in a `u128` is the fast path for n up to 127.
//!
//! It needs no bigint, which matters in sweeps over many small queries. The tests compare each operation with the
//! general one that it stands in for.

use super::term::Term;

/// The largest n for a [`Word`]. It leaves one bit spare, so that the sum of two residues does not overflow.
pub(crate) const MAX_WORD_N: u64 = 127;

/// A residue modulo 2^n - 1, for n at most [`MAX_WORD_N`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word {
    /// The least residue, so below 2^n - 1.
    pub(crate) value: u128,
    n: u32,
}

impl Word {
    /// `value` reduced modulo 2^n - 1, or `None` if n is above [`MAX_WORD_N`].
    pub(crate) fn new(value: u128, n: u64) -> Option<Self> {
        if n > MAX_WORD_N {
            return None;
        }
        let word = Self { value, n: n as u32 };
        Some(if value < word.modulus() { word } else { Self { value: value % word.modulus(), ..word } })
    }

    /// The sum of the terms modulo 2^n - 1, or `None` if n is above [`MAX_WORD_N`].
    pub(crate) fn of_terms(terms: &[Term], n: u64) -> Option<Self> {
        let zero = Self::new(0, n)?;
        let mut sum = 0;
        for term in terms {
            let shift = if term.shift < n { term.shift } else { term.shift % n };
            let power = 1 << shift;
            sum += if term.sign > 0 { power } else { zero.modulus() - power };
            if sum >= zero.modulus() {
                sum -= zero.modulus();
            }
        }
        Some(Self { value: sum, ..zero })
    }

    /// 2^n - 1.
    pub(crate) fn modulus(self) -> u128 {
        (1 << self.n) - 1
    }

    pub(crate) fn negated(self) -> Self {
        Self { value: if self.value == 0 { 0 } else { self.modulus() - self.value }, ..self }
    }

    /// The product with 2^by, which is a cyclic shift of the n digits. `by` is at most n.
    pub(crate) fn rotated(self, by: u32) -> Self {
        Self { value: (self.value << by | self.value >> (self.n - by)) & self.modulus(), ..self }
    }

    /// A mask with a one at each term of the non-adjacent form of x = `value`, which is below 2^127.
    ///
    /// Since x = ⌊3x/2⌋ - ⌊x/2⌋, the terms stand at the digits where those two numbers differ.
    pub(crate) fn term_positions(value: u128) -> u128 {
        (value + (value >> 1)) ^ (value >> 1)
    }

    /// The fewest signed powers of two that add up to `value`, highest first. `value` is below 2^127.
    pub(crate) fn non_adjacent_form_of(value: u128) -> Vec<Term> {
        let three_halves = value + (value >> 1);
        let mut positions = Self::term_positions(value);
        let mut terms = Vec::with_capacity(positions.count_ones() as usize);
        while let Some(shift) = positions.checked_ilog2() {
            // The term is positive where 3x/2 has the one, and negative where x/2 has it.
            let digit = (three_halves >> shift & 1) as i8;
            terms.push(Term { sign: 2 * digit - 1, shift: shift.into() });
            positions ^= 1 << shift;
        }
        terms
    }

    /// The inverse, by the binary form of Euclid's algorithm. If there is none, the error is the gcd with the modulus.
    pub(crate) fn invert(self) -> Result<u128, u128> {
        if self.value == 0 {
            return Err(self.modulus());
        }
        // With l the value to invert, u and v stay odd, u b + v a stays equal to the modulus, and
        //     u 2^k ≡ ±a l,    v 2^k ≡ ∓b l,
        // where the lower signs hold if `is_minus`. Each step replaces the larger of u and v by the odd part of their
        // difference, until both are the gcd.
        let mut k = self.value.trailing_zeros();
        let mut u = self.value >> k;
        let mut v = self.modulus();
        let mut a = 1_u128;
        let mut b = 0;
        let mut is_minus = false;
        while u != v {
            let swaps = u < v;
            let twos = (u ^ v).trailing_zeros();
            let cofactor_of_smaller = if swaps { a } else { b };
            (u, v) = (u.abs_diff(v) >> twos, u.min(v));
            (a, b) = (a + b, cofactor_of_smaller << twos);
            k += twos;
            is_minus ^= swaps;
        }
        if u != 1 {
            return Err(u);
        }
        // The inverse is ±a / 2^k, and dividing by a power of two is a cyclic shift.
        let value = if is_minus { self.modulus() - a } else { a };
        Ok(Self { value, ..self }.rotated(self.n - k % self.n).value)
    }

    /// The unreduced product with a number below 2^n, as (low, high): the product is low + high · 2^n.
    pub(crate) fn times(self, other: u128) -> (u128, u128) {
        let halves = |factor: u128| (factor >> 64, factor & u128::from(u64::MAX));
        let (own_high, own_low) = halves(self.value);
        let (other_high, other_low) = halves(other);
        // Both high halves are below 2^63, so this sum does not overflow.
        let middle = own_high * other_low + own_low * other_high;
        let (low, overflows) = (own_low * other_low).overflowing_add(middle << 64);
        let high = own_high * other_high + (middle >> 64) + u128::from(overflows);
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
            let n = n + 1;
            let word = Word::new(value >> cut, n).unwrap();
            let big = BigUint::from(word.value);
            let modulus = BigUint::from(word.modulus());
            let other = other >> (128 - n);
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
