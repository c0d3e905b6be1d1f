//! What each cell of a row is: by the header, or else by its place or its own `name=`.

use anyhow::{Result, ensure};

use super::dropped::Dropped;
use super::header::{Column, Header};
use super::number::may_be_one_number;
use crate::cli::terminal::quoted;

#[derive(Default)]
pub(super) struct Entries<'a> {
    used: [Option<&'a str>; Column::ALL.len()],
    pub(super) dropped: Vec<Dropped<'a>>,
}

/// `char=3`.
fn as_word(cell: &str) -> Option<(&str, &str)> {
    let (name, value) = cell.split_once('=')?;
    let (name, value) = (name.trim_end(), value.trim_start());
    (!name.is_empty() && !value.is_empty() && name.chars().all(char::is_alphabetic)).then_some((name, value))
}

impl<'a> Entries<'a> {
    /// `text` is the whole row, of which the cells are slices.
    pub(super) fn new(
        text: &'a str,
        mut cells: Vec<&'a str>,
        separator: u8,
        header: Option<&'a Header>,
    ) -> Result<Self> {
        // Tabs may be repeated to line columns up.
        let width = header.map_or(3, |header| header.cells.len());
        if separator == b'\t' && cells.iter().filter(|cell| !cell.is_empty()).count() == width {
            cells.retain(|cell| !cell.is_empty());
        }
        let mut entries = Self::default();
        match header {
            Some(header) => entries.by_header(text, &cells, separator, header)?,
            None => entries.by_place(text, cells)?,
        }
        Ok(entries)
    }

    pub(super) fn get(&self, column: Column) -> Option<&'a str> {
        self.used[column as usize]
    }

    fn set(&mut self, column: Column, cell: &'a str) -> Result<()> {
        if !matches!(cell, "" | "-") {
            let earlier = self.used[column as usize].replace(cell).unwrap_or(cell);
            ensure!(
                earlier == cell,
                "{} is given twice, as {} and {}",
                column.names()[0],
                quoted(earlier),
                quoted(cell)
            );
        }
        Ok(())
    }

    /// Drops the rest of the row from this cell on.
    fn drop_note(&mut self, text: &'a str, first_cell: &str) {
        self.dropped.push(Dropped { name: None, text: &text[first_cell.as_ptr().addr() - text.as_ptr().addr()..] });
    }

    fn by_header(&mut self, text: &'a str, cells: &[&'a str], separator: u8, header: &'a Header) -> Result<()> {
        // With spaces there are no empty cells, so only notes at the end may vary in number.
        let (used, width) = (header.used(), header.cells.len());
        let has_notes_last = (0..used).all(|place| header.column_at(place).is_some());
        let fits = match separator {
            b' ' => cells.len() == width || (has_notes_last && (cells.len() < width || used < width)),
            _ => cells.len() <= width,
        };
        ensure!(fits, "the row has {} cells, and the header has {width}", cells.len());
        for (&cell, (name, column)) in cells.iter().zip(&header.cells) {
            match column {
                Some(column) => self.set(*column, cell)?,
                None => self.dropped.push(Dropped { name: Some(name), text: cell }),
            }
        }
        if let Some(cell) = cells.get(used).filter(|_| separator == b' ' && has_notes_last) {
            self.drop_note(text, cell);
        }
        Ok(())
    }

    /// `family n r`, with the exponent in place of r for `exp`.
    fn by_place(&mut self, text: &'a str, mut cells: Vec<&'a str>) -> Result<()> {
        cells.drain(..cells.iter().take_while(|cell| cell.is_empty()).count());
        // Separators may be mixed, as in `kasami 21, 4`.
        if cells.len() < 3 && !cells.iter().any(|cell| may_be_one_number(cell)) {
            let words = cells.iter().flat_map(|cell| cell.split([' ', '\t', ',', ';'])).filter(|word| !word.is_empty());
            if words.clone().count() == 3 {
                cells = words.collect();
            }
        }
        let mut places = [Column::Family, Column::N, Column::R].into_iter();
        for cell in cells {
            if let Some((name, value)) = as_word(cell) {
                match Column::named(name) {
                    Some(column) => self.set(column, value)?,
                    None => self.dropped.push(Dropped { name: Some(name), text: value }),
                }
            } else if let Some(column) = places.next() {
                self.set(column, cell)?;
            } else if !cell.is_empty() {
                let is_note = cell.starts_with(char::is_alphabetic);
                ensure!(is_note, "{} follows family, n and r; name the columns in a header to have more", quoted(cell));
                self.drop_note(text, cell);
                break;
            }
        }
        Ok(())
    }
}
