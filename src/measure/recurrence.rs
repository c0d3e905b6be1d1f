//! Finds a primitive polynomial of GF(p^n), for any prime p.
//!
//! The polynomial is held as a *rule*: the coefficients c_j of X^n = Σ c_j X^j, lowest first. Any linear function of
//! the powers 1, X, X^2, ... follows the same rule as a recurrence, so a table of the field needs no products of
//! polynomials.

use crate::number::prime_factors;

/// The rule of a primitive polynomial of degree n: the least, when read as a number in base p. `order` is p^n - 1.
pub(super) fn primitive_recurrence(p: u64, n: usize, order: u64) -> Vec<u64> {
    let primes = prime_factors(order);
    // If X has order p^n - 1, every non-zero residue is a unit, so the ring is a field.
    let is_primitive = |ring: &Ring| {
        ring.rule[0] != 0
            && ring.is_power_of_x_one(order)
            && !primes.iter().any(|prime| ring.is_power_of_x_one(order / prime))
    };
    let digits = |number: u64| (0..n as u32).map(|j| number / p.pow(j) % p).collect();
    let mut rings = (1..=order).map(|number| Ring { p, rule: digits(number) });
    rings.find(is_primitive).expect("there are primitive polynomials of every degree").rule
}

/// The polynomials over GF(p) modulo a rule. Each is a list of coefficients, lowest first.
struct Ring {
    p: u64,
    rule: Vec<u64>,
}

impl Ring {
    /// a · b, by Horner's rule on the coefficients of b. `a` has exactly n coefficients.
    fn multiply(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let n = self.rule.len();
        let mut product = vec![0; n];
        for factor in b.iter().rev() {
            // The product so far is multiplied by X, and the rule replaces its term in X^n.
            let top = product[n - 1];
            for j in (0..n).rev() {
                let shifted = if j > 0 { product[j - 1] } else { 0 };
                product[j] = (shifted + top * self.rule[j] + factor * a[j]) % self.p;
            }
        }
        product
    }

    /// Whether X^exponent = 1, for a positive exponent.
    fn is_power_of_x_one(&self, exponent: u64) -> bool {
        const X: &[u64] = &[0, 1];
        let mut one = vec![0; self.rule.len()];
        one[0] = 1;
        let mut power = one.clone();
        for bit in (0..=exponent.ilog2()).rev() {
            power = self.multiply(&power, &power);
            if exponent >> bit & 1 == 1 {
                power = self.multiply(&power, X);
            }
        }
        power == one
    }
}
