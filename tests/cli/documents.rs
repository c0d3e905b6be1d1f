//! Every `console` block of the README and the docs is run, and must print what it shows.

use std::path::Path;

use crate::{output, shell};

fn run_blocks(opening: &str) -> usize {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = std::fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root.join("README.md")]);
    let mut count = 0;
    for page in pages.filter(|page| page.extension().is_some_and(|extension| extension == "md")) {
        for block in std::fs::read_to_string(&page).unwrap().split(opening).skip(1) {
            let (commands, shown): (Vec<_>, Vec<_>) =
                block.split_once("```").unwrap().0.lines().partition(|line| line.starts_with("$ "));
            let script: Vec<_> =
                commands.iter().map(|command| command[2..].replace("cargo run --release --quiet --", "kinv")).collect();
            let run = shell(&format!("exec 2>&1\n{}", script.join("\n")));
            assert_eq!(run.stdout.lines().collect::<Vec<_>>(), shown, "{}: {script:?}", page.display());
            count += 1;
        }
    }
    count
}

#[test]
fn the_examples_print_what_they_show() {
    assert!(run_blocks("```console\n") >= 10);
}

#[test]
#[ignore = "needs gp and python3"]
fn the_recipes_for_other_programs_print_what_they_show() {
    assert!(run_blocks("```console external\n") >= 2);
}

#[test]
fn the_reference_lists_the_fields_of_the_help() {
    let (help, reference) = (output("kinv --help"), include_str!("../../docs/commands.md"));
    let fields = help.split_once("Fields:\n").unwrap().1.lines().take_while(|line| !line.is_empty());
    for field in fields.map(|line| line.split_whitespace().next().unwrap()) {
        assert!(reference.contains(&format!("`{field}`")), "{field}");
    }
}

#[test]
fn the_examples_of_the_help_run() {
    let help = output("kinv --help");
    let examples: Vec<_> = help.lines().filter_map(|line| line.strip_prefix("  kinv ")?.split("   ").next()).collect();
    assert!(examples.len() >= 5 && examples.iter().all(|example| !output(&format!("kinv {example}")).is_empty()));
}
