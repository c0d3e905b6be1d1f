//! Gives the letters of an expression their meanings, and evaluates it to an exact number.
//!
//! A letter has a number from the row of a sweep, or a definition such as `n=2t+1`, which is evaluated wherever the
//! letter is used.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::default_of;
use super::known_primes::as_prime_power;
use crate::cli::syntax::{Algebra, Arithmetic, Expression, FieldPart, Operation, Ratio, Sum, is_digits};
use crate::cli::terminal::{Context, Result, quoted, refuse, require};
use crate::system::{MAX_N, MAX_PRIME_BITS};

/// The most bits of a product or power, other than a power of two, in an exponent or a claimed inverse.
const MAX_EXPONENT_BITS: u64 = 1 << 23;
/// The most bits of a product or power in n, r or a prime, where a longer computation could only end in a refusal.
const MAX_PARAMETER_BITS: u64 = 2 * MAX_PRIME_BITS;

/// The largest *count*, 10^18. A count is a value of n, r or any other letter that a sweep can run through.
pub const MAX_COUNT: i64 = MAX_N as i64;

/// A letter and the expression that it is bound to.
pub type Definition = (char, Expression);

/// The letters that are bound while an expression is evaluated.
#[derive(Clone, Copy, Default)]
pub struct Scope<'a> {
    pub definitions: &'a [Definition],
    /// The letters that a sweep runs through, with their values at one row. A list of characteristics may hold primes
    /// above [`MAX_COUNT`]. Those are definitions of p, and the value `MAX_COUNT + i` stands for the i-th of them.
    pub values: &'a [(char, i64)],
}

/// What a letter means.
pub enum Meaning<'a> {
    /// The value at this row of a sweep.
    Number(i64),
    Defined(&'a Expression),
}

impl<'a> Scope<'a> {
    /// What a letter stands for, or `None` if it is not bound and has no default.
    pub fn meaning(self, letter: char) -> Option<Meaning<'a>> {
        let mut definitions = self.definitions_of(letter);
        match self.values.iter().find(|(name, _)| *name == letter) {
            Some(&(_, value)) if value <= MAX_COUNT => Some(Meaning::Number(value)),
            Some(&(_, value)) => definitions.nth((value - MAX_COUNT - 1) as usize).map(Meaning::Defined),
            None => definitions.next().or_else(|| default_of(letter)).map(Meaning::Defined),
        }
    }

    pub fn definitions_of(self, letter: char) -> impl Iterator<Item = &'a Expression> {
        self.definitions.iter().filter(move |(name, _)| *name == letter).map(|(_, value)| value)
    }

    /// Whether the letter has a value other than its default.
    pub fn binds(self, letter: char) -> bool {
        self.values
            .iter()
            .map(|(name, _)| name)
            .chain(self.definitions.iter().map(|(name, _)| name))
            .any(|&name| name == letter)
    }

    fn evaluate(self, expression: &Expression, arithmetic: Arithmetic) -> Result<Ratio> {
        expression.evaluate(&mut NumberAlgebra::new(self, arithmetic))
    }

    /// A fresh budget of work, with the limits for an exponent or a claimed inverse.
    pub fn arithmetic() -> Arithmetic {
        Arithmetic::new(MAX_EXPONENT_BITS)
    }

    /// Evaluates an exponent or a claimed inverse, which may come to a fraction.
    pub fn ratio(self, expression: &Expression) -> Result<Ratio> {
        self.evaluate(expression, Self::arithmetic())
    }

    /// The value of a letter, as an exponent would use it.
    pub fn value(self, letter: char) -> Result<Ratio> {
        NumberAlgebra::new(self, Self::arithmetic()).letter(letter)
    }

    /// Evaluates n, r or a prime, which must be whole. `None` if the value is far too long to be any of them.
    pub fn parameter(self, expression: &Expression) -> Result<Option<BigInt>> {
        let value = self.evaluate(expression, Arithmetic::new(MAX_PARAMETER_BITS))?;
        Ok(value.whole().map_err(|error| expression.blame_whole_value(error))?.written_out(MAX_PARAMETER_BITS))
    }

    /// Whether an expression uses no letter, and comes to a whole number from 0 to 10^18.
    pub fn is_plain_count(expression: &Expression) -> bool {
        !expression.has_letters() && Self::default().count(expression, 0).is_ok()
    }

    /// Evaluates an expression that must come to a whole number from `min` to 10^18.
    pub fn count(self, expression: &Expression, min: i64) -> Result<i64> {
        if let Some(count) =
            expression.as_number().and_then(BigInt::to_i64).filter(|count| (min..=MAX_COUNT).contains(count))
        {
            return Ok(count);
        }
        let Expression { name, text, .. } = expression;
        let value = self.parameter(expression)?;
        if value.as_ref().is_some_and(|value| *value < min.into()) {
            // `5-31` was probably meant as a range.
            let ends = text.split_once('-').filter(|(first, last)| is_digits(first) && is_digits(last));
            let hint = ends.map(|(first, last)| format!("; for a range, write {first}..{last}")).unwrap_or_default();
            refuse!("{name} must be at least {min}, and {} is not{hint}", quoted(text));
        }
        let count = value.and_then(|value| value.to_i64()).filter(|&count| count <= MAX_COUNT);
        count.with_context(|| format!("{name} must be at most 10^18, and {} is too large", quoted(text)))
    }
}

/// Evaluates what a letter stands for, in any algebra.
///
/// `open_letters` gives the algebra's stack of the letters whose definitions are being evaluated. A letter that is on
/// the stack already is defined in a circle, and is refused.
pub fn evaluate_letter<A: Algebra>(
    letter: char,
    scope: Scope,
    algebra: &mut A,
    open_letters: fn(&mut A) -> &mut Vec<char>,
) -> Result<A::Value> {
    require!(!open_letters(algebra).contains(&letter), "{letter} is defined by way of itself");
    open_letters(algebra).push(letter);
    let value = match scope.meaning(letter) {
        Some(Meaning::Number(number)) => algebra.number(&number.into()),
        Some(Meaning::Defined(expression)) => expression.evaluate(algebra)?,
        None if "xX".contains(letter) => refuse!("x can only start an exponent that is written as its map: x^241"),
        None => refuse!("{letter} has no value; give it one, as in {letter}=4"),
    };
    open_letters(algebra).pop();
    Ok(value)
}

/// Evaluates expressions to exact rational numbers.
struct NumberAlgebra<'a> {
    scope: Scope<'a>,
    arithmetic: Arithmetic,
    /// The letters whose definitions are being evaluated.
    open_letters: Vec<char>,
}

impl<'a> NumberAlgebra<'a> {
    fn new(scope: Scope<'a>, arithmetic: Arithmetic) -> Self {
        Self { scope, arithmetic, open_letters: Vec::new() }
    }
}

impl Algebra for NumberAlgebra<'_> {
    type Value = Ratio;

    fn number(&mut self, number: &BigInt) -> Ratio {
        number.clone().into()
    }

    fn letter(&mut self, letter: char) -> Result<Ratio> {
        let value = evaluate_letter(letter, self.scope, self, |algebra| &mut algebra.open_letters)?;
        self.arithmetic.charge(value.held_bits() / 64)?;
        Ok(value)
    }

    fn apply(&mut self, operation: Operation, left: Ratio, right: Ratio) -> Result<Ratio> {
        self.arithmetic.apply(operation, left, right)
    }

    fn whole(&mut self, value: Ratio) -> Result<Sum> {
        value.whole()
    }

    fn of_field(&mut self, part: FieldPart, size: Ratio) -> Result<Ratio> {
        let size = size.whole()?;
        let (prime, degree) = match size.log2() {
            Some(degree @ 1..) => (2.into(), degree.into()),
            _ => {
                let size =
                    size.written_out(MAX_PARAMETER_BITS).context("it is too long to take apart; give p and n")?;
                let power = as_prime_power(size.to_biguint().unwrap_or_default())?;
                let (prime, degree) = power.context("it is no power of a prime; give n, or p")?;
                (BigInt::from(prime), BigInt::from(degree))
            }
        };
        Ok(if part == FieldPart::Prime { prime } else { degree }.into())
    }
}
