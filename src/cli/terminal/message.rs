//! Writes messages to standard error. A message often repeats the user's input, so control characters are escaped
//! before they can reach a terminal.

use std::io::{self, Write};

use super::blocking::Blocking;
use super::progress;

/// Writes `kinv: ` and the message to standard error. Unprintable characters other than line breaks are escaped:
/// they can only come from the user's input.
pub fn say(message: &str) {
    let lines: Vec<String> = message.split('\n').map(escaped).collect();
    let text = format!("kinv: {}\n", lines.join("\n"));
    progress::erase_line();
    if cfg!(test) {
        // The test harness captures only what this macro prints.
        return eprint!("{text}");
    }
    // If standard error fails, there is nowhere left to report the failure.
    let _ = Blocking(io::stderr()).write_all(text.as_bytes());
}

/// The text with every character escaped that could hide, move or reorder others on a terminal.
pub fn escaped(text: &str) -> String {
    // Backslashes and quotes stay as they are, since LaTeX is full of them.
    let shown = |c: char| if "\\'\"".contains(c) { c.to_string() } else { c.escape_debug().to_string() };
    text.chars().map(shown).collect()
}

/// The user's text as a message shows it: escaped, in single quotes, and cut short if it is long.
pub fn quoted(text: &str) -> String {
    const MAX_CHARACTERS: usize = 40;
    let start = escaped(&String::from_iter(text.chars().take(MAX_CHARACTERS)));
    let ellipsis = if text.chars().nth(MAX_CHARACTERS).is_some() { "..." } else { "" };
    format!("'{start}{ellipsis}'")
}

/// Quotes an argument for a shell, unless it is plain. The word can stand in any comment: line breaks are escaped,
/// empty quotes split `*/` and `/*`, and it does not end with a backslash.
pub fn shell_word(argument: &str) -> String {
    let is_plain =
        argument.chars().all(|character| character.is_ascii_alphanumeric() || "+-=^/._,".contains(character));
    if is_plain && !argument.is_empty() {
        return argument.into();
    }
    format!("'{}'", escaped(argument).replace('\'', r"'\''").replace("*/", "*''/").replace("/*", "/''*"))
}
