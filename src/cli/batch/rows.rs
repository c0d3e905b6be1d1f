//! From lines to rows: titles, headers, and cells that span lines.

use std::collections::VecDeque;
use std::io::Read;

use anyhow::{Context, Result, anyhow};

use super::cells::{Scanned, Splitter, scan};
use super::lines::{BeforeWait, Lines};
use super::row::{Header, subject};
use crate::cli::input::MAX_LENGTH;
use crate::cli::subject::Subject;

/// The most lines in a title, or in one quoted cell.
const MAX_HELD_LINES: usize = 32;

/// A line number, and the query on that line or what is wrong with it.
type Row = (u64, Result<Subject>);

pub(super) struct Rows<R> {
    lines: Lines<R>,
    /// Lines that were read in search of a closing quote that never came.
    replay: VecDeque<(u64, String)>,
    splitter: Splitter,
    header: Option<Header>,
    /// At the top of the input, bad rows wait here: if a header follows, they were its title.
    held: VecDeque<Row>,
    is_at_top: bool,
}

impl<R: Read> Rows<R> {
    pub(super) fn new(input: R) -> Self {
        let (replay, held) = (VecDeque::new(), VecDeque::new());
        Self { lines: Lines::new(input), replay, splitter: Splitter::default(), header: None, held, is_at_top: true }
    }

    /// An outer error means that the rest of the input cannot be read.
    pub(super) fn next(&mut self, before_wait: BeforeWait) -> Result<Option<Row>> {
        while self.is_at_top || self.held.is_empty() {
            let Some((number, line)) = self.next_line(before_wait)? else { break };
            // A hint to spreadsheets, such as `sep=;`.
            if line.strip_prefix("sep=").is_some_and(|separator| separator.len() == 1) {
                continue;
            }
            let Some(line) = self.complete(line, before_wait)? else {
                self.hold((number, Err(anyhow!("a quote is not closed"))), false);
                continue;
            };
            let separator = line.separator(self.header.as_ref().map(|header| header.separator));
            let cells = self.splitter.split(&line, separator);
            if let Some(header) = Header::recognise(&cells, separator).with_context(|| format!("line {number}"))? {
                (self.header, self.is_at_top) = (Some(header), false);
                self.held.clear();
            } else if !cells.is_empty() {
                let is_number = |cell: &String| cell.starts_with(|first: char| first.is_ascii_digit());
                let has_shape_of_row = cells.len() == 3 && cells[1..].iter().all(is_number);
                self.hold((number, subject(&cells, separator, self.header.as_ref())), has_shape_of_row);
            }
        }
        Ok(self.held.pop_front())
    }

    fn hold(&mut self, row: Row, has_shape_of_row: bool) {
        self.is_at_top &= row.1.is_err() && !has_shape_of_row && self.held.len() < MAX_HELD_LINES;
        self.held.push_back(row);
    }

    fn next_line(&mut self, before_wait: BeforeWait) -> Result<Option<(u64, String)>> {
        self.replay.pop_front().map_or_else(|| self.lines.next(before_wait), |line| Ok(Some(line)))
    }

    /// The line, with those that continue a quoted cell. Only a table with a header has such cells.
    fn complete(&mut self, mut text: String, before_wait: BeforeWait) -> Result<Option<Scanned>> {
        let mut borrowed = Vec::new();
        loop {
            if let Some(scanned) = scan(&text) {
                return Ok(Some(scanned));
            }
            let may_continue = self.header.is_some() && borrowed.len() < MAX_HELD_LINES && text.len() <= MAX_LENGTH;
            let Some(next) = may_continue.then(|| self.next_line(before_wait)).transpose()?.flatten() else {
                borrowed.into_iter().rev().for_each(|line| self.replay.push_front(line));
                return Ok(None);
            };
            text = format!("{text}\n{}", next.1);
            borrowed.push(next);
        }
    }
}
