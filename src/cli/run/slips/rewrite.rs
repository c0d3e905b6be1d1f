//! Rewrites what the user typed into a command line that can be pasted.

use clap::Command;

use super::vocabulary::flag_named;
use crate::cli::run::command::is_command;
use crate::cli::syntax::is_selection;
use crate::cli::terminal::shell_word;

/// `kinv` and the arguments, quoted for a shell.
pub fn line(arguments: &[String]) -> String {
    ["kinv".into()].into_iter().chain(arguments.iter().map(|word| shell_word(word))).collect::<Vec<_>>().join(" ")
}

/// Whether an argument is a value with no name, and so no command, no flag and no word such as `n=5`.
fn is_value(argument: &str) -> bool {
    !is_command(argument)
        && !["--", "-n", "-r"].iter().any(|flag| argument.starts_with(flag))
        && !argument.contains('=')
}

/// The command that inverts what the arguments state. In `241 21` the second value is taken for n, and
/// in `241 mod 255` for the modulus.
pub fn as_query(arguments: &[String]) -> String {
    match arguments {
        [] => "kinv 241 --n 21".into(),
        [exponent] if is_value(exponent) => line(arguments) + " --n N",
        [exponent, word, _, ..] if is_value(exponent) && ["mod", "modulo"].contains(&word.as_str()) => {
            line(&[&arguments[..1], &["--modulus".into()], &arguments[2..]].concat())
        }
        [exponent, n, ..] if is_value(exponent) && is_value(n) => {
            line(&[&arguments[..1], &["--n".into()], &arguments[1..]].concat())
        }
        _ => line(arguments),
    }
}

/// The name of a flag that is written as `--name` or `--name=value`.
fn long_flag_name(argument: &str) -> Option<&str> {
    argument.strip_prefix("--")?.split('=').next()
}

/// Whether the argument is a flag whose value, if it takes one, is the next argument.
fn is_bare_flag(argument: &str) -> bool {
    argument.starts_with("--") && !argument.contains('=')
}

/// Whether an argument only helps to state one query. Any other flag would change what that query prints, and `chain`
/// takes no range, no list and no `all`.
fn states_one_query(argument: &str) -> bool {
    long_flag_name(argument).is_none_or(|flag| ["n", "r", "char", "modulus"].contains(&flag))
        && argument != "all"
        && !is_selection(argument)
}

/// The `kinv chain` for the inverse of a query that was typed with flags which only `chain` has. Where that
/// cannot be made from what was typed, it is an example.
pub fn as_chain(typed: &[String], command: &Command, chain: &Command) -> String {
    let is_only_for_chain = |name| flag_named(chain, name).is_some() && flag_named(command, name).is_none();
    let (mut query, mut for_chain) = (Vec::new(), Vec::new());
    let mut arguments = typed.iter();
    while let Some(argument) = arguments.next() {
        if long_flag_name(argument).is_some_and(is_only_for_chain) {
            // Each of these flags takes a value.
            let value = if is_bare_flag(argument) { arguments.next() } else { None };
            for_chain.extend([argument].into_iter().chain(value).cloned());
        } else {
            query.push(argument.clone());
        }
    }
    let lacks_value = for_chain.windows(2).any(|pair| is_bare_flag(&pair[0]) && is_bare_flag(&pair[1]));
    if lacks_value || !query.iter().all(|argument| states_one_query(argument)) {
        return "as in kinv chain 1/5 p=2^31-1 --lang c".into();
    }
    match &query[..] {
        [exp, exponent, rest @ ..] if exp == "exp" && is_value(exponent) => {
            let is_one_number = exponent.chars().all(|digit| digit.is_ascii_digit());
            let inverse = if is_one_number { format!("1/{exponent}") } else { format!("1/({exponent})") };
            line(&[&["chain".into(), inverse], rest, &for_chain].concat())
        }
        _ => format!("kinv chain $({} --print dec){}", line(&query), line(&for_chain).trim_start_matches("kinv")),
    }
}
