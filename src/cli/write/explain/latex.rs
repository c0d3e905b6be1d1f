//! A derivation for a paper. It needs no package.

use std::io::{self, Write};

use super::{Block, Piece, Section};
use crate::cli::write::sentence::Sentence;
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
                Block::Row(label, pieces) => {
                    writeln!(out, "\\par\\smallskip{{\\hangindent4em\\quad {label}: ${}$\\par}}", row(pieces))?
                }
                Block::Grid(lines) => grid(out, lines)?,
            }
        }
    }
    write!(out, "\\end{{flushleft}}\n{closing}")
}

fn row(pieces: &[Piece]) -> String {
    let piece = |piece: &Piece| match piece {
        Piece::Digits(digits) => digits.replace("...", "\\ldots ").replace('-', "{-}"),
        Piece::Repeat(inner, copies) => format!("({})^{{{copies}}}", row(inner)),
    };
    pieces.iter().map(piece).collect::<Vec<_>>().join("\\;\\allowbreak ")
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
