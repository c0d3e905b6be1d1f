//! Numbers in base p.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{Pow, ToPrimitive, Zero};

use super::long::long_product;
use super::prime::Prime;
use super::rotation::{least_period, least_rotation};

/// Numbers in slots of equal width, which takes far less room than a bigint each.
#[derive(Clone, Debug)]
pub(crate) struct Packed {
    limbs: Vec<u32>,
    width: usize,
}

impl Packed {
    pub(crate) fn zeros(len: usize, bits: u64) -> Self {
        let width = bits.div_ceil(32) as usize;
        Self { limbs: vec![0; len * width], width }
    }

    pub(crate) fn len(&self) -> usize {
        self.limbs.len() / self.width
    }

    pub(crate) fn of_words(limbs: Vec<u32>) -> Self {
        Self { limbs, width: 1 }
    }

    /// The numbers, if each has one word.
    pub(crate) fn words(&self) -> Option<&[u32]> {
        (self.width == 1).then_some(&self.limbs)
    }

    fn slot(&self, index: usize) -> &[u32] {
        &self.limbs[index * self.width..][..self.width]
    }

    pub(crate) fn get(&self, index: usize) -> BigUint {
        BigUint::from_slice(self.slot(index))
    }

    /// Fills a slot that is still zero.
    pub(crate) fn set(&mut self, index: usize, value: &BigUint) {
        let slot = &mut self.limbs[index * self.width..][..self.width];
        slot.iter_mut().zip(value.iter_u32_digits()).for_each(|(limb, digit)| *limb = digit);
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = BigUint> {
        self.limbs.chunks(self.width).map(BigUint::from_slice)
    }

    /// The product of two polynomials whose product has coefficients of at most `bits` bits: with
    /// slots that wide, it is the product of two numbers (Kronecker substitution).
    pub(crate) fn times(&self, other: &Self, bits: u64) -> Self {
        let width = bits.div_ceil(32) as usize;
        let spread = |packed: &Self| {
            let mut limbs = vec![0; packed.len() * width];
            for (wide, narrow) in limbs.chunks_mut(width).zip(packed.limbs.chunks(packed.width)) {
                wide[..narrow.len()].copy_from_slice(narrow);
            }
            BigUint::new(limbs)
        };
        let mut limbs = long_product(&spread(self), &spread(other)).to_u32_digits();
        limbs.resize((self.len() + other.len()) * width, 0);
        Self { limbs, width }
    }
}

/// The digits of a number in base p.
#[derive(Clone, Debug)]
pub struct Digits {
    pub(crate) prime: Prime,
    pub(crate) packed: Packed,
}

impl Digits {
    /// For a value below p^len.
    pub(crate) fn new(value: &BigUint, prime: &Prime, len: u64) -> Self {
        let mut squares = vec![prime.value().clone()];
        while let Some(last) = squares.last().filter(|last| 2 * last.bits() - 1 <= value.bits()) {
            squares.push(last * last);
        }
        let mut digits = Self { prime: prime.clone(), packed: Packed::zeros(len as usize, prime.value().bits()) };
        digits.fill(0, value, &squares);
        digits
    }

    /// The first `len` digits of a fraction below 1, as a whole number. The prime fits 32 bits.
    pub(crate) fn of_fraction(numerator: u32, denominator: u32, prime: &Prime, len: u64) -> Self {
        let (p, mut rest) = (prime.value().to_u64().unwrap_or(0), u64::from(numerator));
        let mut packed = Packed::zeros(len as usize, 32);
        for digit in packed.limbs.iter_mut().rev() {
            (*digit, rest) = ((rest * p / u64::from(denominator)) as u32, rest * p % u64::from(denominator));
        }
        Self { prime: prime.clone(), packed }
    }

    /// Splits `value` in halves by p, p², p⁴, ..., the last of which it is below the square of.
    fn fill(&mut self, start: usize, value: &BigUint, squares: &[BigUint]) {
        if let (Some(mut rest), Some(prime)) = (value.to_u64(), self.prime.value().to_u32()) {
            for digit in &mut self.packed.limbs[start..] {
                if rest == 0 {
                    break;
                }
                (*digit, rest) = ((rest % u64::from(prime)) as u32, rest / u64::from(prime));
            }
        } else if let Some((square, smaller)) = squares.split_last() {
            let (high, low) = value.div_rem(square);
            self.fill(start, &low, smaller);
            if !high.is_zero() {
                self.fill(start + (1 << smaller.len()), &high, smaller);
            }
        } else {
            self.packed.set(start, value);
        }
    }

    /// The position of the first digit that is not below p.
    pub(crate) fn first_out_of_range(&self) -> Option<u64> {
        let prime = self.prime.value().to_u32_digits();
        let is_too_large = |digit: &[u32]| digit.iter().rev().ge(prime.iter().rev());
        self.packed.limbs.chunks(self.packed.width).position(is_too_large).map(|position| position as u64)
    }

    /// The digits, lowest first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = BigUint> {
        self.packed.iter()
    }

    /// The number of non-zero digits.
    pub fn weight(&self) -> u64 {
        self.packed.limbs.chunks(self.packed.width).filter(|digit| digit.iter().any(|&limb| limb != 0)).count() as u64
    }

    /// The sum of the digits: the algebraic degree of the power map with this exponent.
    pub fn degree(&self) -> BigUint {
        self.packed
            .words()
            .map_or_else(|| self.iter().sum(), |words| words.iter().copied().map(u64::from).sum::<u64>().into())
    }

    /// The least member of the cyclotomic coset, and the h for which it is this number times p^h.
    pub fn leader(&self) -> (BigUint, u64) {
        let n = self.packed.len();
        let from_top = |index: usize| self.packed.slot(n - 1 - index).iter().rev();
        let shift = least_rotation(n, |a, b| from_top(a).cmp(from_top(b)));
        (self.join(n - shift), shift as u64)
    }

    /// The number of different cyclic shifts.
    pub(crate) fn coset_size(&self) -> u64 {
        least_period(self.packed.len(), |a, b| self.packed.slot(a) == self.packed.slot(b)) as u64
    }

    /// The number with these digits, read round the cycle from `start`.
    fn join(&self, start: usize) -> BigUint {
        let len = self.packed.len();
        let mut numbers: Vec<BigUint> = Vec::new();
        // Leaves of many digits keep the list short.
        let leaf = 64.min(len);
        for offset in (0..len).step_by(leaf) {
            let digits = (offset..len.min(offset + leaf)).rev().map(|index| self.packed.get((start + index) % len));
            numbers.push(digits.fold(BigUint::ZERO, |number, digit| number * self.prime.value() + digit));
        }
        let mut base: BigUint = Pow::pow(self.prime.value(), leaf);
        while numbers.len() > 1 {
            numbers = numbers
                .chunks(2)
                .map(|pair| pair.get(1).map_or(pair[0].clone(), |high| high * &base + &pair[0]))
                .collect();
            if numbers.len() > 1 {
                base = &base * &base;
            }
        }
        numbers.swap_remove(0)
    }
}
