//! Text that a row does not use: other columns, notes and titles.
//!
//! It cannot change a query that is stated in full. But where a row leaves something to a default,
//! an unused number may be the very value that was meant, and then the row is refused.

use std::collections::BTreeSet;

use anyhow::{Result, bail, ensure};
use num_bigint::BigUint;
use num_traits::Pow;

use crate::cli::read::expression::{Expression, parse_digits};
use crate::cli::read::scope::Scope;
use crate::cli::terminal::quoted;
use crate::number::Prime;
use crate::query::{Error, Query};

/// Names of what is plainly no parameter, with the words in the names of kinv's own fields. The field d is left out,
/// since papers use d for an exponent or a degree of extension.
const LABELS: &str = "# id no nr num number index idx row line item entry unnamed name label title note notes comment \
    comments remark remarks description source src ref reference year date page table section test count rounds bits time \
    ms seconds limbs chain multiplications squarings walsh coset inverse inv result answer e invertible factor dec bin hex positions digits weight degree carry matrix \
    case method checks leader class uniformity spectrum nonlinearity";

/// A title is looked at again for each row, so it may not state more numbers than this.
const MAX_REMARKS: usize = 256;

/// Words after which a number speaks of the characteristic.
const FIELD_WORDS: [&str; 8] = ["char", "characteristic", "prime", "base", "field", "gf", "f", "mathbb"];

/// A cell's text, under the name of its column.
#[derive(Clone, Copy)]
pub(super) struct Unused<'a> {
    pub(super) name: &'a str,
    pub(super) text: &'a str,
}

/// The numbers that text around a row gives a name to: a note, a title, or the objects inside a JSON row.
#[derive(Default)]
pub(super) struct Remarks(BTreeSet<(String, String)>);

impl Remarks {
    pub(super) fn of_members(members: Vec<(String, String)>) -> Self {
        let mut remarks = Self::default();
        for (name, text) in members {
            remarks.add_text(&text);
            remarks.add(&name, &text);
        }
        remarks
    }

    pub(super) fn add_text(&mut self, text: &str) {
        for (name, number) in stated_numbers(text) {
            self.add(name, number);
        }
    }

    fn add(&mut self, name: &str, number: &str) {
        if !is_label(name) && number.contains(|sign: char| sign.is_ascii_digit()) {
            self.0.insert((name.into(), number.into()));
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// What a row left unsaid, and the value that it would get.
#[derive(Clone, Copy)]
pub(super) enum Assumed {
    Binary { n: u64 },
    Count { name: &'static str, value: u64 },
}

/// Whether the name says that its numbers are not a query's.
pub(super) fn is_label(name: &str) -> bool {
    let name = name.to_lowercase();
    let words = || name.split(|character: char| !character.is_alphabetic() && character != '#');
    let is_plain = |word| LABELS.split(' ').any(|label| label == word);
    name.is_empty() || (words().any(is_plain) && !words().any(|word| FIELD_WORDS.contains(&word)))
}

/// Each `name = 5`, `char 3` and `GF(3` in a note.
fn stated_numbers(note: &str) -> impl Iterator<Item = (&str, &str)> {
    let is_digit = |character: char| character.is_ascii_digit();
    let starts = note.match_indices(is_digit).map(|(at, _)| at).filter(move |&at| !note[..at].ends_with(is_digit));
    starts.filter_map(move |at| {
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
    })
}

impl Assumed {
    fn could_be(self, name: &str, number: &str) -> bool {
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
            // These letters are an exponent's own.
            Self::Binary { .. } if name.len() == 1 && "dhijklmnrstw".contains(&name.to_lowercase()) => false,
            // P, or the size of the field, or the modulus.
            Self::Binary { n } => {
                let is_prime = |number: BigUint| matches!(Prime::test(number), Ok(Some(_)));
                // The modulus p^n - 1 is even, so this turns it into the size and leaves the size as it is.
                let size = &value | BigUint::from(1_u32);
                let root =
                    u32::try_from(n).ok().filter(|&n| n > 1 && u64::from(n) < size.bits()).map(|n| size.nth_root(n));
                root.is_some_and(|root| Pow::pow(&root, n) == size && is_prime(root)) || is_prime(value)
            }
        }
    }

    /// Refuses the default if any of the text could stand for another value.
    pub(super) fn require_certain(self, cells: &[Unused], note: &str, around: &[&Remarks]) -> Result<()> {
        let in_cells =
            cells.iter().flat_map(|cell| [(cell.name, cell.text)].into_iter().chain(stated_numbers(cell.text)));
        let (what, column, value) = match self {
            Self::Binary { .. } => ("characteristic", "char", 2),
            Self::Count { name, value } => (name, name, value),
        };
        let are_few = around.iter().all(|remarks| remarks.0.len() <= MAX_REMARKS);
        ensure!(are_few, "too many numbers around this row could be the {what}; state {column} in the row");
        let remarks = around.iter().flat_map(|remarks| &remarks.0).map(|(name, number)| (&name[..], &number[..]));
        let mut numbers = in_cells.chain(stated_numbers(note)).chain(remarks);
        let Some((name, number)) = numbers.find(|(name, number)| self.could_be(name, number)) else { return Ok(()) };
        let (name, number) = (quoted(name), quoted(number));
        bail!(
            "is {name}, which is {number}, the {what}? If so, give the row its {column}; if not, state {column} = {value}"
        )
    }
}

/// Refuses a row that is taken to be binary, if it lists an inverse that is not the binary one. It may be from kinv's
/// own table of another characteristic, printed without its `char`.
pub(super) fn require_binary_inverse(query: &Query, cells: &[Unused]) -> Result<()> {
    let is_inverse = |cell: &&Unused| ["dec", "inverse"].iter().any(|name| cell.name.eq_ignore_ascii_case(name));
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
