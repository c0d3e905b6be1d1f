//! A header is a line that names the columns of a table. This module recognises one, and records which column is at
//! which place. Whether such a line could be a row instead is for the reader to decide.

use anyhow::{Result, bail};

use super::column::Column;
use super::doubt::is_label;
use super::format::{Cells, TableLayout};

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
}

impl Header {
    /// The cells as a header, if they name at least `least` different columns and do not read as a sentence.
    pub(super) fn named_by(Cells { cells, separator, .. }: &Cells, least: usize) -> Option<Self> {
        if cells.iter().filter(|cell| Column::named(cell).is_some()).count() < least {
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
        let header = Self { names: cells.clone(), columns, used_places, separator: *separator, is_comment: false };
        // A title such as "Values for n and r" has names too, but at least half of it is other text.
        let is_prose = *separator == ' ' && !header.has(Column::Family) && 2 * header.used_count() <= cells.len();
        (header.used_count() >= least && !is_prose).then_some(header)
    }

    /// A comment such as `# family r n` as a header, if it has nothing but names. It must either replace an earlier
    /// comment header or, if there is no `current` header, put the columns in an unusual order. It must also name the
    /// family, or start with a label such as `id`.
    pub(super) fn in_comment(comment: &Cells, current: Option<&Self>) -> Option<Self> {
        let header = Self::named_by(comment, 2).filter(|header| header.require_distinct_names().is_ok())?;
        let is_name =
            |(name, column): (&String, &Option<Column>)| column.is_some() || (!name.contains(' ') && is_label(name));
        let is_all_names = header.names.iter().zip(&header.columns).all(is_name);
        let may_have_family = header.has(Column::Family) || header.columns[0].is_none();
        let changes_order = current.map_or(!header.is_usual_order(), |current| current.is_comment);
        (is_all_names && may_have_family && changes_order).then_some(Self { is_comment: true, ..header })
    }

    /// Refuses a header in which the name of a used column appears twice.
    pub(super) fn require_distinct_names(&self) -> Result<()> {
        for name in self.used_places.iter().map(|&place| &self.names[place]) {
            if self.names.iter().filter(|other| other.eq_ignore_ascii_case(name)).count() > 1 {
                bail!("the header has two columns named {}", name.to_lowercase());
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

    /// Whether the columns are in the order `family n r`, which a row with no header has too.
    fn is_usual_order(&self) -> bool {
        self.columns.iter().enumerate().all(|(place, column)| match column {
            Some(Column::Family) => place == 0,
            Some(Column::N) => place == 1,
            Some(Column::R) => place == 2,
            Some(Column::Exponent) | None => place >= 2,
            Some(Column::Char | Column::Expect) => false,
        })
    }
}
