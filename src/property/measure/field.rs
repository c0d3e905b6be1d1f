//! GF(2^n) for small n, as polynomials modulo the least primitive one. The generator is X.

use std::sync::OnceLock;

use crate::number::MAX_MEASURED_N;

pub(super) struct Field {
    n: u32,
    polynomial: u32,
    /// Tr(y) is the parity of `trace & y`.
    trace: u32,
}

pub(super) fn prime_factors(mut number: u64) -> Vec<u64> {
    let mut primes = Vec::new();
    for candidate in 2..=number.isqrt() {
        if number.is_multiple_of(candidate) {
            primes.push(candidate);
            while number.is_multiple_of(candidate) {
                number /= candidate;
            }
        }
    }
    primes.extend((number > 1).then_some(number));
    primes
}

impl Field {
    /// It is found once for each n.
    pub(super) fn of_degree(n: u32) -> &'static Self {
        static FIELDS: [OnceLock<Field>; MAX_MEASURED_N as usize + 1] =
            [const { OnceLock::new() }; MAX_MEASURED_N as usize + 1];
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
    pub(super) fn order(&self) -> u64 {
        (1 << self.n) - 1
    }

    #[inline]
    pub(super) fn times_generator(&self, x: u32) -> u32 {
        x << 1 ^ ((x >> (self.n - 1)) * self.polynomial)
    }

    fn multiply(&self, x: u32, y: u32) -> u32 {
        (0..self.n).rev().fold(0, |product, bit| self.times_generator(product) ^ ((y >> bit & 1) * x))
    }

    pub(super) fn generator_power(&self, exponent: u64) -> u32 {
        (0..=self.n).rev().fold(1, |power, bit| {
            let square = self.multiply(power, power);
            if exponent >> bit & 1 == 1 { self.times_generator(square) } else { square }
        })
    }

    /// Multiplication by a constant, which is linear and so four look-ups.
    pub(super) fn multiplier(&self, constant: u32) -> impl Fn(u32) -> u32 + use<> {
        let mut tables = [[0; 256]; 4];
        let mut basis = constant;
        for table in &mut tables {
            for bit in 0..8 {
                for lower in 0..1 << bit {
                    table[1 << bit | lower] = basis ^ table[lower];
                }
                basis = self.times_generator(basis);
            }
        }
        move |x| x.to_le_bytes().iter().zip(&tables).fold(0, |sum, (&byte, table)| sum ^ table[usize::from(byte)])
    }

    /// The mask for which Tr(g^k y) is the parity of `mask & y`.
    pub(super) fn trace_mask(&self, k: u64) -> u32 {
        let products = std::iter::successors(Some(self.generator_power(k)), |&y| Some(self.times_generator(y)));
        (0..self.n)
            .zip(products)
            .fold(0, |mask, (bit, product)| mask | ((product & self.trace).count_ones() & 1) << bit)
    }
}
