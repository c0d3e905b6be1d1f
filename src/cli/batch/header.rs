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
    /// The cells as a header, if they do not read as a sentence, and name a column and at least `least` columns and
    /// letters in all.
    pub(super) fn named_by(Cells { cells, separator, .. }: &Cells, least: usize) -> Option<Self> {
        if !cells.iter().any(|cell| Column::named(cell).is_some()) {
            return None;
        }
        let mut columns = vec![None; cells.len()];
        for column in Column::ALL {
            let place_of = |name: &&str| cells.iter().position(|cell| cell.eq_ignore_ascii_case(name));
            if let Some(place) = column.names().iter().find_map(place_of) {
                columns[place] = Some(column);
            }
        }
        let used_places: Vec<usize> = (0..cells.len()).filter(|&place| columns[place].is_some()).collect();
        let is_kinvs_own = are_kinvs_own(cells);
        let header =
            Self { names: cells.clone(), columns, used_places, separator: *separator, is_comment: false, is_kinvs_own };
        let is_letter = |(cell, column): &(&String, &Option<Column>)| column.is_none() && as_letter(cell).is_some();
        let with_letters = header.used_count() + cells.iter().zip(&header.columns).filter(is_letter).count();
        let is_header = if *separator != ' ' || (with_letters >= 2 && cells.iter().all(|cell| is_name(cell))) {
            with_letters >= least
        } else {
            // This may be a sentence. "Values for n and r" has names too, but at least half of it is other text.
            header.used_count() >= least && (header.has(Column::Family) || 2 * header.used_count() > cells.len())
        };
        (is_header || is_kinvs_own).then_some(header)
    }

    /// A comment such as `# family r n` as a header, if it has nothing but names. It must either replace an earlier
    /// comment header or, if there is no `current` header, put the columns in an unusual order. Its rows must also have
    /// a family: from a column, from the flag if `has_default_family`, or as `exp` by having an exponent.
    pub(super) fn in_comment(comment: &Cells, current: Option<&Self>, has_default_family: bool) -> Option<Self> {
        let header = Self::named_by(comment, 2).filter(|header| header.require_distinct_names().is_ok())?;
        // A first column such as `name` may hold the family.
        let may_have_family = header.has(Column::Family) || header.columns[0].is_none();
        let knows_family = may_have_family || has_default_family || header.has(Column::Exponent);
        let first_place = usize::from(!may_have_family);
        let changes_order = current.map_or(!header.is_usual_order(first_place), |current| current.is_comment);
        let is_all_names = header.used_count() >= 2 && header.names.iter().all(|name| is_name(name));
        (is_all_names && knows_family && changes_order).then_some(Self { is_comment: true, ..header })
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
