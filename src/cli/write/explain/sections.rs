//! What a derivation says, section by section.

use anyhow::Result;

use super::{Block, Piece, Section};
use crate::cli::answer::{Answer, glimpse};
use crate::cli::write::report;
use crate::cli::write::table::Radix;
use crate::form::Derivation;
use crate::pattern::matrix::Shape;
use crate::pattern::notation::{Pattern, RowGroup};
use crate::query::binary::Query;
use crate::query::inverse::Inverse;
use crate::query::odd;

/// Up to this n, the matrices are also written out, and turned into binary digits step by step.
const MAX_WRITTEN_OUT_N: u64 = 64;

/// The columns of a written-out matrix that fit across a page.
const GRID_COLUMNS: usize = 16;

/// A longer block is shown by its ends.
const MAX_BLOCK: usize = 48;

macro_rules! sentence {
    ($($text:tt)+) => { Block::Sentence(format!($($text)+)) };
}

pub(super) fn binary<'q>(answer: &Answer<'q>, query: &'q Query, inverse: &Inverse) -> Result<Vec<Section>> {
    let derivation = inverse.derivation();
    let mut sections = vec![parameters(query), case(query, derivation.as_ref())];
    sections.extend(derivation.as_ref().map(|derivation| matrices(query, derivation)));
    sections.push(equations(query, inverse, derivation.as_ref()));
    sections
        .extend(query.shape().filter(|_| query.n() <= MAX_WRITTEN_OUT_N).map(|shape| to_binary(query, inverse, shape)));

    let (binary, _) = glimpse::expansion(Radix::Binary, inverse, 0..query.n())?;
    let mut blocks = vec![sentence!("In binary the inverse is {binary}, of weight {}.", inverse.weight())];
    if query.n() <= glimpse::MAX_DECIMAL_BITS {
        blocks.push(sentence!("In decimal it is {}.", glimpse::number(&inverse.to_biguint()?)));
    }
    for (label, text) in report::map_lines(query, inverse, answer.properties(query))? {
        blocks.push(match text.strip_prefix("the ") {
            Some(rest) => sentence!("The {rest}."),
            None => sentence!("The {label} is {text}."),
        });
    }
    sections.push(Section { title: "Result", blocks });
    Ok(sections)
}

fn parameters(query: &Query) -> Section {
    let (n, exponent) = (query.n(), query.exponent());
    let terms = glimpse::terms(exponent).map_or_else(
        || format!("l, with {} signed binary digits,", exponent.terms().len()),
        |terms| format!("l = {terms},"),
    );
    let mut blocks = vec![sentence!("The exponent is {terms} and n = {n}.")];
    if let Some((r, Shape { d, m, e, .. })) = query.r().zip(query.shape()) {
        if r >= n {
            blocks.push(sentence!("Only r mod n = {} matters, since 2^n is congruent to 1.", r % n));
        }
        blocks.push(sentence!("With r = {r} we have d = gcd(n, r) = {d} and m = n/d = {m}."));
        blocks.push(sentence!("The inverse of r/d modulo m is e = {e}."));
    }
    Section { title: "Parameters", blocks }
}

fn case(query: &Query, derivation: Option<&Derivation>) -> Section {
    let Some(Derivation { case, parameters, mirrored, .. }) = derivation else {
        return Section {
            title: "Method",
            blocks: vec![sentence!("No closed form is used: the inverse comes from Euclid's algorithm.")],
        };
    };
    let mut blocks = Vec::new();
    if let Some(Shape { m, e, .. }) = query.shape().filter(|_| *mirrored) {
        blocks
            .push(sentence!("The propositions need an odd e, so solve for n - r, where e becomes m - e = {}.", m - e));
    }
    blocks.push(sentence!("Case {} ({}) applies, because {}.", case.label, case.source, case.condition));
    if let Some(values) = parameters
        .iter()
        .map(|(symbol, value)| format!("{symbol} = {value}"))
        .reduce(|all, next| format!("{all}, {next}"))
    {
        blocks.push(sentence!("Here {values}."));
    }
    blocks.extend(case.corrections.iter().map(|correction| sentence!("Correction to the printed text: {correction}")));
    if *mirrored {
        blocks.push(sentence!(
            "Back to r: column j of the inverse is column 2 - j for n - r, and of the carry column -j."
        ));
    }
    Section { title: "Case", blocks }
}

fn matrices(query: &Query, derivation: &Derivation) -> Section {
    let mut blocks = vec![match query.r() {
        Some(_) => sentence!("Entry (i, j) is digit (i - jr) mod n. A power repeats its block."),
        None => sentence!("The digits run from the lowest to the highest. A power repeats its block."),
    }];
    let is_one_row = query.shape().is_none_or(|shape| shape.d == 1);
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
            blocks.push(Block::Row(format!("{name}{rows}"), pieces(entries, separator)));
        }
    }
    Section { title: if query.r().is_some() { "Matrices" } else { "Sequences" }, blocks }
}

fn are_single_digits(patterns: &[Pattern]) -> bool {
    patterns.iter().all(|pattern| match pattern {
        Pattern::Digits(digits) => digits.iter().all(|digit| (0..10).contains(digit)),
        Pattern::Repeat(inner, _) => are_single_digits(inner),
    })
}

fn pieces(patterns: &[Pattern], separator: &str) -> Vec<Piece> {
    let joined = |digits: &[i8]| digits.iter().map(i8::to_string).collect::<Vec<_>>().join(separator);
    let piece = |pattern: &Pattern| match pattern {
        Pattern::Digits(digits) if digits.len() <= MAX_BLOCK => Piece::Digits(joined(digits)),
        Pattern::Digits(digits) => Piece::Digits(format!(
            "{}...{}",
            joined(&digits[..MAX_BLOCK / 3]),
            joined(&digits[digits.len() - MAX_BLOCK / 3..])
        )),
        Pattern::Repeat(inner, copies) => Piece::Repeat(pieces(inner, separator), *copies),
    };
    patterns.iter().map(piece).collect()
}

/// Σ t_j a_(i-j), with `entry` naming the digit for each shift.
fn right_side(query: &Query, entry: impl Fn(u64) -> String) -> String {
    let signed = query
        .exponent()
        .terms()
        .iter()
        .map(|term| format!("{} {}", if term.sign > 0 { '+' } else { '-' }, entry(term.shift)));
    signed.collect::<Vec<_>>().join(" ").trim_start_matches("+ ").into()
}

fn equations(query: &Query, inverse: &Inverse, derivation: Option<&Derivation>) -> Section {
    let (n, range) = (query.n(), inverse.carry_range());
    let mut blocks = vec![sentence!(
        "By Theorem 1 in Kölsch, digits a_i give the inverse exactly when there are carries {} <= c_i <= {} with",
        range.start,
        range.end - 1
    )];
    if let Some((r, Shape { d, m, e, .. })) = query.r().zip(query.shape()) {
        let side = |row: &str| {
            right_side(
                query,
                |shift| if shift == 0 { format!("a_({row},j)") } else { format!("a_({row},j+{})", shift / r) },
            )
        };
        blocks.push(Block::Equation(format!("2c_(0,j) - c_({},j+{e}) + [j = 0] = {}", d - 1, side("0"))));
        if d > 1 {
            blocks.push(Block::Equation(format!("2c_(i,j) - c_(i-1,j) = {} for 0 < i < {d}", side("i"))));
        }
        blocks.push(sentence!("for all j modulo {m}."));
    } else {
        let entry = |shift| if shift == 0 { "a_i".into() } else { format!("a_(i-{shift})") };
        let side = glimpse::terms(query.exponent()).map_or("sum_j t_j a_(i-j)".into(), |_| right_side(query, entry));
        blocks.extend([
            Block::Equation(format!("2c_i - c_(i-1) + [i = 0] = {side}")),
            sentence!("for all i modulo {n}."),
        ]);
    }
    blocks.push(match derivation.map(|derivation| derivation.equations_evaluated).filter(|&evaluated| evaluated < n) {
        Some(evaluated) => sentence!(
            "All {n} equations hold: {evaluated} were evaluated, and each of the others repeats one of those."
        ),
        None => sentence!("All {n} equations were evaluated, and hold."),
    });
    blocks.extend(inverse.is_cross_checked().then(|| sentence!("Direct inversion gives the same digits.")));
    Section { title: "Proof", blocks }
}

fn to_binary(query: &Query, inverse: &Inverse, shape @ Shape { d, m, .. }: Shape) -> Section {
    let mut positions = vec![0; query.n() as usize];
    for position in 0..query.n() {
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

    let mut blocks = vec![sentence!("Each entry stands at position (i - jr) mod n of the binary expansion.")];
    for start in (0..m as usize).step_by(GRID_COLUMNS) {
        let part = |(label, numbers): &(String, Vec<i64>)| {
            (label.clone(), numbers[start..].iter().take(GRID_COLUMNS).copied().collect())
        };
        blocks.push(Block::Grid(lines.iter().map(part).collect()));
    }
    let order: Vec<_> = (0..m).rev().map(|group| shape.locate(group * d).1.to_string()).collect();
    let upward = if d > 1 { ", each from the bottom up" } else { "" };
    blocks.push(sentence!("From the highest digit down, read the columns {}{upward}.", order.join(", ")));
    Section { title: "From matrix to binary", blocks }
}

pub(super) fn odd(query: &odd::Query, inverse: &odd::Inverse) -> Vec<Section> {
    let (n, prime, exponent) = (query.n(), glimpse::number(query.prime().value()), glimpse::number(query.exponent()));
    let (value, weight, degree) =
        (glimpse::number(inverse.value()), inverse.digits().weight(), glimpse::number(&inverse.digits().degree()));
    let proof = vec![
        sentence!(
            "Write l = sum_j t_j p^j. By Theorem 1 in Kölsch, taken in base p, digits a_i give the inverse exactly when there are carries with"
        ),
        Block::Equation("p c_i - c_(i-1) + [i = 0] = sum_j t_j a_(i-j)".into()),
        sentence!("for all i modulo {n}. Every equation was evaluated, and holds."),
    ];
    vec![
        Section {
            title: "Parameters",
            blocks: vec![sentence!("The exponent is l = {exponent}, with p = {prime} and n = {n}.")],
        },
        Section {
            title: "Method",
            blocks: vec![sentence!(
                "Odd characteristic has no closed form: the inverse comes from Euclid's algorithm."
            )],
        },
        Section { title: "Proof", blocks: proof },
        Section {
            title: "Result",
            blocks: vec![sentence!("The inverse is {value}, of weight {weight} and degree {degree}.")],
        },
    ]
}
