//! The commands, from the arguments to the exit.
//!
//! | Files | Job |
//! |---|---|
//! | `command`, `arguments` | the flags as clap sees them, and the arguments made ready for clap |
//! | `slips` | the messages that lead from a wrong guess to the right command |
//! | `help` | `-h`, `--help`, the man page and the completion scripts |
//! | `options`, `columns`, `validate` | the options, the default fields, and the refusals that come before any work |
//! | `rows` | the one loop over rows, for a single query, a sweep and a batch |
//! | `search` | the exponents of `exp all` |
//! | `chain`, `formula`, `self_test` | the other commands |

mod arguments;
mod chain;
mod columns;
mod command;
mod formula;
mod help;
mod options;
mod rows;
mod search;
mod self_test;
mod slips;
mod validate;

use std::ffi::OsString;
use std::io::Write;

use clap::ArgMatches;

use crate::cli::answer::field::RAW;
use crate::cli::meaning::Subject;
use crate::cli::sweep::Sweep;
use crate::cli::terminal::{Output, Result, progress, require};
use help::manual;
use options::Options;

pub use rows::Threads;

/// Runs the command that the arguments name.
pub fn run(arguments: Vec<OsString>, threads: Threads, out: &mut Output) -> Result<()> {
    let arguments = arguments::completed(arguments)?;
    if let Some(request) = help::Request::of(&arguments) {
        return request.write(out);
    }
    let matches = match command::build().no_binary_name(true).bin_name("kinv").try_get_matches_from(&arguments) {
        Ok(matches) => matches,
        Err(error) if error.use_stderr() => return Err(slips::of_arguments(&error, &arguments)),
        // The version, or the help of a flag such as -hx, which only clap takes for a request.
        Err(text) => return Ok(write!(out, "{}", text.render())?),
    };
    progress::start();
    let (name, matches) = matches.subcommand().expect("clap requires a command");
    run_command(name, matches, threads, out).map_err(|stop| {
        if stop.reason().is_bad_input() { slips::of_words(stop, name, matches, &arguments) } else { stop }
    })
}

fn run_command(name: &str, arguments: &ArgMatches, threads: Threads, out: &mut Output) -> Result<()> {
    match name {
        "batch" => rows::batch::run(arguments, &Options::new(arguments)?, threads, out),
        "chain" => chain::run(arguments, out),
        "formula" => formula::run(arguments, out),
        "self-test" => self_test::run(out),
        "completions" => manual::completions(*arguments.get_one("shell").expect("required"), out),
        "man" => manual::man_page(out),
        _ => {
            let sweep = Sweep::of_arguments(name, arguments)?;
            let options = Options::new(arguments)?.with_letters_of(&sweep);
            let is_over_all = matches!(sweep.subject(), Subject::All);
            require!(
                options.part.is_none() || is_over_all,
                "--part is for a search over all exponents, as in kinv exp all --n 29"
            );
            let is_raw = options.print.contains(&&RAW);
            require!(!is_raw || !out.get_ref().is_terminal, "raw is not text; redirect it to a file or a pipe");
            rows::sweep::run(&sweep, &options, threads, out)
        }
    }
}

#[cfg(test)]
mod planted_fault_tests;
#[cfg(test)]
mod same_words_tests;
