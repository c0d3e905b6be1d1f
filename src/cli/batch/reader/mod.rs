//! This module drives the reading of a batch. Whether a line is a row, a header or a title is decided by `stated` if
//! the user gives `--columns`, and otherwise by `unstated`.
//!
//! The caller alternates between [`Reader::read_more`], which waits for input, and [`Reader::next_available`], which
//! never waits. So the caller can flush its answers before each wait.
//!
//! Wherever a method takes `len`, that is the length in bytes of the piece of text that the method consumes.

mod stated;
mod unstated;

use std::collections::VecDeque;
use std::io::Read;

use super::context::TextAbove;
use super::defaults::Defaults;
use super::doubt::{NamedNumbers, odd_characteristic_in};
use super::entry::{Entry, EntryKind, NotARow};
use super::format::{Cells, Content, Heading, Piece, PieceReader};
use super::header::Header;
use super::input::Input;
use super::list::ExponentList;
use super::plain::PlainLayout;
use super::query::{ReadRow, query_of_row};
use super::reading::{Readings, RowReading};
use super::title::PossibleTitle;
use super::values::RowValues;
use crate::cli::terminal::{Context, Result, Stop};
use unstated::PossibleHeader;

pub use stated::StatedColumns;

/// Turns the input of a batch into entries, which together cover all of its text.
pub(crate) struct Reader<'a> {
    input: Input<'a>,
    pieces: PieceReader,
    defaults: &'a Defaults,
    stated: Option<StatedColumns>,
    /// The latest header. A later one replaces it.
    header: Option<Header>,
    /// A line that is the header only if the next row reads under it.
    possible_header: Option<PossibleHeader>,
    /// The layout for the fast path, or `None` if no row of the current table can take that path.
    plain: Option<PlainLayout>,
    /// The numbers that the title or a JSON wrapper states, which may put a default in doubt.
    title_numbers: NamedNumbers,
    above: TextAbove,
    /// The bad rows that may yet be a title. It is `None` from the first header or row on.
    possible_title: Option<PossibleTitle>,
    readings: Readings,
    /// Entries whose meaning is settled, and that come before the next piece.
    ready: VecDeque<Entry>,
    list: ExponentList,
    /// The error that ends the batch. It is kept until the entries before it have been handed out.
    fatal: Option<Stop>,
    is_finished: bool,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(input: impl Read + 'a, defaults: &'a Defaults, stated: Option<StatedColumns>) -> Self {
        let is_stated = stated.is_some();
        Self {
            input: Input::new(input),
            pieces: PieceReader::default(),
            defaults,
            stated,
            header: None,
            possible_header: None,
            plain: PlainLayout::new(None, defaults).filter(|_| !is_stated),
            title_numbers: NamedNumbers::default(),
            above: TextAbove::default(),
            possible_title: (!is_stated).then(PossibleTitle::default),
            readings: Readings::new(is_stated),
            ready: VecDeque::new(),
            list: ExponentList::default(),
            fatal: None,
            is_finished: false,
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
            if self.read_listed() {
                continue;
            }
            if let Some(entry) = self.next_plain() {
                return Ok(Some(entry));
            }
            match self.read_piece() {
                Ok(true) => {}
                Ok(false) if self.input.is_complete() && !self.is_finished => self.finish(),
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

    /// Queues what is left to say at the end of the input.
    fn finish(&mut self) {
        self.is_finished = true;
        self.rule_out_title();
        self.rule_out_possible_header();
        self.fatal = self.stated.as_ref().and_then(|stated| stated.require_a_row().err());
        let reading = self.readings.finish();
        self.account(reading);
    }

    /// Queues the row for the next exponent of the current list. Returns false if none is left.
    fn read_listed(&mut self) -> bool {
        let Some((exponent, len)) = self.list.next_exponent() else { return false };
        let row = RowValues::of_names([("exponent", &*exponent)])
            .and_then(|values| query_of_row(&values, self.defaults, &[]));
        let (may_be_a_table, has_note) = (self.list.may_be_a_table, self.list.has_remark);
        let as_listed = |row: ReadRow| ReadRow {
            reading: RowReading { uses: Vec::new(), may_be_a_table, has_note, ..row.reading },
            ..row
        };
        self.add_row(len, row.map(as_listed));
        true
    }

    /// The next line as a row, if the fast path can read it, and if nothing else is to be decided or said there.
    fn next_plain(&mut self) -> Option<Entry> {
        let may_be_plain = self.possible_title.is_none()
            && self.possible_header.is_none()
            && self.input.is_at_line_start()
            && !self.pieces.is_in_wrapper()
            && self.above.odd_characteristic().is_none();
        let plain = self.plain.as_ref().filter(|_| may_be_plain)?;
        let (row, len) = plain.read(self.input.unread().as_bytes())?;
        if !self.readings.has_no_news(row.family.is_none().then_some([plain.has_n(), false])) {
            return None;
        }
        self.above.count_row();
        Some(self.input.take_line(len, EntryKind::Plain(row)))
    }

    /// Gives a piece its meaning. An error ends the batch, whereas a bad row only becomes an entry.
    fn interpret(&mut self, Piece { len, content }: Piece) -> Result<()> {
        match content {
            Content::NotARow(kind) => {
                if self.pieces.is_in_json() {
                    // A bracket alone on its line is taken for JSON, but may open a list of exponents too.
                    self.list.follow_brackets(&self.input.unread()[..len]);
                }
                self.pass_over(len, kind);
            }
            Content::Cells(row) if row.cells.is_empty() => {
                self.pass_over(len, if row.has_remark { NotARow::Comment } else { NotARow::Empty });
            }
            Content::Cells(row) if self.stated.is_some() => self.interpret_stated(len, &row),
            Content::Cells(row) => self.interpret_unstated(len, &row)?,
            Content::Comment { cells, is_marked_by_hash } => self.interpret_comment(len, &cells, is_marked_by_hash),
            Content::Heading(heading, text) => {
                self.above.add_heading(heading, &text);
                self.pass_over(len, if heading == Heading::EdgeOfFloat { NotARow::Frame } else { NotARow::Heading });
            }
            Content::Wrapper(members) => {
                self.rule_out_title();
                let kind = if members.is_empty() { NotARow::Frame } else { NotARow::Heading };
                self.title_numbers = NamedNumbers::of_members(members);
                self.pass_over(len, kind);
            }
            Content::Object { members, nested } => {
                let row = self.query_of_object(members, nested);
                self.add_row(len, row);
            }
            Content::Broken { reason, .. } if self.pieces.is_in_json() => self.add_row(len, Err(Stop::refused(reason))),
            Content::Broken { reason, .. } => self.hold_broken_line(len, Stop::refused(reason)),
        }
        Ok(())
    }

    /// Decides whether a comment is a header, or a heading that may name a characteristic. A row that has been turned
    /// into a comment is neither.
    fn interpret_comment(&mut self, len: usize, comment: &Cells, is_marked_by_hash: bool) {
        if self.stated.is_none() && self.take_comment_as_header(len, comment, is_marked_by_hash) {
            return;
        }
        let text = comment.joined();
        let is_row =
            || odd_characteristic_in(&text).is_some() && self.query_of_cells(comment, self.header.as_ref()).is_ok();
        if is_marked_by_hash && !text.is_empty() && !is_row() {
            self.above.add_heading(Heading::Section, &text);
        }
        self.pass_over(len, if text.is_empty() { NotARow::Empty } else { NotARow::Comment });
    }

    fn query_of_object(
        &mut self,
        mut members: Vec<(String, String)>,
        mut nested: Vec<(String, String)>,
    ) -> Result<ReadRow> {
        if let Some(stated) = &mut self.stated {
            stated.rename(&mut members)?;
            nested.clear();
        }
        let around = [&NamedNumbers::of_members(nested), &self.title_numbers];
        let values = RowValues::of_names(members.iter().map(|(key, text)| (key.as_str(), text.as_str())));
        values.and_then(|values| query_of_row(&values, self.defaults, &around)).map_err(|refusal| {
            let (keys, texts): (Vec<_>, Vec<_>) = members.iter().cloned().unzip();
            self.suggest_columns(refusal, &keys, &Cells::new(texts.iter().map(String::as_str), ','))
        })
    }

    /// The query that the cells state under a header.
    fn query_of_cells(&self, row: &Cells, header: Option<&Header>) -> Result<ReadRow> {
        let values = RowValues::of_cells(row, header, self.defaults)?;
        query_of_row(&values, self.defaults, &[&self.title_numbers])
    }

    /// Queues a doubt if a row's quoted cell runs over lines that would be rows of their own, as where `"` is a ditto
    /// mark. The first or the last line alone may well look like the row that it is part of.
    fn doubt_swallowed_rows(&mut self, len: usize, separator: char) {
        let lines: Vec<&str> = self.input.unread()[..len].lines().collect();
        let [first, between @ .., last] = &lines[..] else { return };
        let is_row = |line: &&str| {
            let line = line.replace('"', "");
            let cells = line.split(separator).filter(|cell| separator != ' ' || !cell.is_empty());
            self.query_of_cells(&Cells::new(cells, separator), self.header.as_ref()).is_ok()
        };
        if between.iter().any(is_row) || (is_row(first) && is_row(last)) {
            let last_line = self.input.line_number() + between.len() as u64 + 1;
            self.doubt(format!(
                "a quoted cell runs on to line {last_line}, and holds what reads as a row; that is taken as text"
            ));
        }
    }

    /// Puts a header in force. Any bad rows that were held back become its title.
    fn start_table(&mut self, header: Header) {
        self.rule_out_possible_header();
        if let Some(title) = self.possible_title.take() {
            for Entry { lines, .. } in title.held {
                self.readings.add_unused(lines.clone());
                self.ready.push_back(Entry { lines, kind: EntryKind::NotARow });
            }
            self.title_numbers = title.numbers;
        }
        // The fast path does not look for doubt, so it is off under a title that states numbers.
        self.plain = PlainLayout::new(Some(&header), self.defaults).filter(|_| self.title_numbers.is_empty());
        self.header = Some(header);
        self.readings.start_table(self.input.line_number());
    }

    /// Holds a bad row back if it may yet be a title, and refuses it otherwise.
    fn hold_or_refuse(&mut self, len: usize, error: Stop) {
        match &mut self.possible_title {
            Some(title) if title.has_room() => title.held.push(self.input.take(len, EntryKind::Refused(error))),
            _ => self.add_row(len, Err(error)),
        }
    }

    /// Queues a row, good or bad, after anything that is to be said before it. Nothing above a row can be a title.
    fn add_row(&mut self, len: usize, row: Result<ReadRow>) {
        self.rule_out_title();
        let lines_above = self.stated.as_mut().and_then(StatedColumns::add_row);
        self.account(lines_above);
        let kind = match self.above.admit(row) {
            Ok(ReadRow { written, reading, .. }) => {
                self.rule_out_possible_header();
                let reading = self.readings.add_row(reading, self.input.line_number());
                self.account(reading);
                EntryKind::Query(Box::new(written))
            }
            Err(refusal) => EntryKind::Refused(refusal),
        };
        self.ready.push_back(self.input.take(len, kind));
    }

    /// Queues a doubt about the text that comes next.
    fn doubt(&mut self, doubt: String) {
        self.ready.push_back(self.input.take(0, EntryKind::Doubt(doubt)));
    }

    /// Queues a line about the input as a whole, if there is one.
    fn account(&mut self, line: Option<String>) {
        self.ready.extend(line.map(|line| self.input.take(0, EntryKind::Account(line))));
    }

    /// Queues text that is no row.
    fn pass_over(&mut self, len: usize, kind: NotARow) {
        let entry = self.input.take(len, EntryKind::NotARow);
        if kind.is_unused_text() {
            self.readings.add_unused(entry.lines.clone());
            self.stated.iter_mut().for_each(StatedColumns::count_line);
        }
        self.ready.push_back(entry);
    }

    /// Settles that the input has no title, and queues the rows that were held back as the bad rows that they are.
    fn rule_out_title(&mut self) {
        if let Some(title) = self.possible_title.take() {
            self.ready.extend(title.held);
        }
    }
}
