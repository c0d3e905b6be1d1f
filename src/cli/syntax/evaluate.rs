//! Evaluates the nodes of an expression on a stack, in any [`Algebra`].

use std::ops::Range;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::Expression;
use super::node::{FieldPart, Mention, Node, Nodes, Operation};
use super::sum::Sum;
use crate::cli::terminal::{Context, Result};

/// The most terms that the finite sums of one expression may have together.
const MAX_TERMS: u64 = 1 << 16;

/// The values that an expression is evaluated to, and the operations on them: numbers, or polynomials for a formula.
pub trait Algebra {
    type Value;
    fn number(&mut self, number: &BigInt) -> Self::Value;
    fn letter(&mut self, letter: Mention) -> Result<Self::Value>;
    fn apply(&mut self, operation: Operation, left: Self::Value, right: Self::Value) -> Result<Self::Value>;
    /// The value as a whole number, where nothing else will do, as for a limit of a sum.
    fn whole(&mut self, value: Self::Value) -> Result<Sum>;
    /// The p or the n for which `size` is p^n. It is an error if there are none.
    fn of_field(&mut self, part: FieldPart, size: Self::Value) -> Result<Self::Value>;
}

impl Expression {
    /// The value in `algebra`. An error is marked with the place in the text at which it arose.
    pub fn evaluate<A: Algebra>(&self, algebra: &mut A) -> Result<A::Value> {
        Evaluation { expression: self, algebra, indices: Vec::new(), terms_left: MAX_TERMS }.tree(&self.nodes)
    }
}

struct Evaluation<'a, A> {
    expression: &'a Expression,
    algebra: &'a mut A,
    /// The present value of the index of each sum that is being added up, the outermost first.
    indices: Vec<i64>,
    terms_left: u64,
}

impl<A: Algebra> Evaluation<'_, A> {
    fn tree(&mut self, nodes: &Nodes) -> Result<A::Value> {
        let mut stack = Vec::new();
        let pop = |stack: &mut Vec<_>| stack.pop().expect("the parser puts operands first");
        for (node, at) in nodes {
            let value = match node {
                Node::Number(number) => Ok(self.algebra.number(number)),
                Node::Letter(letter) => {
                    self.algebra.letter(*letter).map_err(|error| self.expression.hint_at_hex(error))
                }
                Node::Index(level) => Ok(self.algebra.number(&self.indices[*level].into())),
                Node::Apply(operation) => {
                    let (right, left) = (pop(&mut stack), pop(&mut stack));
                    self.algebra.apply(*operation, left, right)
                }
                Node::OfField(part) => self.algebra.of_field(*part, pop(&mut stack)),
                Node::Series(term) => {
                    let (last, first) = (pop(&mut stack), pop(&mut stack));
                    self.indices_between(first, last).and_then(|indices| self.series(term, indices))
                }
            };
            stack.push(value.map_err(|error| self.expression.blame(*at, error))?);
        }
        Ok(pop(&mut stack))
    }

    /// The values of a sum's index, which are counted against the limit before any term is worked out.
    fn indices_between(&mut self, first: A::Value, last: A::Value) -> Result<Range<i64>> {
        let mut limit = |value| {
            let limit = self.algebra.whole(value)?.written_out(62).and_then(|limit| limit.to_i64());
            limit.context("a limit of the sum is too large: the sums of an expression may have 2^16 terms in all")
        };
        let indices = limit(first)?..limit(last)? + 1;
        let terms = indices.end.saturating_sub(indices.start).max(0).unsigned_abs();
        let terms_left = self.terms_left.checked_sub(terms);
        self.terms_left = terms_left.context("the sums of an expression are limited to 2^16 terms in all")?;
        Ok(indices)
    }

    /// Adds the two halves of a sum, so that no long value is copied once for each term. With no terms it is 0.
    fn series(&mut self, term: &Nodes, indices: Range<i64>) -> Result<A::Value> {
        if indices.is_empty() {
            return Ok(self.algebra.number(&BigInt::ZERO));
        }
        let middle = indices.start.midpoint(indices.end);
        if indices.end - indices.start > 1 {
            let lower = self.series(term, indices.start..middle)?;
            let upper = self.series(term, middle..indices.end)?;
            return self.algebra.apply(Operation::Add, lower, upper);
        }
        self.indices.push(indices.start);
        let value = self.tree(term);
        self.indices.pop();
        value
    }
}
