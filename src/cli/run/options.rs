//! The options that the commands for queries share, read from the arguments and checked against each other.

use std::collections::HashSet;

use clap::ArgMatches;

use crate::apn::Part;
use crate::chain::Goal;
use crate::cli::answer::{Checks, Field, Fields, Filter, Needs, Settings};
use crate::cli::meaning::{Scope, given};
use crate::cli::sweep::parse_window;
use crate::cli::syntax::Expression;
use crate::cli::terminal::{Context, Result, progress, quoted, require};
use crate::cli::write::Format;
use crate::query::Method;

pub struct Options {
    pub settings: Settings,
    /// The fields after `--print`. It is empty without that flag.
    pub print: Fields,
    pub format: Format,
    /// The claimed inverse after `--expect`, not yet parsed.
    pub expect: Option<String>,
    pub explain: bool,
    pub part: Option<Part>,
}

/// The search for a chain, with `--square-cost` applied and its progress shown.
pub fn chain_goal(arguments: &ArgMatches) -> Result<Goal> {
    let goal = Goal { progress: |done| progress::report("searching for a chain", done), ..Goal::default() };
    let Some(text) = given(arguments, "square-cost") else { return Ok(goal) };
    // Text that is no number gets the same message as a number out of range.
    goal.with_square_cost(text.parse().unwrap_or(f64::NAN)).with_context(|| format!("--square-cost {}", quoted(text)))
}

/// `--format`, with `--quote-numbers` applied.
pub fn output_format(arguments: &ArgMatches) -> Result<Format> {
    let format = Format::named(given(arguments, "format"));
    if !arguments.get_flag("quote-numbers") {
        return Ok(format);
    }
    require!(format.key.is_some(), "--quote-numbers needs --format json");
    Ok(format.with_quoted_counts())
}

/// The names after `--print`. A JSON object has each key once, so repeats are dropped there.
pub fn printed_names(arguments: &ArgMatches, format: Format) -> Vec<String> {
    let mut seen = HashSet::new();
    let key = |name: &str| Field::find(name).map_or(name.to_lowercase(), |field| field.name.into());
    let names = arguments.get_many::<String>("print").unwrap_or_default();
    names.filter(|name| format.key.is_none() || seen.insert(key(name))).cloned().collect()
}

/// Reads the value of `--part`.
fn parse_part(text: &str) -> Result<Part> {
    let number = |name, text| Scope::default().count(&Expression::parse(name, text)?, 1).map(i64::unsigned_abs);
    let (index, count) =
        text.split_once('/').with_context(|| format!("--part takes I/K, as in 3/8, and {} is not", quoted(text)))?;
    Ok(Part::new(number("the I of --part", index)?, number("the K of --part", count)?)?)
}

impl Options {
    pub fn new(arguments: &ArgMatches) -> Result<Self> {
        let text = |name| given(arguments, name);
        let settings = Settings {
            method: match text("method") {
                Some("closed-form") => Some(Method::ClosedForm),
                Some("bigint") => Some(Method::Bigint),
                _ => None,
            },
            checks: Checks { bigint: arguments.get_flag("cross-check"), product: arguments.get_flag("verify") },
            chain_goal: chain_goal(arguments)?,
            bits: text("bits").map(parse_window).transpose()?,
            only: text("only").and_then(Filter::named),
        };
        let format = output_format(arguments)?;
        let print: Fields = printed_names(arguments, format)
            .iter()
            .filter_map(|name| Field::find(name).or_else(|| Field::find(&name.to_lowercase())))
            .collect();
        let explain = matches!(arguments.try_get_one("explain"), Ok(Some(true)));

        if let Some(Field { name, .. }) = print.needing(Needs::ALONE).next() {
            let is_alone = print.len() == 1 && format.is_text();
            require!(is_alone, "{name} can only be printed on its own, with no other field and no --format");
        }
        let takes_bits = print.is_empty() || settings.checks.product || print.need(Needs::WINDOW);
        require!(
            settings.bits.is_none() || takes_bits,
            "--bits needs one of the fields bin, hex, raw, limbs, positions, digits, carry"
        );
        let has_chain = print.need(Needs::SEARCH);
        require!(
            text("square-cost").is_none() || has_chain,
            "--square-cost needs --print with chain, multiplications or squarings"
        );
        require!(!explain || format.is_for_people, "--explain is written as text or latex only");
        let part = text("part").map(parse_part).transpose()?;
        Ok(Self { part, settings, print, format, expect: text("expect").map(Into::into), explain })
    }
}
