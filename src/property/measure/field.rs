//! GF(2^n) for small n, as polynomials modulo the least primitive one. The generator is X.

pub(super) struct Field {
    n: u32,
    polynomial: u32,
}

fn prime_factors(mut number: u64) -> Vec<u64> {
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
    pub(super) fn new(n: u32) -> Self {
        let order = (1_u64 << n) - 1;
        let primes = prime_factors(order);
        // If X has order 2^n - 1, every non-zero residue is a unit, so the ring is a field.
        let is_primitive = |ring: &Self| {
            ring.generator_power(order) == 1 && primes.iter().all(|prime| ring.generator_power(order / prime) != 1)
        };
        let mut rings = (1 << n | 1..2 << n).step_by(2).map(|polynomial| Self { n, polynomial });
        rings.find(is_primitive).expect("there are primitive polynomials of every degree")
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
        let trace = |y| {
            std::iter::successors(Some(y), |&y| Some(self.multiply(y, y))).take(self.n as usize).fold(0, |a, b| a ^ b)
        };
        let products = std::iter::successors(Some(self.generator_power(k)), |&y| Some(self.times_generator(y)));
        (0..self.n).zip(products).fold(0, |mask, (bit, product)| mask | trace(product) << bit)
    }
}
