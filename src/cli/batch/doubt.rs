//! This module checks the text that a row does not use: other columns, notes and titles.
//!
//! Such text cannot change a query that is stated in full. But where a row leaves a value to a default, an unused
//! number may be the very value that was meant. The default is then *in doubt*, and the row is refused.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use num_traits::Pow;

use super::column::{Column, Use};
use super::number::is_blank;
use crate::cli::answer::{FIELDS, Needs, glimpse};
use crate::cli::meaning::known_primes::as_prime_power;
use crate::cli::meaning::{Scope, as_letter};
use crate::cli::syntax::{Expression, parse_digits};
use crate::cli::terminal::{Result, Stop, quoted, require};
use crate::number::Prime;
use crate::query::AnyQuery;

/// The *labels* are the names whose numbers are plainly no part of a query: these, and the fields of kinv's answers.
const LABELS: &str = "# id no nr num number index idx row line item entry unnamed name label title note notes comment \
    comments remark remarks description source src ref reference year date page table section test count rounds bits time \
    ms seconds coset factor inv result answer";

/// The most numbers that a title, or the objects nested in a row, may state when a row takes a default. A title's
/// numbers are checked again for each such row, so the limit keeps the time linear.
const MAX_NAMED_NUMBERS: usize = 256;

/// Words after which a number speaks of the characteristic.
const FIELD_WORDS: [&str; 9] = ["char", "characteristic", "prime", "base", "field", "gf", "f", "𝔽", "mathbb"];

/// A cell that the query does not use.
#[derive(Clone, Copy)]
pub(super) struct UnusedCell<'a> {
    pub(super) name: &'a str,
    pub(super) text: &'a str,
}

/// A number that the query does not use, and that could be meant in place of a default.
pub(super) struct Rival {
    pub(super) name: String,
    number: String,
}

/// The pairs of a name and a number, such as `p = 3`, that a title or the JSON around and inside a row states.
#[derive(Default)]
pub(super) struct NamedNumbers(BTreeSet<(String, String)>);

impl NamedNumbers {
    /// The numbers in JSON members, given as keys and values: each value itself, and any number that its text names.
    pub(super) fn of_members(members: Vec<(String, String)>) -> Self {
        let mut numbers = Self::default();
        for (name, text) in members {
            numbers.add_text(&text);
            numbers.add(&name, &text);
        }
        numbers
    }

    /// Adds every number that the text gives a name to.
    pub(super) fn add_text(&mut self, text: &str) {
        for (name, number) in stated_numbers(text) {
            self.add(name, number);
        }
    }

    /// Adds one pair, unless its name is a label or its value has no digit.
    fn add(&mut self, name: &str, number: &str) {
        if !is_label(name) && number.contains(|character: char| character.is_ascii_digit()) {
            self.0.insert((name.into(), number.into()));
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// A default that a row took for a value that it did not state.
#[derive(Clone, Copy)]
pub(super) enum Assumption {
    /// The characteristic is 2. The row's n is needed to recognise the size or the modulus of another field.
    Binary { n: u64 },
    /// n or r, as `name` says, has this value.
    Count { name: &'static str, value: u64 },
    /// r has this value, which is that of another letter.
    Letter { value: u64 },
}

/// Whether the name says that its numbers are not a query's: it is empty, or it has a label and none of
/// the [`FIELD_WORDS`] in it.
pub(super) fn is_label(name: &str) -> bool {
    let name = name.to_lowercase();
    let words = || name.split(|character: char| !character.is_alphabetic() && character != '#');
    let is_listed = |word| LABELS.split(' ').any(|label| label == word) || is_field_of_an_answer(word);
    name.is_empty() || (words().any(is_listed) && !words().any(|word| FIELD_WORDS.contains(&word)))
}

/// Whether kinv prints a column of this name, and it is no part of the query.
fn is_field_of_an_answer(name: &str) -> bool {
    Column::named(name).is_none() && FIELDS.iter().any(|field| field.name == name && !field.needs(Needs::ALONE))
}

/// Each name and number that a note states, as in `k = 5`, `char 3` or `GF(3^5)`.
fn stated_numbers(note: &str) -> impl Iterator<Item = (&str, &str)> {
    let is_digit = |character: char| character.is_ascii_digit();
    let starts = note.match_indices(is_digit).map(|(at, _)| at).filter(move |&at| !note[..at].ends_with(is_digit));
    starts.filter_map(move |at| Some((stated_number_at(note, at)?, at))).flat_map(move |((name, number), at)| {
        // A prime may be written as `p = 2^31 - 1`, of which the first number is only the start.
        let whole = arithmetic_at(&note[at..]).filter(|whole| whole.len() > number.len() && names_a_field(name));
        [Some(number), whole].into_iter().flatten().map(move |number| (name, number))
    })
}

/// Whether a number with this name speaks of the characteristic or the size of a field.
fn names_a_field(name: &str) -> bool {
    let name = name.to_lowercase();
    name == "p" || name == "q" || FIELD_WORDS.contains(&name.as_str())
}

/// The short expression in digits that starts the text, such as `2^{31} - 1`.
fn arithmetic_at(text: &str) -> Option<&str> {
    const MAX_LEN: usize = 64;
    let len = text.bytes().take(MAX_LEN).take_while(|byte| b"0123456789^+-*{} ".contains(byte)).count();
    let is_whole = |part: &&str| {
        part.ends_with(|last: char| last.is_ascii_digit() || last == '}')
            && part.matches('{').count() == part.matches('}').count()
    };
    (1..=len).rev().map(|len| &text[..len]).find(is_whole)
}

/// The odd characteristic that a caption or a heading names, as in `p = 3` or `GF(3^5)`.
pub(super) fn odd_characteristic_in(heading: &str) -> Option<BigUint> {
    let odd_prime = |(_, number)| {
        let value = Scope::default().short_whole(&Expression::parse("", number).ok()?).ok()??.to_biguint()?;
        as_prime_power(value).ok()?.map(|(prime, _)| prime).filter(|prime| prime.bit(0))
    };
    stated_numbers(heading).filter(|(name, _)| names_a_field(name)).take(MAX_NAMED_NUMBERS).find_map(odd_prime)
}

/// The name before the number that starts at `at`, and that number. A number counts as stated only if `=` or one of the
/// [`FIELD_WORDS`] comes before it, and no letter is attached to its end.
fn stated_number_at(note: &str, at: usize) -> Option<(&str, &str)> {
    let (prefix, radix) = if note[at..].starts_with("0x") { (2, 16) } else { (0, 10) };
    let after = note[at + prefix..].trim_start_matches(|character: char| character.is_digit(radix));
    if after.starts_with(|next: char| next.is_ascii_alphanumeric()) {
        return None;
    }
    let number = &note[at..note.len() - after.len()];
    let before = note[..at].trim_end_matches([' ', '=', ':', '(', '{', '}', '_', '.', '$', '~']);
    let name = &before[before.trim_end_matches(char::is_alphabetic).len()..];
    let is_stated = note[before.len()..at].contains('=') || FIELD_WORDS.contains(&name.to_lowercase().as_str());
    is_stated.then_some((name, number))
}

/// Whether the value is an odd prime p, the size p^n of its field, or the modulus p^n − 1.
fn suggests_odd_characteristic(value: BigUint, n: u64) -> bool {
    let is_prime = |number: BigUint| matches!(Prime::test(number), Ok(Some(_)));
    // The modulus p^n - 1 is even, so this turns it into the size and leaves the size as it is.
    let size = &value | BigUint::from(1_u32);
    let root = u32::try_from(n).ok().filter(|&n| n > 1 && u64::from(n) < size.bits()).map(|n| size.nth_root(n));
    root.is_some_and(|root| Pow::pow(&root, n) == size && is_prime(root)) || is_prime(value)
}

impl Assumption {
    /// What a message calls the value.
    pub(super) fn what(self) -> &'static str {
        match self {
            Self::Binary { .. } => "characteristic",
            Self::Count { name, .. } => name,
            Self::Letter { .. } => "r",
        }
    }

    /// Whether this number, under this name, could be meant in place of the default. A letter that could be r
    /// may be written in the letters of `scope`.
    fn is_put_in_doubt_by(self, name: &str, number: &str, scope: Scope) -> bool {
        if is_label(name) && !matches!(self, Self::Letter { .. }) {
            return false;
        }
        let scope = if as_letter(name).is_some() && self.what() == "r" { scope } else { Scope::default() };
        let value = scope
            .parse(&number.replacen(',', ".", 1), |text| Expression::parse("", text))
            .and_then(|number| scope.short_whole(&number));
        let Some(value) = value.ok().flatten().and_then(|value| value.to_biguint()) else { return false };
        match self {
            Self::Count { name: assumed_name, value: assumed } => {
                value != assumed.into() && (!["n", "r"].contains(&name) || name == assumed_name)
            }
            Self::Letter { value: assumed } => value != assumed.into(),
            // These letters usually stand for an exponent or its parameters, and not for a characteristic.
            Self::Binary { .. } if name.len() == 1 && "dhijklmnrstw".contains(&name.to_lowercase()) => false,
            Self::Binary { n } => suggests_odd_characteristic(value, n),
        }
    }

    /// The first number in a row's unused `cells`, in its `note` or `around` it that could be meant in place of the default.
    pub(super) fn rival(
        self,
        cells: &[UnusedCell],
        note: &str,
        around: &[&NamedNumbers],
        scope: Scope,
    ) -> Result<Option<Rival>> {
        let what = self.what();
        let are_few = around.iter().all(|numbers| numbers.0.len() <= MAX_NAMED_NUMBERS);
        require!(are_few, "too many numbers around this row could be the {what}; give the row its {what}");
        let in_cells =
            cells.iter().flat_map(|cell| [(cell.name, cell.text)].into_iter().chain(stated_numbers(cell.text)));
        let in_surroundings =
            around.iter().flat_map(|numbers| &numbers.0).map(|(name, number)| (&name[..], &number[..]));
        let mut numbers = in_cells.chain(stated_numbers(note)).chain(in_surroundings);
        let rival = numbers.find(|(name, number)| self.is_put_in_doubt_by(name, number, scope));
        Ok(rival.map(|(name, number)| Rival { name: name.into(), number: number.into() }))
    }

    /// The refusal of a row that has a rival, with the options that settle it either way. If the rival is a column,
    /// `columns_with` gives the `--columns` that takes it as something else.
    pub(super) fn refusal(self, Rival { name, number }: &Rival, columns_with: impl Fn(Use) -> Option<String>) -> Stop {
        let (if_so, if_not) = match self {
            Self::Binary { .. } => {
                let value = Expression::parse("", number).and_then(|number| Scope::default().short_whole(&number));
                // The number is the prime, the size of the field, or its modulus.
                let size = value.ok().flatten().and_then(|value| value.to_biguint()).unwrap_or_default() | BigUint::ONE;
                let (prime, degree) = as_prime_power(size).ok().flatten().unwrap_or_default();
                let as_column = columns_with(Column::Char.into()).filter(|_| degree == 1);
                (as_column.unwrap_or(format!("--char {}", glimpse::number(&prime))), "--char 2".into())
            }
            Self::Count { value, .. } | Self::Letter { value } => {
                let letter = self.what();
                let as_word = |value: &str| format!("the word {letter}={}", quoted(value).trim_matches('\''));
                let as_column = columns_with(Use::of_name(letter));
                (as_column.unwrap_or(as_word(number)), columns_with(Use::Unused).unwrap_or(as_word(&value.to_string())))
            }
        };
        let question = format!("is {}, which is {}, the {}?", quoted(name), quoted(number), self.what());
        Stop::refused(question).advise(|| format!(" If so, give {if_so}; if not, {if_not}"))
    }
}

/// The cells `dec` and `inverse`, each with its value if that is in decimal.
pub(super) fn listed_inverses<'a>(cells: &'a [UnusedCell]) -> impl Iterator<Item = (UnusedCell<'a>, Option<BigUint>)> {
    let is_inverse = |cell: &&UnusedCell| ["dec", "inverse"].iter().any(|name| cell.name.eq_ignore_ascii_case(name));
    // kinv prints at most these two. The limit keeps a row with many such columns from being inverted for each.
    cells.iter().filter(is_inverse).take(2).map(|cell| (*cell, parse_digits(cell.text.as_bytes(), 10)))
}

/// Refuses a row that lists another inverse than its query has. The query rests on the `guesses`, and the row may come
/// from a table that kinv printed without those fields. In kinv's own tables, a blank says that there is no inverse.
pub(super) fn require_listed_inverse(
    query: &AnyQuery,
    cells: &[UnusedCell],
    is_kinvs_own: bool,
    guesses: &[&str],
) -> Result<()> {
    for (cell, listed) in
        listed_inverses(cells).filter(|(cell, listed)| listed.is_some() || (is_kinvs_own && is_blank(cell.text)))
    {
        let inverse = query.solve(None)?.inverse.ok().map(|inverse| inverse.value()).transpose()?;
        let (name, guesses) = (cell.name.to_lowercase(), guesses.join(" and the "));
        require!(
            inverse == listed,
            "{name} is not the inverse of the query as it is read; state the {guesses}, as with --columns or --char"
        );
    }
    Ok(())
}
