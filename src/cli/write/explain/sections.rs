//! Decides what a derivation says, section by section: the parameters, the case that applies, the matrices, the proof
//! and the result. The matrices and the proof have files of their own.

use super::in_r::{self, MatricesInR};
use super::outline::{Paragraph, Section, paragraph};
use super::{matrices, proof, quotient};
use crate::cli::answer::{Answer, Fact, Radix, glimpse};
use crate::cli::terminal::Result;
use crate::cli::write::report::capitalised;
use crate::cli::write::sentence::{Sentence, sentence};
use crate::form::family::Member;
use crate::form::shifted::Shifted;
use crate::form::{Case, Derivation, Origin, require_memory_for_form};
use crate::pattern::Shape;
use crate::query::{AnyInverse, AnyQuery};

/// Up to this n, the matrices are also written out, and turned into binary digits step by step.
const MAX_WRITTEN_OUT_N: u64 = 64;

/// The sections of an answer's derivation, in the order in which they are printed.
pub(super) fn all(answer: &Answer) -> Result<Vec<Section>> {
    let query = answer.query;
    let inverse = answer.inverse()?;
    let derivation = match inverse {
        AnyInverse::Binary(inverse) => {
            require_memory_for_form(inverse.unwritten_digits())?;
            inverse.derivation()
        }
        AnyInverse::Odd(_) => None,
    };

    let in_r = MatricesInR::new(query, inverse)?;

    let mut sections = vec![parameters(query, in_r.as_ref())?];
    match &derivation {
        Some(derivation) => {
            sections.push(case(query, derivation));
            // Matrices for the query's own r take the place of any that the form has.
            if in_r.is_none() || matrices::shape(query, derivation).is_none() {
                sections.push(matrices::in_runs(query, derivation));
            }
        }
        None => sections.push(direct_method()),
    }
    // The result is made before the proof: it reads digits, and the proof says which digits have been verified.
    let result = result(answer, inverse)?;
    let proof = proof::section(query, inverse, derivation.as_ref());
    // The proof follows the matrices that it is about. Those for the query's r may not be the ones that were proved.
    let is_proof_in_r = derivation.as_ref().is_some_and(|derivation| derivation.origin.has_matrices_of_polynomial());
    let matrices_in_r = in_r.map(|in_r| in_r.section(query, is_proof_in_r));
    if is_proof_in_r {
        sections.extend(matrices_in_r);
        sections.push(proof);
    } else {
        sections.push(proof);
        sections.extend(matrices_in_r);
    }
    if let (AnyInverse::Binary(inverse), Some(shape)) = (inverse, query.matrix_shape())
        && query.n() <= MAX_WRITTEN_OUT_N
    {
        sections.push(matrices::to_binary(inverse, shape));
    }
    sections.push(result);
    Ok(sections)
}

/// The section that gives the exponent and n, and also d, m and e if there are r-matrices.
fn parameters(query: &AnyQuery, matrices: Option<&MatricesInR>) -> Result<Section> {
    let n = query.n();
    let exponent = exponent_phrase(query)?;
    let mut paragraphs = vec![paragraph!("The exponent is " {exponent.0} " and " ["n = {n}"] ".")];
    paragraphs.extend(matrices.map(|_| in_r::terms(query)));
    let layout = matrices.map(|matrices| (matrices.r, matrices.shape)).or(query.r().zip(query.shape()));
    if let Some((r, Shape { d, m, e })) = layout {
        if r >= n {
            let p = if query.is_odd() { "p" } else { "2" };
            let reduced = r % n;
            paragraphs
                .push(paragraph!("Only " ["r mod n = {reduced}"] " matters, since " ["{p}^n"] " is congruent to 1."));
        }
        paragraphs
            .push(paragraph!("With " ["r = {r}"] " we have " ["d = gcd(n, r) = {d}"] " and " ["m = n/d = {m}"] "."));
        paragraphs.push(paragraph!("The inverse of " ["r/d"] " modulo " ["m"] " is " ["e = {e}"] "."));
    }
    Ok(Section { title: "Parameters", paragraphs })
}

/// The words that follow "The exponent is": its signed terms if they are few, and otherwise its value if that fits.
fn exponent_phrase(query: &AnyQuery) -> Result<Sentence> {
    let AnyQuery::Binary(binary) = query else {
        let l = glimpse::number(&query.exponent_value()?);
        let p = query.characteristic();
        return Ok(sentence!(["l = {l}"] ", with " ["p = {p}"]));
    };
    if let Some(terms) = glimpse::terms(binary.exponent()) {
        return Ok(sentence!(["l = {terms}"] ","));
    }
    let count = binary.exponent().term_count();
    Ok(match query.exponent_value().map(|value| glimpse::number(&value)) {
        Ok(l) => sentence!(["l = {l}"] ", with {count} signed binary digits,"),
        Err(_too_long) => sentence!(["l"] ", with {count} signed binary digits,"),
    })
}

/// The section that takes the place of the case when no closed form is used.
fn direct_method() -> Section {
    let paragraphs = vec![paragraph!("No closed form is used: the inverse comes from Euclid's algorithm.")];
    Section { title: "Method", paragraphs }
}

/// The section that says which closed form applies, and why.
fn case(query: &AnyQuery, derivation: &Derivation) -> Section {
    let Derivation { case, parameters, mirrored, origin, .. } = derivation;
    let Case { label, source, marked: (condition, corrections), .. } = case;
    let corrections =
        corrections.iter().map(|correction| paragraph!("Correction to the printed text: " {correction.parts}));
    if let Origin::PolynomialExponent(polynomial) = origin {
        let (exponent, identity) = &**polynomial;
        let mut paragraphs = quotient::paragraphs(query.n(), derivation, exponent, identity);
        paragraphs.extend(corrections);
        return Section { title: "Case", paragraphs };
    }
    let mut paragraphs = Vec::new();
    if let Origin::Shifted(shifted) = origin {
        paragraphs.push(shift_of_member(shifted));
    }
    if *mirrored && let Some(shape) = matrices::shape(query, derivation) {
        let e = shape.m - shape.e;
        paragraphs.push(paragraph!("The propositions need an odd " ["e"] ", so solve for " ["n - r"]
            ", where " ["e"] " becomes " ["m - e = {e}"] "."));
    }
    paragraphs.push(paragraph!("Case {label} ({source}) applies, because " {condition.parts} "."));
    if !parameters.is_empty() {
        let values: Vec<_> = parameters.iter().map(|(symbol, value)| format!("{symbol} = {value}")).collect();
        let values = values.join(", ");
        paragraphs.push(paragraph!("Here " ["{values}"] "."));
    }
    if let Origin::Cyclotomic { .. } = origin {
        paragraphs
            .push(paragraph!("The inverse is a sum of powers of " ["2^r"] " whose coefficients have period " ["N"]
            ", divided by " ["D"] ". The order " ["N"] " is the least for which " ["F"] " divides " ["z^N - 1"] "."));
    }
    paragraphs.extend(corrections);
    if *mirrored {
        paragraphs.push(paragraph!("Back to " ["r"] ": column " ["j"] " of the inverse is column " ["2 - j"]
            " for " ["n - r"] ", and of the carry column " ["-j"] "."));
    }
    Section { title: "Case", paragraphs }
}

/// Explains that the exponent is ± a power of 2 times a family's member, and what that does to the inverse.
fn shift_of_member(Shifted { member, negative, shift }: &Shifted) -> Paragraph {
    let Member { family, shape: Shape { d, m, e }, r, .. } = member;
    let name = family.name;
    let sign = if *negative { "-" } else { "" };
    let with_r = if *r > 0 { sentence!(" with "["r = {r}, d = {d}, m = {m}, e = {e}"]) } else { Sentence::default() };
    paragraph!("The exponent is " ["{sign}2^{shift}"] " times the {name} exponent" {with_r.0}
        ". So the inverse is that one's times " ["{sign}2^(-{shift})"] ", as the digits below are.")
}

/// The section that gives the inverse, its weight, and what is known of the map.
fn result(answer: &Answer, inverse: &AnyInverse) -> Result<Section> {
    let n = answer.query.n();
    let weight = inverse.weight();
    let degree = glimpse::number(&inverse.degree());
    let mut paragraphs = Vec::new();
    if n == 1 {
        // A number of a prime field gets copied into programs, so it is never cut short.
        let value = inverse.value()?;
        paragraphs.push(paragraph!("The inverse is " ["{value}"] "."));
    } else if answer.query.is_odd() {
        let value = glimpse::number(&inverse.value()?);
        paragraphs.push(paragraph!("The inverse is " ["{value}"] ", of weight {weight} and degree " ["{degree}"] "."));
    } else {
        let (binary, _is_cut) = glimpse::expansion(Radix::Binary, inverse.bits()?, 0..n)?;
        paragraphs.push(paragraph!("In binary the inverse is " ["{binary}"] ", of weight {weight}."));
        if n <= glimpse::MAX_DECIMAL_BITS {
            let value = glimpse::number(&inverse.value()?);
            paragraphs.push(paragraph!("In decimal it is " ["{value}"] "."));
        }
    }
    for Fact { topic, finding, is_clause } in answer.facts(inverse)? {
        let clause = if is_clause { capitalised(&finding) } else { format!("The {topic} is {finding}") };
        paragraphs.push(paragraph!("{clause}."));
    }
    Ok(Section { title: "Result", paragraphs })
}
