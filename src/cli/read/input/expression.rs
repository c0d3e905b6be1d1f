//! Expressions: `+ - * ^ **` and parentheses, with the usual precedence.

use anyhow::{Context, Result, bail, ensure};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::literal::{literal_len, parse_literal};
use super::sum::{Arithmetic, Sum};
use crate::cli::terminal::quoted;
use crate::number::{MAX_N, MAX_PRIME_BITS};

/// In bytes. It is also the length of a batch line.
pub const MAX_LENGTH: usize = 1 << 20;
const MAX_DEPTH: u32 = 64;

/// The longest product or power, other than a power of two, in an exponent or a claimed inverse.
const MAX_EXPONENT_BITS: u64 = 1 << 23;
/// The same on the way to n, r or a prime, where a long computation could only end in a refusal.
const MAX_PARAMETER_BITS: u64 = 2 * MAX_PRIME_BITS;

/// The value of an expression, in which `n` may be used if it is given. `name` is for messages.
pub fn evaluate(name: &str, text: &str, n: Option<u64>) -> Result<Sum> {
    let max_bits = if n.is_some() { MAX_EXPONENT_BITS } else { MAX_PARAMETER_BITS };
    let mut parser = Parser { rest: text, n, depth: 0, arithmetic: Arithmetic::new(max_bits) };
    let mut whole = || {
        ensure!(text.len() <= MAX_LENGTH, "it is longer than the limit of 2^20 characters");
        let value = parser.sum()?;
        ensure!(parser.rest.trim().is_empty(), parser.unexpected());
        Ok(value)
    };
    whole().with_context(|| format!("cannot use {} as {name}", quoted(text)))
}

/// The value of an expression for n, r or a prime. `None` if it is far too long to be one.
pub fn parse_parameter(name: &str, text: &str) -> Result<Option<BigInt>> {
    Ok(evaluate(name, text, None)?.written_out(MAX_PARAMETER_BITS))
}

/// A number from `min` to 10^18.
pub fn parse_count(name: &str, text: &str, min: u64) -> Result<u64> {
    let value = match text.parse::<u64>() {
        Ok(value) => Some(value.into()),
        Err(_) => parse_parameter(name, text)?,
    };
    let is_low = value.as_ref().is_some_and(|value: &BigInt| *value < min.into());
    ensure!(!is_low, "{name} must be at least {min}, and {} is not", quoted(text));
    let count = value.and_then(|value| value.to_u64()).filter(|&count| count <= MAX_N);
    count.with_context(|| format!("{name} must be at most 10^18, and {} is too large", quoted(text)))
}

struct Parser<'a> {
    rest: &'a str,
    n: Option<u64>,
    depth: u32,
    arithmetic: Arithmetic,
}

impl Parser<'_> {
    fn take(&mut self, symbol: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    /// The minus sign may be the one that comes with text copied from a paper.
    fn take_minus(&mut self) -> bool {
        self.take("-") || self.take("\u{2212}")
    }

    fn unexpected(&self) -> String {
        match self.rest.trim() {
            "" => "a number is missing".into(),
            rest => format!("{} is unexpected; write numbers like 21, 0x15, 1e18 or 2^61-1", quoted(rest)),
        }
    }

    fn sum(&mut self) -> Result<Sum> {
        let mut value = self.product()?;
        loop {
            let term = if self.take("+") {
                self.product()?
            } else if self.take_minus() {
                self.product()?.negated()
            } else {
                return Ok(value);
            };
            value = self.arithmetic.add(value, term)?;
        }
    }

    fn product(&mut self) -> Result<Sum> {
        let mut value = self.signed()?;
        while self.take("*") {
            let factor = self.signed()?;
            value = self.arithmetic.multiply(value, factor)?;
        }
        Ok(value)
    }

    /// Every recursion passes through here.
    fn signed(&mut self) -> Result<Sum> {
        ensure!(self.depth < MAX_DEPTH, "it is nested deeper than the limit of {MAX_DEPTH}");
        self.depth += 1;
        let value = if self.take_minus() {
            self.signed()?.negated()
        } else if self.take("+") {
            self.signed()?
        } else {
            self.power()?
        };
        self.depth -= 1;
        Ok(value)
    }

    fn power(&mut self) -> Result<Sum> {
        let base = self.atom()?;
        if self.take("^") || self.take("**") {
            let exponent = self.signed()?;
            return self.arithmetic.power(base, exponent);
        }
        Ok(base)
    }

    fn atom(&mut self) -> Result<Sum> {
        if self.take("(") {
            let value = self.sum()?;
            ensure!(self.take(")"), if self.rest.is_empty() { "a ')' is missing".into() } else { self.unexpected() });
            return Ok(value);
        }
        if let Some(n) = self.n
            && (self.take("n") || self.take("N"))
        {
            return Ok(BigInt::from(n).into());
        }
        if !self.rest.starts_with(|first: char| first.is_ascii_digit()) {
            bail!(self.unexpected());
        }
        let (literal, rest) = self.rest.split_at(literal_len(self.rest.as_bytes()));
        self.rest = rest;
        parse_literal(literal, &mut self.arithmetic)
    }
}
