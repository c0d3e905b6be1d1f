//! The arguments that state a query: `kasami 21 4`, `--n 21 --r 4` or `n=21 r=4`.

use anyhow::{Context, Result, bail, ensure};
use clap::ArgMatches;

use super::expression::{after_name, with_letter_e};
use super::scope::{Definition, as_letter, as_word};
use super::template::parse_value;
use crate::cli::terminal::quoted;
use crate::form::family::{Family, RoleOfR};

/// The text given for an argument, which the command that ran need not have.
pub fn given<'a>(arguments: &'a ArgMatches, name: &str) -> Option<&'a str> {
    arguments.try_get_one::<String>(name).ok().flatten().map(|text| text.trim())
}

pub struct Words {
    /// The arguments that have no name, in order.
    pub values: Vec<String>,
    pub letters: Vec<(char, String)>,
}

/// Whether e stands in the text as a letter, and not in a word or a number.
fn has_letter_e(text: &str) -> bool {
    text.split(|character: char| !character.is_alphanumeric()).any(|word| word.eq_ignore_ascii_case("e"))
}

impl Words {
    pub fn new(arguments: &ArgMatches) -> Result<Self> {
        let mut words = Self { values: Vec::new(), letters: Vec::new() };
        for (flag, letter) in [("n", 'n'), ("r", 'r'), ("char", 'p')] {
            words.letters.extend(given(arguments, flag).map(|text| (letter, text.into())));
        }
        for text in arguments.get_many::<String>("words").unwrap_or_default() {
            // A table's condition, such as `$5r=n$`, may have the letter last.
            let bare = text.trim_matches('$');
            let is_named_map = after_name(bare) != bare;
            let turned =
                || bare.split_once('=').filter(|_| !is_named_map).map(|(value, name)| (name.trim(), value.trim()));
            match as_word(bare).or_else(turned) {
                Some(("char", value)) => words.bind('p', value)?,
                Some((name, value)) => {
                    let letter = as_letter(name)
                        .with_context(|| format!("{} cannot be bound; use one letter, other than x", quoted(name)))?;
                    words.bind(letter, value)?;
                }
                None => words.values.push(text.trim().into()),
            }
        }
        if words.has('e') || words.has('E') || words.texts().any(|text| has_letter_e(text)) {
            words.texts().for_each(|text| *text = with_letter_e(text));
        }
        // The manual writes N, R and P for the values of n, r and p.
        for capital in ['N', 'R', 'P'] {
            if !words.has(capital.to_ascii_lowercase()) {
                words
                    .letters
                    .iter_mut()
                    .filter(|word| word.0 == capital)
                    .for_each(|word| word.0.make_ascii_lowercase());
            }
        }
        Ok(words)
    }

    fn texts(&mut self) -> impl Iterator<Item = &mut String> {
        self.values.iter_mut().chain(self.letters.iter_mut().map(|(_, value)| value))
    }

    /// Each letter with its value, which is one expression.
    pub fn definitions(&self) -> Result<Vec<Definition>> {
        self.letters.iter().map(|(letter, text)| Ok((*letter, parse_value(*letter, text)?))).collect()
    }

    pub fn has(&self, letter: char) -> bool {
        self.letters.iter().any(|word| word.0 == letter)
    }

    pub fn bind(&mut self, letter: char, value: &str) -> Result<()> {
        ensure!(!self.has(letter), "{letter} is given twice");
        self.letters.push((letter, value.into()));
        Ok(())
    }

    /// Takes out the one value that is an exponent. If there is none, a word `d=...` or `L=...` is it.
    pub fn take_exponent(&mut self) -> Result<String> {
        match &self.values[..] {
            [] => {
                let place_of = |name| self.letters.iter().position(|(letter, _)| *letter == name);
                let place = place_of('d').or(place_of('L'));
                Ok(self.letters.remove(place.context("the exponent is missing; write as in kinv exp 241 --n 21")?).1)
            }
            [_] => Ok(self.values.remove(0)),
            [_, second, ..] => bail!(
                "{} follows the exponent; give n as --n N or n=N, and put an expression with spaces in quotes",
                quoted(second)
            ),
        }
    }

    /// Gives a family's values to n and r, as far as those have none.
    pub fn bind_values(&mut self, family: &Family) -> Result<()> {
        for value in std::mem::take(&mut self.values) {
            let free = ['n', 'r']
                .into_iter()
                .find(|&letter| !self.has(letter) && (letter == 'n' || family.r != RoleOfR::Absent));
            self.bind(
                free.with_context(|| format!("{} is one number too many for {}", quoted(&value), family.name))?,
                &value,
            )?;
        }
        Ok(())
    }
}
