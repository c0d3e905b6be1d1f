//! From pieces of text to entries: which are rows, which is a header, and which are its title.

use std::collections::VecDeque;
use std::io::Read;

use anyhow::{Context, Result, anyhow, bail};

use super::column::Column;
use super::defaults::Defaults;
use super::doubt::Remarks;
use super::family::is_family;
use super::format::list::list_items;
use super::format::{Cells, Content, Piece, Pieces};
use super::header::Header;
use super::meaning::{Meaning, NoRow, Row};
use super::number::is_number;
use super::plain::PlainLayout;
use super::query::query_of_row;
use super::source::{Entry, Source};
use super::values::{Values, is_prose};
use crate::cli::read::written_query::WrittenQuery;
use crate::cli::terminal::quoted;

const MAX_TITLE_LINES: usize = 32;

pub(crate) struct Reader<'a> {
    source: Source<'a>,
    pieces: Pieces,
    defaults: Defaults<'a>,
    header: Option<Header>,
    /// How rows of nothing but a name and numbers are read, if the table allows them.
    plain: Option<PlainLayout>,
    /// The numbers that the title or a JSON wrapper states, which may put a default in doubt.
    title: Remarks,
    /// Present until the first header or row.
    top: Option<Top>,
    /// Entries whose meaning is settled, and that come before the next piece.
    ready: VecDeque<Entry>,
    list: List,
    /// Why the rest cannot be read. It waits until the rows before it have been handed out.
    fatal: Option<anyhow::Error>,
}

/// The bad rows at the top of the input. If a header follows, they were its title.
#[derive(Default)]
struct Top {
    held: Vec<Entry>,
    remarks: Remarks,
    /// The line number, separator and width of the last of them, if it is a line of names that are not ours.
    foreign_header: Option<(u64, char, usize)>,
}

/// The exponents of a line that are still to be asked. The line is taken with the last.
#[derive(Default)]
struct List {
    exponents: VecDeque<String>,
    len: usize,
}

/// Whether the cell is a number or some signs, which no header would call a column.
fn is_no_name(cell: &str) -> bool {
    is_number(cell) || !(cell.contains(char::is_alphabetic) || matches!(cell, "" | "#" | "\\#"))
}

/// Whether a line that states no query was meant as one, and so cannot be a title. `Kasami 2024` is a title.
fn is_bad_row(Cells { cells, .. }: &Cells) -> bool {
    match &cells[..] {
        [_, n, r] if is_number(n) && is_number(r) => true,
        [family, n, ..] => is_family(family) && family.starts_with(char::is_lowercase) && is_number(n),
        _ => false,
    }
}

impl<'a> Reader<'a> {
    pub(crate) fn new(input: impl Read + 'a, defaults: Defaults<'a>) -> Self {
        Self {
            source: Source::new(input),
            pieces: Pieces::default(),
            defaults,
            header: None,
            plain: PlainLayout::new(None, defaults),
            title: Remarks::default(),
            top: Some(Top::default()),
            ready: VecDeque::new(),
            list: List::default(),
            fatal: None,
        }
    }

    /// The next entry of the input that has arrived. It never waits. An error means that the rest cannot be read.
    pub(crate) fn next_at_hand(&mut self) -> Result<Option<Entry>> {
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
                Ok(false) if self.source.is_complete() && self.top.is_some() => self.leave_top(),
                Ok(false) => return Ok(None),
                Err(error) => {
                    self.leave_top();
                    self.fatal = Some(error);
                }
            }
        }
    }

    /// False if no whole piece is at hand.
    fn read_piece(&mut self) -> Result<bool> {
        let line = self.source.line_number();
        let piece = self.pieces.next(&mut self.source, self.header.as_ref().map(Header::table));
        let interpreted = piece.and_then(|piece| piece.map(|piece| self.interpret(piece)).transpose());
        Ok(interpreted.with_context(|| format!("line {line}"))?.is_some())
    }

    /// Waits for more input. False if there is no more.
    pub(crate) fn read_more(&mut self) -> Result<bool> {
        if self.source.is_complete() {
            assert!(self.source.at_hand().is_empty(), "a reader asked for more than the whole input");
            return Ok(false);
        }
        self.source.read_more().map(|()| true)
    }

    /// The bad rows that are held back, because they may yet be a title.
    pub(crate) fn held(&self) -> &[Entry] {
        self.top.as_ref().map_or(&[], |top| &top.held)
    }

    fn next_listed(&mut self) -> Option<Entry> {
        let exponent = self.list.exponents.pop_front()?;
        let posed =
            Values::of_names([("exponent", &*exponent)]).and_then(|values| query_of_row(&values, self.defaults, &[]));
        Some(self.source.take(if self.list.exponents.is_empty() { self.list.len } else { 0 }, posed.into()))
    }

    fn next_plain(&mut self) -> Option<Entry> {
        let may_be_plain = self.top.is_none() && self.source.is_at_line_start() && !self.pieces.is_in_wrapper();
        let (row, len) = self.plain.as_ref().filter(|_| may_be_plain)?.read(self.source.at_hand().as_bytes())?;
        Some(self.source.take_line(len, Meaning::Row(Row::Plain(row))))
    }

    fn interpret(&mut self, Piece { len, content }: Piece) -> Result<()> {
        match content {
            Content::NoRow(kind) => self.pass_over(len, kind),
            Content::Cells(row) if row.cells.is_empty() => self.pass_over(len, NoRow::Empty),
            Content::Cells(row) => self.interpret_cells(len, &row)?,
            Content::Comment(comment) => match Header::in_comment(&comment, self.header.as_ref()) {
                Some(header) => self.start_table(len, header),
                None => self.pass_over(len, NoRow::Comment),
            },
            Content::Wrapper(members) => {
                self.leave_top();
                self.title = Remarks::of_members(members);
                self.pass_over(len, NoRow::Frame);
            }
            Content::Object { members, nested } => {
                let values = Values::of_names(members.iter().map(|(key, text)| (key.as_str(), text.as_str())));
                let around = [&Remarks::of_members(nested), &self.title];
                let posed = values.and_then(|values| query_of_row(&values, self.defaults, &around));
                self.add_row(len, posed);
            }
            Content::Broken { reason, .. } if self.pieces.is_in_json() => self.add_row(len, Err(anyhow!(reason))),
            Content::Broken { reason, .. } => self.hold_or_refuse(len, anyhow!(reason)),
        }
        Ok(())
    }

    fn interpret_cells(&mut self, len: usize, row: &Cells) -> Result<()> {
        // With flags, one name can make a header.
        let least_names =
            if self.defaults.count() > 0 && !row.cells.iter().any(|cell| is_number(cell)) { 1 } else { 2 };
        if let Some(header) = Header::named_by(row, least_names) {
            if row.cells.len() == 1 && !self.defaults.suffice_with(header.columns[0]) {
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
        self.require_no_foreign_header(row)?;
        if self.is_list(row) {
            self.start_list(len, row);
            return Ok(());
        }
        match self.query_at(row) {
            Err(error) if !is_bad_row(row) => {
                self.note_possible_title(row);
                self.hold_or_refuse(len, error);
            }
            posed => self.add_row(len, posed),
        }
        Ok(())
    }

    fn query_at(&self, row: &Cells) -> Result<WrittenQuery> {
        query_of_row(&Values::of_cells(row, self.header.as_ref(), self.defaults)?, self.defaults, &[&self.title])
    }

    /// Whether a line with names of columns in it is a row all the same, good or bad. The places that are in use
    /// decide: names in other places are only text.
    fn reads_as_row(&self, row: &Cells) -> bool {
        let (places, family_place) = match &self.header {
            Some(header) => (header.used_places(), header.place_of(Column::Family)),
            None => (&[0, 1, 2][..], Some(0)),
        };
        let (mut names, mut values) = (0, 0);
        for (place, cell) in places.iter().filter_map(|&place| Some((place, row.cells.get(place)?))) {
            names += usize::from(Column::named(cell).is_some());
            values += usize::from(if Some(place) == family_place { is_family(cell) } else { is_no_name(cell) });
        }
        // Under a header, a cell may also be an expression that starts with a letter, or be the letter n or p.
        let may_be_in_letters = self.header.is_some() && (names == 0 || values > 0);
        values >= names.max(1) || (may_be_in_letters && self.query_at(row).is_ok())
    }

    fn start_table(&mut self, len: usize, header: Header) {
        if let Some(top) = self.top.take() {
            let as_title = |entry| Entry { meaning: Meaning::NoRow(NoRow::Title), ..entry };
            self.ready.extend(top.held.into_iter().map(as_title));
            self.title = top.remarks;
        }
        self.plain = PlainLayout::new(Some(&header), self.defaults).filter(|_| self.title.is_empty());
        self.header = Some(header);
        self.pass_over(len, NoRow::Header);
    }

    fn is_list(&self, Cells { cells, .. }: &Cells) -> bool {
        let may_be_list = self.header.is_none() && self.defaults.suffice_for_a_list();
        may_be_list && !is_prose(&cells[0]) && !is_family(&cells[0]) && !cells.iter().any(|cell| cell.contains('='))
    }

    fn start_list(&mut self, len: usize, row: &Cells) {
        self.leave_top();
        match list_items(&row.joined()) {
            Ok(items) if items.is_empty() => self.pass_over(len, NoRow::Frame),
            Ok(items) => self.list = List { exponents: items.into_iter().map(String::from).collect(), len },
            Err(error) => self.add_row(len, Err(error)),
        }
    }

    /// Under names that kinv does not know, the order of the columns is anyone's guess.
    fn require_no_foreign_header(&mut self, Cells { cells, separator, .. }: &Cells) -> Result<()> {
        if let Some(top) = &mut self.top
            && let Some((line, names_separator, width)) = top.foreign_header.take()
            && (names_separator, width) == (*separator, cells.len())
            && cells.iter().any(|cell| is_number(cell))
        {
            top.held.pop();
            bail!("line {line} looks like a header, but must name two of family, n, r, exponent and char");
        }
        Ok(())
    }

    fn note_possible_title(&mut self, row: &Cells) {
        let (Some(top), Cells { cells, separator, .. }) = (&mut self.top, row) else { return };
        top.remarks.add_text(&row.joined());
        let has_symbol = cells.iter().any(|cell| cell.len() == 1 || Column::named(cell).is_some());
        let are_names = cells.len() > 1 && !cells.iter().any(|cell| is_number(cell)) && !is_family(&cells[0]);
        if are_names && (*separator != ' ' || has_symbol) {
            top.foreign_header = Some((self.source.line_number(), *separator, cells.len()));
        }
    }

    fn hold_or_refuse(&mut self, len: usize, error: anyhow::Error) {
        match &mut self.top {
            Some(top) if top.held.len() < MAX_TITLE_LINES => {
                top.held.push(self.source.take(len, Meaning::Refused(error)))
            }
            _ => self.add_row(len, Err(error)),
        }
    }

    fn add_row(&mut self, len: usize, posed: Result<WrittenQuery>) {
        self.leave_top();
        self.ready.push_back(self.source.take(len, posed.into()));
    }

    fn pass_over(&mut self, len: usize, kind: NoRow) {
        self.ready.push_back(self.source.take(len, Meaning::NoRow(kind)));
    }

    /// No header came first, so what was held is bad rows.
    fn leave_top(&mut self) {
        self.ready.extend(self.top.take().into_iter().flat_map(|top| top.held));
    }
}
