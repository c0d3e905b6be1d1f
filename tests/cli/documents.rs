//! Every `console` block of the README and the docs is run, and must print what it shows. A command starts with
//! `$ `, and its further lines with `> `.

use std::path::{Path, PathBuf};

use crate::shell;

fn pages() -> impl Iterator<Item = PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|file| file.extension().is_some_and(|extension| extension == "md")).chain([root.join("README.md")])
}

fn run_blocks(opening: &str) -> usize {
    let mut count = 0;
    for page in pages() {
        for block in std::fs::read_to_string(&page).unwrap().split(opening).skip(1) {
            let (commands, shown): (Vec<_>, Vec<_>) = block
                .split_once("```")
                .unwrap()
                .0
                .lines()
                .partition(|line| line.starts_with("$ ") || line.starts_with("> "));
            let script: Vec<_> =
                commands.iter().map(|command| command[2..].replace("cargo run --quiet --", "kinv")).collect();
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
fn each_link_of_the_manual_leads_to_a_page_and_a_heading() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("https:")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let target = std::fs::read_to_string(target).expect(link).to_lowercase().replace(' ', "-");
            assert!(anchor.is_empty() || target.contains(&format!("#-{anchor}\n")), "{}: {link}", page.display());
        }
    }
}

/// The folders of `path`, as the manual's map lists them: each may import only from those after it.
fn assert_layered(path: &str, module: &str) {
    let listed =
        include_str!("../../docs/method.md").lines().filter_map(|line| line.strip_prefix(&format!("| `{path}/")));
    let folders: Vec<_> = listed.filter_map(|line| line.split('`').next()).filter(|name| !name.contains('/')).collect();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    assert_eq!(root.read_dir().unwrap().filter(|entry| entry.as_ref().unwrap().path().is_dir()).count(), folders.len());
    for (level, folder) in folders.iter().enumerate() {
        let mut paths = vec![root.join(folder)];
        while let Some(path) = paths.pop() {
            if path.is_dir() {
                paths.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            } else if !path.to_string_lossy().ends_with("tests.rs") {
                // Tests draw their real examples from above.
                let text = std::fs::read_to_string(&path).unwrap();
                let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
                let above = folders[..level].iter().find(|above| code.contains(&format!("{module}::{above}::")));
                assert_eq!(above, None, "{}", path.display());
            }
        }
    }
}

#[test]
fn the_map_of_the_source_is_true() {
    assert_layered("src", "crate");
    assert_layered("src/cli", "crate::cli");
}
