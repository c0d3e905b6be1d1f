//! A chain whose values have been given variables. This is what is checked, and what is printed.
//!
//! Where variables are reused, each becomes free at the last step that reads it, and the next value takes the least
//! free one.

use std::collections::{BTreeSet, HashMap};
use std::fmt;

use super::builder::{Chain, Step, count_steps};

/// A variable of a chain. It displays as `x`, `y`, `t1` and so on.
// The order matters: free variables are taken least first, and x is the only one below y.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Variable {
    /// The input, which is never written.
    X,
    /// The result. It may be the very same place as x, so it is written only once x has been read for the last time.
    Y,
    /// A temporary, numbered from 1.
    Temporary(usize),
}

/// How the values of a chain are given variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Naming {
    /// Each value has a name of its own.
    Fresh,
    /// As few variables as this order of the steps allows.
    Reused,
}

/// A list of assignments that computes y from x. It displays as `t1 = x^(2^1); y = t1 * x`.
#[derive(Clone, Debug)]
pub(super) struct Program {
    /// The assignments in order: the variable that is written, and the step that gives its value.
    pub(super) statements: Vec<(Variable, Step<Variable>)>,
    /// The number of variables besides x and y.
    pub(super) temporaries: usize,
}

impl Program {
    pub(super) fn new(Chain(steps): &Chain, naming: Naming) -> Self {
        let mut last_use = vec![0; steps.len() + 1];
        for (index, step) in steps.iter().enumerate() {
            for operand in step.operands() {
                last_use[operand] = index;
            }
        }
        let mut program = Self { statements: Vec::new(), temporaries: 0 };
        let mut variables = vec![Variable::X];
        let mut free = BTreeSet::new();
        for (index, step) in steps.iter().enumerate() {
            if naming == Naming::Reused {
                let ending = step.operands().into_iter().filter(|&operand| last_use[operand] == index);
                // x is never written, so its last use frees y in its place.
                free.extend(ending.map(|operand| variables[operand].max(Variable::Y)));
            }
            let is_last = index + 1 == steps.len();
            let target = if is_last {
                Variable::Y
            } else if let Some(variable) = free.pop_first() {
                variable
            } else {
                program.temporaries += 1;
                Variable::Temporary(program.temporaries)
            };
            program.statements.push((target, step.map(|operand| variables[operand])));
            variables.push(target);
        }
        program
    }

    pub(super) fn multiplications(&self) -> u64 {
        count_steps(self.statements.iter().map(|&(_, step)| step)).0
    }

    pub(super) fn squarings(&self) -> u128 {
        count_steps(self.statements.iter().map(|&(_, step)| step)).1
    }

    /// Runs the program on anything that can be multiplied and squared, and returns y.
    ///
    /// `None` if it writes x, or reads a variable that has no value. Writing y destroys x, as it would if they were
    /// one variable, and y has no value until it is written, as if they were two. So a result holds in both cases.
    pub(super) fn run<T>(&self, x: T, multiply: impl Fn(&T, &T) -> T, square: impl Fn(&T, u64) -> T) -> Option<T> {
        let mut last_mention = HashMap::new();
        for (index, &(target, step)) in self.statements.iter().enumerate() {
            last_mention.extend(step.operands().into_iter().chain([target]).map(|variable| (variable, index)));
        }
        let mut values = HashMap::from([(Variable::X, x)]);
        for (index, &(target, step)) in self.statements.iter().enumerate() {
            let value = match step {
                Step::Multiply(a, b) => multiply(values.get(&a)?, values.get(&b)?),
                Step::Square(a, times) => square(values.get(&a)?, times),
            };
            // Values may be long, so each is dropped as soon as it can be.
            for operand in step.operands().iter().filter(|operand| last_mention[operand] == index) {
                values.remove(operand);
            }
            match target {
                Variable::X => return None,
                Variable::Y => drop(values.remove(&Variable::X)),
                Variable::Temporary(_) => {}
            }
            values.insert(target, value);
        }
        values.remove(&Variable::Y)
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::X => f.write_str("x"),
            Self::Y => f.write_str("y"),
            Self::Temporary(index) => write!(f, "t{index}"),
        }
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (target, step)) in self.statements.iter().enumerate() {
            f.write_str(if index > 0 { "; " } else { "" })?;
            match step {
                Step::Multiply(a, b) => write!(f, "{target} = {a} * {b}")?,
                Step::Square(a, times) => write!(f, "{target} = {a}^(2^{times})")?,
            }
        }
        Ok(())
    }
}
