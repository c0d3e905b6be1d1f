//! The kernel in AVX-512, on eight elements to a vector. `staged` shows the same steps in plain code.
//!
//! VPCLMULQDQ multiplies polynomials: one instruction for the even elements of a vector, and one for the odd ones. GFNI
//! applies an 8 × 8 bit matrix to each byte, which changes the products to the normal basis.

use std::arch::x86_64::*;

use super::normal_basis::{NormalBasis, product_bytes};
use super::{BATCH, Batch, HASH_FACTOR, Kernel, Probing, Task};
use crate::measure::field::BinaryField;

/// The 64-bit words in a vector.
const LANES: usize = 8;
/// The vectors in a batch.
const VECTORS: usize = BATCH / LANES;

type Lanes = [u64; LANES];

/// What one byte of eight products adds to their coordinates.
struct ByteMap {
    /// Copies that byte of the eight products into each word.
    gather: Lanes,
    /// Word k is the bit matrix that takes the byte to byte k of the coordinates.
    matrices: Lanes,
}

/// The constants of the vector kernel for one field.
pub(super) struct Constants {
    /// One map for each byte of a product that has not been reduced.
    byte_maps: Vec<ByteMap>,
    /// The permutation that swaps words with bytes, so that each word gets the coordinates of one product.
    transpose: Lanes,
}

/// The indices for a permutation of bytes, given the source of each byte of each word.
fn byte_indices(source: impl Fn(usize, usize) -> usize) -> Lanes {
    std::array::from_fn(|word| u64::from_le_bytes(std::array::from_fn(|byte| source(word, byte) as u8)))
}

impl ByteMap {
    fn new(byte: usize, table: &[u64; 256]) -> Self {
        // The products of the even elements fill one vector, 16 bytes each, and those of the odd ones a second.
        let gather = byte_indices(|_, element| element % 2 * 64 + element / 2 * 16 + byte);
        // GFNI takes the row for output bit i from byte 7 - i of a matrix.
        let row = |output: usize| (0..8).fold(0, |row, input| row | (table[1 << input] >> output & 1) << input);
        Self { gather, matrices: byte_indices(|word, byte| row(8 * word + 7 - byte) as usize) }
    }
}

impl Constants {
    pub(super) fn new(n: u32, basis: &NormalBasis) -> Self {
        let tables = &basis.tables[..product_bytes(n) as usize];
        let byte_maps = tables.iter().enumerate().map(|(byte, table)| ByteMap::new(byte, table)).collect();
        Self { byte_maps, transpose: byte_indices(|word, byte| 8 * byte + word) }
    }
}

#[inline]
fn load(words: &[u64]) -> __m512i {
    bytemuck::cast::<Lanes, _>(*words.first_chunk().expect("a batch is whole vectors"))
}

#[inline]
fn store(vector: __m512i, words: &mut [u64]) {
    words[..LANES].copy_from_slice(&bytemuck::cast::<_, Lanes>(vector));
}

#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512cd,avx512dq,avx512vbmi,gfni,vpclmulqdq")]
pub(super) fn run(kernel: &Kernel, task: Task) {
    match task {
        Task::Multiply { factors: [a, b], out } => multiply(kernel.field, a, b, out),
        Task::Probes { factors, probing, out } => probes(kernel, factors, probing, out),
    }
}

#[target_feature(enable = "avx512f,avx512bw,avx512cd,avx512dq,avx512vbmi,gfni,vpclmulqdq")]
fn multiply(field: &BinaryField, a: &Batch, b: &Batch, products: &mut Batch) {
    // With one factor moved to the top of its word, the upper word of a product is the part to be reduced.
    let spare_bits = _mm512_set1_epi64((64 - field.n).into());
    let tail = _mm512_set1_epi64(((field.polynomial & field.order()) << (64 - field.n)) as i64);
    // The tail of the polynomial is so short that two folds leave nothing above.
    let reduced = |product: __m512i| {
        let once = _mm512_clmulepi64_epi128::<0x01>(product, tail);
        let twice = _mm512_clmulepi64_epi128::<0x01>(once, tail);
        _mm512_xor_si512(_mm512_xor_si512(product, once), twice)
    };
    for at in (0..BATCH).step_by(LANES) {
        let (a, b) = (_mm512_sllv_epi64(load(&a[at..]), spare_bits), load(&b[at..]));
        let even = reduced(_mm512_clmulepi64_epi128::<0x00>(a, b));
        let odd = reduced(_mm512_clmulepi64_epi128::<0x11>(a, b));
        store(_mm512_srlv_epi64(_mm512_unpacklo_epi64(even, odd), spare_bits), &mut products[at..]);
    }
}

/// Each step is done for all the vectors of a batch before the next, so that their latencies overlap.
#[target_feature(enable = "avx512f,avx512bw,avx512cd,avx512dq,avx512vbmi,gfni,vpclmulqdq")]
fn probes(kernel: &Kernel, factors: [&Batch; 2], probing: Probing, out: &mut Batch) {
    let splat = |word: u64| _mm512_set1_epi64(word as i64);
    let n = u64::from(kernel.field.n);
    let zero = _mm512_setzero_si512();

    // Multiply, without reducing.
    let mut products = [[zero; 2]; VECTORS];
    for (index, product) in products.iter_mut().enumerate() {
        let (a, b) = (load(&factors[0][LANES * index..]), load(&factors[1][LANES * index..]));
        *product = [_mm512_clmulepi64_epi128::<0x00>(a, b), _mm512_clmulepi64_epi128::<0x11>(a, b)];
    }

    // Change to the normal basis. A key is a product's coordinates, repeated to fill a word.
    let mut keys = [zero; VECTORS];
    let mapped = |byte_map: &ByteMap, [even, odd]: [__m512i; 2]| {
        let bytes = _mm512_permutex2var_epi8(even, load(&byte_map.gather), odd);
        _mm512_gf2p8affine_epi64_epi8::<0>(bytes, load(&byte_map.matrices))
    };
    // Two bytes at a time, since three vectors are added as quickly as two.
    let (pairs, unpaired) = kernel.avx512.byte_maps.as_chunks::<2>();
    if let [byte_map] = unpaired {
        for (key, product) in keys.iter_mut().zip(products) {
            *key = mapped(byte_map, product);
        }
    }
    for [first, second] in pairs {
        for (key, product) in keys.iter_mut().zip(products) {
            *key = _mm512_xor_si512(*key, _mm512_xor_si512(mapped(first, product), mapped(second, product)));
        }
    }
    for key in &mut keys {
        *key = _mm512_permutexvar_epi8(load(&kernel.avx512.transpose), *key);
    }

    // Rotate each key to its standard position. `starts` has the bits at which the best rotations start.
    if probing.up_to_squaring {
        let mut starts = keys;
        for starts in &mut starts {
            *starts = _mm512_and_si512(*starts, splat(kernel.field.order()));
        }
        for bit in 1..kernel.compared_bits {
            for (starts, key) in starts.iter_mut().zip(keys) {
                let shifted = _mm512_srlv_epi64(key, splat(bit.into()));
                *starts = _mm512_mask_and_epi64(*starts, _mm512_test_epi64_mask(*starts, shifted), *starts, shifted);
            }
        }
        for (key, starts) in keys.iter_mut().zip(starts) {
            let start = _mm512_sub_epi64(splat(63), _mm512_lzcnt_epi64(starts));
            let wrapped = _mm512_sllv_epi64(*key, _mm512_sub_epi64(splat(n), start));
            *key = _mm512_or_si512(_mm512_srlv_epi64(*key, start), wrapped);
        }
    }

    // Hash each key, and lay it out as a probe.
    for (index, key) in keys.into_iter().enumerate() {
        let hash = _mm512_mullo_epi64(key, splat(HASH_FACTOR << (64 - n)));
        let probe = _mm512_srlv_epi64(hash, splat((32 - probing.slot_bits).into()));
        store(_mm512_or_si512(probe, splat(probing.tag.into())), &mut out[LANES * index..]);
    }
}
