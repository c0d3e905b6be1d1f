//! A product F of distinct cyclotomic polynomials: how it is recognised, and what F(2^r) shares with 2^n - 1.

use num_bigint::BigInt;
use num_integer::gcd;
use num_traits::ToPrimitive;

use crate::number::{CommonFactor, Polynomial, Residue, bezout, gcd_of_all, pow_mod};
use crate::pattern::Shape;

/// The highest degree that is taken. A higher one brings larger coefficients, and carries that outgrow a `Digit`.
const MAX_DEGREE: usize = 32;

/// The highest order that is taken. It is `LONGEST_PERIOD` of the expander, which would be slow past that.
const MAX_ORDER: usize = 64;

/// A divisor F of x^N - 1. The least such N is its *order*.
pub(super) struct Product {
    /// F's coefficients, lowest first.
    pub(super) coefficients: Vec<i64>,
    /// The first N coefficients of the power series 1/F. They repeat for ever.
    series: Vec<i64>,
}

impl Product {
    /// `None` unless the polynomial is such a product, within the limits.
    ///
    /// F divides x^N - 1 exactly when the series 1/F has period N, so the series is all that is needed.
    pub(super) fn recognise(f: &Polynomial) -> Option<Self> {
        let degree = Some(f.degree()).filter(|degree| (1..=MAX_DEGREE).contains(degree))?;
        // No product within the limits comes near these bounds. They keep the sums below from overflowing.
        let coefficients = f.coefficients().iter().map(|c| c.to_i16().map(i64::from)).collect::<Option<Vec<_>>>()?;
        let is_small = |entry: &i64| i32::try_from(*entry).is_ok();

        let constant = Some(coefficients[0]).filter(|constant| constant.abs() == 1)?;
        let mut series = vec![constant];
        while series.len() <= MAX_ORDER {
            let known: i64 = coefficients[1..].iter().zip(series.iter().rev()).map(|(f, entry)| f * entry).sum();
            let next = Some(-constant * known).filter(is_small)?;
            // The recurrence is back at its start: degree - 1 zeros, and then the constant.
            if next == constant
                && series.len() >= degree
                && series.iter().rev().take(degree - 1).all(|&entry| entry == 0)
            {
                return Some(Self { coefficients, series });
            }
            series.push(next);
        }
        None
    }

    pub(super) fn order(&self) -> u64 {
        self.series.len() as u64
    }

    pub(super) fn degree(&self) -> u64 {
        self.coefficients.len() as u64 - 1
    }

    /// The coefficient of x^power in the series 1/F.
    pub(super) fn series(&self, power: u64) -> i64 {
        self.series[(power % self.order()) as usize]
    }

    /// Whether x - 1 is one of the factors.
    pub(super) fn has_root_one(&self) -> bool {
        self.coefficients.iter().sum::<i64>() == 0
    }

    /// gcd(F(2^r), 2^n - 1).
    ///
    /// Let q = 2^d, and let S be the gcd of the polynomials F and x^m - 1. Then S(q) divides both numbers. What else
    /// they share is the gcd of (F/S)(2^r) and (2^n - 1)/S(q). That divides the order N, so it is found modulo N.
    pub(super) fn greatest_common_factor(&self, Shape { d, m, .. }: Shape, r: u64) -> CommonFactor {
        let order = self.order();
        // F shares the same factors with x^m - 1 as with the short x^g - 1.
        let g = gcd(order, m);
        let short_modulus = &Polynomial::term(1.into(), g as usize) - &1.into();
        let f = Polynomial::trimmed(self.coefficients.iter().map(|&coefficient| coefficient.into()).collect());
        let [.., shared] = bezout(&f, &short_modulus);
        let shared = shared.over(&shared.leading());

        let rest_at = |polynomial: &Polynomial, shift| {
            polynomial.scaled_div_rem(&shared).1.at_modulo(&pow_mod(2, shift, order).into(), &order.into())
        };
        // 2^n - 1 is q^g - 1 times the sum of the first m/g powers of q^g.
        let rest_of_modulus = rest_at(&short_modulus, d) * geometric_sum(pow_mod(2, d * g, order), m / g, order);
        let times = gcd_of_all([&order.into(), &rest_at(&f, r), &rest_of_modulus]).into_parts().1;

        let parts: Vec<(BigInt, u64)> = shared.coefficients().iter().cloned().zip((0..).map(|k| k * d)).collect();
        let room = shared.degree() as u64 * d + u64::from(u16::BITS);
        let value_of_shared = Residue::of_parts(&parts, room);
        if value_of_shared.bits() == 1 {
            return CommonFactor::computed(times);
        }
        // With this many further powers of q^g, the sum above has as much of `times` as it has with all m/g.
        let powers = gcd(m / g, times.to_u64().unwrap_or(0));
        let mut factor = CommonFactor::polynomial(value_of_shared.non_adjacent_form(), times);
        factor.period = Some(d * g * powers);
        factor
    }
}

/// 1 + base + … + base^(count - 1), modulo a small number.
fn geometric_sum(base: u64, count: u64, modulus: u64) -> u64 {
    // A congruent base above 1 lets the sum be written as an exact quotient.
    let base = base + 2 * modulus;
    let wider = modulus * (base - 1);
    (pow_mod(base, count, wider) + wider - 1) / (base - 1) % modulus
}
