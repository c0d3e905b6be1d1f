//! Builds sentences that can be written as plain text or as LaTeX.
//!
//! Each part of a sentence is marked as words or as a formula. A formula is held as it would be typed, such as
//! `a_(i-1) <= 2^t`, and is translated only for LaTeX.

use std::fmt;

use crate::cli::syntax::GREEK;
use crate::form::prose::Part;

/// Text made of words and formulas. `Display` gives it as plain text, and [`Sentence::latex`] as LaTeX.
#[derive(Clone, Default)]
pub struct Sentence(pub Vec<Part>);

/// Makes a [`Sentence`] from parts that stand side by side. A part is one of these:
///
/// - `"words"`, a format string that may name variables in scope;
/// - `["a formula"]`, likewise a format string;
/// - `{parts}`, an expression that gives parts already made, such as `{other.0}` for another sentence.
macro_rules! sentence {
    (@part [$formula:literal]) => { [$crate::form::prose::Part::Formula(format!($formula).into())] };
    (@part {$inner:expr}) => { &$inner[..] };
    (@part $words:literal) => { [$crate::form::prose::Part::Words(format!($words).into())] };
    ($($part:tt)+) => {
        $crate::cli::write::sentence::Sentence([$(Vec::from(sentence!(@part $part))),+].concat())
    };
}
pub(crate) use sentence;

impl fmt::Display for Sentence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Part::Words(text) | Part::Formula(text) in &self.0 {
            f.write_str(text)?;
        }
        Ok(())
    }
}

impl Sentence {
    /// The sentence in LaTeX, with each formula in math mode.
    pub fn latex(&self) -> String {
        let part = |part: &Part| match part {
            Part::Words(words) => words.replace('ö', "\\\"o"),
            Part::Formula(formula) => format!("${}$", latex_formula(formula)),
        };
        self.0.iter().map(part).collect()
    }
}

/// The symbols of a typed formula that LaTeX writes as commands.
const LATEX_SYMBOLS: [(&str, &str); 6] =
    [("<=", "\\le"), (">=", "\\ge"), ("gcd", "\\gcd"), ("mod", "\\bmod"), ("sum", "\\sum"), ("...", "\\ldots ")];

/// Turns a typed formula, such as `2^(t+1) <= 3*n`, into LaTeX for math mode. It adds no dollar signs.
pub fn latex_formula(text: &str) -> String {
    let mut latex = with_braced_scripts(text);
    for (typed, command) in LATEX_SYMBOLS {
        latex = latex.replace(typed, command);
    }
    for (letter, name) in GREEK {
        latex = latex.replace(letter, &format!("\\{name} "));
    }
    // TeX does not break a formula at a comma unless it is allowed to.
    with_latex_products(&latex).replace(", ", ",\\ \\allowbreak ")
}

/// Puts superscripts and subscripts in braces: `2^(t+1)` becomes `2^{t+1}`, and `a_12` becomes `a_{12}`.
fn with_braced_scripts(text: &str) -> String {
    let mut latex = String::new();
    let mut rest = text;
    while let Some(at) = rest.find(['^', '_']) {
        let (through_mark, after_mark) = rest.split_at(at + 1);
        let (script, after_script) = split_script(after_mark);
        latex += &format!("{through_mark}{{{script}}}");
        rest = after_script;
    }
    latex + rest
}

/// Splits the text after a `^` or `_` into the script and the rest. The script is the inside of a pair of
/// parentheses, or else a run of letters and digits.
fn split_script(text: &str) -> (&str, &str) {
    let Some(inside) = text.strip_prefix('(') else {
        let end = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
        return text.split_at(end);
    };
    let mut depth = 1;
    for (at, character) in inside.char_indices() {
        match character {
            '(' => depth += 1,
            ')' if depth == 1 => return (&inside[..at], &inside[at + 1..]),
            ')' => depth -= 1,
            _ => {}
        }
    }
    (inside, "")
}

/// Replaces each `*` by a space, or by a dot if a number follows, which would run into the factor before it.
fn with_latex_products(text: &str) -> String {
    let mut latex = String::new();
    for (index, factor) in text.split('*').enumerate() {
        if index > 0 {
            latex += if factor.starts_with(|first: char| first.is_ascii_digit()) { "\\cdot " } else { " " };
        }
        latex += factor;
    }
    latex
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_formulas_are_set_as_formulas() {
        let t = 12;
        let sentence = sentence!("Kölsch has a " ["a_(i-{t}) <= 2^t"] " in 5(b).");
        assert_eq!(sentence.to_string(), "Kölsch has a a_(i-12) <= 2^t in 5(b).");
        assert_eq!(sentence.latex(), r#"K\"olsch has a $a_{i-12} \le 2^{t}$ in 5(b)."#);
    }
}
