//! Between the shell and clap: the command that was left out, and the way out of a slip.

use std::ffi::OsString;

use anyhow::{Context, Result, ensure};
use clap::error::{ContextKind, ErrorKind};

use super::command::OTHER_COMMANDS;
use crate::cli::answer::Field;
use crate::cli::read::as_letter;
use crate::cli::write::table::format::FORMATS;
use crate::form::family::Family;

const BRIEF: &str = "inverts the exponents of power maps x^l modulo 2^n - 1, with proof

Usage:
  kinv kasami 21 4                a family, then n and r
  kinv 241 --n 21                 any exponent
  kinv '2^t+3' n=2t+1 t=2..20     as a paper writes it, for a range
  kinv 5 --char 2^31-1            in a prime field
  kinv formula 2^k+2 n=2k         the inverse for every k
  kinv chain p-2 p=2^255-19       a short program for x^L
  kinv batch FILE                 one query a row

Families: gold, kasami, bracken-leander, mersenne, welch, niho, dobbertin,
inverse

  --print dec,hex,weight          bare values instead of the report
  --explain                       the derivation
  --format csv                    or json, or latex

kinv --help lists every command and field, and kinv exp --help every option.";

/// Whether it is a flag, and not a negative number such as `-2*7` or, as an exponent, `-n+1`.
fn is_flag(argument: &str, takes_exponent: bool) -> bool {
    match argument.as_bytes() {
        [b'-'] | [b'-', b'-'] | [b'-', b'h' | b'V'] => true,
        [b'-', b'-', next, ..] => next.is_ascii_alphabetic(),
        [b'-', b'n' | b'r', rest @ ..] => {
            !(takes_exponent && rest.first().is_some_and(|sign| b"+-*/^ ".contains(sign)))
        }
        [b'-', letter] => letter.is_ascii_alphabetic() && !(takes_exponent && b"NpPqQ".contains(letter)),
        _ => false,
    }
}

/// `inverse` and `chain` are fields too, so what follows `--print` is no command.
fn place_of_command(arguments: &[OsString], is_command: impl Fn(&str) -> bool) -> Option<usize> {
    let is_field = |place: usize| place > 0 && arguments[place - 1] == "--print";
    (0..arguments.len()).find(|&place| arguments[place].to_str().is_some_and(&is_command) && !is_field(place))
}

/// Supplies `exp` before a bare exponent, and keeps clap from taking a negative number for a flag.
pub fn completed(mut arguments: Vec<OsString>) -> Result<Vec<OsString>> {
    let first = arguments.first().context(BRIEF)?.to_string_lossy().into_owned();
    let is_command = |name: &str| Family::find(name).is_some() || OTHER_COMMANDS.contains(&name);
    if is_command(&first.to_lowercase()) {
        arguments[0] = first.to_lowercase().into();
    } else if let Some(place) = place_of_command(&arguments, is_command) {
        let is_after_flags = first.starts_with("--") && !["--help", "--version"].contains(&&*first);
        ensure!(!is_after_flags, "the command comes first: kinv {} {first} ...", arguments[place].display());
    } else if !["--help", "-h", "--version", "-V"].contains(&&*first) {
        let is_word = first.len() > 1
            && first.starts_with(char::is_alphabetic)
            && first.chars().take(3).all(char::is_alphabetic)
            && !first.contains('(');
        arguments.splice(..0, (!is_word).then(|| "exp".into()));
    }
    if arguments[0] != "batch" {
        let takes_exponent = ["exp", "formula", "chain"].iter().any(|command| arguments[0] == *command);
        for argument in &mut arguments[1..] {
            // Every value is trimmed before it is read.
            if let Some(text) = argument.to_str().filter(|text| text.starts_with('-') && !is_flag(text, takes_exponent))
            {
                *argument = format!(" {text}").into();
            }
        }
    }
    Ok(arguments)
}

/// clap's message, unless the slip is one with a known way out.
pub fn explain(error: &clap::Error) -> String {
    let context = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let is_format = |name: &str| FORMATS.iter().any(|format| format.name == name);
    let spelling = |name: &str| match name {
        "tex" => Some("--format latex".into()),
        "tsv" => Some("--format text with --print".into()),
        _ if is_format(name) => Some(format!("--format {name}")),
        _ => Field::find(name).map(|field| format!("--print {}", field.name)),
    };
    let (argument, value) = (context(ContextKind::InvalidArg), context(ContextKind::InvalidValue));
    let way_out = match error.kind() {
        ErrorKind::UnknownArgument => {
            match argument.strip_prefix("--").filter(|name| !["n", "r", "char"].contains(name)) {
                Some(name) if as_letter(name).is_some() && name != "d" && name != "e" => {
                    Some(format!("there is no {argument}; write {name}=VALUE"))
                }
                name => name.and_then(spelling).map(|right| format!("there is no {argument}; write {right}")),
            }
        }
        ErrorKind::InvalidValue if argument.starts_with("--format") || argument.starts_with("--print") => {
            spelling(&value).map(|right| format!("for {value}, write {right}"))
        }
        ErrorKind::InvalidSubcommand => {
            let name = context(ContextKind::InvalidSubcommand);
            let means_exp = ["invert", "inv", "power", "exponent", "invmod", "modinv"].contains(&&*name);
            means_exp
                .then(|| format!("there is no command {name}; to invert an exponent, write as in kinv exp 241 --n 21"))
        }
        _ => None,
    };
    way_out.unwrap_or_else(|| error.render().to_string().trim_start_matches("error: ").trim_end().into())
}
