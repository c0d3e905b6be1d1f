//! The columns of a table.

use anyhow::{Result, bail};

/// What a cell can say about a query.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Column {
    Family,
    N,
    R,
    Exponent,
    Char,
    Expect,
}

impl Column {
    pub(super) const ALL: [Self; 6] = [Self::Family, Self::N, Self::R, Self::Exponent, Self::Char, Self::Expect];

    /// Its own name first. Another one counts only in a header that lacks those before it.
    pub(super) fn names(self) -> &'static [&'static str] {
        match self {
            Self::Family => &["family"],
            Self::N => &["n"],
            Self::R => &["r"],
            Self::Exponent => &["exponent", "l"],
            Self::Char => &["char", "characteristic", "p", "prime"],
            Self::Expect => &["expect", "expected"],
        }
    }

    pub(super) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|column| column.names().iter().any(|known| known.eq_ignore_ascii_case(name)))
    }
}

pub(super) struct Header {
    /// The name of each cell, and the column that it is if it is used.
    pub(super) cells: Vec<(String, Option<Column>)>,
    pub(super) separator: u8,
}

impl Header {
    /// `None` if the cells are not a header: they must name `least` columns.
    pub(super) fn recognise(cells: &[&str], separator: u8, least: usize) -> Result<Option<Self>> {
        if cells.iter().filter(|cell| Column::named(cell).is_some()).count() < least {
            return Ok(None);
        }
        let mut header = Self { cells: cells.iter().map(|&name| (name.into(), None)).collect(), separator };
        let mut repeated = None;
        for column in Column::ALL {
            let places = |name| (0..cells.len()).filter(move |&index| cells[index].eq_ignore_ascii_case(name));
            if let Some((name, place)) = column.names().iter().find_map(|name| Some((name, places(name).next()?))) {
                header.cells[place].1 = Some(column);
                repeated = repeated.or(places(name).nth(1).and(Some(name)));
            }
        }
        // A title may well speak of n and r.
        let is_prose = separator == b' ' && !header.has(Column::Family) && 2 * header.used() <= cells.len();
        match repeated {
            _ if is_prose || header.used() < least => Ok(None),
            Some(name) => bail!("the header has two columns named {name}"),
            None => Ok(Some(header)),
        }
    }

    pub(super) fn used(&self) -> usize {
        self.cells.iter().filter(|(_, column)| column.is_some()).count()
    }

    pub(super) fn has(&self, column: Column) -> bool {
        self.cells.iter().any(|cell| cell.1 == Some(column))
    }

    pub(super) fn column_at(&self, place: usize) -> Option<Column> {
        self.cells.get(place)?.1
    }

    /// Whether rows would be read in the same way without it.
    pub(super) fn is_usual_order(&self) -> bool {
        use Column::*;
        let mut columns = self.cells.iter().map(|cell| cell.1).enumerate();
        columns.all(|cell| {
            matches!(cell, (0, Some(Family)) | (1, Some(N)) | (2, Some(R) | None) | (2.., Some(Exponent)) | (3.., None))
        })
    }
}
