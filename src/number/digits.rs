//! In odd characteristic, a residue modulo p^n - 1 is read as n digits in base p. They give its weight, its degree and
//! its cyclotomic coset, as the bits do in characteristic 2.
//!
//! `packed` stores the digits, and `radix` converts between them and binary numbers.

mod packed;
mod radix;

use num_bigint::BigUint;

pub(crate) use self::packed::{Packed, SlotValue};
use self::radix::Radix;
use super::long::{from_dashu, to_dashu};
use super::prime::Prime;
use super::rotation::{least_period, least_rotation};

/// The digits of a number in base p.
#[derive(Clone, Debug)]
pub struct Digits {
    pub(crate) prime: Prime,
    /// One slot for each digit, lowest first, each with the fewest 32-bit limbs that hold p.
    pub(crate) packed: Packed,
}

impl Digits {
    fn zeros(prime: &Prime, len: u64) -> Self {
        Self { prime: prime.clone(), packed: Packed::zeros(len as usize, prime.value().bits()) }
    }

    /// The `len` digits of a value below p^len.
    pub(crate) fn new(value: &BigUint, prime: &Prime, len: u64) -> Self {
        let mut digits = Self::zeros(prime, len);
        Radix::new(prime).write_number(to_dashu(value), &mut digits.packed);
        digits
    }

    /// The first `len` digits after the point of a fraction below 1: those of ⌊p^len · numerator / denominator⌋.
    pub(crate) fn of_fraction(numerator: &BigUint, denominator: &BigUint, prime: &Prime, len: u64) -> Self {
        let mut digits = Self::zeros(prime, len);
        Radix::new(prime).write_fraction(to_dashu(numerator), &to_dashu(denominator), &mut digits.packed);
        digits
    }

    /// The digits of p^n - 1 minus this number, where n is the number of digits.
    pub(crate) fn negated(mut self) -> Self {
        self.packed.subtract_each_from(&(self.prime.value() - 1_u32));
        self
    }

    /// The position of the lowest digit that is not below p. A valid expansion has none.
    pub(crate) fn first_out_of_range(&self) -> Option<u64> {
        let prime = self.prime.value().to_u32_digits();
        let is_too_large = |digit: &[u32]| digit.iter().rev().ge(prime.iter().rev());
        self.packed.slots().position(is_too_large).map(|position| position as u64)
    }

    /// The digits, lowest first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = BigUint> {
        self.packed.iter()
    }

    /// The number of non-zero digits.
    pub fn weight(&self) -> u64 {
        self.packed.slots().filter(|digit| digit.iter().any(|&limb| limb != 0)).count() as u64
    }

    /// The sum of the digits: the algebraic degree of the power map with this exponent.
    pub fn degree(&self) -> BigUint {
        match self.packed.single_limbs() {
            Some(limbs) => limbs.iter().copied().map(u64::from).sum::<u64>().into(),
            None => self.iter().sum(),
        }
    }

    /// The least member of the cyclotomic coset, and the h for which it is this number times p^h.
    pub fn leader(&self) -> (BigUint, u64) {
        let shift = self.shift_to_leader();
        let leader = Radix::new(&self.prime).join(&self.shifted_up(shift), 0, self.packed.len());
        (from_dashu(&leader), shift as u64)
    }

    /// An h for which `other` is this number times p^h, or `None` if they lie in different cosets. Both must have the
    /// same number of digits.
    pub(crate) fn shift_to(&self, other: &Self) -> Option<u64> {
        let n = self.packed.len();
        let shift = (self.shift_to_leader() + n - other.shift_to_leader()) % n;
        self.shifted_up(shift).slots().eq(other.packed.slots()).then_some(shift as u64)
    }

    /// An h for which this number times p^h is the least member of its coset.
    fn shift_to_leader(&self) -> usize {
        let n = self.packed.len();
        let from_top = |index: usize| self.packed.slot(n - 1 - index).iter().rev();
        least_rotation(n, |a, b| from_top(a).cmp(from_top(b)))
    }

    /// The digits of this number times p^shift, modulo p^n - 1.
    fn shifted_up(&self, shift: usize) -> Packed {
        let n = self.packed.len();
        self.packed.cyclic_window(n - shift, n)
    }

    /// The size of the cyclotomic coset: the number of different cyclic shifts of the digits.
    pub(crate) fn coset_size(&self) -> u64 {
        least_period(self.packed.len(), |a, b| self.packed.slot(a) == self.packed.slot(b)) as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn primes() -> [Prime; 6] {
        [(2_u32, 1_u32), (31, 1), (32, 5), (61, 1), (127, 1), (255, 19)]
            .map(|(bits, gap)| Prime::test((BigUint::ONE << bits) - gap).unwrap().unwrap())
    }

    /// The lowest `len` digits in base p, by repeated division.
    fn one_at_a_time(value: &BigUint, p: &BigUint, len: u32) -> Vec<BigUint> {
        std::iter::successors(Some(value.clone()), |rest| Some(rest / p))
            .take(len as usize)
            .map(|rest| rest % p)
            .collect()
    }

    #[test]
    fn changes_of_base_agree_with_division_by_p() {
        for (prime, len) in primes().iter().flat_map(|prime| [1, 2, 5, 64, 131].map(|len| (prime, len))) {
            let p = prime.value();
            let power = p.pow(len);
            for denominator in [1, 11, 12, 23, 50, 700].map(|exponent| BigUint::from(7_u32).pow(exponent)) {
                let numerator = &denominator * 2_u32 / 5_u32;
                let value = &numerator * &power / &denominator;
                let digits = Digits::of_fraction(&numerator, &denominator, prime, len.into());
                assert!(digits.iter().eq(one_at_a_time(&value, p, len)));
                assert!(digits.iter().eq(Digits::new(&value, prime, len.into()).iter()));
                assert_eq!(from_dashu(&Radix::new(prime).join(&digits.packed, 0, len as usize)), value);
                assert!(digits.negated().iter().eq(one_at_a_time(&(&power - 1_u32 - value), p, len)));
            }
        }
    }

    #[test]
    fn finds_the_shift_between_members_of_a_coset_and_no_others() {
        let [three, ..] = primes();
        let digits = |value: u32| Digits::new(&value.into(), &three, 5);
        for other in 0..242 {
            let shift = (0..5).find(|&shift| 173 * 3_u32.pow(shift) % 242 == other);
            assert_eq!(digits(173).shift_to(&digits(other)), shift.map(u64::from));
        }
    }
}
