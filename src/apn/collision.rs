//! Looks for a collision of one exponent, for `confirm` to check.
//!
//! Squaring a point squares its derivative. So it is enough to find two points whose derivatives are *conjugates*, that
//! is, repeated squares of each other. This needs no set-up, but is far slower than a sieve.

use std::ops::RangeInclusive;

use num_integer::Integer;

use super::kernel::{BATCH, Batch, HASH_FACTOR, Kernel};
use super::plan::Stage;
use crate::measure::field::BinaryField;
use crate::number::least_word_rotation;
use crate::system::{Limit, zeroed};

/// How many points are tried, as a multiple of [`Stage::usual_points`]. A random map passes them with a chance below
/// e^-20.
const POINTS_FACTOR: f64 = 8.0;

/// The table of the points that have been seen has from 2^12 to 2^23 slots, so it takes at most 64 MiB.
const SLOT_BITS: RangeInclusive<u32> = 12..=23;

/// The low bits of a table entry, which hold a point's number, counted from 1. The bits above are from its derivative's
/// hash.
const NUMBER_BITS: u32 = 28;

/// The number of points that are tried in GF(2^degree).
fn points(degree: u32) -> u64 {
    (POINTS_FACTOR * Stage::WHOLE_FIELD.usual_points(degree)) as u64
}

fn slot_bits(points: u64) -> u32 {
    (2 * points).max(1).ilog2().clamp(*SLOT_BITS.start(), *SLOT_BITS.end())
}

/// The memory that [`find`] takes in GF(2^n).
pub(super) fn peak_bytes(n: u32) -> u64 {
    8 << slot_bits(points(n))
}

/// x, and the conjugate of `earlier` that collides with it, if one does.
fn colliding_conjugate(field: &BinaryField, exponent: u64, x: u64, earlier: u64) -> Option<[u64; 2]> {
    let derivative = |x: u64| field.power(x ^ 1, exponent) ^ field.power(x, exponent);
    let at_x = derivative(x);
    for (y, at_y) in field.conjugates(earlier).zip(field.conjugates(derivative(earlier))) {
        if y | 1 != x | 1 && at_y == at_x {
            return Some([x, y]);
        }
    }
    None
}

/// Looks for a collision among about the first `points` odd powers of an element, comparing derivatives up to squaring.
///
/// An even power would be the square of an earlier point.
fn among_powers(kernel: &Kernel, exponent: u64, element: u64, points: u64) -> Result<Option<[u64; 2]>, Limit> {
    let field = kernel.field;
    let slot_bits = slot_bits(points);
    // A slot keeps only its last point. Forgetting an earlier one only delays a collision.
    let mut seen: Vec<u64> = zeroed(1_u64 << slot_bits)?;
    let point = |number: u64| field.power(element, 2 * number - 1);
    let mut xs: Batch = std::array::from_fn(|lane| point(lane as u64 + 1));
    let step = [field.power(element, 2 * BATCH as u64); BATCH];
    for first in (0..points).step_by(BATCH) {
        let images = kernel.power(&xs, exponent);
        let next_images = kernel.power(&xs.map(|x| x ^ 1), exponent);
        let derivative = |lane: usize| images[lane] ^ next_images[lane];
        // The derivative at 0 is 1, so any other pair with that value collides with 0.
        if let Some(lane) = (0..BATCH).find(|&lane| derivative(lane) == 1 && xs[lane] != 1) {
            return Ok(Some([xs[lane], 0]));
        }
        let hashes: Batch = std::array::from_fn(|lane| {
            let orbit = least_word_rotation(kernel.in_normal_basis(derivative(lane)), field.n);
            orbit.wrapping_mul(HASH_FACTOR)
        });
        for (lane, hash) in hashes.into_iter().enumerate() {
            let entry = hash << NUMBER_BITS | (first + lane as u64 + 1);
            let earlier = std::mem::replace(&mut seen[(hash >> (64 - slot_bits)) as usize], entry);
            if earlier != 0 && earlier >> NUMBER_BITS == entry >> NUMBER_BITS {
                let y = point(earlier % (1 << NUMBER_BITS));
                if let Some(pair) = colliding_conjugate(field, exponent, xs[lane], y) {
                    return Ok(Some(pair));
                }
            }
        }
        xs = kernel.multiply(&xs, &step);
    }
    Ok(None)
}

/// Two points that seem to collide, for an exponent from 1 to 2^n - 1. `None` proves nothing.
pub(super) fn find(kernel: &Kernel, exponent: u64) -> Result<Option<[u64; 2]>, Limit> {
    let field = kernel.field;
    let order = field.order();
    // Where z^l = 1, the derivative is 0 at 1/(z + 1). Those points may be all that collide.
    let gcd = exponent.gcd(&order);
    if gcd > 3 {
        let roots_of_unity = [1, 2].map(|multiple| field.generator_power(order / gcd * multiple));
        return Ok(Some(roots_of_unity.map(|z| field.power(z ^ 1, order - 1))));
    }
    // The only collisions may also lie in a subfield, so each subfield is tried, and last the field itself.
    for degree in (2..=field.n).filter(|&degree| field.n.is_multiple_of(degree)) {
        let subfield_order = (1 << degree) - 1;
        // A generator with no pattern, since among the low powers of X there are many sums x + 1.
        let multiple =
            (subfield_order * 618 / 1000..).find(|multiple: &u64| multiple.gcd(&subfield_order) == 1).unwrap_or(1);
        let generator = field.generator_power(order / subfield_order * multiple);
        if let Some(pair) = among_powers(kernel, exponent, generator, points(degree))? {
            return Ok(Some(pair));
        }
    }
    Ok(None)
}
