//! One grammar for every number that kinv reads. Text is parsed once, and evaluated for each row.

mod literal;
mod parser;
mod plain;
mod ratio;
mod sum;

use std::borrow::Cow;

use anyhow::Result;
use num_bigint::BigInt;

use crate::cli::terminal::Place;
use crate::number::require_memory;

pub use literal::{is_digits, parse_digits, with_letter_e};
pub use parser::after_name;
pub use ratio::{Cause, Fraction, Ratio, SharedFactor};
pub use sum::{Arithmetic, Remainder, Sum};

/// The peak, in bytes for each byte of text, of its tokens and nodes.
const PEAK_PER_BYTE: u64 = 160;

/// In bytes. It is also the length of a batch line.
pub const MAX_LENGTH: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// The exact quotient, rounded down.
    FloorDivide,
    Power,
    Modulo,
}

#[derive(Clone, Debug)]
enum Node {
    Number(BigInt),
    Letter(char),
    /// On the two subtrees before it.
    Apply(Operation),
}

#[derive(Clone, Copy)]
pub enum Rounding {
    Down,
    Up,
}

impl Rounding {
    /// What follows a value to round it: ⌊a⌋ is a // 1, and ⌈a⌉ is (a // -1) · -1.
    fn nodes(self) -> Vec<Node> {
        let with = |number: i32, operation| [Node::Number(number.into()), Node::Apply(operation)];
        match self {
            Self::Down => with(1, Operation::FloorDivide).into(),
            Self::Up => [with(-1, Operation::FloorDivide), with(-1, Operation::Multiply)].concat(),
        }
    }
}

/// A tree in postfix order, so that no length of text makes a deep recursion.
#[derive(Clone, Debug)]
pub struct Expression {
    /// What it stands for, in a message.
    pub name: Cow<'static, str>,
    pub text: String,
    /// Each with the character of `text` that it comes from.
    nodes: Vec<(Node, usize)>,
}

/// What an expression is evaluated in: numbers, or polynomials for a formula.
pub trait Algebra {
    type Value;
    fn number(&mut self, number: &BigInt) -> Self::Value;
    fn letter(&mut self, letter: char) -> Result<Self::Value>;
    fn apply(&mut self, operation: Operation, left: Self::Value, right: Self::Value) -> Result<Self::Value>;
}

impl Expression {
    pub fn parse(name: impl Into<Cow<'static, str>>, text: &str) -> Result<Self> {
        Self::new(name.into(), text, false)
    }

    /// An exponent, which may also be written as its map or with its name: `x^241`, `F(x)=x^241`, `d=241`.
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

    /// An error that is already some other expression's keeps its place there.
    fn blame(&self, at: usize, error: anyhow::Error) -> anyhow::Error {
        if error.is::<Place>() {
            return error;
        }
        error.context(Place { name: self.name.to_string(), text: self.text.clone(), at })
    }

    /// For an error about the whole value. It points at the first division, if there is one.
    pub fn blame_all(&self, error: anyhow::Error) -> anyhow::Error {
        let division = self.nodes.iter().find(|(node, _)| matches!(node, Node::Apply(Operation::Divide)));
        self.blame(division.map_or(0, |&(_, at)| at), error)
    }

    pub fn rounded(mut self, rounding: Rounding) -> Self {
        if !matches!(self.nodes[..], [(Node::Number(_), _)]) {
            self.nodes.extend(rounding.nodes().into_iter().map(|node| (node, 0)));
        }
        self
    }

    pub fn has_letters(&self) -> bool {
        self.letters().next().is_some()
    }

    pub fn letters(&self) -> impl Iterator<Item = char> {
        self.nodes.iter().filter_map(|(node, _)| if let Node::Letter(letter) = node { Some(*letter) } else { None })
    }

    pub fn evaluate<A: Algebra>(&self, algebra: &mut A) -> Result<A::Value> {
        let mut stack = Vec::new();
        let operand = |stack: &mut Vec<_>| stack.pop().expect("the parser puts operands first");
        for (node, at) in &self.nodes {
            let value = match node {
                Node::Number(number) => Ok(algebra.number(number)),
                Node::Letter(letter) => algebra.letter(*letter),
                Node::Apply(operation) => {
                    let (right, left) = (operand(&mut stack), operand(&mut stack));
                    algebra.apply(*operation, left, right)
                }
            };
            stack.push(value.map_err(|error| self.blame(*at, error))?);
        }
        Ok(operand(&mut stack))
    }
}

#[cfg(test)]
mod random_tests;
#[cfg(test)]
mod tests;
