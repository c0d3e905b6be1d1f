//! The help of `--help`: the examples, then every flag as clap sets it, then the fields, the notation and the statuses.

use clap::Command;
use clap::builder::StyledStr;

use super::topic::FURTHER_EXAMPLES;
use super::{Section, Topic, laid_out, listed, two_columns};
use crate::cli::answer::{FIELD_GROUPS, FIELDS, Field, Needs};
use crate::cli::write::chain::CHAIN_FIELDS;
use crate::form::family::{Family, RoleOfR};

const NUMBERS: &str = "\
21, 0x15, 0b10101, 1_000_003, 1e18, 2^61-1, (3^k+1)/2 or LaTeX, all exact.
The signs are + - * / // ^ ** << >> mod, and a product needs none: 3(2^k-1).
A word such as t=5 or n=2t+1 gives a letter its value. p is 2 and q is p^n.
5..31 is a range, 5..31:2 has a step, and 5,7,9 is a list. Each gives a table.
An exponent such as 5/3 or 3^-1 is taken modulo the modulus.";

const STATUSES: &str = "\
0  answered
1  the answer is no: not invertible, or --expect differs
2  bad usage, bad input, or past a limit
3  a check failed, or the output could not be written";

/// The whole help of a command whose flags are built, or of kinv as a whole.
pub fn page(command: &Command) -> StyledStr {
    let name = command.get_name();
    let topic = Topic::of(name);
    let template =
        format!("{}\n\n{{usage-heading}} {}\n\n{{before-help}}{{all-args}}{{after-help}}", topic.purpose, topic.usage);
    // The flag for help goes last, so that the main job comes first.
    let mut command = command
        .clone()
        .mut_arg("help", |help| help.help("Print help: -h for one screen, --help for all").help_heading("Help"))
        .help_template(template)
        .term_width(80);
    let (examples, closing) = (laid_out([topic.examples()]), laid_out(closing_sections(name)));
    if !examples.is_empty() {
        command = command.before_help(examples);
    }
    if !closing.is_empty() {
        command = command.after_help(closing);
    }
    command.render_help()
}

/// The sections that follow the flags of the command with this name.
pub fn closing_sections(command: &str) -> Vec<Section> {
    let mut sections = match (command, Family::find(command)) {
        (_, Some(family)) => {
            let has_meaning = |field: &Field| {
                family.r != RoleOfR::Absent || !field.needs(Needs::R | Needs::MATRIX | Needs::PARAMETER)
            };
            let cases =
                ("Cases of the closed form, which --explain cites".into(), listed(family.cases.iter().copied()));
            field_sections(has_meaning).chain([cases]).collect()
        }
        ("kinv", _) => {
            field_sections(|_| true).chain([("More examples".into(), two_columns(FURTHER_EXAMPLES))]).collect()
        }
        ("exp" | "batch", _) => field_sections(|_| true).collect(),
        ("chain", _) => vec![("Fields".into(), two_columns(&CHAIN_FIELDS.map(|field| (field.name, field.help))))],
        ("formula", _) => Vec::new(),
        _ => return Vec::new(),
    };
    sections.extend([("Numbers".into(), NUMBERS.into()), ("Exit status".into(), STATUSES.into())]);
    sections
}

/// A section for each group of fields, with those that `is_listed` picks.
fn field_sections(is_listed: impl Fn(&Field) -> bool) -> impl Iterator<Item = Section> {
    let width = FIELDS.iter().map(|field| field.name.len()).max().unwrap_or(0);
    FIELD_GROUPS.iter().map(move |(topic, fields)| {
        let fields = fields.iter().filter(|field| is_listed(field));
        let lines = fields.map(|field| format!("{:width$} {}", field.name, field.help));
        (format!("Fields of {topic}"), Vec::from_iter(lines).join("\n"))
    })
}
