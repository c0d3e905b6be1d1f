//! From lines to rows: titles, headers, comments, and cells that span lines.

use std::collections::VecDeque;
use std::io::{self, Read};

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::cells::{Record, Stop};
use super::defaults::Defaults;
use super::dropped::is_label;
use super::entries::{Entries, is_prose};
use super::hash::starts_comment;
use super::header::{Column, Header};
use super::json;
use super::lines::Lines;
use super::list::list_items;
use super::markup::strip;
use super::plain::{PlainLayout, PlainRow};
use super::row::{is_family, posed};
use crate::cli::read::expression::MAX_LENGTH;
use crate::cli::read::template::Posed;
use crate::cli::terminal::quoted;

const MAX_TITLE_LINES: usize = 32;

/// A line number, and the query on that line or what is wrong with it.
pub type Row = (u64, Result<Posed>);

/// Called before a read that may have to wait, with the bad rows that are held back as a possible title.
type BeforeWait<'a> = &'a mut dyn FnMut(&VecDeque<Row>) -> io::Result<()>;

/// A line of names that are not ours.
struct ForeignHeader {
    line: u64,
    separator: u8,
    width: usize,
}

#[derive(Default)]
pub(crate) struct Rows<'a> {
    lines: Lines<'a>,
    /// Lines that were read in search of a closing quote that never came.
    replay: VecDeque<(u64, String)>,
    record: Record,
    defaults: Defaults<'a>,
    /// The exponents of a list that are still to be asked, each with its line.
    listed: VecDeque<(u64, String)>,
    header: Option<Header>,
    plain: Option<PlainLayout>,
    /// At the top of the input, bad rows wait here: if a header follows, they were its title.
    held: VecDeque<Row>,
    is_at_top: bool,
    title: String,
    foreign_header: Option<ForeignHeader>,
}

fn cells_of(record: &Record, separator: u8) -> Vec<&str> {
    let mut cells: Vec<_> = record.cells(separator).collect();
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

fn is_number(cell: &&str) -> bool {
    cell.starts_with(|first: char| first.is_ascii_digit())
}

impl<'a> Rows<'a> {
    pub(crate) fn new(input: impl Read + 'a, defaults: Defaults<'a>) -> Self {
        Self {
            lines: Lines::new(input),
            plain: PlainLayout::new(None, defaults),
            defaults,
            is_at_top: true,
            ..Self::default()
        }
    }

    /// An outer error means that the rest of the input cannot be read.
    pub(crate) fn next(&mut self, before_wait: BeforeWait) -> Result<Option<Row>> {
        while self.is_at_top || self.held.is_empty() {
            if let Some((number, exponent)) = self.listed.pop_front() {
                let row =
                    Entries::named([("exponent", &*exponent)]).and_then(|entries| posed(&entries, self.defaults, ""));
                self.hold((number, row), true);
                continue;
            }
            let Some((number, line)) = self.next_line(before_wait)? else { break };
            let (row, further_rows) = strip(&line);
            self.replay.extend(further_rows.map(|rows| (number, rows.into())));
            self.replay.rotate_right(usize::from(further_rows.is_some()));
            // A hint to spreadsheets, such as `sep=;`.
            if row.strip_prefix("sep=").is_some_and(|separator| separator.len() == 1) {
                continue;
            }
            if let Some(text) = json::start(row) {
                self.read_json(number, text.into(), before_wait)?;
            } else if let Some(header) = self.header.is_none().then(|| header_in_comment(row)).flatten() {
                self.start_table(header);
            } else if let Err(error) = self.read_record(number, row, before_wait)? {
                self.hold((number, Err(error)), false);
            } else {
                self.take_record(number)?;
            }
        }
        Ok(self.held.pop_front())
    }

    /// The next row, if it is at hand, is plain, and is `wanted`.
    pub(crate) fn next_plain(&mut self, wanted: impl FnOnce(&PlainRow) -> bool) -> Option<PlainRow> {
        let is_between_rows =
            !self.is_at_top && self.held.is_empty() && self.listed.is_empty() && self.replay.is_empty();
        let layout = self.plain.as_ref().filter(|_| is_between_rows)?;
        self.lines.next_if(|line, text| layout.read(line, text).filter(wanted))
    }

    /// Reads every object that starts on this line.
    fn read_json(&mut self, number: u64, text: String, before_wait: BeforeWait) -> Result<()> {
        let (mut text, mut start) = (text, 0);
        while start < text.len() {
            let Some((members, rest)) = json::object(&text[start..]).with_context(|| format!("line {number}"))? else {
                ensure!(
                    text.len() <= MAX_LENGTH,
                    "line {number}: an object is not closed within the limit of 2^20 bytes"
                );
                loop {
                    let (_, line) = self
                        .next_line(before_wait)?
                        .with_context(|| format!("line {number}: an object is not closed"))?;
                    text += &line;
                    if line.contains('}') || text.len() > MAX_LENGTH {
                        break;
                    }
                }
                continue;
            };
            let row = Entries::named(members).and_then(|entries| posed(&entries, self.defaults, ""));
            self.hold((number, row), true);
            let next =
                json::start(rest).with_context(|| format!("line {number}: {} follows an object", quoted(rest)))?;
            start = text.len() - next.len();
        }
        Ok(())
    }

    fn start_table(&mut self, header: Header) {
        // A title may put a default in doubt.
        self.plain = PlainLayout::new(Some(&header), self.defaults).filter(|_| self.title.is_empty());
        (self.header, self.is_at_top, self.foreign_header) = (Some(header), false, None);
        self.held.clear();
    }

    fn take_record(&mut self, line: u64) -> Result<()> {
        let separator = self.record.separator(self.header.as_ref().map(|header| header.separator));
        let cells = cells_of(&self.record, separator);
        if cells.is_empty() {
            return Ok(());
        }
        let least_names = if self.defaults.count() > 0 && !cells.iter().any(is_number) { 1 } else { 2 };
        if let Some(header) =
            Header::recognise(&cells, separator, least_names).with_context(|| format!("line {line}"))?
        {
            self.start_table(header);
            return Ok(());
        }
        let is_list = !is_prose(cells[0]) && !is_family(cells[0]) && !self.record.text.contains('=');
        if self.header.is_none() && self.defaults.complete_an_exponent() && is_list && self.foreign_header.is_none() {
            match list_items(&self.record.text) {
                Ok(items) => self.listed.extend(items.into_iter().map(|item| (line, item.into()))),
                Err(error) => self.hold((line, Err(error)), true),
            }
            return Ok(());
        }
        let has_shape_of_row = cells.len() == 3 && cells[1..].iter().all(is_number);
        if self.is_at_top {
            let above =
                self.foreign_header.take().filter(|above| (above.separator, above.width) == (separator, cells.len()));
            if let Some(ForeignHeader { line, .. }) = above.filter(|_| cells.iter().any(is_number)) {
                bail!("line {line}: this looks like a header, but must name two of family, n, r, exponent and char");
            }
            let has_symbol = cells.iter().any(|cell| cell.len() == 1 || Column::named(cell).is_some());
            let are_names = !cells.iter().any(is_number) && !is_family(cells[0]) && (separator != b' ' || has_symbol);
            self.foreign_header =
                (are_names && cells.len() > 1).then_some(ForeignHeader { line, separator, width: cells.len() });
        }
        let entries = Entries::new(&self.record.text, cells, separator, self.header.as_ref(), self.defaults);
        let title = if self.header.is_some() { &self.title } else { "" };
        let question = entries.and_then(|entries| posed(&entries, self.defaults, title));
        self.hold((line, question), has_shape_of_row);
        Ok(())
    }

    fn hold(&mut self, row: Row, has_shape_of_row: bool) {
        let was_at_top = self.is_at_top;
        self.is_at_top &= row.1.is_err() && !has_shape_of_row && self.held.len() < MAX_TITLE_LINES;
        if self.is_at_top {
            self.title.extend([&self.record.text, "\n"]);
        } else if was_at_top {
            self.title.clear();
        }
        self.held.push_back(row);
    }

    fn next_line(&mut self, before_wait: BeforeWait) -> Result<Option<(u64, String)>> {
        self.replay.pop_front().map_or_else(|| self.lines.next(&mut || before_wait(&self.held)), |line| Ok(Some(line)))
    }

    /// Reads the line, and those that continue a quoted cell. An inner error spoils only this row.
    fn read_record(&mut self, number: u64, first: &str, before_wait: BeforeWait) -> Result<Result<()>> {
        self.record.clear();
        let mut borrowed: Vec<(u64, String)> = Vec::new();
        let mut stop = self.record.read(first);
        loop {
            stop = match stop {
                Stop::End => return Ok(Ok(())),
                Stop::StrayQuote => break,
                Stop::Hash(after) => match starts_comment(&self.record, after, self.header.as_ref()) {
                    Ok(false) => {
                        self.record.keep_hash();
                        self.record.read(after)
                    }
                    outcome => return Ok(outcome.map(drop)),
                },
                Stop::OpenQuote => {
                    let is_short = self.record.text.len() <= MAX_LENGTH;
                    ensure!(is_short, "line {number}: a quote is not closed within the limit of 2^20 bytes");
                    let Some(next) = self.next_line(before_wait)? else { break };
                    borrowed.push(next);
                    self.record.read(&borrowed[borrowed.len() - 1].1)
                }
            };
        }
        borrowed.into_iter().rev().for_each(|line| self.replay.push_front(line));
        Ok(Err(anyhow!("a quote is not closed")))
    }
}

/// `# family r n`: a comment of nothing but names, which puts the columns in an order of its own.
fn header_in_comment(line: &str) -> Option<Header> {
    let mut record = Record::default();
    record.read(line.trim_start().strip_prefix('#')?);
    let separator = record.separator(None);
    let header = Header::recognise(&cells_of(&record, separator), separator, 2).ok()??;
    let is_all_names =
        header.cells.iter().all(|(name, column)| column.is_some() || (!name.contains(' ') && is_label(name)));
    let has_family = header.has(Column::Family) || header.column_at(0).is_none();
    (is_all_names && has_family && !header.is_usual_order()).then_some(header)
}
