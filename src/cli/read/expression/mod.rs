//! Expressions such as `2^(2r)-2^r+1`: the one grammar for every number that kinv reads.
//!
//! Text is parsed once into an [`Expression`], which is then evaluated for each row in some [`Algebra`].
//!
//! | File | Job |
//! |---|---|
//! | `plain` | respells LaTeX and pasted text as it would be typed |
//! | `literal` | reads one number, in any base |
//! | `parser` | the grammar, from text to nodes |
//! | `node` | numbers, letters and operations, in postfix order |
//! | `sum` | arithmetic on whole numbers, in which powers of two are not written out |
//! | `ratio` | arithmetic on fractions of those numbers |

mod literal;
mod node;
mod parser;
mod plain;
mod ratio;
mod sum;

use std::borrow::Cow;

use anyhow::Result;
use num_bigint::BigInt;

use self::node::Node;
use crate::cli::terminal::Place;
use crate::number::require_memory;

pub use literal::{is_digits, parse_digits, with_letter_e};
pub use node::{Operation, Rounding};
pub use parser::{MAX_LENGTH, strip_exponent_name};
pub use ratio::{Cause, Fraction, Ratio, SharedFactor};
pub use sum::{Arithmetic, Remainder, Sum};

/// The peak memory of parsing, in bytes for each byte of text.
const PEAK_PER_BYTE: u64 = 160;

/// A parsed expression. It keeps its text, so that an error can point at the place that caused it.
#[derive(Clone, Debug)]
pub struct Expression {
    /// What a message calls the expression, such as "the exponent".
    pub name: Cow<'static, str>,
    pub text: String,
    /// The tree in postfix order. Each node has the index of the character of `text` that it comes from.
    nodes: Vec<(Node, usize)>,
}

/// The values that an expression is evaluated to, and the operations on them: numbers, or polynomials for a formula.
pub trait Algebra {
    type Value;
    fn number(&mut self, number: &BigInt) -> Self::Value;
    fn letter(&mut self, letter: char) -> Result<Self::Value>;
    fn apply(&mut self, operation: Operation, left: Self::Value, right: Self::Value) -> Result<Self::Value>;
}

impl Expression {
    /// Parses `text`. Messages will call the expression by `name`.
    pub fn parse(name: impl Into<Cow<'static, str>>, text: &str) -> Result<Self> {
        Self::new(name.into(), text, false)
    }

    /// Parses an exponent, which may also be written as its map or with its name: `x^241`, `F(x)=x^241`, `d=241`.
    pub fn parse_exponent(text: &str) -> Result<Self> {
        Self::new("the exponent".into(), text, true)
    }

    fn new(name: Cow<'static, str>, text: &str, may_be_map: bool) -> Result<Self> {
        require_memory(PEAK_PER_BYTE * text.len() as u64)?;
        let mut expression = Self { name, text: text.trim().into(), nodes: Vec::new() };
        expression.nodes =
            parser::parse(&expression.text, may_be_map).map_err(|(at, error)| expression.blame(at, error))?;
        Ok(expression)
    }

    /// Marks an error as arising at character `at`. An error from the definition of a letter has its place there
    /// already, and keeps it.
    fn blame(&self, at: usize, error: anyhow::Error) -> anyhow::Error {
        if error.is::<Place>() {
            return error;
        }
        error.context(Place { name: self.name.to_string(), text: self.text.clone(), at })
    }

    /// Marks an error as being about the whole value. It points at the first division, which is the likely cause, or
    /// else at the start.
    pub fn blame_whole_value(&self, error: anyhow::Error) -> anyhow::Error {
        let division = self.nodes.iter().find(|(node, _)| matches!(node, Node::Apply(Operation::Divide)));
        self.blame(division.map_or(0, |&(_, at)| at), error)
    }

    /// The same expression, with its value rounded to a whole number.
    pub fn rounded(mut self, rounding: Rounding) -> Self {
        if !matches!(self.nodes[..], [(Node::Number(_), _)]) {
            self.nodes.extend(rounding.nodes().into_iter().map(|node| (node, 0)));
        }
        self
    }

    pub fn has_letters(&self) -> bool {
        self.letters().next().is_some()
    }

    /// The letters that the expression uses, in order and with repeats.
    pub fn letters(&self) -> impl Iterator<Item = char> {
        self.nodes.iter().filter_map(|(node, _)| if let Node::Letter(letter) = node { Some(*letter) } else { None })
    }

    /// The value in `algebra`. An error is marked with the place in the text at which it arose.
    pub fn evaluate<A: Algebra>(&self, algebra: &mut A) -> Result<A::Value> {
        let mut stack = Vec::new();
        let pop = |stack: &mut Vec<_>| stack.pop().expect("the parser puts operands first");
        for (node, at) in &self.nodes {
            let value = match node {
                Node::Number(number) => Ok(algebra.number(number)),
                Node::Letter(letter) => algebra.letter(*letter),
                Node::Apply(operation) => {
                    let right = pop(&mut stack);
                    let left = pop(&mut stack);
                    algebra.apply(*operation, left, right)
                }
            };
            stack.push(value.map_err(|error| self.blame(*at, error))?);
        }
        Ok(pop(&mut stack))
    }
}

#[cfg(test)]
mod random_tests;
#[cfg(test)]
mod tests;
