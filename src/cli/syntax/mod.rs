//! Expressions such as `2^(2r)-2^r+1`: the one grammar for every number that kinv reads.
//!
//! Text is parsed once into an [`Expression`], which is then evaluated for each row in some [`Algebra`].
//!
//! | File | Job |
//! |---|---|
//! | `plain` | respells LaTeX and pasted text as it would be typed |
//! | `outline` | what shows before parsing: signs outside brackets, and names |
//! | `letter`, `literal` | the letters; one number, in any base |
//! | `parser` | the grammar, from text to nodes |
//! | `node` | numbers, letters and operations, in postfix order |
//! | `selection` | ranges and lists of expressions |
//! | `evaluate` | from nodes to a value |
//! | `sum` | arithmetic on whole numbers, in which powers of two are not written out |
//! | `ratio` | arithmetic on fractions of those numbers |

mod evaluate;
mod letter;
mod literal;
mod node;
mod outline;
mod parser;
mod plain;
mod ratio;
mod selection;
mod sum;

use std::borrow::Cow;

use num_bigint::BigInt;
use smallvec::SmallVec;

use self::node::{Node, Nodes, start_of_last_subtree};
use self::parser::IsFree;
use crate::cli::terminal::{Culprit, Result, Stop, quoted};
use crate::system::require_memory;

pub use evaluate::Algebra;
pub use letter::{GREEK, Name, greek_name, greek_named};
pub use literal::{is_digits, may_hold_letter_e, parse_digits, with_letter_e};
pub use node::{FieldPart, Mention, Operation, Rounding, Slot};
pub use outline::{is_name_with_arguments, lone_letter, outside_brackets, split_at_equals};
pub use parser::MAX_LENGTH;
pub use ratio::{Cause, Fraction, Ratio};
pub use selection::{Item, Selection, grouping_doubt, is_selection, require_ungrouped};
pub use sum::{Arithmetic, Sum};

/// The peak memory of parsing, in bytes for each byte of text.
const PEAK_PER_BYTE: u64 = 160;

/// A parsed expression. It keeps its text, so that an error can point at the place that caused it.
#[derive(Clone, Debug)]
pub struct Expression {
    /// What a message calls the expression, such as "the exponent".
    pub name: Cow<'static, str>,
    pub text: String,
    /// Each position is the index of a character of `text`.
    nodes: Nodes,
}

impl Expression {
    /// Parses `text`. Messages will call the expression by `name`.
    pub fn parse(name: impl Into<Cow<'static, str>>, text: &str) -> Result<Self> {
        Self::new(name.into(), text, None)
    }

    /// Parses an exponent, which may also be written as its map or with its name: `x^241`, `F(x)=x^241`, `d=241`.
    pub fn parse_exponent(text: &str) -> Result<Self> {
        Self::parse_map(text, &|_| false)
    }

    /// As [`Self::parse_exponent`], but the map may also be in any letter that `is_free`: `f(t)=t^6`, `z -> z^5`.
    pub fn parse_map(text: &str, is_free: IsFree) -> Result<Self> {
        Self::new("the exponent".into(), text, Some(is_free))
    }

    fn new(name: Cow<'static, str>, text: &str, is_free: Option<IsFree>) -> Result<Self> {
        // Most expressions are just a number.
        if let (true, Ok(number)) = (is_digits(text), text.parse::<u64>()) {
            return Ok(Self { name, text: text.into(), nodes: vec![(Node::Number(number.into()), 0)] });
        }
        require_memory(PEAK_PER_BYTE * text.len() as u64)?;
        let mut expression = Self { name, text: text.trim().into(), nodes: Vec::new() };
        let nodes = parser::parse(&expression.text, is_free);
        expression.nodes = nodes.map_err(|(at, error)| expression.blame(at, expression.hint_at_hex(error)))?;
        Ok(expression)
    }

    /// The expression that is just this letter.
    pub fn of_letter(letter: Mention) -> Self {
        Self {
            name: letter.name.to_string().into(),
            text: letter.name.to_string(),
            nodes: vec![(Node::Letter(letter), 0)],
        }
    }

    /// The p or the n of the field whose size is the value of this expression.
    pub fn part_of_field(mut self, part: FieldPart) -> Self {
        self.nodes.push((Node::OfField(part), 0));
        Self { name: "the size of the field".into(), ..self }
    }

    pub fn is_of_field(&self) -> bool {
        self.nodes.iter().any(|(node, _)| matches!(node, Node::OfField(_)))
    }

    /// The p and the n for which this expression is p^n - 1. Evaluating either refuses any other value.
    ///
    /// An expression of the form B^E - 1 is taken apart as it is written, so that the power is never worked out.
    pub fn split_modulus(&self) -> [Self; 2] {
        let (base, exponent) = match &self.nodes[..] {
            [
                operands @ ..,
                (Node::Apply(Operation::Power), _),
                (Node::Number(one), _),
                (Node::Apply(Operation::Subtract), _),
            ] if *one == BigInt::ONE => {
                let (base, exponent) = operands.split_at(start_of_last_subtree(operands));
                (base.to_vec(), exponent.to_vec())
            }
            whole => {
                let one = || (Node::Number(BigInt::ONE), 0);
                ([whole, &[one(), (Node::Apply(Operation::Add), 0)]].concat(), vec![one()])
            }
        };
        let prime = [&base[..], &[(Node::OfField(FieldPart::Prime), 0)]].concat();
        let degree_of_base = [&base[..], &[(Node::OfField(FieldPart::Degree), 0)]].concat();
        let degree = [degree_of_base, exponent, vec![(Node::Apply(Operation::Multiply), 0)]].concat();
        [prime, degree].map(|nodes| Self { nodes, ..self.clone() })
    }

    /// The L of an expression that is written as `1/L`.
    pub fn inverted(&self) -> Option<Self> {
        match &self.nodes[..] {
            [(Node::Number(one), _), divisor @ .., (Node::Apply(Operation::Divide), _)]
                if *one == BigInt::ONE && start_of_last_subtree(&self.nodes[..=divisor.len()]) == 1 =>
            {
                Some(Self { nodes: divisor.to_vec(), ..self.clone() })
            }
            _ => None,
        }
    }

    /// Adds a hint to an error in the text or in one of its letters, if the text may be hex that lacks its `0x`.
    fn hint_at_hex(&self, error: Stop) -> Stop {
        let text = &self.text;
        let may_be_hex = text.len() > 1 && !is_digits(text) && text.bytes().all(|byte| byte.is_ascii_hexdigit());
        if !may_be_hex || error.culprit().is_some() {
            return error;
        }
        Stop::refused(format!("{error}; if it is hex, write {}", quoted(&format!("0x{text}"))))
    }

    /// Marks an error as arising at character `at`. An error from the definition of a letter has its place there
    /// already, and keeps it.
    fn blame(&self, at: usize, error: Stop) -> Stop {
        if error.culprit().is_some() {
            return error;
        }
        error.caused_by(Culprit { name: self.name.to_string(), text: self.text.clone(), at })
    }

    /// Marks an error as being about the whole value. It points at the first division, which is the likely cause, or
    /// else at the start.
    pub fn blame_whole_value(&self, error: Stop) -> Stop {
        let division = self.nodes.iter().find(|(node, _)| matches!(node, Node::Apply(Operation::Divide)));
        self.blame(division.map_or(0, |&(_, at)| at), error)
    }

    /// The same expression, with its value rounded to a whole number.
    pub fn rounded(mut self, rounding: Rounding) -> Self {
        if self.as_number().is_none() {
            self.nodes.extend(rounding.nodes().into_iter().map(|node| (node, 0)));
        }
        self
    }

    /// The number, if the expression is nothing else.
    pub fn as_number(&self) -> Option<&BigInt> {
        if let [(Node::Number(number), _)] = &self.nodes[..] { Some(number) } else { None }
    }

    pub fn has_letters(&self) -> bool {
        self.mentions().next().is_some()
    }

    /// The letters that the expression uses, in order and with repeats.
    pub fn mentions(&self) -> impl Iterator<Item = Mention> {
        let mut letters = SmallVec::<[Mention; 4]>::new();
        collect_letters(&self.nodes, &mut letters);
        letters.into_iter()
    }

    /// Replaces each letter by what `find` makes of its name.
    pub fn resolve(&mut self, find: &mut impl FnMut(Name) -> Mention) {
        resolve_in(&mut self.nodes, find);
    }

    /// Whether the letter in this slot stands in the exponent of some power, as q does in `3^q+2`.
    pub fn has_in_a_power(&self, slot: Slot) -> bool {
        has_in_a_power(&self.nodes, slot)
    }

    /// Each odd number or letter that is the base of a power with a letter above it: the 3 of `3^k+2`.
    pub fn bases_under_letters(&self) -> Vec<Self> {
        let mut bases = Vec::new();
        collect_bases(&self.nodes, &mut bases);
        let alone = |base: &Node| Self { name: "".into(), text: String::new(), nodes: vec![(base.clone(), 0)] };
        bases.into_iter().filter(|base| !matches!(base, Node::Number(number) if !number.bit(0))).map(alone).collect()
    }
}

fn resolve_in(nodes: &mut Nodes, find: &mut impl FnMut(Name) -> Mention) {
    for (node, _) in nodes {
        match node {
            Node::Letter(letter) => *letter = find(letter.name),
            Node::Series(term) => resolve_in(term, find),
            _ => {}
        }
    }
}

/// Adds to `bases` what [`Expression::bases_under_letters`] asks for.
fn collect_bases<'a>(nodes: &'a Nodes, bases: &mut Vec<&'a Node>) {
    // For each subtree: its last node, and whether it has a letter in it.
    let mut stack = SmallVec::<[(&Node, bool); 8]>::new();
    for (node, _) in nodes {
        let operands: SmallVec<[_; 2]> = stack.drain(stack.len() - node.operand_count()..).collect();
        match (node, &operands[..]) {
            (Node::Series(term), _) => collect_bases(term, bases),
            (Node::Apply(Operation::Power), [(base @ (Node::Number(_) | Node::Letter(_)), _), (_, true)]) => {
                bases.push(base)
            }
            _ => {}
        }
        let is_letter = matches!(node, Node::Letter(_) | Node::Index(_));
        stack.push((node, is_letter || operands.iter().any(|&(_, has_letter)| has_letter)));
    }
}

fn has_in_a_power(nodes: &Nodes, slot: Slot) -> bool {
    // For each subtree, whether it has the letter in it.
    let mut stack = Vec::new();
    nodes.iter().any(|(node, _)| {
        let operands = stack.split_off(stack.len() - node.operand_count());
        stack.push(operands.contains(&true) || matches!(node, Node::Letter(letter) if letter.slot == Some(slot)));
        match node {
            Node::Apply(Operation::Power) => operands[1],
            Node::Series(term) => has_in_a_power(term, slot),
            _ => false,
        }
    })
}

fn collect_letters(nodes: &Nodes, letters: &mut impl Extend<Mention>) {
    for (node, _) in nodes {
        match node {
            Node::Letter(letter) => letters.extend([*letter]),
            Node::Series(term) => collect_letters(term, letters),
            _ => {}
        }
    }
}

#[cfg(test)]
mod random_tests;
#[cfg(test)]
mod tests;
