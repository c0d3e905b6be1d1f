//! This module decides which cell of a row is the family, which is n, and so on. The cells stay text.
//!
//! Under a header, or in a JSON object, each cell has a name that decides. With no header, a *word* such as `n=21`
//! names itself. The other cells are *bare*: they fill the order `family n r`, and a note may follow them.

use anyhow::{Result, ensure};

use super::column::{Column, PLACES};
use super::defaults::Defaults;
use super::doubt::UnusedCell;
use super::family::{find_family, is_family};
use super::format::Cells;
use super::header::Header;
use super::number::{looks_like_number, may_be_one_number};
use crate::cli::read::expression::Expression;
use crate::cli::read::scope::{as_letter, split_binding};
use crate::cli::terminal::quoted;
use crate::form::family::RoleOfR;

/// The separators that a row with no header may mix.
const SEPARATORS: [char; 4] = [' ', '\t', ',', ';'];

/// The text of one row, sorted by its use.
#[derive(Default)]
pub(super) struct RowValues<'a> {
    /// The cell of each [`Column`], indexed by the column. An empty cell or a dash counts as none.
    columns: [Option<&'a str>; Column::ALL.len()],
    /// The cells whose names are no column's. Some may yet turn out to give the letters of an expression their values.
    pub(super) unused: Vec<UnusedCell<'a>>,
    /// The free text at the end of the row.
    pub(super) note: String,
    /// The letters of the words such as `i=4`, in order. A named family takes one of them as its r if the row gives no r.
    pub(super) word_letters: Vec<char>,
    /// Whether the row has a cell for n, even an empty one.
    pub(super) has_place_for_n: bool,
    /// Whether l is a letter of an expression. `None` until a cell named l makes that matter.
    uses_l: Option<bool>,
}

/// Whether the cell reads as part of a sentence and not as an expression: it is "a", or starts with three letters.
pub(super) fn is_prose(cell: &str) -> bool {
    matches!(cell, "a" | "A") || cell.chars().take(3).filter(|character| character.is_alphabetic()).count() == 3
}

impl<'a> RowValues<'a> {
    /// Sorts the cells of a line, by the header if there is one.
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

    /// Sorts pairs of a name and a text, such as the members of a JSON object.
    pub(super) fn of_names(pairs: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Self> {
        let pairs: Vec<_> = pairs.into_iter().collect();
        let mut values = Self::default();
        for &(name, text) in &pairs {
            values.set_by_name(name, text, pairs.iter().map(|(_, text)| *text))?;
        }
        Ok(values)
    }

    /// The text that the row gives for the column.
    pub(super) fn get(&self, column: Column) -> Option<&'a str> {
        self.columns[column as usize]
    }

    /// Records a column's cell, and refuses a second cell that differs from the first.
    fn set(&mut self, column: Column, cell: &'a str) -> Result<()> {
        self.has_place_for_n |= column == Column::N;
        if !matches!(cell, "" | "-" | "--") {
            let name = column.names()[0];
            let earlier = self.columns[column as usize].replace(cell).unwrap_or(cell);
            ensure!(earlier == cell, "{name} is given twice, as {} and {}", quoted(earlier), quoted(cell));
        }
        Ok(())
    }

    /// Records a cell under the column that `name` stands for, or else as unused. The name `l` stands for the exponent,
    /// unless one of the row's `texts` is an expression in the letter l.
    fn set_by_name(&mut self, name: &'a str, text: &'a str, mut texts: impl Iterator<Item = &'a str>) -> Result<()> {
        if self.uses_l.is_none() && name == "l" {
            self.uses_l = Some(texts.any(is_expression_in_l));
        }
        match Column::named(name).filter(|_| name != "l" || self.uses_l == Some(false)) {
            Some(column) => self.set(column, text)?,
            None => self.unused.push(UnusedCell { name, text }),
        }
        Ok(())
    }

    /// Gives each cell to the column that the header has at its place, and refuses a row that does not fit the header.
    fn read_by_header(&mut self, cells: &[&'a str], row: &Cells, header: &'a Header) -> Result<()> {
        let used = header.used_count();
        let width = header.names.len();
        // Spaces cannot mark an empty cell, so a row between spaces must match the header's width. The exception is a
        // header whose used columns all come first: whatever follows those is a note, of any length.
        let ends_with_note = row.separator == ' ' && header.used_places().last() == Some(&(used - 1));
        let fits = match row.separator {
            ' ' if ends_with_note => cells.len() <= width || used < width,
            ' ' => (cells.len()..=row.written_count).contains(&width),
            _ => cells.len() <= width,
        };
        ensure!(fits, "the row has {} cells, and the header has {width}", cells.len());
        self.has_place_for_n = header.has(Column::N);
        for ((&text, name), column) in cells.iter().zip(&header.names).zip(&header.columns) {
            match column {
                Some(column) => self.set(*column, text)?,
                None => self.unused.push(UnusedCell { name, text }),
            }
        }
        if ends_with_note && cells.len() > used {
            self.note = cells[used..].join(" ");
        }
        Ok(())
    }

    /// Reads a row with no header as `family n r`, with the exponent in place of r for `exp`. A value that a word or a
    /// flag gives may be left out.
    fn read_by_place(&mut self, mut cells: Vec<&'a str>, separator: char, defaults: Defaults<'a>) -> Result<()> {
        let leading_empty = cells.iter().take_while(|cell| cell.is_empty()).count();
        cells.drain(..leading_empty);
        let cells = split_if_mixed(cells);
        let mut bare = self.take_words(&cells)?;

        let first = bare.first().map(|&place| cells[place]);
        // Whether at most one bare value stands before the note.
        let is_lone = |bare: &[usize]| bare.get(1).is_none_or(|&place| is_prose(cells[place]));
        let family = match first.filter(|first| self.is_name_of_family(first, is_lone(&bare), defaults)) {
            Some(_) => cells[bare.remove(0)],
            None => self.get(Column::Family).or(defaults.family).unwrap_or("exp"),
        };
        self.set(Column::Family, family)?;
        // The role of r in the row's family. `None` stands for `exp`, here and in the methods that take a `role`.
        let role = if family.is_empty() { None } else { find_family(family)?.map(|family| family.r) };

        let mut columns = self.columns_to_fill(role, is_lone(&bare), defaults).into_iter();
        for place in bare {
            let cell = cells[place];
            let starts_note = cell.starts_with(char::is_alphabetic);
            match columns.next() {
                Some(column) if !(starts_note && self.can_do_without(column, role)) => self.set(column, cell)?,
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

    /// Records each word such as `n=21`. Returns the places of the bare cells, up to and including the first one that
    /// can only start a note.
    fn take_words(&mut self, cells: &[&'a str]) -> Result<Vec<usize>> {
        let mut bare = Vec::new();
        for (place, &cell) in cells.iter().enumerate() {
            let is_past_values = bare.len() >= PLACES;
            if let Some((name, value)) = split_binding(cell).filter(|&word| !(is_past_values && is_remark(word))) {
                // kinv prints a field named e, which is not an r.
                let may_be_r = Column::named(name).is_none() && !name.eq_ignore_ascii_case("e");
                self.word_letters.extend(as_letter(name).filter(|_| may_be_r));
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

    /// Whether the first bare cell is meant as the family, rightly spelt or not. `is_lone` says that no other bare
    /// value follows it.
    fn is_name_of_family(&self, first: &str, is_lone: bool, defaults: Defaults) -> bool {
        let has_family = self.get(Column::Family).is_some();
        // With an n, or with a characteristic whose n defaults to 1, a row may start with its exponent.
        let has_field = self.has_n(defaults) || (is_lone && self.has_characteristic(defaults));
        is_family(first) || (!has_family && (is_prose(first) || (defaults.family.is_none() && !has_field)))
    }

    /// The columns that the bare values after the family fill in turn: n, and then r or the exponent. A lone value
    /// skips n if a word gave n, or if n has a default and the row still needs its r or exponent.
    fn columns_to_fill(&self, role: Option<RoleOfR>, is_lone: bool, defaults: Defaults) -> Vec<Column> {
        let last = if role.is_some() { Column::R } else { Column::Exponent };
        let needs_last = role.is_none_or(|role| role == RoleOfR::Free && self.word_letters.is_empty());
        let knows_n = self.has_n(defaults) || (role.is_none() && self.has_characteristic(defaults));
        let skips_n = self.get(Column::N).is_some() || (knows_n && needs_last && self.get(last).is_none());
        if is_lone && skips_n { vec![last] } else { vec![Column::N, last] }
    }

    /// Whether the row needs no bare value for this column, so that a cell that starts with a letter is a note.
    fn can_do_without(&self, column: Column, role: Option<RoleOfR>) -> bool {
        let has_no_use_for_r = !self.word_letters.is_empty() || role == Some(RoleOfR::Absent);
        self.get(column).is_some() || (column == Column::R && has_no_use_for_r)
    }

    fn has_n(&self, defaults: Defaults) -> bool {
        self.get(Column::N).or(defaults.n).is_some()
    }

    fn has_characteristic(&self, defaults: Defaults) -> bool {
        self.get(Column::Char).or(defaults.characteristic).is_some()
    }
}

/// Whether the text is an expression that uses the letter l, such as `2^l+1`. Text of nothing but letters is not.
fn is_expression_in_l(text: &str) -> bool {
    let has_l = |expression: Expression| expression.letters().any(|letter| letter == 'l');
    !text.chars().all(char::is_alphabetic) && Expression::parse_exponent(text).is_ok_and(has_l)
}

/// Whether a word is part of a note, as `p=0.05` and `r = 3 again` are: its name is one letter, and its value starts
/// with a digit but is no valid expression.
fn is_remark((name, value): (&str, &str)) -> bool {
    name.len() == 1 && looks_like_number(value) && Expression::parse("", value).is_err()
}

/// Splits the cells again if the row mixes its separators, as in `kasami 21, 4`. Any other row stays as it is.
fn split_if_mixed(cells: Vec<&str>) -> Vec<&str> {
    if !cells.iter().any(|cell| cell.contains(SEPARATORS)) || cells.iter().any(|cell| may_be_one_number(cell)) {
        return cells;
    }
    let parts: Vec<&str> =
        cells.iter().flat_map(|cell| cell.split(SEPARATORS)).filter(|part| !part.is_empty()).collect();
    let bare = parts.iter().filter(|part| !part.contains('=')).count();
    let fills_the_places = cells.len() < PLACES && bare == PLACES;
    let has_words =
        bare < PLACES && cells[0].contains(SEPARATORS) && parts.iter().any(|part| split_binding(part).is_some());
    if fills_the_places || has_words { parts } else { cells }
}
