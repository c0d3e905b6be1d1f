//! GF(2^n), as polynomials modulo the least primitive one. Bit i is the coefficient of X^i, and the generator is X.

use std::sync::OnceLock;

pub(crate) const MAX_FIELD_N: u64 = 48;

pub(crate) struct Field {
    pub(crate) n: u32,
    /// With its X^n.
    pub(crate) polynomial: u64,
    /// Tr(y) is the parity of `trace & y`.
    trace: u64,
}

/// Each prime once, ascending.
pub(crate) fn prime_factors(mut number: u64) -> Vec<u64> {
    let mut primes = Vec::new();
    let mut candidate = 2;
    while candidate * candidate <= number {
        if number.is_multiple_of(candidate) {
            primes.push(candidate);
            while number.is_multiple_of(candidate) {
                number /= candidate;
            }
        }
        candidate += 1;
    }
    primes.extend((number > 1).then_some(number));
    primes
}

/// The product of two polynomials of degree below 60.
///
/// It takes every fourth bit of each factor. An integer product of those has sums below 16, so no carry reaches the next.
#[inline]
pub(crate) fn carryless_product(a: u64, b: u64) -> u128 {
    const EVERY_FOURTH: u128 = u128::MAX / 15;
    let part = |factor: u64, phase: usize| u128::from(factor) & EVERY_FOURTH << (phase % 4);
    let with_phase = |phase: usize| (0..4).fold(0, |sum, of_a| sum ^ (part(a, of_a) * part(b, 4 + phase - of_a)));
    (0..4).fold(0, |product, phase| product | with_phase(phase) & EVERY_FOURTH << phase)
}

impl Field {
    /// It is found once for each n, from 2 to [`MAX_FIELD_N`].
    pub(crate) fn of_degree(n: u32) -> &'static Self {
        static FIELDS: [OnceLock<Field>; MAX_FIELD_N as usize + 1] = [const { OnceLock::new() }; _];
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
        let trace =
            |y| std::iter::successors(Some(y), |&y| Some(field.multiply(y, y))).take(n as usize).fold(0, |a, b| a ^ b);
        Self { trace: (0..n).fold(0, |mask, bit| mask | trace(1 << bit) << bit), ..field }
    }

    /// The number of non-zero elements.
    #[inline]
    pub(crate) fn order(&self) -> u64 {
        (1 << self.n) - 1
    }

    /// One of a fixed sequence of elements that has no pattern. The mixing is SplitMix64's.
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
        let (mut low, mut high) = (product as u64 & self.order(), (product >> self.n) as u64);
        // X^n is the rest of the polynomial, which has few terms, all of low degree.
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

    pub(crate) fn generator_power(&self, exponent: u64) -> u64 {
        self.power(2, exponent)
    }

    /// Multiplication by a constant, which is linear and so four look-ups. It is for n up to 32.
    pub(super) fn multiplier(&self, constant: u64) -> impl Fn(u32) -> u32 + use<> {
        let mut tables = [[0; 256]; 4];
        let mut basis = constant;
        for table in &mut tables {
            for bit in 0..8 {
                for lower in 0..1 << bit {
                    table[1 << bit | lower] = basis as u32 ^ table[lower];
                }
                basis = self.times_generator(basis);
            }
        }
        move |x| x.to_le_bytes().iter().zip(&tables).fold(0, |sum, (&byte, table)| sum ^ table[usize::from(byte)])
    }

    /// The mask for which Tr(g^k y) is the parity of `mask & y`. It is for n up to 32.
    pub(super) fn trace_mask(&self, k: u64) -> u32 {
        let products = std::iter::successors(Some(self.generator_power(k)), |&y| Some(self.times_generator(y)));
        (0..self.n)
            .zip(products)
            .fold(0, |mask, (bit, product)| mask | ((product & self.trace).count_ones() & 1) << bit)
    }
}
