//! Makes the arguments ready for clap: `exp` is supplied where the command was left out, and a negative number is kept
//! from looking like a flag.

use std::ffi::OsString;

use super::command::{self, is_command};
use super::help::short_page;
use super::slips;
use crate::cli::meaning::as_letter;
use crate::cli::syntax::greek_name;
use crate::cli::terminal::{Context, Result};

/// What `kinv` alone says. A message gets the program's name in front.
fn brief() -> String {
    short_page(&command::built()).trim_start_matches("kinv ").into()
}

/// Whether an argument that starts with `-` is a flag, and not a negative number such as `-2*7` or, as an exponent,
/// `-n+1`.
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

/// The first argument that names a command. `inverse` and `chain` are fields too, so what follows `--print` is no
/// command.
fn place_of_command(arguments: &[OsString]) -> Option<usize> {
    let is_field = |place: usize| place > 0 && arguments[place - 1] == "--print";
    (0..arguments.len()).find(|&place| arguments[place].to_str().is_some_and(is_command) && !is_field(place))
}

/// Whether an argument is more likely a mistyped command than an exponent: `kasmi` is, and `q-2` and `floor(q/3)` are
/// not.
fn looks_like_a_word(argument: &str) -> bool {
    let first_word = argument.split(|character: char| !character.is_alphabetic()).next().unwrap_or_default();
    let is_letter = as_letter(first_word).is_some() || first_word.contains(|character| greek_name(character).is_some());
    argument.len() > 1
        && argument.chars().take(3).all(char::is_alphabetic)
        && !argument.contains('(')
        && !is_letter
        && !argument.eq_ignore_ascii_case("all")
}

/// Puts the command in lower case, or supplies `exp` before a bare exponent.
fn complete_command(arguments: &mut Vec<OsString>) -> Result<()> {
    let first = arguments.first().with_context(brief)?.to_string_lossy().into_owned();
    if is_command(&first.to_lowercase()) {
        arguments[0] = first.to_lowercase().into();
    } else if !["--help", "-h", "--version", "-V"].contains(&&*first) && !looks_like_a_word(&first) {
        if let Some(place) = place_of_command(arguments).filter(|_| is_flag(&first, true)) {
            return Err(slips::of_late_command(arguments, place));
        }
        arguments.insert(0, "exp".into());
    }
    Ok(())
}

/// Puts a space before each negative number, so that clap does not take it for a flag. Values are trimmed when they are
/// read.
fn protect_negative_numbers(arguments: &mut [OsString]) {
    let takes_exponent = ["exp", "formula", "chain"].iter().any(|command| arguments[0] == *command);
    for argument in &mut arguments[1..] {
        if let Some(text) = argument.to_str()
            && text.starts_with('-')
            && !is_flag(text, takes_exponent)
        {
            *argument = format!(" {text}").into();
        }
    }
}

/// The user's arguments, made ready for clap.
pub fn completed(mut arguments: Vec<OsString>) -> Result<Vec<OsString>> {
    complete_command(&mut arguments)?;
    // A batch's argument is a file's name, which must stay as it is.
    if arguments[0] != "batch" {
        protect_negative_numbers(&mut arguments);
    }
    Ok(arguments)
}
