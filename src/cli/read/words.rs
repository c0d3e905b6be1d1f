//! The arguments that state a query: `kasami 21 4`, `--n 21 --r 4` or `n=21 r=4`.

use anyhow::{Context, Result, bail, ensure};
use clap::ArgMatches;

use super::scope::{as_letter, as_word};
use crate::cli::terminal::quoted;
use crate::form::family::{Family, RoleOfR};

/// The text given for an argument, which the command that ran need not have.
pub fn given<'a>(arguments: &'a ArgMatches, name: &str) -> Option<&'a str> {
    arguments.try_get_one::<String>(name).ok().flatten().map(|text| text.trim())
}

pub struct Words<'a> {
    /// The arguments that have no name, in order.
    pub values: Vec<&'a str>,
    pub letters: Vec<(char, &'a str)>,
}

impl<'a> Words<'a> {
    pub fn new(arguments: &'a ArgMatches) -> Result<Self> {
        let mut words = Self { values: Vec::new(), letters: Vec::new() };
        for (flag, letter) in [("n", 'n'), ("r", 'r'), ("char", 'p')] {
            words.letters.extend(given(arguments, flag).map(|text| (letter, text)));
        }
        for text in arguments.get_many::<String>("words").unwrap_or_default() {
            // A table's condition, such as `$5r=n$`, may have the letter last.
            let bare = text.trim_matches('$');
            let turned = || bare.split_once('=').map(|(value, name)| (name.trim(), value.trim()));
            match as_word(bare).or_else(turned) {
                Some(("char", value)) => words.bind('p', value)?,
                Some((name, value)) => {
                    let letter = as_letter(name).with_context(|| {
                        format!("{} cannot be bound; use one letter, other than e and x", quoted(name))
                    })?;
                    words.bind(letter, value)?;
                }
                None => words.values.push(text.trim()),
            }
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

    pub fn has(&self, letter: char) -> bool {
        self.letters.iter().any(|word| word.0 == letter)
    }

    pub fn bind(&mut self, letter: char, value: &'a str) -> Result<()> {
        ensure!(!self.has(letter), "{letter} is given twice");
        self.letters.push((letter, value));
        Ok(())
    }

    /// The one value that is an exponent.
    pub fn exponent(&self) -> Result<&'a str> {
        match self.values[..] {
            [] => bail!("the exponent is missing; write as in kinv exp 241 --n 21"),
            [exponent] => Ok(exponent),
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
                free.with_context(|| format!("{} is one number too many for {}", quoted(value), family.name))?,
                value,
            )?;
        }
        Ok(())
    }
}
