//! Sets a derivation as LaTeX, for a paper. The output needs no package.

use std::io::{self, Write};

use super::outline::{GridLine, Paragraph, Section};
use crate::cli::write::sentence::{Sentence, latex_formula};
use crate::cli::write::table::format::LATEX_DOCUMENT;

pub(super) fn write(out: &mut impl Write, title: &Sentence, sections: &[Section]) -> io::Result<()> {
    let (opening, closing) = LATEX_DOCUMENT;
    writeln!(out, "{opening}\\begin{{flushleft}}\n\\textbf{{{}}}", title.latex())?;
    for section in sections {
        writeln!(out, "\n\\medskip\\textbf{{{}.}}", section.title)?;
        for paragraph in &section.paragraphs {
            match paragraph {
                Paragraph::Prose(sentence) => writeln!(out, "{}", sentence.latex())?,
                Paragraph::Equation(equation) => writeln!(out, "\\begin{{center}}{}\\end{{center}}", equation.latex())?,
                Paragraph::Runs { label, runs } => write_runs(out, label, runs)?,
                Paragraph::Grid(lines) => write_grid(out, lines)?,
            }
        }
    }
    write!(out, "\\end{{flushleft}}\n{closing}")
}

/// Writes a row in run notation as a formula that may break between its runs.
fn write_runs(out: &mut impl Write, label: &str, runs: &str) -> io::Result<()> {
    // Braces keep the sign of a negative carry from being spaced as a subtraction.
    let runs = latex_formula(&runs.replace(' ', "\\;\\allowbreak ")).replace('-', "{-}");
    writeln!(out, "\\par\\smallskip{{\\hangindent4em\\quad {label}: ${runs}$\\par}}")
}

/// Writes each line as boxes of fixed width. Unlike a `tabular`, a tall matrix can then break across pages.
fn write_grid(out: &mut impl Write, lines: &[GridLine]) -> io::Result<()> {
    writeln!(out, "\\par\\smallskip")?;
    for GridLine { label, numbers } in lines {
        write!(out, "\\quad\\makebox[7em][l]{{{label}}}")?;
        for number in numbers {
            write!(out, "\\makebox[1.6em][r]{{${number}$}}")?;
        }
        writeln!(out, "\\par")?;
    }
    writeln!(out, "\\smallskip")
}
