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
