//! From an outcome to a message and an exit status.

use std::fmt;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use super::output::{escaped, quoted, say};
use super::progress;
use crate::number::{FailedCheck, Limit};
use crate::query::Error;

/// The question was sound, and the answer is no.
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
    /// What the expression stands for.
    pub name: String,
    pub text: String,
    /// Counted in characters.
    pub at: usize,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot use {} as {}", quoted(&self.text), self.name)?;
        if self.at > 0 { write!(f, ", at character {}", self.at + 1) } else { Ok(()) }
    }
}

impl Place {
    /// The text around the place, and a mark below it.
    fn drawn(&self) -> String {
        const REACH: usize = 36;
        let start = self.at.saturating_sub(REACH);
        let part = |skipped, len| escaped(&String::from_iter(self.text.chars().skip(skipped).take(len)));
        let column = part(start, self.at - start).chars().count();
        format!("\n  {}\n  {}^", part(start, 2 * REACH), " ".repeat(column))
    }
}

pub const NO: u8 = 1;
pub const BAD_INPUT: u8 = 2;
const FAILED: u8 = 3;

const PLEASE_REPORT: &str = "; this is a bug in kinv, please report it";

/// Only writing yields an [`io::Error`]: a failure to read is bad input, and is made a message.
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
    error.is::<FailedCheck>() || error.downcast_ref().is_some_and(Error::is_failed_check)
}

/// The cause, and the way out.
pub fn describe(error: &anyhow::Error) -> String {
    let limit = error.downcast_ref().copied().map(Error::Limit);
    let way_out = match limit.as_ref().or(error.downcast_ref()) {
        Some(Error::Limit(Limit::Bigint)) => {
            "; for a closed form, weight, degree and a --bits window of hex work at any n"
        }
        Some(Error::Limit(Limit::Dense)) => "; the families and exponents tied to n need no direct inversion",
        Some(Error::Limit(Limit::Walsh { .. })) => "; the spectrum and the uniformity need no transform",
        Some(Error::NoClosedForm) => "; leave out --method to invert it directly",
        _ if is_failed_check(error) => PLEASE_REPORT,
        _ => "",
    };
    format!("{error:#}{way_out}")
}

/// Makes a panic end the process as a bug, with a message and its own status.
pub fn report_panics() {
    std::panic::set_hook(Box::new(|panic| {
        let _ = writeln!(io::stderr(), "kinv: {panic}{PLEASE_REPORT}");
        std::process::exit(FAILED.into());
    }));
}

pub fn conclude(outcome: anyhow::Result<()>) -> ExitCode {
    progress::pause();
    progress::make_way();
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    match error.downcast_ref::<io::Error>() {
        Some(error) if error.kind() == ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Some(error) => say(&format!("cannot write the output: {error}")),
        _ => say(&(describe(&error) + &error.downcast_ref().map(Place::drawn).unwrap_or_default())),
    }
    status(&error).into()
}
