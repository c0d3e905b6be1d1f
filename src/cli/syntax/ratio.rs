//! Exact arithmetic on fractions of [`Sum`]s.
//!
//! What an inexact `/` means depends on where it stands: it is an error in n, and a modular inverse in an exponent. So
//! a fraction is kept as it was written, with the [`Cause`] of it, until the caller asks for a whole number or a
//! residue.

use num_bigint::BigInt;
use num_traits::One;

use super::node::Operation;
use super::sum::{Arithmetic, ArithmeticError, Sum, TooLarge};
use crate::cli::terminal::{Result, Stop, require};

/// The exact rational value of an expression.
#[derive(Clone, Debug)]
pub enum Ratio {
    Whole(Sum),
    Fraction(Fraction),
}

/// A quotient that has not been worked out. It is not in lowest terms, and may even be whole, as `2^k/3 + 1/3` is for
/// odd k.
#[derive(Clone, Debug)]
pub struct Fraction {
    pub numerator: Sum,
    /// Never 0.
    pub denominator: Sum,
    pub cause: Cause,
    /// The numbers that were raised to a negative power. Each must have an inverse, even if a later factor cancels it.
    pub inverted: Vec<Sum>,
}

/// Why a value is held as a fraction. Where several apply, the greatest in this order is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    /// A power had a negative exponent.
    NegativePower,
    /// A `/` left a remainder.
    Remainder,
    /// A `/` had numbers too long to divide, so it may or may not be exact.
    TooLarge(TooLarge),
}

impl From<BigInt> for Ratio {
    fn from(value: BigInt) -> Self {
        Self::Whole(value.into())
    }
}

impl Ratio {
    /// The whole number, or else an error that names the cause of the fraction. This is for n, p, r and the exponent of
    /// a power, where every `/` must be exact on its own.
    pub fn whole(self) -> Result<Sum> {
        match self {
            Self::Whole(sum) => Ok(sum),
            Self::Fraction(Fraction { cause, .. }) => Err(match cause {
                Cause::NegativePower => Stop::refused("it has a negative power, which is not a whole number"),
                Cause::Remainder => ArithmeticError::Remainder.into(),
                Cause::TooLarge(too_large) => Stop::refused(too_large),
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

    /// About how many bits it takes to store the value.
    pub fn held_bits(&self) -> u64 {
        match self {
            Self::Whole(sum) => sum.coefficient_bits(),
            Self::Fraction(fraction) => {
                let sums = [&fraction.numerator, &fraction.denominator].into_iter().chain(&fraction.inverted);
                sums.map(|sum| sum.coefficient_bits() + 64).sum()
            }
        }
    }

    /// Why the value is held as a fraction, or `None` if it is held as a whole number.
    pub fn cause(&self) -> Option<Cause> {
        if let Self::Fraction(fraction) = self { Some(fraction.cause) } else { None }
    }

    /// See [`Fraction::inverted`].
    pub fn inverted(&self) -> &[Sum] {
        if let Self::Fraction(fraction) = self { &fraction.inverted } else { &[] }
    }

    /// A fraction with this cause. With no cause the denominator must be 1, and the value is the numerator.
    fn new(numerator: Sum, denominator: Sum, cause: Option<Cause>) -> Self {
        match cause {
            Some(cause) => Self::Fraction(Fraction { numerator, denominator, cause, inverted: Vec::new() }),
            None => Self::Whole(numerator),
        }
    }

    fn take_inverted(&mut self) -> Vec<Sum> {
        if let Self::Fraction(fraction) = self { std::mem::take(&mut fraction.inverted) } else { Vec::new() }
    }
}

impl Arithmetic {
    /// Does one operation of an expression.
    pub fn apply(&mut self, operation: Operation, mut left: Ratio, mut right: Ratio) -> Result<Ratio> {
        // `mod` answers for the negative powers before it, so it needs to see them.
        let mut inverted = if operation == Operation::Modulo { Vec::new() } else { left.take_inverted() };
        inverted.append(&mut right.take_inverted());
        let mut result = self.apply_to_rationals(operation, left, right)?;
        if let Ratio::Fraction(fraction) = &mut result {
            inverted.append(&mut fraction.inverted);
            inverted.dedup();
            self.charge(64 * inverted.len() as u64)?;
            fraction.inverted = inverted;
        }
        Ok(result)
    }

    /// As [`Arithmetic::apply`], but the result does not recall the negative powers of the operands.
    fn apply_to_rationals(&mut self, operation: Operation, left: Ratio, right: Ratio) -> Result<Ratio> {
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
                Ok(Ratio::Whole(self.floor_divide(dividend, &divisor)?))
            }
            Operation::Power => self.raise(left, right.whole()?),
            Operation::Modulo => self.least_residue(left, &right.whole()?).map(Ratio::Whole),
        }
    }

    /// The same value, as a whole number if the denominator divides the numerator. A fraction that was too large to
    /// divide is left as it is.
    pub fn simplify(&mut self, ratio: Ratio) -> Result<Ratio> {
        let Ratio::Fraction(fraction) = &ratio else { return Ok(ratio) };
        if matches!(fraction.cause, Cause::TooLarge(_)) {
            return Ok(ratio);
        }
        Ok(self.exact_quotient(&fraction.numerator, &fraction.denominator)?.map_or(ratio, Ratio::Whole))
    }

    /// The exact quotient. The inner error says why the division has to stay a fraction.
    fn exact_quotient(&mut self, dividend: &Sum, divisor: &Sum) -> Result<Result<Sum, Cause>> {
        match self.divide(dividend.clone(), divisor) {
            Err(ArithmeticError::Remainder) => Ok(Err(Cause::Remainder)),
            Err(ArithmeticError::TooLarge(too_large)) => Ok(Err(Cause::TooLarge(too_large))),
            Err(ArithmeticError::Other(stop)) => Err(stop),
            Ok(quotient) => Ok(Ok(quotient)),
        }
    }

    /// For a/b and c/d, the numbers ad and bc.
    fn cross_multiply(&mut self, left: Ratio, right: Ratio) -> Result<(Sum, Sum)> {
        if let (Ratio::Whole(_), Ratio::Whole(_)) = (&left, &right) {
            return Ok((left.whole()?, right.whole()?));
        }
        let (a, b) = left.into_pair();
        let (c, d) = right.into_pair();
        Ok((self.multiply(&a, &d)?, self.multiply(&b, &c)?))
    }

    fn add_ratios(&mut self, left: Ratio, right: Ratio) -> Result<Ratio> {
        let cause = left.cause().max(right.cause());
        let (a, b) = left.into_pair();
        let (c, d) = right.into_pair();
        if b == d {
            return Ok(Ratio::new(self.add(a, c)?, b, cause));
        }
        let ad = self.multiply(&a, &d)?;
        let bc = self.multiply(&b, &c)?;
        Ok(Ratio::new(self.add(ad, bc)?, self.multiply(&b, &d)?, cause))
    }

    fn multiply_ratios(&mut self, left: Ratio, right: Ratio) -> Result<Ratio> {
        let cause = left.cause().max(right.cause());
        let (a, b) = left.into_pair();
        let (c, d) = right.into_pair();
        let denominator = if cause.is_some() { self.multiply(&b, &d)? } else { b };
        Ok(Ratio::new(self.multiply(&a, &c)?, denominator, cause))
    }

    /// The quotient is whole if both operands are whole and the division is exact. Otherwise it is a fraction.
    fn divide_ratios(&mut self, left: Ratio, right: Ratio) -> Result<Ratio> {
        let earlier_cause = left.cause().max(right.cause());
        let (numerator, denominator) = self.cross_multiply(left, right)?;
        require!(!denominator.is_zero(), "it divides by zero");
        let cause = match earlier_cause {
            Some(cause) => cause.max(Cause::Remainder),
            None => match self.exact_quotient(&numerator, &denominator)? {
                Ok(quotient) => return Ok(Ratio::Whole(quotient)),
                Err(cause) => cause,
            },
        };
        Ok(Ratio::new(numerator, denominator, Some(cause)))
    }

    /// A power. A negative exponent turns the base upside down.
    fn raise(&mut self, base: Ratio, exponent: Sum) -> Result<Ratio> {
        let cause = base.cause();
        let (numerator, denominator) = base.into_pair();
        if exponent.is_negative() {
            require!(!numerator.is_zero(), "it divides by zero");
            let exponent = exponent.negated();
            return Ok(Ratio::Fraction(Fraction {
                numerator: self.power(&denominator, &exponent)?,
                denominator: self.power(&numerator, &exponent)?,
                cause: cause.unwrap_or(Cause::NegativePower),
                inverted: vec![numerator],
            }));
        }
        let denominator = if cause.is_some() { self.power(&denominator, &exponent)? } else { denominator };
        Ok(Ratio::new(self.power(&numerator, &exponent)?, denominator, cause))
    }

    /// `value mod modulus`, from 0 up. A fraction is its numerator times the inverse of its denominator.
    fn least_residue(&mut self, value: Ratio, modulus: &Sum) -> Result<Sum> {
        require!(!modulus.is_zero() && !modulus.is_negative(), "the number after mod must be positive");
        let modulus = self.written_out(modulus)?;
        for base in value.inverted() {
            self.inverse_before_mod(base, &modulus)?;
        }
        let residue = match self.simplify(value)? {
            Ratio::Whole(sum) => self.remainder(&sum, &modulus)?,
            Ratio::Fraction(Fraction { numerator, denominator, .. }) => {
                self.remainder(&numerator, &modulus)? * self.inverse_before_mod(&denominator, &modulus)? % modulus
            }
        };
        Ok(residue.into())
    }

    /// The inverse of a divisor modulo the number after `mod`.
    fn inverse_before_mod(&mut self, divisor: &Sum, modulus: &BigInt) -> Result<BigInt> {
        let divisor = self.remainder(divisor, modulus)?;
        let factor = match self.inverse(divisor.magnitude(), modulus.magnitude())? {
            Ok(inverse) => return Ok(inverse.into()),
            Err(factor) if factor.bits() > 256 => "a long factor".into(),
            Err(factor) => format!("the factor {factor}"),
        };
        Err(Stop::bad_values(format!("a divisor shares {factor} with the number after mod")))
    }
}
