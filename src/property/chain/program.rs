//! A program of multiplications and squarings, and its text.

use std::collections::HashMap;
use std::fmt;

/// A value of a program: 0 is x, and i is the result of statement i.
pub(super) type Register = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Statement {
    Multiply(Register, Register),
    /// So many times.
    Square(Register, u64),
}

/// It displays as `t1 = x^(2^1); y = t1 * x`.
#[derive(Clone, Default)]
pub(crate) struct Chain {
    statements: Vec<Statement>,
    /// Where each statement is, so that none is written twice.
    known: HashMap<Statement, Register>,
}

impl Chain {
    fn push(&mut self, statement: Statement) -> Register {
        *self.known.entry(statement).or_insert_with(|| {
            self.statements.push(statement);
            self.statements.len()
        })
    }

    pub(super) fn multiply(&mut self, a: Register, b: Register) -> Register {
        self.push(Statement::Multiply(a.max(b), a.min(b)))
    }

    pub(super) fn square(&mut self, a: Register, times: u64) -> Register {
        if times == 0 { a } else { self.push(Statement::Square(a, times)) }
    }

    /// Makes the last statement give this value.
    pub(super) fn ending_with(mut self, result: Register) -> Self {
        self.statements.truncate(result);
        self.statements.extend((result == 0).then_some(Statement::Square(0, 0)));
        self
    }

    pub(crate) fn multiplications(&self) -> u64 {
        self.statements.iter().filter(|statement| matches!(statement, Statement::Multiply(..))).count() as u64
    }

    pub(crate) fn squarings(&self) -> u128 {
        self.statements
            .iter()
            .map(|statement| if let &Statement::Square(_, times) = statement { times.into() } else { 0 })
            .sum()
    }

    /// Runs it on anything that can be multiplied and squared. A value is dropped after its last use.
    pub(super) fn run<T>(&self, x: T, multiply: impl Fn(&T, &T) -> T, square: impl Fn(&T, u64) -> T) -> T {
        let operands = |statement: &Statement| match *statement {
            Statement::Multiply(a, b) => [a, b],
            Statement::Square(a, _) => [a, a],
        };
        let last_uses: HashMap<_, _> = (1..)
            .zip(&self.statements)
            .flat_map(|(at, statement)| operands(statement).map(|used| (used, at)))
            .collect();
        let mut values = HashMap::from([(0, x)]);
        for (at, statement) in (1..).zip(&self.statements) {
            let value = match *statement {
                Statement::Multiply(a, b) => multiply(&values[&a], &values[&b]),
                Statement::Square(a, times) => square(&values[&a], times),
            };
            values.insert(at, value);
            operands(statement).iter().filter(|used| last_uses[used] == at).for_each(|used| drop(values.remove(used)));
        }
        values.remove(&self.statements.len()).expect("the last value is never used")
    }
}

impl fmt::Display for Chain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |register| match register {
            0 => "x".into(),
            _ if register == self.statements.len() => "y".into(),
            _ => format!("t{register}"),
        };
        (1..).zip(&self.statements).try_for_each(|(at, statement)| {
            write!(f, "{}{} = ", if at > 1 { "; " } else { "" }, name(at))?;
            match *statement {
                Statement::Multiply(a, b) => write!(f, "{} * {}", name(a), name(b)),
                Statement::Square(a, times) => write!(f, "{}^(2^{times})", name(a)),
            }
        })
    }
}
