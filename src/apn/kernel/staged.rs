//! The kernel as plain loops over a batch, one for each step. Given a way to multiply polynomials, the compiler makes
//! a path of them, with whatever vector instructions that path enables. So every function here must be inlined.

use super::{BATCH, Batch, HASH_FACTOR, Kernel, Probing, Task};
use crate::measure::field::MAX_FIELD_N;

// A product then has at most 12 bytes, and a key's n bits fit a float.
const _: () = assert!(MAX_FIELD_N <= 48);

#[inline(always)]
pub(super) fn run(kernel: &Kernel, task: Task, product: impl Fn(u64, u64) -> u128 + Copy) {
    match task {
        Task::Multiply { factors, out } => multiply(kernel, factors, out, product),
        Task::Probes { factors, probing, out } => {
            // With the number of tables known to the compiler, each costs one load and one addition.
            match kernel.basis.tables.len() {
                ..=4 => to_normal_basis::<4>(kernel, factors, out, product),
                5..=6 => to_normal_basis::<6>(kernel, factors, out, product),
                7..=8 => to_normal_basis::<8>(kernel, factors, out, product),
                9..=10 => to_normal_basis::<10>(kernel, factors, out, product),
                _ => to_normal_basis::<12>(kernel, factors, out, product),
            }
            if probing.up_to_squaring {
                rotate_to_standard(kernel, out);
            }
            hash(kernel.field.n, probing, out);
        }
    }
}

#[inline(always)]
fn multiply(kernel: &Kernel, [a, b]: [&Batch; 2], out: &mut Batch, product: impl Fn(u64, u64) -> u128) {
    // With one factor moved to the top of its word, the upper word of a product is the part to be reduced.
    let spare_bits = 64 - kernel.field.n;
    let tail = (kernel.field.polynomial & kernel.field.order()) << spare_bits;
    for lane in 0..BATCH {
        let whole = product(a[lane] << spare_bits, b[lane]);
        // The tail of the polynomial is so short that two folds leave nothing above.
        let once = product((whole >> 64) as u64, tail);
        let twice = product((once >> 64) as u64, tail);
        out[lane] = (whole ^ once ^ twice) as u64 >> spare_bits;
    }
}

/// Writes the *key* of each product: its normal coordinates, repeated to fill a word.
#[inline(always)]
fn to_normal_basis<const BYTES: usize>(
    kernel: &Kernel,
    [a, b]: [&Batch; 2],
    keys: &mut Batch,
    product: impl Fn(u64, u64) -> u128,
) {
    let tables: &[_; BYTES] = kernel.basis.tables.first_chunk().expect("the tables come in pairs, at least two");
    let mut products = [[0; 16]; BATCH];
    for lane in 0..BATCH {
        products[lane] = product(a[lane], b[lane]).to_le_bytes();
    }
    // Read back from memory, a byte takes one instruction and not two.
    for (key, bytes) in keys.iter_mut().zip(std::hint::black_box(&products)) {
        *key = (0..BYTES).fold(0, |sum, byte| sum ^ tables[byte][usize::from(bytes[byte])]);
    }
}

/// Rotates each key to its standard position, as [`Kernel::probes`] describes.
#[inline(always)]
fn rotate_to_standard(kernel: &Kernel, keys: &mut Batch) {
    let (n, order) = (u64::from(kernel.field.n), kernel.field.order());
    // For each key, a mask of the bits at which its best rotations start.
    let mut starts = keys.map(|key| key & order);
    for bit in 1..kernel.compared_bits {
        for (starts, key) in starts.iter_mut().zip(&*keys) {
            // Keep those whose next bit is a one, if any is.
            let better = *starts & key >> bit;
            *starts = if better == 0 { *starts } else { better };
        }
    }
    for (key, starts) in keys.iter_mut().zip(starts) {
        let start = highest_bit(starts | 1);
        *key = *key >> (start % 64) | *key << ((n - start) % 64);
    }
}

/// The position of the highest one of a number from 1 to 2^52 - 1, read from its exponent as a float. AVX2 can do
/// that for a vector, but cannot count leading zeros.
#[inline(always)]
fn highest_bit(number: u64) -> u64 {
    const TWO_TO_52: f64 = (1_u64 << 52) as f64;
    ((f64::from_bits(TWO_TO_52.to_bits() | number) - TWO_TO_52).to_bits() >> 52) - 1023
}

/// Hashes each key, and lays it out as a probe.
#[inline(always)]
fn hash(n: u32, probing: Probing, keys: &mut Batch) {
    for key in keys {
        *key = key.wrapping_mul(HASH_FACTOR << (64 - n)) >> (32 - probing.slot_bits) | u64::from(probing.tag);
    }
}
