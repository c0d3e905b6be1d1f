//! `--explain`: the derivation, put together once and written as text or as LaTeX.

mod latex;
mod sections;
mod text;

use std::io::Write;

use anyhow::Result;

use super::report;
use super::sentence::Sentence;
use super::table::format::Format;
use crate::cli::answer::Answer;

struct Section {
    title: &'static str,
    blocks: Vec<Block>,
}

enum Block {
    Sentence(Sentence),
    Equation(Sentence),
    /// A label and a row in run notation.
    Row(String, String),
    /// Labelled lines of numbers. The first is the heading.
    Grid(Vec<(String, Vec<i64>)>),
}

pub fn write(out: &mut impl Write, answer: &Answer, format: &Format) -> Result<()> {
    let (title, sections) = (report::title(answer.query), sections::all(answer)?);
    Ok(if format.is_text() { text::write(out, &title, &sections) } else { latex::write(out, &title, &sections) }?)
}
