//! The command line: arguments -> subject -> answer -> fields -> writer.

mod answer;
mod read;
mod run;
mod terminal;
mod write;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;

use read::request::Request;
use run::options::Options;
use run::{command, manual, self_test, single, sweep};
use terminal::output::{self, Output};
use terminal::{exit, progress};

/// Runs the `kinv` command. It is public only so that the binary can call it.
pub fn main() -> ExitCode {
    exit::catch_aborts();
    exit::conclude(output::open().map_err(Into::into).and_then(|mut out| {
        let outcome = run(&mut out);
        // The rows before an error are whole, so they go out too. Losing them is the worse news.
        out.flush()?;
        outcome
    }))
}

fn run(out: &mut Output) -> Result<()> {
    let matches = match command::build().try_get_matches() {
        Ok(matches) => matches,
        Err(error) if error.use_stderr() => return Err(error.into()),
        Err(help) if output::takes_colour() => return Ok(write!(out, "{}", help.render().ansi())?),
        Err(help) => return Ok(write!(out, "{}", help.render())?),
    };
    progress::start();
    match matches.subcommand().expect("clap requires a command") {
        ("batch", arguments) => run::batch::run(arguments.get_one::<PathBuf>("file"), &Options::new(arguments)?, out),
        ("self-test", _) => self_test::run(out),
        ("completions", arguments) => manual::completions(*arguments.get_one("shell").expect("required"), out),
        ("man", _) => manual::man_page(out),
        (name, arguments) => {
            let (request, options) = (Request::new(name, arguments)?, Options::new(arguments)?);
            match request.single().filter(|_| options.only.is_none()) {
                Some((n, r)) => single::run(&request.subject(n, r)?, &options, out),
                None => sweep::run(&request, &options, out),
            }
        }
    }
}
