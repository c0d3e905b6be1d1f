//! The flags `--family`, `--n` and `--char` supply what a row lacks. This module holds and checks their values.

use super::column::Column;
use super::family::find_family;
use crate::cli::meaning::{Role, Scope, name_of, odd_prime};
use crate::cli::syntax::{Expression, greek_named, is_selection};
use crate::cli::terminal::{Result, require};

/// The text of `--family`, `--n` and `--char`, for the rows that lack those values.
#[derive(Clone, Copy, Default)]
pub struct Defaults<'a> {
    pub family: Option<&'a str>,
    pub n: Option<&'a str>,
    pub characteristic: Option<&'a str>,
}

impl<'a> Defaults<'a> {
    /// The flags that bind a letter, and their texts.
    pub(super) fn letters(self) -> impl Iterator<Item = (Role, &'a str)> {
        let flags = [(Role::Degree, self.n), (Role::Characteristic, self.characteristic)];
        flags.into_iter().filter_map(|(role, text)| Some((role, text?)))
    }

    /// Refuses a bad flag before any row is read, so that the error is not repeated for every row.
    pub fn validate(self) -> Result<Self> {
        if let Some(name) = self.family {
            find_family(name)?;
        }
        for (role, text) in self.letters() {
            let letter = role.letter();
            require!(!is_selection(text), "in a batch, {} takes one value", name_of(letter));
            // Letters get their values from a row, so an expression in letters cannot be checked yet.
            if text.split(|character: char| !character.is_alphabetic()).any(|word| greek_named(word).is_some()) {
                continue;
            }
            let value = Expression::parse(name_of(letter), text)?;
            if value.has_letters() {
                continue;
            }
            if role == Role::Degree {
                Scope::default().count(&value, 1)?;
            } else {
                odd_prime(&value, Scope::default())?;
            }
        }
        Ok(self)
    }

    /// The number of flags that were given.
    pub(super) fn count(self) -> usize {
        [self.family, self.n, self.characteristic].iter().flatten().count()
    }

    /// Whether a table of just this column could say, with the flags, which exponent each row means.
    pub(super) fn suffice_with_only(self, column: Option<Column>) -> bool {
        let has_named_family = self.family.is_some_and(|name| matches!(find_family(name), Ok(Some(_))));
        match column {
            Some(Column::Family | Column::Exponent) => true,
            Some(Column::R) => self.family.is_some(),
            _ => has_named_family,
        }
    }

    /// Whether a row needs nothing but an exponent, so that the input may be a list such as `[81, 5]`.
    pub(super) fn suffice_for_a_list(self) -> bool {
        self.n.is_some() && self.family.is_none_or(|name| matches!(find_family(name), Ok(None)))
    }
}
