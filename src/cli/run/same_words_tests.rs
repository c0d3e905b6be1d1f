//! Tests that random words mean the same as arguments, as a row of a batch, and as cells under a header.

use proptest::prelude::*;
use proptest::sample::select;

use super::command;
use crate::cli::batch::{Defaults, EntryKind, Reader};
use crate::cli::meaning::as_letter;
use crate::cli::sweep::{Detail, Sweep, WrittenQuery};
use crate::cli::terminal::{Result, Stop};
use crate::query::testing::seeded;

/// A query as its command, and its words. A word with no name has an empty one.
#[derive(Clone, Debug)]
struct Query {
    command: &'static str,
    words: Vec<(String, String)>,
}

/// Queries in two letters, which the templates call A and B. Many are bad: a letter may be unbound, unused or circular.
fn queries() -> impl Strategy<Value = Query> {
    let letter = || select(&["t", "k", "i", "m", "s", "d", "e", "l", "L", "r", "q", "K", "α", "alpha", "δ"][..]);
    let count = || select(&["1", "2", "3", "4", "5", "7", "9", "B-1", "2B", "A+1", "(n-1)/2", "2^B"][..]);
    let n = select(&["7", "9", "12", "2A+1", "4A", "A+B+3", "2B+1", "3A"][..]);
    let exponent = select(
        &["5", "2^A+1", "AB", "(2^(A*B)-1)/(2^B-1)", "q-2", "p^A+2", "A", "3^B+2", "2A+1", r"\sum_{j=0}^{A}2^{jB}"][..],
    );
    let command = select(&["gold", "kasami", "bl", "welch", "mersenne", "exp", "exp", "exp"][..]);
    let maybe = |strategy, chance| prop::option::weighted(chance, strategy);
    let values =
        (maybe(n.boxed(), 0.9), maybe(count().boxed(), 0.3), maybe(count().boxed(), 0.85), maybe(count().boxed(), 0.4));
    let p = prop::option::weighted(0.15, select(&["2", "3", "A"][..]));
    (command, (letter(), letter()), values, exponent, p, any::<[bool; 3]>()).prop_flat_map(
        |(command, (a, b), (n, r, value_of_a, value_of_b), exponent, p, [names_last, has_capital_a, has_capital_n])| {
            let last = match command {
                "exp" => Some((if names_last { "L" } else { "" }, exponent)),
                _ => r.map(|r| (if names_last || n.is_none() { "r" } else { "" }, r)),
            };
            let name_of_a = if has_capital_a && a.len() == 1 { a.to_uppercase() } else { a.into() };
            let named =
                [(if has_capital_n { "N" } else { "n" }, n), ("p", p), (&name_of_a, value_of_a), (b, value_of_b)];
            let words = named.into_iter().filter_map(|(name, value)| Some((name, value?))).chain(last);
            let spelled = |value: &str| value.replace('A', a).replace('B', b);
            let words: Vec<_> = words.map(|(name, value)| (name.into(), spelled(value))).collect();
            Just(words).prop_shuffle().prop_map(move |words| Query { command, words })
        },
    )
}

fn describe(written: &WrittenQuery) -> String {
    let query = &written.query;
    let (family, n, p) = (query.family_name(), query.n(), query.characteristic());
    format!(
        "{family} n={n} p={p} r={:?} L={:?} {:?}",
        written.parameter,
        query.exponent_value(),
        written.notation.iter().flat_map(|notation| &notation.doubts).collect::<Vec<_>>()
    )
}

impl Query {
    fn typed(&self) -> impl Iterator<Item = String> {
        let word =
            |(name, value): &(String, String)| if name.is_empty() { value.clone() } else { format!("{name}={value}") };
        [self.command.into()].into_iter().chain(self.words.iter().map(word))
    }

    fn as_arguments(&self) -> Result<String> {
        let matches =
            command::build().no_binary_name(true).try_get_matches_from(self.typed()).map_err(Stop::refused)?;
        let (command, arguments) = matches.subcommand().unwrap();
        let queries = Sweep::of_arguments(command, arguments)?;
        Ok(describe(&queries.query_at(&queries.only_point()?, None, Detail::Letters)?))
    }

    /// The query without the word that an error of the command line calls unused. A word in an `alpha` that is not
    /// bound is reported as unreadable instead.
    fn without_unused(&self, error: &Stop) -> Option<Self> {
        let message = error.to_string();
        let unreadable = error.culprit().filter(|place| place.text.contains("alpha"));
        let letter = message.strip_suffix(" is given, but nothing uses it").or(unreadable.map(|place| &*place.name))?;
        let is_it = |name: &str| name == letter || (letter == "α" && name == "alpha") || (letter == "r" && name == "R");
        let words: Vec<_> = self.words.iter().filter(|(name, _)| !is_it(name)).cloned().collect();
        (words.len() < self.words.len()).then_some(Self { words, ..*self })
    }

    /// Whether the row may have an answer that the same arguments lack, by what only a file's reader knows: the order
    /// `exp N L`, a note, or that a letter may have two cells.
    fn is_only_for_a_batch(&self) -> bool {
        let has_bare_value = self.words.iter().any(|(name, _)| name.is_empty());
        let is_repeated = |(name, _): &(String, _)| {
            self.words.iter().filter(|(other, _)| as_letter(other) == as_letter(name)).count() > 1
        };
        let is_r = |name: &String| name.is_empty() || name.eq_ignore_ascii_case("r");
        let lacks_n = !self.words.iter().any(|(name, _)| name.eq_ignore_ascii_case("n"));
        let has_two_rs = self.command != "exp" && self.words.iter().filter(|(name, _)| is_r(name)).count() > 1;
        (has_bare_value && (self.command == "welch" || (self.command == "exp" && lacks_n)))
            || has_two_rs
            || self.words.iter().any(is_repeated)
    }

    /// The same words as one table in each format, if a header can name them.
    fn as_tables(&self) -> Vec<String> {
        let unnamed = if self.command == "exp" { "exponent" } else { "r" };
        let names = self.words.iter().map(|(name, _)| if name.is_empty() { unnamed } else { name });
        let names: Vec<&str> = ["family"].into_iter().chain(names).collect();
        let cells: Vec<&str> = [self.command].into_iter().chain(self.words.iter().map(|(_, value)| &**value)).collect();
        let is_repeated = |name: &&str| names.iter().filter(|other| other.eq_ignore_ascii_case(name)).count() > 1;
        // A column with such a name describes a family's member, unless an expression has that letter.
        let describes = |name: &&str| {
            self.command != "exp" && "dDeElLδ".contains(name) && !cells[1..].iter().any(|cell| cell.contains(name))
        };
        // One name alone is no header.
        if names.len() < 2 || names.iter().any(|name| is_repeated(name) || describes(name)) {
            return Vec::new();
        }
        let table = |before: &str, between, after: &str| {
            [&names, &cells].map(|row| format!("{before}{}{after}\n", row.join(between))).concat()
        };
        let members: Vec<_> = names.iter().zip(&cells).map(|(name, cell)| format!("\"{name}\": {cell:?}")).collect();
        let json = format!("{{{}}}", members.join(", "));
        vec![
            table("", ",", ""),
            table("", ";", ""),
            table("", "\t", ""),
            table("", " ", ""),
            table("| ", " | ", " |"),
            table("$", "$ & $", r"$ \\"),
            json,
        ]
    }
}

/// What an error says is wrong. The advice that follows differs between a file and the command line.
fn without_advice(error: &Stop) -> String {
    error.to_string().split(';').next().unwrap_or_default().into()
}

/// The query of a batch that has one row.
fn as_batch(file: &str) -> Result<String> {
    let defaults = Defaults::default();
    let mut reader = Reader::new(file.as_bytes(), &defaults, None);
    let mut rows = Vec::new();
    while reader.read_more()? {
        while let Some(entry) = reader.next_available()? {
            match entry.kind {
                EntryKind::Plain(row) => rows.push(describe(&row.into_query()?)),
                EntryKind::Query(written) => rows.push(describe(&written)),
                EntryKind::Refused(error) => return Err(error),
                EntryKind::Doubt(_) | EntryKind::Account(_) | EntryKind::NotARow => {}
            }
        }
    }
    assert_eq!(rows.len(), 1, "{file}");
    Ok(rows.remove(0))
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_row_means_what_its_words_mean_as_arguments(query in queries()) {
        let mut expected = query.as_arguments();
        // A batch may have cells that nothing uses. It must then refuse the row, or answer as if they were not there.
        let mut used = query.clone();
        while let Some(fewer) = expected.as_ref().err().and_then(|error| used.without_unused(error)) {
            expected = fewer.as_arguments();
            used = fewer;
        }
        let has_unused = used.words.len() < query.words.len();
        let row = Vec::from_iter(query.typed()).join(" ");
        for file in [row].into_iter().chain(query.as_tables()) {
            // With no header, a bad value that has no name may be blamed as n.
            let is_read_by_place = file.starts_with(query.command) && query.words.iter().any(|(name, _)| name.is_empty());
            // An unused cell may be the field r, or raise a doubt.
            let without_r = |text: &String| text.split('[').next().unwrap().split(' ').filter(|part| !part.starts_with("r=")).collect::<String>();
            match (as_batch(&file), &expected) {
                (Ok(found), Ok(expected)) if has_unused => prop_assert_eq!(without_r(&found), without_r(expected), "{}", file),
                (Ok(found), Ok(expected)) => prop_assert_eq!(&found, expected, "{}", file),
                // With no value for e, `2e+1` is 20 as an argument, and may be a rounded number in a file.
                (Err(error), _) if error.to_string().contains("spreadsheet") => prop_assert!(!query.words.iter().any(|(name, _)| name == "e"), "{}", file),
                (Err(error), Ok(_)) => prop_assert!(has_unused, "{}: {}", file, error),
                (Ok(found), Err(error)) => prop_assert!(query.is_only_for_a_batch(), "{}: {}, but {}", file, found, error),
                (Err(error), Err(expected)) => prop_assert!(
                    has_unused || is_read_by_place || query.is_only_for_a_batch() || without_advice(&error) == without_advice(expected),
                    "{}: {}, but {}", file, error, expected
                ),
            }
        }
    }
}
