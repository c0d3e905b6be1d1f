//! Tells what the terminal can show, by the conventional variables `TERM` and `NO_COLOR`.

use std::io::{self, IsTerminal};

/// Whether `TERM` says that the terminal understands no escape sequences.
pub(super) fn is_dumb_terminal() -> bool {
    std::env::var_os("TERM").is_some_and(|term| term == "dumb")
}

/// Whether standard output is a terminal that can show colour, and the user has not turned colour off.
pub fn takes_colour() -> bool {
    io::stdout().is_terminal()
        && !is_dumb_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}
