//! What a template is told about a chain. docs/chains.md lists the variables.

use std::collections::HashMap;

use minijinja::{Value, context};

use crate::chain::{CheckedChain, Step, Variable};

pub(super) const NAMES: [&str; 7] =
    ["name", "exponent", "remarks", "multiplications", "squarings", "temporaries", "steps"];

pub struct Variables<'a> {
    pub name: &'a str,
    /// L in decimal, unless it is too long to write or the template has no use for it.
    pub exponent: Option<String>,
    /// The lines for a comment above the code.
    pub remarks: Vec<String>,
    /// A template gets these very statements, one step for each.
    pub chain: &'a CheckedChain,
}

impl Variables<'_> {
    pub(super) fn into_context(self) -> Value {
        let Self { name, exponent, remarks, chain } = self;
        let temporaries = (1..=chain.temporaries()).map(|index| Variable::Temporary(index).to_string());
        context! {
            name,
            exponent,
            remarks,
            multiplications => chain.multiplications(),
            squarings => chain.squarings(),
            temporaries => Value::from_iter(temporaries),
            steps => steps(chain),
        }
    }
}

fn steps(chain: &CheckedChain) -> Value {
    let mut writes: HashMap<Variable, u64> = HashMap::new();
    for (out, _) in chain.steps() {
        *writes.entry(*out).or_default() += 1;
    }
    let mut writes_left = writes.clone();
    let step = |&(out, step): &(Variable, Step<Variable>)| {
        let left = writes_left.entry(out).and_modify(|left| *left -= 1).or_default();
        let name = |variable: Variable| Value::from(variable.to_string());
        let mut members = match step {
            Step::Multiply(a, b) => vec![("op", "multiply".into()), ("a", name(a)), ("b", name(b))],
            Step::Square(a, 0) => vec![("op", "copy".into()), ("a", name(a))],
            Step::Square(a, times) => vec![("op", "square".into()), ("a", name(a)), ("times", times.into())],
        };
        let is_first_write = *left + 1 == writes[&out];
        members.extend([
            ("out", name(out)),
            ("is_first_write", is_first_write.into()),
            ("later_writes", (*left).into()),
        ]);
        Value::from_pairs(members)
    };
    chain.steps().iter().map(step).collect()
}
