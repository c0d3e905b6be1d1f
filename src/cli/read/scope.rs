//! The letters of an expression, and its value once they have theirs.

use anyhow::{Context, Result, bail, ensure};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::expression::{Algebra, Arithmetic, Expression, Operation, Ratio, is_digits};
use crate::cli::terminal::quoted;
use crate::number::{MAX_N, MAX_PRIME_BITS};

/// The longest product or power, other than a power of two, in an exponent or a claimed inverse.
const MAX_EXPONENT_BITS: u64 = 1 << 23;
/// The same on the way to n, r or a prime, where a long computation could only end in a refusal.
const MAX_PARAMETER_BITS: u64 = 2 * MAX_PRIME_BITS;

/// The largest number of a range, and the negative of the least.
pub const MAX_COUNT: i64 = MAX_N as i64;

/// A letter and what it is bound to.
pub type Definition = (char, Expression);

/// `t=(n-1)/2`, as the name and the value.
pub fn as_word(text: &str) -> Option<(&str, &str)> {
    let (name, value) = text.split_once('=')?;
    let (name, value) = (name.trim(), value.trim());
    (!name.is_empty() && !value.is_empty() && name.chars().all(char::is_alphabetic)).then_some((name, value))
}

/// The letter, if the name is one that can be bound.
pub fn as_letter(name: &str) -> Option<char> {
    name.parse().ok().filter(|letter: &char| letter.is_ascii_alphabetic() && !"xX".contains(*letter))
}

#[derive(Clone, Copy, Default)]
pub struct Scope<'a> {
    pub definitions: &'a [Definition],
    /// The letters that a sweep runs through, at one row.
    pub values: &'a [(char, i64)],
}

/// What a letter means.
pub enum Meaning<'a> {
    Number(i64),
    Defined(&'a Expression),
    /// p^n.
    FieldSize,
}

impl<'a> Scope<'a> {
    /// A capital that is not bound is its small letter.
    pub fn meaning(self, letter: char) -> Option<Meaning<'a>> {
        let value = self.values.iter().find(|value| value.0 == letter).map(|value| Meaning::Number(value.1));
        let defined =
            || self.definitions.iter().find(|other| other.0 == letter).map(|(_, text)| Meaning::Defined(text));
        value.or_else(defined).or_else(|| match letter {
            'p' => Some(Meaning::Number(2)),
            'q' => Some(Meaning::FieldSize),
            'A'..='Z' => self.meaning(letter.to_ascii_lowercase()),
            _ => None,
        })
    }

    fn evaluate(self, expression: &Expression, arithmetic: Arithmetic) -> Result<Ratio> {
        expression.evaluate(&mut Numbers { scope: self, arithmetic, open: Vec::new() })
    }

    /// The arithmetic of an exponent or a claimed inverse.
    pub fn arithmetic() -> Arithmetic {
        Arithmetic::new(MAX_EXPONENT_BITS)
    }

    /// The value of an exponent or a claimed inverse.
    pub fn ratio(self, expression: &Expression) -> Result<Ratio> {
        self.evaluate(expression, Self::arithmetic())
    }

    /// The value of a letter, as an exponent would use it.
    pub fn value(self, letter: char) -> Result<Ratio> {
        Numbers { scope: self, arithmetic: Self::arithmetic(), open: Vec::new() }.letter(letter)
    }

    /// The value of n, r or a prime. `None` if it is far too long to be one.
    pub fn parameter(self, expression: &Expression) -> Result<Option<BigInt>> {
        let value = self.evaluate(expression, Arithmetic::new(MAX_PARAMETER_BITS))?;
        Ok(value.whole().map_err(|error| expression.blame_all(error))?.written_out(MAX_PARAMETER_BITS))
    }

    /// A number from 0 to 10^18 that uses no letter.
    pub fn is_plain_count(expression: &Expression) -> bool {
        !expression.has_letters() && Self::default().count(expression, 0).is_ok()
    }

    /// A number from `min` to 10^18.
    pub fn count(self, expression @ Expression { name, text, .. }: &Expression, min: i64) -> Result<i64> {
        let value = self.parameter(expression)?;
        if value.as_ref().is_some_and(|value| *value < min.into()) {
            let ends = text.split_once('-').filter(|(first, last)| is_digits(first) && is_digits(last));
            let hint = ends.map(|(first, last)| format!("; for a range, write {first}..{last}")).unwrap_or_default();
            bail!("{name} must be at least {min}, and {} is not{hint}", quoted(text));
        }
        let count = value.and_then(|value| value.to_i64()).filter(|&count| count <= MAX_COUNT);
        count.with_context(|| format!("{name} must be at most 10^18, and {} is too large", quoted(text)))
    }
}

/// Evaluates what a letter is bound to, where `open` holds the letters that are under way.
pub fn value_of<A: Algebra>(
    letter: char,
    scope: Scope,
    algebra: &mut A,
    open: fn(&mut A) -> &mut Vec<char>,
) -> Result<A::Value> {
    ensure!(!open(algebra).contains(&letter), "{letter} is defined by way of itself");
    open(algebra).push(letter);
    let value = match scope.meaning(letter) {
        Some(Meaning::Number(number)) => algebra.number(&number.into()),
        Some(Meaning::Defined(expression)) => expression.evaluate(algebra)?,
        Some(Meaning::FieldSize) => {
            let (p, n) = (algebra.letter('p')?, algebra.letter('n')?);
            algebra.apply(Operation::Power, p, n)?
        }
        None if "xX".contains(letter) => bail!("x can only start an exponent that is written as its map: x^241"),
        None => bail!("{letter} has no value; give it one, as in {letter}=4"),
    };
    open(algebra).pop();
    Ok(value)
}

struct Numbers<'a> {
    scope: Scope<'a>,
    arithmetic: Arithmetic,
    open: Vec<char>,
}

impl Algebra for Numbers<'_> {
    type Value = Ratio;

    fn number(&mut self, number: &BigInt) -> Ratio {
        number.clone().into()
    }

    fn letter(&mut self, letter: char) -> Result<Ratio> {
        let value = value_of(letter, self.scope, self, |numbers| &mut numbers.open)?;
        self.arithmetic.charge(value.held_bits() / 64)?;
        Ok(value)
    }

    fn apply(&mut self, operation: Operation, left: Ratio, right: Ratio) -> Result<Ratio> {
        self.arithmetic.apply(operation, left, right)
    }
}
