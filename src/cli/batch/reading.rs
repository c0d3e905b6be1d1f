//! The *reading* is a line that says how a batch takes its rows, and what it leaves unused.
//!
//! Whether it is said depends only on the shape of the input, and never on what the unused text says.

use std::ops::RangeInclusive;

use super::column::Use;
use crate::cli::terminal::quoted;

/// The most readings that one batch says.
const MAX_READINGS: usize = 5;

/// The most lines, and the most columns, that a reading names.
const MAX_NAMED: usize = 4;

/// How one row was read.
#[derive(Clone, Default)]
pub(super) struct RowReading {
    /// What each cell was taken as. It is empty for an exponent of a list.
    pub(super) uses: Vec<Use>,
    /// Such as `2^n - 1`.
    pub(super) modulus: String,
    /// The names of the first few columns that are not used. A column with no name has its number.
    pub(super) unused_columns: Vec<String>,
    /// Whether the row has a note, a comment or a citation.
    pub(super) has_note: bool,
    /// Whether the row is one of several exponents on a line, with no brackets to show that they are a list.
    pub(super) may_be_a_table: bool,
    /// For an `exp` row, whether it gives each of [`FIELD_PARTS`] itself.
    pub(super) gives: Option<[bool; 2]>,
}

const FIELD_PARTS: [&str; 2] = ["n", "the characteristic"];

impl RowReading {
    pub(super) fn add_unused_column(&mut self, name: &str, place: usize) {
        if self.unused_columns.len() <= MAX_NAMED {
            self.unused_columns.push(if name.is_empty() { (place + 1).to_string() } else { quoted(name) });
        }
    }
}

/// Follows the input, and decides when a reading is due.
#[derive(Default)]
pub(super) struct Readings {
    /// Whether `--columns` is given, so that unused text is no news.
    has_stated_columns: bool,
    /// The first few stretches of text since the last row that no row uses.
    unused_lines: Vec<RangeInclusive<u64>>,
    header_line: Option<u64>,
    /// The latest good row under the present header.
    last_row: Option<RowReading>,
    /// The kinds of row whose reading has been said under the present header.
    said_kinds: Vec<Vec<Use>>,
    said_count: usize,
    /// For each of [`FIELD_PARTS`], the first line of an `exp` row that does not give it, and of one that does.
    first_lines: [[Option<u64>; 2]; 2],
}

impl Readings {
    pub(super) fn new(has_stated_columns: bool) -> Self {
        Self { has_stated_columns, ..Self::default() }
    }

    /// Takes note of a header on this line. One that is replaced before any row has come was only text.
    pub(super) fn start_table(&mut self, line: u64) {
        if let Some(unused) = self.header_line.replace(line).filter(|_| self.last_row.is_none()) {
            self.add_unused(unused..=unused);
        }
        self.said_kinds.clear();
        self.last_row = None;
    }

    pub(super) fn add_unused(&mut self, lines: RangeInclusive<u64>) {
        if self.has_stated_columns {
            return;
        }
        // A title is known to be one only after the comments below it have been noted.
        self.unused_lines.push(lines);
        self.unused_lines.sort_by_key(|lines| *lines.start());
        self.unused_lines.dedup_by(|later, earlier| {
            let touches = *later.start() <= earlier.end() + 1;
            if touches {
                *earlier = *earlier.start()..=*later.end().max(earlier.end());
            }
            touches
        });
        self.unused_lines.truncate(MAX_NAMED + 1);
    }

    /// Whether a plain row can be passed without a look, since it would make no reading due. For an `exp` row,
    /// `gives` is as in [`RowReading`].
    #[inline]
    pub(super) fn has_no_news(&self, gives: Option<[bool; 2]>) -> bool {
        let is_known = |gives: [bool; 2]| (0..2).all(|part| self.first_lines[part][usize::from(gives[part])].is_some());
        self.unused_lines.is_empty() && self.last_row.is_some() && gives.is_none_or(is_known)
    }

    /// Takes in the row on this line, and returns the reading if one is due.
    pub(super) fn add_row(&mut self, row: RowReading, line: u64) -> Option<String> {
        let mut remarks = row.gives.map(|gives| self.compare_sources(gives, line)).unwrap_or_default();
        let leaves_text =
            !self.unused_lines.is_empty() || !row.unused_columns.is_empty() || row.has_note || row.may_be_a_table;
        if leaves_text
            && !self.has_stated_columns
            && !self.said_kinds.contains(&row.uses)
            && self.said_count < MAX_READINGS
        {
            self.said_kinds.push(row.uses.clone());
            remarks.insert(0, self.unused_text(&row, line));
        }
        self.unused_lines.clear();
        let reading = (!remarks.is_empty() && self.said_count < MAX_READINGS).then(|| sentence(&row, &remarks));
        self.said_count += usize::from(reading.is_some());
        self.last_row = Some(row);
        reading
    }

    /// At the end of the input, the reading for any unused text below the last row.
    pub(super) fn finish(&mut self) -> Option<String> {
        if self.unused_lines.is_empty() {
            return None;
        }
        let Some(last) = self.last_row.take() else {
            let unused = self.unused_text(&RowReading::default(), 0);
            self.unused_lines.clear();
            return (self.said_count < MAX_READINGS).then(|| format!("{unused}, and no row is read below"));
        };
        self.add_row(RowReading { has_note: false, gives: None, ..last }, 0)
    }

    /// Records where an `exp` row has its n and its characteristic from. The first row that differs gets a remark.
    fn compare_sources(&mut self, gives: [bool; 2], line: u64) -> Vec<String> {
        let mut remarks = Vec::new();
        for ((lines, gives), part) in self.first_lines.iter_mut().zip(gives).zip(FIELD_PARTS) {
            if lines[usize::from(gives)].is_none() {
                lines[usize::from(gives)] = Some(line);
                if let [Some(without), Some(with)] = lines {
                    remarks.push(format!(
                        "line {with} gives {part}, and line {without} takes it from an option or a default"
                    ));
                }
            }
        }
        remarks
    }

    /// Such as `line 1 and the column 'k' are not used`.
    fn unused_text(&self, row: &RowReading, line: u64) -> String {
        let stretch = |lines: &RangeInclusive<u64>| match (lines.start(), lines.end()) {
            (first, last) if first == last => first.to_string(),
            (first, last) => format!("{first} to {last}"),
        };
        let lines: Vec<String> = self.unused_lines.iter().map(stretch).collect();
        let is_one_line = matches!(&self.unused_lines[..], [only] if only.start() == only.end());
        let is_one_column = row.unused_columns.len() == 1;
        let mut parts = Vec::new();
        if !lines.is_empty() {
            parts.push((is_one_line, listed(if is_one_line { "line" } else { "lines" }, &lines)));
        }
        if !row.unused_columns.is_empty() {
            parts.push((
                is_one_column,
                listed(if is_one_column { "the column" } else { "the columns" }, &row.unused_columns),
            ));
        }
        if row.has_note {
            parts.push((true, format!("the note in line {line}")));
        }
        let verb = if matches!(parts[..], [(true, _)]) { "is" } else { "are" };
        let parts: Vec<String> = parts.into_iter().map(|(_, part)| part).collect();
        if parts.is_empty() {
            format!("line {line} has several")
        } else {
            format!("{} {verb} not used", parts.join(" and "))
        }
    }
}

/// The noun, and the first few items.
fn listed(noun: &str, items: &[String]) -> String {
    let more = if items.len() > MAX_NAMED { ", ..." } else { "" };
    format!("{noun} {}{more}", items[..items.len().min(MAX_NAMED)].join(", "))
}

fn sentence(row: &RowReading, remarks: &[String]) -> String {
    // As in `--columns`, an unused column needs a mark only to keep the places of those after it.
    let shown = row.uses.iter().rposition(|&used| used != Use::Unused).map_or(0, |last| last + 1);
    let how = match &row.uses[..shown] {
        [] => "each value is read as an exponent".into(),
        uses => format!("rows are read as {}", Vec::from_iter(uses.iter().map(Use::to_string)).join(", ")),
    };
    format!("{how}, modulo {}; {} (see --columns, --modulus)", row.modulus, remarks.join("; "))
}
