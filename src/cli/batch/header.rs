//! A header is a line that names the columns of a table. This module recognises one, and records which column is at
//! which place. Whether such a line could be a row instead is for the reader to decide.

use super::column::{Column, are_kinvs_own};
use super::doubt::is_label;
use super::format::{Cells, TableLayout};
use crate::cli::meaning::as_letter;
use crate::cli::terminal::{Result, refuse};

/// The names in a header line, and the columns that kinv found among them.
pub(super) struct Header {
    /// Every cell of the header, as it was written.
    pub(super) names: Vec<String>,
    /// The column at each place, or `None` where the name stands for no column.
    pub(super) columns: Vec<Option<Column>>,
    /// The places that have a column, in ascending order.
    used_places: Vec<usize>,
    pub(super) separator: char,
    /// Whether the header was written as a comment, such as `# family r n`.
    is_comment: bool,
    /// See [`are_kinvs_own`].
    pub(super) is_kinvs_own: bool,
}

/// Whether the cell could head a column by itself: it is one of kinv's columns, a letter, or a label such as `id`.
fn is_name(cell: &str) -> bool {
    Column::named(cell).is_some() || as_letter(cell).is_some() || (!cell.contains(' ') && is_label(cell))
}

impl Header {
    /// Finds kinv's columns among the names. Where two names stand for one column, the better one gets it.
    fn new(Cells { cells, separator, .. }: &Cells) -> Self {
        let mut columns = vec![None; cells.len()];
        for column in Column::ALL {
            let place_of = |name: &&str| cells.iter().position(|cell| cell.eq_ignore_ascii_case(name));
            if let Some(place) = column.names().iter().find_map(place_of) {
                columns[place] = Some(column);
            }
        }
        Self {
            names: cells.clone(),
            used_places: (0..cells.len()).filter(|&place| columns[place].is_some()).collect(),
            columns,
            separator: *separator,
            is_comment: false,
            is_kinvs_own: are_kinvs_own(cells),
        }
    }

    /// The line as a header, if it names one of kinv's columns, and at least `least` columns and letters in all.
    pub(super) fn named_by(line: &Cells, least: usize) -> Option<Self> {
        if !line.cells.iter().any(|cell| Column::named(cell).is_some()) {
            return None;
        }
        let header = Self::new(line);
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
    pub(super) fn in_comment(comment: &Cells, current: Option<&Self>, has_default_family: bool) -> Option<Self> {
        let header = Self::named_by(comment, 2)?;
        if header.used_count() < 2 || !header.has_only_names() || header.require_distinct_names().is_err() {
            return None;
        }
        // The rows below it need a family. A first column such as `name` may hold that, and an exponent implies `exp`.
        let may_have_family = header.has(Column::Family) || header.columns[0].is_none();
        if !may_have_family && !has_default_family && !header.has(Column::Exponent) {
            return None;
        }
        let is_needed = match current {
            // A comment replaces another comment, but not a true header.
            Some(current) => current.is_comment,
            // `# family n r` only describes what rows with no header mean anyway.
            None => !header.is_usual_order(usize::from(!may_have_family)),
        };
        is_needed.then_some(Self { is_comment: true, ..header })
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
                refuse!("the header has two columns named {}", name.to_lowercase());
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

    /// Whether the columns are in the order `family n r`, which a row with no header has too. The first column
    /// stands for `first_place` of that order, which is 1 if the family is left out.
    fn is_usual_order(&self, first_place: usize) -> bool {
        (first_place..).zip(&self.columns).all(|(place, column)| match column {
            Some(Column::Family) => place == 0,
            Some(Column::N) => place == 1,
            Some(Column::R) => place == 2,
            Some(Column::Exponent) | None => place >= 2,
            Some(Column::Char | Column::Expect) => false,
        })
    }
}
