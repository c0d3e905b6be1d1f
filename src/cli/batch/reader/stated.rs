//! Reads the lines of a batch whose columns the user has stated, with `--columns`. No line is then a header.

use super::Reader;
use crate::cli::batch::column::{Column, NOT_USED, Use};
use crate::cli::batch::doubt::is_label;
use crate::cli::batch::entry::NotARow;
use crate::cli::batch::format::Cells;
use crate::cli::batch::header::{Header, is_name};
use crate::cli::batch::number::looks_like_number;
use crate::cli::terminal::{Result, quoted, refuse, require};

/// The most lines above the first row that are remembered, in case they come again.
const MAX_REMEMBERED: usize = 32;

/// The value of `--columns`, and what has been read under it.
pub struct StatedColumns {
    /// For each column, a name that kinv knows, or [`NOT_USED`].
    names: Vec<String>,
    has_row: bool,
    /// The number of lines of text above the first row.
    lines_above: u64,
    /// The cells of the first of those. A long table may repeat its header on every page.
    cells_above: Vec<Vec<String>>,
    /// The keys of the first JSON object.
    keys: Option<Vec<String>>,
}

impl StatedColumns {
    pub fn parse(text: &str) -> Result<Self> {
        let mut names = Vec::new();
        for name in text.split(',').map(str::trim) {
            let known = match (Use::of_name(name), Column::named_loosely(name)) {
                (Use::Unused, Some(column)) => Use::from(column),
                (Use::Unused, None) if name != NOT_USED && !is_label(name) => refuse!(
                    "--columns: {} is no column; write family, n, r, exponent, char, expect, a letter, or - for one that is not used",
                    quoted(name)
                ),
                (known, _) => known,
            };
            let known = known.to_string();
            require!(known == NOT_USED || !names.contains(&known), "--columns names {known} twice");
            names.push(known);
        }
        require!(names.iter().any(|name| name != NOT_USED), "--columns must name a column that is used");
        Ok(Self { names, has_row: false, lines_above: 0, cells_above: Vec::new(), keys: None })
    }

    /// Takes note of a line of text that is no row.
    pub(super) fn count_line(&mut self) {
        self.lines_above += u64::from(!self.has_row);
    }

    /// Takes note of a row. For the first, it returns the message about the lines above it.
    pub(super) fn add_row(&mut self) -> Option<String> {
        match (std::mem::replace(&mut self.has_row, true), self.lines_above) {
            (true, _) | (_, 0) => None,
            (_, 1) => Some("1 line above the first row is passed over".into()),
            (_, lines) => Some(format!("{lines} lines above the first row are passed over")),
        }
    }

    pub(super) fn require_a_row(&self) -> Result<()> {
        require!(
            self.has_row || self.lines_above == 0,
            "no line reads as a row under --columns {}",
            self.names.join(",")
        );
        Ok(())
    }

    /// Gives the members of a JSON object the stated names, in order. That order must be the same in every object.
    pub(super) fn rename(&mut self, members: &mut [(String, String)]) -> Result<()> {
        let keys: Vec<String> = members.iter().map(|(key, _)| key.clone()).collect();
        let first_keys = self.keys.get_or_insert_with(|| keys.clone());
        require!(
            keys == *first_keys,
            "with --columns, every object must have the keys of the first, in the same order"
        );
        for (place, (key, _)) in members.iter_mut().enumerate() {
            *key = self.names.get(place).map_or(NOT_USED, String::as_str).into();
        }
        Ok(())
    }
}

impl Reader<'_> {
    /// Decides whether a line of cells is a row. Above the first row, it is one if it reads as one, or if a used cell
    /// starts with a digit. The first good row settles the separator.
    pub(super) fn interpret_stated(&mut self, len: usize, row: &Cells) {
        let Some(stated) = &self.stated else { return };
        if stated.cells_above.contains(&row.cells) {
            return self.pass_over(len, NotARow::Title);
        }
        let of_this_row = self.header.is_none().then(|| Header::stated(&stated.names, row));
        let header = of_this_row.as_ref().or(self.header.as_ref());
        let read = self.query_of_cells(row, header);

        let used = || header.into_iter().flat_map(Header::used_places).filter_map(|&place| row.cells.get(place));
        // A header such as `n` or `p` may happen to read as an exponent.
        let is_row = used().any(|cell| looks_like_number(cell)) || (read.is_ok() && !used().all(|cell| is_name(cell)));
        if let Some(stated) = self.stated.as_mut().filter(|stated| !stated.has_row && !is_row) {
            stated.cells_above.extend((stated.cells_above.len() < MAX_REMEMBERED).then(|| row.cells.clone()));
            self.title_numbers.add_text(&row.joined());
            return self.pass_over(len, NotARow::Title);
        }
        if let (Ok(_), Some(header)) = (&read, of_this_row) {
            self.start_table(header);
        }
        self.doubt_swallowed_rows(len, row.separator);
        self.add_row(len, read);
    }
}
