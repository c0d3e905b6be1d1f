//! The grammar, with the usual precedence. What has two readings is refused with both.
//!
//! ```text
//! residue = shift | shift mod sum | shift (mod sum) | shift \pmod atom
//! shift   = sum | product << product
//! sum     = product, then any of + or - product
//! product = signed, then any of * / // signed, or a power with no operator between
//! signed  = + or - signed | atom | atom ^ signed
//! atom    = number | letter | ( residue ) | { residue } | ⌊ residue ⌋ | ⌈ residue ⌉ | \frac atom atom
//! ```

use std::ops::Range;

use anyhow::{Result, anyhow, bail, ensure};
use num_bigint::BigInt;

use super::Operation::{self, Add, Divide, FloorDivide, Modulo, Multiply, Power, Subtract};
use super::literal::{literal_len, may_hold_letter_e, parse_literal, subscripted};
use super::plain::plain;
use super::{MAX_LENGTH, Node, Rounding};
use crate::cli::terminal::quoted;

const MAX_DEPTH: u32 = 64;

const BRACKETS: [(&str, &str, Option<Rounding>); 6] = [
    ("(", ")", None),
    ("{", "}", None),
    ("⌊", "⌋", Some(Rounding::Down)),
    ("⌈", "⌉", Some(Rounding::Up)),
    ("floor(", ")", Some(Rounding::Down)),
    ("ceil(", ")", Some(Rounding::Up)),
];
const OPENING: [char; 4] = ['(', '{', '⌊', '⌈'];
const CLOSING: [char; 4] = [')', '}', '⌋', '⌉'];

/// What follows the name of an exponent or of its map, as in `d=` or `F(x)=`; or else all of the text.
pub fn after_name(text: &str) -> &str {
    let Some((name, value)) = text.split_once('=') else { return text };
    let name = name.replace([' ', '$'], "");
    let function = name.strip_suffix("(x)").or(name.strip_suffix("(X)"));
    let is_function = function.is_some_and(|name| name.starts_with(char::is_alphabetic) && !name.contains(['+', '-']));
    if is_function || ["d", "L"].contains(&&*name) { value } else { text }
}

/// The nodes, or the character at which the text goes wrong and why.
pub(super) fn parse(text: &str, may_be_map: bool) -> Result<Vec<(Node, usize)>, (usize, anyhow::Error)> {
    if text.len() > MAX_LENGTH {
        return Err((0, anyhow!("it is longer than the limit of 2^20 characters")));
    }
    let (plain, origins) = plain(text);
    let origin = |at: usize| origins.get(at).copied().unwrap_or_else(|| text.chars().count());
    let mut parser = Parser { text: &plain, at: 0, depth: 0, is_in_exponent: false, nodes: Vec::new(), fraction: None };
    match parser.whole(may_be_map) {
        Ok(()) => Ok(parser.nodes.into_iter().map(|(node, at)| (node, origin(at))).collect()),
        Err(error) => Err((origin(parser.at), error)),
    }
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    depth: u32,
    is_in_exponent: bool,
    nodes: Vec<(Node, usize)>,
    /// The nodes of the last `\frac` from its denominator on.
    fraction: Option<Range<usize>>,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        self.text[self.at..].trim_start()
    }

    /// Where the next symbol starts.
    fn next_at(&self) -> usize {
        self.text.len() - self.rest().len()
    }

    /// Where the symbol stood, if it came next.
    fn take(&mut self, symbol: &str) -> Option<usize> {
        let at = self.rest().starts_with(symbol).then(|| self.next_at())?;
        self.at = at + symbol.len();
        Some(at)
    }

    fn take_caret(&mut self) -> Option<usize> {
        self.take("^").or_else(|| self.take("**"))
    }

    fn emit(&mut self, operation: Operation, at: usize) {
        self.nodes.push((Node::Apply(operation), at));
    }

    fn emit_number(&mut self, number: impl Into<BigInt>) {
        self.nodes.push((Node::Number(number.into()), self.at));
    }

    fn unexpected(&mut self) -> anyhow::Error {
        self.at = self.next_at();
        match self.rest() {
            "" => anyhow!("a number is missing"),
            rest => anyhow!("{} is unexpected; write as in 21, 0x15, 1e18, 2^(2r)-1 or (3^k+1)/2", quoted(rest)),
        }
    }

    /// The text with `part` in brackets.
    fn bracketed(&self, part: Range<usize>) -> String {
        let [before, inner, after] =
            [0..part.start, part.clone(), part.end..self.text.len()].map(|part| &self.text[part]);
        quoted(format!("{before}({}){after}", inner.trim()).trim())
    }

    /// For an operand that ends here, with a factor right after it.
    fn refuse_glued_factor(&mut self, start: usize) -> Result<()> {
        let joint = self.at;
        self.signed()?;
        let apart = format!("{}*{}", &self.text[..joint], self.text[joint..].trim_start());
        let error =
            anyhow!("it has two readings; write {} or {}", self.bracketed(start..self.at), quoted(apart.trim()));
        self.at = joint;
        Err(error)
    }

    fn whole(&mut self, may_be_map: bool) -> Result<()> {
        if may_be_map {
            self.at = self.text.len() - after_name(self.text).len();
        }
        if may_be_map && self.take("x").or_else(|| self.take("X")).is_some() {
            return self.map();
        }
        self.residue()?;
        ensure!(self.rest().is_empty(), self.unexpected());
        Ok(())
    }

    /// After the x of `x^241`.
    fn map(&mut self) -> Result<()> {
        if self.rest().is_empty() {
            self.emit_number(1);
            return Ok(());
        }
        self.take_caret().ok_or_else(|| self.unexpected())?;
        let start = self.next_at();
        self.signed()?;
        if !self.rest().is_empty() {
            let [all, first] = [self.text.trim_end().len(), self.at].map(|end| self.bracketed(start..end));
            bail!(
                "it has two readings, {all} and {first}; only the first is a power map, so write that if it is meant"
            );
        }
        Ok(())
    }

    /// Whether `mod` or `(mod` comes next.
    fn is_at_mod(&self) -> bool {
        self.rest().strip_prefix('(').unwrap_or(self.rest()).trim_start().starts_with("mod")
    }

    /// As in a paper, `mod` takes all that stands before it and after it.
    fn residue(&mut self) -> Result<()> {
        self.shift()?;
        let at = self.next_at();
        if self.take("\\pmod").is_some() {
            self.nested(Self::argument)?;
        } else if self.is_at_mod() {
            let is_bracketed = self.take("(").is_some();
            self.take("mod");
            let start = self.next_at();
            let has_several_terms = self.sum()? != start;
            if is_bracketed {
                self.close(")")?;
            } else if has_several_terms && self.text[start..].starts_with(OPENING) {
                // `A mod (M)+1` may be (A mod M) + 1, or A mod (M + 1).
                bail!("it has two readings; write {}, or put brackets around A mod M", self.bracketed(start..self.at));
            }
        } else {
            return Ok(());
        }
        self.emit(Modulo, at);
        Ok(())
    }

    fn close(&mut self, bracket: &str) -> Result<()> {
        ensure!(!self.rest().is_empty(), "a '{bracket}' is missing");
        self.take(bracket).map(drop).ok_or_else(|| self.unexpected())
    }

    fn shift(&mut self) -> Result<()> {
        let start = self.next_at();
        let last_term = self.sum()?;
        let Some(at) = self.take("<<") else { return Ok(()) };
        let count_start = self.next_at();
        self.emit_number(2);
        self.product()?;
        let count_end = self.at;
        while self.take("+").or_else(|| self.take("-")).is_some() {
            self.product()?;
        }
        if last_term != start || self.at != count_end {
            let loose = self.bracketed(if last_term != start { start..at } else { count_start..self.at });
            self.at = at;
            bail!("it has two readings; write {} or {loose}", self.bracketed(last_term..count_end));
        }
        self.emit(Power, at);
        self.emit(Multiply, at);
        Ok(())
    }

    /// Returns where its last term starts.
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

    /// Whether a factor follows with no operator. A number must not run on from a number or a letter.
    fn has_glued_factor(&self) -> bool {
        let is_after_bracket = self.text[..self.at].ends_with(CLOSING);
        let starts_factor = |next: char| {
            next.is_ascii_alphabetic() || OPENING.contains(&next) || (next.is_ascii_digit() && is_after_bracket)
        };
        (self.rest().starts_with(starts_factor) && !self.is_at_mod()) || self.rest().starts_with("\\frac")
    }

    fn product(&mut self) -> Result<()> {
        self.fraction = None;
        self.signed()?;
        // In \frac{1}{3}(2^n + 1) the division waits for the other factors.
        let fraction = self.fraction.take().filter(|fraction| fraction.end == self.nodes.len());
        let mut division: Vec<_> = fraction.map_or(Vec::new(), |fraction| self.nodes.split_off(fraction.start));
        loop {
            let operators = [("*", Multiply), ("//", FloorDivide), ("/", Divide)];
            let written = operators.into_iter().find_map(|(sign, operation)| Some((operation, self.take(sign)?)));
            let Some((operation, at)) = written.or_else(|| self.has_glued_factor().then(|| (Multiply, self.next_at())))
            else {
                self.nodes.append(&mut division);
                self.fraction = None;
                return Ok(());
            };
            if operation != Multiply {
                self.nodes.append(&mut division);
            }
            let start = self.next_at();
            self.signed()?;
            if operation != Multiply && self.has_glued_factor() {
                return self.refuse_glued_factor(start);
            }
            self.emit(operation, at);
        }
    }

    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        ensure!(self.depth < MAX_DEPTH, "it is nested deeper than the limit of {MAX_DEPTH}");
        self.depth += 1;
        parse(self)?;
        self.depth -= 1;
        Ok(())
    }

    fn signed(&mut self) -> Result<()> {
        self.nested(|parser| {
            if let Some(at) = parser.take("-") {
                parser.emit_number(0);
                return parser.signed().map(|()| parser.emit(Subtract, at));
            }
            if parser.take("+").is_some() { parser.signed() } else { parser.power() }
        })
    }

    fn power(&mut self) -> Result<()> {
        self.atom()?;
        let Some(at) = self.take_caret() else { return Ok(()) };
        let start = self.next_at();
        let was_in_exponent = std::mem::replace(&mut self.is_in_exponent, true);
        self.signed()?;
        self.is_in_exponent = was_in_exponent;
        let is_bracketed = self.text[..self.at].ends_with(CLOSING);
        if !is_bracketed && self.next_at() == self.at && self.has_glued_factor() {
            return self.refuse_glued_factor(start);
        }
        self.emit(Power, at);
        Ok(())
    }

    fn atom(&mut self) -> Result<()> {
        if self.rest().starts_with(|first: char| first == '(' || first.is_ascii_digit()) {
            self.at = self.next_at();
            if let Some((number, len)) = subscripted(self.rest())? {
                self.emit_number(number);
                self.at += len;
                return Ok(());
            }
        }
        for (open, close, rounding) in BRACKETS {
            if let Some(at) = self.take(open) {
                self.residue()?;
                self.close(close)?;
                self.nodes.extend(rounding.into_iter().flat_map(Rounding::nodes).map(|node| (node, at)));
                return Ok(());
            }
        }
        if let Some(at) = self.take("\\frac") {
            self.nested(Self::argument)?;
            let denominator = self.nodes.len();
            self.nested(Self::argument)?;
            self.emit(Divide, at);
            self.fraction = Some(denominator..self.nodes.len());
            return Ok(());
        }
        let (rest, at) = (self.rest(), self.next_at());
        match rest.bytes().take(3).take_while(u8::is_ascii_alphabetic).count() {
            // Two letters are a product, and more are a word.
            1 | 2 => {
                self.nodes.push((Node::Letter(rest.as_bytes()[0].into()), at));
                self.at = at + 1;
                Ok(())
            }
            0 if rest.starts_with(|first: char| first.is_ascii_digit()) => self.literal(literal_len(rest.as_bytes())),
            _ => Err(self.unexpected()),
        }
    }

    /// Of a LaTeX command, where a digit stands alone: `\frac12`.
    fn argument(&mut self) -> Result<()> {
        if self.rest().starts_with(|first: char| first.is_ascii_digit()) { self.literal(1) } else { self.atom() }
    }

    fn literal(&mut self, len: usize) -> Result<()> {
        self.at = self.next_at();
        ensure!(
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
