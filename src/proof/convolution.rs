//! The right-hand sides Σ t_j a_(i-j) of all n add-with-carry equations, which are a cyclic convolution.
//!
//! A dense exponent has about n/3 terms, so adding them up one by one would take far longer than the inversion. Such an
//! exponent goes through a number-theoretic transform: a Fourier transform modulo a prime, which is exact.

use num_bigint::BigUint;

use crate::number::{Exponent, pow_mod};
use crate::system::{Limit, zeroed};

/// The modulus of the transform, 7 · 2^26 + 1. It has roots of unity for twice the length of the longest bigint, and is
/// over twice any sum.
const PRIME: u32 = 469_762_049;
/// A primitive root modulo [`PRIME`].
const GENERATOR: u64 = 3;

/// The most terms for which adding term by term is quicker than the transform.
const FEW_TERMS: usize = 1024;

/// The sum Σ t_j a_(i-j) for each i below n, where the a_i are the binary digits of `inverse`.
pub(super) fn right_sides(exponent: &Exponent, inverse: &BigUint) -> Result<Vec<i32>, Limit> {
    if exponent.term_count() <= FEW_TERMS { term_by_term(exponent, inverse) } else { by_transform(exponent, inverse) }
}

/// Finds the [`right_sides`] by adding one shifted copy of the digits for each term.
pub(super) fn term_by_term(exponent: &Exponent, inverse: &BigUint) -> Result<Vec<i32>, Limit> {
    /// The number of sums that take all their terms together, so that they stay in the cache.
    const TILE: usize = 4096;
    let n = exponent.n as usize;
    // The digits go on cyclically for one more tile, so that no read has to wrap around.
    let mut digits: Vec<i8> = zeroed(n + TILE.min(n))?;
    for (digit, position) in digits.iter_mut().zip((0..exponent.n).cycle()) {
        *digit = inverse.bit(position).into();
    }
    let mut sums: Vec<i32> = zeroed(n)?;
    for (index, tile) in sums.chunks_mut(TILE).enumerate() {
        for term in exponent.terms() {
            let from = (index * TILE + n - (term.shift % exponent.n) as usize) % n;
            for (sum, &digit) in tile.iter_mut().zip(&digits[from..]) {
                *sum += i32::from(term.sign * digit);
            }
        }
    }
    Ok(sums)
}

/// Finds the [`right_sides`] as a product of two polynomials, one for the terms and one for the digits.
pub(super) fn by_transform(exponent: &Exponent, inverse: &BigUint) -> Result<Vec<i32>, Limit> {
    let n = exponent.n as usize;
    let span = exponent.terms().iter().map(|term| (term.shift % exponent.n) as usize).max().unwrap_or(0);
    let size = (n + span).next_power_of_two();
    // `product` starts as the polynomial of the terms, and is multiplied in place.
    let mut product: Vec<u32> = zeroed(size)?;
    let mut digits: Vec<u32> = zeroed(size)?;
    for term in exponent.terms() {
        let entry = &mut product[(term.shift % exponent.n) as usize];
        *entry = add(*entry, if term.sign > 0 { 1 } else { PRIME - 1 });
    }
    for (digit, position) in digits.iter_mut().zip(0..exponent.n) {
        *digit = inverse.bit(position).into();
    }

    let root = power(GENERATOR as u32, u64::from(PRIME - 1) / size as u64);
    let forward_roots = bit_reversed_powers(root, size / 2)?;
    forward(&mut product, &forward_roots, 0);
    forward(&mut digits, &forward_roots, 0);
    drop(forward_roots);
    let scale = reciprocal(size as u32);
    for (entry, digit) in product.iter_mut().zip(digits) {
        *entry = multiply(multiply(*entry, digit), scale);
    }
    backward(&mut product, &bit_reversed_powers(reciprocal(root), size / 2)?, 0);

    // Fold the product modulo x^n - 1. A residue above half the prime stands for a negative number.
    let mut sums: Vec<i32> = zeroed(n)?;
    for stretch in product.chunks(n) {
        for (sum, &entry) in sums.iter_mut().zip(stretch) {
            *sum += entry as i32 - if entry > PRIME / 2 { PRIME as i32 } else { 0 };
        }
    }
    Ok(sums)
}

/// The sum modulo [`PRIME`], with no branch: if the subtraction wraps around, the plain sum is the smaller.
fn add(a: u32, b: u32) -> u32 {
    (a + b).min((a + b).wrapping_sub(PRIME))
}

fn multiply(a: u32, b: u32) -> u32 {
    (u64::from(a) * u64::from(b) % u64::from(PRIME)) as u32
}

fn power(base: u32, exponent: u64) -> u32 {
    pow_mod(base.into(), exponent, PRIME.into()) as u32
}

/// The inverse modulo [`PRIME`], by Fermat's little theorem.
fn reciprocal(value: u32) -> u32 {
    power(value, u64::from(PRIME - 2))
}

/// The powers root^0 to root^(count - 1), in the bit-reversed order in which [`forward`] and [`backward`] use them.
fn bit_reversed_powers(root: u32, count: usize) -> Result<Vec<u32>, Limit> {
    let mut powers: Vec<u32> = zeroed(count)?;
    powers[0] = 1;
    for known in (0..count.ilog2()).map(|level| 1 << level) {
        let factor = power(root, (count / (2 * known)) as u64);
        for index in 0..known {
            powers[known + index] = multiply(powers[index], factor);
        }
    }
    Ok(powers)
}

/// The transform, in place. It splits a polynomial modulo x^len - w² into its remainders modulo x^(len/2) ∓ w, and so
/// on down to single values. Here w is `roots[node]`, and the first call has node 0.
fn forward(values: &mut [u32], roots: &[u32], node: usize) {
    let (low, high) = values.split_at_mut(values.len() / 2);
    for (a, b) in low.iter_mut().zip(high.iter_mut()) {
        let twisted = multiply(*b, roots[node]);
        (*a, *b) = (add(*a, twisted), add(*a, PRIME - twisted));
    }
    if low.len() > 1 {
        forward(low, roots, 2 * node);
        forward(high, roots, 2 * node + 1);
    }
}

/// Undoes [`forward`], up to a factor of the length.
fn backward(values: &mut [u32], inverse_roots: &[u32], node: usize) {
    let (low, high) = values.split_at_mut(values.len() / 2);
    if low.len() > 1 {
        backward(low, inverse_roots, 2 * node);
        backward(high, inverse_roots, 2 * node + 1);
    }
    for (a, b) in low.iter_mut().zip(high) {
        (*a, *b) = (add(*a, *b), multiply(add(*a, PRIME - *b), inverse_roots[node]));
    }
}
