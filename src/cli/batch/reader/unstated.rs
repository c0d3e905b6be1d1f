//! Decides whether a line is a header, a list of exponents, a row or a title, where the user has not stated the columns.

use super::Reader;
use crate::cli::batch::column::{Column, Use, are_kinvs_own, columns_option};
use crate::cli::batch::entry::{EntryKind, NotARow};
use crate::cli::batch::family::is_family;
use crate::cli::batch::format::Cells;
use crate::cli::batch::header::Header;
use crate::cli::batch::number::looks_like_number;
use crate::cli::batch::query::ReadRow;
use crate::cli::batch::suggestion::likely_uses;
use crate::cli::batch::title::is_meant_as_row;
use crate::cli::batch::values::is_prose;
use crate::cli::syntax::grouping_doubt;
use crate::cli::terminal::{Result, Stop, quoted, refuse};

/// A line that may as well be a remark or a title, such as `% r n` or `Dimension,Exponents`.
pub(super) struct PossibleHeader {
    header: Header,
    /// Its line, if it is a comment. Otherwise it is the last of the rows that are held back as a possible title.
    comment_line: Option<u64>,
}

/// Whether the cell is a number or just punctuation, so that it cannot be a name in a header. An empty cell and `#`
/// can both head a column of row numbers.
fn looks_like_value(cell: &str) -> bool {
    looks_like_number(cell) || !(cell.contains(char::is_alphabetic) || matches!(cell, "" | "#" | "\\#"))
}

impl Reader<'_> {
    pub(super) fn interpret_unstated(&mut self, len: usize, row: &Cells) -> Result<()> {
        if self.take_line_as_header(len, row)? || self.take_under_possible_header(len, row) {
            return Ok(());
        }
        if let Some((line, names)) = self.possible_title.as_mut().and_then(|title| title.take_unknown_header(row)) {
            let refusal = format!("line {line} looks like a header, but names too few of kinv's columns");
            return Err(Stop::refused(refusal).advise(|| self.columns_to_try(&names, row)));
        }
        if self.is_list(row) && !row.is_ruled() {
            self.start_list(len, row);
            return Ok(());
        }
        self.doubt_swallowed_rows(len, row.separator);
        let names = self.header.as_ref().map_or(&[][..], |header| &header.names);
        match self.read_row(row).map_err(|refusal| self.suggest_columns(refusal, names, row)) {
            Err(refusal) if !is_meant_as_row(row) => self.hold_as_title(len, row, refusal),
            read => self.add_row(len, read),
        }
        Ok(())
    }

    fn read_row(&self, row: &Cells) -> Result<ReadRow> {
        if self.is_list(row) {
            refuse!("this is a row of a table, but no header names its columns");
        }
        self.query_of_cells(row, self.header.as_ref())
    }

    /// Takes the line if it is a header, or only a column's name, and returns whether it did.
    fn take_line_as_header(&mut self, len: usize, line: &Cells) -> Result<bool> {
        // A header must name two columns, or one if a flag supplies another.
        let has_number = line.cells.iter().any(|cell| looks_like_number(cell));
        let least_names = if self.defaults.is_empty() || has_number { 2 } else { 1 };
        let Some(header) = Header::named_by(line, least_names) else { return Ok(false) };
        if line.cells.len() == 1 && !self.defaults.suffice_with_only(header.columns[0]) {
            let refusal =
                format!("{} is a column's name, but as a header it leaves out the exponent", quoted(&line.cells[0]));
            self.add_row(
                len,
                Err(Stop::refused(refusal).advise(|| "; give a word such as L=5, or --columns exponent".into())),
            );
        } else if self.reads_as_row(line) {
            return Ok(false);
        } else {
            header.require_distinct_names()?;
            self.start_table(header);
            self.pass_over(len, if line.has_remark { NotARow::Comment } else { NotARow::Header });
        }
        Ok(true)
    }

    /// Takes the comment if it is a header or may be one, and returns whether it did. One with a `#` and two of kinv's
    /// own columns is surely one.
    pub(super) fn take_comment_as_header(&mut self, len: usize, comment: &Cells, is_marked_by_hash: bool) -> bool {
        let Some(header) = Header::in_comment(comment, self.header.as_ref(), self.defaults) else { return false };
        if header.repeats_the_usual_order(self.header.as_ref()) {
            // It says only what the rows mean anyway, unless it has names that they leave unused.
            if header.used_count() < header.names.len() {
                return false;
            }
        } else if is_marked_by_hash && header.used_count() >= 2 {
            self.start_table(header);
        } else {
            self.rule_out_possible_header();
            self.possible_header = Some(PossibleHeader { header, comment_line: Some(self.input.line_number()) });
        }
        self.pass_over(len, NotARow::Header);
        true
    }

    /// Takes the row if it reads under the possible header, which is then in force. Returns whether it did.
    fn take_under_possible_header(&mut self, len: usize, row: &Cells) -> bool {
        let Some(possible) = &self.possible_header else { return false };
        let Ok(read) = self.query_of_cells(row, Some(&possible.header)) else { return false };
        let Some(PossibleHeader { mut header, comment_line }) = self.possible_header.take() else { return false };
        if comment_line.is_none() {
            let Some(mut entry) = self.possible_title.as_mut().and_then(|title| title.held.pop()) else { return false };
            entry.kind = EntryKind::NotARow;
            self.ready.push_back(entry);
        }
        header.separator = row.separator;
        self.start_table(header);
        self.doubt_swallowed_rows(len, row.separator);
        self.add_row(len, Ok(read));
        true
    }

    /// Settles that the possible header, if there is one, is none.
    pub(super) fn rule_out_possible_header(&mut self) {
        if let Some(PossibleHeader { comment_line: Some(line), .. }) = self.possible_header.take() {
            self.readings.add_unused(line..=line);
        }
    }

    /// Holds back a line that cannot be split into cells. A header must stand right above its first row, so the line
    /// before this one is none.
    pub(super) fn hold_broken_line(&mut self, len: usize, refusal: Stop) {
        self.possible_header.take_if(|possible| possible.comment_line.is_none());
        self.hold_or_refuse(len, refusal);
    }

    /// Holds back a line that states no query, since it may be a title, or a header with loose names.
    fn hold_as_title(&mut self, len: usize, line: &Cells, refusal: Stop) {
        if let Some(title) = self.possible_title.as_mut().filter(|title| title.has_room()) {
            title.record(line, self.input.line_number());
            if self.possible_header.as_ref().is_none_or(|possible| possible.comment_line.is_none()) {
                self.possible_header = Header::named_loosely_by(line, self.defaults)
                    .map(|header| PossibleHeader { header, comment_line: None });
            }
        }
        self.hold_or_refuse(len, refusal);
    }

    /// Whether a line that could be a header is a row instead, good or bad. In `gold,6,2,n,L`, the cells `n` and `L`
    /// are only notes. So names are counted against values at just the places that the current table uses, and a tie
    /// makes a row if there is any value.
    fn reads_as_row(&self, row: &Cells) -> bool {
        let (places, family_place) = match &self.header {
            Some(header) => (header.used_places(), header.place_of(Column::Family)),
            None => (&[0, 1, 2][..], Some(0)),
        };
        let mut names = 0;
        let mut values = 0;
        for &place in places {
            let Some(cell) = row.cells.get(place) else { continue };
            names += usize::from(Column::named(cell).is_some());
            values += usize::from(if Some(place) == family_place { is_family(cell) } else { looks_like_value(cell) });
        }
        // Under a header, a cell may also be an expression that starts with a letter, or be the letter n or p.
        let may_be_in_letters = self.header.is_some() && (names == 0 || values > 0);
        values >= names.max(1) || (may_be_in_letters && self.query_of_cells(row, self.header.as_ref()).is_ok())
    }

    /// Whether the line has the shape of a list of exponents, which `--n` allows where there is no header.
    fn is_list(&self, Cells { cells, .. }: &Cells) -> bool {
        let may_be_list = self.header.is_none() && self.defaults.suffice_for_a_list();
        may_be_list
            && !is_prose(&cells[0], cells)
            && !is_family(&cells[0])
            && !cells.iter().any(|cell| cell.contains('='))
    }

    /// Splits a line into the exponents that `read_listed` hands out.
    fn start_list(&mut self, len: usize, row: &Cells) {
        self.rule_out_title();
        let line = row.joined();
        self.list.has_remark = row.has_remark;
        match self.list.start(&line, len) {
            Ok(0) => self.pass_over(len, if row.has_remark { NotARow::Comment } else { NotARow::Frame }),
            Ok(_) => grouping_doubt(&line).into_iter().for_each(|doubt| self.doubt(doubt)),
            Err(error) => self.add_row(len, Err(error)),
        }
    }

    /// Ends a row's refusal with a `--columns`, if kinv can find one under which the row is answered.
    pub(super) fn suggest_columns(&self, refusal: Stop, names: &[String], row: &Cells) -> Stop {
        if are_kinvs_own(names) {
            // Its columns are known, and none of them is the exponent that the row lacks.
            return refusal;
        }
        refusal.advise(|| {
            let uses = self.likely_uses(names, row);
            let header = Header::stated(&Vec::from_iter(uses.iter().map(Use::to_string)), row);
            let helps = self.stated.is_none() && self.query_of_cells(row, Some(&header)).is_ok();
            if helps { self.columns_to_try(names, row) } else { String::new() }
        })
    }

    fn columns_to_try(&self, names: &[String], row: &Cells) -> String {
        let mut uses = self.likely_uses(names, row);
        if uses.iter().all(|&used| used == Use::Unused) {
            uses = [Column::N, Column::Exponent].map(Use::from).into();
        }
        // With numbers to spare, the choice among them is a mere guess.
        let numbers = row.cells.iter().filter(|cell| looks_like_number(cell)).count();
        let is_guess = numbers > uses.iter().filter(|&&used| used != Use::Unused && used != Use::Family).count();
        let how = if is_guess { ", with - for each that is not used; one guess is" } else { ", as in" };
        format!("; state the columns in their order{how} {}", columns_option(&uses))
    }

    fn likely_uses(&self, names: &[String], row: &Cells) -> Vec<Use> {
        let first = usize::from(row.is_markdown());
        likely_uses(names.get(first..).unwrap_or_default(), &row.cells[first..], self.defaults)
    }
}
