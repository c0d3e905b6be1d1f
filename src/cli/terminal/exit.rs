//! Turns the outcome of a run into a message and an exit status. docs/commands.md lists the statuses.

use std::fmt;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use super::message::{escaped, quoted, say};
use super::progress;
use crate::query::Error;
use crate::system::Limit;

/// The error for a valid query whose answer is no: there is no inverse, or `--expect` differs. It holds the message.
#[derive(Debug)]
pub struct No(pub String);

impl fmt::Display for No {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for No {}

/// The place in an expression that an error is about.
#[derive(Debug)]
pub struct Place {
    /// What the expression stands for, such as n or the exponent.
    pub name: String,
    /// The whole expression.
    pub text: String,
    /// The offset of the place in `text`, in characters from 0.
    pub at: usize,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot use {} as {}", quoted(&self.text), self.name)?;
        if self.at > 0 { write!(f, ", at character {}", self.at + 1) } else { Ok(()) }
    }
}

impl Place {
    /// Two indented lines to follow a message: the text around the place, and a `^` under the place itself.
    fn excerpt(&self) -> String {
        /// The most characters shown before the place.
        const CONTEXT: usize = 36;
        let start = self.at.saturating_sub(CONTEXT);
        let shown = |len| escaped(&String::from_iter(self.text.chars().skip(start).take(len)));
        // Escaping can lengthen the text before the mark.
        let column = shown(self.at - start).chars().count();
        format!("\n  {}\n  {}^", shown(2 * CONTEXT), " ".repeat(column))
    }
}

/// The exit status for a valid query whose answer is no.
pub const NO: u8 = 1;
/// The exit status for bad usage, bad input, or a query past a limit.
pub const BAD_INPUT: u8 = 2;
/// The exit status for a bug in kinv, or for output that could not be written.
const FAILED: u8 = 3;

const PLEASE_REPORT: &str = "; this is a bug in kinv, please report it";

/// The exit status for an error. An [`io::Error`] always means a failure to write: code that reads turns its own
/// failures into messages, so that they count as bad input.
pub fn status(error: &anyhow::Error) -> u8 {
    if is_failed_check(error) || error.is::<io::Error>() {
        FAILED
    } else if error.is::<No>() {
        NO
    } else {
        BAD_INPUT
    }
}

fn is_failed_check(error: &anyhow::Error) -> bool {
    error.downcast_ref().is_some_and(Error::is_failed_check)
}

/// The message for an error: its chain of causes, then advice on what to do instead, if there is any.
pub fn describe(error: &anyhow::Error) -> String {
    // A limit arrives either bare or wrapped in an `Error`.
    let bare_limit = error.downcast_ref().copied().map(Error::Limit);
    let advice = match bare_limit.as_ref().or(error.downcast_ref()) {
        Some(Error::Limit(Limit::Bigint)) => {
            "; for a closed form, weight, degree and a --bits window of hex work at any n"
        }
        Some(Error::Limit(Limit::Dense)) => "; the families and exponents tied to n need no direct inversion",
        Some(Error::Limit(Limit::Walsh { .. })) => "; the spectrum and the uniformity need no transform",
        Some(Error::NoClosedForm) => "; leave out --method to invert it directly",
        _ if is_failed_check(error) => PLEASE_REPORT,
        _ => "",
    };
    format!("{error:#}{advice}")
}

/// A thread that runs a program of the user's has this name, followed by the program's.
pub const USERS_PROGRAM: &str = "running ";

/// Makes a panic end the process with a message: as a bug, unless a program of the user's caused it.
pub fn report_panics() {
    std::panic::set_hook(Box::new(|panic| {
        let (message, status) = match std::thread::current().name().and_then(|name| name.strip_prefix(USERS_PROGRAM)) {
            Some(name) => (format!("{name}: the template engine cannot run it"), BAD_INPUT),
            None => (format!("{panic}{PLEASE_REPORT}"), FAILED),
        };
        let _ = writeln!(io::stderr(), "kinv: {message}");
        std::process::exit(status.into());
    }));
}

/// Ends a run: erases the progress line, reports the error if there is one, and returns the exit status.
pub fn conclude(outcome: anyhow::Result<()>) -> ExitCode {
    progress::pause();
    progress::erase_line();
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    match error.downcast_ref::<io::Error>() {
        // A reader such as `head` has all that it wants.
        Some(error) if error.kind() == ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Some(error) => say(&format!("cannot write the output: {error}")),
        None => {
            let excerpt = error.downcast_ref().map(Place::excerpt).unwrap_or_default();
            say(&(describe(&error) + &excerpt));
        }
    }
    status(&error).into()
}
