//! Multiplying by p modulo p^n - 1 rotates the n digits in base p. The rotations of a number are its cyclotomic coset,
//! and the least of them is the coset's leader. This file rotates numbers, and finds leaders and the sizes of cosets.

use std::cmp::Ordering;

use num_bigint::BigUint;
use num_traits::One;

/// The number 2^bits - 1.
pub(crate) fn all_ones(bits: u64) -> BigUint {
    (BigUint::one() << bits) - 1_u32
}

/// value · 2^by modulo 2^n - 1, for a value below 2^n - 1 and `by` at most n.
pub(crate) fn rotate_up(value: &BigUint, by: u64, n: u64) -> BigUint {
    (value & all_ones(n - by)) << by | value >> (n - by)
}

/// The index at which the lexicographically least rotation of a cyclic sequence starts.
///
/// `compare` orders the entries at two indices, and is called at most 3 · `len` times.
pub(crate) fn least_rotation(len: usize, compare: impl Fn(usize, usize) -> Ordering) -> usize {
    let wrapped = |index: usize| if index >= len { index - len } else { index };
    // Two candidate starts, whose rotations agree in their first `matched` entries.
    let mut first = 0;
    let mut second = 1;
    let mut matched = 0;
    while first < len && second < len && matched < len {
        // When a candidate loses, so do the `matched` starts after it, each to its counterpart after the winner.
        match compare(wrapped(first + matched), wrapped(second + matched)) {
            Ordering::Equal => matched += 1,
            Ordering::Greater => {
                first += matched + 1;
                matched = 0;
            }
            Ordering::Less => {
                second += matched + 1;
                matched = 0;
            }
        }
        second += usize::from(first == second);
    }
    first.min(second)
}

/// The least rotation of an n-bit word, for n below 64.
#[inline]
pub(crate) fn least_word_rotation(word: u64, n: u32) -> u64 {
    let all = (1 << n) - 1;
    let rotated_up = |by: u32| (word << by | word >> (n - by)) & all;
    // `starts` marks the bits that may still be the top digit of the least rotation. Going down from the top, keep the
    // candidates whose next digit is 0, if there are any. A few digits mostly leave a single candidate.
    let mut starts: u64 = all;
    for digit in 0..n {
        let with_zero = starts & !rotated_up(digit);
        starts = if with_zero == 0 { starts } else { with_zero };
        if starts.is_power_of_two() {
            break;
        }
    }
    rotated_up(n - 1 - starts.ilog2())
}

/// The least member of a number's cyclotomic coset modulo 2^n - 1.
pub(crate) struct Leader {
    pub(crate) value: BigUint,
    /// The leader is the original number times 2^shift.
    pub(crate) shift: u64,
}

impl Leader {
    /// The leader of the coset of `value`, which is below 2^n - 1.
    pub(crate) fn of_bits(value: &BigUint, n: u64) -> Self {
        let mut words = value.to_u64_digits();
        words.resize(n.div_ceil(64) as usize, 0);
        let from_top = |index: usize| {
            let position = n as usize - 1 - index;
            words[position / 64] >> (position % 64) & 1
        };
        let shift = least_rotation(n as usize, |a, b| from_top(a).cmp(&from_top(b))) as u64;
        Self { value: rotate_up(value, shift, n), shift }
    }

    /// An h for which 2^h times the number that this leader was found from is the number that `other` was found from.
    /// `None` if the two numbers lie in different cosets.
    pub(crate) fn shift_to(&self, other: &Self, n: u64) -> Option<u64> {
        (self.value == other.value).then_some((self.shift + n - other.shift) % n)
    }
}

/// The least positive rotation that leaves a cyclic sequence unchanged, or 0 for an empty sequence. `are_equal`
/// compares the entries at two indices.
pub(crate) fn least_period(len: usize, are_equal: impl Fn(usize, usize) -> bool) -> usize {
    let is_period =
        |&period: &usize| len.is_multiple_of(period) && (period..len).all(|index| are_equal(index, index - period));
    (1..len).find(is_period).unwrap_or(len)
}

/// Every cyclotomic coset modulo p^n - 1 except {0}, as (leader, size), by ascending leader. p^n must fit a `u64`.
///
/// The leaders are the necklaces of n digits, which the algorithm of Fredricksen, Kessler and Maiorana lists in order.
pub(crate) fn coset_leaders(p: u64, n: u64) -> impl Iterator<Item = (u64, u64)> {
    // The most significant digit comes first.
    let mut digits = vec![0; n as usize];
    std::iter::from_fn(move || {
        loop {
            // Raise the last digit that is below p - 1, and fill the rest with copies of the digits up to that one.
            let period = digits.iter().rposition(|&digit| digit + 1 < p)? + 1;
            digits[period - 1] += 1;
            for index in period..digits.len() {
                digits[index] = digits[index - period];
            }
            // The digits are a necklace if the copies fit exactly. The necklace that starts with p - 1 is the modulus.
            if digits.len().is_multiple_of(period) && digits[0] + 1 < p {
                return Some((digits.iter().fold(0, |value, digit| value * p + digit), period as u64));
            }
        }
    })
}
