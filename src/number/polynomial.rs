//! An exponent tied to n and its modulus are both polynomials in w = p^k. This file has the arithmetic of such
//! polynomials, with whole coefficients.
//!
//! Euclid's algorithm on two of them, in [`bezout`], gives the identity A F + B G = R from which the inverse follows
//! for every k. Divisions are scaled so that no coefficient becomes a fraction.

use std::ops::{Add, Mul, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// A polynomial with whole coefficients, stored lowest first. The last coefficient is never zero, so the zero
/// polynomial has none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Polynomial(Vec<BigInt>);

impl<T: Into<BigInt>> From<T> for Polynomial {
    fn from(constant: T) -> Self {
        Self::term(constant.into(), 0)
    }
}

/// The non-negative gcd of all the numbers, or 0 if there are none.
///
/// Each number is first reduced by the gcd so far, because num-bigint's gcd is slow to see that one number divides
/// another.
pub(crate) fn gcd_of_all<'a>(numbers: impl IntoIterator<Item = &'a BigInt>) -> BigInt {
    let mut gcd = BigInt::ZERO;
    for number in numbers {
        gcd = if gcd.is_zero() { number.abs() } else { gcd.gcd(&(number % &gcd)) };
    }
    gcd
}

impl Polynomial {
    /// The polynomial with these coefficients, lowest first, after dropping any zeros at the top.
    pub(crate) fn trimmed(mut coefficients: Vec<BigInt>) -> Self {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Self(coefficients)
    }

    /// The monomial coefficient · w^power.
    pub(crate) fn term(coefficient: BigInt, power: usize) -> Self {
        Self::trimmed(std::iter::repeat_n(BigInt::ZERO, power).chain([coefficient]).collect())
    }

    /// The coefficients, lowest first.
    pub(crate) fn coefficients(&self) -> &[BigInt] {
        &self.0
    }

    /// The degree, which is taken to be 0 for the zero polynomial.
    pub(crate) fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The coefficient of the highest power, or 0 for the zero polynomial.
    pub(crate) fn leading(&self) -> BigInt {
        self.0.last().cloned().unwrap_or_default()
    }

    /// The length in bits of the longest coefficient.
    pub(crate) fn bits(&self) -> u64 {
        self.0.iter().map(BigInt::bits).max().unwrap_or(0)
    }

    /// The value at w.
    pub(crate) fn at(&self, w: &BigInt) -> BigInt {
        self.0.iter().rev().fold(BigInt::ZERO, |value, coefficient| value * w + coefficient)
    }

    /// The value at w, reduced by `modulus`.
    pub(crate) fn at_modulo(&self, w: &BigInt, modulus: &BigInt) -> BigInt {
        self.0.iter().rev().fold(BigInt::ZERO, |value, coefficient| (value * w + coefficient).mod_floor(modulus))
    }

    /// The polynomial with every coefficient multiplied by `factor`.
    pub(crate) fn times(&self, factor: &BigInt) -> Self {
        Self::trimmed(self.0.iter().map(|coefficient| coefficient * factor).collect())
    }

    /// The product of two polynomials, by the schoolbook method.
    fn convolved(&self, other: &Self) -> Self {
        let mut product = vec![BigInt::ZERO; self.0.len() + other.0.len()];
        for (power, factor) in self.0.iter().enumerate().filter(|(_, factor)| !factor.is_zero()) {
            for (sum, coefficient) in product[power..].iter_mut().zip(&other.0) {
                *sum += factor * coefficient;
            }
        }
        Self::trimmed(product)
    }

    /// The polynomial with every coefficient divided by `divisor`, which must divide them all.
    pub(crate) fn over(&self, divisor: &BigInt) -> Self {
        Self(self.0.iter().map(|coefficient| coefficient / divisor).collect())
    }

    /// Divides by a non-zero polynomial, and returns (scale, quotient, remainder).
    ///
    /// They satisfy scale · self = quotient · divisor + remainder. The scale is a positive number that keeps all
    /// coefficients whole.
    pub(crate) fn scaled_div_rem(&self, divisor: &Self) -> (BigInt, Self, Self) {
        let mut scale = BigInt::one();
        let mut quotient = Self::default();
        let mut rest = self.clone();
        let leading = divisor.leading();
        while let Some(power) = rest.0.len().checked_sub(divisor.0.len()) {
            // Scale the rest just enough for the divisor's leading coefficient to divide its own.
            let factor = leading.abs() / gcd_of_all([&leading, &rest.leading()]);
            let term = Self::term(rest.leading() * &factor / &leading, power);
            rest = &rest.times(&factor) - &(&term * divisor);
            quotient = &quotient.times(&factor) + &term;
            scale *= factor;
        }
        (scale, quotient, rest)
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;

    fn add(self, other: Self) -> Polynomial {
        let sum = |index| [self, other].iter().filter_map(|summand| summand.0.get(index)).sum();
        Polynomial::trimmed((0..self.0.len().max(other.0.len())).map(sum).collect())
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: Self) -> Polynomial {
        self.add(&other.times(&BigInt::from(-1)))
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    fn mul(self, other: Self) -> Polynomial {
        self.convolved(other)
    }
}

/// A remainder in Euclid's algorithm on f and g, with the cofactors for which a f + b g = remainder.
struct Combination {
    a: Polynomial,
    b: Polynomial,
    remainder: Polynomial,
}

/// The extended Euclidean algorithm: `[a, b, h]` with a f + b g = h, for a non-zero g.
///
/// h is a constant multiple of the gcd of f and g, with a positive leading coefficient. The degree of a is below that
/// of g, and no number above 1 divides all the coefficients of a, b and h.
pub(crate) fn bezout(f: &Polynomial, g: &Polynomial) -> [Polynomial; 3] {
    let mut older = Combination { a: 1.into(), b: 0.into(), remainder: f.clone() };
    let mut newer = Combination { a: 0.into(), b: 1.into(), remainder: g.clone() };
    loop {
        let (scale, quotient, remainder) = older.remainder.scaled_div_rem(&newer.remainder);
        if remainder.0.is_empty() {
            let sign = newer.remainder.leading().signum();
            return [newer.a.times(&sign), newer.b.times(&sign), newer.remainder.times(&sign)];
        }
        let a = &older.a.times(&scale) - &(&quotient * &newer.a);
        let b = &older.b.times(&scale) - &(&quotient * &newer.b);
        // Dividing out what all the coefficients share keeps them short.
        let content = gcd_of_all([&a, &b, &remainder].into_iter().flat_map(Polynomial::coefficients));
        older = newer;
        newer = Combination { a: a.over(&content), b: b.over(&content), remainder: remainder.over(&content) };
    }
}

/// A polynomial divided by a positive whole number, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fraction {
    pub(crate) numerator: Polynomial,
    pub(crate) denominator: BigInt,
}

impl Fraction {
    /// numerator / denominator in lowest terms, for a non-zero denominator.
    pub(crate) fn new(numerator: Polynomial, denominator: impl Into<BigInt>) -> Self {
        let denominator = denominator.into();
        let common = gcd_of_all([&denominator].into_iter().chain(&numerator.0)) * denominator.signum();
        Self { numerator: numerator.over(&common), denominator: denominator / common }
    }

    /// The value at w, or `None` if that is not a whole number.
    pub(crate) fn at(&self, w: &BigInt) -> Option<BigInt> {
        let (value, rest) = self.numerator.at(w).div_rem(&self.denominator);
        rest.is_zero().then_some(value)
    }
}
