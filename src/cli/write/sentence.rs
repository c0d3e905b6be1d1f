//! Sentences with values in them, and their formulas in LaTeX.

use std::fmt;

use crate::form::prose::Part;

/// It displays as plain text.
#[derive(Clone, Default)]
pub struct Sentence(pub Vec<Part>);

/// As `prose!`, but each part is a format string, and further parts may stand in braces.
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
        self.0.iter().try_for_each(|(Part::Words(text) | Part::Formula(text))| f.write_str(text))
    }
}

impl Sentence {
    pub fn latex(&self) -> String {
        let part = |part: &Part| match part {
            Part::Words(words) => words.replace('ö', "\\\"o"),
            Part::Formula(formula) => format!("${}$", latex_formula(formula)),
        };
        self.0.iter().map(part).collect()
    }
}

pub fn latex_formula(text: &str) -> String {
    let mut latex = String::new();
    let mut rest = text;
    while let Some(at) = rest.find(['^', '_']) {
        let (before, script) = rest.split_at(at + 1);
        let (inner, after) = match script.strip_prefix('(') {
            Some(grouped) => {
                let mut depth = 1;
                let closes = |character| {
                    depth += i32::from(character == '(') - i32::from(character == ')');
                    depth == 0
                };
                grouped.split_once(closes).unwrap_or((grouped, ""))
            }
            None => script.split_at(script.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(script.len())),
        };
        latex += &format!("{before}{{{inner}}}");
        rest = after;
    }
    let symbols = [
        ("<=", "\\le"),
        (">=", "\\ge"),
        ("κ", "\\kappa "),
        ("gcd", "\\gcd"),
        ("mod", "\\bmod"),
        ("sum", "\\sum"),
        ("...", "\\ldots "),
    ];
    let latex = symbols.iter().fold(latex + rest, |latex, (plain, command)| latex.replace(plain, command));
    // A product needs a dot only before a number.
    let dotted = |factor: &str| if factor.starts_with(|first: char| first.is_ascii_digit()) { "\\cdot " } else { " " };
    let latex = latex
        .split('*')
        .map(String::from)
        .reduce(|latex, factor| latex + dotted(&factor) + &factor)
        .unwrap_or_default();
    latex.replace(", ", ",\\ \\allowbreak ")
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
