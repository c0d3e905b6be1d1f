//! `kinv chain`: a program for y = x^L.

use std::io::Write;
use std::path::PathBuf;

use clap::ArgMatches;
use num_bigint::BigUint;

use super::options::{chain_goal, output_format, printed_names};
use crate::chain::Goal;
use crate::cli::meaning::{ChainExponent, given, invert_divisor};
use crate::cli::terminal::{Context, Output, Result, progress, quoted};
use crate::cli::write::chain::{CHAIN_FIELDS, FoundChain};
use crate::cli::write::code::{CodeTemplate, Language, require_identifier};
use crate::system::MAX_BIGINT_BITS;

pub fn run(arguments: &ArgMatches, out: &mut Output) -> Result<()> {
    if let Some(language) = given(arguments, "show-template").and_then(Language::named) {
        return Ok(out.write_all(language.template.as_bytes())?);
    }
    let name = given(arguments, "name").unwrap_or("chain");
    let template = template(arguments, name)?;
    let format = output_format(arguments)?;
    let listed = |name: String| CHAIN_FIELDS.into_iter().find(|field| field.name.eq_ignore_ascii_case(&name));
    let fields: Vec<_> = printed_names(arguments, format).into_iter().filter_map(listed).collect();
    let goal = goal(arguments)?;

    let found = find(ChainExponent::new(arguments)?, &goal)?;
    match template {
        Some(template) => {
            let typed: Vec<String> = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into()).collect();
            found.write_code(out, &template, name, &typed)
        }
        None if fields.is_empty() && format.is_text() => found.write_report(out),
        None => found.write_row(out, fields, format),
    }
}

/// The template of `--lang` or `--template`, for a function of this name. It is parsed before the search begins.
fn template(arguments: &ArgMatches, name: &str) -> Result<Option<CodeTemplate>> {
    require_identifier(name)?;
    if let Some(language) = given(arguments, "lang").and_then(Language::named) {
        language.require_free(name)?;
        return CodeTemplate::new(language.name, language.template.into()).map(Some);
    }
    arguments.get_one::<PathBuf>("template").map(|path| CodeTemplate::read(path)).transpose()
}

fn goal(arguments: &ArgMatches) -> Result<Goal> {
    let effort = given(arguments, "effort").unwrap_or("1");
    // Text that is no whole number gets the same message as the effort 0.
    chain_goal(arguments)?
        .with_effort(effort.parse().unwrap_or(0))
        .with_context(|| format!("--effort {}", quoted(effort)))
}

fn find(exponent: ChainExponent, goal: &Goal) -> Result<FoundChain> {
    progress::begin("searching for a chain");
    Ok(match exponent {
        ChainExponent::Value(value) => {
            FoundChain { chain: goal.chain_of_value(&value)?, weight: value.count_ones(), exponent: Some(value) }
        }
        ChainExponent::Runs(number) => {
            let exponent = (number.bits() <= MAX_BIGINT_BITS).then(|| number.value()).transpose()?;
            FoundChain { chain: goal.chain_of_residue(&number)?, weight: number.weight(), exponent }
        }
        ChainExponent::InverseOf(query) => {
            let inverse = invert_divisor(&query)?;
            let exponent = (query.width() <= MAX_BIGINT_BITS).then(|| inverse.value()).transpose()?;
            // An inverse's own weight is in base p, which is 2 wherever the value is too long to have.
            let weight = exponent.as_ref().map_or_else(|| inverse.weight(), BigUint::count_ones);
            FoundChain { chain: goal.chain_of_known_inverse(&query, &inverse)?, weight, exponent }
        }
    })
}
