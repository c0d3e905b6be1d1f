//! The short report for a person. It takes no longer for a larger n.

use std::io::Write;

use anyhow::Result;
use num_bigint::BigUint;

use super::table::Radix;
use crate::cli::answer::glimpse::{self, MAX_DECIMAL_BITS};
use crate::cli::answer::properties::{Properties, Uniformity};
use crate::cli::answer::{Answer, Solution};
use crate::cli::read::subject::Subject;
use crate::cli::run::options::{MAX_STREAMED, Options};
use crate::number::limits::{self, MAX_BIGINT_BITS};
use crate::property::coset::Class;
use crate::query::binary::Query;
use crate::query::inverse::Inverse;
use crate::query::odd;

/// Up to this n, a report cross-checks and searches the inverse's coset unasked.
pub const MAX_THOROUGH_N: u64 = 1 << 16;

/// Up to this n, a report measures what no theorem gives.
const MAX_MEASURED_N: u64 = 16;

/// A label and its text. An empty label continues the line before.
type Line = (&'static str, String);

pub fn write(out: &mut impl Write, answer: &Answer, options: &Options) -> Result<()> {
    let solution = answer.solution()?;
    let (mut lines, closing) = match solution {
        Solution::Binary(query, inverse) => {
            (binary_lines(query, inverse, options)?, map_lines(query, inverse, answer.properties(query))?)
        }
        Solution::Odd(query, inverse) => (odd_lines(query, inverse, options), Vec::new()),
    };
    lines.push(match answer.subject.n() {
        1 => ("checks", "carry: the add-with-carry equation holds".into()),
        n => ("checks", format!("carry: all {n} add-with-carry equations hold")),
    });
    if solution.is_cross_checked() {
        lines.push(("", "bigint: direct inversion gives the same digits".into()));
    }
    if options.verify {
        lines.push(("", "product: the digits shown multiply out to those of 1".into()));
    }
    if options.expect.is_some() {
        lines.push(("expected", "the value given is right".into()));
    }

    writeln!(out, "{}", title(answer.subject))?;
    for paragraph in [lines, closing].iter().filter(|paragraph| !paragraph.is_empty()) {
        writeln!(out)?;
        paragraph.iter().try_for_each(|(label, text)| writeln!(out, "  {label:<13} {text}"))?;
    }
    Ok(())
}

pub fn title(subject: &Subject) -> String {
    let Subject::Binary(query) = subject else { return format!("Exponent modulo {}", subject.modulus()) };
    let capitalised = |word: &str| word[..1].to_uppercase() + &word[1..];
    let name = query.family().map(|family| family.name.split('-').map(capitalised).collect::<Vec<_>>().join("-"));
    let r = query.r().map(|r| format!(" with r = {r},")).unwrap_or_default();
    format!("{}{r} modulo {}", name.map_or("Exponent".into(), |name| name + " exponent"), subject.modulus())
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

fn binary_lines(query: &Query, inverse: &Inverse, options: &Options) -> Result<Vec<Line>> {
    let (n, reduced) = (query.n(), query.exponent().reduced());
    let value = (reduced.bits() <= MAX_DECIMAL_BITS)
        .then(|| reduced.to_biguint())
        .transpose()?
        .map(|value| decimal(&value, "exponent"));
    let exponent = match (glimpse::terms(query.exponent()), value) {
        (Some(terms), Some(value)) if terms != value => format!("{terms} = {value}"),
        (_, Some(only)) | (Some(only), None) => only,
        (None, None) => format!("{} bits long (--print exponent)", reduced.bits()),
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
        ("exponent", format!("{exponent}, of degree {}", reduced.weight())),
        ("inverse", in_decimal),
        ("hex", expansion(Radix::Hex, "hex", 0..n)?),
        ("binary", expansion(Radix::Binary, "bin", 0..n)?),
    ];
    if let Some(window) = options.bits.clone() {
        lines.push((
            "bits",
            format!("{}..{}: {}", window.start, window.end - 1, expansion(Radix::Binary, "bin", window.clone())?),
        ));
    }
    lines.push(("weight", format!("{}, the degree of the inverse map", inverse.weight())));
    lines.push(match inverse.derivation() {
        Some(derivation) => {
            let corrected =
                if derivation.case.corrections.is_empty() || query.r().is_none() { "" } else { " as corrected" };
            let shape = query.shape().map(|shape| format!("; d = {}, e = {}", shape.d, shape.e)).unwrap_or_default();
            let mirrored = if derivation.mirrored { ", by way of n - r" } else { "" };
            ("case", format!("{}: {}{corrected}{shape}{mirrored}", derivation.case.label, derivation.case.source))
        }
        None => ("method", "bigint: direct inversion".into()),
    });
    Ok(lines)
}

/// What can be said at once about the map and its inverse.
pub fn map_lines(query: &Query, inverse: &Inverse, properties: &Properties) -> Result<Vec<Line>> {
    let (n, reduced) = (query.n(), query.exponent().reduced());
    let mut lines = Vec::new();
    let names = |classes: Vec<Class>| classes.iter().map(Class::to_string).reduce(|all, name| format!("{all}, {name}"));
    if let Some(names) = names(reduced.classes()).filter(|_| query.family().is_none()) {
        lines.push(("class", format!("the exponent is in the class {names}")));
    }
    if let Some(names) = (n <= MAX_THOROUGH_N).then(|| inverse.classes()).transpose()?.and_then(names) {
        lines.push((if lines.is_empty() { "class" } else { "" }, format!("the inverse is in the class {names}")));
    }

    let uniformity = if n <= MAX_MEASURED_N {
        Some(properties.uniformity(Some(inverse))?)
    } else {
        properties.proved_uniformity(Some(inverse), MAX_THOROUGH_N)
    };
    if let Some(uniformity) = uniformity {
        let apn = if uniformity.value() == 2 { " (APN)" } else { "" };
        let basis = match &uniformity {
            Uniformity::Proved(theorem) => format!("by theorem: {}", theorem.source),
            Uniformity::ProvedForInverse(theorem) => format!("by theorem for the inverse map: {}", theorem.source),
            Uniformity::Measured(_) => "measured".into(),
        };
        lines.push(("uniformity", format!("{}{apn}, {basis}", uniformity.value())));
    } else if n <= limits::MAX_MEASURED_N {
        lines.push(("uniformity", "not computed (--print uniformity)".into()));
    }
    if n <= MAX_MEASURED_N {
        lines.push(("nonlinearity", format!("{}, measured", properties.nonlinearity()?)));
    }

    // EA-equivalence keeps any degree above 1, which is the argument of Kölsch's Corollary 2.
    let (degree, inverse_degree) = (reduced.weight(), inverse.weight());
    if degree != inverse_degree && degree.min(inverse_degree) >= 2 {
        lines.push(("equivalence", "the degrees differ, so the map and its inverse are not EA-equivalent".into()));
    }
    Ok(lines)
}

fn odd_lines(query: &odd::Query, inverse: &odd::Inverse, options: &Options) -> Vec<Line> {
    const SHOWN: usize = 12;
    let window = options.window(query.n());
    let len = (window.end - window.start) as usize;
    let digits = || inverse.digits().iter().rev().skip((query.n() - window.end) as usize).take(len);
    let joined = |digits: &mut dyn Iterator<Item = BigUint>| {
        digits.map(|digit| glimpse::number(&digit)).collect::<Vec<_>>().join(",")
    };
    let digits = if len <= 2 * SHOWN {
        joined(&mut digits())
    } else {
        format!(
            "{},...,{} (--print digits)",
            joined(&mut digits().take(SHOWN)),
            joined(&mut digits().skip(len - SHOWN))
        )
    };
    let degree = glimpse::number(&query.exponent_digits().degree());
    vec![
        ("exponent", format!("{}, of degree {degree}", decimal(query.exponent(), "exponent"))),
        ("inverse", decimal(inverse.value(), "dec")),
        ("digits", digits),
        ("weight", inverse.digits().weight().to_string()),
        ("degree", decimal(&inverse.digits().degree(), "degree")),
        ("method", "bigint: direct inversion".into()),
    ]
}
