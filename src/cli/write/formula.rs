//! A formula for every k, in the user's own letter.

use std::io::Write;

use anyhow::Result;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::sentence::{Sentence, latex_formula, sentence};
use super::spelling::{self, grouped, over, sum};
use super::table::format::Format;
use super::table::{Layout, Table};
use super::wrap::write_wrapped;
use crate::cli::answer::Value;
use crate::form::derived::Identity;
use crate::form::derived::branch::{Branch, Finding, Proof};
use crate::form::derived::formula::{Formula, Row};
use crate::number::{Fraction, Polynomial, gcd_of};

/// Spells what a branch says of k and w in terms of the user's letter.
struct Speller<'a> {
    letter: char,
    stride: u64,
    branch: &'a Branch,
}

/// A numerator and a denominator.
type Quotient = (String, BigInt);

impl Speller<'_> {
    /// A linear function of k.
    fn line(&self, line: &Fraction) -> String {
        let coefficient = |power| line.numerator.coefficients().get(power).cloned().unwrap_or_default();
        let constant = coefficient(0) * self.stride - coefficient(1) * self.branch.residue;
        let numerator = &Polynomial::term(coefficient(1), 1) + &constant.into();
        spelling::fraction(&Fraction::new(numerator, &line.denominator * self.stride), self.letter)
    }

    /// p^(slope · k + intercept).
    fn power(&self, slope: usize, intercept: i64) -> String {
        let line = Fraction::new(&Polynomial::term(slope.into(), 1) + &intercept.into(), 1);
        format!("{}^{}", self.branch.p(), grouped(&self.line(&line)))
    }

    fn modulus(&self) -> String {
        format!("{}-1", self.power(self.branch.n.0 as usize, self.branch.n.1))
    }

    /// The terms, highest first, with the factors p of each coefficient moved into its power.
    fn terms(&self, polynomial: &Polynomial) -> Vec<(BigInt, String)> {
        let p = self.branch.p();
        let term = |(slope, coefficient): (usize, &BigInt)| {
            let (mut rest, mut intercept) = (coefficient.clone(), 0);
            while slope > 0 && !rest.is_zero() && rest.is_multiple_of(&p) {
                (rest, intercept) = (rest / &p, intercept + 1);
            }
            (rest, if slope == 0 { String::new() } else { self.power(slope, intercept) })
        };
        polynomial.coefficients().iter().enumerate().rev().map(term).collect()
    }

    fn quotient(&self, fraction: &Fraction) -> Quotient {
        (sum(self.terms(&fraction.numerator)), fraction.denominator.clone())
    }

    /// (κ G + A)/R in lowest terms, with κ a number or else a symbol.
    fn inverse(&self, Identity { a, r, .. }: &Identity, kappa: Result<&BigInt, &str>) -> Quotient {
        let common = kappa.map_or(1.into(), |kappa| gcd_of([r, kappa].into_iter().chain(a.coefficients())));
        let first = match kappa {
            Ok(kappa) => (kappa / &common, grouped(&self.modulus())),
            Err(symbol) => (1.into(), format!("{symbol}*({})", self.modulus())),
        };
        (sum([first].into_iter().chain(self.terms(&a.over(&common)))), r / common)
    }

    /// The identity or the factorisation, in a variable for p^k.
    fn proof(&self, variable: char) -> String {
        let Branch { f, g, proof, .. } = self.branch;
        let spelt = |fraction| spelling::fraction(fraction, variable);
        match proof {
            Proof::Identity(identity) => spelling::identity(identity, [f, g].map(spelt), variable),
            Proof::Factor(common, rests) => {
                let common = grouped(&spelling::polynomial(common, variable));
                let product = |whole, rest| format!("{} = {common}*{}", spelt(whole), grouped(&spelt(rest)));
                format!("{} and {}", product(f, &rests[0]), product(g, &rests[1]))
            }
        }
    }

    /// The congruences that define κ, and its range.
    fn kappa(&self, Identity { a, b, r }: &Identity, symbol: &str) -> Sentence {
        let ((numerator, denominator), g) = (self.quotient(&self.branch.f), self.modulus());
        let [a_negated, b] = [&a.times(&BigInt::from(-1)), b].map(|polynomial| sum(self.terms(polynomial)));
        let (f, first) = (grouped(&over(numerator, &denominator)), u8::from(a.leading().is_negative()));
        let last = r - 1 + first;
        sentence!(["{first} <= {symbol} <= {last}"] " solves both " ["{symbol}*({g}) = {a_negated}"] " and " ["{symbol}*{f} = {b}"]
            " modulo " ["{r}"] "; where nothing does the exponent has no inverse")
    }
}

/// What a row says: the inverse and its degree, or a common factor.
struct Cells {
    inverse: Option<Quotient>,
    degree: Option<String>,
    factor: Option<Quotient>,
}

struct Sheet<'a> {
    formula: &'a Formula,
    letter: char,
    /// The letter for p^k.
    variable: char,
}

pub fn write(out: &mut impl Write, formula: &Formula, letter: char, format: Format) -> Result<()> {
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
        let (Self { letter, variable, .. }, Formula { stride, modulus, rows, branches }) = (self, self.formula);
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
        let has_gaps = (rows.len() as u64) < *modulus;
        proofs
            .extend(has_gaps.then(|| sentence!("For the other " ["{letter}"] " the exponent is not a whole number.")));
        (subjects, proofs)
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
            table.push(cells.map(|cell| cell.map_or(Value::Missing, math)).into())?;
        }
        let (subjects, proofs) = self.remarks();
        let remarks: Vec<_> = subjects.iter().chain(&proofs).map(Sentence::latex).collect();
        table.finish_with(&format!("\n\\begin{{flushleft}}\n{}\n\\end{{flushleft}}\n", remarks.join("\n")))
    }
}
