//! Whether x^l is APN on GF(2^n), decided from the field alone.
//!
//! It is APN when the pairs {x, x + 1} have different values b = (x + 1)^l + x^l. Squaring permutes both the pairs
//! and the values, and rotates their logarithms. So it is enough to take one pair from each orbit, and compare the
//! least rotations of log b. Two of them are equal after about sqrt(2^n/n) pairs, unless the map is special. One that
//! survives is measured over all orbits, where each must also be as large as the orbit of its b.

use super::zech::{ZERO, Zech};
use crate::number::{Limit, coset_leaders, gcd_and_inverse, sub_mod, zeroed};

/// The pairs that are worked on together, so that their look-ups overlap and their rotations vectorise.
const BATCH: usize = 64;

/// The logarithms of x and of (x + 1)/x for one pair, and the number of pairs in its orbit.
#[derive(Clone, Copy)]
pub(super) struct Orbit {
    x: u32,
    ratio: u32,
    size: u32,
}

fn rotated(value: u32, n: u32) -> u32 {
    (value << 1 | value >> (n - 1)) & ((1 << n) - 1)
}

fn least_rotation(value: u32, n: u32) -> u32 {
    (1..n).fold((value, value), |(least, last), _| (least.min(rotated(last, n)), rotated(last, n))).0
}

/// Those of the subfields come first: a map that is not APN there fails at once. The pair {0, 1} is left out.
fn orbits(zech: &Zech) -> Vec<Orbit> {
    // The other member of the pair has the ratio's inverse. With small logarithms of the ratio, neighbouring
    // exponents look up neighbouring parts of the table.
    let orbit = |(ratio, size): (u64, u64)| {
        let x = sub_mod(0, zech.table[ratio as usize].into(), zech.order()) as u32;
        let (ratio, other) = (ratio as u32, least_rotation((zech.order() - ratio) as u32, zech.n));
        (ratio <= other).then_some(Orbit { x, ratio, size: size as u32 >> u32::from(ratio == other) })
    };
    let mut orbits: Vec<_> = coset_leaders(2, zech.n.into()).filter_map(orbit).collect();
    orbits.sort_by_key(|orbit| orbit.size);
    orbits
}

pub(crate) struct ApnTest<'a> {
    zech: &'a Zech,
    orbits: &'a [Orbit],
    /// Recent keys by their hash, each marked with the test that saw it. Forgetting one only delays the verdict.
    seen: Vec<u64>,
    tests: u64,
}

impl<'a> ApnTest<'a> {
    pub(crate) fn new(zech: &'a Zech) -> Self {
        let orbits = zech.orbits.get_or_init(|| orbits(zech));
        Self { zech, orbits, seen: vec![0; (16 * orbits.len().isqrt() + 4 * BATCH).next_power_of_two()], tests: 0 }
    }

    /// For each of up to [`BATCH`] orbits, the least rotation of log b. It is all ones for b = 0, and 0 for b = 1.
    fn keys(&self, l: u64, orbits: &[Orbit]) -> [u32; BATCH] {
        let (n, order) = (self.zech.n, self.zech.order());
        let folded = |value: u64| (value & order) + (value >> n);
        let reduced = |value: u64| (folded(folded(folded(value)) + 1) - 1) as u32;
        // b is x^l (1 + ratio^l).
        let (mut values, mut of_x) = ([0; BATCH], [0; BATCH]);
        for ((value, of_x), orbit) in values.iter_mut().zip(&mut of_x).zip(orbits) {
            [*value, *of_x] = [orbit.ratio, orbit.x].map(|logarithm| reduced(l * u64::from(logarithm)));
        }
        values.iter_mut().for_each(|value| *value = self.zech.table[*value as usize]);
        for (value, of_x) in values.iter_mut().zip(of_x) {
            let sum = value.wrapping_add(of_x);
            *value = if *value == ZERO { order as u32 } else { sum.min(sum.wrapping_sub(order as u32)) };
        }
        // Compared as floats, which order these like whole numbers, and which every x86-64 can do four at a time.
        for lanes in values.as_chunks_mut::<16>().0 {
            let (mut last, mut least) = (*lanes, lanes.map(f32::from_bits));
            for _ in 1..n {
                for (value, least) in last.iter_mut().zip(&mut least) {
                    *value = rotated(*value, n);
                    *least = if *least < f32::from_bits(*value) { *least } else { f32::from_bits(*value) };
                }
            }
            *lanes = least.map(f32::to_bits);
        }
        values
    }

    /// Whether two of the first orbits are seen to collide, or one with the pair {0, 1}, whose b is 1.
    fn collides_early(&mut self, l: u64) -> bool {
        self.tests += 1;
        let (mask, tag) = (self.seen.len() - 1, self.tests << 32);
        self.orbits[..self.orbits.len().min(mask)].chunks(BATCH).any(|orbits| {
            self.keys(l, orbits)[..orbits.len()].iter().fold(false, |collides, &key| {
                let (slot, entry) = ((key.wrapping_mul(0x9e37_79b1) >> 14) as usize & mask, tag | u64::from(key));
                collides | (std::mem::replace(&mut self.seen[slot], entry) == entry) | (key == 0)
            })
        })
    }

    fn survives_all_orbits(&self, l: u64) -> Result<bool, Limit> {
        let n = self.zech.n;
        let mut seen: Vec<u64> = zeroed(self.zech.order() / 64 + 1)?;
        seen[0] = 1;
        let divisors: Vec<_> = (1..=n).filter(|&by| n.is_multiple_of(by)).collect();
        let size = |key: u32| divisors.iter().copied().find(|by| (key << by | key >> (n - by)) & ((1 << n) - 1) == key);
        Ok(self.orbits.chunks(BATCH).all(|orbits| {
            self.keys(l, orbits).iter().zip(orbits).all(|(&key, orbit)| {
                let (word, bit) = (&mut seen[key as usize / 64], 1 << (key % 64));
                std::mem::replace(word, *word | bit) & bit == 0 && size(key) == Some(orbit.size)
            })
        }))
    }

    /// For a reduced exponent, where 0 stands for 2^n - 1.
    pub(crate) fn is_apn(&mut self, l: u64) -> Result<bool, Limit> {
        Ok(!self.collides_early(l) && self.survives_all_orbits(l)?)
    }

    /// The APN classes among these leaders and their inverses. A map and its inverse are APN together, so a class
    /// whose inverse has a lower leader is left to that one.
    pub(crate) fn search(&mut self, leaders: &[u64]) -> Result<Vec<u64>, Limit> {
        let mut found = Vec::new();
        for &l in leaders {
            let (gcd, inverse) = gcd_and_inverse(l, self.zech.order());
            let partner = if gcd == 1 { least_rotation(inverse as u32, self.zech.n).into() } else { l };
            // An APN exponent has no factor in common with 2^n - 1 for odd n, and just 3 for even n.
            let may_be_apn = gcd == if self.zech.n % 2 == 1 { 1 } else { 3 };
            if may_be_apn && l <= partner && self.is_apn(l)? {
                found.extend([l, partner]);
            }
        }
        Ok(found)
    }
}
