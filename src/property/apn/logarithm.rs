//! Discrete logarithms to the base X, by Pohlig and Hellman, with baby steps and giant steps for each prime power.

use std::collections::HashMap;

use crate::number::{gcd_and_inverse, mul_mod};
use crate::property::measure::field::{Field, prime_factors};

/// The logarithm modulo one prime power that divides the order exactly.
struct Part {
    modulus: u64,
    /// It is 1 modulo this part's modulus, and 0 modulo the others.
    unit: u64,
    baby_steps: HashMap<u64, u64>,
    giant_step: u64,
}

pub(super) struct Logarithms {
    field: &'static Field,
    parts: Vec<Part>,
}

impl Logarithms {
    /// The tables are sized for about so many logarithms.
    pub(super) fn new(field: &'static Field, expected: u64) -> Self {
        let order = field.order();
        let part = |prime: u64| {
            let powers = std::iter::successors(Some(prime), |power| power.checked_mul(prime));
            let modulus = powers.take_while(|&power| order.is_multiple_of(power)).last().unwrap_or(prime);
            let cofactor = order / modulus;
            let base = field.generator_power(cofactor);
            let count = (modulus * expected.max(2) / 2).isqrt().min(modulus);
            let powers = std::iter::successors(Some(1), |&power| Some(field.multiply(power, base)));
            Part {
                modulus,
                unit: mul_mod(cofactor, gcd_and_inverse(cofactor, modulus).1, order),
                baby_steps: powers.zip(0..count).collect(),
                giant_step: field.power(base, modulus - count),
            }
        };
        Self { field, parts: prime_factors(order).into_iter().map(part).collect() }
    }

    /// The element is not 0.
    pub(super) fn of(&self, element: u64) -> u64 {
        let order = self.field.order();
        let of_part = |part: &Part| {
            let mut power = self.field.power(element, order / part.modulus);
            let mut passed = 0;
            loop {
                if let Some(rest) = part.baby_steps.get(&power) {
                    return mul_mod(passed + rest, part.unit, order);
                }
                power = self.field.multiply(power, part.giant_step);
                passed += part.baby_steps.len() as u64;
            }
        };
        self.parts.iter().map(of_part).sum::<u64>() % order
    }
}
