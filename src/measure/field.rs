//! The field GF(2^n), as polynomials over GF(2) modulo the least primitive polynomial of degree n.
//!
//! An element is a word in which bit i is the coefficient of X^i. The polynomial is primitive, so X generates all the
//! non-zero elements, and is called g. Tr(y) is the trace y + y^2 + y^4 + ..., with n terms, which is 0 or 1.

use std::sync::OnceLock;

use crate::number::prime_factors;

/// The largest n of a [`BinaryField`], and so of the APN search.
pub(crate) const MAX_FIELD_N: u64 = 48;

/// The arithmetic of one GF(2^n). It holds no table of elements.
pub(crate) struct BinaryField {
    pub(crate) n: u32,
    /// The primitive polynomial, with its leading term X^n.
    pub(crate) polynomial: u64,
    /// Tr(y) is the parity of `trace & y`.
    trace: u64,
}

/// The degrees of the maximal proper subfields of a field of degree n, ascending.
pub(crate) fn maximal_subfield_degrees(n: u32) -> impl DoubleEndedIterator<Item = u32> {
    prime_factors(n.into()).into_iter().rev().map(move |prime| n / prime as u32)
}

/// The value of a linear map over GF(2) at each byte, given its values at the bits 1, 2, 4, ..., 128.
pub(crate) fn linear_byte_table(images_of_bits: [u64; 8]) -> [u64; 256] {
    let mut table = [0; 256];
    for (bit, image) in images_of_bits.into_iter().enumerate() {
        for lower in 0..1 << bit {
            table[1 << bit | lower] = image ^ table[lower];
        }
    }
    table
}

/// The product of two polynomials over GF(2), one of which spans at most 60 bits, by integer multiplications.
///
/// Each factor is split into four parts, each with every fourth bit. In the integer product of two parts, at most 15
/// ones meet in a column, so no carry reaches the next column that matters, four bits up.
#[inline]
pub(crate) fn carryless_product(a: u64, b: u64) -> u128 {
    // The positions that are congruent to `phase` modulo 4.
    let positions = |phase: usize| (u128::MAX / 15) << (phase % 4);
    let mut product = 0;
    for phase in 0..4 {
        // The product's bits of this phase come from the parts whose phases add up to it.
        let mut sum = 0;
        for phase_in_a in 0..4 {
            let part_of_a = u128::from(a) & positions(phase_in_a);
            let part_of_b = u128::from(b) & positions(4 + phase - phase_in_a);
            sum ^= part_of_a * part_of_b;
        }
        product |= sum & positions(phase);
    }
    product
}

impl BinaryField {
    /// GF(2^n), for n from 2 to [`MAX_FIELD_N`]. Its polynomial is searched for only once.
    pub(crate) fn of_degree(n: u32) -> &'static Self {
        static FIELDS: [OnceLock<BinaryField>; MAX_FIELD_N as usize + 1] = [const { OnceLock::new() }; _];
        FIELDS[n as usize].get_or_init(|| Self::new(n))
    }

    fn new(n: u32) -> Self {
        let order = (1_u64 << n) - 1;
        let primes = prime_factors(order);
        // If X has order 2^n - 1, every non-zero residue is a unit, so the ring is a field.
        let is_primitive = |ring: &Self| {
            ring.generator_power(order) == 1 && primes.iter().all(|prime| ring.generator_power(order / prime) != 1)
        };
        let mut rings = (1 << n | 1..2 << n).step_by(2).map(|polynomial| Self { n, polynomial, trace: 0 });
        let field = rings.find(is_primitive).expect("there are primitive polynomials of every degree");
        let trace = |y| field.conjugates(y).fold(0, |sum, conjugate| sum ^ conjugate);
        Self { trace: (0..n).fold(0, |mask, bit| mask | trace(1 << bit) << bit), ..field }
    }

    /// The number of non-zero elements.
    #[inline]
    pub(crate) fn order(&self) -> u64 {
        (1 << self.n) - 1
    }

    /// The n conjugates y, y^2, y^4, ... of an element.
    pub(crate) fn conjugates(&self, y: u64) -> impl Iterator<Item = u64> {
        std::iter::successors(Some(y), |&y| Some(self.multiply(y, y))).take(self.n as usize)
    }

    /// The element at this index of a fixed pseudo-random sequence. The mixing is SplitMix64's.
    pub(crate) fn scattered_element(&self, index: u64) -> u64 {
        let mix = |word: u64, shift: u32, factor: u64| (word ^ word >> shift).wrapping_mul(factor);
        let start = (index + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        mix(mix(start, 30, 0xbf58_476d_1ce4_e5b9), 27, 0x94d0_49bb_1331_11eb) >> (64 - self.n)
    }

    #[inline]
    pub(super) fn times_generator(&self, x: u64) -> u64 {
        x << 1 ^ ((x >> (self.n - 1)) * self.polynomial)
    }

    #[inline]
    pub(crate) fn multiply(&self, x: u64, y: u64) -> u64 {
        let product = carryless_product(x, y);
        let mut low = product as u64 & self.order();
        let mut high = (product >> self.n) as u64;
        // The product is low + high · X^n, and X^n equals the polynomial's tail, which has few terms, all of low
        // degree.
        while high != 0 {
            let mut tail = self.polynomial & self.order();
            while tail != 0 {
                low ^= high << tail.trailing_zeros();
                tail &= tail - 1;
            }
            (low, high) = (low & self.order(), low >> self.n);
        }
        low
    }

    pub(crate) fn power(&self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.multiply(power, power);
            if exponent >> bit & 1 == 1 { self.multiply(square, base) } else { square }
        })
    }

    /// g^exponent, where the generator g is X.
    pub(crate) fn generator_power(&self, exponent: u64) -> u64 {
        self.power(2, exponent)
    }

    /// A function that multiplies by a constant, for n up to 32. The product is linear, so it takes one look-up for
    /// each byte.
    pub(super) fn multiplier(&self, constant: u64) -> impl Fn(u32) -> u32 + use<> {
        let mut images_of_bits = [constant; 32];
        for bit in 1..32 {
            images_of_bits[bit] = self.times_generator(images_of_bits[bit - 1]);
        }
        let (images_by_byte, _) = images_of_bits.as_chunks::<8>();
        let tables: [[u32; 256]; 4] =
            std::array::from_fn(|byte| linear_byte_table(images_by_byte[byte]).map(|image| image as u32));
        move |x| x.to_le_bytes().iter().zip(&tables).fold(0, |sum, (&byte, table)| sum ^ table[usize::from(byte)])
    }

    /// The mask for which Tr(g^k y) is the parity of `mask & y`, for n up to 32.
    pub(super) fn trace_mask(&self, k: u64) -> u32 {
        let products = std::iter::successors(Some(self.generator_power(k)), |&y| Some(self.times_generator(y)));
        (0..self.n)
            .zip(products)
            .fold(0, |mask, (bit, product)| mask | ((product & self.trace).count_ones() & 1) << bit)
    }
}
