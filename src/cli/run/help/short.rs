//! The help of `-h`, which fits a screen of 24 lines and 80 columns with a line to spare for the prompt.

use clap::{Arg, Command};

use super::{Topic, laid_out, listed, two_columns};
use crate::cli::run::command::as_typed;
use crate::form::family;

/// The short help of a command whose flags are built, or of kinv as a whole. It has no final newline.
pub fn page(command: &Command) -> String {
    let name = command.get_name();
    let topic = Topic::of(name);
    // kinv as a whole has no flags of its own, so it shows those that `exp` shares with the families.
    let owner = command.find_subcommand("exp").unwrap_or(command);
    let with_help = |flag: &Arg| (as_typed(flag), flag.get_help().map(ToString::to_string).unwrap_or_default());
    let flag = |name| owner.get_arguments().find(|flag| flag.get_id() == name).map(with_help);
    let options = Vec::from_iter(topic.usual_options.iter().filter_map(flag));
    let options = ("Options".into(), two_columns(&options));
    let fields = ("Fields".into(), listed(topic.usual_fields.iter().copied()));

    let paragraphs = if command.has_subcommands() {
        let families = ("Families".into(), listed(family::ALL.iter().map(|family| family.name)));
        let pointer = "kinv COMMAND -h is about one command. kinv --help lists all commands and fields.";
        [topic.purpose.clone(), laid_out([topic.examples(), families, options, fields]), pointer.into()]
    } else {
        let has_more = !topic.usual_options.is_empty();
        let pointer = if has_more { format!("kinv {name} --help has the rest.") } else { String::new() };
        [format!("{}\nUsage: {}", topic.purpose, topic.usage), laid_out([topic.examples(), options, fields]), pointer]
    };
    Vec::from_iter(paragraphs.into_iter().filter(|paragraph| !paragraph.is_empty())).join("\n\n")
}
