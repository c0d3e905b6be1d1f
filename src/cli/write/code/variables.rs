//! What a template is told about a chain. docs/chains.md lists the variables.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use minijinja::value::Object;
use minijinja::{Error, ErrorKind, Value, context};
use num_bigint::BigUint;

use crate::chain::{CheckedChain, Step, Variable};
use crate::cli::terminal::Result;
use crate::number::decimal_text;
use crate::system::{product_peak, require_memory};

pub struct Variables<'a> {
    pub name: &'a str,
    /// L, unless it is too long to write.
    pub exponent: Option<BigUint>,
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
            remarks,
            multiplications => chain.multiplications(),
            squarings => chain.squarings(),
            temporaries => Value::from_iter(temporaries),
            steps => steps(chain),
            ..Value::from_object(ExponentTexts { exponent, decimal: OnceLock::new(), hex: OnceLock::new() })
        }
    }
}

/// The variables `exponent` and `exponent_hex`. A long L takes seconds to convert, so each is made when the engine first
/// asks for it.
#[derive(Debug)]
struct ExponentTexts {
    exponent: Option<BigUint>,
    decimal: OnceLock<Value>,
    hex: OnceLock<Value>,
}

impl Object for ExponentTexts {
    fn get_value(self: &Arc<Self>, name: &Value) -> Option<Value> {
        let (text, convert): (_, fn(&BigUint) -> Value) = match name.as_str()? {
            "exponent" => (&self.decimal, in_decimal),
            "exponent_hex" => (&self.hex, |exponent| format!("{exponent:#x}").into()),
            _ => return None,
        };
        Some(text.get_or_init(|| self.exponent.as_ref().map(convert).into()).clone())
    }
}

/// A lack of memory gives a value that is an error to use.
fn in_decimal(exponent: &BigUint) -> Value {
    decimal(exponent).map_or_else(|stop| Error::new(ErrorKind::InvalidOperation, stop.message()).into(), Value::from)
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

fn decimal(number: &BigUint) -> Result<String> {
    require_memory(product_peak(number.bits()))?;
    Ok(decimal_text(number)?)
}
