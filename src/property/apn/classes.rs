//! The classes of exponents that a search must test, modulo a divisor M of 2^n - 1. Three theorems leave the others out.
//!
//! - An APN exponent is APN on every subfield.
//! - Its gcd with 2^n - 1 is 1 for odd n, and 3 for even n (Dobbertin).
//! - l, 2l and the inverse of l are APN together, so one member of each class is enough.

use std::ops::Range;

use num_integer::Integer;

use crate::number::{add_mod, gcd_and_inverse, least_word_rotation, mul_mod};
use crate::property::measure::field::prime_factors;

/// Whether the gcd of an exponent with 2^n - 1 is that of an APN exponent.
pub(super) fn has_apn_gcd(exponent: u64, n: u32) -> bool {
    exponent.gcd(&((1 << n) - 1)) == apn_gcd(n)
}

fn apn_gcd(n: u32) -> u64 {
    if n % 2 == 1 { 1 } else { 3 }
}

/// The residues that one subfield allows.
struct Allowed {
    modulus: u64,
    /// Ascending.
    residues: Vec<u64>,
}

impl Allowed {
    fn has(&self, exponent: u64) -> bool {
        self.residues.binary_search(&(exponent % self.modulus)).is_ok()
    }

    /// What it says of an exponent that is known only modulo `modulus`.
    fn seen_modulo(&self, modulus: u64) -> Self {
        let modulus = modulus.gcd(&self.modulus);
        let mut residues: Vec<u64> = self.residues.iter().map(|residue| residue % modulus).collect();
        residues.sort_unstable();
        residues.dedup();
        Self { modulus, residues }
    }

    fn and(self, other: Self) -> Self {
        let (large, small) = if self.modulus >= other.modulus { (self, other) } else { (other, self) };
        let modulus = large.modulus.lcm(&small.modulus);
        let starts = (0..modulus).step_by(large.modulus as usize);
        let lifts = starts.flat_map(|start| large.residues.iter().map(move |residue| start + residue));
        Self { modulus, residues: lifts.filter(|&residue| small.has(residue)).collect() }
    }
}

pub(super) struct Classes {
    n: u32,
    /// (2^n - 1)/M.
    index: u64,
    modulus: u64,
    subfields: Vec<Allowed>,
    /// What all the subfields together allow modulo M.
    allowed: Allowed,
}

impl Classes {
    /// `subfields` has the leaders of the APN exponents of each subfield, after its degree.
    pub(super) fn new(n: u32, index: u64, subfields: &[(u32, Vec<u64>)]) -> Self {
        let modulus = ((1 << n) - 1) / index;
        let in_subfield = |&(degree, ref leaders): &(u32, Vec<u64>)| {
            let modulus = (1 << degree) - 1;
            let coset = |&leader: &u64| (0..degree).map(move |shift| (leader << shift) % modulus);
            Allowed { modulus, residues: leaders.iter().flat_map(coset).collect() }.seen_modulo(modulus)
        };
        let subfields: Vec<Allowed> = subfields.iter().map(in_subfield).collect();
        let anything = Allowed { modulus: 1, residues: vec![0] };
        let allowed = subfields.iter().map(|subfield| subfield.seen_modulo(modulus)).fold(anything, Allowed::and);
        Self { n, index, modulus, subfields, allowed }
    }

    /// The number of residues modulo M that the subfields allow. They are the *places* of a search.
    pub(super) fn places(&self) -> u64 {
        self.modulus / self.allowed.modulus * self.allowed.residues.len() as u64
    }

    /// About how many classes there are.
    pub(super) fn count(&self) -> f64 {
        let primes =
            prime_factors(self.modulus).into_iter().filter(|&prime| !self.allowed.modulus.is_multiple_of(prime));
        let with_right_gcd: f64 =
            primes.map(|prime| if prime == 3 { 1.0 / 3.0 } else { 1.0 - 1.0 / prime as f64 }).product();
        self.places() as f64 * with_right_gcd / f64::from(self.n * (1 + self.n % 2))
    }

    /// The least member of the coset modulo M. Times the index, doubling it is a rotation of n bits.
    fn leader(&self, residue: u64) -> u64 {
        least_word_rotation(residue * self.index, self.n) / self.index
    }

    /// The classes whose least members stand at these places, each with its inverse if n is odd.
    ///
    /// Least members crowd at the small residues. So the places are shuffled, and any range of them is a fair sample.
    pub(super) fn at(&self, places: Range<u64>) -> impl Iterator<Item = (u64, Option<u64>)> {
        let (all, Allowed { modulus: period, residues }) = (self.places(), &self.allowed);
        // A stride of the golden ratio, 0.618034 = 618/1000 + 1/29421, spreads most evenly.
        let stride = (all * 618 / 1000 + all / 29_421..).find(|stride| stride.gcd(&all) == 1).unwrap_or(1) % all;
        let shuffled =
            std::iter::successors(Some(mul_mod(places.start, stride, all)), move |&at| Some(add_mod(at, stride, all)));
        let count = residues.len() as u64;
        let wanted_gcd = apn_gcd(self.n).gcd(&self.modulus);
        shuffled.zip(places).filter_map(move |(at, _)| {
            let residue = at / count * period + residues[(at % count) as usize];
            let scaled = residue * self.index;
            // A least rotation starts with a 0, and ends with a 1 unless it is 0.
            let starts_with_one = scaled >> (self.n - 1) == 1;
            let ends_with_zero = scaled != 0 && scaled.is_multiple_of(2);
            if starts_with_one || ends_with_zero || least_word_rotation(scaled, self.n) != scaled {
                return None;
            }
            let (gcd, inverse) = gcd_and_inverse(residue, self.modulus);
            let inverse = (self.n % 2 == 1).then_some(inverse % self.modulus);
            let is_first = || inverse.is_none_or(|inverse| residue <= self.leader(inverse));
            (gcd == wanted_gcd && is_first()).then_some((residue, inverse))
        })
    }

    /// The exponents modulo 2^n - 1 that have this residue modulo M, and that the theorems allow.
    pub(super) fn lifts(&self, residue: u64) -> impl Iterator<Item = u64> {
        let is_allowed = |&lift: &u64| self.subfields.iter().all(|subfield| subfield.has(lift));
        let lifts = (0..self.index).map(move |turns| residue + turns * self.modulus);
        // With index 1, `at` has applied the theorems already.
        lifts.filter(move |&lift| self.index == 1 || (is_allowed(&lift) && has_apn_gcd(lift, self.n)))
    }
}
