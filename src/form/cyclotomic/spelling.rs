//! The signed terms in which F(2^r) is written for the proof. The carries depend on them.

use super::product::Product;
use crate::number::{Exponent, Term, mul_mod};

/// F as `units` + 2 · `twos`. A 3 among the units stands for three terms 2^(kr), and one among the twos for three
/// terms 2^(kr+1).
pub(super) struct Spelling {
    units: Vec<i64>,
    twos: Vec<i64>,
}

impl Spelling {
    /// F's own terms, as the paper would write them.
    pub(super) fn own(product: &Product) -> Self {
        Self { units: product.coefficients.clone(), twos: Vec::new() }
    }

    /// About half as many terms, and so carries of half the size. A few products with coefficients near 30 need that at
    /// some n and r, since a stored carry must be below 128.
    pub(super) fn halved(product: &Product) -> Self {
        let (units, twos) = product.coefficients.iter().map(|coefficient| (coefficient % 2, coefficient / 2)).unzip();
        Self { units, twos }
    }

    pub(super) fn is_own(&self) -> bool {
        self.twos.is_empty()
    }

    /// The exponent in these terms, highest first.
    pub(super) fn exponent(&self, n: u64, r: u64) -> Exponent {
        let mut terms = Vec::new();
        for (power, &units) in self.units.iter().enumerate().rev() {
            let twos = self.twos.get(power).copied().unwrap_or(0);
            // A shift counts modulo n, but is shown as it was typed unless it is too long for that.
            let as_typed = r.checked_mul(power as u64).filter(|&shift| shift < 1 << 63);
            let shift = as_typed.unwrap_or_else(|| mul_mod(power as u64, r, n));
            for (count, shift) in [(twos, shift + 1), (units, shift)] {
                terms.extend(std::iter::repeat_n(
                    Term { sign: count.signum() as i8, shift },
                    count.unsigned_abs() as usize,
                ));
            }
        }
        Exponent::new(n, terms)
    }

    /// By how much the carry c_i is less than with F's own terms, given the digits a_i, a_(i-r), a_(i-2r) and so on. A
    /// term 2^(kr+1) adds its digit one place higher, so that digit need not be carried there.
    pub(super) fn carried_already(&self, digits: impl Iterator<Item = i64>) -> i64 {
        self.twos.iter().zip(digits).map(|(twos, digit)| twos * digit).sum()
    }
}
