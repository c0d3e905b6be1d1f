//! What each cell of a row is: by the header, or else by its place or its own `name=`.

use anyhow::{Result, ensure};

use super::defaults::Defaults;
use super::dropped::Dropped;
use super::header::{Column, Header};
use super::number::may_be_one_number;
use super::row::{find_family, is_family};
use crate::cli::read::expression::Expression;
use crate::cli::read::scope::{as_letter, as_word};
use crate::cli::terminal::quoted;
use crate::form::family::RoleOfR;

#[derive(Default)]
pub(super) struct Entries<'a> {
    used: [Option<&'a str>; Column::ALL.len()],
    /// The cells that are none of those. Some may yet turn out to be letters of an expression.
    pub(super) dropped: Vec<Dropped<'a>>,
    /// The first word such as `i=4`, which is the r of a family that has no other.
    pub(super) letter: Option<char>,
    /// Whether the row has a place for n.
    pub(super) has_place_for_n: bool,
}

/// Whether the cell is a word of a sentence, and no expression.
pub(super) fn is_prose(cell: &str) -> bool {
    matches!(cell, "a" | "A") || cell.chars().take(3).filter(|character| character.is_alphabetic()).count() == 3
}

impl<'a> Entries<'a> {
    /// `text` is the whole row, of which the cells are slices.
    pub(super) fn new(
        text: &'a str,
        mut cells: Vec<&'a str>,
        separator: u8,
        header: Option<&'a Header>,
        defaults: Defaults<'a>,
    ) -> Result<Self> {
        // Tabs may be repeated to line columns up.
        let width = header.map_or(3, |header| header.cells.len());
        if separator == b'\t' && cells.iter().filter(|cell| !cell.is_empty()).count() == width {
            cells.retain(|cell| !cell.is_empty());
        }
        let mut entries = Self::default();
        match header {
            Some(header) => entries.by_header(text, &cells, separator, header)?,
            None => entries.by_place(text, cells, defaults)?,
        }
        Ok(entries)
    }

    pub(super) fn named(pairs: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Self> {
        let mut entries = Self::default();
        pairs.into_iter().try_for_each(|(name, text)| entries.name(name, text))?;
        Ok(entries)
    }

    fn name(&mut self, name: &'a str, text: &'a str) -> Result<()> {
        match Column::named(name) {
            Some(column) => self.set(column, text)?,
            None => self.dropped.push(Dropped { name: Some(name), text }),
        }
        Ok(())
    }

    pub(super) fn get(&self, column: Column) -> Option<&'a str> {
        self.used[column as usize]
    }

    fn set(&mut self, column: Column, cell: &'a str) -> Result<()> {
        self.has_place_for_n |= column == Column::N;
        if !matches!(cell, "" | "-" | "--") {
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
        self.has_place_for_n = header.has(Column::N);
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

    /// `family n r`, with the exponent in place of r for `exp`. What a word or a default gives may be left out.
    fn by_place(&mut self, text: &'a str, mut cells: Vec<&'a str>, defaults: Defaults<'a>) -> Result<()> {
        cells.drain(..cells.iter().take_while(|cell| cell.is_empty()).count());
        // Separators may be mixed, as in `kasami 21, 4`.
        let is_mixed = |cell: &&str| cell.contains([' ', '\t', ',', ';']);
        if cells.iter().any(is_mixed) && !cells.iter().any(|cell| may_be_one_number(cell)) {
            let words = cells.iter().flat_map(|cell| cell.split([' ', '\t', ',', ';'])).filter(|word| !word.is_empty());
            let values = words.clone().filter(|word| !word.contains('=')).count();
            let has_words = words.clone().any(|word| as_word(word).is_some());
            if (cells.len() < 3 && values == 3) || (has_words && values < 3 && is_mixed(&cells[0])) {
                cells = words.collect();
            }
        }
        // The note starts at the first prose after the family, or else after three values.
        let mut values: [Option<&str>; 4] = [None; 4];
        let mut count = 0;
        for &cell in &cells {
            // `p=0.05` and `r = 4 again` are notes.
            let is_note = |value: &str| {
                value.starts_with(|first: char| first.is_ascii_digit()) && Expression::parse("", value).is_err()
            };
            if let Some((name, value)) =
                as_word(cell).filter(|(name, value)| count < 3 || name.len() > 1 || !is_note(value))
            {
                self.letter = self.letter.or(as_letter(name).filter(|_| Column::named(name).is_none()));
                self.name(name, value)?;
            } else if count < 3 || !cell.is_empty() {
                (values[count], count) = (Some(cell), count + 1);
                if count == 4 || (count > 1 && is_prose(cell)) {
                    break;
                }
            }
        }

        let has_n = self.get(Column::N).is_some() || defaults.n.is_some();
        let family = self.get(Column::Family).or(defaults.family);
        let starts_with_family = values[0].is_some_and(|first| {
            is_family(first) || (is_prose(first) && self.get(Column::Family).is_none()) || (family.is_none() && !has_n)
        });
        let (name, values) = if starts_with_family { (values[0], &values[1..]) } else { (family, &values[..]) };
        self.set(Column::Family, name.unwrap_or("exp"))?;
        let role = name.and_then(|name| find_family(name).ok()).flatten().map(|family| family.r);
        let last = if role.is_none() { Column::Exponent } else { Column::R };

        // A lone value is n, unless n is given otherwise and the row needs the value for something else.
        let is_lone = values[1].is_none_or(is_prose);
        let needs_last =
            self.get(last).is_none() && (role.is_none() || (role == Some(RoleOfR::Free) && self.letter.is_none()));
        let may_be_prime_field = role.is_none() && self.get(Column::Char).or(defaults.characteristic).is_some();
        let skips_n = is_lone && (self.get(Column::N).is_some() || ((has_n || may_be_prime_field) && needs_last));
        let mut places = [(Column::N, !skips_n), (last, true)].into_iter().filter(|place| place.1).map(|place| place.0);
        for &cell in values.iter().flatten() {
            let is_wanted = |&column: &Column| {
                let is_spare = self.get(column).is_some()
                    || (column == Column::R && (self.letter.is_some() || role == Some(RoleOfR::Absent)));
                !(is_spare && cell.starts_with(char::is_alphabetic))
            };
            if let Some(column) = places.next().filter(is_wanted) {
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
