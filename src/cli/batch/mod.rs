//! `kinv batch`: one query a row. Bytes -> lines -> cells -> rows -> answers.

mod cells;
mod lines;
mod number;
mod row;
mod rows;

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::PathBuf;

use anyhow::{Result, anyhow, bail};

use super::answer::Answer;
use super::exit::{self, BAD_INPUT};
use super::field::Field;
use super::options::Options;
use super::output::{Output, quoted, say};
use super::patient::Patient;
use super::progress;
use super::subject::Subject;
use super::table::{Layout, Table};
use rows::Rows;

/// The widths of a text table, whose rows are not known beforehand, fit numbers up to this.
const USUAL_MAX_N: u64 = 9999;

pub fn run(path: Option<&PathBuf>, options: &Options, out: &mut Output) -> Result<()> {
    options.admit_many_rows()?;
    let input: Box<dyn Read> = match path.filter(|path| path.as_os_str() != "-") {
        Some(path) => Box::new(
            File::open(path).map_err(|error| anyhow!("cannot read {}: {error}", quoted(&path.to_string_lossy())))?,
        ),
        None => Box::new(Patient(io::stdin())),
    };
    let layout = Layout::new(options.format, options.fields(None));
    let layout = if options.print.is_empty() { layout.aligned(USUAL_MAX_N, USUAL_MAX_N) } else { layout };
    // Families may be mixed, so r, d and e are left blank in a row that has none.
    let demanded: Vec<_> =
        layout.fields.iter().copied().filter(|field| !matches!(field, Field::R | Field::D | Field::E)).collect();

    let (mut rows, mut table, mut bad_rows) = (Rows::new(input), Table::new(&layout, out), 0_u64);
    // Whoever writes the rows may be waiting for the answers so far.
    while let Some((line, subject)) = rows.next(&mut || {
        progress::pause();
        table.out.flush()
    })? {
        match subject.and_then(|subject| answer(&subject, options, &demanded, &mut table)) {
            Ok(()) => {}
            Err(error) if exit::status(&error) == BAD_INPUT => {
                table.out.flush()?;
                say(&format!("line {line}: {}", exit::describe(&error)));
                bad_rows += 1;
            }
            Err(error) => return Err(error.context(format!("line {line}"))),
        }
    }
    table.finish()?;
    match bad_rows {
        0 => Ok(()),
        1 => bail!("1 row was not answered"),
        _ => bail!("{bad_rows} rows were not answered"),
    }
}

fn answer(subject: &Subject, options: &Options, demanded: &[Field], table: &mut Table<Output>) -> Result<()> {
    progress::begin("answering");
    options.admit(demanded, subject)?;
    let answer = Answer::new(subject, options);
    if answer.passes_filter()? {
        table.push(answer.values(&table.layout.fields)?)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests;
