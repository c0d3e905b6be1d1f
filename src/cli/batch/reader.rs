//! This module drives the reading of a batch, and decides whether a line is a row, a header or a title.
//!
//! The caller alternates between [`Reader::read_more`], which waits for input, and [`Reader::next_available`], which
//! never waits. So the caller can flush its answers before each wait.
//!
//! Wherever a method takes `len`, that is the length in bytes of the piece of text that the method consumes.

use std::collections::VecDeque;
use std::io::Read;

use super::column::Column;
use super::context::TextAbove;
use super::defaults::Defaults;
use super::doubt::{NamedNumbers, odd_characteristic_in};
use super::entry::{Entry, EntryKind, NotARow};
use super::family::is_family;
use super::format::{Cells, Content, Heading, Piece, PieceReader};
use super::header::Header;
use super::input::Input;
use super::list::ExponentList;
use super::number::looks_like_number;
use super::plain::PlainLayout;
use super::query::{ReadRow, query_of_row};
use super::title::{PossibleTitle, is_meant_as_row};
use super::values::{RowValues, is_prose};
use crate::cli::syntax::grouping_doubt;
use crate::cli::terminal::{Context, Result, Stop, quoted};

/// Turns the input of a batch into entries, which together cover all of its text.
pub(crate) struct Reader<'a> {
    input: Input<'a>,
    pieces: PieceReader,
    defaults: Defaults<'a>,
    /// The latest header. A later one replaces it.
    header: Option<Header>,
    /// The layout for the fast path, or `None` if no row of the current table can take that path.
    plain: Option<PlainLayout>,
    /// The numbers that the title or a JSON wrapper states, which may put a default in doubt.
    title_numbers: NamedNumbers,
    above: TextAbove,
    /// The bad rows that may yet be a title. It is `None` from the first header or row on.
    possible_title: Option<PossibleTitle>,
    /// Entries whose meaning is settled, and that come before the next piece.
    ready: VecDeque<Entry>,
    list: ExponentList,
    /// The error that ends the batch. It is kept until the entries before it have been handed out.
    fatal: Option<Stop>,
}

/// Whether the cell is a number or just punctuation, so that it cannot be a name in a header. An empty cell and `#`
/// can both head a column of row numbers.
fn looks_like_value(cell: &str) -> bool {
    looks_like_number(cell) || !(cell.contains(char::is_alphabetic) || matches!(cell, "" | "#" | "\\#"))
}

impl<'a> Reader<'a> {
    pub(crate) fn new(input: impl Read + 'a, defaults: Defaults<'a>) -> Self {
        Self {
            input: Input::new(input),
            pieces: PieceReader::default(),
            defaults,
            header: None,
            plain: PlainLayout::new(None, defaults),
            title_numbers: NamedNumbers::default(),
            above: TextAbove::default(),
            possible_title: Some(PossibleTitle::default()),
            ready: VecDeque::new(),
            list: ExponentList::default(),
            fatal: None,
        }
    }

    /// The next entry, or `None` if the input that has arrived holds no further one. It never waits for input. An error
    /// means that the rest of the input cannot be read.
    pub(crate) fn next_available(&mut self) -> Result<Option<Entry>> {
        loop {
            if let Some(entry) = self.ready.pop_front() {
                return Ok(Some(entry));
            }
            if let Some(error) = self.fatal.take() {
                return Err(error);
            }
            if let Some(entry) = self.next_listed().or_else(|| self.next_plain()) {
                return Ok(Some(entry));
            }
            match self.read_piece() {
                Ok(true) => {}
                Ok(false) if self.input.is_complete() && self.possible_title.is_some() => self.rule_out_title(),
                Ok(false) => return Ok(self.input.is_complete().then(|| self.list.take_table_doubt()).flatten()),
                Err(error) => {
                    self.rule_out_title();
                    self.fatal = Some(error);
                }
            }
        }
    }

    /// Reads and interprets the next piece of text. Returns false if no whole piece has arrived.
    fn read_piece(&mut self) -> Result<bool> {
        let line = self.input.line_number();
        let at_line = || format!("line {line}");
        let table = self.header.as_ref().map(Header::table);
        let Some(piece) = self.pieces.next(&mut self.input, table).with_context(at_line)? else { return Ok(false) };
        self.interpret(piece).with_context(at_line)?;
        Ok(true)
    }

    /// Waits for more input. Returns false if the input had already ended.
    pub(crate) fn read_more(&mut self) -> Result<bool> {
        if self.input.is_complete() {
            assert!(self.input.unread().is_empty(), "a reader asked for more than the whole input");
            return Ok(false);
        }
        self.input.read_more().map(|()| true)
    }

    /// The bad rows that are held back, because they may yet be a title.
    pub(crate) fn possible_title_rows(&self) -> &[Entry] {
        self.possible_title.as_ref().map_or(&[], |title| &title.held)
    }

    /// The row for the next exponent of the current list, if one is left.
    fn next_listed(&mut self) -> Option<Entry> {
        let (exponent, len) = self.list.next_exponent()?;
        let row = RowValues::of_names([("exponent", &*exponent)])
            .and_then(|values| query_of_row(&values, self.defaults, &[]));
        Some(self.input.take(len, self.above.admit(row).into()))
    }

    /// The next line as a row, if the fast path can read it.
    fn next_plain(&mut self) -> Option<Entry> {
        let may_be_plain = self.possible_title.is_none()
            && self.input.is_at_line_start()
            && !self.pieces.is_in_wrapper()
            && !self.above.names_odd_characteristic();
        if !may_be_plain {
            return None;
        }
        let (row, len) = self.plain.as_ref()?.read(self.input.unread().as_bytes())?;
        self.above.count_row(row.family.is_none());
        self.list.rule_out_table();
        Some(self.input.take_line(len, EntryKind::Plain(row)))
    }

    /// Gives a piece its meaning. An error ends the batch, whereas a bad row only becomes an entry.
    fn interpret(&mut self, Piece { len, content }: Piece) -> Result<()> {
        match content {
            Content::NotARow(kind) => self.pass_over(len, kind),
            Content::Cells(row) if row.cells.is_empty() => self.pass_over(len, NotARow::Empty),
            Content::Cells(row) => self.interpret_cells(len, &row)?,
            Content::Comment(comment) => self.interpret_comment(len, &comment),
            Content::Heading(heading, text) => {
                if let Some(doubt) = self.above.add_heading(heading, &text) {
                    self.doubt(doubt);
                }
                self.pass_over(len, NotARow::Frame);
            }
            Content::Wrapper(members) => {
                self.rule_out_title();
                self.title_numbers = NamedNumbers::of_members(members);
                self.pass_over(len, NotARow::Frame);
            }
            Content::Object { members, nested } => {
                let values = RowValues::of_names(members.iter().map(|(key, text)| (key.as_str(), text.as_str())));
                let around = [&NamedNumbers::of_members(nested), &self.title_numbers];
                let written = values.and_then(|values| query_of_row(&values, self.defaults, &around));
                self.add_row(len, written);
            }
            Content::Broken { reason, .. } if self.pieces.is_in_json() => self.add_row(len, Err(Stop::refused(reason))),
            Content::Broken { reason, .. } => self.hold_or_refuse(len, Stop::refused(reason)),
        }
        Ok(())
    }

    /// Decides whether a comment is a header, or a heading that may name a characteristic. A row that has been turned
    /// into a comment is neither.
    fn interpret_comment(&mut self, len: usize, comment: &Cells) {
        if let Some(header) = Header::in_comment(comment, self.header.as_ref(), self.defaults.family.is_some()) {
            return self.start_table(len, header);
        }
        let text = comment.joined();
        if !text.is_empty() && (odd_characteristic_in(&text).is_none() || self.query_of_cells(comment).is_err()) {
            self.above.add_heading(Heading::Section, &text);
        }
        self.pass_over(len, NotARow::Comment);
    }

    /// Decides whether a line of cells is a header, a list of exponents, a row, or possibly a title.
    fn interpret_cells(&mut self, len: usize, row: &Cells) -> Result<()> {
        // A header must name two columns, or one if a flag supplies another.
        let least_names =
            if self.defaults.count() > 0 && !row.cells.iter().any(|cell| looks_like_number(cell)) { 1 } else { 2 };
        if let Some(header) = Header::named_by(row, least_names) {
            if row.cells.len() == 1 && !self.defaults.suffice_with_only(header.columns[0]) {
                let name = quoted(&row.cells[0]);
                self.add_row(
                    len,
                    Err(Stop::refused(format!(
                        "{name} is a column's name, but as a header it leaves out the exponent"
                    ))),
                );
                return Ok(());
            }
            if !self.reads_as_row(row) {
                header.require_distinct_names()?;
                self.start_table(len, header);
                return Ok(());
            }
        }
        if let Some(title) = &mut self.possible_title {
            title.require_no_unknown_header(row)?;
        }
        if self.is_list(row) {
            self.start_list(len, row);
            return Ok(());
        }
        if let Some(doubt) = self.swallowed_rows(len, row.separator) {
            self.doubt(doubt);
        }
        match self.query_of_cells(row) {
            Err(error) if !is_meant_as_row(row) => {
                if let Some(title) = &mut self.possible_title {
                    title.record(row, self.input.line_number());
                }
                self.hold_or_refuse(len, error);
            }
            written => self.add_row(len, written),
        }
        Ok(())
    }

    /// The doubt about a row whose quoted cell runs over lines that would be rows of their own, as where `"` is a ditto
    /// mark. The first or the last line alone may well look like the row that it is part of.
    fn swallowed_rows(&self, len: usize, separator: char) -> Option<String> {
        let lines: Vec<&str> = self.input.unread()[..len].lines().collect();
        let [first, between @ .., last] = &lines[..] else { return None };
        let is_row = |line: &&str| {
            let line = line.replace('"', "");
            let cells = line.split(separator).filter(|cell| separator != ' ' || !cell.is_empty());
            self.query_of_cells(&Cells::new(cells, separator)).is_ok()
        };
        let last_line = self.input.line_number() + between.len() as u64 + 1;
        (between.iter().any(is_row) || (is_row(first) && is_row(last))).then(|| {
            format!("a quoted cell runs on to line {last_line}, and holds what reads as a row; that is taken as text")
        })
    }

    /// The query that the cells state under the current header.
    fn query_of_cells(&self, row: &Cells) -> Result<ReadRow> {
        let values = RowValues::of_cells(row, self.header.as_ref(), self.defaults)?;
        query_of_row(&values, self.defaults, &[&self.title_numbers])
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
        values >= names.max(1) || (may_be_in_letters && self.query_of_cells(row).is_ok())
    }

    /// Puts a header in force. Any bad rows that were held back become its title.
    fn start_table(&mut self, len: usize, header: Header) {
        if let Some(title) = self.possible_title.take() {
            let as_title = |entry| Entry { kind: EntryKind::NotARow(NotARow::Title), ..entry };
            self.ready.extend(title.held.into_iter().map(as_title));
            self.title_numbers = title.numbers;
        }
        // The fast path does not look for doubt, so it is off under a title that states numbers.
        self.plain = PlainLayout::new(Some(&header), self.defaults).filter(|_| self.title_numbers.is_empty());
        self.header = Some(header);
        self.above.start_table();
        self.pass_over(len, NotARow::Header);
    }

    /// Whether the line is a list of exponents, which `--n` allows where there is no header.
    fn is_list(&self, Cells { cells, .. }: &Cells) -> bool {
        let may_be_list = self.header.is_none() && self.defaults.suffice_for_a_list();
        may_be_list && !is_prose(&cells[0]) && !is_family(&cells[0]) && !cells.iter().any(|cell| cell.contains('='))
    }

    /// Splits a line into the exponents that `next_listed` hands out.
    fn start_list(&mut self, len: usize, row: &Cells) {
        self.rule_out_title();
        let line = row.joined();
        match self.list.start(&line, len, self.input.line_number()) {
            Ok(0) => self.pass_over(len, NotARow::Frame),
            Ok(_) => grouping_doubt(&line).into_iter().for_each(|doubt| self.doubt(doubt)),
            Err(error) => self.add_row(len, Err(error)),
        }
    }

    /// Holds a bad row back if it may yet be a title, and refuses it otherwise.
    fn hold_or_refuse(&mut self, len: usize, error: Stop) {
        match &mut self.possible_title {
            Some(title) if title.has_room() => title.held.push(self.input.take(len, EntryKind::Refused(error))),
            _ => self.add_row(len, Err(error)),
        }
    }

    /// Queues a row, good or bad. Nothing above a row can be a title.
    fn add_row(&mut self, len: usize, row: Result<ReadRow>) {
        self.rule_out_title();
        self.list.rule_out_table();
        self.ready.push_back(self.input.take(len, self.above.admit(row).into()));
    }

    /// Queues a doubt about the text that comes next.
    fn doubt(&mut self, doubt: String) {
        self.ready.push_back(self.input.take(0, EntryKind::Doubt(doubt)));
    }

    /// Queues text that is no row.
    fn pass_over(&mut self, len: usize, kind: NotARow) {
        self.ready.push_back(self.input.take(len, EntryKind::NotARow(kind)));
    }

    /// Settles that the input has no title, and queues the rows that were held back as the bad rows that they are.
    fn rule_out_title(&mut self) {
        if let Some(title) = self.possible_title.take() {
            self.ready.extend(title.held);
        }
    }
}
