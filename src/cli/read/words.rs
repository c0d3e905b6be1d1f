//! Sorts the arguments that state a query into letters with their values, and values with no name.
//!
//! `kasami 21 4`, `kasami --n 21 --r 4` and `kasami n=21 r=4` all come to the same [`Words`]. The values stay text
//! here, since only the command knows whether it takes a range.

use anyhow::{Context, Result, bail, ensure};
use clap::ArgMatches;

use super::expression::{is_name_with_arguments, split_at_equals, with_letter_e};
use super::scope::{Definition, as_letter, split_binding};
use super::template::parse_value;
use crate::cli::terminal::quoted;
use crate::form::family::{Family, RoleOfR};

/// The trimmed text of an argument. `None` if it was not given, or if the command has no such argument.
pub fn given<'a>(arguments: &'a ArgMatches, name: &str) -> Option<&'a str> {
    arguments.try_get_one::<String>(name).ok().flatten().map(|text| text.trim())
}

/// The arguments that state a query, as text.
pub struct Words {
    /// The arguments that have no name, in order.
    pub values: Vec<String>,
    /// Each letter that is bound, with the text of its value. `--n`, `--r` and `--char` bind n, r and p.
    pub letters: Vec<(char, String)>,
}

/// Whether e stands in the text as a letter, and not in a word or a number.
fn has_letter_e(text: &str) -> bool {
    text.split(|character: char| !character.is_alphanumeric()).any(|word| word.eq_ignore_ascii_case("e"))
}

/// Splits an argument that binds a letter into the name and the value. `F(x)=x^3` is an exponent, and binds nothing.
fn as_binding(text: &str) -> Option<(&str, &str)> {
    let bare = text.trim_matches('$');
    if let Some(binding) = split_binding(bare) {
        return Some(binding);
    }
    // A condition from a paper's table, such as `$5r=n$`, may have the letter last.
    let (value, name) = split_at_equals(bare)?;
    (!is_name_with_arguments(value) && !["d", "L"].contains(&value)).then_some((name, value))
}

impl Words {
    pub fn new(arguments: &ArgMatches) -> Result<Self> {
        let mut words = Self { values: Vec::new(), letters: Vec::new() };
        for (flag, letter) in [("n", 'n'), ("r", 'r'), ("char", 'p')] {
            if let Some(text) = given(arguments, flag) {
                words.letters.push((letter, text.into()));
            }
        }
        for text in arguments.get_many::<String>("words").unwrap_or_default() {
            words.add(text)?;
        }
        words.separate_letter_e();
        words.lower_capitals();
        Ok(words)
    }

    /// Takes in one argument, which either binds a letter or is a value with no name.
    fn add(&mut self, text: &str) -> Result<()> {
        match as_binding(text) {
            Some(("char", value)) => self.bind('p', value),
            Some((name, value)) => {
                let letter = as_letter(name)
                    .with_context(|| format!("{} cannot be bound; use one letter, other than x", quoted(name)))?;
                self.bind(letter, value)
            }
            None => {
                self.values.push(text.trim().into());
                Ok(())
            }
        }
    }

    /// If e is a letter anywhere, respells every value so that `2e+1` reads as 2·e + 1, and not as 20.
    fn separate_letter_e(&mut self) {
        if self.has('e') || self.has('E') || self.texts().any(|text| has_letter_e(text)) {
            for text in self.texts() {
                *text = with_letter_e(text);
            }
        }
    }

    /// The manual writes N, R and P for the values of n, r and p. So `N=21` binds n, unless n is bound as well.
    fn lower_capitals(&mut self) {
        for capital in ['N', 'R', 'P'] {
            let small = capital.to_ascii_lowercase();
            if !self.has(small)
                && let Some((letter, _)) = self.letters.iter_mut().find(|(letter, _)| *letter == capital)
            {
                *letter = small;
            }
        }
    }

    /// The text of every value, with or without a name.
    fn texts(&mut self) -> impl Iterator<Item = &mut String> {
        self.values.iter_mut().chain(self.letters.iter_mut().map(|(_, value)| value))
    }

    /// Parses the value of each letter as one expression, for a command that takes no ranges.
    pub fn definitions(&self) -> Result<Vec<Definition>> {
        self.letters.iter().map(|(letter, text)| Ok((*letter, parse_value(*letter, text)?))).collect()
    }

    /// Whether the letter is bound.
    pub fn has(&self, letter: char) -> bool {
        self.letters.iter().any(|(bound, _)| *bound == letter)
    }

    /// Gives a letter its value, and refuses a letter that has one already.
    pub fn bind(&mut self, letter: char, value: &str) -> Result<()> {
        ensure!(!self.has(letter), "{letter} is given twice");
        self.letters.push((letter, value.into()));
        Ok(())
    }

    /// Removes and returns the exponent: the only value with no name, or else the value of the letter d or L.
    pub fn take_exponent(&mut self) -> Result<String> {
        match &self.values[..] {
            [] => {
                let place_of = |name| self.letters.iter().position(|(letter, _)| *letter == name);
                let place = place_of('d').or(place_of('L'));
                let place = place.context("the exponent is missing; write as in kinv exp 241 --n 21")?;
                let (_, exponent) = self.letters.remove(place);
                Ok(exponent)
            }
            [_] => Ok(self.values.remove(0)),
            [_, second, ..] => bail!(
                "{} follows the exponent; give n as --n N or n=N, and put an expression with spaces in quotes",
                quoted(second)
            ),
        }
    }

    /// Binds the values with no name, as in `kasami 21 4`, to whichever of n and r the family still lacks.
    pub fn bind_values(&mut self, family: &Family) -> Result<()> {
        for value in std::mem::take(&mut self.values) {
            let free = ['n', 'r']
                .into_iter()
                .find(|&letter| !self.has(letter) && (letter == 'n' || family.r != RoleOfR::Absent));
            let letter =
                free.with_context(|| format!("{} is one number too many for {}", quoted(&value), family.name))?;
            self.bind(letter, &value)?;
        }
        Ok(())
    }
}
