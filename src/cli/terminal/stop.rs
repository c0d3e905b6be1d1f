//! The command line's one error type: why a row, or a whole command, has no answer.
//!
//! Each error gets its [`Reason`] where it arises, and keeps it while callers add to its text. There is no conversion
//! from an error of unknown kind, so a failed check cannot come to count as bad input.

use std::fmt::{self, Display};
use std::io;

use anyhow::anyhow;

use super::message::{escaped, quoted};
use crate::form::family::Family;
use crate::query::Error;
use crate::system::Limit;

pub type Result<T, E = Stop> = std::result::Result<T, E>;

pub(super) const PLEASE_REPORT: &str = "; this is a bug in kinv, please report it";

/// Why there is no answer. It decides what becomes of the row, and the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The words state no query at these values. A sweep passes over the row, and any other command refuses it.
    NoQuery(Gap),
    /// The values of this row are at fault, which says nothing of other rows: n is too small, the modulus is not that of a
    /// field, or a divisor has no inverse.
    BadValues,
    /// Bad usage, bad input, or a limit.
    Refused,
    /// The query is valid, and its answer is no: there is no inverse, or a claimed one is wrong.
    No,
    /// A check has failed, which is a bug in kinv.
    FailedCheck,
    /// The output cannot be written.
    FailedWrite,
    /// A reader of the output, such as `head`, has all that it wants.
    ClosedPipe,
}

impl Reason {
    /// The exit status, as docs/commands.md lists them.
    pub fn status(self) -> u8 {
        match self {
            Self::ClosedPipe => 0,
            Self::No => 1,
            Self::NoQuery(_) | Self::BadValues | Self::Refused => 2,
            Self::FailedCheck | Self::FailedWrite => 3,
        }
    }

    /// Whether the other rows of a sweep may well have an answer.
    pub fn is_of_one_row(self) -> bool {
        matches!(self, Self::NoQuery(_) | Self::BadValues)
    }

    /// Whether the input is at fault, so that other rows can still be answered.
    pub fn is_bad_input(self) -> bool {
        self.status() == Self::Refused.status()
    }
}

/// Why some values of the letters state no query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    /// A `/` is not exact where it has to be.
    Remainder,
    /// A `/` in the exponent is not exact, and `--fractions` was not given.
    Fraction,
    /// The family has no member at this n.
    NoMember(&'static Family),
}

/// A reason, with its message. It is boxed, so that a result that holds none stays small.
#[derive(Debug)]
pub struct Stop(Box<Details>);

#[derive(Debug)]
struct Details {
    reason: Reason,
    /// The chain of causes.
    text: anyhow::Error,
    /// What to do instead. It ends the message.
    advice: String,
    culprit: Option<Culprit>,
}

impl Stop {
    pub fn new(reason: Reason, text: impl Display) -> Self {
        Self(Box::new(Details { reason, text: anyhow!(text.to_string()), advice: String::new(), culprit: None }))
    }

    pub fn refused(text: impl Display) -> Self {
        Self::new(Reason::Refused, text)
    }

    pub fn bad_values(text: impl Display) -> Self {
        Self::new(Reason::BadValues, text)
    }

    pub fn reason(&self) -> Reason {
        self.0.reason
    }

    /// Puts text before the message. A failure to write is about no row and no field, and so takes none.
    pub fn context(mut self, before: impl Display) -> Self {
        if !matches!(self.reason(), Reason::FailedWrite | Reason::ClosedPipe) {
            self.0.text = self.0.text.context(before.to_string());
        }
        self
    }

    /// Names the place in an expression at which the error arose.
    pub fn caused_by(self, culprit: Culprit) -> Self {
        let mut stop = self.context(&culprit);
        stop.0.culprit = Some(culprit);
        stop
    }

    /// Ends the message with what to do instead, unless it has such advice already. The text brings its own punctuation.
    pub fn advise(mut self, advice: impl FnOnce() -> String) -> Self {
        if self.0.advice.is_empty() {
            self.0.advice = advice();
        }
        self
    }

    pub fn culprit(&self) -> Option<&Culprit> {
        self.0.culprit.as_ref()
    }

    /// The whole message: the causes, and then any advice.
    pub fn message(&self) -> String {
        format!("{self}{}", self.0.advice)
    }
}

/// The causes, without the advice.
impl Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#}", self.0.text)
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        let (reason, advice) = match error {
            _ if error.is_failed_check() => (Reason::FailedCheck, PLEASE_REPORT),
            Error::Undefined(family) => (Reason::NoQuery(Gap::NoMember(family)), ""),
            Error::OutOfRange { .. } => (Reason::BadValues, ""),
            Error::Limit(Limit::Bigint) => {
                (Reason::Refused, "; for a closed form, weight, degree and a --bits window of hex work at any n")
            }
            Error::Limit(Limit::Dense) => {
                (Reason::Refused, "; the families and exponents tied to n need no direct inversion")
            }
            Error::Limit(Limit::Walsh { .. }) => {
                (Reason::Refused, "; the spectrum and the uniformity need no transform")
            }
            Error::MissingR(_) => (Reason::Refused, "; give both, as in 21 4 or n=21 r=4"),
            Error::NoClosedForm => (Reason::Refused, "; leave out --method to invert it directly"),
            _ => (Reason::Refused, ""),
        };
        let stop = Self::new(reason, error);
        stop.advise(|| advice.into())
    }
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Error::Limit(limit).into()
    }
}

/// This is for writing. Code that reads refuses the input instead, in words of its own.
impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        let reason = if error.kind() == io::ErrorKind::BrokenPipe { Reason::ClosedPipe } else { Reason::FailedWrite };
        Self::new(reason, format!("cannot write the output: {error}"))
    }
}

/// Returns a refusal, whose text is written as for `format!`.
macro_rules! refuse {
    ($($text:tt)+) => {
        return Err($crate::cli::terminal::Stop::refused(format_args!($($text)+)).into())
    };
}

/// Returns early unless the condition holds. The second argument is an error, or the format string of a refusal.
macro_rules! require {
    ($condition:expr, $text:literal $($arguments:tt)*) => {
        $crate::cli::terminal::require!($condition, $crate::cli::terminal::Stop::refused(format_args!($text $($arguments)*)))
    };
    ($condition:expr, $error:expr) => {
        if $condition {
        } else {
            return Err($error.into());
        }
    };
}

pub(crate) use {refuse, require};

/// Puts text before an error's message, or makes a refusal of a missing value.
pub trait Context<T>: Sized {
    fn with_context<Text: Display>(self, text: impl FnOnce() -> Text) -> Result<T>;

    fn context(self, text: impl Display) -> Result<T> {
        self.with_context(|| text)
    }
}

impl<T, E: Into<Stop>> Context<T> for Result<T, E> {
    fn with_context<Text: Display>(self, text: impl FnOnce() -> Text) -> Result<T> {
        self.map_err(|error| error.into().context(text()))
    }
}

impl<T> Context<T> for Option<T> {
    fn with_context<Text: Display>(self, text: impl FnOnce() -> Text) -> Result<T> {
        self.ok_or_else(|| Stop::refused(text()))
    }
}

/// The place in an expression that an error is about.
#[derive(Debug)]
pub struct Culprit {
    /// What the expression stands for, such as n or the exponent.
    pub name: String,
    /// The whole expression.
    pub text: String,
    /// The offset of the place in `text`, in characters from 0.
    pub at: usize,
}

impl Display for Culprit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot use {} as {}", quoted(&self.text), self.name)?;
        if self.at > 0 { write!(f, ", at character {}", self.at + 1) } else { Ok(()) }
    }
}

impl Culprit {
    /// Two indented lines to follow a message: the text around the place, and a `^` under the place itself.
    pub(super) fn excerpt(&self) -> String {
        /// The most characters shown before the place.
        const CONTEXT: usize = 36;
        let start = self.at.saturating_sub(CONTEXT);
        let shown = |len| escaped(&String::from_iter(self.text.chars().skip(start).take(len)));
        // Escaping can lengthen the text before the mark.
        let column = shown(self.at - start).chars().count();
        format!("\n  {}\n  {}^", shown(2 * CONTEXT), " ".repeat(column))
    }
}
