//! Discrete logarithms in GF(2^n) to the base X, by the method of Pohlig and Hellman.
//!
//! The logarithm is found modulo each prime power q that exactly divides 2^n - 1, by baby steps and giant steps in the
//! subgroup of order q. The Chinese remainder theorem then joins those residues.

use std::collections::HashMap;

use crate::measure::field::BinaryField;
use crate::number::{gcd_and_inverse, mul_mod, prime_factors};

/// The subgroup whose order is the greatest power of one prime that divides 2^n - 1.
struct Subgroup {
    order: u64,
    /// The residue modulo 2^n - 1 that is 1 modulo this subgroup's order, and 0 modulo that of each other.
    crt_coefficient: u64,
    /// The first few powers of the subgroup's generator, each with its exponent.
    baby_steps: HashMap<u64, u64>,
    /// The generator to the power of minus the number of baby steps.
    giant_step: u64,
}

/// This makes the baby steps about as many as the giant steps of all the logarithms together.
fn baby_steps(order: u64, expected_logarithms: u64) -> u64 {
    (order * expected_logarithms.max(2) / 2).isqrt().min(order)
}

impl Subgroup {
    fn new(field: &BinaryField, prime: u64, expected_logarithms: u64) -> Self {
        let mut order = prime;
        while (field.order() / order).is_multiple_of(prime) {
            order *= prime;
        }
        let cofactor = field.order() / order;
        let generator = field.generator_power(cofactor);
        let count = baby_steps(order, expected_logarithms);
        let powers = std::iter::successors(Some(1), |&power| Some(field.multiply(power, generator)));
        Self {
            order,
            crt_coefficient: mul_mod(cofactor, gcd_and_inverse(cofactor, order).1, field.order()),
            baby_steps: powers.zip(0..count).collect(),
            giant_step: field.power(generator, order - count),
        }
    }

    /// The logarithm of a non-zero element of the field, modulo this subgroup's order.
    fn logarithm(&self, field: &BinaryField, element: u64) -> u64 {
        let mut power = field.power(element, field.order() / self.order);
        let mut passed = 0;
        loop {
            if let Some(rest) = self.baby_steps.get(&power) {
                return passed + rest;
            }
            power = field.multiply(power, self.giant_step);
            passed += self.baby_steps.len() as u64;
        }
    }
}

/// The tables for taking logarithms in one field.
pub(super) struct Logarithms {
    field: &'static BinaryField,
    subgroups: Vec<Subgroup>,
}

impl Logarithms {
    /// Builds tables of the size that suits about `expected` calls of [`Logarithms::of`].
    pub(super) fn new(field: &'static BinaryField, expected: u64) -> Self {
        let primes = prime_factors(field.order());
        Self { field, subgroups: primes.into_iter().map(|prime| Subgroup::new(field, prime, expected)).collect() }
    }

    /// A bound on the memory that [`Self::new`] takes. A map that grows holds up to 64 bytes for each entry.
    pub(super) fn peak_bytes(field: &BinaryField, expected: u64) -> u64 {
        prime_factors(field.order()).into_iter().map(|prime| 64 * baby_steps(prime, expected)).sum()
    }

    /// The logarithm of an element, which must not be 0.
    pub(super) fn of(&self, element: u64) -> u64 {
        let order = self.field.order();
        let term =
            |subgroup: &Subgroup| mul_mod(subgroup.logarithm(self.field, element), subgroup.crt_coefficient, order);
        self.subgroups.iter().map(term).sum::<u64>() % order
    }
}
