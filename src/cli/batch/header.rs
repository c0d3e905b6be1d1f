//! A header is a line that names the columns of a table. This module recognises one, and records which column is at
//! which place. Whether such a line could be a row instead is for the reader to decide.

use super::column::{Column, NOT_USED, Use, are_kinvs_own, columns_option};
use super::defaults::Defaults;
use super::doubt::is_label;
use super::format::{Cells, TableLayout};
use crate::cli::meaning::as_letter;
use crate::cli::terminal::{Result, Stop, quoted, require};

/// The names in a header line, and the columns that kinv found among them.
pub(super) struct Header {
    /// Every cell of the header, as it was written.
    pub(super) names: Vec<String>,
    /// The column at each place, or `None` where the name stands for no column.
    pub(super) columns: Vec<Option<Column>>,
    /// The places that have a column, in ascending order.
    used_places: Vec<usize>,
    pub(super) separator: char,
    origin: Origin,
    /// See [`are_kinvs_own`].
    pub(super) is_kinvs_own: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    /// A line of its own.
    Line,
    /// A comment, such as `# family r n`.
    Comment,
    /// `--columns`. The number is how many columns it names, where the first row may have more.
    Stated(usize),
}

/// Whether the cell could head a column by itself: it is one of kinv's columns, a letter, or a label such as `id`.
pub(super) fn is_name(cell: &str) -> bool {
    Column::named(cell).is_some() || as_letter(cell).is_some() || (!cell.contains(' ') && is_label(cell))
}

impl Header {
    /// Finds kinv's columns among the names. Where two names stand for one column, the better one gets it.
    fn new(cells: &[String], separator: char) -> Self {
        let mut columns = vec![None; cells.len()];
        for column in Column::ALL {
            let place_of = |name: &&str| cells.iter().position(|cell| cell.eq_ignore_ascii_case(name));
            if let Some(place) = column.names().iter().find_map(place_of) {
                columns[place] = Some(column);
            }
        }
        Self {
            names: cells.to_vec(),
            used_places: (0..cells.len()).filter(|&place| columns[place].is_some()).collect(),
            columns,
            separator,
            origin: Origin::Line,
            is_kinvs_own: are_kinvs_own(cells),
        }
    }

    /// The line as a header, if it names one of kinv's columns, and at least `least` columns and letters in all.
    pub(super) fn named_by(line: &Cells, least: usize) -> Option<Self> {
        if !line.cells.iter().any(|cell| Column::named(cell).is_some()) {
            return None;
        }
        let header = Self::new(&line.cells, line.separator);
        let names_enough = if header.may_be_a_sentence() {
            // "Values for n and r" has names too, but at least half of it is other text.
            let is_mostly_columns = 2 * header.used_count() > header.names.len();
            header.used_count() >= least && (header.has(Column::Family) || is_mostly_columns)
        } else {
            header.count_columns_and_letters() >= least
        };
        (names_enough || header.is_kinvs_own).then_some(header)
    }

    /// A comment as a header, such as `# family r n`. `current` is the header in force.
    pub(super) fn in_comment(comment: &Cells, current: Option<&Self>, defaults: &Defaults) -> Option<Self> {
        let header = Self::named_by(comment, 2)?;
        if header.count_columns_and_letters() < 2
            || !header.has_only_names()
            || header.require_distinct_names().is_err()
        {
            return None;
        }
        // The rows below it need a family. An exponent implies `exp`.
        let has_family = header.may_have_family()
            || defaults.family.is_some()
            || header.has(Column::Exponent)
            || defaults.has_exponent();
        // A comment replaces another comment, but not a true header.
        let may_replace = current.is_none_or(|current| current.origin == Origin::Comment);
        (has_family && may_replace).then_some(Self { origin: Origin::Comment, ..header })
    }

    /// A first column such as `name` may hold the family.
    fn may_have_family(&self) -> bool {
        self.has(Column::Family) || self.columns[0].is_none()
    }

    /// The line as a header, if it has loose names such as `Exponents`, or a letter that the `defaults` are written
    /// in. Only a row that reads under it can show that it is one.
    pub(super) fn named_loosely_by(line: &Cells, defaults: &Defaults) -> Option<Self> {
        let exact = |name: &String| Column::named_loosely(name).map_or(name.clone(), |column| column.names()[0].into());
        let header = Self::new(&Vec::from_iter(line.cells.iter().map(exact)), line.separator);
        let is_wanted = |name: &String| as_letter(name).is_some_and(|letter| defaults.words.is_mentioned(letter));
        let has_names = header.names != line.cells || (header.has_only_names() && line.cells.iter().any(is_wanted));
        let is_loose = has_names && (header.names.len() == 1 || !header.may_be_a_sentence());
        (is_loose && header.require_distinct_names().is_ok()).then(|| Self { names: line.cells.clone(), ..header })
    }

    /// The header that `--columns` stands for, with the separator and the width of a `row`.
    pub(super) fn stated(names: &[String], row: &Cells) -> Self {
        let mut names: Vec<String> =
            row.is_markdown().then(|| NOT_USED.into()).into_iter().chain(names.to_vec()).collect();
        let origin = Origin::Stated(names.len());
        names.resize(names.len().max(row.cells.len()), NOT_USED.into());
        let used_places = (0..names.len()).filter(|&place| names[place] != NOT_USED).collect();
        Self { used_places, origin, is_kinvs_own: false, ..Self::new(&names, row.separator) }
    }

    pub(super) fn is_stated(&self) -> bool {
        matches!(self.origin, Origin::Stated(_))
    }

    /// Refuses a row that does not fit the header. Returns the place at which the row's note starts, if it has one.
    pub(super) fn require_fit(&self, cells: &[&str], row: &Cells) -> Result<Option<usize>> {
        let (len, width) = (cells.len(), self.names.len());
        let after_used = self.used_places.last().map_or(0, |last| last + 1);
        if let Origin::Stated(named) = self.origin {
            // Between spaces, the cells after the last that is used could be the rest of an expression: `2^3 + 1`.
            let continues = |next: &&str| next.starts_with(['+', '-', '*', '/', '^']);
            let is_cut = row.separator == ' ' && len > named && cells.get(after_used).is_some_and(continues);
            require!(
                !is_cut,
                "{} may be one value or several; use commas, or no spaces",
                quoted(&cells[after_used - 1..].join(" "))
            );
            require!(
                row.separator != ' ' || len >= after_used,
                "the row has {len} cells, and --columns uses {after_used}"
            );
            return Ok(None);
        }
        // Spaces cannot mark an empty cell, so a row between spaces must match the header's width. The exception is a
        // header whose used columns all come first: whatever follows those is a note, of any length.
        let ends_with_note = row.separator == ' ' && after_used == self.used_count();
        let fits = match row.separator {
            ' ' if ends_with_note => len <= width || after_used < width,
            ' ' => (len..=row.written_count).contains(&width),
            _ => len <= width,
        };
        require!(fits, "the row has {len} cells, and the header has {width}");
        // A letter is bound by its cell, which is then no part of the note.
        let note_start =
            after_used + self.names[after_used..].iter().take_while(|name| as_letter(name).is_some()).count();
        Ok((ends_with_note && len > note_start).then_some(note_start))
    }

    /// The `--columns` that has the first column of each name.
    fn as_option(&self) -> String {
        let used = |(name, column): (&String, &Option<Column>)| column.map_or(Use::Unused, |_| Use::of_name(name));
        let is_markdown = self.separator == '|' && self.names[0].is_empty();
        columns_option(&Vec::from_iter(self.names.iter().zip(&self.columns).skip(is_markdown.into()).map(used)))
    }

    fn has_only_names(&self) -> bool {
        self.names.iter().all(|name| is_name(name))
    }

    fn count_columns_and_letters(&self) -> usize {
        let counts = |(name, column): &(&String, &Option<Column>)| column.is_some() || as_letter(name).is_some();
        self.names.iter().zip(&self.columns).filter(counts).count()
    }

    /// Words between spaces may be a sentence, unless they are all names and two of them are columns or letters.
    fn may_be_a_sentence(&self) -> bool {
        self.separator == ' ' && !(self.has_only_names() && self.count_columns_and_letters() >= 2)
    }

    /// Refuses a header in which the name of a used column appears twice.
    pub(super) fn require_distinct_names(&self) -> Result<()> {
        for name in self.used_places.iter().map(|&place| &self.names[place]) {
            // The exponent L or d may be written in a letter of the other case, and kinv prints letters as they are.
            let tells_case = self.is_kinvs_own || ["l", "d"].contains(&name.to_lowercase().as_str());
            let is_same = |other: &&String| if tells_case { *other == name } else { other.eq_ignore_ascii_case(name) };
            if self.names.iter().filter(is_same).count() > 1 {
                let refusal = Stop::refused(format!("the header has two columns named {}", name.to_lowercase()));
                return Err(refusal.advise(|| format!("; say which is used, as in {}", self.as_option())));
            }
        }
        Ok(())
    }

    pub(super) fn used_places(&self) -> &[usize] {
        &self.used_places
    }

    pub(super) fn used_count(&self) -> usize {
        self.used_places.len()
    }

    pub(super) fn place_of(&self, column: Column) -> Option<usize> {
        self.used_places.iter().copied().find(|&place| self.columns[place] == Some(column))
    }

    pub(super) fn has(&self, column: Column) -> bool {
        self.place_of(column).is_some()
    }

    /// The part of the header that is needed to split the lines below it into cells.
    pub(super) fn table(&self) -> TableLayout<'_> {
        TableLayout { separator: self.separator, width: self.names.len(), used_places: &self.used_places }
    }

    /// Whether there is no `current` header, and the columns are in the order `family n r`, which rows have without one.
    pub(super) fn repeats_the_usual_order(&self, current: Option<&Self>) -> bool {
        let first_place = usize::from(!self.may_have_family());
        current.is_none()
            && (first_place..).zip(&self.columns).all(|(place, column)| match column {
                Some(Column::Family) => place == 0,
                Some(Column::N) => place == 1,
                Some(Column::R) => place == 2,
                Some(Column::Exponent) => place >= 2 && first_place == 0,
                None => place >= 2,
                Some(Column::Char | Column::Expect) => false,
            })
    }
}
