//! This module gives values to the letters of a row.
//!
//! n, r and p come from their columns or from flags. Any other letter, such as the k of `2^k+1`, comes from the cell
//! with its name, but only if the row needs that letter. Otherwise the cell stays unused.

use anyhow::{Result, bail};

use super::column::Column;
use super::defaults::Defaults;
use super::doubt::UnusedCell;
use super::number::{unambiguous, unambiguous_or_fraction};
use super::values::RowValues;
use crate::cli::read::expression::with_letter_e;
use crate::cli::read::scope::{Definition, Scope, as_letter};
use crate::cli::read::template::{name_of, parse_value};

/// The letters of one row, with the expressions that give their values.
pub(super) struct Letters<'a> {
    pub(super) definitions: Vec<Definition>,
    /// The first letter to which [`Self::define`] gave a plain whole number. It may serve as the output field `r`.
    pub(super) parameter: Option<char>,
    /// The cells that no letter has taken.
    pub(super) unused: Vec<UnusedCell<'a>>,
}

impl<'a> Letters<'a> {
    /// Defines n, r and p, as far as the row or a flag gives them.
    pub(super) fn new(values: &RowValues<'a>, r: Option<&str>, defaults: Defaults) -> Result<Self> {
        let mut definitions = Vec::new();
        let n = values.get(Column::N);
        let p = values.get(Column::Char);
        for (letter, cell, flag) in [('n', n, defaults.n), ('r', r, None), ('p', p, defaults.characteristic)] {
            let cell = cell.map(|cell| unambiguous(&name_of(letter), cell)).transpose()?;
            if let Some(text) = cell.as_deref().or(flag) {
                definitions.push((letter, parse_value(letter, &disambiguate_e(values, text))?));
            }
        }
        Ok(Self { definitions, parameter: None, unused: values.unused.clone() })
    }

    /// Whether the letter has been defined.
    pub(super) fn has(&self, letter: char) -> bool {
        self.definitions.iter().any(|(defined, _)| *defined == letter)
    }

    /// Whether the letter has been defined as a plain whole number.
    pub(super) fn is_count(&self, letter: char) -> bool {
        self.definitions.iter().any(|(defined, value)| *defined == letter && Scope::is_plain_count(value))
    }

    /// Defines the `wanted` letters, and every letter that a definition uses, from the cells with those names. A letter
    /// with no such cell is left as it is. The letters that definitions use are taken first, and then `wanted` from its
    /// end.
    pub(super) fn define(&mut self, values: &RowValues, mut wanted: Vec<char>) -> Result<()> {
        wanted.extend(self.definitions.iter().flat_map(|(_, value)| value.letters()));
        let mut tried = Vec::new();
        while let Some(letter) = wanted.pop() {
            if tried.contains(&letter) || self.has(letter) {
                continue;
            }
            tried.push(letter);
            if let Some(cell) = self.take_cell(letter)? {
                let text = unambiguous_or_fraction(&name_of(letter), cell.text)?;
                let value = parse_value(letter, &disambiguate_e(values, &text))?;
                self.parameter = self.parameter.or(Scope::is_plain_count(&value).then_some(letter));
                wanted.extend(value.letters());
                self.definitions.push((letter, value));
            }
        }
        Ok(())
    }

    /// Removes the non-empty cell named after the letter from the unused cells, and returns it. Two are an error.
    fn take_cell(&mut self, letter: char) -> Result<Option<UnusedCell<'a>>> {
        // A header may be in capitals.
        let has_own_name = self.unused.iter().any(|cell| as_letter(cell.name) == Some(letter));
        let name = if has_own_name { letter } else { letter.to_ascii_uppercase() };
        let is_its_cell = |cell: &mut UnusedCell| as_letter(cell.name) == Some(name) && !cell.text.is_empty();
        match self.unused.extract_if(.., is_its_cell).collect::<Vec<_>>()[..] {
            [] => Ok(None),
            [cell] => Ok(Some(cell)),
            _ => bail!("{letter} is given twice"),
        }
    }
}

/// The text of the first non-empty cell whose name is this letter.
pub(super) fn cell_named<'a>(values: &RowValues<'a>, letter: char) -> Option<&'a str> {
    values
        .unused
        .iter()
        .find(|cell| as_letter(cell.name) == Some(letter) && !cell.text.is_empty())
        .map(|cell| cell.text)
}

/// Prepares text for the parser. If the row gives e a value, `2e+1` must mean 2·e + 1 and not a power of ten.
pub(super) fn disambiguate_e(values: &RowValues, text: &str) -> String {
    if cell_named(values, 'e').is_some() { with_letter_e(text) } else { text.into() }
}
