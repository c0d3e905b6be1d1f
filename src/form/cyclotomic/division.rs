//! The inverse as a quotient T/D, and the long division that gives its digits from the lowest up.
//!
//! T = Σ T_j w^j over the m columns, and F(w) · T ≡ D. The coefficients T_j have F's order N as their period, and D
//! divides N.

use num_integer::gcd;

use super::product::Product;
use crate::pattern::Shape;

/// The two sides of a row. The digits of column j are followed by those of column j + e, modulo m.
#[derive(Clone, Copy)]
pub(super) enum Side {
    /// The columns below m - e, from which that step goes to the right.
    Left,
    /// The last e columns, from which it wraps around.
    Right,
}

/// What one step of the division gives.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Step {
    pub(super) digit: i64,
    /// The carry into the next digit. It is the division's own, and not the paper's.
    pub(super) carry: i64,
}

/// The division of T by the odd part of D. The quotient is the inverse times 2^shift.
pub(super) struct Division {
    /// For each [`Side`], the coefficients T_j by j mod N.
    dividend: [Vec<i64>; 2],
    /// The odd part of D.
    pub(super) odd_divisor: i64,
    /// The number of factors 2 in D.
    pub(super) shift: u32,
}

impl Division {
    /// Finds T and D. `None` if a factor of F rules an inverse out.
    ///
    /// Let s_j be the coefficients of the series 1/F. Any T_j that follow their recurrence are cancelled by F, except
    /// where the row wraps around. What is left there is the constant D if the T_j *jump* by D times the series, that is,
    /// if T_j - T_(j+m) = D s_j. This holds for D = N and T_j = -Σ k s_(j+km), summed over k below N.
    pub(super) fn new(product: &Product, Shape { d, m, e }: Shape) -> Option<Self> {
        let order = product.order();
        // If x - 1 divides F, the jumps must add up to 0. For d = 1 we have w^(m-e) = 1/2, so a jump of 2 at column 0
        // and one of -2 at column m - e are worth 1 together.
        let (at_start, between_sides) = if product.has_root_one() && d == 1 { (2, -2) } else { (1, 0) };
        let jump = |j: u64| at_start * product.series(j) + between_sides * product.series(j + e);
        let jumps: Vec<i64> = (0..order).map(jump).collect();
        let stride = m % order;
        let copies = |j: u64| (0..order).map(|k| jumps[((j + k * stride) % order) as usize]).collect::<Vec<_>>();

        let mut left = Vec::new();
        for j in 0..order {
            let copies = copies(j);
            // These shifted copies of the jump add up to 0 unless F and x^m - 1 have a common factor.
            if copies.iter().sum::<i64>() != 0 {
                return None;
            }
            left.push(-(0..).zip(copies).map(|(weight, copy)| weight * copy).sum::<i64>());
        }
        // D is N until the factor that it shares with all T_j is taken out.
        let unreduced = order as i64;
        let past_boundary = |j: u64| product.series(j + order - (m - e) % order);
        let right: Vec<i64> = (0..).zip(&left).map(|(j, t)| t + between_sides * unreduced * past_boundary(j)).collect();

        let common = left.iter().fold(unreduced, |common, &t| gcd(common, t));
        let shift = (unreduced / common).trailing_zeros();
        let dividend = [left, right].map(|table| table.iter().map(|t| t / common).collect());
        Some(Self { dividend, odd_divisor: (unreduced / common) >> shift, shift })
    }

    /// D itself.
    pub(super) fn divisor(&self) -> u64 {
        self.odd_divisor.unsigned_abs() << self.shift
    }

    /// The step for the first digit of a column, where T_j comes in. `phase` is j mod N.
    pub(super) fn first_step(&self, side: Side, phase: u64, carry: i64) -> Step {
        self.step(carry + self.dividend[side as usize][phase as usize])
    }

    /// The step for any other digit, where T has none. The odd divisor times the digit must leave an even rest.
    pub(super) fn step(&self, carry: i64) -> Step {
        let digit = carry & 1;
        Step { digit, carry: (carry - self.odd_divisor * digit) / 2 }
    }
}
