//! Exact rational values. A fraction stays as it was written until something asks for a whole number or a residue.

use std::fmt;

use anyhow::{Result, anyhow, bail, ensure};
use num_bigint::BigInt;
use num_traits::One;

use super::Operation;
use super::sum::{Arithmetic, Remainder, Sum, TooLarge};

#[derive(Clone, Debug)]
pub enum Ratio {
    Whole(Sum),
    Fraction(Fraction),
}

/// It is not in lowest terms, and may even be whole, as `2^k/3 + 1/3` is for odd k.
#[derive(Clone, Debug)]
pub struct Fraction {
    pub numerator: Sum,
    /// Never 0.
    pub denominator: Sum,
    pub cause: Cause,
}

/// Why a value is held as a fraction. Where several apply, the greatest in this order is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    NegativePower,
    /// A `/` left a remainder.
    Remainder,
    /// A `/` had numbers too long to divide, so it may or may not be exact.
    TooLarge(TooLarge),
}

/// A divisor that has no inverse, since it shares a factor with the modulus.
#[derive(Debug)]
pub struct SharedFactor(pub String);

impl fmt::Display for SharedFactor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for SharedFactor {}

impl From<BigInt> for Ratio {
    fn from(value: BigInt) -> Self {
        Self::Whole(value.into())
    }
}

impl Ratio {
    /// The value, where every `/` must be exact on its own: in n, p, r and the exponent of a power.
    pub fn whole(self) -> Result<Sum> {
        match self {
            Self::Whole(sum) => Ok(sum),
            Self::Fraction(Fraction { cause, .. }) => Err(match cause {
                Cause::NegativePower => anyhow!("it has a negative power, which is not a whole number"),
                Cause::Remainder => Remainder.into(),
                Cause::TooLarge(too_large) => too_large.into(),
            }),
        }
    }

    /// The numerator and the denominator.
    pub fn into_pair(self) -> (Sum, Sum) {
        match self {
            Self::Whole(sum) => (sum, BigInt::one().into()),
            Self::Fraction(fraction) => (fraction.numerator, fraction.denominator),
        }
    }

    /// The bits that it takes to hold the value.
    pub fn held_bits(&self) -> u64 {
        match self {
            Self::Whole(sum) => sum.coefficient_bits(),
            Self::Fraction(fraction) => fraction.numerator.coefficient_bits() + fraction.denominator.coefficient_bits(),
        }
    }

    pub fn cause(&self) -> Option<Cause> {
        if let Self::Fraction(fraction) = self { Some(fraction.cause) } else { None }
    }

    /// A fraction, or just the numerator if there is no cause for one.
    fn new(numerator: Sum, denominator: Sum, cause: Option<Cause>) -> Self {
        match cause {
            Some(cause) => Self::Fraction(Fraction { numerator, denominator, cause }),
            None => Self::Whole(numerator),
        }
    }
}

impl Arithmetic {
    pub fn apply(&mut self, operation: Operation, left: Ratio, right: Ratio) -> Result<Ratio> {
        match operation {
            Operation::Add => self.add_ratios(left, right),
            Operation::Subtract => {
                let cause = right.cause();
                let (numerator, denominator) = right.into_pair();
                self.add_ratios(left, Ratio::new(numerator.negated(), denominator, cause))
            }
            Operation::Multiply => self.multiply_ratios(left, right),
            Operation::Divide => self.divide_ratios(left, right),
            Operation::FloorDivide => {
                let (dividend, divisor) = self.cross_multiply(left, right)?;
                self.floor_divide(dividend, &divisor).map(Ratio::Whole)
            }
            Operation::Power => self.raise(left, right.whole()?),
            Operation::Modulo => self.least_residue(left, &right.whole()?).map(Ratio::Whole),
        }
    }

    /// The same value, as a whole number if it is one.
    pub fn simplify(&mut self, ratio: Ratio) -> Result<Ratio> {
        let Ratio::Fraction(fraction) = &ratio else { return Ok(ratio) };
        if matches!(fraction.cause, Cause::TooLarge(_)) {
            return Ok(ratio);
        }
        Ok(self.exact_quotient(&fraction.numerator, &fraction.denominator)?.map_or(ratio, Ratio::Whole))
    }

    fn exact_quotient(&mut self, dividend: &Sum, divisor: &Sum) -> Result<Result<Sum, Cause>> {
        match self.divide(dividend.clone(), divisor) {
            Err(error) if error.is::<Remainder>() => Ok(Err(Cause::Remainder)),
            Err(error) => error.downcast().map(|too_large| Err(Cause::TooLarge(too_large))),
            Ok(quotient) => Ok(Ok(quotient)),
        }
    }

    /// For a/b and c/d, the numbers ad and bc.
    fn cross_multiply(&mut self, left: Ratio, right: Ratio) -> Result<(Sum, Sum)> {
        if let (Ratio::Whole(_), Ratio::Whole(_)) = (&left, &right) {
            return Ok((left.whole()?, right.whole()?));
        }
        let ((a, b), (c, d)) = (left.into_pair(), right.into_pair());
        Ok((self.multiply(&a, &d)?, self.multiply(&b, &c)?))
    }

    fn add_ratios(&mut self, left: Ratio, right: Ratio) -> Result<Ratio> {
        let cause = left.cause().max(right.cause());
        let ((a, b), (c, d)) = (left.into_pair(), right.into_pair());
        if b == d {
            return Ok(Ratio::new(self.add(a, c)?, b, cause));
        }
        let (ad, bc) = (self.multiply(&a, &d)?, self.multiply(&b, &c)?);
        Ok(Ratio::new(self.add(ad, bc)?, self.multiply(&b, &d)?, cause))
    }

    fn multiply_ratios(&mut self, left: Ratio, right: Ratio) -> Result<Ratio> {
        let cause = left.cause().max(right.cause());
        let ((a, b), (c, d)) = (left.into_pair(), right.into_pair());
        let denominator = if cause.is_some() { self.multiply(&b, &d)? } else { b };
        Ok(Ratio::new(self.multiply(&a, &c)?, denominator, cause))
    }

    fn divide_ratios(&mut self, left: Ratio, right: Ratio) -> Result<Ratio> {
        let earlier_cause = left.cause().max(right.cause());
        let (numerator, denominator) = self.cross_multiply(left, right)?;
        ensure!(!denominator.is_zero(), "it divides by zero");
        let cause = match earlier_cause {
            Some(cause) => cause.max(Cause::Remainder),
            None => match self.exact_quotient(&numerator, &denominator)? {
                Ok(quotient) => return Ok(Ratio::Whole(quotient)),
                Err(cause) => cause,
            },
        };
        Ok(Ratio::Fraction(Fraction { numerator, denominator, cause }))
    }

    fn raise(&mut self, base: Ratio, exponent: Sum) -> Result<Ratio> {
        let cause = base.cause();
        let (numerator, denominator) = base.into_pair();
        if exponent.is_negative() {
            ensure!(!numerator.is_zero(), "it divides by zero");
            let cause = cause.max(Some(Cause::NegativePower));
            return self.raise(Ratio::new(denominator, numerator, cause), exponent.negated());
        }
        let denominator = if cause.is_some() { self.power(&denominator, &exponent)? } else { denominator };
        Ok(Ratio::new(self.power(&numerator, &exponent)?, denominator, cause))
    }

    fn least_residue(&mut self, value: Ratio, modulus: &Sum) -> Result<Sum> {
        ensure!(!modulus.is_zero() && !modulus.is_negative(), "the number after mod must be positive");
        let modulus = self.written_out(modulus)?;
        let residue = match self.simplify(value)? {
            Ratio::Whole(sum) => self.remainder(&sum, &modulus)?,
            Ratio::Fraction(Fraction { numerator, denominator, .. }) => {
                let numerator = self.remainder(&numerator, &modulus)?;
                let denominator = self.remainder(&denominator, &modulus)?;
                match self.inverse(denominator.magnitude(), modulus.magnitude())? {
                    Ok(inverse) => numerator * BigInt::from(inverse) % modulus,
                    Err(factor) if factor.bits() > 256 => {
                        bail!(SharedFactor("a divisor shares a long factor with the number after mod".into()))
                    }
                    Err(factor) => {
                        bail!(SharedFactor(format!("a divisor shares the factor {factor} with the number after mod")))
                    }
                }
            }
        };
        Ok(residue.into())
    }
}
