//! Writes the short report that one query prints by default: a title, then labelled lines.
//!
//! Long values are shown only by their two ends, so the report of a closed form takes no longer for a huge n.

use std::io::Write;
use std::ops::Range;

use num_bigint::{BigInt, BigUint};
use num_traits::Signed;

use super::sentence::{Sentence, sentence};
use super::wrap::write_wrapped;
use crate::cli::answer::glimpse::{self, MAX_DECIMAL_BITS};
use crate::cli::answer::{Answer, Fact, MAX_STREAMED, Radix, Settings, letters_text, ratio_text};
use crate::cli::sweep::WrittenQuery;
use crate::cli::terminal::Result;
use crate::form::Case;
use crate::number::Exponent;
use crate::proof::{Check, Equations};
use crate::query::{AnyInverse, AnyQuery, Inverse, Query, Sequence};
use crate::system::MAX_BIGINT_BITS;

/// A label and its text.
type Line = (&'static str, String);

/// Writes the report of an answer. `was_expected` says that `--expect` gave a value, and that the value is right.
pub fn write(out: &mut impl Write, answer: &Answer, was_expected: bool) -> Result<()> {
    let inverse = answer.inverse()?;
    let value_lines = match inverse {
        AnyInverse::Binary(inverse) => binary_lines(inverse, answer.settings)?,
        AnyInverse::Odd(_) if answer.query.n() == 1 => prime_field_lines(answer, inverse)?,
        AnyInverse::Odd(_) => odd_lines(answer, inverse)?,
    };
    let mut lines = notation_lines(answer.written)?;
    // The title has a short prime itself, and calls a long one p.
    if glimpse::has_long_prime(answer.query) {
        lines.push(("prime p", answer.query.characteristic().to_string()));
    }
    lines.extend(value_lines);
    // The checks are listed after the digits have been read, since reading them can add the product check.
    for check in inverse.checks() {
        lines.push(("checks", format!("{}: {}", check.name(), finding(&check, answer.query))));
    }
    if was_expected {
        lines.push(("expected", "the value given is right".into()));
    }
    let facts = answer.facts(inverse)?.into_iter().map(|Fact { topic, finding, .. }| (topic, finding));

    write_wrapped(out, "", &title(answer.query).to_string())?;
    write_paragraph(out, &lines)?;
    write_paragraph(out, &Vec::from_iter(facts))
}

/// Writes a blank line and then the lines, unless there are none. Lines in a row with one label show it once.
fn write_paragraph(out: &mut impl Write, lines: &[Line]) -> Result<()> {
    if !lines.is_empty() {
        writeln!(out)?;
    }
    for (index, (label, text)) in lines.iter().enumerate() {
        let label = if index > 0 && lines[index - 1].0 == *label { "" } else { label };
        write_wrapped(out, &format!("  {label:<13} "), text)?;
    }
    Ok(())
}

/// The lines on how the user wrote the query: the values of its letters, and the exponent if it is a fraction or has
/// been reduced.
fn notation_lines(written: &WrittenQuery) -> Result<Vec<Line>> {
    let mut lines = Vec::new();
    if let Some(letters) = letters_text(written) {
        lines.push(("letters", letters));
    }
    if let Some(notation) = &written.notation
        && let Some(fraction) = &notation.fraction
    {
        lines.push(("fraction", format!("{}, which stands for the residue below", ratio_text(fraction))));
    } else if let Some(given) = written.exponent.as_ref().and_then(|sum| sum.written_out(MAX_DECIMAL_BITS)) {
        // A short number that is not negative is less than any long modulus.
        let query = &written.query;
        if given.is_negative() || (query.width() <= given.bits() && given != query.exponent_value()?.into()) {
            lines.push(("given", format!("{}, which stands for the residue below", glimpse::signed(&given))));
        }
    }
    Ok(lines)
}

/// What a check found, as a clause in lower case with no full stop.
pub fn finding(check: &Check, query: &AnyQuery) -> String {
    match (check, query.n()) {
        (Check::Carry(_), 1) => "the add-with-carry equation holds".into(),
        (Check::Carry(Equations::OneByOne { .. }), n) => format!("all {n} add-with-carry equations hold"),
        (Check::Carry(_), n) => format!("all {n} add-with-carry equations hold, taken in sums"),
        (Check::Bigint, _) => "direct inversion gives the same digits".into(),
        (Check::Product(stretches), _) if stretches[0] == (0..query.width()) => {
            format!("all {} binary digits multiply out to those of 1", query.width())
        }
        (Check::Product(stretches), _) => {
            let positions: Vec<_> = stretches.iter().map(|read| format!("{}..{}", read.start, read.end - 1)).collect();
            format!("the digits shown, at {}, multiply out to those of 1", positions.join(" and "))
        }
    }
}

/// The text with its first letter in upper case. The text must start with an ASCII character.
pub(super) fn capitalised(text: &str) -> String {
    text[..1].to_uppercase() + &text[1..]
}

/// The title of a report, a derivation or a picture, such as "Kasami exponent with r = 4, modulo 2^21 - 1".
pub fn title(query: &AnyQuery) -> Sentence {
    let name = match query.family_name() {
        "exp" => "Exponent".into(),
        name => name.split('-').map(capitalised).collect::<Vec<_>>().join("-") + " exponent",
    };
    let with_r = query.r().map(|r| sentence!(" with " ["r = {r}"] ",")).unwrap_or_default();
    let modulus = glimpse::modulus(query);
    sentence!("{name}" {with_r.0} " modulo " ["{modulus}"])
}

/// A number in decimal. A long one is cut short or left out, with a hint that `--print field` gives all of it.
fn decimal(value: &BigUint, field: &str) -> String {
    if value.bits() > MAX_DECIMAL_BITS {
        return format!("{} bits long (--print {field})", value.bits());
    }
    match value.to_string() {
        whole if whole.len() <= glimpse::WHOLE => whole,
        whole => format!("{} ({} digits: --print {field})", glimpse::text(&whole), whole.len()),
    }
}

/// The lines on the exponent and its inverse in characteristic 2.
fn binary_lines(inverse: &Inverse, settings: &Settings) -> Result<Vec<Line>> {
    let query = inverse.query;
    let n = query.n();
    let exponent = exponent_text(query)?;
    let in_decimal = match n {
        ..=MAX_DECIMAL_BITS => decimal(&inverse.to_biguint()?, "dec"),
        _ if n <= MAX_BIGINT_BITS => "long in decimal (--print dec)".into(),
        _ => "too long for decimal".into(),
    };
    // The digits in a window. If they are cut short, a hint names the options that print them all.
    let expansion = |radix, field: &str, window: Range<u64>| -> Result<String> {
        let needs_window = window.end - window.start > MAX_STREAMED || window != (0..n);
        let window_option = if needs_window { " --bits LO..HI" } else { "" };
        let (text, is_cut) = glimpse::expansion(radix, inverse.bits(), window)?;
        Ok(if is_cut { format!("{text} (--print {field}{window_option})") } else { text })
    };
    let mut lines = vec![
        ("exponent", format!("{exponent}, of degree {}", query.exponent().weight())),
        ("inverse", in_decimal),
        ("hex", expansion(Radix::Hex, "hex", 0..n)?),
        ("binary", expansion(Radix::Binary, "bin", 0..n)?),
    ];
    if let Some(window) = &settings.bits {
        let digits = expansion(Radix::Binary, "bin", window.clone())?;
        lines.push(("bits", format!("{}..{}: {digits}", window.start, window.end - 1)));
    }
    lines.push(("weight", format!("{}, the degree of the inverse map", inverse.weight())));
    lines.push(match inverse.case() {
        Some(case) => ("case", case_text(case, query, inverse)),
        None => direct_method_line(),
    });
    Ok(lines)
}

/// A binary exponent as its signed terms, its value, or both, as far as each is short enough to show.
fn exponent_text(query: &Query) -> Result<String> {
    let exponent = query.exponent();
    let bits = exponent.bits();
    let value = if bits <= MAX_DECIMAL_BITS { Some(decimal(&exponent.value()?, "exponent")) } else { None };
    Ok(match (glimpse::terms(exponent), value) {
        (Some(terms), Some(value)) if terms != value => {
            format!("{terms} {} {value}", if is_sum_of_its_terms(exponent)? { '=' } else { '≡' })
        }
        (_, Some(only)) | (Some(only), None) => only,
        (None, None) => format!("{bits} bits long (--print exponent)"),
    })
}

/// Whether the terms of a short exponent add up to its reduced value itself. A family's may be only congruent to it.
fn is_sum_of_its_terms(exponent: &Exponent) -> Result<bool> {
    let terms = exponent.terms();
    let is_short = terms.iter().all(|term| term.shift <= MAX_DECIMAL_BITS + 1);
    let sum = || terms.iter().map(|term| BigInt::from(term.sign) << term.shift).sum::<BigInt>();
    Ok(is_short && sum() == exponent.value()?.into())
}

/// Names a closed form and its source, such as `4b: Kölsch, Proposition 4(b); d = 1, e = 16, by way of n - r`.
fn case_text(Case { label, source, corrections, .. }: &Case, query: &Query, inverse: &Inverse) -> String {
    // The correction for a polynomial family is to the paper's table of exponents, and not to the source named here.
    let is_polynomial_family = query.family().is_some_and(|family| !family.polynomials.is_empty());
    let corrected = if corrections.is_empty() || is_polynomial_family { "" } else { " as corrected" };
    let shape = query.shape().map(|shape| format!("; d = {}, e = {}", shape.d, shape.e)).unwrap_or_default();
    let mirrored = if inverse.is_mirrored() { ", by way of n - r" } else { "" };
    format!("{label}: {source}{corrected}{shape}{mirrored}")
}

/// The line that takes the place of the case when no closed form is used.
fn direct_method_line() -> Line {
    ("method", "bigint: direct inversion".into())
}

/// The lines for an odd prime field, where n = 1. Its numbers get copied into programs, so none is cut short.
fn prime_field_lines(answer: &Answer, inverse: &AnyInverse) -> Result<Vec<Line>> {
    let query = answer.query;
    let value = inverse.value()?;
    let hex_digits = query.width().div_ceil(4) as usize;
    Ok(vec![
        ("exponent", query.exponent_value()?.to_string()),
        ("inverse", value.to_string()),
        ("hex", format!("0x{value:0hex_digits$x}")),
        direct_method_line(),
    ])
}

/// The lines on the exponent and its inverse in odd characteristic, for n above 1.
fn odd_lines(answer: &Answer, inverse: &AnyInverse) -> Result<Vec<Line>> {
    let query = answer.query;
    let digits = odd_digits_text(answer, inverse)?;
    let degree = glimpse::number(&query.exponent_degree());
    Ok(vec![
        ("exponent", format!("{}, of degree {degree}", decimal(&query.exponent_value()?, "exponent"))),
        ("inverse", decimal(&inverse.value()?, "dec")),
        ("hex", glimpse::expansion(Radix::Hex, inverse.bits()?, 0..query.width())?.0),
        ("digits", digits),
        ("weight", inverse.weight().to_string()),
        ("degree", decimal(&inverse.degree(), "degree")),
        direct_method_line(),
    ])
}

/// The inverse's digits in base p, highest first. Of a long list, only the two ends are shown.
fn odd_digits_text(answer: &Answer, inverse: &AnyInverse) -> Result<String> {
    const CHARACTERS_AT_EACH_END: u64 = 36;
    const MAX_DIGITS_AT_EACH_END: u64 = 12;
    let width_with_comma = glimpse::number(&answer.query.characteristic()).len() as u64 + 1;
    let shown = (CHARACTERS_AT_EACH_END / width_with_comma).clamp(1, MAX_DIGITS_AT_EACH_END);
    let joined = |window| {
        // Only a binary inverse gives another kind of sequence.
        let Sequence::Integers { entries, .. } = inverse.digits(window)? else { return Ok(String::new()) };
        Ok(entries.map(|digit| glimpse::number(digit.magnitude())).collect::<Vec<_>>().join(","))
    };
    let Range { start, end } = answer.window();
    if end - start <= 2 * shown {
        joined(start..end)
    } else {
        Ok(format!("{},...,{} (--print digits)", joined(end - shown..end)?, joined(start..start + shown)?))
    }
}
