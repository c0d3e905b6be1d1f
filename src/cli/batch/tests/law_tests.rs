//! Two laws of the reader: unused text is never passed over in silence, and the ends of the reads do not matter.

use std::io::Read;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{describe, entries, flags};
use crate::cli::batch::{Defaults, Entry, EntryKind};
use crate::query::testing::seeded;

/// All that a batch makes of its input.
#[derive(Debug, Default, PartialEq)]
struct Transcript {
    queries: Vec<String>,
    refusals: Vec<String>,
    messages: Vec<String>,
}

fn transcript(defaults: &Defaults, input: impl Read) -> Transcript {
    let (entries, fatal) = entries(defaults, input);
    let mut all = Transcript { refusals: Vec::from_iter(fatal.map(|stop| stop.message())), ..Transcript::default() };
    for Entry { lines, kind } in entries {
        match kind {
            EntryKind::Plain(row) => all.queries.push(describe(row.into_query().unwrap())),
            EntryKind::Query(written) => all.queries.push(describe(*written)),
            EntryKind::Refused(stop) => all.refusals.push(format!("{lines:?}: {}", stop.message())),
            EntryKind::Doubt(text) | EntryKind::Account(text) => all.messages.push(text),
            EntryKind::NotARow => {}
        }
    }
    all
}

/// Where a table has its unused text.
#[derive(Clone, Copy, Debug)]
enum Spot {
    Nowhere,
    Title,
    /// A line of its own with these marks around it, above the line with this index.
    Line(&'static str, &'static str, Index),
    /// After the line with this index.
    Comment(Index),
    /// A further column, with the text as its name.
    Column,
    /// A further column, with the text in its cells.
    Cells,
}

/// What stands before, between and after the cells of a line.
const STYLES: [[&str; 3]; 5] = [["", ",", ""], ["", ";", ""], ["", "\t", ""], ["| ", " | ", " |"], ["", " & ", r" \\"]];

fn table(rows: &[(bool, u8, u8)], [before, between, after]: [&str; 3], spot: Spot, text: &str) -> String {
    let family = |is_gold| if is_gold { "gold" } else { "exp" };
    let mut lines = vec![["family", "n", "r"].map(String::from).to_vec()];
    lines.extend(rows.iter().map(|&(is_gold, n, r)| vec![family(is_gold).into(), n.to_string(), r.to_string()]));
    for (index, cells) in lines.iter_mut().enumerate() {
        match (spot, index) {
            (Spot::Column, 0) | (Spot::Cells, 1..) => cells.push(format!("my {text}")),
            (Spot::Column | Spot::Cells, _) => cells.push("other".into()),
            _ => {}
        }
    }
    let mut lines: Vec<String> = lines.iter().map(|cells| format!("{before}{}{after}", cells.join(between))).collect();
    match spot {
        Spot::Title => lines.insert(0, format!("Our {text}")),
        Spot::Line(open, close, at) => lines.insert(at.index(lines.len() + 1), format!("{open}see {text}{close}")),
        Spot::Comment(at) => *at.get_mut(&mut lines) += &format!(" # see {text}"),
        Spot::Nowhere | Spot::Column | Spot::Cells => {}
    }
    lines.join("\n")
}

fn spots() -> impl Strategy<Value = Spot> {
    let marks = select(&[("# ", ""), ("% ", ""), (r"\caption{", "}"), (r"\section{", "}")][..]);
    prop_oneof![
        Just(Spot::Title),
        (marks, any::<Index>()).prop_map(|((open, close), at)| Spot::Line(open, close, at)),
        any::<Index>().prop_map(Spot::Comment),
        Just(Spot::Column),
        Just(Spot::Cells),
    ]
}

/// Input whose reads have these lengths, over and over.
struct InPieces<'a, Lengths>(&'a [u8], Lengths);

impl<Lengths: Iterator<Item = usize>> Read for InPieces<'_, Lengths> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut buffer[..self.1.next().unwrap()])
    }
}

/// Files in every format, some of them damaged. The JSON has numbers and words that a read can cut in two.
fn files() -> impl Strategy<Value = String> {
    let value = r#"-?[0-9]\.5e-?[0-9]|true|"a\\u00e9é"|\[-1\.5e\+3,\n? -2, null\]|\{"p":\n?-?3\.0\}|\[1\.\]"#;
    let object = (value, "[ \n]?", "[,\n]\n?")
        .prop_map(|(value, gap, end)| format!(r#"{{{gap}"n": 7,{gap}"note": {value},{gap}"L": 5.0e0{gap}}}{end}"#));
    let line = r##"(gold 7 3|family,n,r|gold,7,3,"a""\nb"|\| L \| n \||\| 5 \| 7 \||gold & 7 & 3 \\\\ |# r n|\[|\]\}?|\{"rows": \[|é|"|3 5)(\n|\r\n|\r)?"##;
    prop::collection::vec(prop_oneof![object, line], 1..6).prop_map(|parts| parts.concat())
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn unused_text_changes_no_answer_and_gets_the_reading_or_is_refused(
        rows in prop::collection::vec((any::<bool>(), 2..40_u8, 1..40_u8), 1..5),
        style in select(&STYLES[..]),
        spot in spots(),
        text in r"((characteristic|three|p|n|r|q|=|3|5|GF\(3\^5\)|exponent|gold|dimension|NA|[a-z]{1,6}) ?){1,4}",
    ) {
        let read = |spot| transcript(&Defaults::default(), table(&rows, style, spot, &text).as_bytes());
        let (clean, found) = (read(Spot::Nowhere), read(spot));
        prop_assert!(clean.queries.len() == rows.len() && clean.messages.is_empty(), "{:?}", clean);
        if found.refusals.is_empty() {
            prop_assert_eq!(found.queries, clean.queries);
            prop_assert!(found.messages.iter().any(|line| line.contains("not used")), "{}", table(&rows, style, spot, &text));
        } else {
            prop_assert!(found.queries.iter().all(|query| clean.queries.contains(query)), "{:?}", found);
        }
    }

    #[test]
    fn the_ends_of_the_reads_do_not_matter(file in files(), lengths in prop::collection::vec(1..12_usize, 1..5)) {
        for defaults in &[Defaults::default(), flags(None, Some("7"), None)] {
            let whole = transcript(defaults, file.as_bytes());
            prop_assert_eq!(transcript(defaults, InPieces(file.as_bytes(), lengths.iter().copied().cycle())), whole);
        }
    }
}
