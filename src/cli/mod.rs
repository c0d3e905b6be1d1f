//! The command line. docs/method.md has the map of its folders.

mod answer;
mod batch;
mod meaning;
mod run;
mod sweep;
mod syntax;
mod terminal;
mod write;

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use run::Threads;
use terminal::{exit, output};

/// Runs the `kinv` command. It is public only so that the binary can call it.
pub fn main() -> ExitCode {
    main_with(std::env::args_os().skip(1).collect(), Threads::USUAL)
}

fn main_with(arguments: Vec<OsString>, threads: Threads) -> ExitCode {
    exit::report_panics();
    exit::conclude(output::open().map_err(Into::into).and_then(|mut out| {
        let outcome = run::run(arguments, threads, &mut out);
        // The rows before an error are whole, so they go out too. Losing them is the worse news.
        out.flush()?;
        outcome
    }))
}
