//! The classes of exponents that a search must test, modulo a divisor M of 2^n - 1. Three theorems leave the others
//! out.
//!
//! - An APN exponent is APN on every subfield.
//! - Its gcd with 2^n - 1 is 1 for odd n, and 3 for even n (Dobbertin).
//! - l, 2l and the inverse of l are APN together, so one member of each class is enough.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::OnceLock;

use num_integer::Integer;

use crate::number::{add_mod, gcd_and_inverse, least_word_rotation, mul_mod, prime_factors};

/// Whether the gcd of an exponent with 2^n - 1 is that of an APN exponent.
pub(super) fn has_apn_gcd(exponent: u64, n: u32) -> bool {
    exponent.gcd(&((1 << n) - 1)) == apn_gcd(n)
}

/// The gcd of every APN exponent with 2^n - 1.
fn apn_gcd(n: u32) -> u64 {
    if n % 2 == 1 { 1 } else { 3 }
}

/// The number of different rotations of an exponent's n digits.
pub(super) fn coset_size(exponent: u64, n: u32) -> u64 {
    let is_period = |&shift: &u32| (exponent << shift | exponent >> (n - shift)) & ((1 << n) - 1) == exponent;
    (1..n).find(is_period).unwrap_or(n).into()
}

/// The result of searching the subfield GF(2^degree).
pub(super) struct Subfield {
    pub(super) degree: u32,
    /// The least exponent of each of its APN cyclotomic cosets.
    pub(super) apn_leaders: Vec<u64>,
}

/// A class of residues modulo M, under doubling and, for odd n, inversion.
#[derive(Clone, Copy)]
pub(super) struct Class {
    /// The least member.
    pub(super) residue: u64,
    /// The inverse of `residue` modulo M, if n is odd.
    pub(super) inverse: Option<u64>,
    /// The number of residues in the class.
    pub(super) size: u64,
    /// The index of `residue` among those that the subfields allow. It fixes all that the subfields see of the
    /// residue, so by the Chinese remainder theorem, classes of one kind have equally many lifts.
    kind: usize,
}

/// A condition on exponents: the residues that an APN exponent may have, modulo some number.
struct Allowed {
    modulus: u64,
    /// Ascending.
    residues: Vec<u64>,
}

impl Allowed {
    /// The residues that are APN on a subfield, modulo its number of non-zero elements.
    fn by_subfield(subfield: &Subfield) -> Self {
        let modulus = (1 << subfield.degree) - 1;
        let coset = |&leader: &u64| (0..subfield.degree).map(move |shift| (leader << shift) % modulus);
        // Reducing by the same modulus sorts the residues, and drops those that occur twice.
        Self { modulus, residues: subfield.apn_leaders.iter().flat_map(coset).collect() }.seen_modulo(modulus)
    }

    fn allows(&self, exponent: u64) -> bool {
        self.residues.binary_search(&(exponent % self.modulus)).is_ok()
    }

    /// The weaker condition on an exponent that is known only modulo `modulus`.
    fn seen_modulo(&self, modulus: u64) -> Self {
        let modulus = modulus.gcd(&self.modulus);
        let mut residues: Vec<u64> = self.residues.iter().map(|residue| residue % modulus).collect();
        residues.sort_unstable();
        residues.dedup();
        Self { modulus, residues }
    }

    /// Both conditions at once, modulo the least common multiple of their moduli.
    fn and(self, other: Self) -> Self {
        let (large, small) = if self.modulus >= other.modulus { (self, other) } else { (other, self) };
        let modulus = large.modulus.lcm(&small.modulus);
        let starts = (0..modulus).step_by(large.modulus as usize);
        let lifts = starts.flat_map(|start| large.residues.iter().map(move |residue| start + residue));
        Self { modulus, residues: lifts.filter(|&residue| small.allows(residue)).collect() }
    }
}

/// The classes modulo M that the theorems do not rule out.
pub(super) struct Classes {
    n: u32,
    /// (2^n - 1)/M, the index of the subgroup of order M.
    index: u64,
    /// M.
    modulus: u64,
    /// What each subfield allows of a whole exponent.
    subfields: Vec<Allowed>,
    /// What all the subfields together allow modulo M.
    allowed: Allowed,
    /// For each kind of class, the number of lifts of a residue, once it has been counted.
    lift_counts: Vec<OnceLock<u32>>,
}

impl Classes {
    /// The classes modulo M = (2^n - 1)/`index`.
    pub(super) fn new(n: u32, index: u64, subfields: &[Subfield]) -> Self {
        let modulus = ((1 << n) - 1) / index;
        let subfields: Vec<Allowed> = subfields.iter().map(Allowed::by_subfield).collect();
        let anything = Allowed { modulus: 1, residues: vec![0] };
        let allowed = subfields.iter().map(|subfield| subfield.seen_modulo(modulus)).fold(anything, Allowed::and);
        let lift_counts = vec![OnceLock::new(); allowed.residues.len()];
        Self { n, index, modulus, subfields, allowed, lift_counts }
    }

    /// The number of residues modulo M that the subfields allow. They are the *places* of a search.
    pub(super) fn places(&self) -> u64 {
        self.modulus / self.allowed.modulus * self.allowed.residues.len() as u64
    }

    /// About how many classes there are: the places that have the right gcd, divided by the size of a class.
    pub(super) fn count(&self) -> f64 {
        let primes =
            prime_factors(self.modulus).into_iter().filter(|&prime| !self.allowed.modulus.is_multiple_of(prime));
        let with_right_gcd: f64 =
            primes.map(|prime| if prime == 3 { 1.0 / 3.0 } else { 1.0 - 1.0 / prime as f64 }).product();
        self.places() as f64 * with_right_gcd / f64::from(self.n * (1 + self.n % 2))
    }

    /// The least member of a residue's cyclotomic coset modulo M.
    ///
    /// Multiplied by the index, the residue counts modulo 2^n - 1, where doubling is a rotation of n bits.
    fn leader(&self, residue: u64) -> u64 {
        least_word_rotation(residue * self.index, self.n) / self.index
    }

    /// The classes whose least members stand at these places.
    ///
    /// Least members crowd at the small residues. So the places are shuffled, and any range of them is a fair sample.
    pub(super) fn at(&self, places: Range<u64>) -> impl Iterator<Item = Class> {
        let all = self.places();
        // Place i has allowed residue number i · stride. A stride of about 0.618034 = 618/1000 + 1/29421 of all the
        // places, the reciprocal of the golden ratio, spreads them most evenly.
        let stride = (all * 618 / 1000 + all / 29_421..).find(|stride| stride.gcd(&all) == 1).unwrap_or(1) % all;
        let first = mul_mod(places.start, stride, all);
        let numbers = std::iter::successors(Some(first), move |&number| Some(add_mod(number, stride, all)));
        let Allowed { modulus: period, residues } = &self.allowed;
        let per_period = residues.len() as u64;
        let wanted_gcd = apn_gcd(self.n).gcd(&self.modulus);
        numbers.zip(places).filter_map(move |(number, _)| {
            let kind = (number % per_period) as usize;
            self.class_led_by(number / per_period * period + residues[kind], kind, wanted_gcd)
        })
    }

    /// The class of a residue, if the residue is its least member and has the wanted gcd with M.
    #[inline]
    fn class_led_by(&self, residue: u64, kind: usize, wanted_gcd: u64) -> Option<Class> {
        let scaled = residue * self.index;
        // A least rotation starts with a 0, and ends with a 1 unless it is 0. These two tests are the quickest.
        let starts_with_one = scaled >> (self.n - 1) == 1;
        let ends_with_zero = scaled != 0 && scaled.is_multiple_of(2);
        if starts_with_one || ends_with_zero || least_word_rotation(scaled, self.n) != scaled {
            return None;
        }
        let (gcd, inverse) = gcd_and_inverse(residue, self.modulus);
        if gcd != wanted_gcd {
            return None;
        }
        let inverse = (self.n % 2 == 1).then_some(inverse % self.modulus);
        let cosets = match inverse.map(|inverse| residue.cmp(&self.leader(inverse))) {
            Some(Ordering::Greater) => return None,
            Some(Ordering::Less) => 2,
            Some(Ordering::Equal) | None => 1,
        };
        Some(Class { residue, inverse, size: cosets * coset_size(scaled, self.n), kind })
    }

    /// The number of [`Self::lifts`] of each residue in the class.
    pub(super) fn lift_count(&self, class: Class) -> u64 {
        (*self.lift_counts[class.kind].get_or_init(|| self.lifts(class.residue).count() as u32)).into()
    }

    /// The exponents modulo 2^n - 1 that have this residue modulo M, and that the theorems allow.
    pub(super) fn lifts(&self, residue: u64) -> impl Iterator<Item = u64> {
        let is_allowed = |&lift: &u64| self.subfields.iter().all(|subfield| subfield.allows(lift));
        let lifts = (0..self.index).map(move |multiple| residue + multiple * self.modulus);
        // With index 1, `at` has applied the theorems already. The exponent 0 is APN only in GF(4), and is not listed.
        lifts.filter(move |&lift| lift != 0 && (self.index == 1 || (is_allowed(&lift) && has_apn_gcd(lift, self.n))))
    }
}
