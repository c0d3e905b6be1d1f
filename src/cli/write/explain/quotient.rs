//! Explains an inverse that is found as a quotient: that of a small exponent, or of an exponent that is tied to n.

use num_traits::ToPrimitive;

use super::outline::{Paragraph, paragraph};
use crate::cli::write::polynomial_text;
use crate::cli::write::sentence::{Sentence, sentence};
use crate::form::derived::Identity;
use crate::form::derived::polynomial_exponent::PolynomialExponent;
use crate::form::small::common_factor_and_kappa;
use crate::form::{Case, Derivation};

/// The paragraphs of the section "Case".
pub(super) fn paragraphs(
    n: u64,
    derivation: &Derivation,
    exponent: &PolynomialExponent,
    identity: &Identity,
) -> Vec<Paragraph> {
    // Among a derivation's parameters, p is the period of the digits.
    let period = derivation.parameters.iter().find(|(symbol, _)| *symbol == "p").map(|&(_, period)| period);
    let constant = if let [only] = exponent.f.coefficients() { only.to_i64() } else { None };
    match constant {
        Some(constant) => small(n, derivation.case, constant, exponent.shift, period),
        None => tied_to_n(n, derivation.case, exponent, identity, period),
    }
}

/// Explains the inverse of `constant` · 2^shift, for an odd constant ±q, as the digits of a fraction κ/q.
fn small(n: u64, Case { label, .. }: &Case, constant: i64, shift: u64, period: Option<u64>) -> Vec<Paragraph> {
    let q = constant.unsigned_abs();
    let mut paragraphs = vec![if shift == 0 && constant.is_positive() {
        paragraph!("The exponent {q} is small, so its inverse has repeating digits (case {label}).")
    } else {
        let factor = if shift == 0 { String::new() } else { format!(" * 2^{shift}") };
        paragraph!("The exponent is congruent to " ["{constant}{factor}"] ", and {q} is small (case {label}).")
    }];
    if q == 1 {
        paragraphs.push(paragraph!("The inverse of 1 is 1."));
    } else {
        let (_, kappa) = common_factor_and_kappa(q, n);
        paragraphs.push(paragraph!(
            "Add 1 to {kappa} times the modulus, and the sum is a multiple of {q}. So the inverse of {q} is"
        ));
        paragraphs.push(Paragraph::Equation(sentence!(["({kappa} * (2^{n} - 1) + 1)/{q}"])));
        let repeat = period.map(|period| format!(", which repeat every {period} places")).unwrap_or_default();
        paragraphs.push(paragraph!("Its digits are the first {n} of the binary fraction " ["{kappa}/{q}"] "{repeat}."));
    }
    if constant.is_negative() {
        paragraphs.push(paragraph!("The minus sign flips every digit."));
    }
    paragraphs.extend(rotation(shift));
    paragraphs
}

/// What a factor 2^shift in the exponent does to the inverse, unless that factor is 1.
fn rotation(shift: u64) -> Option<Paragraph> {
    (shift > 0).then(|| paragraph!("The factor " ["2^{shift}"] " rotates the digits to the right by {shift}."))
}

/// Explains the inverse of a polynomial F in w = 2^k by its identity A F + B G = R, where G is the modulus.
fn tied_to_n(
    n: u64,
    Case { label, source, .. }: &Case,
    exponent: &PolynomialExponent,
    identity: &Identity,
    period: Option<u64>,
) -> Vec<Paragraph> {
    let &PolynomialExponent { m, c, shift, .. } = exponent;
    let k = (n - c) / m;
    let slope = if m == 1 { "k".into() } else { format!("{m}k") };
    let n_in_k = if c == 0 { slope } else { format!("{slope} + {c}") };
    let f = polynomial_text::polynomial(&exponent.f, 'w'.into());
    let g = polynomial_text::polynomial(&exponent.modulus(), 'w'.into());
    let times = if shift == 0 { Sentence::default() } else { sentence!(["2^{shift}"] " times ") };
    let equation = polynomial_text::identity(identity, &f, &g, 'w'.into());
    let r = &identity.r;

    let mut paragraphs = vec![
        paragraph!("Case {label} ({source}) applies, because the exponent is a polynomial in " ["w = 2^k"] ", where "
            ["n = {n_in_k}"] " and " ["k = {k}"] "."),
        paragraph!("The exponent is " {times.0} ["F = {f}"] ", and the modulus is " ["G = {g}"]
            ". Euclid's algorithm gives polynomials " ["A"] " and " ["B"] " with " ["A F + B G = {r}"] ":"),
        Paragraph::Equation(sentence!(["{equation}"])),
        paragraph!("So the inverse of " ["F"] " is " ["A/{r}"] " modulo " ["G"] ": add to " ["A"]
            " the multiple of " ["G"] " that makes the division exact."),
    ];
    paragraphs.extend(period.filter(|&period| period > 1).map(|period| {
        paragraph!("Between the powers of " ["w"] ", the digits of that quotient repeat every {period} places.")
    }));
    paragraphs.extend(rotation(shift));
    paragraphs
}
