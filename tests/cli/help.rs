//! `-h`, `--help` and the man page.

use crate::{answered, output, shell};

/// Every command, and the empty one for kinv as a whole.
fn commands() -> impl Iterator<Item = &'static str> {
    let others = ["", "exp", "batch", "formula", "chain", "self-test", "completions", "man", "help"];
    kinv::family::ALL.iter().map(|family| family.name).chain(others)
}

/// The lines below a title of the help, without their indent.
fn section<'a>(help: &'a str, title: &str) -> Vec<&'a str> {
    let found = help.split("\n\n").find(|section| section.starts_with(&format!("{title}:")));
    found.map(|section| section.lines().skip(1).map(str::trim).collect()).unwrap_or_default()
}

/// The part of a line that stands left of its explanation.
fn left_column(line: &str) -> &str {
    line.split("   ").next().unwrap()
}

#[test]
fn the_short_help_fits_one_screen_with_the_prompt() {
    for command in commands() {
        let help = output(&format!("kinv {command} -h"));
        assert!(help.lines().count() <= 23 && help.lines().all(|line| line.chars().count() <= 80), "{help}");
    }
}

#[test]
fn each_command_has_examples_of_its_own_and_they_run() {
    for command in commands().filter(|command| !["self-test", "help"].contains(command)) {
        let help = output(&format!("kinv {command} --help"));
        let examples = section(&help, "Examples");
        assert!(examples[0].contains(&format!("kinv {command}")), "{help}");
        assert_eq!(examples, section(&output(&format!("kinv {command} -h")), "Examples"));
        for example in examples.into_iter().chain(section(&help, "More examples")).map(left_column) {
            let prints_nothing = ["man", "completions"].contains(&command);
            let has_a_number = answered(example).contains(|character: char| character.is_ascii_digit());
            assert_eq!(has_a_number, !prints_nothing, "{example}");
        }
    }
}

#[test]
fn the_short_help_lists_options_and_fields_that_work() {
    for (command, query) in [("", "gold 7 3"), ("gold", "7 3"), ("welch", "7"), ("exp", "5 n=7"), ("chain", "5")] {
        let help = output(&format!("kinv {command} -h"));
        assert!(section(&help, "Options").iter().any(|line| line.starts_with("--print FIELD,...   ")), "{help}");
        let fields = section(&help, "Fields").concat().replace(' ', "");
        let row = output(&format!("kinv {command} {query} --print {fields}"));
        assert!(fields.contains("weight") && row.split('\t').count() == fields.split(',').count(), "{help}");
    }
}

#[test]
fn every_way_to_ask_for_help_gives_it() {
    let (short, whole) = (output("kinv bracken-leander -h"), output("kinv bracken-leander --help"));
    assert!(whole.starts_with(short.lines().next().unwrap()) && whole.contains("\nOptions for checks:\n"));
    for (arguments, help) in [("bl 12 -h", &short), ("help bl -h", &short), ("help bl", &whole), ("BL --help", &whole)]
    {
        assert_eq!(&output(&format!("kinv {arguments}")), help);
    }
    assert_eq!(output("kinv help"), output("kinv --help"));
    let alone = shell("kinv");
    assert_eq!((alone.status, alone.stderr.replacen(':', "", 1).trim_end()), (2, &*output("kinv -h")));
}

#[test]
fn a_familys_help_is_about_that_family() {
    for family in kinv::family::ALL {
        let help = output(&format!("kinv {} --help", family.name));
        assert_eq!(help.lines().nth(1).map(str::trim), Some(family.formula));
        assert_eq!(help.contains("\n  matrix "), family.r != kinv::family::RoleOfR::Absent, "{help}");
    }
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs python3"]
fn on_a_terminal_man_says_how_to_read_the_page() {
    let shown = output("python3 -c 'import pty; pty.spawn([\"kinv\", \"man\"])'");
    assert!(shown.lines().count() == 1 && shown.contains("man ./kinv.1"), "{shown}");
}
