//! A derivation for a paper. It needs no package.

use std::io::{self, Write};

use super::{Block, Section};
use crate::cli::write::sentence::{Sentence, latex_formula};
use crate::cli::write::table::format::LATEX_DOCUMENT;

pub(super) fn write(out: &mut impl Write, title: &Sentence, sections: &[Section]) -> io::Result<()> {
    let (opening, closing) = LATEX_DOCUMENT;
    writeln!(out, "{opening}\\begin{{flushleft}}\n\\textbf{{{}}}", title.latex())?;
    for section in sections {
        writeln!(out, "\n\\medskip\\textbf{{{}.}}", section.title)?;
        for block in &section.blocks {
            match block {
                Block::Sentence(sentence) => writeln!(out, "{}", sentence.latex())?,
                Block::Equation(equation) => writeln!(out, "\\begin{{center}}{}\\end{{center}}", equation.latex())?,
                Block::Row(label, row) => {
                    let row = latex_formula(&row.replace(' ', "\\;\\allowbreak ")).replace('-', "{-}");
                    writeln!(out, "\\par\\smallskip{{\\hangindent4em\\quad {label}: ${row}$\\par}}")?
                }
                Block::Grid(lines) => grid(out, lines)?,
            }
        }
    }
    write!(out, "\\end{{flushleft}}\n{closing}")
}

/// One box a line, so that a tall matrix can break across pages.
fn grid(out: &mut impl Write, lines: &[(String, Vec<i64>)]) -> io::Result<()> {
    writeln!(out, "\\par\\smallskip")?;
    for (label, numbers) in lines {
        write!(out, "\\quad\\makebox[7em][l]{{{label}}}")?;
        numbers.iter().try_for_each(|number| write!(out, "\\makebox[1.6em][r]{{${number}$}}"))?;
        writeln!(out, "\\par")?;
    }
    writeln!(out, "\\smallskip")
}
