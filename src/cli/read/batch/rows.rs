//! From lines to rows: titles, headers, comments, and cells that span lines.

use std::collections::VecDeque;
use std::io::Read;

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::cells::{Record, Stop};
use super::dropped::is_label;
use super::entries::Entries;
use super::hash::starts_comment;
use super::header::{Column, Header};
use super::lines::{BeforeWait, Lines};
use super::row::{Posed, is_family, posed};
use crate::cli::read::input::MAX_LENGTH;

const MAX_TITLE_LINES: usize = 32;

/// A line number, and the query on that line or what is wrong with it.
type Row = (u64, Result<Posed>);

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
    header: Option<Header>,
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
    pub(crate) fn new(input: impl Read + 'a) -> Self {
        Self { lines: Lines::new(input), is_at_top: true, ..Self::default() }
    }

    /// An outer error means that the rest of the input cannot be read.
    pub(crate) fn next(&mut self, before_wait: BeforeWait) -> Result<Option<Row>> {
        while self.is_at_top || self.held.is_empty() {
            let Some((number, line)) = self.next_line(before_wait)? else { break };
            // A hint to spreadsheets, such as `sep=;`.
            if line.strip_prefix("sep=").is_some_and(|separator| separator.len() == 1) {
                continue;
            }
            if let Some(header) = self.header.is_none().then(|| header_in_comment(&line)).flatten() {
                self.start_table(header);
            } else if let Err(error) = self.read_record(number, line, before_wait)? {
                self.hold((number, Err(error)), false);
            } else {
                self.take_record(number)?;
            }
        }
        Ok(self.held.pop_front())
    }

    fn start_table(&mut self, header: Header) {
        (self.header, self.is_at_top, self.foreign_header) = (Some(header), false, None);
        self.held.clear();
    }

    fn take_record(&mut self, line: u64) -> Result<()> {
        let separator = self.record.separator(self.header.as_ref().map(|header| header.separator));
        let cells = cells_of(&self.record, separator);
        if cells.is_empty() {
            return Ok(());
        }
        if let Some(header) = Header::recognise(&cells, separator).with_context(|| format!("line {line}"))? {
            self.start_table(header);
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
        let entries = Entries::new(&self.record.text, cells, separator, self.header.as_ref());
        let title = if self.header.is_some() { &self.title } else { "" };
        let question = entries.and_then(|entries| posed(&entries, title));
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
        self.replay.pop_front().map_or_else(|| self.lines.next(before_wait), |line| Ok(Some(line)))
    }

    /// Reads the line, and those that continue a quoted cell. An inner error spoils only this row.
    fn read_record(&mut self, number: u64, first: String, before_wait: BeforeWait) -> Result<Result<()>> {
        self.record.clear();
        let mut borrowed: Vec<(u64, String)> = Vec::new();
        let mut stop = self.record.read(&first);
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
    let header = Header::recognise(&cells_of(&record, separator), separator).ok()??;
    let is_all_names =
        header.cells.iter().all(|(name, column)| column.is_some() || (!name.contains(' ') && is_label(name)));
    let has_family = header.has(Column::Family) || header.column_at(0).is_none();
    (is_all_names && has_family && !header.is_usual_order()).then_some(header)
}
