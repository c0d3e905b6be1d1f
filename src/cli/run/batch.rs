//! `kinv batch`: one query a row.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::PathBuf;

use anyhow::{Result, anyhow, bail};
use clap::ArgMatches;

use super::options::Options;
use super::ordered;
use super::schedule::{BLOCK_WORK, RowSize};
use crate::cli::answer::{Answer, Field, Value, judge};
use crate::cli::read::{Defaults, PlainRow, Posed, Rows, given};
use crate::cli::terminal::{BAD_INPUT, NO, No, Output, Patient, exit, is_input_idle, progress, quoted, say};
use crate::cli::write::{Layout, Table};

/// The widths of a text table, whose rows are not known beforehand, fit numbers up to this.
const USUAL_MAX_N: u64 = 9999;

pub fn run(arguments: &ArgMatches, options: &Options, out: &mut Output) -> Result<()> {
    options.admit_many_rows()?;
    let [family, n, characteristic] = ["family", "n", "char"].map(|flag| given(arguments, flag));
    let defaults = Defaults { family, n, characteristic }.validate()?;
    let path = arguments.get_one::<PathBuf>("file").filter(|path| path.as_os_str() != "-");
    if path.is_none() && io::stdin().is_terminal() {
        say("type one query a line, such as: kasami 21 4. Ctrl-D ends the batch");
    }
    let input: Box<dyn Read> = match path {
        Some(path) => {
            let unreadable = |error| anyhow!("cannot read {}: {error}", quoted(&path.to_string_lossy()));
            Box::new(Patient(File::open(path).map_err(unreadable)?))
        }
        None => Box::new(Patient(io::stdin())),
    };
    let layout = Layout::new(options.format, options.fields(None));
    let layout = if options.print.is_empty() { layout.aligned(USUAL_MAX_N, USUAL_MAX_N, 0) } else { layout };
    // Families may be mixed, so r, d and e are left blank in a row that has none.
    let demanded: Vec<_> =
        layout.fields.iter().copied().filter(|field| !matches!(field.name, "r" | "d" | "e")).collect();

    let batch = Batch { options, layout: &layout, demanded };
    let (mut rows, mut table, mut tally) = (Rows::new(input, defaults), Table::new(&layout, out), Tally::default());
    // Whoever writes the rows may be waiting for the answers so far, or for an error.
    while let Some((line, posed)) = rows.next(&mut |held| {
        progress::pause();
        table.out.flush()?;
        if path.is_none() && held.back().is_some_and(|(line, _)| *line > tally.said_up_to) && is_input_idle() {
            for (line, row) in held {
                row.as_ref().err().inspect(|error| tally.say(*line, error));
            }
            tally.said_up_to = held.back().map_or(0, |(line, _)| *line);
        }
        Ok(())
    })? {
        progress::begin("answering");
        if let Err(error) = posed.and_then(|posed| batch.answer(&posed, |values| table.push(values))) {
            tally.count(line, error, table.out)?;
        }
        batch.answer_plain_rows(&mut rows, &mut table, &mut tally)?;
    }
    table.finish()?;
    match (tally.bad_rows, tally.wrong_claims) {
        (0, 0) => Ok(()),
        (0, 1) => Err(No("1 expected value is wrong".into()).into()),
        (0, wrong) => Err(No(format!("{wrong} expected values are wrong")).into()),
        (1, _) => bail!("1 row was not answered"),
        (bad, _) => bail!("{bad} rows were not answered"),
    }
}

#[derive(Default)]
struct Tally {
    bad_rows: u64,
    wrong_claims: u64,
    /// The errors up to this line were reported while the input was idle.
    said_up_to: u64,
}

impl Tally {
    fn say(&self, line: u64, error: &anyhow::Error) {
        if line > self.said_up_to {
            say(&format!("line {line}: {}", exit::describe(error)));
        }
    }

    /// Returns an error that ends the batch.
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

/// The answers to some rows, and each error with its line and its place among those answers.
type Answered = (Vec<u8>, Vec<(usize, u64, anyhow::Error)>);

impl Batch<'_> {
    fn answer(&self, posed: &Posed, write: impl FnOnce(Vec<Value>) -> Result<()>) -> Result<()> {
        self.options.admit(&self.demanded, posed)?;
        let answer = Answer::new(posed, &self.options.settings);
        let verdict = posed.claim.as_ref().map_or(Ok(()), |claim| judge(claim, &answer));
        // A row whose claim is wrong is still answered.
        if verdict.as_ref().err().is_none_or(|error| exit::status(error) == NO) && answer.passes_filter()? {
            write(self.layout.values(&answer, &mut Err)?)?;
        }
        verdict
    }

    fn answer_block(&self, block: Vec<PlainRow>) -> Answered {
        let (mut text, mut errors) = (Vec::new(), Vec::new());
        for row in block {
            if let Err(error) =
                row.posed().and_then(|posed| self.answer(&posed, |values| self.layout.write_row(&mut text, values)))
            {
                errors.push((text.len(), row.line, error));
            }
        }
        (text, errors)
    }

    /// Answers the plain rows that are at hand, on all cores. It never waits for input.
    fn answer_plain_rows(&self, rows: &mut Rows, table: &mut Table<Output>, tally: &mut Tally) -> Result<()> {
        let work = |row: &PlainRow| {
            let size = RowSize {
                modulus_bits: row.n,
                exponent_bits: row.family.is_none().then_some(u128::BITS.into()),
                field_size: (row.n < 64).then(|| 1 << row.n),
            };
            self.options.row_work(&self.layout.fields, &size)
        };
        let mut next_block = || {
            let (mut block, mut filled) = (Vec::new(), 0);
            while filled < BLOCK_WORK
                && let Some(row) = rows.next_plain(|row| work(row).inspect(|work| filled += work).is_some())
            {
                block.push(row);
            }
            (block, filled >= BLOCK_WORK)
        };
        let mut write = |(text, errors): Answered| {
            let mut start = 0;
            for (place, line, error) in errors {
                table.push_written(&text[std::mem::replace(&mut start, place)..place])?;
                tally.count(line, error, table.out)?;
            }
            table.push_written(&text[start..])
        };
        let (first, is_full) = next_block();
        if !is_full {
            return write(self.answer_block(first));
        }
        let later = std::iter::from_fn(|| Some(next_block().0).filter(|block| !block.is_empty()));
        ordered::for_each([first].into_iter().chain(later), |block| self.answer_block(block), write)
    }
}
