//! The rows of a file or a pipe.
//!
//! A batch answers what has arrived before it waits for more, so that it can sit in a pipeline.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::PathBuf;

use clap::ArgMatches;

use super::RowLoop;
use super::plan::Plan;
use super::policy::Policy;
use super::row::{Note, PendingRow, Place, Scheduled};
use super::schedule::{RowSize, Schedule, Threads};
use super::tally::{Tally, failure_message};
use crate::cli::batch::{Defaults, Entry, EntryKind, Reader, StatedColumns};
use crate::cli::meaning::given;
use crate::cli::run::options::Options;
use crate::cli::terminal::{Blocking, Result, Stop, is_input_idle, progress, quoted, say};
use crate::cli::write::{Layout, Sizes};

/// A batch's rows are not known beforehand, so the columns of its text table are sized for these.
const USUAL_SIZES: Sizes = Sizes { n: 9999, letter: 9999, listed_bits: 0, largest: None };

pub fn run(arguments: &ArgMatches, options: &Options, threads: Threads, out: &mut impl Write) -> Result<()> {
    options.validate_for_many_rows()?;
    let defaults = Defaults::of_arguments(arguments)?;
    let columns = given(arguments, "columns").map(StatedColumns::parse).transpose()?;
    let path = arguments.get_one::<PathBuf>("file").filter(|path| path.as_os_str() != "-");
    if path.is_none() && io::stdin().is_terminal() {
        say("type one query a line, such as: kasami 21 4. Ctrl-D ends the batch");
    }
    let mut reader = Reader::new(open(path)?, &defaults, columns);
    let layout = Layout::new(options.format, options.fields(None));
    let layout = if options.print.is_empty() { layout.aligned(&USUAL_SIZES) } else { layout };
    let plan = Plan::new(options, Policy::Batch, layout, None, threads);

    let mut row_loop = RowLoop::new(&plan, out);
    let mut answer_all = || {
        while reader.read_more()? {
            progress::begin("answering");
            let entries = std::iter::from_fn(|| reader.next_available().transpose());
            let rows = entries.filter_map(|entry| entry.map(|entry| row_of(entry, &plan.schedule)).transpose());
            row_loop.answer(rows, &|_, _| Ok(()))?;
            // Whoever writes the rows may be waiting for the answers so far, or for an error.
            progress::pause();
            row_loop.table.out.flush()?;
            if path.is_none() {
                say_early(reader.possible_title_rows(), &mut row_loop.tally);
            }
        }
        Ok(())
    };
    let outcome = answer_all();
    row_loop.finish(outcome, false)
}

/// The file, or else standard input.
fn open(path: Option<&PathBuf>) -> Result<Box<dyn Read>> {
    let Some(path) = path else { return Ok(Box::new(Blocking(io::stdin()))) };
    let file = File::open(path).map_err(|error| {
        let refusal = Stop::refused(format!("cannot read {}: {error}", quoted(&path.to_string_lossy())));
        let is_word = path.to_str().is_some_and(|name| name.contains('='));
        refusal.advise(|| if is_word { "; the first value is the file, and - is standard input" } else { "" }.into())
    })?;
    Ok(Box::new(Blocking(file)))
}

/// The row that an entry is, unless it is text that needs neither an answer nor a report.
#[inline]
fn row_of(Entry { lines, kind }: Entry, schedule: &Schedule) -> Option<Scheduled<'static>> {
    let line = *lines.start();
    let note = match kind {
        EntryKind::Plain(row) => {
            let size = RowSize::binary(row.n, row.family.is_none().then_some(u128::BITS.into()));
            return Some((PendingRow::Plain(line, row), schedule.work(&size)));
        }
        // Reading such a row took longer than answering it will, and its letters may hold long numbers.
        EntryKind::Query(written) => return Some((PendingRow::Read(line, written), None)),
        EntryKind::Refused(error) => Note::Failed(Place::Line(line), error),
        EntryKind::Doubt(text) => Note::Doubt { place: Place::Line(line), index: 0, text },
        EntryKind::Account(text) => Note::Doubt { place: Place::Alone, index: 0, text },
        EntryKind::NotARow => return None,
    };
    Some((PendingRow::Note(note.into()), Some(1)))
}

/// The reader holds bad rows back while a later header could make them a title. If the input has gone quiet, someone
/// may be waiting for their errors, so this reports them.
fn say_early(held: &[Entry], tally: &mut Tally) {
    let Some(last) = held.last().map(|entry| *entry.lines.start()) else { return };
    if last > tally.said_up_to_line && is_input_idle() {
        for Entry { lines, kind } in held.iter().filter(|entry| *entry.lines.start() > tally.said_up_to_line) {
            if let EntryKind::Refused(error) = kind {
                say(&failure_message(&Place::Line(*lines.start()), error));
            }
        }
        tally.said_up_to_line = last;
    }
}
