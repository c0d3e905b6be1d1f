//! `--explain`: the derivation, put together once and written as text or as LaTeX.

mod latex;
mod sections;
mod text;

use std::io::Write;

use anyhow::Result;

use super::report;
use super::table::Format;
use crate::cli::answer::{Answer, Solution};

struct Section {
    title: &'static str,
    blocks: Vec<Block>,
}

enum Block {
    /// Words and formulas, with spaces between the two.
    Sentence(String),
    Equation(String),
    /// A label and a row in run notation.
    Row(String, Vec<Piece>),
    /// Labelled lines of numbers. The first is the heading.
    Grid(Vec<(String, Vec<i64>)>),
}

/// A [`Pattern`](crate::Pattern) with its digits as text.
enum Piece {
    Digits(String),
    Repeat(Vec<Piece>, u64),
}

pub fn write(out: &mut impl Write, answer: &Answer, format: Format) -> Result<()> {
    let mut sections = match answer.solution()? {
        Solution::Binary(query, inverse) => sections::binary(answer, query, inverse)?,
        Solution::Odd(query, inverse) => sections::odd(query, inverse),
    };
    if let Some(result) = sections.last_mut().filter(|_| answer.is_verified()) {
        result.blocks.push(Block::Sentence("The digits shown here multiply out to those of 1.".into()));
    }
    let title = report::title(answer.subject);
    Ok(if format == Format::Latex {
        latex::write(out, &title, &sections)
    } else {
        text::write(out, &title, &sections)
    }?)
}
