//! What a derivation says, section by section.

use anyhow::Result;

use super::{Block, Section};
use crate::cli::answer::{Answer, Radix, glimpse};
use crate::cli::write::sentence::{Sentence, sentence};
use crate::cli::write::{report, spelling};
use crate::form::derived::polynomial_exponent::PolynomialExponent;
use crate::form::family::Member;
use crate::form::shifted::Shifted;
use crate::form::{Case, Derivation, Origin, require_memory_for_runs};
use crate::number::Exponent;
use crate::pattern::{Pattern, RowGroup, Shape};
use crate::proof::{Check, Equations};
use crate::query::{AnyInverse, AnyQuery, Inverse};

/// Up to this n, the matrices are also written out, and turned into binary digits step by step.
const MAX_WRITTEN_OUT_N: u64 = 64;

/// The columns of a written-out matrix that fit across a page.
const GRID_COLUMNS: usize = 16;

/// The digits shown at each end of a long block.
const BLOCK_END: usize = 16;

macro_rules! said {
    ($($part:tt)+) => { Block::Sentence(sentence!($($part)+)) };
}

pub(super) fn all(answer: &Answer) -> Result<Vec<Section>> {
    let (query, solution) = (answer.query, answer.solution()?);
    require_memory_for_runs(solution.binary().map_or(0, Inverse::unwritten_digits))?;
    let derivation = solution.binary().and_then(Inverse::derivation);
    let mut sections = vec![parameters(query)?, case(query, derivation.as_ref())];
    sections.extend(derivation.as_ref().map(|derivation| matrices(query, derivation)));
    // The result reads digits, and the proof says which of them were verified.
    let result = result(answer, solution)?;
    sections.push(proof(query, solution, derivation.as_ref()));
    let written_out = solution.binary().zip(query.shape()).filter(|_| query.n() <= MAX_WRITTEN_OUT_N);
    sections.extend(written_out.map(|(inverse, shape)| to_binary(inverse, shape)));
    sections.push(result);
    Ok(sections)
}

fn parameters(query: &dyn AnyQuery) -> Result<Section> {
    let n = query.n();
    let exponent = match query.binary().map(|query| (glimpse::terms(query.exponent()), query.exponent().term_count())) {
        Some((Some(terms), _)) => sentence!(["l = {terms}"] ","),
        Some((None, count)) => match query.exponent_value().map(|value| glimpse::number(&value)) {
            Ok(l) => sentence!(["l = {l}"] ", with {count} signed binary digits,"),
            Err(_too_long) => sentence!(["l"] ", with {count} signed binary digits,"),
        },
        None => {
            let (l, p) = (glimpse::number(&query.exponent_value()?), query.characteristic());
            sentence!(["l = {l}"] ", with " ["p = {p}"])
        }
    };
    let mut blocks = vec![said!("The exponent is " {exponent.0} " and " ["n = {n}"] ".")];
    if let Some((r, Shape { d, m, e })) = query.r().zip(query.shape()) {
        let reduced = r % n;
        blocks.extend(
            (r >= n).then(|| said!("Only " ["r mod n = {reduced}"] " matters, since " ["2^n"] " is congruent to 1.")),
        );
        blocks.push(said!("With " ["r = {r}"] " we have " ["d = gcd(n, r) = {d}"] " and " ["m = n/d = {m}"] "."));
        blocks.push(said!("The inverse of " ["r/d"] " modulo " ["m"] " is " ["e = {e}"] "."));
    }
    Ok(Section { title: "Parameters", blocks })
}

fn case(query: &dyn AnyQuery, derivation: Option<&Derivation>) -> Section {
    let Some(Derivation { case: Case { label, source, marked, .. }, parameters, mirrored, origin, .. }) = derivation
    else {
        let blocks = vec![said!("No closed form is used: the inverse comes from Euclid's algorithm.")];
        return Section { title: "Method", blocks };
    };
    let mut blocks = Vec::new();
    if let Origin::Shifted(Shifted { member: Member { family, shape: Shape { d, m, e }, r, .. }, negative, shift }) =
        origin
    {
        let (name, sign) = (family.name, if *negative { "-" } else { "" });
        let with_r =
            if *r > 0 { sentence!(" with "["r = {r}, d = {d}, m = {m}, e = {e}"]) } else { Sentence::default() };
        blocks.push(said!("The exponent is " ["{sign}2^{shift}"] " times the {name} exponent" {with_r.0}
            ". So the inverse is that one's times " ["{sign}2^(-{shift})"] ", as the digits below are."));
    }
    if let Some(e) = matrix_shape(query, derivation).filter(|_| *mirrored).map(|shape| shape.m - shape.e) {
        blocks
            .push(said!("The propositions need an odd " ["e"] ", so solve for " ["n - r"] ", where " ["e"] " becomes "
            ["m - e = {e}"] "."));
    }
    blocks.push(said!("Case {label} ({source}) applies, because " {marked.0.parts} "."));
    let values = parameters.iter().map(|(symbol, value)| format!("{symbol} = {value}")).collect::<Vec<_>>().join(", ");
    blocks.extend((!values.is_empty()).then(|| said!("Here " ["{values}"] ".")));
    if let Origin::PolynomialExponent(tied) = origin {
        let (tie @ PolynomialExponent { m, c, shift, .. }, identity) = &**tied;
        let [f, g] = [&tie.f, &tie.modulus()].map(|polynomial| spelling::polynomial(polynomial, 'w'));
        blocks.push(said!("With " ["n = {m}k + {c}"] " and " ["w = 2^k"] ", the exponent is " ["2^{shift} F"] " for " ["F = {f}"]
            ", and the modulus is " ["G = {g}"] ". They satisfy " ["A F + B G = R"] ":"));
        let identity = spelling::identity(identity, [f, g], 'w');
        blocks.push(Block::Equation(sentence!(["{identity}"])));
        blocks.push(
            said!("So the inverse of " ["F"] " is " ["(κ G + A)/R"] " for some " ["κ"] ". Its digits have period " ["p"]
            " between the powers of " ["w"] "."),
        );
    }
    blocks.extend(marked.1.iter().map(|correction| said!("Correction to the printed text: " {correction.parts})));
    if *mirrored {
        blocks.push(said!("Back to " ["r"] ": column " ["j"] " of the inverse is column " ["2 - j"] " for " ["n - r"]
            ", and of the carry column " ["-j"] "."));
    }
    Section { title: "Case", blocks }
}

/// The shape of the r-matrices, which a shift of a family's member has too.
fn matrix_shape(query: &dyn AnyQuery, derivation: Option<&Derivation>) -> Option<Shape> {
    match derivation.map(|derivation| &derivation.origin) {
        Some(Origin::Shifted(Shifted { member, .. })) if member.r > 0 => Some(member.shape),
        _ => query.shape(),
    }
}

fn matrices(query: &dyn AnyQuery, derivation: &Derivation) -> Section {
    let shape = matrix_shape(query, Some(derivation));
    let mut blocks = vec![match shape {
        Some(_) => said!("Entry " ["(i, j)"] " is digit " ["(i - jr) mod n"] ". A power repeats its block."),
        None => said!("The digits run from the lowest to the highest. A power repeats its block."),
    }];
    let is_one_row = shape.is_none_or(|shape| shape.d == 1);
    for (name, groups) in [("inverse", &derivation.inverse), ("carry", &derivation.carry)] {
        let separator = if groups.iter().all(|group| are_single_digits(&group.entries)) { "" } else { "," };
        for &RowGroup { first, last, step, ref entries, .. } in groups {
            let rows = match (last - first) / step {
                _ if is_one_row => String::new(),
                0 => format!(", row {first}"),
                _ if step == 1 => format!(", rows {first} to {last}"),
                1 => format!(", rows {first}, {last}"),
                _ => format!(", rows {first}, {}, ..., {last}", first + step),
            };
            blocks.push(Block::Row(format!("{name}{rows}"), run_notation(entries, separator)));
        }
    }
    Section { title: if shape.is_some() { "Matrices" } else { "Sequences" }, blocks }
}

fn are_single_digits(patterns: &[Pattern]) -> bool {
    patterns.iter().all(|pattern| match pattern {
        Pattern::Digits(digits) => digits.iter().all(|digit| (0..10).contains(digit)),
        Pattern::Repeat(inner, _) => are_single_digits(inner),
    })
}

/// `0 (01)^3`.
fn run_notation(patterns: &[Pattern], separator: &str) -> String {
    let joined = |digits: &[i8]| digits.iter().map(i8::to_string).collect::<Vec<_>>().join(separator);
    let piece = |pattern: &Pattern| match pattern {
        Pattern::Digits(digits) if digits.len() <= 3 * BLOCK_END => joined(digits),
        Pattern::Digits(digits) => joined(&digits[..BLOCK_END]) + "..." + &joined(&digits[digits.len() - BLOCK_END..]),
        Pattern::Repeat(inner, copies) => format!("({})^{copies}", run_notation(inner, separator)),
    };
    patterns.iter().map(piece).collect::<Vec<_>>().join(" ")
}

/// Σ t_j a_(i-j), with `entry` naming the digit for each shift.
fn right_side(exponent: &Exponent, entry: impl Fn(u64) -> String) -> String {
    let signed =
        exponent.terms().iter().map(|term| format!("{} {}", if term.sign > 0 { '+' } else { '-' }, entry(term.shift)));
    signed.collect::<Vec<_>>().join(" ").trim_start_matches("+ ").into()
}

fn proof(query: &dyn AnyQuery, solution: &dyn AnyInverse, derivation: Option<&Derivation>) -> Section {
    let n = query.n();
    let exponent = match derivation.map(|derivation| &derivation.origin) {
        Some(Origin::Shifted(shifted)) => Some(shifted.exponent()),
        _ => query.binary().map(|query| query.exponent().clone()),
    };
    let mut blocks = vec![
        match exponent.as_ref().map(Exponent::carry_range).map(|range| (range.start, range.end - 1)) {
            Some((low, high)) => said!("By Theorem 1 in Kölsch, digits " ["a_i"]
            " give the inverse exactly when there are carries " ["{low} <= c_i <= {high}"] " with"),
            None => {
                said!("Write " ["l = sum_j t_j p^j"] ". By Theorem 1 in Kölsch, taken in base " ["p"] ", digits " ["a_i"]
            " give the inverse exactly when there are carries with")
            }
        },
    ];
    if let (Some(exponent), Some(r), Some(Shape { d, m, e })) = (&exponent, query.r(), query.shape()) {
        let entry = |row, shift| if shift == 0 { format!("a_({row},j)") } else { format!("a_({row},j+{})", shift / r) };
        let ([top, lower], last) = (["0", "i"].map(|row| right_side(exponent, |shift| entry(row, shift))), d - 1);
        blocks.push(Block::Equation(sentence!(["2c_(0,j) - c_({last},j+{e}) + [j = 0] = {top}"])));
        blocks.extend(
            (d > 1).then(|| Block::Equation(sentence!(["2c_(i,j) - c_(i-1,j) = {lower}"] " for " ["0 < i < {d}"]))),
        );
        blocks.push(said!("for all " ["j"] " modulo {m}."));
    } else {
        let entry = |shift| if shift == 0 { "a_i".into() } else { format!("a_(i-{shift})") };
        let few_terms = exponent.filter(|exponent| glimpse::terms(exponent).is_some());
        let side = few_terms.map_or("sum_j t_j a_(i-j)".into(), |exponent| right_side(&exponent, entry));
        let base = if query.is_odd() { "p " } else { "2" };
        blocks.push(Block::Equation(sentence!(["{base}c_i - c_(i-1) + [i = 0] = {side}"])));
        blocks.push(said!("for all " ["i"] " modulo {n}."));
    }
    blocks.extend(solution.checks().iter().map(|check| what_was_checked(check, query)));
    Section { title: "Proof", blocks }
}

fn what_was_checked(check: &Check, query: &dyn AnyQuery) -> Block {
    let n = query.n();
    match *check {
        Check::Carry(_) if n == 1 => said!("The one equation was evaluated, and holds."),
        Check::Carry(Equations::InOneSum) => {
            said!("All {n} equations hold, because their sum with weights " ["2^i"] " does.")
        }
        Check::Carry(equations @ (Equations::OneByOne { evaluated } | Equations::InWords { evaluated })) => {
            let how = if matches!(equations, Equations::InWords { .. }) { " in sums of up to 64" } else { "" };
            if evaluated < n {
                said!(
                    "All {n} equations hold: {evaluated} were evaluated{how}, and each of the others repeats one of those."
                )
            } else {
                said!("All {n} equations were evaluated{how}, and hold.")
            }
        }
        Check::Bigint | Check::Product(_) => {
            let finding = report::finding(check, query);
            let (initial, rest) = (finding[..1].to_uppercase(), &finding[1..]);
            said!("{initial}{rest}.")
        }
    }
}

fn to_binary(inverse: &Inverse, shape @ Shape { d, m, .. }: Shape) -> Section {
    let mut positions = vec![0; shape.n() as usize];
    for position in 0..shape.n() {
        let (row, column) = shape.locate(position);
        positions[(row * m + column) as usize] = position as i64;
    }
    let [digits, carries] = [inverse.matrix(), inverse.carry_matrix()]
        .map(|entries| entries.into_iter().flatten().map(i64::from).collect());
    let mut lines = vec![("column".to_string(), (0..m as i64).collect::<Vec<_>>())];
    for (name, entries) in [("carry", &carries), ("inverse", &digits), ("position", &positions)] {
        let label = |row| if d == 1 { name.into() } else { format!("{name}, row {row}") };
        lines.extend(
            <[i64]>::chunks(entries, m as usize).enumerate().map(|(row, entries)| (label(row), entries.to_vec())),
        );
    }

    let mut blocks = vec![said!("Each entry stands at position " ["(i - jr) mod n"] " of the binary expansion.")];
    for start in (0..m as usize).step_by(GRID_COLUMNS) {
        let part = |(label, numbers): &(String, Vec<i64>)| {
            (label.clone(), numbers[start..].iter().take(GRID_COLUMNS).copied().collect())
        };
        blocks.push(Block::Grid(lines.iter().map(part).collect()));
    }
    let order = (0..m).rev().map(|group| shape.locate(group * d).1.to_string()).collect::<Vec<_>>().join(", ");
    let upward = if d > 1 { ", each from the bottom up" } else { "" };
    blocks.push(said!("From the highest digit down, read the columns {order}{upward}."));
    Section { title: "From matrix to binary", blocks }
}

fn result(answer: &Answer, solution: &dyn AnyInverse) -> Result<Section> {
    let (n, weight, degree) = (answer.query.n(), solution.weight(), glimpse::number(&solution.degree()));
    let decimal = || solution.value().map(|value| glimpse::number(&value));
    let mut blocks = Vec::new();
    if n == 1 {
        let value = solution.value()?;
        blocks.push(said!("The inverse is " ["{value}"] "."));
    } else if answer.query.is_odd() {
        let value = decimal()?;
        blocks.push(said!("The inverse is " ["{value}"] ", of weight {weight} and degree " ["{degree}"] "."));
    } else {
        let (binary, _) = glimpse::expansion(Radix::Binary, solution, 0..n)?;
        blocks.push(said!("In binary the inverse is " ["{binary}"] ", of weight {weight}."));
        let value = (n <= glimpse::MAX_DECIMAL_BITS).then(decimal).transpose()?;
        blocks.extend(value.map(|value| said!("In decimal it is " ["{value}"] ".")));
    }
    blocks.extend(answer.properties.facts(solution)?.iter().map(|(topic, finding)| said!("On {topic}: {finding}.")));
    Ok(Section { title: "Result", blocks })
}
