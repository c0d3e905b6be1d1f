//! This module gives each cell of a row its name. The cells stay text.
//!
//! Under a header, or in a JSON object, each cell has a name already. With no header, a *word* such as `n=21` names
//! itself. The other cells are *bare*: they fill the order `family n r`, or `exp N L`, and a note may follow them.

use super::column::{Column, PLACES, are_kinvs_own};
use super::defaults::Defaults;
use super::doubt::UnusedCell;
use super::family::{find_family, is_family};
use super::format::Cells;
use super::header::Header;
use super::number::{is_blank, looks_like_number, may_be_one_number};
use crate::cli::meaning::{EXPONENT_LETTERS, Role, Words, as_binding, as_letter};
use crate::cli::syntax::{Expression, Name};
use crate::cli::terminal::{Result, quoted, require};
use crate::form::family::RoleOfR;

/// The separators that a row with no header may mix.
const SEPARATORS: [char; 4] = [' ', '\t', ',', ';'];

/// A cell that is named after a letter, and is not blank.
#[derive(Clone, Copy)]
pub(super) struct LetterCell<'a> {
    pub(super) letter: Name,
    pub(super) text: &'a str,
    /// Whether a header or a JSON key gave the name, and not the row itself.
    pub(super) is_column: bool,
}

/// The text of one row, sorted by its names.
#[derive(Default)]
pub(super) struct RowValues<'a> {
    pub(super) family: Option<&'a str>,
    pub(super) exponent: Option<&'a str>,
    pub(super) expect: Option<&'a str>,
    /// The cells for n, r, the characteristic p, and any other letter.
    pub(super) letters: Vec<LetterCell<'a>>,
    /// The cells with any other name.
    pub(super) unused: Vec<UnusedCell<'a>>,
    /// The free text at the end of the row.
    pub(super) note: String,
    /// Whether the row has a place for n, even a blank one.
    pub(super) has_place_for_n: bool,
    /// The same for the characteristic.
    pub(super) has_place_for_p: bool,
    /// See [`are_kinvs_own`].
    pub(super) is_kinvs_own: bool,
}

/// Whether the cell reads as part of a sentence and not as an expression: it is "a", or starts with three letters.
pub(super) fn is_prose(cell: &str) -> bool {
    matches!(cell, "a" | "A") || cell.chars().take(3).filter(|character| character.is_alphabetic()).count() == 3
}

/// Refuses two cells for one value, unless they are alike.
pub(super) fn require_same(name: &str, first: &str, second: &str) -> Result<()> {
    require!(first == second, "{name} is given twice, as {} and {}", quoted(first), quoted(second));
    Ok(())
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
        let names: Vec<_> = pairs.iter().map(|&(name, _)| name).collect();
        let mut values = Self { is_kinvs_own: are_kinvs_own(&names), ..Self::default() };
        for (name, text) in pairs {
            values.set_by_name(name, text, true)?;
        }
        Ok(values)
    }

    /// The first cell for a letter, in either case.
    pub(super) fn letter(&self, letter: impl Into<Name>) -> Option<&'a str> {
        let letter = letter.into();
        self.letters.iter().find(|cell| cell.letter.is_like(letter)).map(|cell| cell.text)
    }

    fn get(&self, column: Column) -> Option<&'a str> {
        match column {
            Column::Family => self.family,
            Column::Exponent => self.exponent,
            Column::Expect => self.expect,
            Column::N => self.letter('n'),
            Column::R => self.letter('r'),
            Column::Char => self.letter('p'),
        }
    }

    /// Records a column's cell. A second family, exponent or expected value must equal the first.
    fn set(&mut self, column: Column, text: &'a str) -> Result<()> {
        let place = match column {
            Column::Family => &mut self.family,
            Column::Exponent => &mut self.exponent,
            Column::Expect => &mut self.expect,
            Column::N => return self.set_by_name("n", text, false),
            Column::R => return self.set_by_name("r", text, false),
            Column::Char => return self.set_by_name("p", text, false),
        };
        if !is_blank(text) {
            require_same(column.names()[0], place.replace(text).unwrap_or(text), text)?;
        }
        Ok(())
    }

    /// Records a cell as a letter, or under the column that `name` stands for, or else as unused.
    fn set_by_name(&mut self, name: &'a str, text: &'a str, is_column: bool) -> Result<()> {
        match (as_letter(name), Column::named(name)) {
            (Some(letter), column) => {
                self.has_place_for_n |= column == Some(Column::N);
                self.has_place_for_p |= column == Some(Column::Char);
                self.letters.extend((!is_blank(text)).then_some(LetterCell { letter, text, is_column }));
            }
            (None, Some(column)) => self.set(column, text)?,
            (None, None) => self.unused.push(UnusedCell { name, text }),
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
        require!(fits, "the row has {} cells, and the header has {width}", cells.len());
        self.has_place_for_n = header.has(Column::N);
        self.has_place_for_p = header.has(Column::Char);
        self.is_kinvs_own = header.is_kinvs_own;
        for ((&text, name), column) in cells.iter().zip(&header.names).zip(&header.columns) {
            match (column, Column::named(name)) {
                // A header may be in capitals.
                (Some(Column::Exponent), _) if name == "D" => self.set_by_name("d", text, true)?,
                // Of two names for the characteristic, only the header's choice is the column.
                (None, Some(Column::Char | Column::Expect)) => self.unused.push(UnusedCell { name, text }),
                _ => self.set_by_name(name, text, true)?,
            }
        }
        if ends_with_note && cells.len() > used {
            self.note = cells[used..].join(" ");
        }
        Ok(())
    }

    /// Reads a row with no header as `family n r`, with the exponent in place of r for `exp`. A value that a word or a
    /// flag gives may be left out:
    ///
    /// | Row | Flags | The bare values are |
    /// |---|---|---|
    /// | `gold 7 3`, `exp 7 5` | | n, and r or the exponent |
    /// | `7 3` | `--family gold` | the same, with no family before them |
    /// | `gold n=7 3` | | r, since a word gives n |
    /// | `gold 3`, `exp 5` | `--n 7` | r or the exponent, which the row still needs |
    /// | `gold 9 i=2`, `welch 9` | `--n 7` | n, since the row needs nothing else |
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
            None => self.family.or(defaults.family).unwrap_or("exp"),
        };
        self.set(Column::Family, family)?;
        // The role of r in the row's family. `None` stands for `exp`, here and in the methods that take a `role`.
        let role = if family.is_empty() { None } else { find_family(family)?.map(|family| family.r) };

        let lone = bare.first().filter(|_| is_lone(&bare)).map(|&place| cells[place]);
        let mut columns = self.columns_to_fill(role, lone, defaults).into_iter();
        for place in bare {
            let cell = cells[place];
            let starts_note = cell.starts_with(char::is_alphabetic);
            match columns.next() {
                Some(column) if !(starts_note && self.can_do_without(column, role, &cells[place..])) => {
                    self.set(column, cell)?
                }
                _ if cell.is_empty() => {}
                _ => {
                    require!(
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
            if let Some((name, value)) = as_binding(cell).filter(|&word| !(is_past_values && is_remark(word))) {
                self.set_by_name(name, value, false)?;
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
        let has_family = self.family.is_some();
        // Where the field is known, a row may start with its exponent.
        let has_field = self.has_n(defaults) || (is_lone && self.has_p_or_q(defaults));
        is_family(first) || (!has_family && (is_prose(first) || (defaults.family.is_none() && !has_field)))
    }

    /// The columns that the bare values after the family fill in turn: n, and then r or the exponent. A `lone` value
    /// skips n if a word gives n, or if the field is known without it and no word can take the last place.
    fn columns_to_fill(&self, role: Option<RoleOfR>, lone: Option<&str>, defaults: Defaults) -> Vec<Column> {
        let last = if role.is_some() { Column::R } else { Column::Exponent };
        let can_skip_n = match role {
            None => self.has_n(defaults) || self.has_p_or_q(defaults),
            Some(role) => role == RoleOfR::Free && self.has_n(defaults),
        };
        let needs_last = |lone| can_skip_n && self.get(last).is_none() && !self.has_word_for(last, lone);
        let skips_n = lone.is_some_and(|lone| self.get(Column::N).is_some() || needs_last(lone));
        let roles = Role::of_unnamed_values(|role| role == Role::Degree && skips_n);
        roles.map(|role| if role == Role::Degree { Column::N } else { last }).collect()
    }

    /// Whether a word could stand for r or for the exponent: it has a fitting name, and is no part of the `lone` value.
    fn has_word_for(&self, last: Column, lone: &str) -> bool {
        let fits = |letter| {
            if last == Column::R { could_be_r(letter) } else { EXPONENT_LETTERS.map(Name::from).contains(&letter) }
        };
        let mut words = Words::default();
        words.values.push(lone.into());
        words.asides.extend(self.letters.iter().map(|cell| cell.text.into()));
        self.letters.iter().any(|cell| fits(cell.letter) && !words.is_mentioned(cell.letter))
    }

    /// Whether the row needs no bare value for this column, so that a cell that starts with a letter is a note. `rest`
    /// is that cell and those after it.
    fn can_do_without(&self, column: Column, role: Option<RoleOfR>, rest: &[&str]) -> bool {
        if self.get(column).is_some() || (column == Column::R && role == Some(RoleOfR::Absent)) {
            return true;
        }
        let may_have_r_in_a_word = column == Column::R && self.letters.iter().any(|cell| could_be_r(cell.letter));
        may_have_r_in_a_word && !self.starts_with_a_value(rest)
    }

    /// Whether the first of these cells is meant as an expression: it parses, and either has more than letters in it, as
    /// `t-1` has, or has only letters that the row binds, or is followed by a word.
    fn starts_with_a_value(&self, cells: &[&str]) -> bool {
        let Ok(expression) = Expression::parse("", cells[0]) else { return false };
        !cells[0].chars().all(char::is_alphabetic)
            || expression.mentions().all(|letter| self.letter(letter.name).is_some())
            || cells.iter().any(|cell| as_binding(cell).is_some())
    }

    fn has_n(&self, defaults: Defaults) -> bool {
        self.get(Column::N).or(defaults.n).is_some()
    }

    fn has_p_or_q(&self, defaults: Defaults) -> bool {
        self.get(Column::Char).or(defaults.characteristic).or(self.letter('q')).is_some()
    }
}

/// Whether a family could take this letter as its r. Any will do but n and p.
fn could_be_r(letter: Name) -> bool {
    !matches!(Role::of(letter), Some(Role::Degree | Role::Characteristic))
}

/// Whether a word is part of a note, as `p=0.05` and `r = 3 again` are: its name is one letter, and its value starts
/// with a digit but is no valid expression.
fn is_remark((name, value): (&str, &str)) -> bool {
    as_letter(name).is_some() && looks_like_number(value) && Expression::parse("", value).is_err()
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
        bare < PLACES && cells[0].contains(SEPARATORS) && parts.iter().any(|part| as_binding(part).is_some());
    if fills_the_places || has_words { parts } else { cells }
}
