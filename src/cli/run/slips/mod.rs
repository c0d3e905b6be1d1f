//! Turns a wrong first guess into a message that leads to the right command.
//!
//! Nothing here changes what a command means: it runs only once the command has been refused.
//!
//! | File | Job |
//! |---|---|
//! | this one | the message for each kind of slip: in the command, a flag, a flag's value or a bare word |
//! | `vocabulary` | the words that a command knows, and the one that a mistyped word is nearest to |
//! | `rewrite` | the command line that was probably meant |

mod rewrite;
mod vocabulary;

use std::ffi::OsString;
use std::path::Path;

use clap::error::{ContextKind, ErrorKind};
use clap::{ArgMatches, Command};

use super::command::{self, is_command};
use super::help::Topic;
use crate::cli::answer::Filter;
use crate::cli::meaning::{Role, Words, as_letter, given};
use crate::cli::terminal::{Stop, quoted};
use crate::form::family::{self, Family};
use vocabulary::{flag_named, flag_spelling, nearest, spelling, value_spelling, values_of};

/// Words that a user may put before a query, where kinv needs none.
const VERBS: [&str; 6] = ["invert", "inv", "power", "exponent", "invmod", "modinv"];

/// The refusal of arguments that clap did not take. clap's tips and its usage line are left out: they would suggest
/// `-- --flag`, which no command of kinv's has a use for, or a flag that only shares a letter with the one typed.
pub fn of_arguments(error: &clap::Error, arguments: &[OsString]) -> Stop {
    let (kinv, typed) = (command::built(), as_text(arguments));
    let command = kinv.find_subcommand(&typed[0]).unwrap_or(&kinv);
    let context = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let argument = context(ContextKind::InvalidArg);
    Stop::refused(match error.kind() {
        ErrorKind::InvalidSubcommand => unknown_command(&kinv, &context(ContextKind::InvalidSubcommand), &typed[1..]),
        ErrorKind::UnknownArgument if argument.starts_with('-') => unknown_flag(&kinv, command, &argument, &typed),
        // clap names the flag together with its value, as in `--format <FORMAT>`.
        ErrorKind::InvalidValue if argument.starts_with("--") => {
            unknown_value(command, argument[2..].split(' ').next().unwrap_or(""), &context(ContextKind::InvalidValue))
        }
        _ => {
            let whole = error.render().to_string();
            let first_paragraph = whole.trim_start_matches("error: ").split("\n\n").next().unwrap_or("");
            Vec::from_iter(first_paragraph.lines().map(str::trim)).join(" ")
        }
    })
}

/// The refusal of a command that clap took, improved if one of its bare words was not meant as a value.
pub fn of_words(refusal: Stop, name: &str, matches: &ArgMatches, arguments: &[OsString]) -> Stop {
    let (kinv, typed) = (command::built(), as_text(arguments));
    let command = kinv.find_subcommand(name).unwrap_or(&kinv);
    let words = matches.try_get_many::<String>("words").ok().flatten().into_iter().flatten();
    let words = Vec::from_iter(words.map(|word| word.trim()));
    for word in &words {
        let bare = word.trim_start_matches('-');
        if let Some(right) = spelling(command, bare) {
            return Stop::refused(format!("{} is no number; write {right}", quoted(word)));
        }
    }
    let mut numbers =
        words.iter().copied().chain(["n", "char", "modulus"].iter().filter_map(|flag| given(matches, flag)));
    if numbers.any(|number| number.contains("GF(")) {
        return Stop::refused("GF(...) is no number; for GF(2^8) write n=8, and for GF(3^5) write p=3 n=5");
    }
    let rest = &typed[1..];
    let second_command = rest.iter().position(|argument| is_command(argument) && words.contains(&argument.as_str()));
    match (name, second_command) {
        ("exp" | "inverse", Some(place)) => of_late_command(&arguments[1..], place),
        ("inverse", None) if has_exponent_and_field(matches) => Stop::refused(format!(
            "inverse is the family 2^n - 2; to invert another exponent, write {}",
            rewrite::as_query(rest)
        )),
        ("batch", _) if rest.first().is_some_and(|file| is_command(file) && !Path::new(file).exists()) => {
            Stop::refused("a batch reads its queries from a file or a pipe, as in: echo kasami 21 4 | kinv batch")
        }
        _ => refusal,
    }
}

/// The refusal of a command that stands at this place among the arguments, and should have come first.
pub fn of_late_command(arguments: &[OsString], place: usize) -> Stop {
    let mut typed = as_text(arguments);
    let command = typed.remove(place);
    // As in `--family kasami --n 21`.
    if typed[..place].last().is_some_and(|before| before == "--family") {
        typed.remove(place - 1);
    }
    typed.insert(0, command);
    Stop::refused(format!("the command comes first: {}", rewrite::line(&typed)))
}

/// The arguments as they were typed, without the space that protects a negative number.
fn as_text(arguments: &[OsString]) -> Vec<String> {
    arguments.iter().map(|argument| argument.to_string_lossy().trim().into()).collect()
}

/// Whether a value with no name has a second one, an n or an odd p beside it, as in `241 21` or `5 p=23`. No query for
/// a family without an r has that.
fn has_exponent_and_field(matches: &ArgMatches) -> bool {
    Words::of_arguments(None, matches).is_ok_and(|words| {
        let has_odd_p = words.get(Role::Characteristic.letter()).is_some_and(|p| p != "2");
        words.values.len() + usize::from(words.has(Role::Degree.letter()) || has_odd_p) > 1
    })
}

/// The message for a first word that is no command. `rest` holds the arguments after it.
fn unknown_command(kinv: &Command, word: &str, rest: &[String]) -> String {
    let name = word.to_lowercase();
    let exp = kinv.find_subcommand("exp").expect("exp is a command");
    let starts_with_command = rest.first().is_some_and(|next| is_command(next));
    let advice = if name == "version" {
        "write kinv --version".into()
    } else if name.ends_with("chain") {
        "did you mean 'chain'?".into()
    } else if VERBS.contains(&name.as_str()) {
        format!("write {}", rewrite::as_query(rest))
    } else if name == "search" || (Filter::named(&name).is_some() && !starts_with_command) {
        "to search a field, write as in kinv exp all --n 7 --only apn".into()
    } else if let Some(option) = value_spelling(exp, &name).or_else(|| flag_spelling(exp, &name)) {
        format!("write {} {option}", rewrite::as_query(rest))
    } else if let Some(near) = nearest(&name, kinv.get_subcommands().map(Command::get_name)) {
        format!("did you mean '{near}'?")
    } else {
        "kinv -h shows the usual ones".into()
    };
    format!("there is no command {}; {advice}", quoted(word))
}

/// The message for a flag that this command does not have.
fn unknown_flag(kinv: &Command, command: &Command, flag: &str, typed: &[String]) -> String {
    let (name, command_name) = (flag.trim_start_matches('-'), command.get_name());
    let is_long = flag.starts_with("--");
    let is_query = command_name == "exp" || Family::find(command_name).is_some();
    // The commands that do have this flag.
    let owners = Vec::from_iter(kinv.get_subcommands().filter(|other| is_long && flag_named(other, name).is_some()));
    let advice = match owners[..] {
        [] => advice_for_no_flag(command, name, is_long, is_query),
        [only] if is_query && only.get_name() == "chain" => {
            format!("for code that computes the inverse map, write {}", rewrite::as_chain(typed, command, only))
        }
        _ if command_name == "batch" && name == "expect" => "give the file a column named expect".into(),
        _ => format!("that is an option of {}", names_of(&owners)),
    };
    format!("{command_name} has no option {}; {advice}", quoted(flag))
}

/// What to write in place of a flag that no command has. `is_long` says that it was typed with two dashes.
fn advice_for_no_flag(command: &Command, name: &str, is_long: bool, is_query: bool) -> String {
    let takes_words = command.get_arguments().any(|argument| argument.get_id() == "words");
    let likeliest = match name {
        _ if !is_long => None,
        // These two letters are more likely meant as the fields.
        "d" | "e" if is_query => Some(format!("--print {name}")),
        _ if as_letter(name).is_some() && takes_words => Some(format!("{name}=VALUE")),
        "exp" | "exponent" => Some("the exponent with no flag, as in kinv 241 --n 21".into()),
        _ if Family::find(name).is_some() && name != "inverse" => Some(format!("kinv {name} ...")),
        _ => vocabulary::likeliest_option(command, name),
    };
    match (likeliest, Topic::of(command.get_name()).usual_options) {
        (Some(right), _) => format!("write {right}"),
        (None, []) => "it takes none".into(),
        (None, usual) => format!("the usual ones are --{}", usual.join(", --")),
    }
}

/// `kinv exp and the families`, or the like.
fn names_of(commands: &[&Command]) -> String {
    let (families, others): (Vec<&str>, Vec<&str>) =
        commands.iter().map(|command| command.get_name()).partition(|name| Family::find(name).is_some());
    let families = match families.len() {
        0 => "",
        count if count == family::ALL.len() => " and the families",
        _ => " and some families",
    };
    format!("kinv {}{families}", others.join(", "))
}

/// The message for a value that this flag of the command does not take. An empty value is one that is missing.
fn unknown_value(command: &Command, flag: &str, value: &str) -> String {
    let values = flag_named(command, flag).map(values_of).unwrap_or_default();
    let name = command.get_name();
    let advice = if let Some(right) = value_spelling(command, value) {
        format!("write {right}")
    } else if let Some(near) = nearest(value, values.iter().map(String::as_str)) {
        format!("did you mean '{near}'?")
    } else if flag == "print" {
        format!("the usual fields are {}, and kinv {name} --help has all", Topic::of(name).usual_fields.join(", "))
    } else if values.is_empty() {
        format!("kinv {name} --help says which")
    } else {
        format!("it takes {}", values.join(", "))
    };
    if value.is_empty() {
        format!("--{flag} needs a value; {advice}")
    } else {
        format!("--{flag} does not take {}; {advice}", quoted(value))
    }
}
