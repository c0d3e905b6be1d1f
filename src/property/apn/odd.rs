//! Whether x^l is planar or APN in odd characteristic, from the field's Zech logarithms.

use std::cell::RefCell;

use num_integer::Integer;

use crate::number::{Limit, zeroed};
use crate::property::measure::field::prime_factors;
use crate::property::measure::zech::Zech;

/// How often each value of the derivative has occurred. Between tests all counts are 0.
#[derive(Default)]
struct Counts {
    of_value: Vec<u8>,
    /// The values that have been counted, so that only those need clearing.
    touched: Vec<u32>,
}

thread_local! {
    static COUNTS: RefCell<Counts> = RefCell::default();
}

impl Counts {
    /// The highest count of a value on the subfield of this degree. It stops once that passes `most`.
    fn highest(&mut self, zech: &Zech, l: u64, degree: u32, most: u8) -> u8 {
        let mut highest = 0;
        zech.for_each_derivative(l, degree, |values| {
            for &value in values {
                let count = &mut self.of_value[value as usize];
                *count = count.saturating_add(1);
                highest = highest.max(*count);
            }
            self.touched.extend_from_slice(values);
            highest <= most
        });
        for value in self.touched.drain(..) {
            self.of_value[value as usize] = 0;
        }
        highest
    }
}

/// Whether a theorem shows that the uniformity is above this, which is 1 or 2.
fn is_ruled_out(zech: &Zech, l: u64, uniformity: u8) -> bool {
    // A planar map of a prime field is quadratic (Gluck; Hiramine; Rónyai and Szőnyi).
    let is_quadratic_on_prime_field = l % (zech.p - 1) == 2 % (zech.p - 1);
    // The derivative is 0 at gcd - 1 points.
    (uniformity == 1 && !is_quadratic_on_prime_field) || l.gcd(&zech.order()) > u64::from(uniformity) + 1
}

/// Whether the differential uniformity is exactly this, which is 1 or 2. The exponent is reduced, and 0^l is 0.
pub(crate) fn has_uniformity(zech: &Zech, l: u64, uniformity: u8) -> Result<bool, Limit> {
    if is_ruled_out(zech, l, uniformity) {
        return Ok(false);
    }
    COUNTS.with_borrow_mut(|counts| {
        if counts.of_value.len() as u64 <= zech.order() {
            counts.of_value = zeroed(zech.order() + 1)?;
        }
        let subfields = prime_factors(zech.n.into()).into_iter().rev().map(|prime| zech.n / prime as u32);
        let mut highest = 0;
        for degree in subfields.chain([zech.n]) {
            highest = counts.highest(zech, l, degree, uniformity);
            if highest > uniformity {
                break;
            }
        }
        Ok(highest == uniformity)
    })
}
