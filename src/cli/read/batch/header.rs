//! A line that names the columns of a table.

use anyhow::{Result, bail};

use super::column::Column;
use super::doubt::is_label;
use super::format::{Cells, Table};

pub(super) struct Header {
    pub(super) names: Vec<String>,
    /// For each place, the column that it is, if it is used.
    pub(super) columns: Vec<Option<Column>>,
    /// The places that are used, ascending.
    used_places: Vec<usize>,
    pub(super) separator: char,
    is_comment: bool,
}

impl Header {
    /// `None` unless the cells name at least `least` different columns.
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
        // A title may well speak of n and r.
        let is_prose = *separator == ' ' && !header.has(Column::Family) && 2 * header.used() <= cells.len();
        (header.used() >= least && !is_prose).then_some(header)
    }

    /// `# family r n`: a comment of nothing but names, which changes the order of the columns. It does not replace a
    /// header that is no comment.
    pub(super) fn in_comment(comment: &Cells, current: Option<&Self>) -> Option<Self> {
        let header = Self::named_by(comment, 2).filter(|header| header.require_distinct_names().is_ok())?;
        let is_name =
            |(name, column): (&String, &Option<Column>)| column.is_some() || (!name.contains(' ') && is_label(name));
        let is_all_names = header.names.iter().zip(&header.columns).all(is_name);
        let may_have_family = header.has(Column::Family) || header.columns[0].is_none();
        let changes_order = current.map_or(!header.is_usual_order(), |current| current.is_comment);
        (is_all_names && may_have_family && changes_order).then_some(Self { is_comment: true, ..header })
    }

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

    pub(super) fn used(&self) -> usize {
        self.used_places.len()
    }

    pub(super) fn place_of(&self, column: Column) -> Option<usize> {
        self.used_places.iter().copied().find(|&place| self.columns[place] == Some(column))
    }

    pub(super) fn has(&self, column: Column) -> bool {
        self.place_of(column).is_some()
    }

    /// What the formats need to know of it.
    pub(super) fn table(&self) -> Table<'_> {
        Table { separator: self.separator, width: self.names.len(), used_places: &self.used_places }
    }

    /// Whether rows would be read in the same way without it.
    fn is_usual_order(&self) -> bool {
        use Column::*;
        self.columns.iter().enumerate().all(|cell| {
            matches!(cell, (0, Some(Family)) | (1, Some(N)) | (2, Some(R) | None) | (2.., Some(Exponent)) | (3.., None))
        })
    }
}
