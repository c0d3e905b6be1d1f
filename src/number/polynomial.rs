//! Polynomials with whole coefficients, and Euclid's algorithm on them.

use std::ops::{Add, Mul, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// The coefficients, lowest first. The last is not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Polynomial(Vec<BigInt>);

impl<T: Into<BigInt>> From<T> for Polynomial {
    fn from(constant: T) -> Self {
        Self::term(constant.into(), 0)
    }
}

/// The gcd of them all. num-bigint's own takes long to see that one number divides another.
pub(crate) fn gcd_of<'a>(numbers: impl IntoIterator<Item = &'a BigInt>) -> BigInt {
    numbers
        .into_iter()
        .fold(BigInt::ZERO, |gcd, number| if gcd.is_zero() { number.abs() } else { gcd.gcd(&(number % &gcd)) })
}

impl Polynomial {
    fn trimmed(mut coefficients: Vec<BigInt>) -> Self {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Self(coefficients)
    }

    pub(crate) fn term(coefficient: BigInt, power: usize) -> Self {
        Self::trimmed(std::iter::repeat_n(BigInt::ZERO, power).chain([coefficient]).collect())
    }

    pub(crate) fn coefficients(&self) -> &[BigInt] {
        &self.0
    }

    /// 0 for a constant, zero included.
    pub(crate) fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub(crate) fn leading(&self) -> BigInt {
        self.0.last().cloned().unwrap_or_default()
    }

    /// The length of the longest coefficient.
    pub(crate) fn bits(&self) -> u64 {
        self.0.iter().map(BigInt::bits).max().unwrap_or(0)
    }

    pub(crate) fn at(&self, w: &BigInt) -> BigInt {
        self.0.iter().rev().fold(BigInt::ZERO, |value, coefficient| value * w + coefficient)
    }

    pub(crate) fn at_modulo(&self, w: &BigInt, modulus: &BigInt) -> BigInt {
        self.0.iter().rev().fold(BigInt::ZERO, |value, coefficient| (value * w + coefficient).mod_floor(modulus))
    }

    pub(crate) fn times(&self, factor: &BigInt) -> Self {
        Self::trimmed(self.0.iter().map(|coefficient| coefficient * factor).collect())
    }

    fn convolved(&self, other: &Self) -> Self {
        let mut product = vec![BigInt::ZERO; self.0.len() + other.0.len()];
        for (power, factor) in self.0.iter().enumerate().filter(|(_, factor)| !factor.is_zero()) {
            product[power..].iter_mut().zip(&other.0).for_each(|(sum, coefficient)| *sum += factor * coefficient);
        }
        Self::trimmed(product)
    }

    /// For a divisor of every coefficient.
    pub(crate) fn over(&self, divisor: &BigInt) -> Self {
        Self(self.0.iter().map(|coefficient| coefficient / divisor).collect())
    }

    /// A positive scale, and the quotient and remainder of that multiple of `self`. The divisor is not zero.
    pub(crate) fn divided_by(&self, divisor: &Self) -> (BigInt, Self, Self) {
        let (mut scale, mut quotient, mut rest) = (BigInt::one(), Self::default(), self.clone());
        let leading = divisor.leading();
        while let Some(power) = rest.0.len().checked_sub(divisor.0.len()) {
            let factor = leading.abs() / gcd_of([&leading, &rest.leading()]);
            let term = Self::term(rest.leading() * &factor / &leading, power);
            rest = &rest.times(&factor) - &(&term * divisor);
            (quotient, scale) = (&quotient.times(&factor) + &term, scale * factor);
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

/// [a, b, h] with a f + b g = h, where h is a multiple of the gcd with a positive leading coefficient.
/// The degree of a is below that of g, which is not zero, and the three have no number as a common factor.
pub(crate) fn bezout(f: &Polynomial, g: &Polynomial) -> [Polynomial; 3] {
    let (mut older, mut newer) = ([1.into(), 0.into(), f.clone()], [0.into(), 1.into(), g.clone()]);
    loop {
        let (scale, quotient, rest) = older[2].divided_by(&newer[2]);
        if rest.0.is_empty() {
            let sign = newer[2].leading().signum();
            return newer.map(|polynomial: Polynomial| polynomial.times(&sign));
        }
        let next = [0, 1].map(|index| &older[index].times(&scale) - &(&quotient * &newer[index]));
        let content = gcd_of([&next[0], &next[1], &rest].into_iter().flat_map(Polynomial::coefficients));
        older = std::mem::replace(&mut newer, [&next[0], &next[1], &rest].map(|polynomial| polynomial.over(&content)));
    }
}

/// A polynomial over a positive denominator, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fraction {
    pub(crate) numerator: Polynomial,
    pub(crate) denominator: BigInt,
}

impl Fraction {
    pub(crate) fn new(numerator: Polynomial, denominator: impl Into<BigInt>) -> Self {
        let denominator = denominator.into();
        let common = gcd_of([&denominator].into_iter().chain(&numerator.0)) * denominator.signum();
        Self { numerator: numerator.over(&common), denominator: denominator / common }
    }

    /// `None` unless it is a whole number.
    pub(crate) fn at(&self, w: &BigInt) -> Option<BigInt> {
        let (value, rest) = self.numerator.at(w).div_rem(&self.denominator);
        rest.is_zero().then_some(value)
    }
}
