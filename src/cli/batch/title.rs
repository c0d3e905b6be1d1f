//! A table may have a title above its header, and a line of a title looks just like a bad row.
//!
//! So bad rows at the top of the input are held back. If a header follows they were a title, and otherwise they are
//! reported.

use super::column::Column;
use super::doubt::NamedNumbers;
use super::entry::Entry;
use super::family::is_family;
use super::format::Cells;
use super::number::looks_like_number;

/// The most bad rows that are held back as a possible title.
const MAX_TITLE_LINES: usize = 32;

/// The bad rows at the top of the input. If a header follows, they were its title.
#[derive(Default)]
pub(super) struct PossibleTitle {
    /// The rows, each with the error that is reported if no header follows.
    pub(super) held: Vec<Entry>,
    /// The numbers that the rows state, as in "Exponents for p = 3".
    pub(super) numbers: NamedNumbers,
    /// The last line of cells, if it looks like a header but names too few of kinv's columns, as `type,k,m` does.
    unknown_header: Option<(u64, Cells)>,
}

impl PossibleTitle {
    /// Whether one more bad row may be held back.
    pub(super) fn has_room(&self) -> bool {
        self.held.len() < MAX_TITLE_LINES
    }

    /// Records the numbers that a bad row states, and whether the row looks like a header.
    pub(super) fn record(&mut self, row: &Cells, line: u64) {
        let Cells { cells, separator, .. } = row;
        self.numbers.add_text(&row.joined());
        let has_symbol = cells.iter().any(|cell| cell.len() == 1 || Column::named(cell).is_some());
        let are_names = cells.len() > 1 && !cells.iter().any(|cell| looks_like_number(cell)) && !is_family(&cells[0]);
        // Names between spaces are just a sentence, unless one is a single character or the name of a column.
        if are_names && (*separator != ' ' || has_symbol) {
            self.unknown_header = Some((line, row.clone()));
        }
    }

    /// The line and the names of an unknown header just above this row, if the row has numbers and fits it. The order of
    /// the columns would then be a guess.
    pub(super) fn take_unknown_header(&mut self, row: &Cells) -> Option<(u64, Vec<String>)> {
        let (line, header) = self.unknown_header.take()?;
        let fits = header.separator == row.separator && header.cells.len() == row.cells.len();
        if !fits || !row.cells.iter().any(|cell| looks_like_number(cell)) {
            return None;
        }
        // The caller reports the header's line, so that line is not also reported as a bad row.
        self.held.pop();
        Some((line, header.cells))
    }
}

/// Whether a line that states no query was meant as a row, and so cannot be a title. `kasami 21` was meant as a row,
/// but `Kasami 2024` may be a title.
pub(super) fn is_meant_as_row(Cells { cells, .. }: &Cells) -> bool {
    match &cells[..] {
        [_, n, r] if looks_like_number(n) && looks_like_number(r) => true,
        [family, n, ..] => is_family(family) && family.starts_with(char::is_lowercase) && looks_like_number(n),
        _ => false,
    }
}
