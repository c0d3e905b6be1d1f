//! Parses an expression by recursive descent, with the usual precedence.
//!
//! Papers and programs disagree on text such as `2^2r` or `1<<r+1`. The parser does not guess: it refuses such text,
//! and spells out both readings. Each rule of the grammar is a method of [`Parser`]:
//!
//! ```text
//! group   = residue | residue \over residue
//! residue = shift | shift mod sum | shift (mod sum) | shift \pmod atom
//! shift   = sum | product << product | product >> product
//! sum     = product, then any of + or - product
//! product = signed, then any of * / // signed, or a power with no operator between
//! signed  = + or - signed | atom | atom ^ signed | ∑ _{ letter = sum } ^ atom product
//! atom    = number | letter | ( group ) | { group } | ⌊ group ⌋ | ⌈ group ⌉ | \frac atom atom
//! ```

use std::ops::Range;

use num_bigint::BigInt;

use super::letter::{Name, is_letter};
use super::literal::{literal_len, may_hold_letter_e, parse_literal, subscripted};
use super::node::Operation::{self, Add, Divide, FloorDivide, Modulo, Multiply, Power, Subtract};
use super::node::{Mention, Node, Nodes, Rounding};
use super::outline::without_name;
use super::plain::to_plain;
use crate::cli::terminal::{Context, Result, Stop, quoted, refuse, require};

/// The most bytes in an expression, and also in a line of a batch.
pub const MAX_LENGTH: usize = 1 << 20;

/// The deepest nesting of brackets, signs and powers. It keeps the recursion from overflowing the stack.
const MAX_DEPTH: u32 = 64;

const LIMITS_OF_A_SUM: &str = r"a sum needs both its limits, as in \sum_{j=0}^{l-1} 2^{jk}";

/// A pair of brackets, which may round the value between them.
struct Brackets {
    open: &'static str,
    close: &'static str,
    rounding: Option<Rounding>,
}

const BRACKETS: [Brackets; 6] = [
    Brackets { open: "(", close: ")", rounding: None },
    Brackets { open: "{", close: "}", rounding: None },
    Brackets { open: "⌊", close: "⌋", rounding: Some(Rounding::Down) },
    Brackets { open: "⌈", close: "⌉", rounding: Some(Rounding::Up) },
    Brackets { open: "floor(", close: ")", rounding: Some(Rounding::Down) },
    Brackets { open: "ceil(", close: ")", rounding: Some(Rounding::Up) },
];
const OPENING: [char; 4] = ['(', '{', '⌊', '⌈'];
const CLOSING: [char; 4] = [')', '}', '⌋', '⌉'];

/// Whether a letter has no value, so that it can be the variable of a map.
pub(super) type IsFree<'a> = &'a dyn Fn(Name) -> bool;

/// The nodes of `text`, each with the index of the character that it comes from. An error has such an index too.
///
/// With `is_free`, the text is an exponent, which may also be written as `x^241`, `f(t)=t^241` or `d=241`.
pub(super) fn parse(text: &str, is_free: Option<IsFree>) -> Result<Nodes, (usize, Stop)> {
    if text.len() > MAX_LENGTH {
        return Err((0, Stop::refused("it is longer than the limit of 2^20 characters")));
    }
    let (plain, origins) = to_plain(text);
    let origin = |at: usize| origins.get(at).copied().unwrap_or_else(|| text.chars().count());
    let mut parser = Parser { text: &plain, ..Parser::default() };
    parser.expression(is_free).map_err(|error| (origin(parser.at), error))?;
    relocate(&mut parser.nodes, &origin);
    Ok(parser.nodes)
}

/// Replaces each position in the plain text by its `origin` in the text as it was written.
fn relocate(nodes: &mut Nodes, origin: &impl Fn(usize) -> usize) {
    for (node, at) in nodes {
        *at = origin(*at);
        if let Node::Series(term) = node {
            relocate(term, origin);
        }
    }
}

/// Reads plain text from left to right, and appends its nodes to `nodes`. Positions are byte offsets into `text`.
#[derive(Default)]
struct Parser<'a> {
    text: &'a str,
    /// How far the text has been read. After an error, the place to point at.
    at: usize,
    /// The present depth of nesting, plus one for the whole expression.
    depth: u32,
    /// Whether the parser is within the exponent of a power, where `2e+1` more likely has the letter e.
    is_in_exponent: bool,
    /// The nodes so far, each with its position.
    nodes: Nodes,
    /// The index of each finite sum that the parser is within, the outermost first.
    indices: Vec<Name>,
    /// The nodes of the latest `\frac` that do its division: those of the denominator, and the `Divide` after them.
    frac_division: Option<Range<usize>>,
}

impl<'a> Parser<'a> {
    /// The text that is still to be read, from the next symbol on.
    fn rest(&self) -> &'a str {
        self.text[self.at..].trim_start()
    }

    /// Where the next symbol starts.
    fn next_at(&self) -> usize {
        self.text.len() - self.rest().len()
    }

    /// Reads `symbol` if it comes next, and returns its position.
    fn take(&mut self, symbol: &str) -> Option<usize> {
        let at = self.rest().starts_with(symbol).then(|| self.next_at())?;
        self.at = at + symbol.len();
        Some(at)
    }

    /// Reads the sign of a power, `^` or `**`, if it comes next.
    fn take_caret(&mut self) -> Option<usize> {
        self.take("^").or_else(|| self.take("**"))
    }

    fn emit(&mut self, operation: Operation, at: usize) {
        self.nodes.push((Node::Apply(operation), at));
    }

    fn emit_number(&mut self, number: impl Into<BigInt>) {
        self.nodes.push((Node::Number(number.into()), self.at));
    }

    /// The error for a next symbol that does not fit the grammar, or for text that ends too soon.
    fn unexpected(&mut self) -> Stop {
        self.at = self.next_at();
        match self.rest() {
            "" => Stop::refused("a number is missing"),
            rest => {
                let advice = match rest.as_bytes()[0] {
                    b':' | b'.' => "write a range as in 5..31, and one with a step as in 5..31:2",
                    b'=' => "put a space between two words, as in n=21 r=4",
                    _ => "write as in 21, 0x15, 1e18, 2^(2r)-1 or (3^k+1)/2",
                };
                Stop::refused(format!("{} is unexpected; {advice}", quoted(rest)))
            }
        }
    }

    /// The whole text with `part` in brackets, quoted for a message.
    fn bracketed(&self, part: Range<usize>) -> String {
        let before = &self.text[..part.start];
        let after = &self.text[part.end..];
        let inner = &self.text[part];
        quoted(format!("{before}({}){after}", inner.trim()).trim())
    }

    /// Refuses `2^2r` or `n/2r`, where a factor with no operator may or may not belong to the operand before it. That
    /// operand runs from `start` to here. This always returns an error.
    fn refuse_implicit_factor(&mut self, start: usize) -> Result<()> {
        let joint = self.at;
        self.signed()?;
        let apart = format!("{}*{}", &self.text[..joint], self.text[joint..].trim_start());
        let error = Stop::refused(format!(
            "it has two readings; write {} or {}",
            self.bracketed(start..self.at),
            quoted(apart.trim())
        ));
        self.at = joint;
        Err(error)
    }

    /// Reads all of the text.
    fn expression(&mut self, is_free: Option<IsFree>) -> Result<()> {
        if let Some(is_free) = is_free {
            let (declared, image) = without_name(self.text);
            // After an arrow there must be a map, whereas `f(t)=t^2` is a plain formula if t has a value.
            let is_variable = |letter: Name| letter.is_map_variable() || (Some(letter) == declared && is_free(letter));
            let may_skip_name = !self.text.contains('↦') || declared.is_some_and(is_variable);
            self.at = if may_skip_name { self.text.len() - image.len() } else { 0 };
            if may_skip_name && Name::read(self.rest()).is_some_and(|(first, _)| is_variable(first)) {
                self.take_letter();
                return self.exponent_of_map();
            }
        }
        self.group()?;
        require!(self.rest().is_empty(), self.unexpected());
        Ok(())
    }

    /// Reads what follows the x of `x^241`. A bare x is x^1.
    fn exponent_of_map(&mut self) -> Result<()> {
        if self.rest().is_empty() {
            self.emit_number(1);
            return Ok(());
        }
        self.take_caret().ok_or_else(|| self.unexpected())?;
        let start = self.next_at();
        self.signed()?;
        if !self.rest().is_empty() {
            let all = self.bracketed(start..self.text.trim_end().len());
            let first = self.bracketed(start..self.at);
            refuse!(
                "it has two readings, {all} and {first}; only the first is a power map, so write that if it is meant"
            );
        }
        Ok(())
    }

    /// Reads all that stands between two brackets, which TeX's `\over` may divide in two.
    fn group(&mut self) -> Result<()> {
        self.residue()?;
        if let Some(at) = self.take("\\over") {
            self.residue()?;
            self.emit(Divide, at);
        }
        Ok(())
    }

    /// Whether `mod` or `(mod` comes next.
    fn is_at_mod(&self) -> bool {
        self.rest().strip_prefix('(').unwrap_or(self.rest()).trim_start().starts_with("mod")
    }

    /// Reads a value with an optional `mod`. As in a paper, `mod` takes all that stands before it and after it.
    fn residue(&mut self) -> Result<()> {
        self.shift()?;
        let at = self.next_at();
        if self.take("\\pmod").is_some() {
            self.nested(Self::latex_argument)?;
        } else if self.is_at_mod() {
            let is_bracketed = self.take("(").is_some();
            self.take("mod");
            let start = self.next_at();
            let has_several_terms = self.sum()? != start;
            if is_bracketed {
                self.close(")")?;
            } else if has_several_terms && self.text[start..].starts_with(OPENING) {
                // `A mod (M)+1` may be (A mod M) + 1, or A mod (M + 1).
                refuse!(
                    "it has two readings; write {}, or put brackets around A mod M",
                    self.bracketed(start..self.at)
                );
            }
        } else {
            return Ok(());
        }
        self.emit(Modulo, at);
        Ok(())
    }

    /// Reads a closing bracket, which must come next.
    fn close(&mut self, bracket: &str) -> Result<()> {
        require!(!self.rest().is_empty(), "a '{bracket}' is missing");
        self.take(bracket).map(drop).ok_or_else(|| self.unexpected())
    }

    /// Reads a sum, `a << b` or `a >> b`. A sum on either side of a shift is refused, since C and a paper would group
    /// it differently.
    fn shift(&mut self) -> Result<()> {
        let start = self.next_at();
        let last_term = self.sum()?;
        let shift = self.take("<<").map(|at| (Multiply, at)).or_else(|| self.take(">>").map(|at| (FloorDivide, at)));
        let Some((operation, at)) = shift else { return Ok(()) };
        let count_start = self.next_at();
        self.emit_number(2);
        self.product()?;
        let count_end = self.at;
        // Any further terms are read only so that the refusal can show them.
        while self.take("+").or_else(|| self.take("-")).is_some() {
            self.product()?;
        }
        if last_term != start || self.at != count_end {
            let shift_last = self.bracketed(if last_term != start { start..at } else { count_start..self.at });
            self.at = at;
            refuse!("it has two readings; write {} or {shift_last}", self.bracketed(last_term..count_end));
        }
        self.emit(Power, at);
        self.emit(operation, at);
        Ok(())
    }

    /// Reads terms joined by `+` and `-`, and returns the position of the last term.
    fn sum(&mut self) -> Result<usize> {
        let mut pending = None;
        loop {
            let start = self.next_at();
            self.product()?;
            if let Some((operation, at)) = pending {
                self.emit(operation, at);
            }
            pending = self.take("+").map(|at| (Add, at)).or_else(|| self.take("-").map(|at| (Subtract, at)));
            if pending.is_none() {
                return Ok(start);
            }
        }
    }

    /// Whether a factor follows with no operator, as in `2r`. A number counts as one only after a closing bracket, or as
    /// the base of a power that stands apart from a letter, as in `(-1)^i 2^k`.
    fn has_implicit_factor(&self) -> bool {
        let before = &self.text[..self.at];
        let is_power_apart = || {
            let after_digits = self.rest().trim_start_matches(|next: char| next.is_ascii_digit());
            before.ends_with(is_letter) && self.next_at() > self.at && after_digits.starts_with('^')
        };
        let takes_number = || before.ends_with(CLOSING) || is_power_apart();
        let starts_factor = |next: char| {
            is_letter(next) || next == '∑' || OPENING.contains(&next) || (next.is_ascii_digit() && takes_number())
        };
        (self.rest().starts_with(starts_factor) && !self.is_at_mod()) || self.rest().starts_with("\\frac")
    }

    /// Reads the operator before the next factor, and returns it with its position. No operator means `Multiply`.
    /// `None` if the product ends here.
    fn take_product_operator(&mut self) -> Option<(Operation, usize)> {
        for (sign, operation) in [("*", Multiply), ("//", FloorDivide), ("/", Divide)] {
            if let Some(at) = self.take(sign) {
                return Some((operation, at));
            }
        }
        self.has_implicit_factor().then(|| (Multiply, self.next_at()))
    }

    /// Reads factors and divisors.
    ///
    /// The division of a leading `\frac` is put off until after the factors that follow it. So `\frac{1}{3}(2^n + 1)`
    /// is read as (2^n + 1)/3, which can be exact where 1/3 is not.
    fn product(&mut self) -> Result<()> {
        self.frac_division = None;
        self.signed()?;
        let mut deferred_division = match self.frac_division.take() {
            Some(division) if division.end == self.nodes.len() => self.nodes.split_off(division.start),
            _ => Vec::new(),
        };
        while let Some((operation, at)) = self.take_product_operator() {
            if operation != Multiply {
                self.nodes.append(&mut deferred_division);
            }
            let start = self.next_at();
            self.signed()?;
            if operation != Multiply && self.has_implicit_factor() {
                return self.refuse_implicit_factor(start);
            }
            self.emit(operation, at);
        }
        self.nodes.append(&mut deferred_division);
        self.frac_division = None;
        Ok(())
    }

    /// Runs `parse` one level deeper, within the limit on nesting.
    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        require!(self.depth <= MAX_DEPTH, "it is nested deeper than the limit of {MAX_DEPTH}");
        self.depth += 1;
        parse(self)?;
        self.depth -= 1;
        Ok(())
    }

    /// Reads a power with any signs before it, so that `-2^2` is -4.
    fn signed(&mut self) -> Result<()> {
        self.nested(|parser| {
            if let Some(at) = parser.take("-") {
                parser.emit_number(0);
                parser.signed()?;
                parser.emit(Subtract, at);
                return Ok(());
            }
            if let Some(at) = parser.take("∑") {
                return parser.series(at);
            }
            if parser.take("+").is_some() { parser.signed() } else { parser.power() }
        })
    }

    /// Reads what follows the ∑ at `at`: its two limits, in either order, and the product that is its term.
    fn series(&mut self, at: usize) -> Result<()> {
        let start = self.nodes.len();
        let early_upper_limit = if self.rest().starts_with('^') {
            self.upper_limit()?;
            Some(self.nodes.split_off(start))
        } else {
            None
        };
        let index = self.lower_limit()?;
        match early_upper_limit {
            Some(nodes) => self.nodes.extend(nodes),
            None => self.upper_limit()?,
        }

        let term_start = self.nodes.len();
        self.indices.push(index);
        self.product()?;
        self.indices.pop();
        let term = self.nodes.split_off(term_start);
        self.nodes.push((Node::Series(term), at));
        Ok(())
    }

    /// Reads `_{j=0}`, and returns the index j.
    fn lower_limit(&mut self) -> Result<Name> {
        self.take("_").and_then(|_| self.take("{")).context(LIMITS_OF_A_SUM)?;
        let index = self.take_letter().context(LIMITS_OF_A_SUM)?;
        self.take("=").context(LIMITS_OF_A_SUM)?;
        self.sum()?;
        self.close("}")?;
        Ok(index)
    }

    /// Reads `^{l-1}`. Without braces TeX would take only the first digit of `^12`, so that is refused.
    fn upper_limit(&mut self) -> Result<()> {
        self.take("^").context(LIMITS_OF_A_SUM)?;
        let digits = self.rest().bytes().take_while(u8::is_ascii_digit).count();
        require!(digits <= 1, "it has two readings; put the upper limit of the sum in braces");
        self.latex_argument()
    }

    /// Reads one letter, if one comes next.
    fn take_letter(&mut self) -> Option<Name> {
        let (letter, rest) = Name::read(self.rest())?;
        self.at = self.text.len() - rest.len();
        Some(letter)
    }

    /// Reads an atom with an optional exponent. `2^2r` is refused, but a space or a bracket ends the exponent.
    fn power(&mut self) -> Result<()> {
        self.atom()?;
        let Some(at) = self.take_caret() else { return Ok(()) };
        let start = self.next_at();
        let was_in_exponent = std::mem::replace(&mut self.is_in_exponent, true);
        self.signed()?;
        self.is_in_exponent = was_in_exponent;
        let is_bracketed = self.text[..self.at].ends_with(CLOSING);
        if !is_bracketed && self.next_at() == self.at && self.has_implicit_factor() {
            return self.refuse_implicit_factor(start);
        }
        self.emit(Power, at);
        Ok(())
    }

    /// Reads a number, a letter, an expression in brackets or a `\frac`.
    fn atom(&mut self) -> Result<()> {
        // A number with a subscript comes first, since `(101)_2` starts like an expression in brackets.
        if self.rest().starts_with(|first: char| first == '(' || first.is_ascii_digit()) {
            self.at = self.next_at();
            if let Some((number, len)) = subscripted(self.rest())? {
                self.emit_number(number);
                self.at += len;
                return Ok(());
            }
        }
        for Brackets { open, close, rounding } in BRACKETS {
            if let Some(at) = self.take(open) {
                self.group()?;
                self.close(close)?;
                if let Some(rounding) = rounding {
                    self.nodes.extend(rounding.nodes().into_iter().map(|node| (node, at)));
                }
                return Ok(());
            }
        }
        if let Some(at) = self.take("\\frac") {
            self.nested(Self::latex_argument)?;
            let denominator = self.nodes.len();
            self.nested(Self::latex_argument)?;
            self.emit(Divide, at);
            self.frac_division = Some(denominator..self.nodes.len());
            return Ok(());
        }
        let rest = self.rest();
        let at = self.next_at();
        if rest.starts_with(|first: char| first.is_ascii_digit()) {
            return self.literal(literal_len(rest.as_bytes()));
        }
        // Two letters in a row are a product. Three or more are a word, which the grammar does not know.
        require!(rest.bytes().take(3).take_while(u8::is_ascii_alphabetic).count() < 3, self.unexpected());
        let letter = self.take_letter().ok_or_else(|| self.unexpected())?;
        let index = self.indices.iter().rposition(|&index| index == letter);
        self.nodes.push((index.map_or(Node::Letter(Mention { name: letter, slot: None }), Node::Index), at));
        Ok(())
    }

    /// Reads an argument of a LaTeX command. Without braces, that is a single digit: `\frac12` is 1/2.
    fn latex_argument(&mut self) -> Result<()> {
        if self.rest().starts_with(|first: char| first.is_ascii_digit()) { self.literal(1) } else { self.atom() }
    }

    /// Reads the number in the next `len` bytes. Its power of ten becomes an operation, so that the limits on
    /// arithmetic apply to it.
    fn literal(&mut self, len: usize) -> Result<()> {
        self.at = self.next_at();
        require!(
            !(self.is_in_exponent && may_hold_letter_e(&self.rest()[..len])),
            "it has two readings; for the letter e give it a value, and for a power of ten leave out the sign"
        );
        let (digits, power_of_ten) = parse_literal(&self.rest()[..len])?;
        self.emit_number(digits);
        if power_of_ten > 0 {
            self.emit_number(10);
            self.emit_number(power_of_ten);
            self.emit(Power, self.at);
            self.emit(Multiply, self.at);
        }
        self.at += len;
        Ok(())
    }
}
