//! The field arithmetic of the APN search, on a batch of elements at once.
//!
//! Its main job is to turn products into *probes* of a hash table. A product is written in a normal basis, where
//! squaring is a rotation, then rotated to a standard position, and then hashed. So conjugates mostly get the same
//! probe.
//!
//! `path` chooses the instructions. `avx512` is written for its own, and `staged` serves all the others. Both carry out a
//! [`Task`], and read the private fields of [`Kernel`].

#[cfg(target_arch = "x86_64")]
mod avx512;
mod normal_basis;
mod path;
mod staged;

use crate::measure::field::BinaryField;
use normal_basis::NormalBasis;
use path::Path;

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
    pub(super) field: &'static BinaryField,
    basis: NormalBasis,
    /// How many bits of each rotation are compared to choose one. More would seldom change the choice.
    compared_bits: u32,
    path: Path,
    #[cfg(target_arch = "x86_64")]
    avx512: avx512::Constants,
}

/// What a path is asked to do with the product of each lane's two factors.
enum Task<'a> {
    Multiply { factors: [&'a Batch; 2], out: &'a mut Batch },
    Probes { factors: [&'a Batch; 2], probing: Probing, out: &'a mut Batch },
}

impl Kernel {
    /// The kernel on the fastest path.
    pub(super) fn new(field: &'static BinaryField) -> Self {
        Self::on_each_path(field).next().expect("the portable path runs anywhere")
    }

    /// A kernel for each path that the processor can run, the fastest first.
    pub(super) fn on_each_path(field: &'static BinaryField) -> impl Iterator<Item = Self> {
        path::available().map(move |path| {
            let basis = NormalBasis::new(field);
            Self {
                field,
                compared_bits: field.n.ilog2() + 2,
                path,
                #[cfg(target_arch = "x86_64")]
                avx512: avx512::Constants::new(field.n, &basis),
                basis,
            }
        })
    }

    /// About how long one evaluation takes a core.
    pub(super) fn seconds_per_evaluation(&self) -> f64 {
        self.path.seconds_per_evaluation()
    }

    /// The coordinates in a normal basis, where squaring is a rotation of the n bits.
    pub(super) fn in_normal_basis(&self, element: u64) -> u64 {
        self.basis.periodic_coordinates(element.into()) & self.field.order()
    }

    #[inline]
    pub(super) fn multiply(&self, a: &Batch, b: &Batch) -> Batch {
        let mut products = [0; BATCH];
        self.path.run(self, Task::Multiply { factors: [a, b], out: &mut products });
        products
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
        self.path.run(self, Task::Probes { factors: [a, b], probing, out: probes });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::apn::tests::slow_power;
    use crate::measure::field::MAX_FIELD_N;

    /// The probe of one element, as [`Kernel::probes`] and [`Probing`] define it.
    fn plain_probe(kernel: &Kernel, element: u64, probing: Probing) -> u64 {
        let (n, coordinates) = (kernel.field.n, kernel.in_normal_basis(element));
        let rotated = |by: u32| (coordinates >> by | coordinates << (n - by)) & kernel.field.order();
        let first_bits = |by: u32| Vec::from_iter((0..kernel.compared_bits).map(|bit| rotated(by) >> (bit % n) & 1));
        let start = if probing.up_to_squaring { (0..n).max_by_key(|&by| first_bits(by)).unwrap() } else { 0 };
        rotated(start).wrapping_mul(HASH_FACTOR << (64 - n)) >> (32 - probing.slot_bits) | u64::from(probing.tag)
    }

    #[test]
    fn every_path_agrees_with_the_portable_one_and_with_slow_arithmetic() {
        for n in 2..=MAX_FIELD_N as u32 {
            let field = BinaryField::of_degree(n);
            let kernels: Vec<_> = Kernel::on_each_path(field).collect();
            let portable = kernels.last().unwrap();
            let batch = |first: u64| -> Batch {
                let special = [0, 1, field.order()];
                std::array::from_fn(|lane| *special.get(lane).unwrap_or(&field.scattered_element(first + lane as u64)))
            };
            let (a, b) = (batch(0), batch(100));
            for (path, kernel) in kernels.iter().enumerate() {
                let products = kernel.multiply(&a, &b);
                assert_eq!(products, portable.multiply(&a, &b), "n={n}, path {path}");
                assert_eq!(kernel.power(&a, 0xbeef), a.map(|base| slow_power(base, 0xbeef, field.polynomial)), "n={n}");
                for up_to_squaring in [false, true] {
                    let probing = Probing { up_to_squaring, slot_bits: n / 2, tag: 1 };
                    let [mut probes, mut of_squares] = [[0; BATCH]; 2];
                    kernel.probes(&a, &b, probing, &mut probes);
                    assert_eq!(
                        probes,
                        products.map(|product| plain_probe(portable, product, probing)),
                        "n={n}, path {path}"
                    );
                    kernel.probes(&kernel.power(&a, 2), &kernel.power(&b, 2), probing, &mut of_squares);
                    let equal = probes.iter().zip(of_squares).filter(|(a, b)| *a == b).count();
                    assert!(n < 12 || (equal > BATCH / 2) == up_to_squaring, "n={n}: {equal}");
                }
            }
        }
    }
}
