//! `kinv formula`: the inverse for every k.

use clap::ArgMatches;

use crate::cli::meaning::{FormulaQuery, NO_FRACTIONS, given};
use crate::cli::terminal::{Output, Result, progress, require};
use crate::cli::write::table::format::Format;
use crate::form::derived::formula::derive;
use crate::query::Error;
use crate::system::Limit;

pub fn run(arguments: &ArgMatches, out: &mut Output) -> Result<()> {
    progress::begin("deriving");
    let FormulaQuery { letter, stride, branches } = FormulaQuery::new(arguments)?;
    let formula = derive(stride, branches).map_err(Error::from)?.ok_or(Limit::FormulaClasses)?;
    let proviso = if formula.inexact_classes().is_empty() { "" } else { " that can be divided as written" };
    require!(
        !formula.rows.is_empty(),
        "the exponent is not a whole number for any large {letter}{proviso}; {NO_FRACTIONS}"
    );
    crate::cli::write::formula::write(out, &formula, letter, Format::named(given(arguments, "format")))
}
