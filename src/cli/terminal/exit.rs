//! Ends the process, with a message and an exit status.

use std::io::{self, Write};
use std::process::ExitCode;

use super::message::say;
use super::progress;
use super::stop::{Culprit, PLEASE_REPORT, Reason, Result};

/// A thread that runs a program of the user's has this name, followed by the program's.
pub const USERS_PROGRAM: &str = "running ";

/// Makes a panic end the process with a message: as a bug, unless a program of the user's caused it.
pub fn report_panics() {
    std::panic::set_hook(Box::new(|panic| {
        let (message, reason) = match std::thread::current().name().and_then(|name| name.strip_prefix(USERS_PROGRAM)) {
            Some(name) => (format!("{name}: the template engine cannot run it"), Reason::Refused),
            None => (format!("{panic}{PLEASE_REPORT}"), Reason::FailedCheck),
        };
        let _ = writeln!(io::stderr(), "kinv: {message}");
        std::process::exit(reason.status().into());
    }));
}

/// Ends a run: erases the progress line, reports the error if there is one, and returns the exit status.
pub fn conclude(outcome: Result<()>) -> ExitCode {
    progress::pause();
    progress::erase_line();
    let Err(stop) = outcome else { return ExitCode::SUCCESS };
    if stop.reason() != Reason::ClosedPipe {
        say(&(stop.message() + &stop.culprit().map(Culprit::excerpt).unwrap_or_default()));
    }
    stop.reason().status().into()
}
