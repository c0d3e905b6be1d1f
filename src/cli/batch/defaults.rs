//! What the command line supplies to the rows that lack it: `--family`, `--n`, `--char`, `--modulus`, and the words after
//! the file.

use clap::ArgMatches;

use super::column::Column;
use super::family::find_family;
use crate::cli::meaning::{
    EXPONENT_LETTERS, Purpose, Role, Scope, Words, given, gives_n, interpret, name_of, odd_prime,
};
use crate::cli::sweep::{Detail, Sweep};
use crate::cli::syntax::{Expression, Name, greek_named, is_selection};
use crate::cli::terminal::{Reason, Result, quoted, refuse, require};

#[derive(Default)]
pub struct Defaults {
    pub(super) family: Option<String>,
    pub(super) words: Words,
    /// Whether there is a modulus that leaves a row no n to give.
    modulus_gives_n: bool,
}

impl Defaults {
    /// Refuses a bad flag or word before any row is read, so that the error is not repeated for every row.
    pub fn of_arguments(arguments: &ArgMatches) -> Result<Self> {
        Self::new(given(arguments, "family"), Words::of_arguments(None, arguments)?)
    }

    pub(super) fn new(family: Option<&str>, mut words: Words) -> Result<Self> {
        family.map(find_family).transpose()?;
        if let Some(value) = words.values.first() {
            refuse!(
                "{} follows the file, and binds nothing; a batch takes one file, and words such as L=5",
                quoted(value)
            );
        }
        words.lower_capitals();
        for (letter, text) in words.bindings() {
            require!(
                !is_selection(text) && !text.eq_ignore_ascii_case("all"),
                "in a batch, {} takes one value",
                name_of(letter)
            );
            match (Role::of(letter), constant(letter, text)?) {
                (Some(Role::Degree), Some(n)) => drop(Scope::default().count(&n, 1)?),
                (Some(Role::Characteristic), Some(p)) if words.modulus.is_none() => {
                    drop(odd_prime(&p, Scope::default())?)
                }
                _ => {}
            }
        }
        if words.modulus.is_some() {
            require_possible_modulus(&words)?;
        }
        let modulus_gives_n = words.modulus.as_deref().is_some_and(gives_n);
        Ok(Self { family: family.map(String::from), words, modulus_gives_n })
    }

    pub(super) fn get(&self, letter: impl Into<Name>) -> Option<&str> {
        self.words.get(letter.into())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.family.is_none() && self.words.modulus.is_none() && self.words.bindings().next().is_none()
    }

    /// Whether a row need not give n.
    pub(super) fn has_n(&self) -> bool {
        self.get('n').is_some() || self.modulus_gives_n
    }

    pub(super) fn has_exponent(&self) -> bool {
        EXPONENT_LETTERS.into_iter().any(|letter| self.get(letter).is_some())
    }

    /// Whether a row that lacks this column is given its value.
    pub(super) fn supplies(&self, column: Column) -> bool {
        match column {
            Column::Family => self.family.is_some(),
            Column::N => self.has_n(),
            Column::R => self.get('r').is_some(),
            Column::Exponent => self.has_exponent(),
            Column::Char => self.get('p').is_some() || self.words.modulus.is_some(),
            Column::Expect => false,
        }
    }

    fn has_named_family(&self) -> bool {
        self.family.as_deref().is_some_and(|name| matches!(find_family(name), Ok(Some(_))))
    }

    /// Whether a table of just this column could say, with these defaults, which exponent each row means.
    pub(super) fn suffice_with_only(&self, column: Option<Column>) -> bool {
        match column {
            Some(Column::Family | Column::Exponent) => true,
            Some(Column::R) if self.family.is_some() => true,
            _ => self.has_named_family() || self.has_exponent(),
        }
    }

    /// Whether a row needs nothing but an exponent, so that the input may be a list such as `[81, 5]`.
    pub(super) fn suffice_for_a_list(&self) -> bool {
        self.has_n() && !self.has_named_family() && !self.has_exponent()
    }
}

/// Parses the value of a letter, and returns it if it is a constant. Other letters get their values from a row, and so
/// does the meaning of a Greek name.
fn constant(letter: Name, text: &str) -> Result<Option<Expression>> {
    if text.split(|character: char| !character.is_alphabetic()).any(|word| greek_named(word).is_some()) {
        return Ok(None);
    }
    let is_exponent = EXPONENT_LETTERS.map(Name::from).contains(&letter);
    let value =
        if is_exponent { Expression::parse_map(text, &|_| true) } else { Expression::parse(name_of(letter), text) };
    Ok(Some(value?).filter(|value| !value.has_letters()))
}

/// Refuses a modulus that no row could mend: it cannot be parsed, or it is no P^N - 1 whatever the row's letters are.
fn require_possible_modulus(words: &Words) -> Result<()> {
    let mut of_row = words.clone();
    of_row.values.push("1".into());
    let tried = interpret(of_row, Purpose::Row).and_then(|meaning| {
        let sweep = Sweep::new(meaning, true)?;
        sweep.query_at(&sweep.only_point()?, None, Detail::Least)
    });
    match tried {
        Err(stop) if stop.reason() == Reason::BadValues => Err(stop),
        _ => constant('M'.into(), words.modulus.as_deref().unwrap_or_default()).map(drop),
    }
}
