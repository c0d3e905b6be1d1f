//! `kinv batch`: one query a row.
//!
//! It answers the rows that have arrived, flushes, and only then waits for more, so that it can sit in a pipeline.
//! Quick rows of plain numbers are answered in blocks, on several threads. Any other entry is handled by itself, in its
//! turn.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::PathBuf;

use anyhow::{Result, anyhow, bail};
use clap::ArgMatches;

use super::options::Options;
use super::ordered;
use super::schedule::{BLOCK_WORK, RowSize};
use crate::cli::answer::{Answer, Field, LETTER, Values, collapse_warning, judge};
use crate::cli::read::batch::{Defaults, Entry, Meaning, NotARow, PlainRow, Reader, Row};
use crate::cli::read::{WrittenQuery, given};
use crate::cli::terminal::{BAD_INPUT, Blocking, NO, No, Output, exit, is_input_idle, progress, quoted, say};
use crate::cli::write::{Layout, Table};

/// A batch's rows are not known beforehand, so the columns of its text table are sized for an n and an r up to this.
const USUAL_MAX_N: u64 = 9999;

pub fn run(arguments: &ArgMatches, options: &Options, out: &mut Output) -> Result<()> {
    options.validate_for_many_rows()?;
    let [family, n, characteristic] = ["family", "n", "char"].map(|flag| given(arguments, flag));
    let defaults = Defaults { family, n, characteristic }.validate()?;
    let path = arguments.get_one::<PathBuf>("file").filter(|path| path.as_os_str() != "-");
    if path.is_none() && io::stdin().is_terminal() {
        say("type one query a line, such as: kasami 21 4. Ctrl-D ends the batch");
    }
    let input = open(path)?;
    let layout = Layout::new(options.format, options.fields(None, &[], true));
    let layout = if options.print.is_empty() { layout.aligned(USUAL_MAX_N, USUAL_MAX_N, 0) } else { layout };
    // Families may be mixed, so r, d, e and the letters are left blank in a row that has none.
    let demanded: Vec<_> = layout
        .fields
        .iter()
        .copied()
        .filter(|field| !matches!(field.name, "r" | "d" | "e") && !field.needs(LETTER))
        .collect();

    let batch = Batch { options, layout: &layout, demanded };
    let mut reader = Reader::new(input, defaults);
    let mut table = Table::new(&layout, out);
    let mut failures = Failures::default();
    while reader.read_more()? {
        progress::begin("answering");
        batch.answer_available_rows(&mut reader, &mut table, &mut failures)?;
        // Whoever writes the rows may be waiting for the answers so far, or for an error.
        progress::pause();
        table.out.flush()?;
        if path.is_none() {
            failures.say_early(reader.possible_title_rows());
        }
    }
    table.finish()?;
    match (failures.bad_rows, failures.wrong_claims) {
        (0, 0) => Ok(()),
        (0, 1) => Err(No("1 expected value is wrong".into()).into()),
        (0, wrong) => Err(No(format!("{wrong} expected values are wrong")).into()),
        (1, _) => bail!("1 row was not answered"),
        (bad, _) => bail!("{bad} rows were not answered"),
    }
}

/// The file, or else standard input.
fn open(path: Option<&PathBuf>) -> Result<Box<dyn Read>> {
    let Some(path) = path else { return Ok(Box::new(Blocking(io::stdin()))) };
    let file = File::open(path).map_err(|error| anyhow!("cannot read {}: {error}", quoted(&path.to_string_lossy())))?;
    Ok(Box::new(Blocking(file)))
}

/// The rows that went wrong, which decide the exit status.
#[derive(Default)]
struct Failures {
    bad_rows: u64,
    wrong_claims: u64,
    /// The errors up to this line were reported while the input was idle.
    said_up_to: u64,
}

impl Failures {
    fn say(&self, line: u64, error: &anyhow::Error) {
        if line > self.said_up_to {
            say(&format!("line {line}: {}", exit::describe(error)));
        }
    }

    /// The reader holds bad rows back while a later header could make them a title. If the input has gone quiet,
    /// someone may be waiting for their errors, so this reports them.
    fn say_early(&mut self, held: &[Entry]) {
        let Some(last) = held.last().map(|entry| *entry.lines.start()) else { return };
        if last > self.said_up_to && is_input_idle() {
            for entry in held {
                if let Meaning::Refused(error) = &entry.meaning {
                    self.say(*entry.lines.start(), error);
                }
            }
            self.said_up_to = last;
        }
    }

    /// Counts and reports a row's error. A failed check or a failed write is returned instead, and ends the batch.
    fn count(&mut self, line: u64, error: anyhow::Error, out: &mut Output) -> Result<()> {
        match exit::status(&error) {
            BAD_INPUT => self.bad_rows += 1,
            NO => self.wrong_claims += 1,
            _ => return Err(error.context(format!("line {line}"))),
        }
        out.flush()?;
        self.say(line, &error);
        Ok(())
    }
}

struct Batch<'a> {
    options: &'a Options,
    layout: &'a Layout,
    /// The fields that every row must have a meaning for.
    demanded: Vec<&'static Field>,
}

/// What a thread makes of a block of rows.
struct Answered {
    text: Vec<u8>,
    errors: Vec<RowError>,
}

struct RowError {
    /// The length of the block's text before this row, so that the error can be reported in its turn.
    place: usize,
    line: u64,
    error: anyhow::Error,
}

impl Batch<'_> {
    /// Hands a row's values to `write`, unless the filter drops it. A row whose claimed inverse is wrong, or that the
    /// filter leaves undecided, is written and also returns an error.
    fn answer(&self, written: &WrittenQuery, write: impl FnOnce(Values) -> Result<()>) -> Result<()> {
        self.options.validate(&self.demanded, written)?;
        let answer = Answer::new(written, &self.options.settings);
        let verdict = written.claim.as_ref().map_or(Ok(()), |claim| judge(claim, &answer));
        let mut undecided = None;
        let mut keep_undecided = |error| {
            undecided = Some(error);
            Ok(())
        };
        // A row whose claim is wrong is still answered.
        let is_answered = verdict.as_ref().err().is_none_or(|error| exit::status(error) == NO);
        if is_answered && answer.passes_filter(&mut keep_undecided)? {
            write(self.layout.values(&answer, &mut Err)?)?;
        }
        undecided.map_or(verdict, Err)
    }

    fn answer_block(&self, block: RowBlock) -> Answered {
        let mut text = Vec::new();
        let mut errors = Vec::new();
        for (line, row) in block {
            let write = |values: Values| self.layout.write_row(&mut text, values);
            if let Err(error) = row.into_query().and_then(|written| self.answer(&written, write)) {
                errors.push(RowError { place: text.len(), line, error });
            }
        }
        Answered { text, errors }
    }

    /// Answers or reports every entry that has arrived. It never waits for input.
    fn answer_available_rows(
        &self,
        reader: &mut Reader,
        table: &mut Table<Output>,
        failures: &mut Failures,
    ) -> Result<()> {
        loop {
            let mut blocks = RowBlocks { batch: self, reader, stopped_at: None };
            self.answer_blocks(&mut blocks, table, failures)?;
            let Some(Entry { lines, meaning }) = blocks.stopped_at.unwrap_or(Ok(None))? else { return Ok(()) };
            let say_doubt = |doubt: &str, table: &mut Table<Output>| {
                table.out.flush()?;
                say(&format!("line {}: {doubt}", lines.start()));
                anyhow::Ok(())
            };
            let outcome = match meaning {
                Meaning::Row(row) => row.into_query().and_then(|written| {
                    let collapse = written.has_collapsed().then(|| collapse_warning(&written));
                    written.doubts().iter().chain(&collapse).try_for_each(|doubt| say_doubt(doubt, table))?;
                    self.answer(&written, |values| table.push(values))
                }),
                Meaning::Refused(error) => Err(error),
                Meaning::Doubt(doubt) => say_doubt(&doubt, table),
                Meaning::NotARow(
                    NotARow::Empty | NotARow::Comment | NotARow::Header | NotARow::Frame | NotARow::Title,
                ) => Ok(()),
            };
            if let Err(error) = outcome {
                failures.count(*lines.start(), error, table.out)?;
            }
        }
    }

    /// Answers and writes the blocks, on several threads if there is more than one block.
    fn answer_blocks(&self, blocks: &mut RowBlocks, table: &mut Table<Output>, failures: &mut Failures) -> Result<()> {
        let mut write = |Answered { text, errors }| {
            let mut start = 0;
            for RowError { place, line, error } in errors {
                table.push_formatted_rows(&text[start..place])?;
                start = place;
                failures.count(line, error, table.out)?;
            }
            table.push_formatted_rows(&text[start..])
        };
        match (blocks.next(), blocks.next()) {
            (Some(first), Some(second)) => {
                ordered::for_each([first, second].into_iter().chain(blocks), |block| self.answer_block(block), write)
            }
            (only, _) => only.map_or(Ok(()), |block| write(self.answer_block(block))),
        }
    }

    /// The work of a row, if it is quick and short enough for a block.
    fn work(&self, row: &PlainRow) -> Option<u64> {
        let size = RowSize {
            modulus_bits: row.n,
            exponent_bits: row.family.is_none().then_some(u128::BITS.into()),
            field_size: (row.n < 64).then(|| 1 << row.n),
        };
        self.options.row_work(&self.layout.fields, &size)
    }
}

/// Rows with their line numbers.
type RowBlock = Vec<(u64, PlainRow)>;

/// The plain rows that come next, in blocks.
struct RowBlocks<'a, 'r> {
    batch: &'a Batch<'a>,
    reader: &'a mut Reader<'r>,
    /// What the reader gave in place of a further plain row.
    stopped_at: Option<Result<Option<Entry>>>,
}

impl Iterator for RowBlocks<'_, '_> {
    type Item = RowBlock;

    fn next(&mut self) -> Option<RowBlock> {
        let mut block = Vec::new();
        let mut filled = 0;
        while self.stopped_at.is_none() && filled < BLOCK_WORK {
            let next = self.reader.next_available();
            if let Ok(Some(Entry { lines, meaning: Meaning::Row(Row::Plain(row)) })) = &next
                && let Some(work) = self.batch.work(row)
            {
                block.push((*lines.start(), *row));
                filled += work;
            } else {
                self.stopped_at = Some(next);
            }
        }
        (!block.is_empty()).then_some(block)
    }
}
