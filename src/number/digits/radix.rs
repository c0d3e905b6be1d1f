//! This file converts between binary numbers and digits in base p, by divide and conquer.
//!
//! Dividing by p^(2^k) splits a number of 2^(k+1) digits into two halves, and multiplying by it joins them again. That
//! is much faster on long numbers than taking one digit at a time.

use std::cell::OnceCell;

use dashu_int::UBig;
use dashu_int::ops::{BitTest, DivRem};

use super::packed::Packed;
use crate::number::long::to_dashu;
use crate::number::prime::Prime;

/// A base p with its powers p, p², p⁴, ..., by which numbers are split in halves and joined.
pub(super) struct Radix {
    prime: UBig,
    /// Entry k is p^(2^k), and entry 0 is unused. The long powers are costly, so each is computed on first use.
    squares: [OnceCell<UBig>; usize::BITS as usize],
}

impl Radix {
    pub(super) fn new(prime: &Prime) -> Self {
        Self { prime: to_dashu(prime.value()), squares: [const { OnceCell::new() }; usize::BITS as usize] }
    }

    /// p^(2^level).
    fn power_at_level(&self, level: usize) -> &UBig {
        if level == 0 { &self.prime } else { self.squares[level].get_or_init(|| self.power_at_level(level - 1).sqr()) }
    }

    /// A number of halvings that is enough to split any value of `bits` bits into single digits.
    fn levels_for(&self, bits: usize) -> usize {
        let mut levels = 1;
        while 2 * self.power_at_level(levels - 1).bit_len() - 1 <= bits {
            levels += 1;
        }
        levels
    }

    /// Writes the digits of `value` into slots that are still zero.
    pub(super) fn write_number(&self, value: UBig, digits: &mut Packed) {
        let levels = self.levels_for(value.bit_len());
        self.split(value, levels, 0, digits);
    }

    /// Fills `digits`, which must be all zero, with the first digits after the point of a fraction below 1. The most
    /// significant digit goes in the last slot.
    ///
    /// This is long division, by blocks of digits about as long as the denominator, so its time is linear in the number
    /// of digits.
    pub(super) fn write_fraction(&self, numerator: UBig, denominator: &UBig, digits: &mut Packed) {
        let levels = self.levels_for(denominator.bit_len().max(u64::BITS as usize));
        let block_len = 1 << levels;
        let mut rest = numerator;
        for start in (0..digits.len()).step_by(block_len).rev() {
            let len = block_len.min(digits.len() - start);
            let scaled = if len == block_len { rest * self.power_at_level(levels) } else { rest * self.prime.pow(len) };
            let block;
            (block, rest) = scaled.div_rem(denominator);
            self.split(block, levels, start, digits);
        }
    }

    /// Writes the digits of a value below p^(2^levels) into the slots from `start` up, which must still be zero.
    fn split(&self, value: UBig, levels: usize, start: usize, digits: &mut Packed) {
        if value.is_zero() {
            return;
        }
        if levels == 0 {
            return digits.set(start, &value);
        }
        if let (Ok(value), Ok(prime), Some(words)) =
            (u64::try_from(&value), u64::try_from(&self.prime), digits.single_limbs_mut())
        {
            return split_word(value, prime, &mut words[start..]);
        }
        let (high, low) = value.div_rem(self.power_at_level(levels - 1));
        self.split(low, levels - 1, start, digits);
        self.split(high, levels - 1, start + (1 << (levels - 1)), digits);
    }

    /// The number whose digits are the `len` slots from `start` up. `len` is positive.
    pub(super) fn join(&self, digits: &Packed, start: usize, len: usize) -> UBig {
        if len == 1 {
            return digits.get(start);
        }
        if let (Some(words), Ok(prime)) = (digits.single_limbs(), u64::try_from(&self.prime))
            && len * self.prime.bit_len() <= u64::BITS as usize
        {
            return words[start..][..len].iter().rev().fold(0, |value, &digit| value * prime + u64::from(digit)).into();
        }
        let level = (len - 1).ilog2() as usize;
        let low_len = 1 << level;
        let low = self.join(digits, start, low_len);
        let high = self.join(digits, start + low_len, len - low_len);
        if high.is_zero() { low } else { high * self.power_at_level(level) + low }
    }
}

/// Writes the base-p digits of a machine word, lowest first. The slots for leading zeros are left as they are.
fn split_word(mut value: u64, prime: u64, digits: &mut [u32]) {
    for digit in digits {
        if value == 0 {
            break;
        }
        *digit = (value % prime) as u32;
        value /= prime;
    }
}
