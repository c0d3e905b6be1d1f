//! A derivation for a paper. It needs no package.

use std::io::{self, Write};

use super::{Block, Piece, Section};
use crate::cli::write::table::{LATEX_CLOSING, LATEX_OPENING};

/// The runs of letters that belong to formulas: operators, and products of two symbols.
const NOT_WORDS: [&str; 6] = ["gcd", "mod", "sum", "se", "jr", "ri"];

pub(super) fn write(out: &mut impl Write, title: &str, sections: &[Section]) -> io::Result<()> {
    writeln!(out, "{LATEX_OPENING}\\begin{{flushleft}}\n\\textbf{{{}}}", prose(title))?;
    for section in sections {
        writeln!(out, "\n\\medskip\\textbf{{{}.}}", section.title)?;
        for block in &section.blocks {
            match block {
                Block::Sentence(sentence) => writeln!(out, "{}", prose(sentence))?,
                Block::Equation(equation) => writeln!(out, "\\begin{{center}}{}\\end{{center}}", prose(equation))?,
                Block::Row(label, pieces) => {
                    writeln!(out, "\\par\\smallskip{{\\hangindent4em\\quad {label}: ${}$\\par}}", row(pieces))?
                }
                Block::Grid(lines) => grid(out, lines)?,
            }
        }
    }
    write!(out, "\\end{{flushleft}}\n{LATEX_CLOSING}")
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

/// Whether a token is part of a formula, and not a word or a label such as `5(b)` or `7g`.
fn is_formula(token: &str) -> bool {
    let has_word =
        token.split(|c: char| !c.is_alphabetic()).any(|run| run.chars().count() > 1 && !NOT_WORDS.contains(&run));
    let label = token.trim_end_matches([')', ',', '.']).replacen('(', "", 1);
    let is_label = matches!(label.as_bytes(), [b'4'..=b'8', b'a'..=b'h']) && token.contains('(');
    !has_word && !is_label && !matches!(token, "a" | "A")
}

/// Puts each stretch of formula tokens into math mode.
fn prose(sentence: &str) -> String {
    let tokens: Vec<&str> = sentence.split(' ').collect();
    let is_math = |index: usize| is_formula(tokens[index]) && (index == 0 || tokens[index - 1] != "Case");
    let indices: Vec<usize> = (0..tokens.len()).collect();
    let ends_clause = |index: usize| {
        tokens[index].ends_with(['.', ':', ';']) || (tokens[index].ends_with(',') && !tokens[index].contains('('))
    };
    let stretches = indices.chunk_by(|&left, &right| is_math(left) && is_math(right) && !ends_clause(left));
    let convert = |stretch: &[usize]| {
        let text = tokens[stretch[0]..=stretch[stretch.len() - 1]].join(" ");
        if !is_math(stretch[0]) {
            return text.replace('ö', "\\\"o");
        }
        let body = text.trim_end_matches([',', '.', ':', ';']);
        format!("${}${}", formula(body), &text[body.len()..])
    };
    stretches.map(convert).collect::<Vec<_>>().join(" ")
}

fn formula(text: &str) -> String {
    let mut latex = String::new();
    let mut rest = text;
    while let Some(at) = rest.find(['^', '_']) {
        let (before, script) = rest.split_at(at + 1);
        let (inner, after) = match script.strip_prefix('(') {
            Some(grouped) => grouped.split_once(')').unwrap_or((grouped, "")),
            None => script.split_at(script.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(script.len())),
        };
        latex += &format!("{before}{{{inner}}}");
        rest = after;
    }
    let symbols =
        [("<=", "\\le"), ("*", "\\cdot"), ("gcd", "\\gcd"), ("mod", "\\bmod"), ("sum", "\\sum"), ("...", "\\ldots ")];
    let subscripts = [("x1", "x_1"), ("x2", "x_2"), ("z2", "z_2"), ("a1", "a_1"), ("a2", "a_2")];
    symbols.iter().chain(&subscripts).fold(latex + rest, |latex, (plain, command)| latex.replace(plain, command))
}

#[cfg(test)]
mod tests {
    #[test]
    fn formulas_are_told_from_words() {
        let sentence =
            "Case 5b (Kölsch, Proposition 5(b)) has d = gcd(n, r) = 1, so a_(i-12) is 2^(t+1) for a row of x1.";
        let expected = r#"Case 5b (K\"olsch, Proposition 5(b)) has $d = \gcd(n, r) = 1$, so $a_{i-12}$ is $2^{t+1}$ for a row of $x_1$."#;
        assert_eq!(super::prose(sentence), expected);
    }
}
