//! Tests of the derivative (x + 1)^l - x^l that stop at the first solution too many. They serve the filters of
//! `--only`.
//!
//! Most exponents fail such a test after far fewer steps than the field has points. Exponents are reduced, and 0^l is
//! 0.

use std::cell::RefCell;

use super::field::maximal_subfield_degrees;
use super::zech::{Orbit, Zech};
use crate::system::{Limit, zeroed};

/// The length at which [`Counts::touched`] stops growing. A test that gets this far clears all the counts instead.
const MAX_TOUCHED: usize = 1 << 20;

/// How often each value of the derivative has occurred. Between tests all counts are 0.
#[derive(Default)]
struct Counts {
    /// The count of each value, indexed as in [`Zech`]. It stops at 255.
    of_value: Vec<u8>,
    /// The first values that have been counted, so that a test which stops early clears only those.
    touched: Vec<u32>,
}

thread_local! {
    /// Kept between tests, since allocating the counts would take longer than most tests do.
    static COUNTS: RefCell<Counts> = RefCell::default();
}

impl Counts {
    /// [`most_solutions`], among the points of the subfield of this degree.
    fn highest(&mut self, zech: &Zech, l: u64, degree: u32, bound: u8, matters: impl Fn(u32) -> bool) -> u8 {
        let mut highest = 0;
        zech.for_each_derivative(l, degree, |values| {
            for &value in values {
                let count = &mut self.of_value[value as usize];
                *count = count.saturating_add(1);
                if *count > highest && matters(value) {
                    highest = *count;
                }
            }
            if self.touched.len() < MAX_TOUCHED {
                self.touched.extend_from_slice(values);
            }
            highest <= bound
        });
        self.clear();
        highest
    }

    /// Sets every count back to 0.
    fn clear(&mut self) {
        if self.touched.len() >= MAX_TOUCHED {
            self.of_value.fill(0);
        }
        for value in self.touched.drain(..) {
            self.of_value[value as usize] = 0;
        }
    }
}

/// The most solutions x of (x + 1)^l - x^l = b, over the b for which `matters` holds.
///
/// The count stops once it is above `bound`, so a result above `bound` may be too low. The subfields are tried first,
/// since they are small, and often have too many solutions already.
pub(crate) fn most_solutions(zech: &Zech, l: u64, bound: u8, matters: impl Fn(u32) -> bool) -> Result<u8, Limit> {
    COUNTS.with_borrow_mut(|counts| {
        if counts.of_value.len() as u64 <= zech.order() {
            counts.of_value = zeroed(zech.order() + 1)?;
        }
        let mut highest = 0;
        for degree in maximal_subfield_degrees(zech.n).chain([zech.n]) {
            highest = counts.highest(zech, l, degree, bound, &matters);
            if highest > bound {
                break;
            }
        }
        Ok(highest)
    })
}

/// Whether the derivative takes each value outside GF(p) at most twice.
pub(crate) fn is_locally_apn(zech: &Zech, l: u64) -> Result<bool, Limit> {
    // The elements of GF(p), 0 included, are written as the multiples of this step.
    let prime_field_step = (zech.order() / (zech.p - 1)) as u32;
    Ok(most_solutions(zech, l, 2, |value| !value.is_multiple_of(prime_field_step))? <= 2)
}

/// Whether (x + 1)^l + x^l = 1 has no solution but 0 and 1, in characteristic 2.
pub(crate) fn is_zero_apn(zech: &Zech, l: u64) -> bool {
    let order = zech.order();
    // x is a solution if (x + 1)^l and x^l + 1 have the same logarithm.
    let is_solution = |orbit: &Orbit| {
        let log_of_power = |log: u32| l * u64::from(log) % order;
        log_of_power(orbit.log_x_plus_one) == u64::from(zech.table[log_of_power(orbit.log_x) as usize])
    };
    !zech.orbits().iter().any(is_solution)
}
