//! `kinv batch`: one query a row.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::PathBuf;

use anyhow::{Result, anyhow, bail};
use clap::ArgMatches;

use super::options::Options;
use crate::cli::answer::{Answer, Field, judge};
use crate::cli::read::{Defaults, Posed, Rows, given};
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

    let (mut rows, mut table) = (Rows::new(input, defaults), Table::new(&layout, out));
    let (mut bad_rows, mut wrong_claims, mut said_up_to) = (0_u64, 0_u64, 0);
    // Whoever writes the rows may be waiting for the answers so far, or for an error.
    while let Some((line, question)) = rows.next(&mut |held| {
        progress::pause();
        table.out.flush()?;
        if path.is_none() && held.back().is_some_and(|(line, _)| *line > said_up_to) && is_input_idle() {
            for (line, row) in held.iter().skip_while(|(line, _)| *line <= said_up_to).collect::<Vec<_>>() {
                row.as_ref().err().inspect(|error| say_of_line(*line, error));
                said_up_to = *line;
            }
        }
        Ok(())
    })? {
        let Err(error) = question.and_then(|question| answer(&question, options, &demanded, &mut table)) else {
            continue;
        };
        match exit::status(&error) {
            BAD_INPUT => bad_rows += 1,
            NO => wrong_claims += 1,
            _ => return Err(error.context(format!("line {line}"))),
        }
        table.out.flush()?;
        if line > said_up_to {
            say_of_line(line, &error);
        }
    }
    table.finish()?;
    match (bad_rows, wrong_claims) {
        (0, 0) => Ok(()),
        (0, 1) => Err(No("1 expected value is wrong".into()).into()),
        (0, _) => Err(No(format!("{wrong_claims} expected values are wrong")).into()),
        (1, _) => bail!("1 row was not answered"),
        _ => bail!("{bad_rows} rows were not answered"),
    }
}

fn say_of_line(line: u64, error: &anyhow::Error) {
    say(&format!("line {line}: {}", exit::describe(error)));
}

fn answer(posed: &Posed, options: &Options, demanded: &[&Field], table: &mut Table<Output>) -> Result<()> {
    progress::begin("answering");
    options.admit(demanded, posed)?;
    let answer = Answer::new(posed, &options.settings);
    let verdict = posed.claim.as_ref().map_or(Ok(()), |claim| judge(claim, &answer));
    // A row whose claim is wrong is still answered.
    if verdict.as_ref().err().is_none_or(|error| exit::status(error) == NO) && answer.passes_filter()? {
        table.push(table.layout.values(&answer, &mut Err)?)?;
    }
    verdict
}
