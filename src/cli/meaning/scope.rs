//! Evaluates an expression to an exact number, at one point of a sweep.
//!
//! A letter has a number from the point, or a formula such as `n=2t+1`. A formula is evaluated where the letter is
//! used, so that the limits on arithmetic of that place apply to it.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::known_primes::as_prime_power;
use super::letters::{Binding, Coordinate, Letters};
use crate::cli::syntax::{
    Algebra, Arithmetic, Expression, FieldPart, Mention, Name, Operation, Ratio, Slot, Sum, is_digits,
};
use crate::cli::terminal::{Context, Result, Stop, quoted, refuse, require};
use crate::system::{MAX_N, MAX_PRIME_BITS};

/// The most bits of a product or power, other than a power of two, in an exponent or a claimed inverse.
const MAX_EXPONENT_BITS: u64 = 1 << 23;
/// The most bits of a product or power in n, r or a prime, where a longer computation could only end in a refusal.
const MAX_SHORT_BITS: u64 = 2 * MAX_PRIME_BITS;

/// The largest *count*, 10^18. A count is a value of n, r or any other letter that a sweep can run through.
pub const MAX_COUNT: i64 = MAX_N as i64;

pub(super) const N_IS_MISSING: &str = "n is missing; write --n N, or n=N";

/// The values that letters have while an expression is evaluated. By default there are none.
#[derive(Clone, Copy, Default)]
pub struct Scope<'a> {
    letters: Option<&'a Letters>,
    point: &'a [Coordinate],
    /// A value to try for a letter that has none.
    trial: Option<(Name, i64)>,
}

/// What a letter stands for at one point.
pub enum LetterValue<'a> {
    Count(i64),
    Formula(&'a Expression),
}

impl<'a> Scope<'a> {
    pub fn new(letters: &'a Letters, point: &'a [Coordinate]) -> Self {
        Self { letters: Some(letters), point, trial: None }
    }

    /// The same scope, in which a letter that has no value is given this one.
    pub(super) fn trying(self, name: Name, value: i64) -> Self {
        Self { trial: Some((name, value)), ..self }
    }

    /// Parses further text in the letters of this scope, such as a claimed inverse. `parse` is the parser to use.
    pub fn parse(self, text: &str, parse: impl FnOnce(&str) -> Result<Expression>) -> Result<Expression> {
        let Some(letters) = self.letters else { return parse(text) };
        let mut expression = parse(&letters.spelling.respelled(text))?;
        expression.resolve(&mut |written| letters.find(written));
        Ok(expression)
    }

    /// What the letter in a slot stands for, if anything.
    pub fn value_of(self, slot: Slot) -> Option<LetterValue<'a>> {
        let letters = self.letters?;
        match letters[slot].binding {
            Binding::Free => None,
            Binding::Formula(ref formula) => Some(LetterValue::Formula(formula)),
            Binding::Axis(level) => Some(match *self.point.get(level)? {
                Coordinate::Count(count) => LetterValue::Count(count),
                Coordinate::LongPrime(index) => LetterValue::Formula(&letters.axes[level].long_primes[index]),
            }),
        }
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
    pub fn value(self, letter: Mention) -> Result<Ratio> {
        NumberAlgebra::new(self, Self::arithmetic()).letter(letter)
    }

    /// Evaluates n, r or a prime, which must be whole. `None` if the value is far too long to be any of them.
    pub fn short_whole(self, expression: &Expression) -> Result<Option<BigInt>> {
        let value = self.evaluate(expression, Arithmetic::new(MAX_SHORT_BITS))?;
        Ok(value.whole().map_err(|error| expression.blame_whole_value(error))?.written_out(MAX_SHORT_BITS))
    }

    /// The value of an expression that uses no letter, if that is a whole number from 0 to 10^18.
    pub(super) fn constant_count(expression: &Expression) -> Option<i64> {
        if expression.has_letters() { None } else { Self::default().count(expression, 0).ok() }
    }

    /// Evaluates an expression that must come to a whole number from `min` to 10^18.
    pub fn count(self, expression: &Expression, min: i64) -> Result<i64> {
        if let Some(count) =
            expression.as_number().and_then(BigInt::to_i64).filter(|count| (min..=MAX_COUNT).contains(count))
        {
            return Ok(count);
        }
        let value = self.short_whole(expression)?;
        let text = &expression.text;
        let name = if expression.is_of_field() { "the n of the field" } else { &expression.name };
        let shown = if expression.is_of_field() { format!("that of {}", quoted(text)) } else { quoted(text) };
        if value.as_ref().is_some_and(|value| *value < min.into()) {
            // `5-31` was probably meant as a range.
            let ends = text.split_once('-').filter(|(first, last)| is_digits(first) && is_digits(last));
            let hint = ends.map(|(first, last)| format!("; for a range, write {first}..{last}")).unwrap_or_default();
            return Err(Stop::bad_values(format!("{name} must be at least {min}, and {shown} is not{hint}")));
        }
        let count = value.and_then(|value| value.to_i64()).filter(|&count| count <= MAX_COUNT);
        count.with_context(|| format!("{name} must be at most 10^18, and {shown} is too large"))
    }
}

/// The letter n or the parameter, which every row needs as a whole number from `min` to 10^18.
pub struct CountLetter {
    letter: Mention,
    /// The level of its axis, if it is one.
    level: Option<usize>,
    min: i64,
}

impl CountLetter {
    pub fn new(letters: &Letters, slot: Slot, min: i64) -> Self {
        Self { letter: letters.mention(slot), level: letters.axes.iter().position(|axis| axis.slot == slot), min }
    }

    pub fn min(&self) -> i64 {
        self.min
    }

    #[inline]
    pub fn at(&self, scope: Scope) -> Result<i64> {
        match self.level.and_then(|level| scope.point.get(level)) {
            Some(&Coordinate::Count(count)) if count >= self.min => Ok(count),
            _ => self.evaluate(scope),
        }
    }

    fn evaluate(&self, scope: Scope) -> Result<i64> {
        let Self { letter: Mention { name, slot }, min, .. } = *self;
        match slot.and_then(|slot| scope.value_of(slot)) {
            Some(LetterValue::Count(count)) => {
                Err(Stop::bad_values(format!("{name} must be at least {min}, and {count} is not")))
            }
            Some(LetterValue::Formula(formula)) => scope.count(formula, min),
            // A letter is the parameter only if it is bound.
            None => refuse!("{N_IS_MISSING}"),
        }
    }
}

/// Evaluates what a letter stands for, in any algebra.
///
/// `open_letters` gives the algebra's stack of the letters whose definitions are being evaluated. A letter that is on
/// the stack already is defined in a circle, and is refused.
pub(super) fn evaluate_letter<A: Algebra>(
    Mention { name, slot }: Mention,
    scope: Scope,
    algebra: &mut A,
    open_letters: fn(&mut A) -> &mut Vec<Option<Slot>>,
) -> Result<A::Value> {
    match (slot.and_then(|slot| scope.value_of(slot)), scope.trial) {
        (Some(LetterValue::Count(count)), _) => Ok(algebra.number(&count.into())),
        (Some(LetterValue::Formula(formula)), _) => {
            require!(!open_letters(algebra).contains(&slot), "{name} is defined by way of itself");
            open_letters(algebra).push(slot);
            let value = formula.evaluate(algebra)?;
            open_letters(algebra).pop();
            Ok(value)
        }
        (None, Some((tried, count))) if tried == name => Ok(algebra.number(&count.into())),
        // The axes are in an order that gives each its value in time, unless they are written in a circle.
        (None, _) if scope.letters.is_some_and(|letters| letters.axes.iter().any(|axis| Some(axis.slot) == slot)) => {
            refuse!("{name} is defined by way of itself")
        }
        (None, _) if name.is_map_variable() => {
            refuse!("x can only start an exponent that is written as its map: x^241")
        }
        (None, _) => refuse!("{name} has no value; give it one, as in {name}=4"),
    }
}

/// Evaluates expressions to exact rational numbers.
struct NumberAlgebra<'a> {
    scope: Scope<'a>,
    arithmetic: Arithmetic,
    /// The letters whose definitions are being evaluated.
    open_letters: Vec<Option<Slot>>,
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

    fn letter(&mut self, letter: Mention) -> Result<Ratio> {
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
                let size = size.written_out(MAX_SHORT_BITS).context("it is too long to take apart; write it as P^N")?;
                let Some((prime, degree)) = as_prime_power(size.to_biguint().unwrap_or_default())? else {
                    return Err(Stop::bad_values(format!("{} is no power of a prime", quoted(&size.to_string()))));
                };
                (BigInt::from(prime), BigInt::from(degree))
            }
        };
        Ok(if part == FieldPart::Prime { prime } else { degree }.into())
    }
}
