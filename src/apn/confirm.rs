//! The gate of the search: an exponent that no theorem rules out is dropped only for a [`Collision`], and only this
//! file can make one.
//!
//! It has its own field arithmetic, which shares no code and no table with the kernel or with `BinaryField`. It takes nothing
//! from them but the polynomial, the two points, and the prime factors of 2^n - 1.

use crate::number::{FailedCheck, prime_factors};

const NO_COLLISION: FailedCheck = FailedCheck("a collision does not hold");

/// Points of GF(2^n) with (x + 1)^l + x^l = (y + 1)^l + y^l, where y is neither x nor x + 1.
#[derive(Clone, Copy, Debug)]
pub struct Collision {
    polynomial: u64,
    x: u64,
    y: u64,
}

impl Collision {
    /// The field's polynomial, x and y. Bit i is the coefficient of X^i.
    pub fn words(self) -> [u64; 3] {
        [self.polynomial, self.x, self.y]
    }
}

/// Arithmetic modulo a polynomial over GF(2) of degree at most 56, by shifts, additions and small tables.
pub(super) struct Confirmer {
    polynomial: u64,
    n: u32,
    /// For each polynomial t of four bits: the multiple of the field's polynomial that has t above its lowest n bits.
    reductions: [u64; 16],
    /// For each byte of an element, the square of each of its values. Squaring is linear.
    squares: Vec<[u64; 256]>,
    /// Whether X has order 2^n - 1, which shows that the residues are a field.
    is_field: bool,
}

/// The products of an element with each polynomial of four bits, not reduced.
fn small_multiples(element: u64) -> [u64; 16] {
    let mut multiples = [0; 16];
    for factor in 1..16 {
        multiples[factor] = multiples[factor / 2] << 1 ^ if factor % 2 == 1 { element } else { 0 };
    }
    multiples
}

impl Confirmer {
    pub(super) fn new(polynomial: u64) -> Self {
        let n = polynomial.ilog2();
        let mut reductions = [0; 16];
        for multiple in small_multiples(polynomial) {
            reductions[(multiple >> n) as usize] = multiple;
        }
        let mut confirmer = Self { polynomial, n, reductions, squares: Vec::new(), is_field: false };
        let order = (1 << n) - 1;
        let square = |element: u64| confirmer.products([element], &[small_multiples(element)])[0];
        let table = |byte: u32| std::array::from_fn(|value| square((value as u64) << (8 * byte) & order));
        confirmer.squares = (0..n.div_ceil(8)).map(table).collect();
        let is_one = |exponent| confirmer.powers([2], exponent) == [1];
        confirmer.is_field = is_one(order) && !prime_factors(order).into_iter().any(|prime| is_one(order / prime));
        confirmer
    }

    /// Each element times another, which is given by its [`small_multiples`]. This is Horner's rule, four bits at a time.
    #[inline]
    fn products<const K: usize>(&self, elements: [u64; K], multiples: &[[u64; 16]; K]) -> [u64; K] {
        let mut products = [0; K];
        for nibble in (0..self.n.div_ceil(4)).rev() {
            for index in 0..K {
                let sum = products[index] << 4 ^ multiples[index][(elements[index] >> (4 * nibble)) as usize % 16];
                products[index] = sum ^ self.reductions[(sum >> self.n) as usize % 16];
            }
        }
        products
    }

    /// Each base to the same power. They are worked on side by side, so that no step waits for the one before.
    fn powers<const K: usize>(&self, bases: [u64; K], exponent: u64) -> [u64; K] {
        let multiples = bases.map(small_multiples);
        let mut powers = [1; K];
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            let mut rest = std::mem::replace(&mut powers, [0; K]);
            for table in &self.squares {
                for index in 0..K {
                    powers[index] ^= table[rest[index] as usize % 256];
                    rest[index] >>= 8;
                }
            }
            if exponent >> bit & 1 == 1 {
                powers = self.products(powers, &multiples);
            }
        }
        powers
    }

    /// Accepts x and y if they collide.
    ///
    /// The exponent is 0 only for the constant map x^0. Any other multiple of 2^n - 1 must be given as 2^n - 1.
    pub(super) fn collision(&self, exponent: u64, [x, y]: [u64; 2]) -> Result<Collision, FailedCheck> {
        #[cfg(test)]
        let y = y ^ if crate::system::fault::Fault::Collision.is_planted_at(self.n) { 2 } else { 0 };
        let are_two_pairs = self.is_field && (x | y) >> self.n == 0 && x | 1 != y | 1;
        if are_two_pairs && matches!(self.powers([x, x ^ 1, y, y ^ 1], exponent), [a, b, c, d] if a ^ b == c ^ d) {
            return Ok(Collision { polynomial: self.polynomial, x, y });
        }
        Err(NO_COLLISION)
    }

    /// Accepts x and y if they collide for every positive exponent that is congruent to `residue` modulo `modulus`.
    ///
    /// That holds if they collide for the least one, and x, x + 1, y and y + 1 all have the same power by the modulus.
    /// Adding the modulus to the exponent then multiplies both derivatives by that power.
    pub(super) fn collision_for_all(
        &self,
        residue: u64,
        modulus: u64,
        [x, y]: [u64; 2],
    ) -> Result<Collision, FailedCheck> {
        let collision = self.collision(if residue == 0 { modulus } else { residue }, [x, y])?;
        // Positive exponents that are congruent modulo 2^n - 1 give the same map.
        let is_one_map = modulus == (1 << self.n) - 1;
        let have_one_power =
            || matches!(self.powers([x, x ^ 1, y, y ^ 1], modulus), [a, b, c, d] if [b, c, d] == [a; 3]);
        if is_one_map || have_one_power() { Ok(collision) } else { Err(NO_COLLISION) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::apn::tests::slow_power;
    use crate::measure::field::{BinaryField, MAX_FIELD_N};

    #[test]
    fn powers_agree_with_arithmetic_bit_by_bit() {
        for field in (2..=MAX_FIELD_N as u32).map(BinaryField::of_degree) {
            let confirmer = Confirmer::new(field.polynomial);
            let bases = [0, 1, field.order(), field.scattered_element(7)];
            for exponent in [0, 1, 2, field.order(), field.scattered_element(8)] {
                let expected = bases.map(|base| slow_power(base, exponent, field.polynomial));
                assert_eq!(confirmer.powers(bases, exponent), expected, "n={}", field.n);
            }
        }
    }

    #[test]
    fn accepts_exactly_the_true_collisions() {
        // 2^6 - 1 = 3 · 21.
        let (polynomial, modulus) = (BinaryField::of_degree(6).polynomial, 21);
        let confirmer = Confirmer::new(polynomial);
        let mut for_all_lifts = 0;
        for (residue, x, y) in (0..modulus).flat_map(|l| (0..24).flat_map(move |x| (0..70).map(move |y| (l, x, y)))) {
            let derivative = |x: u64, l| slow_power(x ^ 1, l, polynomial) ^ slow_power(x, l, polynomial);
            let collides = |l| y < 64 && x ^ y > 1 && derivative(x, l) == derivative(y, l);
            assert_eq!(confirmer.collision(residue, [x, y]).is_ok(), collides(residue), "{residue} {x} {y}");
            if confirmer.collision_for_all(residue, modulus, [x, y]).is_ok() {
                assert!((1..=3).all(|multiple| collides(residue + multiple * modulus)), "{residue} {x} {y}");
                for_all_lifts += 1;
            }
        }
        assert!(for_all_lifts > 0);
    }

    #[test]
    fn the_points_may_be_any_of_the_field_and_no_others() {
        // x^1 has a constant derivative, so any two pairs collide.
        let confirmer = Confirmer::new(0b10011);
        assert!(confirmer.collision_for_all(1, 15, [0, 2]).is_ok());
        assert!(confirmer.collision(1, [16 + 2, 16 + 4]).is_err());
    }

    #[test]
    fn accepts_nothing_in_a_ring_that_is_no_field() {
        // x^1 has a constant derivative, so any two pairs collide.
        assert!(Confirmer::new(0b10011).collision(1, [2, 4]).is_ok());
        assert!(Confirmer::new(0b10101).collision(1, [2, 4]).is_err());
        // This is (X^3 + X + 1)(X^3 + X^2 + 1). X^63 is 1 here too, but so is X^7.
        assert!(Confirmer::new(0b1111111).collision(1, [2, 4]).is_err());
    }
}
