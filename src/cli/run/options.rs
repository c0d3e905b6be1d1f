//! The output options, and the fields that they come to.

use std::collections::HashSet;

use anyhow::{Context, Result, ensure};
use clap::ArgMatches;

use super::search::Part;
use crate::cli::answer::{
    ALONE, Checks, Field, Filter, LISTED_EXPONENT, SEARCH, SHORT_INVERSE, Settings, WINDOW, letter_field,
};
use crate::cli::read::{WrittenQuery, given, parse_window};
use crate::cli::terminal::quoted;
use crate::cli::write::Format;
use crate::property::chain::MULTIPLICATION;
use crate::query::{AnyQuery, Method};

/// Up to this n, the default fields for a program include the exponent and the inverse.
const MAX_DEFAULT_DECIMAL_N: u64 = 4096;

pub struct Options {
    pub settings: Settings,
    /// Empty without `--print`.
    pub print: Vec<&'static Field>,
    pub format: Format,
    pub expect: Option<String>,
    pub explain: bool,
    pub part: Option<Part>,
}

/// In the unit of [`MULTIPLICATION`].
pub fn square_cost(arguments: &ArgMatches) -> Result<u64> {
    let Some(text) = given(arguments, "square-cost") else { return Ok(MULTIPLICATION) };
    let cost = text.parse::<f64>().ok().filter(|cost| (0.0..=1000.0).contains(cost));
    let cost = cost.with_context(|| {
        format!("--square-cost takes a number from 0 to 1000, such as 0.8, and {} is not", quoted(text))
    })?;
    Ok((cost * MULTIPLICATION as f64 + 0.5) as u64)
}

pub fn output_format(arguments: &ArgMatches) -> Result<Format> {
    let format = Format::named(given(arguments, "format"));
    if !arguments.get_flag("quote-numbers") {
        return Ok(format);
    }
    ensure!(format.key.is_some(), "--quote-numbers needs --format json");
    Ok(format.with_quoted_counts())
}

/// The names after `--print`. An object has each key once.
pub fn printed_names(arguments: &ArgMatches, format: Format) -> Vec<String> {
    let mut seen = HashSet::new();
    let key = |name: &str| Field::find(name).map_or(name.to_lowercase(), |field| field.name.into());
    let names = arguments.get_many::<String>("print").unwrap_or_default();
    names.filter(|name| format.key.is_none() || seen.insert(key(name))).cloned().collect()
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
            square_cost: square_cost(arguments)?,
            bits: text("bits").map(parse_window).transpose()?,
            only: text("only").and_then(Filter::named),
        };
        let format = output_format(arguments)?;
        let print: Vec<_> = printed_names(arguments, format).iter().filter_map(|name| Field::find(name)).collect();
        let explain = matches!(arguments.try_get_one("explain"), Ok(Some(true)));

        if let Some(Field { name, .. }) = print.iter().find(|field| field.needs(ALONE)) {
            let is_alone = print.len() == 1 && format.is_text();
            ensure!(is_alone, "{name} can only be printed on its own, with no other field and no --format");
        }
        let takes_bits = print.is_empty() || settings.checks.product || print.iter().any(|field| field.needs(WINDOW));
        ensure!(
            settings.bits.is_none() || takes_bits,
            "--bits needs one of the fields bin, hex, raw, limbs, positions, digits, carry"
        );
        let has_chain = print.iter().any(|field| field.needs(SEARCH));
        ensure!(
            text("square-cost").is_none() || has_chain,
            "--square-cost needs --print with chain, multiplications or squarings"
        );
        ensure!(!explain || format.is_for_people, "--explain is written as text or latex only");
        let part = text("part").map(Part::parse).transpose()?;
        Ok(Self { part, settings, print, format, expect: text("expect").map(Into::into), explain })
    }

    /// The fields asked for, or else a default set for rows up to `largest`, which a batch lacks.
    ///
    /// `own_letters` have numbers of their own. For a program, a single one is the field r.
    pub fn fields(&self, largest: Option<&WrittenQuery>, own_letters: &[char]) -> Vec<&'static Field> {
        if !self.print.is_empty() {
            return self.print.clone();
        }
        let letters = self.letter_columns(largest, own_letters);
        let is_listed = largest.is_some_and(|posed| posed.listed.is_some());
        let largest = largest.map(|posed| &*posed.query);
        let (is_odd, has_r) = (largest.is_some_and(AnyQuery::is_odd), largest.is_none_or(|query| query.r().is_some()));
        let (for_people, is_short) =
            (self.format.is_for_people, largest.is_some_and(|query| query.n() <= MAX_DEFAULT_DECIMAL_N));
        let groups = [
            ("family", !for_people || largest.is_none()),
            ("n", true),
            ("letters", true),
            ("L", for_people && is_listed),
            ("d e", has_r),
            ("exponent-degree invertible", !for_people),
            ("weight degree", true),
            ("case", !is_odd),
            ("inverse", for_people),
            ("method checks", !for_people),
            ("exponent", !for_people && (is_short || is_listed)),
            ("dec", !for_people && is_short),
            (if is_odd { "digits" } else { "bin" }, self.settings.bits.is_some()),
            ("char", !for_people && is_odd),
        ];
        let names = groups.into_iter().filter(|&(_, wanted)| wanted).flat_map(|(names, _)| names.split(' '));
        let unlisted = |name| [&SHORT_INVERSE, &LISTED_EXPONENT].into_iter().find(|field| field.name == name);
        let fields = |name| match name {
            "letters" => letters.clone(),
            _ => Vec::from_iter(unlisted(name).or_else(|| Field::find(name))),
        };
        names.flat_map(fields).collect()
    }

    /// The default columns for r and the other letters.
    fn letter_columns(&self, largest: Option<&WrittenQuery>, own_letters: &[char]) -> Vec<&'static Field> {
        let is_family_with_r = largest.is_none_or(|posed| posed.query.r().is_some());
        let have_own_columns = own_letters.len() > 1 || (self.format.is_for_people && !is_family_with_r);
        let has_parameter =
            largest.is_some_and(|posed| posed.parameter.is_some() && posed.query.family_name() == "exp");
        let shows_r = is_family_with_r
            || (has_parameter && (!have_own_columns || own_letters.is_empty()))
            || own_letters.contains(&'r');
        // A family has a d and an e of its own.
        let is_taken = |letter: char| letter == 'r' || (is_family_with_r && "de".contains(letter));
        let mut letters: Vec<char> =
            own_letters.iter().copied().filter(|&letter| have_own_columns && !is_taken(letter)).collect();
        if shows_r {
            letters.insert(own_letters.iter().position(|&letter| letter == 'r').unwrap_or(0).min(letters.len()), 'r');
        }
        letters
            .into_iter()
            .filter_map(|letter| if letter == 'r' { Field::find("r") } else { letter_field(letter) })
            .collect()
    }
}
