//! The words of a query once they are parsed: the exponent, and the value of each letter.

use anyhow::Result;

use super::name_of;
use crate::cli::read::expression::Expression;
use crate::cli::read::range::{Selection, is_selection};
use crate::cli::read::scope::Scope;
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
    Unreadable(anyhow::Error),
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

    /// The letters that the value is written in.
    pub(super) fn letters(&self) -> Vec<char> {
        match self {
            Self::One(expression) => expression.letters().collect(),
            Self::Many(selection) => selection.letters().collect(),
            Self::Unreadable(_) => Vec::new(),
        }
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

    pub(super) fn expressions(&self) -> Vec<&Expression> {
        match self {
            Self::Power(exponent) => vec![exponent],
            Self::Listed(selection) => selection.expressions().collect(),
            Self::Named(_) | Self::All => Vec::new(),
        }
    }

    pub(super) fn letters(&self) -> Vec<char> {
        self.expressions().into_iter().flat_map(Expression::letters).collect()
    }
}
