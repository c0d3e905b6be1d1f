//! Writes the derivation that `--explain` asks for.
//!
//! `sections` decides what the derivation says, as the values defined in `outline`. Then `text` or `latex` sets those
//! values, so the two formats cannot say different things.

mod in_r;
mod latex;
mod matrices;
mod outline;
mod proof;
mod quotient;
mod repeats;
mod sections;
mod text;

use std::io::Write;

use super::report;
use super::table::format::Format;
use crate::cli::answer::Answer;
use crate::cli::terminal::Result;

/// Writes the derivation of an answer: as text if that is the format, and otherwise as LaTeX.
pub fn write(out: &mut impl Write, answer: &Answer, format: &Format) -> Result<()> {
    let title = report::title(answer.query);
    let sections = sections::all(answer)?;
    if format.is_text() {
        text::write(out, &title, &sections)?;
    } else {
        latex::write(out, &title, &sections)?;
    }
    Ok(())
}
