//! One probe, in plain integer arithmetic. The vector kernel gives the very same.

use super::{HASH_FACTOR, Kernel, Probing};
use crate::property::measure::field::carryless_product;

#[inline]
pub(super) fn probe(kernel: &Kernel, a: u64, b: u64, probing: Probing) -> u64 {
    let n = kernel.field.n;
    let mut key = kernel.basis.periodic_coordinates(carryless_product(a, b));
    if probing.up_to_squaring {
        // The bits at which the best rotations so far start.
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
