//! Writes what `kinv formula` prints: the inverse for every value of a letter, as text, LaTeX, CSV or JSON.
//!
//! A formula has one row for each residue class of the letter, which gives the inverse (κ G + A)/R or a common factor.
//! If the classes are too many to list, the rows leave κ as a symbol, and a remark defines it. See docs/formula.md.

use std::io::Write;

use super::branch_text::{BranchText, Kappa, Quotient};
use super::sentence::{Sentence, latex_formula, sentence};
use super::table::format::Format;
use super::table::{Layout, Table};
use super::wrap::write_wrapped;
use crate::cli::answer::Value;
use crate::cli::syntax::Name;
use crate::cli::terminal::Result;
use crate::form::derived::branch::{Branch, Finding, Proof};
use crate::form::derived::check::CheckedFormula;
use crate::form::derived::formula::ClassRow;

/// What one row says, spelled in the user's letter.
struct Cells {
    /// `None` if the class has no inverse.
    inverse: Option<Quotient>,
    /// The degree of the inverse. `None` if there is no inverse, or κ is left as a symbol.
    degree: Option<String>,
    /// A common factor of the exponent and the modulus, which is 1 if there is an inverse. `None` if κ is left as a
    /// symbol.
    factor: Option<Quotient>,
}

/// A formula, with the letters in which to write it.
struct FormulaWriter<'a> {
    formula: &'a CheckedFormula,
    /// The letter that the user left without a value.
    letter: Name,
    /// The letter that stands for p^k in a proof: w, unless the user has taken that.
    variable: Name,
}

/// Writes a formula in terms of `letter`, the variable that the user chose.
pub fn write(out: &mut impl Write, formula: &CheckedFormula, letter: Name, format: Format) -> Result<()> {
    let writer = FormulaWriter { formula, letter, variable: if letter == 'w' { 'z' } else { 'w' }.into() };
    if !format.is_for_people {
        writer.write_records(out, format)
    } else if format.is_text() {
        writer.write_text(out)
    } else {
        writer.write_latex(out, format)
    }
}

impl FormulaWriter<'_> {
    /// Writes CSV or JSON. Each record carries its own proof, since these formats have no place for remarks.
    fn write_records(&self, out: &mut impl Write, format: Format) -> Result<()> {
        let mut keys = vec!["modulus", "residue", "from", "inverse", "degree", "common-factor", "identity"];
        if self.has_symbolic_kappa() {
            keys.push("where");
        }
        let layout = Layout::of_columns(format, &keys);
        let mut table = Table::new(&layout, out);
        let modulus = self.formula.modulus;
        let text = |text: Option<String>| text.map_or(Value::Missing, Value::Text);
        for row in &self.formula.rows {
            let Cells { inverse, degree, factor } = self.cells(row, "kappa");
            let in_branch = self.branch_text(&self.formula.branches[row.branch]);
            let proof = format!("{} for {} = {}", in_branch.proof(self.variable), self.variable, in_branch.w());
            let kappa_definition = match &in_branch.branch.proof {
                Proof::Identity(identity) => {
                    let definition = in_branch.kappa_definition(identity, "kappa");
                    // Programs may match this text, so it keeps the words that it was released with.
                    Some(format!("{definition}; where nothing does the exponent has no inverse"))
                }
                Proof::Factor(..) => None,
            };
            let values = [
                Value::Count(modulus),
                Value::Count(row.from % modulus),
                Value::Count(row.from),
                text(inverse.map(Quotient::into_text)),
                text(degree),
                text(factor.map(Quotient::into_text)),
                Value::Text(proof),
                // The table drops this value unless it has the column "where".
                text(kappa_definition),
            ];
            table.push(values.into_iter().collect())?;
        }
        table.finish()
    }

    fn write_text(&self, out: &mut impl Write) -> Result<()> {
        for heading in self.headings() {
            write_wrapped(out, "", &heading.to_string())?;
        }
        writeln!(out)?;
        let width = self.formula.rows.iter().map(|row| self.class(row).len()).max().unwrap_or(0);
        for row in self.rows_in_order() {
            let text = match self.cells(row, "κ") {
                Cells { inverse: Some(inverse), degree: Some(degree), .. } => {
                    format!("{}, of degree {degree}", inverse.into_text())
                }
                Cells { inverse: Some(inverse), .. } => inverse.into_text(),
                Cells { factor: Some(factor), .. } => format!("none: common factor {}", factor.into_text()),
                Cells { .. } => String::new(),
            };
            write_wrapped(out, &format!("  {:width$}   ", self.class(row)), &text)?;
        }
        writeln!(out)?;
        for remark in self.remarks() {
            write_wrapped(out, "", &remark.to_string())?;
        }
        Ok(())
    }

    /// Writes the rows as a table, with the headings and the remarks below it.
    fn write_latex(&self, out: &mut impl Write, format: Format) -> Result<()> {
        let layout = Layout::of_columns(format, &["class", "inverse", "degree"]);
        let mut table = Table::new(&layout, out);
        for row in self.rows_in_order() {
            let Cells { inverse, degree, factor } = self.cells(row, "κ");
            let none = || factor.map(|factor| format!("none: common factor {}", in_latex(factor)));
            let inverse = inverse.map(in_latex).or_else(none).map(breakable);
            let class = in_latex(Quotient::whole(self.class(row)));
            let cells = [Some(class), inverse, degree.map(Quotient::whole).map(in_latex)];
            table.push(cells.into_iter().map(|cell| cell.map_or(Value::Missing, Value::Text)).collect())?;
        }
        let lines: Vec<_> = self.headings().iter().chain(&self.remarks()).map(Sentence::latex).collect();
        table.finish_with(&format!("\n\\begin{{flushleft}}\n{}\n\\end{{flushleft}}\n", lines.join("\n")))
    }

    /// The rows by their first values, as a person reads them. CSV and JSON go by residue.
    fn rows_in_order(&self) -> Vec<&ClassRow> {
        let mut rows = Vec::from_iter(&self.formula.rows);
        rows.sort_by_key(|row| row.from);
        rows
    }

    fn branch_text<'a>(&self, branch: &'a Branch) -> BranchText<'a> {
        BranchText { letter: self.letter, stride: self.formula.stride, branch }
    }

    /// Whether the classes are too many to list, so that the rows leave κ as a symbol.
    fn has_symbolic_kappa(&self) -> bool {
        self.formula.rows.iter().any(|row| row.finding.is_none())
    }

    /// Spells a row. `kappa_symbol` stands for κ if the row gives it no value.
    fn cells(&self, row: &ClassRow, kappa_symbol: &str) -> Cells {
        let text = self.branch_text(&self.formula.branches[row.branch]);
        let inverse = |kappa| match &text.branch.proof {
            Proof::Identity(identity) => Some(text.inverse(identity, kappa)),
            Proof::Factor(..) => None,
        };
        match &row.finding {
            Some(Finding::Inverse { kappa, degree }) => Cells {
                inverse: inverse(Kappa::Value(kappa)),
                degree: Some(text.linear(degree)),
                factor: Some(Quotient::whole("1".into())),
            },
            Some(Finding::Factor(factor)) => Cells { inverse: None, degree: None, factor: Some(text.quotient(factor)) },
            None => Cells { inverse: inverse(Kappa::Symbol(kappa_symbol)), degree: None, factor: None },
        }
    }

    /// The values of the letter that a row covers, such as `k >= 3` or `k = 3, 5, ...`.
    fn class(&self, row: &ClassRow) -> String {
        let letter = self.letter;
        let from = row.from;
        match self.formula.modulus {
            1 => format!("{letter} >= {from}"),
            modulus => format!("{letter} = {from}, {}, ...", from + modulus),
        }
    }

    /// A sentence for each branch, which names the exponent and the modulus.
    fn headings(&self) -> Vec<Sentence> {
        let letter = self.letter;
        let stride = self.formula.stride;
        let mut headings = Vec::new();
        for branch in &self.formula.branches {
            let text = self.branch_text(branch);
            let f = text.quotient(&branch.f).into_text();
            let g = text.modulus();
            let residue = branch.residue;
            let class = if stride == 1 {
                Sentence::default()
            } else {
                sentence!(", for "["{letter} mod {stride} = {residue}"])
            };
            headings.push(sentence!("The inverse of " ["{f}"] " modulo " ["{g}"] {class.0} "."));
        }
        headings
    }

    /// The sentences below the rows: each branch's proof, any definition of κ, and what the rows leave out.
    fn remarks(&self) -> Vec<Sentence> {
        let variable = self.variable;
        let mut remarks = Vec::new();
        for branch in &self.formula.branches {
            let text = self.branch_text(branch);
            let w = text.w();
            // The "and" between two factorisations is a word, which LaTeX must not set as a formula.
            let proof = text.proof(variable);
            let proof = match proof.split_once(" and ") {
                Some((first, second)) => sentence!(["{first}"] " and " ["{second}"]),
                None => sentence!(["{proof}"]),
            };
            remarks.push(sentence!("Proof: with " ["{variable} = {w}"] ", " {proof.0} "."));
            if let Proof::Identity(identity) = &branch.proof
                && self.has_symbolic_kappa()
            {
                let definition = text.kappa_definition(identity, "κ");
                remarks.push(sentence!("The classes are too many to list. Here " {definition.0} ". If there is no such " ["κ"] ", there is no inverse."));
            }
        }
        remarks.extend(self.omissions());
        remarks
    }

    /// Sentences that say which values of the letter the rows leave out, and why.
    fn omissions(&self) -> Vec<Sentence> {
        let Self { formula, letter, .. } = self;
        let mut omissions = Vec::new();
        if let Some(classes) = self.residue_list(formula.modulus, &formula.fractional_classes()) {
            let start = match formula.fractional_from {
                0 => Sentence::default(),
                from => sentence!(" with "["{letter} >= {from}"]),
            };
            omissions.push(sentence!("For " {classes.0} {start.0} " the exponent is not a whole number."));
        }
        if let Some(classes) = self.residue_list(formula.stride, &formula.inexact_classes()) {
            omissions.push(sentence!("For " {classes.0} " there is no row: a division leaves a remainder."));
        }
        if self.has_symbolic_kappa() && formula.branches.iter().any(|branch| branch.f.denominator != 1.into()) {
            omissions.push(sentence!("A row holds only where the exponent is a whole number."));
        }
        omissions
    }

    /// Lists residues of the letter, such as `k mod 6 = 0, 2, 4`. Returns `None` if there are no residues.
    fn residue_list(&self, modulus: u64, residues: &[u64]) -> Option<Sentence> {
        let letter = self.letter;
        let (first, others) = residues.split_first()?;
        let mut list = sentence!(["{letter} mod {modulus} = {first}"]);
        for residue in others {
            list = sentence!({list.0} ", " ["{residue}"]);
        }
        Some(list)
    }
}

/// A quotient in math mode. A denominator becomes a fraction in front of the numerator.
fn in_latex(Quotient { numerator, denominator }: Quotient) -> String {
    let numerator = latex_formula(&numerator);
    if denominator == 1.into() {
        format!("${numerator}$")
    } else {
        format!("$\\frac{{1}}{{{denominator}}}({numerator})$")
    }
}

/// Puts a long cell in a box of just over half a line, in which TeX can break it. The table then fits the page of
/// an article.
fn breakable(cell: String) -> String {
    /// A formula of this many characters of LaTeX is at most about half a line wide.
    const MAX_UNBROKEN: usize = 45;
    if cell.len() <= MAX_UNBROKEN {
        cell
    } else {
        format!("\\parbox[t]{{0.53\\linewidth}}{{\\raggedleft {cell}\\strut}}")
    }
}
