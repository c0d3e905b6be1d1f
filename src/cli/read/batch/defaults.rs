//! What the flags of a batch supply.

use anyhow::{Result, ensure};

use super::column::Column;
use super::family::find_family;
use crate::cli::read::range::is_selection;
use crate::cli::read::scope::Scope;
use crate::cli::read::template::{name_of, odd_prime, parse_value};

/// What `--family`, `--n` and `--char` give the rows that lack it.
#[derive(Clone, Copy, Default)]
pub struct Defaults<'a> {
    pub family: Option<&'a str>,
    pub n: Option<&'a str>,
    pub characteristic: Option<&'a str>,
}

impl Defaults<'_> {
    /// Refuses a bad flag once, and not at every row.
    pub fn validate(self) -> Result<Self> {
        self.family.map(find_family).transpose()?;
        for (letter, text) in [('n', self.n), ('p', self.characteristic)] {
            ensure!(!text.is_some_and(is_selection), "in a batch, {} takes one value", name_of(letter));
            match text.map(|text| parse_value(letter, text)).transpose()?.filter(|value| !value.has_letters()) {
                Some(value) if letter == 'n' => drop(Scope::default().count(&value, 1)?),
                Some(value) => drop(odd_prime(&value, Scope::default())?),
                None => {}
            }
        }
        Ok(self)
    }

    pub(super) fn count(self) -> usize {
        [self.family, self.n, self.characteristic].iter().flatten().count()
    }

    /// Whether a table of this one column could state a query.
    pub(super) fn suffice_with(self, column: Option<Column>) -> bool {
        let has_named_family = self.family.is_some_and(|name| matches!(find_family(name), Ok(Some(_))));
        match column {
            Some(Column::Family | Column::Exponent) => true,
            Some(Column::R) => self.family.is_some(),
            _ => has_named_family,
        }
    }

    /// Whether a row needs nothing but an exponent.
    pub(super) fn suffice_for_a_list(self) -> bool {
        self.n.is_some() && self.family.is_none_or(|name| matches!(find_family(name), Ok(None)))
    }
}
