//! This module gives each cell of a row its name. The cells stay text.
//!
//! Under a header, or in a JSON object, each cell has a name already. With no header, a *word* such as `n=21` names
//! itself. The other cells are *bare*: they fill the order `family n r`, or `exp N L`, and a note may follow them.

use std::collections::VecDeque;

use super::column::{Column, NOT_USED, PLACES, Use, are_kinvs_own};
use super::defaults::Defaults;
use super::doubt::UnusedCell;
use super::family::{find_family, is_family};
use super::format::Cells;
use super::header::Header;
use super::number::{is_blank, is_not_available, looks_like_number, may_be_one_number};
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

/// One cell of a row, with what its name or its place makes it.
#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    /// The name as it is written. It is empty if the cell has only a place.
    pub(super) name: &'a str,
    pub(super) text: &'a str,
    pub(super) taken_as: Use,
    /// Whether a header or a JSON key gave the name, and not the row itself.
    pub(super) is_column: bool,
}

/// The text of one row, sorted by its names.
#[derive(Default)]
pub(super) struct RowValues<'a> {
    /// Every cell. The next five fields are sorted out of these.
    pub(super) cells: Vec<Cell<'a>>,
    pub(super) family: Option<&'a str>,
    pub(super) exponent: Option<&'a str>,
    pub(super) expect: Option<&'a str>,
    /// The cells for n, r, the characteristic p, and any other letter.
    pub(super) letters: Vec<LetterCell<'a>>,
    /// The cells with any other name.
    pub(super) unused: Vec<UnusedCell<'a>>,
    /// The free text at the end of the row.
    pub(super) note: String,
    /// Whether each word of the note stands in a column of the header, so that a message names it as that column.
    pub(super) is_note_in_columns: bool,
    /// Whether a comment or a citation has been taken off the row.
    pub(super) has_remark: bool,
    /// See [`are_kinvs_own`].
    pub(super) is_kinvs_own: bool,
    /// Whether this is the second attempt at a row: see [`RowValues::loosened`].
    pub(super) is_loose: bool,
}

/// Whether the cell reads as part of a sentence and not as an expression: it starts with three letters, or it is the word
/// "a" and no cell of its `row` binds that letter.
pub(super) fn is_prose(cell: &str, row: &[impl AsRef<str>]) -> bool {
    let is_bound = || row.iter().any(|other| as_binding(other.as_ref()).is_some_and(|(name, _)| name == cell));
    (matches!(cell, "a" | "A") && !is_bound())
        || cell.chars().take(3).filter(|character| character.is_alphabetic()).count() == 3
}

/// Refuses two cells for one value, unless they are alike.
pub(super) fn require_same(name: &str, first: &str, second: &str) -> Result<()> {
    require!(first == second, "{name} is given twice, as {} and {}", quoted(first), quoted(second));
    Ok(())
}

impl<'a> RowValues<'a> {
    /// Sorts the cells of a line, by the header if there is one.
    pub(super) fn of_cells(row: &'a Cells, header: Option<&'a Header>, defaults: &'a Defaults) -> Result<Self> {
        let mut cells: Vec<&str> = row.cells.iter().map(String::as_str).collect();
        // Tabs may be repeated to line columns up.
        let width = header.map_or(PLACES, |header| header.names.len());
        if row.separator == '\t'
            && !header.is_some_and(Header::is_stated)
            && cells.iter().filter(|cell| !cell.is_empty()).count() == width
        {
            cells.retain(|cell| !cell.is_empty());
        }
        let mut values = Self { has_remark: row.has_remark, ..Self::default() };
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

    /// Whether the row has a cell for the column, even a blank one.
    pub(super) fn has_place_for(&self, column: Column) -> bool {
        self.cells.iter().any(|cell| match (cell.taken_as, Use::from(column)) {
            (Use::Letter(letter), Use::Letter(wanted)) => letter.is_like(wanted),
            (taken_as, wanted) => taken_as == wanted,
        })
    }

    /// Records a cell. A second family, exponent or expected value must equal the first.
    fn add(&mut self, cell @ Cell { name, text, taken_as, is_column }: Cell<'a>) -> Result<()> {
        self.cells.push(cell);
        let only = |place: &mut Option<&'a str>| {
            require_same(&taken_as.to_string(), place.replace(text).unwrap_or(text), text)
        };
        match taken_as {
            Use::Unused if name == NOT_USED => {}
            Use::Unused => self.unused.push(UnusedCell { name, text }),
            _ if is_blank(text) => {}
            Use::Family => only(&mut self.family)?,
            Use::Exponent => only(&mut self.exponent)?,
            Use::Expect => only(&mut self.expect)?,
            Use::Letter(letter) => self.letters.push(LetterCell { letter, text, is_column }),
        }
        Ok(())
    }

    /// Records a cell that has only its place.
    fn set(&mut self, column: Column, text: &'a str) -> Result<()> {
        self.add(Cell { name: "", text, taken_as: column.into(), is_column: false })
    }

    fn set_by_name(&mut self, name: &'a str, text: &'a str, is_column: bool) -> Result<()> {
        self.add(Cell { name, text, taken_as: Use::of_name(name), is_column })
    }

    /// The same row with its looser spellings taken too, or `None` if it has none. They are a loose name for a column that
    /// nothing else supplies, `NA` and its kin for an empty cell, and a word with a subscript that no expression uses.
    /// Each could mean something else, so they are tried only for a row that is refused without them.
    pub(super) fn loosened(&self, defaults: &Defaults) -> Option<Result<Self>> {
        let is_lacking = |&column: &Column| !self.has_place_for(column) && !defaults.supplies(column);
        let loose_name =
            |cell: &Cell| Column::named_loosely(cell.name).filter(is_lacking).filter(|_| cell.taken_as == Use::Unused);
        let has_subscript =
            |cell: &Cell| !cell.is_column && matches!(cell.taken_as, Use::Letter(Name { subscript: Some(_), .. }));
        let is_loose = |cell: &Cell| loose_name(cell).is_some() || is_not_available(cell.text) || has_subscript(cell);
        self.cells.iter().any(is_loose).then(|| {
            let Self { has_remark, is_kinvs_own, is_note_in_columns, .. } = *self;
            let mut loose = Self {
                note: self.note.clone(),
                is_note_in_columns,
                has_remark,
                is_kinvs_own,
                is_loose: true,
                ..Self::default()
            };
            for cell in &self.cells {
                let text = if is_not_available(cell.text) { "" } else { cell.text };
                loose.add(Cell { text, taken_as: loose_name(cell).map_or(cell.taken_as, Use::from), ..*cell })?;
            }
            Ok(loose)
        })
    }

    /// Gives each cell to the column that the header has at its place, and refuses a row that does not fit the header.
    fn read_by_header(&mut self, cells: &[&'a str], row: &Cells, header: &'a Header) -> Result<()> {
        let note_start = header.require_fit(cells, row)?;
        self.is_kinvs_own = header.is_kinvs_own;
        // The bar that starts a row of Markdown makes an empty cell, which is no column.
        let first = usize::from(row.is_markdown() && Use::of_name(&header.names[0]) == Use::Unused);
        for (place, name) in header.names.iter().enumerate().skip(first) {
            let taken_as = match (header.columns[place], Column::named(name)) {
                // A header may be in capitals.
                (Some(Column::Exponent), _) if name == "D" => Use::Letter('d'.into()),
                // Of two names for the characteristic, only the header's choice is the column.
                (None, Some(Column::Char | Column::Expect)) => Use::Unused,
                _ => Use::of_name(name),
            };
            match cells.get(place) {
                Some(text) => self.add(Cell { name, text, taken_as, is_column: true })?,
                // A short row's missing cells are empty. The first is added so that the reading can name it if it is
                // unused. Of the rest only kinv's columns are, below, since a header may be very wide.
                None if place == cells.len() => self.add(Cell { name, text: "", taken_as, is_column: true })?,
                None => break,
            }
        }
        for &place in header.used_places().iter().filter(|&&place| place > cells.len()) {
            self.set_by_name(&header.names[place], "", true)?;
        }
        if let Some(start) = note_start {
            self.note = cells[start..].join(" ");
            self.is_note_in_columns = cells.len() <= header.names.len();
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
    fn read_by_place(&mut self, mut cells: Vec<&'a str>, separator: char, defaults: &'a Defaults) -> Result<()> {
        let leading_empty = cells.iter().take_while(|cell| cell.is_empty()).count();
        cells.drain(..leading_empty);
        let cells = split_if_mixed(cells);
        let mut bare = self.take_words(&cells)?;
        let stopped_at = bare.last().copied().filter(|&place| bare.len() > 1 && is_prose(cells[place], &cells));

        let first = bare.first().map(|&place| cells[place]);
        // Whether at most one bare value stands before the note.
        let is_lone = |bare: &[usize]| bare.get(1).is_none_or(|&place| is_prose(cells[place], &cells));
        if first.is_some_and(|first| self.is_name_of_family(first, &cells, is_lone(&bare), defaults)) {
            self.set(Column::Family, cells[bare.remove(0)])?;
        } else if self.family.is_none() {
            self.family = Some(defaults.family.as_deref().unwrap_or("exp"));
        }
        let family = self.family.unwrap_or_default();
        // The role of r in the row's family. `None` stands for `exp`, here and in the methods that take a `role`.
        let role = if family.is_empty() { None } else { find_family(family)?.map(|family| family.r) };

        let lone = bare.first().filter(|_| is_lone(&bare)).map(|&place| cells[place]);
        let mut columns = self.columns_to_fill(role, lone, defaults).into_iter();
        let mut bare = VecDeque::from(bare);
        while let Some(place) = bare.pop_front() {
            let cell = cells[place];
            let starts_note = cell.starts_with(char::is_alphabetic);
            match columns.next() {
                Some(column) if !(starts_note && self.can_do_without(column, role, &cells[place..])) => {
                    self.set(column, cell)?;
                    // A value such as `floor(n/2)` looks like the start of a note, so the words after it are still due.
                    if bare.is_empty() && stopped_at == Some(place) {
                        bare.extend(self.take_words(&cells[place + 1..])?.iter().map(|later| place + 1 + later));
                    }
                }
                _ if cell.is_empty() => {}
                _ => {
                    require!(starts_note, "{} follows family, n and r", quoted(cell));
                    self.note = cells[place..].join(separator.encode_utf8(&mut [0; 4]));
                    break;
                }
            }
        }
        // The words were taken first, but a message lists the values with no name before them.
        self.cells.sort_by_key(|cell| !cell.name.is_empty());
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
                if is_past_values || (bare.len() > 1 && is_prose(cell, cells)) {
                    break;
                }
            }
        }
        Ok(bare)
    }

    /// Whether the first bare cell is meant as the family, rightly spelt or not. `is_lone` says that no other bare
    /// value follows it.
    fn is_name_of_family(&self, first: &str, row: &[&str], is_lone: bool, defaults: &Defaults) -> bool {
        let has_family = self.family.is_some();
        // Where the field is known, a row may start with its exponent.
        let has_field = self.has_n(defaults) || (is_lone && self.has_p_or_q(defaults));
        is_family(first) || (!has_family && (is_prose(first, row) || (defaults.family.is_none() && !has_field)))
    }

    /// The columns that the bare values after the family fill in turn: n, and then r or the exponent. A `lone` value
    /// skips n if a word gives n, or if the field is known without it and no word can take the last place.
    fn columns_to_fill(&self, role: Option<RoleOfR>, lone: Option<&str>, defaults: &Defaults) -> Vec<Column> {
        let last = if role.is_some() { Column::R } else { Column::Exponent };
        let can_skip_n = match role {
            None => self.has_n(defaults) || self.has_p_or_q(defaults),
            Some(role) => role == RoleOfR::Free && self.has_n(defaults),
        };
        let needs_last =
            |lone| can_skip_n && self.get(last).is_none() && !self.has_word_for(last, lone) && !defaults.supplies(last);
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

    fn has_n(&self, defaults: &Defaults) -> bool {
        self.get(Column::N).is_some() || defaults.has_n()
    }

    fn has_p_or_q(&self, defaults: &Defaults) -> bool {
        self.get(Column::Char).or(defaults.get('p')).or(self.letter('q')).or(defaults.get('q')).is_some()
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
