//! The commands and flags, as clap sees them.

use std::ffi::OsStr;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgGroup, Command, value_parser};

use crate::cli::answer::{FIELDS, FILTERS};
use crate::cli::meaning::as_letter;
use crate::cli::write::FORMATS;
use crate::cli::write::chain::CHAIN_FIELDS;
use crate::cli::write::code::LANGUAGES;
use crate::form::family::{self, Family, RoleOfR};

pub const ABOUT: &str = "Invert the exponents of power maps x^l modulo 2^n - 1, with proof";

/// The commands that are not families.
pub const OTHER_COMMANDS: [&str; 8] = ["exp", "batch", "chain", "formula", "self-test", "completions", "man", "help"];

// The groups of flags. The help lists them in the order in which a command's flags first name them.
const QUERY: &str = "Options for the query";
const OUTPUT: &str = "Options for the output";
const ROWS: &str = "Options for many rows";
const CHECKS: &str = "Options for checks";
const SEARCH: &str = "Options for the search for a chain";
const CODE: &str = "Options for code";

pub fn is_command(name: &str) -> bool {
    Family::find(name).is_some() || OTHER_COMMANDS.contains(&name)
}

/// The whole command line. Each subcommand defers its flags, so that only those of the one that runs are built.
pub fn build() -> Command {
    let shell = Arg::new("shell").value_name("SHELL").required(true).value_parser(value_parser!(clap_complete::Shell));
    Command::new("kinv")
        .version(env!("CARGO_PKG_VERSION"))
        .about(ABOUT)
        .subcommand_required(true)
        .subcommands(family::ALL.iter().map(|family| family_command(family)))
        .subcommands([exp_command(), batch_command(), formula_command(), chain_command()])
        .subcommand(Command::new("self-test").about("Compare every closed form with direct inversion"))
        .subcommand(Command::new("completions").about("Print a completion script").arg(shell.help("The shell")))
        .subcommand(Command::new("man").about("Print the man page"))
}

/// The command line with the flags of every command built, for the help and for messages.
pub fn built() -> Command {
    let mut kinv = build();
    kinv.build();
    kinv
}

fn family_command(family: &Family) -> Command {
    Command::new(family.name).visible_aliases(family.aliases).about(family.formula).defer(|command| {
        // clap defers to a plain function, which cannot capture the family.
        let family = Family::find(command.get_name()).expect("the command is named after its family");
        let (values, r) = match family.r {
            RoleOfR::Free => ("N R", r()),
            RoleOfR::FractionOfN(divisor) => {
                ("N R", r().help(format!("r, or a range or list; either alone implies n = {divisor}r")))
            }
            RoleOfR::Absent => ("N", r().hide(true)),
        };
        let words = words(values, "Values in place of the flags below; or words, as in n=2t+1 t=2..20");
        let command = command.args([words, n(), r, modulus(), characteristic().hide(true)]);
        command.args(answer_flags()).args(single_query_flags())
    })
}

fn exp_command() -> Command {
    Command::new("exp").about("Any exponent L, modulo P^n - 1. The word exp may be left out").defer(|command| {
        let help =
            "The exponent, as in 241, x^241 or 2^t+3, or a range or list, or all; then words, as in n=2t+1 t=2..20";
        let command = command.args([words("L", help), n(), r(), characteristic(), modulus()]);
        command.args(answer_flags()).args(single_query_flags()).arg(part())
    })
}

fn batch_command() -> Command {
    Command::new("batch").about("One query a row (family n r), from a file or standard input").defer(|command| {
        let file = Arg::new("file").value_name("FILE").value_parser(value_parser!(PathBuf));
        let help = "Rows of family, n and r (or L); CSV, JSON, Markdown or LaTeX; a list of exponents [default: -]";
        let defaults = [
            columns(),
            default_family(),
            n().help("The n of rows that have none"),
            characteristic().help("The P of rows that have none"),
            modulus(),
            words("WORD", "Words that supply what a row lacks, as in L=5"),
        ];
        command.arg(file.help(help)).args(defaults).args(answer_flags())
    })
}

fn formula_command() -> Command {
    let about = "The inverse for every k, of a polynomial in P^k";
    Command::new("formula").about(about).defer(|command| {
        let words = words("L", "The exponent or a family, as in 2^k+2 or welch; then words, as in n=2k p=3");
        command.args([words, n().help("n, as in 2k+1"), r().hide(true), one_characteristic(), modulus(), format()])
    })
}

fn chain_command() -> Command {
    Command::new("chain").about("A short program for y = x^L, as code too").defer(|command| {
        let help = "The exponent, as in 65537, (p+1)/4, -1, 1/5 or kasami; then words, as in p=2^255-19 or n=163";
        let print = print(PossibleValuesParser::new(CHAIN_FIELDS.iter().map(|field| field.name)));
        let n = n().help("The n of the modulus, for a negative L or a fraction");
        command
            .args([words("L", help), n, r().hide(true), one_characteristic(), modulus()])
            .args([print, format(), quote_numbers()])
            .args(code_flags())
            .args([square_cost(), effort()])
            .group(ArgGroup::new("code").args(["lang", "template"]).conflicts_with_all(["print", "format"]))
            .mut_arg("name", |name| name.requires("code"))
            .mut_arg("show-template", |show| show.conflicts_with_all(["code", "name", "print", "format"]))
    })
}

/// Every flag of every command, for the man page.
pub fn all_flags() -> impl Iterator<Item = Arg> {
    let query_flags = [n(), r(), characteristic(), modulus(), default_family(), columns()];
    let query_flags = query_flags.into_iter().chain(answer_flags()).chain(single_query_flags());
    query_flags.chain([part(), effort()]).chain(code_flags())
}

/// A flag of a built command as it is typed, such as `--explain` or `--format FORMAT`.
pub fn as_typed(flag: &Arg) -> String {
    match flag.get_value_names() {
        Some([value]) if flag.get_action().takes_values() => format!("--{} {value}", flag.get_id()),
        _ => format!("--{}", flag.get_id()),
    }
}

/// A flag that takes a value.
fn flag(group: &'static str, name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value).help(help).help_heading(group).allow_negative_numbers(true)
}

/// A flag that takes no value.
fn switch(group: &'static str, name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).action(ArgAction::SetTrue).help(help).help_heading(group)
}

/// The arguments that are no flags: values, and words such as n=2t+1.
fn words(name: &'static str, help: &'static str) -> Arg {
    Arg::new("words").value_name(name).action(ArgAction::Append).help(help)
}

fn format() -> Arg {
    flag(OUTPUT, "format", "FORMAT", "text, csv, json or latex")
        .value_parser(FORMATS.map(|format| format.name))
        .hide_possible_values(true)
}

fn columns() -> Arg {
    flag(QUERY, "columns", "NAME,...", "A batch's columns, as in n,-,exponent; - is unused").allow_hyphen_values(true)
}

fn default_family() -> Arg {
    flag(QUERY, "family", "F", "The family of a batch's rows that have none")
}

fn n() -> Arg {
    flag(QUERY, "n", "N", "The n of the modulus 2^n - 1, or a range or list").short('n')
}

fn r() -> Arg {
    flag(QUERY, "r", "R", "r, or a range or list, or all for 1..n-1").short('r')
}

fn characteristic() -> Arg {
    flag(QUERY, "char", "P", "A prime, or a range or list: the modulus is P^n - 1")
}

fn modulus() -> Arg {
    flag(QUERY, "modulus", "M", "The modulus itself, as in 255 or q^n-1. It must be a prime power less 1")
}

fn one_characteristic() -> Arg {
    characteristic().help("A prime: the modulus is P^n - 1 [default: 2]")
}

/// Takes the name of a field, or any letter.
#[derive(Clone)]
struct FieldOrLetter(PossibleValuesParser);

impl TypedValueParser for FieldOrLetter {
    type Value = String;

    fn parse_ref(&self, command: &Command, flag: Option<&Arg>, value: &OsStr) -> Result<String, clap::Error> {
        // A Greek letter's name may be in any case too.
        let is_letter = |name: &&str| as_letter(name).or_else(|| as_letter(&name.to_lowercase())).is_some();
        value.to_str().filter(is_letter).map_or_else(|| self.0.parse_ref(command, flag, value), |name| Ok(name.into()))
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        self.0.possible_values()
    }
}

fn print(fields: impl TypedValueParser) -> Arg {
    flag(OUTPUT, "print", "FIELD,...", "Print only these fields, with tabs between them")
        .value_parser(fields)
        .hide_possible_values(true)
        .value_delimiter(',')
        .action(ArgAction::Append)
        .ignore_case(true)
}

fn part() -> Arg {
    flag(ROWS, "part", "I/K", "Only part I of K of a search over all, counted from 1")
}

fn quote_numbers() -> Arg {
    switch(OUTPUT, "quote-numbers", "Write JSON counts as strings: jq and JavaScript round above 2^53")
}

fn square_cost() -> Arg {
    flag(
        SEARCH,
        "square-cost",
        "C",
        "A chain minimises multiplications + C * squarings; 0 suits a normal basis [default: 1]",
    )
}

fn effort() -> Arg {
    flag(SEARCH, "effort", "N", "Make N passes of the search [default: 1]")
}

fn code_flags() -> [Arg; 4] {
    let languages = || LANGUAGES.each_ref().map(|language| language.name);
    [
        flag(CODE, "lang", "LANGUAGE", "Print the chain as one function, in rust, c or go")
            .value_parser(languages())
            .hide_possible_values(true),
        flag(CODE, "name", "NAME", "The name of the function [default: chain]"),
        flag(CODE, "template", "FILE", "Print the chain through this Jinja template")
            .value_parser(value_parser!(PathBuf)),
        flag(CODE, "show-template", "LANGUAGE", "Print the template that --lang uses, to start from")
            .value_parser(languages()),
    ]
}

/// The flags of every command that answers queries.
fn answer_flags() -> [Arg; 10] {
    let bits = "Only these positions, inclusive, of bin, hex, raw, limbs, positions, digits and carry";
    let methods = ["auto", "closed-form", "bigint"];
    [
        print(FieldOrLetter(PossibleValuesParser::new(FIELDS.iter().map(|field| field.name)))),
        format(),
        flag(OUTPUT, "bits", "LO..HI", bits),
        quote_numbers(),
        flag(ROWS, "only", "WHICH", "Keep only the rows that have this property")
            .value_parser(FILTERS.map(|(name, _)| name)),
        switch(ROWS, "fractions", "In a sweep, keep the rows whose exponent is a fraction, modulo the modulus"),
        switch(CHECKS, "cross-check", "Also invert directly, and compare with the digits that are printed"),
        switch(CHECKS, "verify", "Multiply the printed digits by the exponent as they stream, at any n"),
        flag(CHECKS, "method", "METHOD", "auto takes a closed form wherever there is one").value_parser(methods),
        square_cost(),
    ]
}

fn single_query_flags() -> [Arg; 2] {
    [
        switch(OUTPUT, "explain", "Show the derivation, as text or with --format latex")
            .conflicts_with_all(["print", "bits"]),
        flag(CHECKS, "expect", "VALUE", "Check a claimed inverse; - reads it from standard input"),
    ]
}
