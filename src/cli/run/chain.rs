//! `kinv chain`: a program for y = x^L.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::ArgMatches;

use super::options::{output_format, printed_names, square_cost};
use crate::cli::answer::chain_goal;
use crate::cli::read::chain::ChainExponent;
use crate::cli::read::given;
use crate::cli::read::modulus::invert_divisor;
use crate::cli::terminal::{Output, progress, quoted};
use crate::cli::write::chain::{CHAIN_FIELDS, FoundChain};
use crate::cli::write::code::{CodeTemplate, Language, require_identifier};
use crate::number::MAX_BIGINT_BITS;
use crate::property::chain::{Goal, Naming};

const MAX_EFFORT: u64 = 10_000;

pub fn run(arguments: &ArgMatches, out: &mut Output) -> Result<()> {
    if let Some(language) = given(arguments, "show-template").and_then(Language::named) {
        return Ok(out.write_all(language.template.as_bytes())?);
    }
    let name = given(arguments, "name").unwrap_or("chain");
    let template = template(arguments, name)?;
    let format = output_format(arguments)?;
    let listed = |name: String| CHAIN_FIELDS.into_iter().find(|field| field.eq_ignore_ascii_case(&name));
    let fields: Vec<_> = printed_names(arguments, format).into_iter().filter_map(listed).collect();
    let goal = chain_goal(square_cost(arguments)?, effort(arguments)?, Naming::Reused);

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

fn effort(arguments: &ArgMatches) -> Result<u64> {
    let text = given(arguments, "effort").unwrap_or("1");
    let effort = text.parse().ok().filter(|effort| (1..=MAX_EFFORT).contains(effort));
    effort.with_context(|| format!("--effort takes a whole number from 1 to {MAX_EFFORT}, and {} is not", quoted(text)))
}

fn find(exponent: ChainExponent, goal: &Goal) -> Result<FoundChain> {
    progress::begin("searching for a chain");
    Ok(match exponent {
        ChainExponent::Value(value) => FoundChain { chain: goal.chain_of_value(&value)?, exponent: Some(value) },
        ChainExponent::Runs(number) => {
            let exponent = (number.bits() <= MAX_BIGINT_BITS).then(|| number.value()).transpose()?;
            FoundChain { chain: goal.chain_of_long_number(&number)?, exponent }
        }
        ChainExponent::InverseOf(query) => {
            let inverse = invert_divisor(&query)?;
            let exponent = (query.width() <= MAX_BIGINT_BITS).then(|| inverse.value()).transpose()?;
            FoundChain { chain: goal.chain_of_inverse(&query, &inverse)?, exponent }
        }
    })
}
