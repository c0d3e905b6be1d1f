//! A formula for every k, as text, LaTeX or records.

use std::io::Write;

use anyhow::Result;

use super::sentence::{Sentence, latex_formula, sentence};
use super::speller::{Quotient, Speller};
use super::spelling::over;
use super::table::format::Format;
use super::table::{Layout, Table};
use super::wrap::write_wrapped;
use crate::cli::answer::Value;
use crate::form::derived::branch::{Branch, Finding, Proof};
use crate::form::derived::check::CheckedFormula;
use crate::form::derived::formula::{Formula, Row};

/// What a row says: the inverse and its degree, or a common factor.
struct Cells {
    inverse: Option<Quotient>,
    degree: Option<String>,
    factor: Option<Quotient>,
}

struct Sheet<'a> {
    formula: &'a CheckedFormula,
    letter: char,
    /// The letter for p^k.
    variable: char,
}

pub fn write(out: &mut impl Write, formula: &CheckedFormula, letter: char, format: Format) -> Result<()> {
    let sheet = Sheet { formula, letter, variable: if letter == 'w' { 'z' } else { 'w' } };
    match (format.is_for_people, format.is_text()) {
        (false, _) => sheet.write_records(out, format),
        (true, true) => sheet.write_text(out),
        (true, false) => sheet.write_latex(out, format),
    }
}

impl Sheet<'_> {
    fn speller<'a>(&self, branch: &'a Branch) -> Speller<'a> {
        Speller { letter: self.letter, stride: self.formula.stride, branch }
    }

    fn cells(&self, row: &Row, kappa_symbol: &str) -> Cells {
        let speller = self.speller(&self.formula.branches[row.branch]);
        let inverse = |kappa| match &speller.branch.proof {
            Proof::Identity(identity) => Some(speller.inverse(identity, kappa)),
            Proof::Factor(..) => None,
        };
        match &row.finding {
            Some(Finding::Inverse { kappa, degree }) => Cells {
                inverse: inverse(Ok(kappa)),
                degree: Some(speller.line(degree)),
                factor: Some(("1".into(), 1.into())),
            },
            Some(Finding::Factor(factor)) => {
                Cells { inverse: None, degree: None, factor: Some(speller.quotient(factor)) }
            }
            None => Cells { inverse: inverse(Err(kappa_symbol)), degree: None, factor: None },
        }
    }

    fn is_general(&self) -> bool {
        self.formula.rows.iter().any(|row| row.finding.is_none())
    }

    fn write_records(&self, out: &mut impl Write, format: Format) -> Result<()> {
        const KEYS: [&str; 8] =
            ["modulus", "residue", "from", "inverse", "degree", "common-factor", "identity", "where"];
        let layout = Layout::of_columns(format, &KEYS[..7 + usize::from(self.is_general())]);
        let (mut table, modulus) = (Table::new(&layout, out), self.formula.modulus);
        for row in &self.formula.rows {
            let (Cells { inverse, degree, factor }, speller) =
                (self.cells(row, "kappa"), self.speller(&self.formula.branches[row.branch]));
            let [inverse, factor] =
                [inverse, factor].map(|quotient| quotient.map(|(above, below)| over(above, &below)));
            let identity = format!("{} for {} = {}", speller.proof(self.variable), self.variable, speller.power(1, 0));
            let kappa = if let Proof::Identity(identity) = &speller.branch.proof {
                Some(speller.kappa(identity, "kappa").to_string())
            } else {
                None
            };
            let texts =
                [inverse, degree, factor, Some(identity), kappa].map(|text| text.map_or(Value::Missing, Value::Text));
            table.push([modulus, row.from % modulus, row.from].map(Value::Count).into_iter().chain(texts).collect())?;
        }
        table.finish()
    }

    /// `k >= 3`, or `k = 3, 5, ...`.
    fn class(&self, row: &Row) -> String {
        match (self.letter, row.from, self.formula.modulus) {
            (letter, from, 1) => format!("{letter} >= {from}"),
            (letter, from, modulus) => format!("{letter} = {from}, {}, ...", from + modulus),
        }
    }

    /// What is inverted and why that is right, for each branch.
    fn remarks(&self) -> (Vec<Sentence>, Vec<Sentence>) {
        let Self { letter, variable, .. } = self;
        let Formula { stride, branches, .. } = &**self.formula;
        let (mut subjects, mut proofs) = (Vec::new(), Vec::new());
        for branch in branches {
            let speller = self.speller(branch);
            let ((above, below), g, residue) = (speller.quotient(&branch.f), speller.modulus(), branch.residue);
            let (f, w, proof) = (over(above, &below), speller.power(1, 0), speller.proof(*variable));
            let class = if *stride == 1 {
                Sentence::default()
            } else {
                sentence!(", for "["{letter} mod {stride} = {residue}"])
            };
            subjects.push(sentence!("The inverse of " ["{f}"] " modulo " ["{g}"] {class.0} "."));
            let equations = proof.split(" and ").map(|equation| sentence!(["{equation}"]));
            let proof = equations.reduce(|first, second| sentence!({first.0} " and " {second.0})).unwrap_or_default();
            proofs.push(sentence!("Proof: with " ["{variable} = {w}"] ", " {proof.0} "."));
            if let (Proof::Identity(identity), true) = (&branch.proof, self.is_general()) {
                proofs.push(sentence!("The classes are too many to list. Here " {speller.kappa(identity, "κ").0} "."));
            }
        }
        proofs.extend(self.omissions());
        (subjects, proofs)
    }

    /// `k mod 6 = 0, 2, 4`. `None` if there are no residues.
    fn classes(&self, modulus: u64, residues: &[u64]) -> Option<Sentence> {
        let letter = self.letter;
        let (first, others) = residues.split_first()?;
        let start = sentence!(["{letter} mod {modulus} = {first}"]);
        Some(others.iter().fold(start, |list, residue| sentence!({list.0} ", " ["{residue}"])))
    }

    /// Which values of the letter the rows leave out, and why.
    fn omissions(&self) -> Vec<Sentence> {
        let Self { formula, letter, .. } = self;
        let mut omissions = Vec::new();
        if let Some(classes) = self.classes(formula.modulus, &formula.fractional_classes()) {
            let start = match formula.fractional_from {
                0 => Sentence::default(),
                from => sentence!(" with "["{letter} >= {from}"]),
            };
            omissions.push(sentence!("For " {classes.0} {start.0} " the exponent is not a whole number."));
        }
        if let Some(classes) = self.classes(formula.stride, &formula.inexact_classes()) {
            omissions.push(sentence!("For " {classes.0} " there is no row: a division leaves a remainder."));
        }
        if self.is_general() && formula.branches.iter().any(|branch| branch.f.denominator != 1.into()) {
            omissions.push(sentence!("A row holds only where the exponent is a whole number."));
        }
        omissions
    }

    fn write_text(&self, out: &mut impl Write) -> Result<()> {
        let (subjects, proofs) = self.remarks();
        subjects.iter().try_for_each(|subject| write_wrapped(out, "", &subject.to_string()))?;
        writeln!(out)?;
        let width = self.formula.rows.iter().map(|row| self.class(row).len()).max().unwrap_or(0);
        for row in &self.formula.rows {
            let text = match self.cells(row, "κ") {
                Cells { inverse: Some((above, below)), degree, .. } => {
                    over(above, &below) + &degree.map(|degree| format!(", of degree {degree}")).unwrap_or_default()
                }
                Cells { factor, .. } => factor
                    .map(|(above, below)| format!("none: common factor {}", over(above, &below)))
                    .unwrap_or_default(),
            };
            write_wrapped(out, &format!("  {:width$}   ", self.class(row)), &text)?;
        }
        writeln!(out)?;
        Ok(proofs.iter().try_for_each(|proof| write_wrapped(out, "", &proof.to_string()))?)
    }

    fn write_latex(&self, out: &mut impl Write, format: Format) -> Result<()> {
        let layout = Layout::of_columns(format, &["class", "inverse", "degree", "common factor"]);
        let mut table = Table::new(&layout, out);
        let math = |(above, below): Quotient| match latex_formula(&above) {
            above if below == 1.into() => Value::Text(format!("${above}$")),
            above => Value::Text(format!("$\\frac{{1}}{{{below}}}({above})$")),
        };
        for row in &self.formula.rows {
            let Cells { inverse, degree, factor } = self.cells(row, "κ");
            let cells = [Some((self.class(row), 1.into())), inverse, degree.map(|degree| (degree, 1.into())), factor];
            table.push(cells.map(|cell| cell.map_or(Value::Missing, math)).into_iter().collect())?;
        }
        let (subjects, proofs) = self.remarks();
        let remarks: Vec<_> = subjects.iter().chain(&proofs).map(Sentence::latex).collect();
        table.finish_with(&format!("\n\\begin{{flushleft}}\n{}\n\\end{{flushleft}}\n", remarks.join("\n")))
    }
}
