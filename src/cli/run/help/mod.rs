//! The help, in layers. `-h` fits one screen and has only what most people need. `--help` and the man page are whole.
//!
//! | File | Job |
//! |---|---|
//! | `topic` | what is said of each command: its purpose, its examples, and its usual options and fields |
//! | `short`, `whole` | set that as `-h` and as `--help` |
//! | `manual` | the man page and the completion scripts |

pub(super) mod manual;
mod short;
mod topic;
mod whole;

use std::ffi::OsString;
use std::io::Write;

use super::command::{self, is_command};
use crate::cli::terminal::{Result, output};

pub use short::page as short_page;
pub use topic::Topic;

/// A request for help.
pub struct Request<'a> {
    /// `None` for kinv as a whole.
    command: Option<&'a str>,
    is_short: bool,
}

impl<'a> Request<'a> {
    /// The help that the arguments ask for, as in `kinv -h`, `kinv gold 7 --help` or `kinv help gold`.
    pub fn of(arguments: &'a [OsString]) -> Option<Self> {
        let flag = arguments.iter().take_while(|&word| word != "--").find(|&word| word == "-h" || word == "--help");
        let command_at = |place: usize| arguments.get(place)?.to_str().filter(|&name| is_command(name));
        let command = match (command_at(0), flag) {
            (Some("help"), _) if command_at(1).is_some() => command_at(1),
            (Some("help"), _) if flag.is_some() || arguments.len() == 1 => None,
            (Some(command), Some(_)) => Some(command),
            (None, Some(flag)) if *flag == arguments[0] => None,
            // No help is asked for, or it is for a mistyped command, which clap refuses.
            _ => return None,
        };
        Some(Self { command: command.filter(|&name| name != "help"), is_short: flag.is_some_and(|flag| flag == "-h") })
    }

    pub fn write(&self, out: &mut impl Write) -> Result<()> {
        let kinv = command::built();
        let command = self.command.and_then(|name| kinv.find_subcommand(name)).unwrap_or(&kinv);
        Ok(match (self.is_short, output::takes_colour()) {
            (true, _) => writeln!(out, "{}", short::page(command)),
            (false, true) => write!(out, "{}", whole::page(command).ansi()),
            (false, false) => write!(out, "{}", whole::page(command)),
        }?)
    }
}

/// A title, and preformatted text to stand below it.
type Section = (String, String);

/// The sections with their text indented, and a blank line between them. An empty section is left out.
fn laid_out(sections: impl IntoIterator<Item = Section>) -> String {
    let sections = sections.into_iter().filter(|(_, text)| !text.is_empty());
    let indented = sections.map(|(title, text)| format!("{title}:\n  {}", text.replace('\n', "\n  ")));
    Vec::from_iter(indented).join("\n\n")
}

/// One pair to a line, with the second parts lined up.
fn two_columns(pairs: &[(impl AsRef<str>, impl AsRef<str>)]) -> String {
    let width = pairs.iter().map(|(left, _)| left.as_ref().len()).max().unwrap_or(0);
    let lines = pairs.iter().map(|(left, right)| format!("{:width$}   {}", left.as_ref(), right.as_ref()));
    Vec::from_iter(lines).join("\n")
}

/// The words with commas between them, on lines that fit a terminal once they are indented.
fn listed<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    const WIDTH: usize = 76;
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() + 2 <= WIDTH => *line += &format!(", {word}"),
            _ => lines.push(word.into()),
        }
    }
    lines.join(",\n")
}
