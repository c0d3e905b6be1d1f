//! Sets a derivation as plain text, wrapped to fit a terminal.

use std::io::{self, Write};

use super::outline::{GridLine, Paragraph, Section};
use crate::cli::write::sentence::Sentence;
use crate::cli::write::wrap::write_wrapped;

pub(super) fn write(out: &mut impl Write, title: &Sentence, sections: &[Section]) -> io::Result<()> {
    write_wrapped(out, "", &title.to_string())?;
    for section in sections {
        writeln!(out, "\n{}", section.title)?;
        let width = runs_label_width(section);
        for paragraph in &section.paragraphs {
            match paragraph {
                Paragraph::Prose(sentence) => write_wrapped(out, "  ", &sentence.to_string())?,
                Paragraph::Equation(equation) => write_wrapped(out, "    ", &equation.to_string())?,
                Paragraph::Runs { label, runs } => write_wrapped(out, &format!("    {label:width$}  "), runs)?,
                Paragraph::Grid(lines) => write_grid(out, lines)?,
            }
        }
    }
    Ok(())
}

/// The length of the longest label of a section's rows in run notation, which line up after their labels.
fn runs_label_width(section: &Section) -> usize {
    let width = |paragraph: &Paragraph| match paragraph {
        Paragraph::Runs { label, .. } => label.len(),
        _ => 0,
    };
    section.paragraphs.iter().map(width).max().unwrap_or(0)
}

fn write_grid(out: &mut impl Write, lines: &[GridLine]) -> io::Result<()> {
    let width = lines.iter().map(|line| line.label.len()).max().unwrap_or(0);
    for GridLine { label, numbers } in lines {
        write!(out, "    {label:width$} ")?;
        for number in numbers {
            write!(out, " {number:2}")?;
        }
        writeln!(out)?;
    }
    writeln!(out)
}
