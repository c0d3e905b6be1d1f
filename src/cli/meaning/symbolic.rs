//! Evaluates an expression in which one letter has no value, for `kinv formula` and to find a polynomial in p^r.
//!
//! The free letter stands for `stride · k + residue`, with k unknown. Every value is then either linear in k, as n and
//! the exponent of a power must be, or a polynomial in w = p^k, as the exponent L must be. A power such as 2^(2k+1)
//! leads from the first kind to the second: it is 2w². An operation whose result would be of neither kind is refused.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::scope::{Scope, evaluate_letter};
use crate::cli::syntax::{Algebra, Arithmetic, FieldPart, Mention, Name, Operation, Ratio, Slot, Sum};
use crate::cli::terminal::{Context, Result, refuse, require};
use crate::form::derived::branch::{MAX_BITS, MAX_DEGREE};
use crate::number::{Fraction, Polynomial};

/// The most residue classes that divisions such as t/2 may split the free letter into.
pub(super) const MAX_STRIDE: u64 = 12;

/// The advice for an exponent that is a fraction, and so has no formula.
pub const NO_FRACTIONS: &str = "a formula cannot divide modulo the modulus, but kinv exp can, for any one n or a range";

/// One residue class of the free letter, in which the letter is `stride · k + residue`.
#[derive(Clone, Copy)]
pub(super) struct LetterClass {
    pub letter: Name,
    pub stride: u64,
    pub residue: u64,
}

/// `slope · k + intercept`. A plain number has slope 0.
#[derive(Clone)]
pub(super) struct Linear {
    pub slope: BigInt,
    pub intercept: Ratio,
}

impl Linear {
    fn is_constant(&self) -> bool {
        self.slope.is_zero()
    }
}

/// A value that may depend on the unknown k.
#[derive(Clone)]
pub(super) enum Symbolic {
    Linear(Linear),
    /// A polynomial in w = p^k, divided by a whole number. A whole constant is always held as `Linear` instead.
    Polynomial(Fraction),
}

impl Symbolic {
    fn linear(slope: BigInt, intercept: Ratio) -> Self {
        Self::Linear(Linear { slope, intercept })
    }

    fn constant(value: Ratio) -> Self {
        Self::linear(BigInt::zero(), value)
    }
}

/// The numerator and the denominator of a ratio, if both are within [`MAX_BITS`].
fn written_out(ratio: Ratio) -> Result<(BigInt, BigInt)> {
    let (numerator, denominator) = ratio.into_pair();
    let pair = numerator.written_out(MAX_BITS).zip(denominator.written_out(MAX_BITS));
    pair.context("it is too large for a formula: the limit is 2^14 bits")
}

/// The value of a ratio that must be whole, and within [`MAX_BITS`].
pub(super) fn to_integer(ratio: Ratio) -> Result<BigInt> {
    let (numerator, _) = written_out(Ratio::Whole(ratio.whole()?))?;
    Ok(numerator)
}

/// Writes a number as cofactor · p^j with j as large as it can be, and returns (cofactor, j).
fn without_factor(mut number: BigInt, p: &BigInt) -> (BigInt, u32) {
    let mut j = 0;
    while !number.is_zero() && number.is_multiple_of(p) {
        number /= p;
        j += 1;
    }
    (number, j)
}

/// Evaluates expressions to [`Symbolic`] values, within one residue class of the free letter.
pub(super) struct SymbolicAlgebra<'a> {
    scope: Scope<'a>,
    class: LetterClass,
    /// The slot of the free letter, if it has a value that is to be ignored.
    freed: Option<Slot>,
    /// The characteristic.
    p: &'a BigInt,
    /// Does the operations on plain numbers, and keeps the budget for all the work.
    arithmetic: Arithmetic,
    /// The letters whose definitions are being evaluated.
    open_letters: Vec<Option<Slot>>,
    /// The numbers whose negative powers have gone into a polynomial.
    inverted: Vec<Sum>,
    /// Set when a division is refused because k would get a slope that is not whole, as in t/2 for t = k. The division
    /// works once the class is split this many ways.
    pub needed_split: Option<u64>,
}

impl<'a> SymbolicAlgebra<'a> {
    pub fn new(scope: Scope<'a>, class: LetterClass, p: &'a BigInt) -> Self {
        Self {
            scope,
            class,
            freed: None,
            p,
            arithmetic: Arithmetic::new(MAX_BITS),
            open_letters: Vec::new(),
            inverted: Vec::new(),
            needed_split: None,
        }
    }

    /// Leaves the letter in this slot unknown, though the scope gives it a value.
    pub fn freeing(self, slot: Slot) -> Self {
        Self { freed: Some(slot), ..self }
    }

    /// Refuses a negative power that has gone into a polynomial, unless its base has an inverse modulo p^(mk + c) - 1 at
    /// every k. The powers of p modulo the base repeat within as many steps as the base is large.
    pub fn require_negative_powers(&mut self, m: u64, c: i64) -> Result<()> {
        const MAX_BASE_BITS: u64 = 16;
        self.inverted.dedup();
        for base in &self.inverted {
            let base = base.written_out(MAX_BITS).context(NO_FRACTIONS)?.abs();
            let base = without_factor(base, self.p).0;
            require!(base.bits() <= MAX_BASE_BITS, "{NO_FRACTIONS}");
            let step = self.p.modpow(&m.into(), &base);
            let mut power = self.p.modpow(&c.rem_euclid(m as i64).into(), &base);
            for _ in 0..base.to_u64().unwrap_or(0) {
                self.arithmetic.charge(0)?;
                require!(
                    (&power - 1_u32).gcd(&base).is_one(),
                    "the base of a negative power shares a factor with the modulus for some {}; write / for an exact \
                     quotient, or mod for another modulus",
                    self.class.letter
                );
                power = power * &step % &base;
            }
        }
        Ok(())
    }

    /// A value as a polynomial in w. A constant is one, but k itself is not.
    pub fn polynomial_of(&mut self, value: Symbolic) -> Result<Fraction> {
        match value {
            Symbolic::Polynomial(fraction) => Ok(fraction),
            Symbolic::Linear(linear) if linear.is_constant() => {
                self.inverted.extend_from_slice(linear.intercept.inverted());
                let (numerator, denominator) = written_out(linear.intercept)?;
                Ok(Fraction::new(numerator.into(), denominator))
            }
            Symbolic::Linear(_) => {
                refuse!("a formula takes {} only in powers of {}, times a number", self.class.letter, self.p)
            }
        }
    }

    /// The value `numerator / denominator`, once it has been held to the limits and charged to the budget.
    fn polynomial(&mut self, numerator: Polynomial, denominator: BigInt) -> Result<Symbolic> {
        let is_small = numerator.degree() <= MAX_DEGREE && numerator.bits().max(denominator.bits()) <= MAX_BITS;
        require!(
            is_small,
            "it is too large for a formula: the limits are degree {MAX_DEGREE} and coefficients of 2^14 bits"
        );
        let work = (numerator.bits() + 64) * (numerator.degree() as u64 + 1) * (1 + denominator.bits() / 64);
        self.arithmetic.charge(work)?;
        let fraction = Fraction::new(numerator, denominator);
        if fraction.numerator.degree() == 0 && fraction.denominator.is_one() {
            Ok(Symbolic::constant(fraction.numerator.leading().into()))
        } else {
            Ok(Symbolic::Polynomial(fraction))
        }
    }

    /// Multiplies or divides a slope by a number. A result that is not whole is refused, and sets `needed_split`.
    fn scaled_slope(&mut self, operation: Operation, slope: BigInt, by: &Ratio) -> Result<BigInt> {
        let (numerator, denominator) = written_out(self.arithmetic.apply(operation, slope.into(), by.clone())?)?;
        let ways = denominator.abs() / numerator.gcd(&denominator);
        if !ways.is_one() {
            self.needed_split = Some(ways.to_u64().unwrap_or(u64::MAX));
            // The user sees this only if the caller cannot try again with finer classes.
            refuse!("it splits the letter into more than {MAX_STRIDE} classes");
        }
        Ok(numerator / denominator)
    }

    /// base^(slope · k + intercept). The base must be some p^j, and the result is base^intercept · w^(j · slope).
    fn power_of_number(&mut self, base: BigInt, slope: BigInt, intercept: BigInt) -> Result<Symbolic> {
        let (cofactor, j) = without_factor(base.clone(), self.p);
        let letter = self.class.letter;
        require!(cofactor.is_one(), "only a power of the characteristic {} can have {letter} in its exponent", self.p);
        require!(slope.is_positive(), "a power must grow with {letter}; multiply it by {}^n, which is 1", self.p);
        // A degree past the limit is cut to just past it, so that it is refused without taking much memory.
        let degree = (slope * j).to_usize().unwrap_or(usize::MAX).min(MAX_DEGREE + 1);
        let scale = to_integer(self.arithmetic.apply(Operation::Power, base.into(), intercept.abs().into())?)?;
        if intercept.is_negative() {
            self.polynomial(Polynomial::term(BigInt::one(), degree), scale)
        } else {
            self.polynomial(Polynomial::term(scale, degree), BigInt::one())
        }
    }

    /// A polynomial to a constant power, by repeated multiplication.
    fn power_of_polynomial(&mut self, base: &Symbolic, exponent: BigInt) -> Result<Symbolic> {
        require!(!exponent.is_negative(), "{NO_FRACTIONS}");
        // Each factor raises the degree or lengthens the denominator, so a longer product would pass a limit anyway.
        let factors = exponent.to_usize().unwrap_or(usize::MAX).min(MAX_BITS as usize + 1);
        let mut power = Symbolic::constant(BigInt::one().into());
        for _ in 0..factors {
            power = self.apply(Operation::Multiply, power, base.clone())?;
        }
        Ok(power)
    }

    /// Adds, subtracts, multiplies or divides two values as polynomials in w.
    fn combine_polynomials(&mut self, operation: Operation, left: Symbolic, right: Symbolic) -> Result<Symbolic> {
        let left = self.polynomial_of(left)?;
        let right = self.polynomial_of(right)?;
        // Over their common denominator, the two values have the numerators a and b.
        let a = left.numerator.times(&right.denominator);
        let b = right.numerator.times(&left.denominator);
        let denominator = &left.denominator * &right.denominator;
        match operation {
            Operation::Add => self.polynomial(&a + &b, denominator),
            Operation::Subtract => self.polynomial(&a - &b, denominator),
            Operation::Multiply => self.polynomial(&left.numerator * &right.numerator, denominator),
            _ => self.exact_quotient(&a, &b),
        }
    }

    /// The quotient of two polynomials, which must leave no remainder.
    fn exact_quotient(&mut self, dividend: &Polynomial, divisor: &Polynomial) -> Result<Symbolic> {
        require!(*divisor != Polynomial::default(), "it divides by zero");
        let degree = dividend.degree() as u64;
        self.arithmetic.charge((dividend.bits() + divisor.bits() * degree) * (degree + 1).pow(2) / 8)?;
        let (scale, quotient, remainder) = dividend.scaled_div_rem(divisor);
        require!(
            remainder == Polynomial::default(),
            "the division leaves a remainder, as polynomials in a power of {}; {NO_FRACTIONS}",
            self.p
        );
        self.polynomial(quotient, scale)
    }
}

impl Algebra for SymbolicAlgebra<'_> {
    type Value = Symbolic;

    fn number(&mut self, number: &BigInt) -> Symbolic {
        Symbolic::constant(number.clone().into())
    }

    fn letter(&mut self, letter: Mention) -> Result<Symbolic> {
        let LetterClass { letter: free, stride, residue } = self.class;
        let is_unknown = |slot| self.freed == Some(slot) || self.scope.value_of(slot).is_none();
        if letter.name == free && letter.slot.is_none_or(is_unknown) {
            return Ok(Symbolic::linear(stride.into(), BigInt::from(residue).into()));
        }
        // The least charge, so that the budget also ends a long chain of look-ups.
        self.arithmetic.charge(0)?;
        evaluate_letter(letter, self.scope, self, |algebra| &mut algebra.open_letters)
    }

    fn whole(&mut self, value: Symbolic) -> Result<Sum> {
        match value {
            Symbolic::Linear(linear) if linear.is_constant() => linear.intercept.whole(),
            _ => refuse!("a formula needs a number here, and this depends on {}", self.class.letter),
        }
    }

    fn of_field(&mut self, part: FieldPart, size: Symbolic) -> Result<Symbolic> {
        if part == FieldPart::Prime {
            return Ok(self.number(self.p));
        }
        // The size must be p^(above - below) · w^degree.
        let Fraction { numerator, denominator } = self.polynomial_of(size)?;
        let (leading, above) = without_factor(numerator.leading(), self.p);
        let (divisor, below) = without_factor(denominator, self.p);
        let is_one_term = numerator == Polynomial::term(numerator.leading(), numerator.degree());
        require!(is_one_term && leading.is_one() && divisor.is_one(), "the size of the field is no power of a prime");
        Ok(Symbolic::linear(numerator.degree().into(), (BigInt::from(above) - below).into()))
    }

    fn apply(&mut self, operation: Operation, left: Symbolic, right: Symbolic) -> Result<Symbolic> {
        use Operation::{Add, Divide, FloorDivide, Modulo, Multiply, Power, Subtract};
        use Symbolic::{Linear, Polynomial};
        match (operation, left, right) {
            (Add | Subtract, Linear(left), Linear(right)) => {
                let slope = if operation == Add { left.slope + right.slope } else { left.slope - right.slope };
                Ok(Symbolic::linear(slope, self.arithmetic.apply(operation, left.intercept, right.intercept)?))
            }
            (Multiply, Linear(linear), Linear(factor)) | (Multiply, Linear(factor), Linear(linear))
                if factor.is_constant() =>
            {
                let slope = self.scaled_slope(Multiply, linear.slope, &factor.intercept)?;
                Ok(Symbolic::linear(slope, self.arithmetic.apply(Multiply, linear.intercept, factor.intercept)?))
            }
            // The slope must divide exactly, so only the intercept is ever rounded.
            (Divide | FloorDivide, Linear(linear), Linear(divisor)) if divisor.is_constant() => {
                let slope = self.scaled_slope(Divide, linear.slope, &divisor.intercept)?;
                Ok(Symbolic::linear(slope, self.arithmetic.apply(operation, linear.intercept, divisor.intercept)?))
            }
            (Power | Modulo, Linear(left), Linear(right)) if left.is_constant() && right.is_constant() => {
                Ok(Symbolic::constant(self.arithmetic.apply(operation, left.intercept, right.intercept)?))
            }
            (Power, Linear(base), Linear(exponent)) if base.is_constant() => {
                self.power_of_number(to_integer(base.intercept)?, exponent.slope, to_integer(exponent.intercept)?)
            }
            (Power, base @ Polynomial(_), Linear(exponent)) if exponent.is_constant() => {
                self.power_of_polynomial(&base, to_integer(exponent.intercept)?)
            }
            (Modulo, ..) => refuse!("a formula takes mod only of numbers, and not of {}", self.class.letter),
            (Power, ..) => {
                refuse!("a formula takes only powers of {} whose exponent is linear in {}", self.p, self.class.letter)
            }
            (FloorDivide, ..) => {
                refuse!("a formula cannot round a quotient of powers; take off the remainder, and use /")
            }
            (Add | Subtract | Multiply | Divide, left, right) => self.combine_polynomials(operation, left, right),
        }
    }
}
