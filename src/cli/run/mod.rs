//! The commands: one query, a sweep, a batch, the self-test, the manual.

mod batch;
mod command;
mod manual;
mod options;
mod ordered;
mod self_test;
mod single;
mod sweep;

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;

use crate::cli::read::Request;
use crate::cli::terminal::{Output, output, progress};
use options::Options;

pub fn run(out: &mut Output) -> Result<()> {
    let matches = match command::build().try_get_matches() {
        Ok(matches) => matches,
        Err(error) if error.use_stderr() => return Err(error.into()),
        Err(help) if output::takes_colour() => return Ok(write!(out, "{}", help.render().ansi())?),
        Err(help) => return Ok(write!(out, "{}", help.render())?),
    };
    progress::start();
    match matches.subcommand().expect("clap requires a command") {
        ("batch", arguments) => batch::run(arguments.get_one::<PathBuf>("file"), &Options::new(arguments)?, out),
        ("self-test", _) => self_test::run(out),
        ("completions", arguments) => manual::completions(*arguments.get_one("shell").expect("required"), out),
        ("man", _) => manual::man_page(out),
        (name, arguments) => {
            let (request, options) = (Request::new(name, arguments)?, Options::new(arguments)?);
            match request.single().filter(|_| options.settings.only.is_none()) {
                Some((n, r)) => single::run(&*request.kind.query(n, r)?, &options, out),
                None => sweep::run(&request, &options, out),
            }
        }
    }
}
