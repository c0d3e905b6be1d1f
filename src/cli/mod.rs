//! The command line. docs/method.md has the map of its folders.

mod answer;
mod batch;
mod meaning;
mod run;
mod sweep;
mod syntax;
mod terminal;
mod write;

use std::io::Write;
use std::process::ExitCode;

use terminal::{exit, output};

/// Runs the `kinv` command. It is public only so that the binary can call it.
pub fn main() -> ExitCode {
    exit::report_panics();
    exit::conclude(output::open().map_err(Into::into).and_then(|mut out| {
        let outcome = run::run(&mut out);
        // The rows before an error are whole, so they go out too. Losing them is the worse news.
        out.flush()?;
        outcome
    }))
}
