//! The words of a query once they are parsed: the exponent, and the value of each letter.

use super::name_of;
use crate::cli::meaning::range::{Selection, is_selection};
use crate::cli::meaning::scope::Scope;
use crate::cli::syntax::Expression;
use crate::cli::terminal::{Result, Stop};
use crate::form::family::Family;

/// How the exponent is given.
pub enum Subject {
    /// By the name of a family.
    Named(&'static Family),
    /// By one expression.
    Power(Expression),
    /// By a range or a list, from which a sweep gives each row its exponent.
    Listed(Selection),
    /// By `all`: the least member of every cyclotomic coset but {0}.
    All,
}

/// What a letter is bound to.
pub(super) enum Value {
    One(Expression),
    /// A range or a list.
    Many(Selection),
    /// Text that cannot be parsed. That is an error only if the letter is used.
    Unreadable(Stop),
}

impl Value {
    pub(super) fn parse(letter: char, text: &str) -> Self {
        let parse = |text: &str| Expression::parse(name_of(letter), text);
        let text = if letter != 'n' && text.eq_ignore_ascii_case("all") { "1..n-1" } else { text };
        let value =
            if is_selection(text) { Selection::parse(text, parse).map(Self::Many) } else { parse(text).map(Self::One) };
        value.unwrap_or_else(Self::Unreadable)
    }

    /// Whether the value is the number 2, whatever the letters are.
    pub(super) fn is_two(&self) -> bool {
        let Self::One(value) = self else { return false };
        !value.has_letters() && Scope::default().count(value, 0).is_ok_and(|count| count == 2)
    }

    pub(super) fn expressions(&self) -> impl Iterator<Item = &Expression> {
        let (one, many) = match self {
            Self::One(expression) => (Some(expression), None),
            Self::Many(selection) => (None, Some(selection)),
            Self::Unreadable(_) => (None, None),
        };
        one.into_iter().chain(many.into_iter().flat_map(Selection::expressions))
    }

    /// The letters that the value is written in.
    pub(super) fn letters(&self) -> impl Iterator<Item = char> {
        self.expressions().flat_map(Expression::letters)
    }
}

impl Subject {
    pub(super) fn parse(text: &str) -> Result<Self> {
        Ok(if text.eq_ignore_ascii_case("all") {
            Self::All
        } else if is_selection(text) {
            Self::Listed(Selection::parse(text, Expression::parse_exponent)?)
        } else {
            Self::Power(Expression::parse_exponent(text)?)
        })
    }

    pub(super) fn expressions(&self) -> impl Iterator<Item = &Expression> {
        let one = if let Self::Power(exponent) = self { Some(exponent) } else { None };
        let many = if let Self::Listed(selection) = self { Some(selection) } else { None };
        one.into_iter().chain(many.into_iter().flat_map(Selection::expressions))
    }

    pub(super) fn letters(&self) -> impl Iterator<Item = char> {
        self.expressions().flat_map(Expression::letters)
    }
}
