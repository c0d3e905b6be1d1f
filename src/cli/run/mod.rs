//! The commands: one query, a sweep, a batch, the self-test, the manual.

mod admit;
mod arguments;
mod batch;
mod chain;
mod command;
mod formula;
mod manual;
mod options;
mod ordered;
mod schedule;
mod search;
mod self_test;
mod single;
mod sweep;
mod tally;

use std::io::Write;

use anyhow::{Result, bail, ensure};

use crate::cli::read::{Exponents, QuerySet};
use crate::cli::terminal::{Output, output, progress};
use options::Options;

pub fn run(out: &mut Output) -> Result<()> {
    let arguments = arguments::completed(std::env::args_os().skip(1).collect())?;
    let matches = match command::build().no_binary_name(true).bin_name("kinv").try_get_matches_from(arguments) {
        Ok(matches) => matches,
        Err(error) if error.use_stderr() => bail!(arguments::explain(&error)),
        Err(help) if output::takes_colour() => return Ok(write!(out, "{}", help.render().ansi())?),
        Err(help) => return Ok(write!(out, "{}", help.render())?),
    };
    progress::start();
    match matches.subcommand().expect("clap requires a command") {
        ("batch", arguments) => batch::run(arguments, &Options::new(arguments)?, out),
        ("chain", arguments) => chain::run(arguments, out),
        ("formula", arguments) => formula::run(arguments, out),
        ("self-test", _) => self_test::run(out),
        ("completions", arguments) => manual::completions(*arguments.get_one("shell").expect("required"), out),
        ("man", _) => manual::man_page(out),
        (name, arguments) => {
            let (request, options) = (QuerySet::new(name, arguments)?, Options::new(arguments)?);
            let is_over_all = matches!(request.exponents, Exponents::All);
            ensure!(
                options.part.is_none() || is_over_all,
                "--part is for a search over all exponents, as in kinv exp all --n 29"
            );
            let is_single = request.is_single && options.settings.only.is_none();
            if is_single { single::run(&request, &options, out) } else { sweep::run(&request, &options, out) }
        }
    }
}
