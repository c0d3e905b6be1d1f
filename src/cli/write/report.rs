//! The short report for a person. It takes no longer for a larger n.

use std::io::Write;
use std::ops::Range;

use anyhow::Result;
use num_bigint::BigUint;

use super::sentence::{Sentence, sentence};
use super::wrap::write_wrapped;
use crate::cli::answer::glimpse::{self, MAX_DECIMAL_BITS};
use crate::cli::answer::{Answer, MAX_STREAMED, Radix, Settings, letters_text, ratio_text};
use crate::cli::read::WrittenQuery;
use crate::form::Case;
use crate::number::MAX_BIGINT_BITS;
use crate::proof::{Check, Equations};
use crate::query::{AnyInverse, AnyQuery, Inverse, Query, Sequence};

/// A label and its text. An empty label continues the line before.
type Line = (&'static str, String);

/// `was_expected` if a claim was found right.
pub fn write(out: &mut impl Write, answer: &Answer, was_expected: bool) -> Result<()> {
    let solution = answer.solution()?;
    let mut lines = match answer.query.binary().zip(solution.binary()) {
        Some((query, inverse)) => binary_lines(query, inverse, answer.settings)?,
        None if answer.query.n() == 1 => prime_field_lines(answer, solution)?,
        None => odd_lines(answer, solution)?,
    };
    lines.splice(..0, notation_lines(answer.posed));
    for (index, check) in solution.checks().iter().enumerate() {
        let label = if index == 0 { "checks" } else { "" };
        lines.push((label, format!("{}: {}", check.name(), finding(check, answer.query))));
    }
    lines.extend(was_expected.then(|| ("expected", "the value given is right".into())));
    let facts = answer.properties.facts(solution)?;

    write_wrapped(out, "", &title(answer.query).to_string())?;
    for paragraph in [lines, facts].iter().filter(|paragraph| !paragraph.is_empty()) {
        writeln!(out)?;
        paragraph.iter().try_for_each(|(label, text)| write_wrapped(out, &format!("  {label:<13} "), text))?;
    }
    Ok(())
}

fn notation_lines(posed: &WrittenQuery) -> impl Iterator<Item = Line> {
    let fraction = posed.notation.as_ref().and_then(|notation| notation.fraction.as_ref());
    let fraction =
        fraction.map(|value| ("fraction", format!("{}, which stands for the residue below", ratio_text(value))));
    letters_text(posed).map(|letters| ("letters", letters)).into_iter().chain(fraction)
}

/// What a check found.
pub fn finding(check: &Check, query: &dyn AnyQuery) -> String {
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

pub fn title(query: &dyn AnyQuery) -> Sentence {
    let capitalised = |word: &str| word[..1].to_uppercase() + &word[1..];
    let name = match query.family_name() {
        "exp" => "Exponent".into(),
        name => name.split('-').map(capitalised).collect::<Vec<_>>().join("-") + " exponent",
    };
    let (r, modulus) = (query.r().map(|r| sentence!(" with " ["r = {r}"] ",")), glimpse::modulus(query));
    sentence!("{name}" {r.unwrap_or_default().0} " modulo " ["{modulus}"])
}

fn decimal(value: &BigUint, field: &str) -> String {
    if value.bits() > MAX_DECIMAL_BITS {
        return format!("{} bits long (--print {field})", value.bits());
    }
    match value.to_string() {
        whole if whole.len() <= glimpse::WHOLE => whole,
        whole => format!("{} ({} digits: --print {field})", glimpse::text(&whole), whole.len()),
    }
}

fn binary_lines(query: &Query, inverse: &Inverse, settings: &Settings) -> Result<Vec<Line>> {
    let n = query.n();
    let bits = query.exponent().bits();
    let value = (bits <= MAX_DECIMAL_BITS)
        .then(|| query.exponent().value())
        .transpose()?
        .map(|value| decimal(&value, "exponent"));
    let exponent = match (glimpse::terms(query.exponent()), value) {
        (Some(terms), Some(value)) if terms != value => format!("{terms} = {value}"),
        (_, Some(only)) | (Some(only), None) => only,
        (None, None) => format!("{bits} bits long (--print exponent)"),
    };
    let in_decimal = match n {
        ..=MAX_DECIMAL_BITS => decimal(&inverse.to_biguint()?, "dec"),
        _ if n <= MAX_BIGINT_BITS => "long in decimal (--print dec)".into(),
        _ => "too long for decimal".into(),
    };
    let expansion = |radix, field: &str, window: std::ops::Range<u64>| {
        let needs_window = window.end - window.start > MAX_STREAMED || window != (0..n);
        glimpse::expansion(radix, inverse, window).map(|glimpse| match glimpse {
            (text, true) => format!("{text} (--print {field}{})", if needs_window { " --bits LO..HI" } else { "" }),
            (text, false) => text,
        })
    };
    let mut lines = vec![
        ("exponent", format!("{exponent}, of degree {}", query.exponent().weight())),
        ("inverse", in_decimal),
        ("hex", expansion(Radix::Hex, "hex", 0..n)?),
        ("binary", expansion(Radix::Binary, "bin", 0..n)?),
    ];
    if let Some(window) = settings.bits.clone() {
        lines.push((
            "bits",
            format!("{}..{}: {}", window.start, window.end - 1, expansion(Radix::Binary, "bin", window.clone())?),
        ));
    }
    lines.push(("weight", format!("{}, the degree of the inverse map", inverse.weight())));
    lines.push(match inverse.case() {
        Some(Case { label, source, corrections, .. }) => {
            let corrected = if corrections.is_empty() || query.family().is_some_and(|family| !family.tied.is_empty()) {
                ""
            } else {
                " as corrected"
            };
            let shape = query.shape().map(|shape| format!("; d = {}, e = {}", shape.d, shape.e)).unwrap_or_default();
            let mirrored = if inverse.is_mirrored() { ", by way of n - r" } else { "" };
            ("case", format!("{label}: {source}{corrected}{shape}{mirrored}"))
        }
        None => ("method", "bigint: direct inversion".into()),
    });
    Ok(lines)
}

/// These numbers get copied into programs, so they are whole.
fn prime_field_lines(answer: &Answer, solution: &dyn AnyInverse) -> Result<Vec<Line>> {
    let (query, inverse) = (answer.query, solution.value()?);
    Ok(vec![
        ("prime p", query.characteristic().to_string()),
        ("exponent", query.exponent_value()?.to_string()),
        ("inverse", inverse.to_string()),
        ("hex", format!("0x{inverse:00$x}", query.width().div_ceil(4) as usize)),
        ("method", "bigint: direct inversion".into()),
    ])
}

fn odd_lines(answer: &Answer, solution: &dyn AnyInverse) -> Result<Vec<Line>> {
    let shown = (36 / (glimpse::number(&answer.query.characteristic()).len() as u64 + 1)).clamp(1, 12);
    let joined = |window| match solution.digits(window) {
        Sequence::Integers { entries, .. } => {
            entries.map(|digit| glimpse::number(digit.magnitude())).collect::<Vec<_>>().join(",")
        }
        _ => String::new(),
    };
    let digits = match answer.window() {
        window if window.end - window.start <= 2 * shown => joined(window),
        Range { start, end } => {
            format!("{},...,{} (--print digits)", joined(end - shown..end), joined(start..start + shown))
        }
    };
    let degree = glimpse::number(&answer.query.exponent_degree());
    Ok(vec![
        ("prime p", answer.query.characteristic().to_string()),
        ("exponent", format!("{}, of degree {degree}", decimal(&answer.query.exponent_value()?, "exponent"))),
        ("inverse", decimal(&solution.value()?, "dec")),
        ("hex", glimpse::expansion(Radix::Hex, solution, 0..answer.query.width())?.0),
        ("digits", digits),
        ("weight", solution.weight().to_string()),
        ("degree", decimal(&solution.degree(), "degree")),
        ("method", "bigint: direct inversion".into()),
    ])
}
