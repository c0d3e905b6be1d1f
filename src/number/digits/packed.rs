//! A long list of short numbers, such as digits in base p, is packed into one vector of 32-bit limbs.
//!
//! Each number has a slot of the same number of limbs, lowest limb first. That takes far less room than a bigint each,
//! and lets two lists be multiplied as polynomials by one long multiplication.

use dashu_int::UBig;
use num_bigint::{BigInt, BigUint, Sign};

use crate::number::long::{from_dashu, long_product, to_dashu};

/// With more copies than this, one long multiplication takes less time than adding them up.
const MAX_SHIFTED_COPIES: usize = 32;

/// A type of number that can be read from a slot of a [`Packed`] list, and written to one. A slot holds no sign.
pub(crate) trait SlotValue {
    /// The number whose 32-bit limbs these are, lowest first.
    fn read(slot: &[u32]) -> Self;

    /// Writes the magnitude into a slot that is still zero, and is wide enough.
    fn write(&self, slot: &mut [u32]);
}

impl SlotValue for BigUint {
    fn read(slot: &[u32]) -> Self {
        Self::from_slice(slot)
    }

    fn write(&self, slot: &mut [u32]) {
        for (limb, digit) in slot.iter_mut().zip(self.iter_u32_digits()) {
            *limb = digit;
        }
    }
}

impl SlotValue for BigInt {
    fn read(slot: &[u32]) -> Self {
        Self::from_slice(Sign::Plus, slot)
    }

    fn write(&self, slot: &mut [u32]) {
        self.magnitude().write(slot);
    }
}

/// Only for slots whose values are below 2^127.
impl SlotValue for i128 {
    fn read(slot: &[u32]) -> Self {
        slot.iter().rev().fold(0, |value, &limb| value << 32 | Self::from(limb))
    }

    fn write(&self, slot: &mut [u32]) {
        let mut rest = self.unsigned_abs();
        for limb in slot {
            *limb = rest as u32;
            rest >>= 32;
        }
    }
}

impl SlotValue for UBig {
    fn read(slot: &[u32]) -> Self {
        if slot.len() < 4 { i128::read(slot).unsigned_abs().into() } else { to_dashu(&BigUint::read(slot)) }
    }

    fn write(&self, slot: &mut [u32]) {
        match i128::try_from(self) {
            Ok(short) => short.write(slot),
            Err(_) => from_dashu(self).write(slot),
        }
    }
}

/// A list of non-negative numbers, in slots of equal width.
#[derive(Clone, Debug)]
pub(crate) struct Packed {
    limbs: Vec<u32>,
    /// The number of limbs in each slot.
    width: usize,
}

impl Packed {
    /// `len` zeros, in slots wide enough for numbers of `bits` bits.
    pub(crate) fn zeros(len: usize, bits: u64) -> Self {
        let width = bits.div_ceil(32) as usize;
        Self { limbs: vec![0; len * width], width }
    }

    /// A list with one limb in each slot.
    #[cfg(test)]
    pub(crate) fn of_words(limbs: Vec<u32>) -> Self {
        Self { limbs, width: 1 }
    }

    /// The number of slots.
    pub(crate) fn len(&self) -> usize {
        self.limbs.len() / self.width
    }

    /// The numbers as a plain slice, if each slot has one limb.
    pub(super) fn single_limbs(&self) -> Option<&[u32]> {
        (self.width == 1).then_some(&self.limbs)
    }

    /// The numbers as a mutable slice, if each slot has one limb.
    pub(super) fn single_limbs_mut(&mut self) -> Option<&mut [u32]> {
        (self.width == 1).then_some(&mut self.limbs)
    }

    /// The limbs of the number at `index`, lowest first.
    pub(super) fn slot(&self, index: usize) -> &[u32] {
        &self.limbs[index * self.width..][..self.width]
    }

    /// The limbs of each number in turn.
    pub(super) fn slots(&self) -> impl DoubleEndedIterator<Item = &[u32]> {
        self.limbs.chunks(self.width)
    }

    pub(crate) fn get<T: SlotValue>(&self, index: usize) -> T {
        T::read(self.slot(index))
    }

    /// Writes the magnitude of `value` into the slot at `index`, which must still be zero.
    pub(crate) fn set(&mut self, index: usize, value: &impl SlotValue) {
        value.write(&mut self.limbs[index * self.width..][..self.width]);
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = BigUint> {
        self.slots().map(BigUint::from_slice)
    }

    /// Replaces each number by `top` minus that number. None may be above `top`.
    pub(super) fn subtract_each_from(&mut self, top: &BigUint) {
        let mut top_limbs = vec![0; self.width];
        top.write(&mut top_limbs);
        for slot in self.limbs.chunks_mut(self.width) {
            let mut borrow = 0;
            for (limb, &top_limb) in slot.iter_mut().zip(&top_limbs) {
                let difference = i64::from(top_limb) - i64::from(*limb) - borrow;
                *limb = difference as u32;
                borrow = i64::from(difference < 0);
            }
        }
    }

    /// The `len` numbers from index `start` on, wrapping round to index 0 as often as needed.
    pub(crate) fn cyclic_window(&self, start: usize, len: usize) -> Self {
        let wanted = len * self.width;
        let mut limbs = Vec::with_capacity(wanted);
        let mut ahead = &self.limbs[start * self.width..];
        while limbs.len() < wanted {
            limbs.extend_from_slice(&ahead[..ahead.len().min(wanted - limbs.len())]);
            ahead = &self.limbs;
        }
        Self { limbs, width: self.width }
    }

    /// The product of two lists as polynomials, lowest coefficient first. No coefficient of the product may have more
    /// than `bits` bits.
    ///
    /// In slots that wide, no coefficient carries into the next, so one product of two long numbers gives them all.
    /// This is Kronecker substitution. If `other` is mostly zeros, it is quicker to add up shifted copies.
    pub(crate) fn times(&self, other: &Self, bits: u64) -> Self {
        let width = bits.div_ceil(32) as usize;
        let long = self.spread(width);
        let nonzero = || other.slots().enumerate().filter(|(_, slot)| slot.iter().any(|&limb| limb != 0));
        let product = if nonzero().count() <= MAX_SHIFTED_COPIES.min(other.len() / 8) {
            nonzero().map(|(index, slot)| long_product(&long, &BigUint::read(slot)) << (32 * width * index)).sum()
        } else {
            long_product(&long, &other.spread(width))
        };
        let mut limbs = product.to_u32_digits();
        limbs.resize((self.len() + other.len()) * width, 0);
        Self { limbs, width }
    }

    /// The whole list as one long number, with each slot widened to `width` limbs.
    fn spread(&self, width: usize) -> BigUint {
        if width == self.width {
            return BigUint::from_slice(&self.limbs);
        }
        let mut limbs = vec![0; self.len() * width];
        for (wide, narrow) in limbs.chunks_mut(width).zip(self.slots()) {
            wide[..narrow.len()].copy_from_slice(narrow);
        }
        BigUint::new(limbs)
    }
}
