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

/// The `kinv chain` for the inverse of a query that was typed with flags which only `chain` has. Where that
/// cannot be made from what was typed, it is an example.
pub fn as_chain(typed: &[String], command: &Command, chain: &Command) -> String {
    let (mut query, mut for_chain) = (Vec::new(), Vec::new());
    let mut arguments = typed.iter().cloned();
    while let Some(argument) = arguments.next() {
        let name = argument.strip_prefix("--").and_then(|flag| flag.split('=').next()).unwrap_or("");
        if flag_named(chain, name).is_some() && flag_named(command, name).is_none() {
            // Each of these flags takes a value.
            let value = if argument.contains('=') { None } else { arguments.next() };
            for_chain.extend([argument].into_iter().chain(value));
        } else {
            query.push(argument);
        }
    }
    // Other flags would change what the query prints, and `chain` is for one exponent.
    let states_only_the_query = |argument: &String| {
        let flag = argument.strip_prefix("--").and_then(|flag| flag.split('=').next());
        flag.is_none_or(|flag| ["n", "r", "char", "modulus"].contains(&flag))
            && argument != "all"
            && !is_selection(argument)
    };
    let lacks_value =
        for_chain.windows(2).any(|pair| pair.iter().all(|flag| flag.starts_with("--") && !flag.contains('=')));
    match &query[..] {
        _ if lacks_value || !query.iter().all(states_only_the_query) => "as in kinv chain 1/5 p=2^31-1 --lang c".into(),
        [exp, exponent, rest @ ..] if exp == "exp" && is_value(exponent) => {
            let is_one_number = exponent.chars().all(|digit| digit.is_ascii_digit());
            let inverse = if is_one_number { format!("1/{exponent}") } else { format!("1/({exponent})") };
            line(&[&["chain".into(), inverse], rest, &for_chain].concat())
        }
        _ => format!("kinv chain $({} --print dec){}", line(&query), line(&for_chain).trim_start_matches("kinv")),
    }
}
