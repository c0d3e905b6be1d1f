//! The field arithmetic of the APN search, on a batch of elements at once.
//!
//! Its main job is to turn products into *probes* of a hash table. A product is written in a normal basis, where
//! squaring is a rotation, then rotated to a standard position, and then hashed. So conjugates mostly get the same
//! probe.
//!
//! `avx512` does this where the processor allows, and `portable` gives the same results elsewhere. Both implement
//! methods of [`Kernel`], and so read its private fields.

#[cfg(target_arch = "x86_64")]
mod avx512;
mod normal_basis;
mod portable;

use crate::property::measure::field::Field;
use normal_basis::NormalBasis;

/// The number of elements that are worked on together.
pub(super) const BATCH: usize = 64;

/// One word for each element of a batch. An index into it is called a lane.
pub(super) type Batch = [u64; BATCH];

/// An odd multiplier, so that hashing n bits to n bits loses nothing.
pub(super) const HASH_FACTOR: u64 = 0x9e37_79b9_7f4a_7c15;

/// How [`Kernel::probes`] turns a product into a probe: a slot of a table in its upper half, and an entry in its lower.
///
/// ```text
/// | 0 ... 0   slot: top bits of the hash | the hash's other bits   0 ... 0   tag |
/// ```
///
/// The hash has n bits and loses nothing, and the tag never overlaps it. So equal probes are a true collision.
#[derive(Clone, Copy)]
pub(super) struct Probing {
    /// Whether products that are squares of each other should mostly give the same probe.
    pub(super) up_to_squaring: bool,
    /// The table has 2^slot_bits slots. The other bits of the hash, at most 31, are the top of the entry.
    pub(super) slot_bits: u32,
    /// The bottom of the entry, which tells one exponent's entries from another's.
    pub(super) tag: u32,
}

/// The batch arithmetic of one field.
pub(super) struct Kernel {
    pub(super) field: &'static Field,
    basis: NormalBasis,
    /// How many bits of each rotation are compared to choose one. More would seldom change the choice.
    compared_bits: u32,
    /// `None` if the processor lacks the instructions.
    #[cfg(target_arch = "x86_64")]
    avx512: Option<avx512::Avx512Kernel>,
}

impl Kernel {
    pub(super) fn new(field: &'static Field) -> Self {
        let basis = NormalBasis::new(field);
        Self {
            field,
            compared_bits: field.n.ilog2() + 2,
            #[cfg(target_arch = "x86_64")]
            avx512: avx512::Avx512Kernel::new(&basis),
            basis,
        }
    }

    /// The same kernel without vector instructions.
    #[cfg(test)]
    pub(super) fn portable(field: &'static Field) -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            avx512: None,
            ..Self::new(field)
        }
    }

    /// About how long one evaluation takes a core.
    pub(super) fn seconds_per_evaluation(&self) -> f64 {
        #[cfg(target_arch = "x86_64")]
        if self.avx512.is_some() {
            return 5e-9;
        }
        50e-9
    }

    /// The coordinates in a normal basis, where squaring is a rotation of the n bits.
    pub(super) fn in_normal_basis(&self, element: u64) -> u64 {
        self.basis.periodic_coordinates(element.into()) & self.field.order()
    }

    #[inline]
    pub(super) fn multiply(&self, a: &Batch, b: &Batch) -> Batch {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx512) = &self.avx512 {
            return avx512.multiply(self.field, a, b);
        }
        std::array::from_fn(|lane| self.field.multiply(a[lane], b[lane]))
    }

    /// Each element to the same positive power.
    pub(super) fn power(&self, bases: &Batch, exponent: u64) -> Batch {
        (0..exponent.ilog2()).rev().fold(*bases, |power, bit| {
            let square = self.multiply(&power, &power);
            if exponent >> bit & 1 == 1 { self.multiply(&square, bases) } else { square }
        })
    }

    /// Writes the probe of each lane's product a · b.
    ///
    /// Two probes are equal only if their products are equal, or conjugate where `probing` asks for that.
    ///
    /// Of the rotations of a product's normal coordinates, it takes one whose lowest `compared_bits` bits, read from
    /// bit 0 up, come last in dictionary order. A tie may be settled differently for two conjugates, which only hides a
    /// collision.
    #[inline]
    pub(super) fn probes(&self, a: &Batch, b: &Batch, probing: Probing, probes: &mut Batch) {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx512) = &self.avx512 {
            return avx512.probes(self, a, b, probing, probes);
        }
        for lane in 0..BATCH {
            probes[lane] = portable::probe(self, a[lane], b[lane], probing);
        }
    }
}
