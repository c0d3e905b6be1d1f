//! This module checks the text that a row does not use: other columns, notes and titles.
//!
//! Such text cannot change a query that is stated in full. But where a row leaves a value to a default, an unused
//! number may be the very value that was meant. The default is then *in doubt*, and the row is refused.

use std::collections::BTreeSet;

use anyhow::{Result, bail, ensure};
use num_bigint::BigUint;
use num_traits::Pow;

use crate::cli::read::expression::{Expression, parse_digits};
use crate::cli::read::scope::Scope;
use crate::cli::terminal::quoted;
use crate::number::Prime;
use crate::query::{Error, Query};

/// The labels: names whose numbers are plainly no part of a query. Many are the names of kinv's own output fields. The
/// field d is left out on purpose, since papers use d for an exponent or a degree of extension.
const LABELS: &str = "# id no nr num number index idx row line item entry unnamed name label title note notes comment \
    comments remark remarks description source src ref reference year date page table section test count rounds bits time \
    ms seconds limbs chain multiplications squarings walsh coset inverse inv result answer e invertible factor dec bin hex positions digits weight degree carry matrix \
    case method checks leader class uniformity spectrum nonlinearity boomerang collision";

/// The most numbers that a title, or the objects nested in a row, may state when a row takes a default. A title's
/// numbers are checked again for each such row, so the limit keeps the time linear.
const MAX_NAMED_NUMBERS: usize = 256;

/// Words after which a number speaks of the characteristic.
const FIELD_WORDS: [&str; 8] = ["char", "characteristic", "prime", "base", "field", "gf", "f", "mathbb"];

/// A cell whose name is none of kinv's columns.
#[derive(Clone, Copy)]
pub(super) struct UnusedCell<'a> {
    pub(super) name: &'a str,
    pub(super) text: &'a str,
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
}

/// Whether the name says that its numbers are not a query's: it is empty, or it has one of the [`LABELS`] and none of
/// the [`FIELD_WORDS`] in it.
pub(super) fn is_label(name: &str) -> bool {
    let name = name.to_lowercase();
    let words = || name.split(|character: char| !character.is_alphabetic() && character != '#');
    let is_listed = |word| LABELS.split(' ').any(|label| label == word);
    name.is_empty() || (words().any(is_listed) && !words().any(|word| FIELD_WORDS.contains(&word)))
}

/// Each name and number that a note states, as in `k = 5`, `char 3` or `GF(3^5)`.
fn stated_numbers(note: &str) -> impl Iterator<Item = (&str, &str)> {
    let is_digit = |character: char| character.is_ascii_digit();
    let starts = note.match_indices(is_digit).map(|(at, _)| at).filter(move |&at| !note[..at].ends_with(is_digit));
    starts.filter_map(move |at| stated_number_at(note, at))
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
    let before = note[..at].trim_end_matches([' ', '=', ':', '(', '{', '}', '_', '.']);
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
    /// Whether this number, under this name, could be meant in place of the default.
    fn is_put_in_doubt_by(self, name: &str, number: &str) -> bool {
        if is_label(name) {
            return false;
        }
        let value =
            Expression::parse("", &number.replacen(',', ".", 1)).and_then(|number| Scope::default().parameter(&number));
        let Some(value) = value.ok().flatten().and_then(|value| value.to_biguint()) else { return false };
        match self {
            Self::Count { name: assumed_name, value: assumed } => {
                value != assumed.into() && (!["n", "r"].contains(&name) || name == assumed_name)
            }
            // These letters usually stand for an exponent or its parameters, and not for a characteristic.
            Self::Binary { .. } if name.len() == 1 && "dhijklmnrstw".contains(&name.to_lowercase()) => false,
            Self::Binary { n } => suggests_odd_characteristic(value, n),
        }
    }

    /// Refuses the row if a number in its unused cells, in its note or `around` it could be meant in place of the
    /// default.
    pub(super) fn require_no_doubt(self, cells: &[UnusedCell], note: &str, around: &[&NamedNumbers]) -> Result<()> {
        let in_cells =
            cells.iter().flat_map(|cell| [(cell.name, cell.text)].into_iter().chain(stated_numbers(cell.text)));
        let (what, column) = match self {
            Self::Binary { .. } => ("characteristic", "char"),
            Self::Count { name, .. } => (name, name),
        };
        let value = match self {
            Self::Binary { .. } => 2,
            Self::Count { value, .. } => value,
        };
        let are_few = around.iter().all(|numbers| numbers.0.len() <= MAX_NAMED_NUMBERS);
        ensure!(are_few, "too many numbers around this row could be the {what}; state {column} in the row");
        let in_surroundings =
            around.iter().flat_map(|numbers| &numbers.0).map(|(name, number)| (&name[..], &number[..]));
        let mut numbers = in_cells.chain(stated_numbers(note)).chain(in_surroundings);
        let Some((name, number)) = numbers.find(|(name, number)| self.is_put_in_doubt_by(name, number)) else {
            return Ok(());
        };
        let name = quoted(name);
        let number = quoted(number);
        bail!(
            "is {name}, which is {number}, the {what}? If so, give the row its {column}; if not, state {column} = {value}"
        )
    }
}

/// Refuses a row that is taken to be binary, if it lists an inverse that is not the binary one. Such a row may come
/// from kinv's own table for another characteristic, printed without the field `char`.
pub(super) fn require_binary_inverse(query: &Query, cells: &[UnusedCell]) -> Result<()> {
    let is_inverse = |cell: &&UnusedCell| ["dec", "inverse"].iter().any(|name| cell.name.eq_ignore_ascii_case(name));
    // kinv prints at most these two. The limit keeps a row with many such columns from being inverted for each.
    for cell in cells.iter().filter(is_inverse).take(2) {
        let Some(listed) = parse_digits(cell.text.as_bytes(), 10) else { continue };
        let agrees = match query.invert() {
            Err(Error::NotInvertible(_)) => false,
            inverse => inverse?.to_biguint()? == listed,
        };
        let name = cell.name.to_lowercase();
        ensure!(agrees, "{name} is not the inverse in characteristic 2; state the characteristic, as char");
    }
    Ok(())
}
