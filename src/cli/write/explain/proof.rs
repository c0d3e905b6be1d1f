//! Makes the "Proof" section of a derivation. It states the add-with-carry equations and reports the checks that ran,
//! but checks nothing itself.
//!
//! By Theorem 1 in Kölsch, for an exponent l = Σ t_j 2^j, digits a_i give the inverse exactly when some carries c_i
//! satisfy `2 c_i - c_(i-1) + [i = 0] = Σ t_j a_(i-j)` for all i modulo n.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::outline::{Paragraph, Section, paragraph};
use crate::cli::answer::glimpse;
use crate::cli::write::report;
use crate::cli::write::sentence::sentence;
use crate::form::{Derivation, Origin};
use crate::number::{Exponent, Polynomial};
use crate::pattern::Shape;
use crate::proof::{Check, Equations};
use crate::query::{AnyInverse, AnyQuery};

/// The theorem, its equations for this query, and a sentence for each check that the inverse has passed so far.
pub(super) fn section(query: &AnyQuery, inverse: &AnyInverse, derivation: Option<&Derivation>) -> Section {
    // The carries of a form may go with other terms than the query's.
    let origin = derivation.map(|derivation| &derivation.origin);
    let exponent = match (origin, query) {
        (Some(origin), AnyQuery::Binary(query)) => Some(origin.exponent(query.exponent())),
        (None, AnyQuery::Binary(query)) => Some(Cow::Borrowed(query.exponent())),
        (_, AnyQuery::Odd(_)) => None,
    };
    let exponent = exponent.as_deref();
    let mut paragraphs = vec![theorem(exponent)];
    let proved_polynomial = query.polynomial().filter(|_| origin.is_some_and(Origin::has_matrices_of_polynomial));
    paragraphs.extend(match (proved_polynomial, exponent.zip(query.r()), query.matrix_shape()) {
        (Some(f), _, Some(shape)) => polynomial_equations(query, f, shape),
        (_, Some((exponent, r)), Some(shape)) => matrix_equations(query, &terms_of(exponent, r), shape),
        _ => sequence_equations(query, exponent),
    });
    paragraphs.extend(inverse.checks().iter().map(|check| what_was_checked(check, query)));
    Section { title: "Proof", paragraphs }
}

/// The words of Theorem 1, up to its equations. `exponent` is `None` in odd characteristic.
fn theorem(exponent: Option<&Exponent>) -> Paragraph {
    let Some(exponent) = exponent else {
        return paragraph!("Write " ["l = sum_j t_j p^j"] ". By Theorem 1 in Kölsch, taken in base " ["p"]
            ", digits " ["a_i"] " give the inverse exactly when there are carries with");
    };
    let carries = exponent.carry_range();
    let (low, high) = (carries.start, carries.end - 1);
    paragraph!("By Theorem 1 in Kölsch, digits " ["a_i"]
        " give the inverse exactly when there are carries " ["{low} <= c_i <= {high}"] " with")
}

/// The equations of the r-matrices whose carries go with the coefficients of F, for the exponent F(p^r).
pub(super) fn polynomial_equations(query: &AnyQuery, f: &Polynomial, shape: Shape) -> Vec<Paragraph> {
    let terms = f.coefficients().iter().enumerate().rev().filter(|(_, coefficient)| !coefficient.is_zero());
    let terms: Vec<_> = terms.map(|(power, coefficient)| (coefficient.clone(), power as u64)).collect();
    matrix_equations(query, &terms, shape)
}

/// The equations in the rows and columns of the r-matrix, for `terms` that are each a coefficient and a power of p^r.
/// Row 0 has an equation of its own, since its carry comes in from the last row, e columns further on.
fn matrix_equations(query: &AnyQuery, terms: &[(BigInt, u64)], Shape { d, m, e }: Shape) -> Vec<Paragraph> {
    // A shift by r digits is a step of one column.
    let entry = |row, power| if power == 0 { format!("a_({row},j)") } else { format!("a_({row},j+{power})") };
    let top_sum = right_side(terms, |power| entry("0", power));
    let (base, last_row) = (base(query), d - 1);
    let mut paragraphs =
        vec![Paragraph::Equation(sentence!(["{base}c_(0,j) - c_({last_row},j+{e}) + [j = 0] = {top_sum}"]))];
    if d > 1 {
        let sum = right_side(terms, |power| entry("i", power));
        paragraphs.push(Paragraph::Equation(sentence!(["{base}c_(i,j) - c_(i-1,j) = {sum}"] " for " ["0 < i < {d}"])));
    }
    paragraphs.push(paragraph!("for all " ["j"] " modulo {m}."));
    paragraphs
}

/// The equations in the positions of the digits, for a query with no r. The sum is spelled out if its terms are few.
fn sequence_equations(query: &AnyQuery, exponent: Option<&Exponent>) -> Vec<Paragraph> {
    let n = query.n();
    let entry = |shift| if shift == 0 { "a_i".into() } else { format!("a_(i-{shift})") };
    let sum = match exponent {
        Some(exponent) if glimpse::terms(exponent).is_some() => right_side(&terms_of(exponent, 1), entry),
        _ => "sum_j t_j a_(i-j)".into(),
    };
    let base = base(query);
    vec![
        Paragraph::Equation(sentence!(["{base}c_i - c_(i-1) + [i = 0] = {sum}"])),
        paragraph!("for all " ["i"] " modulo {n}."),
    ]
}

/// What stands before the carry that leaves a position.
fn base(query: &AnyQuery) -> &'static str {
    if query.is_odd() { "p " } else { "2" }
}

/// Each term as its sign and its shift, which is counted in steps of `unit` digits.
fn terms_of(exponent: &Exponent, unit: u64) -> Vec<(BigInt, u64)> {
    exponent.terms().iter().map(|term| (term.sign.into(), term.shift / unit)).collect()
}

/// The sum Σ t_j a_(i-j), term by term. `entry` names the digit a_(i-j) for a shift j.
fn right_side(terms: &[(BigInt, u64)], entry: impl Fn(u64) -> String) -> String {
    let signed = terms.iter().map(|(coefficient, shift)| {
        let sign = if coefficient.is_positive() { '+' } else { '-' };
        let size =
            if coefficient.magnitude().is_one() { String::new() } else { glimpse::number(coefficient.magnitude()) };
        format!("{sign} {size}{}", entry(*shift))
    });
    signed.collect::<Vec<_>>().join(" ").trim_start_matches("+ ").into()
}

/// A sentence on one check that has run. For the equations, it also says how many were evaluated, and how.
fn what_was_checked(check: &Check, query: &AnyQuery) -> Paragraph {
    let n = query.n();
    match *check {
        Check::Carry(_) if n == 1 => paragraph!("The one equation was evaluated, and holds."),
        Check::Carry(Equations::InOneSum) => {
            paragraph!("All {n} equations hold, because their sum with weights " ["2^i"] " does.")
        }
        Check::Carry(equations @ (Equations::OneByOne { evaluated } | Equations::InWords { evaluated })) => {
            let how = if matches!(equations, Equations::InWords { .. }) { " in sums of up to 64" } else { "" };
            if evaluated < n {
                paragraph!(
                    "All {n} equations hold: {evaluated} were evaluated{how}, and each of the others repeats one of those."
                )
            } else {
                paragraph!("All {n} equations were evaluated{how}, and hold.")
            }
        }
        Check::Bigint | Check::Product(_) => {
            let finding = report::capitalised(&report::finding(check, query));
            paragraph!("{finding}.")
        }
    }
}
