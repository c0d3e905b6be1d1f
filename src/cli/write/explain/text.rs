//! A derivation for the terminal.

use std::io::{self, Write};

use super::{Block, Section};
use crate::cli::write::sentence::Sentence;
use crate::cli::write::wrap::write_wrapped;

pub(super) fn write(out: &mut impl Write, title: &Sentence, sections: &[Section]) -> io::Result<()> {
    write_wrapped(out, "", &title.to_string())?;
    for section in sections {
        writeln!(out, "\n{}", section.title)?;
        let label_width = |block: &Block| if let Block::Row(label, _) = block { label.len() } else { 0 };
        let width = section.blocks.iter().map(label_width).max().unwrap_or(0);
        for block in &section.blocks {
            match block {
                Block::Sentence(sentence) => write_wrapped(out, "  ", &sentence.to_string())?,
                Block::Equation(equation) => write_wrapped(out, "    ", &equation.to_string())?,
                Block::Row(label, row) => write_wrapped(out, &format!("    {label:width$}  "), row)?,
                Block::Grid(lines) => grid(out, lines)?,
            }
        }
    }
    Ok(())
}

fn grid(out: &mut impl Write, lines: &[(String, Vec<i64>)]) -> io::Result<()> {
    let width = lines.iter().map(|(label, _)| label.len()).max().unwrap_or(0);
    for (label, numbers) in lines {
        write!(out, "    {label:width$} ")?;
        numbers.iter().try_for_each(|number| write!(out, "{number:3}"))?;
        writeln!(out)?;
    }
    writeln!(out)
}
