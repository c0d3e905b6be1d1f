//! Which cell of a row is what: by the header or its key, or else by its place or its own `name=`.

use anyhow::{Result, ensure};

use super::column::{Column, PLACES};
use super::defaults::Defaults;
use super::doubt::Unused;
use super::family::{find_family, is_family};
use super::format::Cells;
use super::header::Header;
use super::number::{is_number, may_be_one_number};
use crate::cli::read::expression::Expression;
use crate::cli::read::scope::{as_letter, as_word};
use crate::cli::terminal::quoted;
use crate::form::family::RoleOfR;

const SEPARATORS: [char; 4] = [' ', '\t', ',', ';'];

/// The text of one row, sorted by its use.
#[derive(Default)]
pub(super) struct Values<'a> {
    columns: [Option<&'a str>; Column::ALL.len()],
    /// The cells under other names. Some may yet turn out to be letters of an expression.
    pub(super) unused: Vec<Unused<'a>>,
    /// The free text at the end of the row.
    pub(super) note: String,
    /// The letter of the first word such as `i=4`, which is the r of a family that has no other.
    pub(super) first_letter: Option<char>,
    /// Whether the row has a cell for n, even an empty one.
    pub(super) has_place_for_n: bool,
    /// Whether l is a letter of an expression. `None` until a cell named l makes that matter.
    uses_l: Option<bool>,
}

/// Whether the cell is a word of a sentence, and no expression.
pub(super) fn is_prose(cell: &str) -> bool {
    matches!(cell, "a" | "A") || cell.chars().take(3).filter(|character| character.is_alphabetic()).count() == 3
}

impl<'a> Values<'a> {
    pub(super) fn of_cells(row: &'a Cells, header: Option<&'a Header>, defaults: Defaults<'a>) -> Result<Self> {
        let mut cells: Vec<&str> = row.cells.iter().map(String::as_str).collect();
        // Tabs may be repeated to line columns up.
        let width = header.map_or(PLACES, |header| header.names.len());
        if row.separator == '\t' && cells.iter().filter(|cell| !cell.is_empty()).count() == width {
            cells.retain(|cell| !cell.is_empty());
        }
        let mut values = Self::default();
        match header {
            Some(header) => values.read_by_header(&cells, row, header)?,
            None => values.read_by_place(cells, row.separator, defaults)?,
        }
        Ok(values)
    }

    pub(super) fn of_names(pairs: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Self> {
        let pairs: Vec<_> = pairs.into_iter().collect();
        let mut values = Self::default();
        for &(name, text) in &pairs {
            values.set_by_name(name, text, pairs.iter().map(|(_, text)| *text))?;
        }
        Ok(values)
    }

    pub(super) fn get(&self, column: Column) -> Option<&'a str> {
        self.columns[column as usize]
    }

    fn set(&mut self, column: Column, cell: &'a str) -> Result<()> {
        self.has_place_for_n |= column == Column::N;
        if !matches!(cell, "" | "-" | "--") {
            let (name, earlier) = (column.names()[0], self.columns[column as usize].replace(cell).unwrap_or(cell));
            ensure!(earlier == cell, "{name} is given twice, as {} and {}", quoted(earlier), quoted(cell));
        }
        Ok(())
    }

    /// The name l is the exponent's, unless one of the row's `texts` is an expression in l.
    fn set_by_name(&mut self, name: &'a str, text: &'a str, mut texts: impl Iterator<Item = &'a str>) -> Result<()> {
        self.uses_l = self.uses_l.or_else(|| (name == "l").then(|| texts.any(is_expression_in_l)));
        match Column::named(name).filter(|_| name != "l" || self.uses_l == Some(false)) {
            Some(column) => self.set(column, text)?,
            None => self.unused.push(Unused { name, text }),
        }
        Ok(())
    }

    fn read_by_header(&mut self, cells: &[&'a str], row: &Cells, header: &'a Header) -> Result<()> {
        // Spaces make no empty cells, so there only a note at the end may have more or fewer words than columns.
        let (used, width) = (header.used(), header.names.len());
        let ends_with_note = row.separator == ' ' && header.used_places().last() == Some(&(used - 1));
        let fits = match row.separator {
            ' ' if ends_with_note => cells.len() <= width || used < width,
            ' ' => (cells.len()..=row.written).contains(&width),
            _ => cells.len() <= width,
        };
        ensure!(fits, "the row has {} cells, and the header has {width}", cells.len());
        self.has_place_for_n = header.has(Column::N);
        for ((&text, name), column) in cells.iter().zip(&header.names).zip(&header.columns) {
            match column {
                Some(column) => self.set(*column, text)?,
                None => self.unused.push(Unused { name, text }),
            }
        }
        if ends_with_note && cells.len() > used {
            self.note = cells[used..].join(" ");
        }
        Ok(())
    }

    /// `family n r`, with the exponent in place of r for `exp`. What a word or a flag gives may be left out.
    fn read_by_place(&mut self, mut cells: Vec<&'a str>, separator: char, defaults: Defaults<'a>) -> Result<()> {
        cells.drain(..cells.iter().take_while(|cell| cell.is_empty()).count());
        let cells = split_if_mixed(cells);
        let mut bare = self.take_words(&cells)?;

        let first = bare.first().map(|&place| cells[place]);
        // Whether one value is all that stands before the note.
        let is_lone = |bare: &[usize]| bare.get(1).is_none_or(|&place| is_prose(cells[place]));
        let family = match first.filter(|first| self.is_name_of_family(first, is_lone(&bare), defaults)) {
            Some(_) => cells[bare.remove(0)],
            None => self.get(Column::Family).or(defaults.family).unwrap_or("exp"),
        };
        self.set(Column::Family, family)?;
        let role = if family.is_empty() { None } else { find_family(family)?.map(|family| family.r) };

        let mut columns = self.open_columns(role, is_lone(&bare), defaults).into_iter();
        for place in bare {
            let cell = cells[place];
            let starts_note = cell.starts_with(char::is_alphabetic);
            match columns.next() {
                Some(column) if !(starts_note && self.is_spare(column, role)) => self.set(column, cell)?,
                _ if cell.is_empty() => {}
                _ => {
                    ensure!(
                        starts_note,
                        "{} follows family, n and r; name the columns in a header to have more",
                        quoted(cell)
                    );
                    self.note = cells[place..].join(separator.encode_utf8(&mut [0; 4]));
                    break;
                }
            }
        }
        Ok(())
    }

    /// Uses each word such as `n=21`. Returns the places of the other cells, up to the first that must start a note.
    fn take_words(&mut self, cells: &[&'a str]) -> Result<Vec<usize>> {
        let mut bare = Vec::new();
        for (place, &cell) in cells.iter().enumerate() {
            let is_past_values = bare.len() >= PLACES;
            if let Some((name, value)) = as_word(cell).filter(|&word| !(is_past_values && is_remark(word))) {
                // The e of kinv's own output is not an r.
                let may_be_r = Column::named(name).is_none() && !name.eq_ignore_ascii_case("e");
                self.first_letter = self.first_letter.or(as_letter(name).filter(|_| may_be_r));
                self.set_by_name(name, value, cells.iter().copied())?;
            } else if !(is_past_values && cell.is_empty()) {
                bare.push(place);
                if is_past_values || (bare.len() > 1 && is_prose(cell)) {
                    break;
                }
            }
        }
        Ok(bare)
    }

    /// Whether the first cell is meant as the family, rightly spelt or not.
    fn is_name_of_family(&self, first: &str, is_lone: bool, defaults: Defaults) -> bool {
        let has_family = self.get(Column::Family).is_some();
        let has_field = self.has_n(defaults) || (is_lone && self.has_characteristic(defaults));
        is_family(first) || (!has_family && (is_prose(first) || (defaults.family.is_none() && !has_field)))
    }

    /// The columns that the bare values fill in turn. A lone value is n, unless n is known and it is needed elsewhere.
    fn open_columns(&self, role: Option<RoleOfR>, is_lone: bool, defaults: Defaults) -> Vec<Column> {
        let (last, needs_last, knows_n) = match role {
            None => (Column::Exponent, true, self.has_n(defaults) || self.has_characteristic(defaults)),
            Some(role) => (Column::R, role == RoleOfR::Free && self.first_letter.is_none(), self.has_n(defaults)),
        };
        let skips_n = self.get(Column::N).is_some() || (knows_n && needs_last && self.get(last).is_none());
        if is_lone && skips_n { vec![last] } else { vec![Column::N, last] }
    }

    /// Whether the row can do without a value in this column.
    fn is_spare(&self, column: Column, role: Option<RoleOfR>) -> bool {
        let has_no_use_for_r = self.first_letter.is_some() || role == Some(RoleOfR::Absent);
        self.get(column).is_some() || (column == Column::R && has_no_use_for_r)
    }

    fn has_n(&self, defaults: Defaults) -> bool {
        self.get(Column::N).or(defaults.n).is_some()
    }

    fn has_characteristic(&self, defaults: Defaults) -> bool {
        self.get(Column::Char).or(defaults.characteristic).is_some()
    }
}

fn is_expression_in_l(text: &str) -> bool {
    let has_l = |expression: Expression| expression.letters().any(|letter| letter == 'l');
    !text.chars().all(char::is_alphabetic) && Expression::parse_exponent(text).is_ok_and(has_l)
}

/// Whether a word is part of a note, as `p=0.05` and `r = 4 again` are.
fn is_remark((name, value): (&str, &str)) -> bool {
    name.len() == 1 && is_number(value) && Expression::parse("", value).is_err()
}

/// The cells of a row that mixes its separators, as in `kasami 21, 4`. Any other row stays as it is.
fn split_if_mixed(cells: Vec<&str>) -> Vec<&str> {
    if !cells.iter().any(|cell| cell.contains(SEPARATORS)) || cells.iter().any(|cell| may_be_one_number(cell)) {
        return cells;
    }
    let parts: Vec<&str> =
        cells.iter().flat_map(|cell| cell.split(SEPARATORS)).filter(|part| !part.is_empty()).collect();
    let bare = parts.iter().filter(|part| !part.contains('=')).count();
    let fills_the_places = cells.len() < PLACES && bare == PLACES;
    let has_words = bare < PLACES && cells[0].contains(SEPARATORS) && parts.iter().any(|part| as_word(part).is_some());
    if fills_the_places || has_words { parts } else { cells }
}
