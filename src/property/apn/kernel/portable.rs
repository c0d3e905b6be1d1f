//! Computes one probe in plain integer arithmetic. The vector kernel takes the same steps, and gives the same probe.

use super::{HASH_FACTOR, Kernel, Probing};
use crate::property::measure::field::carryless_product;

/// The probe of the product a · b: see [`Kernel::probes`] and [`Probing`].
#[inline]
pub(super) fn probe(kernel: &Kernel, a: u64, b: u64, probing: Probing) -> u64 {
    let n = kernel.field.n;
    let mut key = kernel.basis.periodic_coordinates(carryless_product(a, b));
    if probing.up_to_squaring {
        // A mask of the bits at which the best rotations start. Each round keeps those whose next bit is a one, if any
        // is.
        let mut starts = key & kernel.field.order();
        for bit in 1..kernel.compared_bits {
            let better = starts & key >> bit;
            starts = if better == 0 { starts } else { better };
        }
        let start = starts.checked_ilog2().unwrap_or(0);
        key = key >> start | key << (n - start);
    }
    let hash = key.wrapping_mul(HASH_FACTOR << (64 - n));
    hash >> (32 - probing.slot_bits) | u64::from(probing.tag)
}
