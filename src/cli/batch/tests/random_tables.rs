//! This test writes random tables in every format, with awkward text in their unused columns. Every line must be
//! accounted for, every row must give its own query, and a damaged line must be reported and change no other.

use proptest::prelude::*;

use super::{describe, entries};
use crate::cli::batch::{Defaults, Entry, EntryKind};
use crate::cli::sweep::WrittenQuery;
use crate::form::family::Family;
use crate::query::Query;
use crate::query::testing::seeded;

/// A way to write a table.
#[derive(Clone, Copy, Debug)]
enum Style {
    Delimited(char),
    Spaces,
    NoHeader,
    Markdown,
    Latex,
    JsonLines,
    JsonArray,
    IndentedUnderKey,
}

const STYLES: [Style; 10] = [
    Style::Delimited(','),
    Style::Delimited(';'),
    Style::Delimited('\t'),
    Style::Spaces,
    Style::NoHeader,
    Style::Markdown,
    Style::Latex,
    Style::JsonLines,
    Style::JsonArray,
    Style::IndentedUnderKey,
];

/// The columns of every table. kinv uses the first three.
const NAMES: [&str; 5] = ["family", "n", "r", "note", "source"];

/// A row's cells, in the order of [`NAMES`].
type Cells = [String; 5];

/// Random valid rows, whose two notes are made of text that means something in one format or another.
fn rows() -> impl Strategy<Value = Vec<Cells>> {
    let hostile = r##"(family|n|r|L|char|gold|7|\\hline|\\\\|```|sep=;|[-#%\\"'{}\[\],;|&=: \t\n]){0,4}"##;
    let row = ("gold|kasami|exp", 2..99_u32, 1..99_u32, hostile, hostile);
    prop::collection::vec(
        row.prop_map(|(family, n, r, note, source)| [family, n.to_string(), r.to_string(), note, source]),
        1..6,
    )
}

/// Whether an `exp` row has a number in a note, which could rightly put its characteristic in doubt.
fn states_a_number(row: &Cells) -> bool {
    row[0] == "exp" && row[3..].iter().any(|note| note.contains('7'))
}

/// The query that the row should give, made without the batch reader.
fn single_query([family, n, r, ..]: &Cells) -> String {
    let n: u64 = n.parse().unwrap();
    let r: u64 = r.parse().unwrap();
    let query = Family::find(family).map_or(Query::power(&r.into(), n), |family| Query::new(family, n, Some(r)));
    describe(WrittenQuery::new(query.unwrap(), None))
}

impl Style {
    /// The cell as a careful writer of the format would write it.
    fn cell(self, text: &str) -> String {
        let quoted = || format!("\"{}\"", text.replace('"', "\"\""));
        // At the start of a line, these would be a comment in their own right.
        let is_comment = ["# ", "% "].iter().any(|start| text.trim_start().starts_with(start));
        let on_one_line = text.replace(['\n', '\t'], " ");
        match self {
            Self::Delimited(separator) if is_comment || text.contains([separator, '"', '\n']) => quoted(),
            Self::Delimited(_) => text.into(),
            Self::Spaces if text.is_empty() || text.contains([' ', '\t', '"', '\n', '#', '%']) => quoted(),
            Self::Spaces => text.into(),
            Self::NoHeader => on_one_line.replace('"', "'"),
            Self::Markdown => on_one_line.replace('\\', "\\\\").replace('|', "\\|"),
            Self::Latex => ["&", "%", "#"].iter().fold(on_one_line.replace('\\', "\\textbackslash{}"), |text, sign| {
                text.replace(sign, &format!("\\{sign}"))
            }),
            _ => serde_json::to_string(text).unwrap(),
        }
    }

    /// The text of a row, with its columns in the given order.
    fn row(self, cells: &[String], order: &[usize]) -> String {
        let written: Vec<String> = order.iter().map(|&column| self.cell(&cells[column])).collect();
        let members = || order.iter().zip(&written).map(|(&column, cell)| format!("\"{}\": {cell}", NAMES[column]));
        match self {
            Self::Delimited(separator) => written.join(&separator.to_string()),
            Self::Spaces => written.join(" "),
            Self::NoHeader => format!("{} see {}", cells[..3].join(" "), self.cell(&cells[3])),
            Self::Markdown => format!("| {} |", written.join(" | ")),
            Self::Latex => written.join(" & ") + " \\\\",
            Self::JsonLines => format!("{{{}}}", members().collect::<Vec<_>>().join(", ")),
            Self::JsonArray => format!("  {{{}}},", members().collect::<Vec<_>>().join(", ")),
            Self::IndentedUnderKey => {
                format!("    {{\n      {}\n    }},", members().collect::<Vec<_>>().join(",\n      "))
            }
        }
    }

    /// The text above the rows, and the text below them.
    fn frame(self, order: &[usize]) -> (String, &'static str) {
        let header = self.row(&NAMES.map(String::from), order);
        match self {
            Self::Delimited(_) | Self::Spaces => (format!("Our table\n\n{header}\n"), "# the end\n"),
            Self::NoHeader | Self::JsonLines => (String::new(), ""),
            Self::Markdown => (format!("{header}\n|---|--:|\n"), ""),
            Self::Latex => (format!("\\begin{{tabular}}{{|l|r|}}\n{header} \\hline\n"), "\\end{tabular}\n"),
            Self::JsonArray => ("[\n".into(), "]\n"),
            Self::IndentedUnderKey => ("{\n  \"title\": \"ours\",\n  \"rows\": [\n".into(), "  ]\n}\n"),
        }
    }
}

/// For each row of the file, its first line and its query, or `None` if it was refused. It checks that the entries
/// cover every line.
fn read_rows(file: &str) -> Vec<(u64, Option<String>)> {
    let (entries, fatal) = entries(&Defaults::default(), file.as_bytes());
    assert!(fatal.is_none(), "{fatal:?}\n{file}");
    for line in 1..=file.lines().count() as u64 {
        assert!(entries.iter().any(|entry| entry.lines.contains(&line)), "line {line} is lost:\n{file}");
    }
    let as_row = |Entry { lines, kind }| match kind {
        EntryKind::Plain(row) => Some((*lines.start(), row.into_query().map(describe).ok())),
        EntryKind::Query(written) => Some((*lines.start(), Some(describe(*written)))),
        EntryKind::Refused(_) => Some((*lines.start(), None)),
        EntryKind::NotARow | EntryKind::Doubt(_) | EntryKind::Account(_) => None,
    };
    entries.into_iter().filter_map(as_row).collect()
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn every_row_is_its_own_query_and_damage_stays_in_its_line(
        mut rows in rows(),
        order in Just(vec![0, 1, 2, 3, 4]).prop_shuffle(),
        (damaged, column, damage) in (any::<prop::sample::Index>(), 0..3_usize, "\\?|family|\\\\foo|1\\.5|#REF!|unclosed"),
    ) {
        rows.retain(|row| !states_a_number(row));
        prop_assume!(!rows.is_empty());
        let damaged = damaged.index(rows.len());
        for style in STYLES {
            let (above, below) = style.frame(&order);
            let mut written: Vec<String> = rows.iter().map(|row| style.row(row, &order) + "\n").collect();
            let first_line = |index: usize| (above.clone() + &written[..index].concat()).lines().count() as u64 + 1;
            let mut expected: Vec<_> = rows.iter().enumerate().map(|(index, row)| (first_line(index), Some(single_query(row)))).collect();
            let file = format!("{above}{}{below}", written.concat());
            prop_assert_eq!(&read_rows(&file), &expected, "{}", file);

            let mut bad_row = rows[damaged].clone();
            bad_row[column].clone_from(&damage);
            written[damaged] = match style {
                // An open quote would pair with one later in its own row, as it must.
                Style::Delimited(_) | Style::Spaces if written[damaged].contains('"') => style.row(&bad_row, &order),
                Style::Delimited(_) | Style::Spaces | Style::NoHeader => style.row(&bad_row, &order).replace("unclosed", "\"7"),
                _ => style.row(&bad_row, &order).replace("\"unclosed\"", "\"7"),
            } + "\n";
            expected[damaged].1 = None;
            let file = format!("{above}{}{below}", written.concat());
            prop_assert_eq!(&read_rows(&file), &expected, "{}", file);
        }
    }
}
