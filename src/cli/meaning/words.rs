//! Sorts the words of a query into letters with their values, and values with no name. All of them stay text.
//!
//! `kasami 21 4`, `kasami --n 21 --r 4`, `kasami n=21 r=4` and the cells of a batch all come to the same [`Words`].

use clap::ArgMatches;

use super::role::Role;
use super::rules::Purpose;
use super::scope::Scope;
use super::spelling::Spelling;
use crate::cli::syntax::{
    Expression, Name, Selection, greek_named, is_name_with_arguments, lone_letter, split_at_equals,
};
use crate::cli::terminal::{Context, Result, Stop, quoted, refuse, require};
use crate::form::family::{Family, RoleOfR};

/// The letters that may name the exponent, the best first.
pub const EXPONENT_LETTERS: [char; 3] = ['L', 'l', 'd'];

/// The most letters that one query may bind. Without subscripts there are fewer.
pub const MAX_LETTERS: usize = 100;

/// The trimmed text of an argument. `None` if it was not given, or if the command has no such argument.
pub fn given<'a>(arguments: &'a ArgMatches, name: &str) -> Option<&'a str> {
    arguments.try_get_one::<String>(name).ok().flatten().map(|text| text.trim())
}

/// The letter that `name` consists of, if that can be bound. x cannot, since it is the variable of the map.
pub fn as_letter(name: &str) -> Option<Name> {
    let by_greek_name = || {
        let (word, subscript) =
            name.split_at(name.find(|character: char| !character.is_ascii_alphabetic()).unwrap_or(name.len()));
        lone_letter(&format!("{}{subscript}", greek_named(word)?))
    };
    lone_letter(name).or_else(by_greek_name).filter(|&letter| !letter.is_map_variable())
}

/// Splits a word such as `t=(n-1)/2` into its name and its value. `F(x)=x^3` is an exponent, and binds nothing.
pub fn as_binding(word: &str) -> Option<(&str, &str)> {
    let is_name = |name: &str| as_letter(name).is_some() || (!name.is_empty() && name.chars().all(char::is_alphabetic));
    let (left, right) = split_at_equals(word.trim_matches('$'))?;
    // A condition from a paper's table, such as `$5r=n$`, may have the letter last.
    let may_be_reversed = !is_name_with_arguments(left) && !left.is_empty();
    let orders = [Some((left, right)), may_be_reversed.then_some((right, left))];
    orders.into_iter().flatten().find(|(name, value)| is_name(name) && !value.is_empty())
}

/// Whether the text of a modulus gives n, as `2^21-1` does, or is itself written in n.
pub fn gives_n(modulus: &str) -> bool {
    !Words { modulus: Some(modulus.into()), ..Words::default() }.is_mentioned(Role::Degree.letter())
}

/// The words that state a query.
#[derive(Clone, Default)]
pub struct Words {
    /// The family that the command or the row names. Without one, a word gives the exponent.
    pub family: Option<&'static Family>,
    /// The words that have no name, in order.
    pub values: Vec<String>,
    /// Each letter that is bound, with the text of its value.
    pub(super) bindings: Vec<(Name, String)>,
    /// The text of `--modulus`.
    pub modulus: Option<String>,
    /// Expressions beside the query that may use its letters, such as a claimed inverse.
    pub asides: Vec<String>,
    /// Whether any letter may yet be used, by an expression that is still to be read.
    pub(super) may_use_any: bool,
}

impl Words {
    /// The words of a command line. `--n`, `--r` and `--char` bind n, r and p.
    pub fn of_arguments(family: Option<&'static Family>, arguments: &ArgMatches) -> Result<Self> {
        let modulus = given(arguments, "modulus").map(String::from);
        let mut words = Self { family, modulus, may_use_any: given(arguments, "expect").is_some(), ..Self::default() };
        for role in Role::ALL {
            if let Some(text) = given(arguments, role.flag()) {
                words.bind(role.letter(), text)?;
            }
        }
        for word in arguments.get_many::<String>("words").unwrap_or_default() {
            words.add(word)?;
        }
        Ok(words)
    }

    /// Takes in one word, which either binds a letter or is a value with no name.
    fn add(&mut self, word: &str) -> Result<()> {
        match as_binding(word) {
            Some(("char", value)) => self.bind(Role::Characteristic.letter(), value),
            Some((name, value)) => {
                let letter = as_letter(name)
                    .with_context(|| format!("{} cannot be bound; use one letter, other than x", quoted(name)))?;
                self.bind(letter, value)
            }
            None if split_at_equals(word).is_some_and(|(left, _)| !is_name_with_arguments(left)) => {
                refuse!("{} binds nothing; write one letter, = and its value, with no spaces, as in n=21", quoted(word))
            }
            None => {
                self.values.push(word.trim().into());
                Ok(())
            }
        }
    }

    /// Each letter that is bound, with the text of its value.
    pub fn bindings(&self) -> impl Iterator<Item = (Name, &str)> {
        self.bindings.iter().map(|(letter, text)| (*letter, text.as_str()))
    }

    /// The text that this very letter is bound to.
    pub fn get(&self, letter: Name) -> Option<&str> {
        self.bindings.iter().find(|(bound, _)| *bound == letter).map(|(_, text)| text.as_str())
    }

    pub fn has(&self, letter: Name) -> bool {
        self.get(letter).is_some()
    }

    /// Gives a letter its value, and refuses a letter that has one already.
    pub fn bind(&mut self, letter: Name, value: &str) -> Result<()> {
        if let Some(earlier) = self.get(letter) {
            return Err(given_twice(letter, earlier, value));
        }
        require!(self.bindings.len() < MAX_LETTERS, "a query is limited to {MAX_LETTERS} letters");
        self.bindings.push((letter, value.into()));
        Ok(())
    }

    /// Takes a letter's value away, and returns its text.
    pub fn unbind(&mut self, letter: Name) -> Option<String> {
        self.bindings.extract_if(.., |(bound, _)| *bound == letter).next().map(|(_, text)| text)
    }

    /// The text of every value, with or without a name.
    pub(super) fn texts(&self) -> impl Iterator<Item = &str> {
        self.values
            .iter()
            .chain(self.bindings.iter().map(|(_, text)| text))
            .chain(&self.asides)
            .chain(&self.modulus)
            .map(String::as_str)
    }

    /// The `exponent`, and then the text of each letter's value.
    pub(super) fn texts_after<'a>(&'a self, exponent: &'a str) -> impl Iterator<Item = &'a str> {
        [exponent].into_iter().chain(self.bindings.iter().map(|(_, text)| text.as_str()))
    }

    /// Whether some expression among the words has this letter in it, whether or not the letter is bound yet.
    pub fn is_mentioned(&self, letter: Name) -> bool {
        let spelling = Spelling::new(self.bindings.iter().map(|&(bound, _)| bound).chain([letter]), self.texts());
        let is_it = |other: Name| other == letter || (other == letter.in_other_case() && !self.has(other));
        let parse = |text| Selection::parse(&spelling.respelled(text), Expression::parse_exponent).ok();
        self.texts()
            .filter(|text| text.contains(char::is_alphabetic))
            .filter_map(parse)
            .any(|parsed| parsed.expressions().flat_map(Expression::mentions).any(|mention| is_it(mention.name)))
    }

    /// The manual writes N, R and P for the values of n, r and p. So `N=21` binds n, unless n is bound as well.
    pub fn lower_capitals(&mut self) {
        for small in Role::ALL.map(Role::letter) {
            if !self.has(small)
                && let Some((letter, _)) = self.bindings.iter_mut().find(|(letter, _)| *letter == small.in_other_case())
            {
                *letter = small;
            }
        }
    }

    /// Takes the name of a family that stands in place of the exponent, as in `kinv chain kasami n=21 r=4`.
    pub(super) fn take_family_as_exponent(&mut self) {
        let named = |text: &str| Family::find(&text.to_lowercase());
        if let Some(family) = self.values.first().and_then(|first| named(first)) {
            self.values.remove(0);
            self.family = Some(family);
        } else if self.values.is_empty()
            && let Some(letter) = self.exponent_letter()
            && let Some(family) = self.get(letter).and_then(named)
        {
            self.unbind(letter);
            self.family = Some(family);
        }
    }

    /// Gives the values with no name their meaning, and returns the text of the exponent. For a family that is empty.
    pub(super) fn name_values(&mut self, purpose: Purpose) -> Result<String> {
        let Some(family) = self.family else { return self.take_exponent(purpose) };
        // Beside a modulus that gives n, a lone value is r.
        let lacks_r = family.r != RoleOfR::Absent && !self.has(Role::Parameter.letter());
        let skips_n = lacks_r && self.values.len() == 1 && self.modulus.as_deref().is_some_and(gives_n);
        for value in std::mem::take(&mut self.values) {
            let is_taken = |role: Role| {
                self.has(role.letter()) || if role == Role::Degree { skips_n } else { family.r == RoleOfR::Absent }
            };
            let role = Role::of_unnamed_values(is_taken).next();
            let role = role.with_context(|| {
                let takes = if family.r == RoleOfR::Absent { "only n" } else { "n and r" };
                format!(
                    "{} is one number too many for {}, which takes {takes}; a list has commas, as in 5,7,9",
                    quoted(&value),
                    family.name
                )
            })?;
            self.bind(role.letter(), &value)?;
        }
        Ok(String::new())
    }

    /// Takes the exponent: the only value with no name, or else the value of [`Self::exponent_letter`].
    fn take_exponent(&mut self, purpose: Purpose) -> Result<String> {
        if let Some(second) = self.values.get(1) {
            refuse!(
                "{} follows the exponent; give n as --n N or the modulus as --modulus M, and put an expression with \
                 spaces in quotes",
                quoted(second)
            );
        }
        if let Some(only) = self.values.pop() {
            return Ok(only);
        }
        let example = match purpose {
            Purpose::Inverse | Purpose::Row => "kinv kasami 21 4 or kinv exp 241 --n 21",
            Purpose::Chain => "kinv chain 65537",
            Purpose::Formula => "kinv formula 2^k+2 n=2k",
        };
        let letter =
            self.exponent_letter().with_context(|| format!("the exponent is missing; write as in {example}"))?;
        // As in `d=5 n=2d+1`, the letter may have another use too, and then stays bound.
        Ok(if self.is_mentioned(letter) { letter.to_string() } else { self.unbind(letter).unwrap_or_default() })
    }

    /// The letter that names the exponent, if no value does: L, l or d, in that order. One that another word uses gives
    /// way, so in `l=3 d=2^l+1` it is d.
    pub fn exponent_letter(&self) -> Option<Name> {
        let bound = || EXPONENT_LETTERS.map(Name::from).into_iter().filter(|&letter| self.has(letter));
        bound().find(|&letter| !self.is_mentioned(letter)).or(bound().next())
    }
}

/// The error for a letter with two values. Where they are a formula and a number, as in `n=2t+1 --n 7`, it says which
/// value of t was probably meant.
fn given_twice(letter: Name, first: &str, second: &str) -> Stop {
    let hint = match solution(first, second).or_else(|| solution(second, first)) {
        Some((unknown, value)) => format!("; for both to hold, write {unknown}={value} in place of the number"),
        None => String::new(),
    };
    Stop::refused(format!("{letter} is given twice, as {} and {}{hint}", quoted(first), quoted(second)))
}

/// The letter of a linear formula, and the value of it at which the formula comes to `number`.
fn solution(formula: &str, number: &str) -> Option<(Name, i64)> {
    let [formula, number] = [formula, number].map(|text| Expression::parse("", text).ok());
    let (formula, wanted) = (formula?, Scope::default().count(&number?, 0).ok()?);
    let unknown = formula.mentions().next()?.name;
    let at = |value| Scope::default().trying(unknown, value).count(&formula, i64::MIN / 4).ok();
    let value = (wanted - at(0)?).checked_div(at(1)? - at(0)?)?;
    (at(value)? == wanted).then_some((unknown, value))
}
