//! Cyclic shifts: multiplying by the characteristic rotates the digits, through a cyclotomic coset.

use std::cmp::Ordering;

use num_bigint::BigUint;
use num_traits::One;

pub(crate) fn all_ones(bits: u64) -> BigUint {
    (BigUint::one() << bits) - 1_u32
}

/// value · 2^by modulo 2^n - 1, for a value below that and `by` at most n.
pub(crate) fn rotate_up(value: &BigUint, by: u64, n: u64) -> BigUint {
    (value & all_ones(n - by)) << by | value >> (n - by)
}

/// Where the least rotation of a cyclic sequence starts, in at most 3 `len` comparisons.
pub(crate) fn least_rotation(len: usize, compare: impl Fn(usize, usize) -> Ordering) -> usize {
    let wrapped = |index: usize| if index >= len { index - len } else { index };
    let (mut first, mut second, mut matched) = (0, 1, 0);
    while first < len && second < len && matched < len {
        // A start that loses after some equal entries takes the starts among those with it.
        match compare(wrapped(first + matched), wrapped(second + matched)) {
            Ordering::Equal => matched += 1,
            Ordering::Greater => (first, matched) = (first + matched + 1, 0),
            Ordering::Less => (second, matched) = (second + matched + 1, 0),
        }
        second += usize::from(first == second);
    }
    first.min(second)
}

/// The least rotation of the lowest n bits of a word, for n below 64.
#[inline]
pub(crate) fn least_word_rotation(word: u64, n: u32) -> u64 {
    let all = (1 << n) - 1;
    let rotated_up = |by: u32| (word << by | word >> (n - by)) & all;
    // The bits at which the least rotations so far start. A few digits mostly leave one.
    let mut starts: u64 = all;
    for digit in 0..n {
        let better = starts & !rotated_up(digit);
        starts = if better == 0 { starts } else { better };
        if starts.is_power_of_two() {
            break;
        }
    }
    rotated_up(n - 1 - starts.ilog2())
}

/// The least member of a number's coset, which is that number shifted up by `shift`.
pub(crate) struct Leader {
    pub(crate) value: BigUint,
    pub(crate) shift: u64,
}

impl Leader {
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

    /// The shift that takes this one's number to the other's, if they share a coset.
    pub(crate) fn shift_to(&self, other: &Self, n: u64) -> Option<u64> {
        (self.value == other.value).then_some((self.shift + n - other.shift) % n)
    }
}

/// The least rotation that leaves a cyclic sequence as it is.
pub(crate) fn least_period(len: usize, are_equal: impl Fn(usize, usize) -> bool) -> usize {
    let is_period =
        |&period: &usize| len.is_multiple_of(period) && (period..len).all(|index| are_equal(index, index - period));
    (1..len).find(is_period).unwrap_or(len)
}

/// The least member of every cyclotomic coset modulo p^n - 1 but {0}, ascending, with the coset's size.
/// p^n must fit a word. These are the necklaces of n digits, in the order of Fredricksen, Kessler and Maiorana.
pub(crate) fn coset_leaders(p: u64, n: u64) -> impl Iterator<Item = (u64, u64)> {
    let mut digits = vec![0; n as usize];
    std::iter::from_fn(move || {
        loop {
            // Raise the last digit that can be, and repeat the digits up to it.
            let period = digits.iter().rposition(|&digit| digit + 1 < p)? + 1;
            digits[period - 1] += 1;
            (period..digits.len()).for_each(|index| digits[index] = digits[index - period]);
            if digits.len().is_multiple_of(period) && digits[0] + 1 < p {
                return Some((digits.iter().fold(0, |value, digit| value * p + digit), period as u64));
            }
        }
    })
}
