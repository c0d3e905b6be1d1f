//! The words that a command knows: the names of its flags, and the values that they take. They are read from the
//! command's own definition, so a new flag or field needs no entry here.

use clap::{Arg, Command};

use crate::cli::run::command::as_typed;

/// Words that are not near the name that they mean, each with that name.
const SYNONYMS: [(&str, &str); 6] = [
    ("tex", "latex"),
    ("tsv", "text"),
    ("table", "text"),
    ("wt", "weight"),
    ("check", "expect"),
    ("verbose", "explain"),
];

/// No name is nearly this long, so a longer word is near none.
const MAX_WORD_LEN: usize = 40;

/// The name that a word stands for. A single letter is left to be a letter, although `n` is a field and `c` a language.
fn name_for(word: &str) -> Option<String> {
    let word = word.to_lowercase();
    let synonym = SYNONYMS.iter().find(|(other, _)| *other == word).map(|&(_, name)| name.into());
    (word.len() > 1).then(|| synonym.unwrap_or(word))
}

/// The flags that the command's help lists.
fn flags(command: &Command) -> impl Iterator<Item = &Arg> {
    command.get_arguments().filter(|flag| flag.get_long().is_some() && !flag.is_hide_set())
}

pub fn flag_named<'a>(command: &'a Command, name: &str) -> Option<&'a Arg> {
    flags(command).find(|flag| flag.get_long() == Some(name))
}

/// The values that a flag takes, if they are a fixed list.
pub fn values_of(flag: &Arg) -> Vec<String> {
    flag.get_possible_values().iter().map(|value| value.get_name().into()).collect()
}

/// `--explain` for the word `explain`, or `--bits LO..HI` for `bits`, if the command has such a flag.
pub fn flag_spelling(command: &Command, word: &str) -> Option<String> {
    flag_named(command, &name_for(word)?).map(as_typed)
}

/// `--format csv` for the word `csv`, if some flag of the command takes such a value.
pub fn value_spelling(command: &Command, word: &str) -> Option<String> {
    let name = name_for(word)?;
    flags(command).find(|flag| values_of(flag).contains(&name)).map(|flag| format!("--{} {name}", flag.get_id()))
}

/// The flag that the word names, or else the flag that takes it as a value.
pub fn spelling(command: &Command, word: &str) -> Option<String> {
    flag_spelling(command, word).or_else(|| value_spelling(command, word))
}

/// The option that an unknown flag with this name most likely means: a flag, or a flag with its value.
pub fn likeliest_option(command: &Command, name: &str) -> Option<String> {
    let known = flags(command).map(|flag| flag.get_id().to_string()).chain(flags(command).flat_map(values_of));
    let known = Vec::from_iter(known);
    spelling(command, name).or_else(|| spelling(command, nearest(name, known.iter().map(String::as_str))?))
}

/// The name that the word was probably meant to be. It may be mistyped, as `kasmi` is; cut short or drawn out, as `mod`
/// and `hexadecimal` are; or have a further part, as `hamming-weight` has.
pub fn nearest<'a>(word: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let word = name_for(word).filter(|word| word.len() <= MAX_WORD_LEN)?;
    let distance = |name: &&str| strsim::damerau_levenshtein(&word, name);
    let starts = |long: &str, short: &str| short.len() >= 3 && long.starts_with(short);
    let is_near = |name: &&str| {
        let is_mistyped = distance(name) <= name.len().min(word.len()) / 4;
        is_mistyped || starts(name, &word) || word.split(['-', '_']).any(|part| starts(part, name))
    };
    names.filter(is_near).min_by_key(distance)
}
