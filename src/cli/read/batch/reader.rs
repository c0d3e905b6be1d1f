//! This module drives the reading of a batch, and decides whether a line is a row, a header or a title.
//!
//! The caller alternates between [`Reader::read_more`], which waits for input, and [`Reader::next_available`], which
//! never waits. So the caller can flush its answers before each wait.
//!
//! Wherever a method takes `len`, that is the length in bytes of the piece of text that the method consumes.

use std::collections::VecDeque;
use std::io::Read;

use anyhow::{Context, Result, anyhow};

use super::column::Column;
use super::defaults::Defaults;
use super::doubt::NamedNumbers;
use super::family::is_family;
use super::format::list::list_items;
use super::format::{Cells, Content, Piece, PieceReader};
use super::header::Header;
use super::meaning::{Entry, Meaning, NotARow, Row};
use super::number::looks_like_number;
use super::plain::PlainLayout;
use super::query::query_of_row;
use super::source::Source;
use super::title::{PossibleTitle, is_meant_as_row};
use super::values::{RowValues, is_prose};
use crate::cli::read::written_query::WrittenQuery;
use crate::cli::terminal::quoted;

/// Turns the input of a batch into entries, which together cover all of its text.
pub(crate) struct Reader<'a> {
    source: Source<'a>,
    pieces: PieceReader,
    defaults: Defaults<'a>,
    /// The latest header. A later one replaces it.
    header: Option<Header>,
    /// The layout for the fast path, or `None` if no row of the current table can take that path.
    plain: Option<PlainLayout>,
    /// The numbers that the title or a JSON wrapper states, which may put a default in doubt.
    title_numbers: NamedNumbers,
    /// The bad rows that may yet be a title. It is `None` from the first header or row on.
    possible_title: Option<PossibleTitle>,
    /// Entries whose meaning is settled, and that come before the next piece.
    ready: VecDeque<Entry>,
    list: ExponentList,
    /// The error that ends the batch. It is kept until the entries before it have been handed out.
    fatal: Option<anyhow::Error>,
}

/// A line such as `[81, 5]`, which is handed out as one row for each exponent.
#[derive(Default)]
struct ExponentList {
    /// The exponents that have not been handed out yet.
    exponents: VecDeque<String>,
    /// The length of the line, which is consumed together with the last exponent.
    len: usize,
}

/// Whether the cell is a number or just punctuation, so that it cannot be a name in a header. An empty cell and `#`
/// can both head a column of row numbers.
fn looks_like_value(cell: &str) -> bool {
    looks_like_number(cell) || !(cell.contains(char::is_alphabetic) || matches!(cell, "" | "#" | "\\#"))
}

impl<'a> Reader<'a> {
    pub(crate) fn new(input: impl Read + 'a, defaults: Defaults<'a>) -> Self {
        Self {
            source: Source::new(input),
            pieces: PieceReader::default(),
            defaults,
            header: None,
            plain: PlainLayout::new(None, defaults),
            title_numbers: NamedNumbers::default(),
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
                Ok(false) if self.source.is_complete() && self.possible_title.is_some() => self.rule_out_title(),
                Ok(false) => return Ok(None),
                Err(error) => {
                    self.rule_out_title();
                    self.fatal = Some(error);
                }
            }
        }
    }

    /// Reads and interprets the next piece of text. Returns false if no whole piece has arrived.
    fn read_piece(&mut self) -> Result<bool> {
        let line = self.source.line_number();
        let at_line = || format!("line {line}");
        let table = self.header.as_ref().map(Header::table);
        let Some(piece) = self.pieces.next(&mut self.source, table).with_context(at_line)? else { return Ok(false) };
        self.interpret(piece).with_context(at_line)?;
        Ok(true)
    }

    /// Waits for more input. Returns false if the input had already ended.
    pub(crate) fn read_more(&mut self) -> Result<bool> {
        if self.source.is_complete() {
            assert!(self.source.unread().is_empty(), "a reader asked for more than the whole input");
            return Ok(false);
        }
        self.source.read_more().map(|()| true)
    }

    /// The bad rows that are held back, because they may yet be a title.
    pub(crate) fn possible_title_rows(&self) -> &[Entry] {
        self.possible_title.as_ref().map_or(&[], |title| &title.held)
    }

    /// The row for the next exponent of the current list, if one is left.
    fn next_listed(&mut self) -> Option<Entry> {
        let exponent = self.list.exponents.pop_front()?;
        let written = RowValues::of_names([("exponent", &*exponent)])
            .and_then(|values| query_of_row(&values, self.defaults, &[]));
        let len = if self.list.exponents.is_empty() { self.list.len } else { 0 };
        Some(self.source.take(len, written.into()))
    }

    /// The next line as a row, if the fast path can read it.
    fn next_plain(&mut self) -> Option<Entry> {
        let may_be_plain =
            self.possible_title.is_none() && self.source.is_at_line_start() && !self.pieces.is_in_wrapper();
        if !may_be_plain {
            return None;
        }
        let (row, len) = self.plain.as_ref()?.read(self.source.unread().as_bytes())?;
        Some(self.source.take_line(len, Meaning::Row(Row::Plain(row))))
    }

    /// Gives a piece its meaning. An error ends the batch, whereas a bad row only becomes an entry.
    fn interpret(&mut self, Piece { len, content }: Piece) -> Result<()> {
        match content {
            Content::NotARow(kind) => self.pass_over(len, kind),
            Content::Cells(row) if row.cells.is_empty() => self.pass_over(len, NotARow::Empty),
            Content::Cells(row) => self.interpret_cells(len, &row)?,
            Content::Comment(comment) => match Header::in_comment(&comment, self.header.as_ref()) {
                Some(header) => self.start_table(len, header),
                None => self.pass_over(len, NotARow::Comment),
            },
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
            Content::Broken { reason, .. } if self.pieces.is_in_json() => self.add_row(len, Err(anyhow!(reason))),
            Content::Broken { reason, .. } => self.hold_or_refuse(len, anyhow!(reason)),
        }
        Ok(())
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
                    Err(anyhow!("{name} is a column's name, but as a header it leaves out the exponent")),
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
        match self.query_of_cells(row) {
            Err(error) if !is_meant_as_row(row) => {
                if let Some(title) = &mut self.possible_title {
                    title.record(row, self.source.line_number());
                }
                self.hold_or_refuse(len, error);
            }
            written => self.add_row(len, written),
        }
        Ok(())
    }

    /// The query that the cells state under the current header.
    fn query_of_cells(&self, row: &Cells) -> Result<WrittenQuery> {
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
            let as_title = |entry| Entry { meaning: Meaning::NotARow(NotARow::Title), ..entry };
            self.ready.extend(title.held.into_iter().map(as_title));
            self.title_numbers = title.numbers;
        }
        // The fast path does not look for doubt, so it is off under a title that states numbers.
        self.plain = PlainLayout::new(Some(&header), self.defaults).filter(|_| self.title_numbers.is_empty());
        self.header = Some(header);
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
        match list_items(&row.joined()) {
            Ok(items) if items.is_empty() => self.pass_over(len, NotARow::Frame),
            Ok(items) => self.list = ExponentList { exponents: items.into_iter().map(String::from).collect(), len },
            Err(error) => self.add_row(len, Err(error)),
        }
    }

    /// Holds a bad row back if it may yet be a title, and refuses it otherwise.
    fn hold_or_refuse(&mut self, len: usize, error: anyhow::Error) {
        match &mut self.possible_title {
            Some(title) if title.has_room() => title.held.push(self.source.take(len, Meaning::Refused(error))),
            _ => self.add_row(len, Err(error)),
        }
    }

    /// Queues a row, good or bad. Nothing above a row can be a title.
    fn add_row(&mut self, len: usize, written: Result<WrittenQuery>) {
        self.rule_out_title();
        self.ready.push_back(self.source.take(len, written.into()));
    }

    /// Queues text that is no row.
    fn pass_over(&mut self, len: usize, kind: NotARow) {
        self.ready.push_back(self.source.take(len, Meaning::NotARow(kind)));
    }

    /// Settles that the input has no title, and queues the rows that were held back as the bad rows that they are.
    fn rule_out_title(&mut self) {
        if let Some(title) = self.possible_title.take() {
            self.ready.extend(title.held);
        }
    }
}
