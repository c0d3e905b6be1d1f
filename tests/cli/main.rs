//! The real binary, run as a user runs it.
#![cfg(unix)]

mod answers;
mod any_exponent;
mod cells;
mod chains;
mod code;
mod columns;
mod documents;
mod explanations;
mod exponents;
mod formats;
mod formulas;
mod fractions;
mod help;
mod letters;
mod memory;
mod modulus;
mod notation;
mod pipelines;
mod refusals;
mod rows;
mod search;
mod slips;
mod spellings;
mod tables;

use std::path::Path;
use std::process::{Command, Stdio};

const KINV: &str = env!("CARGO_BIN_EXE_kinv");

#[derive(Debug)]
struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

/// Runs a script in a folder of its own, with `kinv` on the path.
fn shell(script: &str) -> Run {
    let name = format!("{}-{:?}", std::process::id(), std::thread::current().id());
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::create_dir_all(&folder).unwrap();
    let path = format!("{}:{}", Path::new(KINV).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut command = Command::new("bash");
    let output =
        command.args(["-c", script]).env("PATH", path).current_dir(&folder).stdin(Stdio::null()).output().unwrap();
    std::fs::remove_dir_all(&folder).unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code().unwrap_or(-1), stdout: text(output.stdout), stderr: text(output.stderr) }
}

/// The output of a script that must succeed in silence, without its last newline.
#[track_caller]
fn output(script: &str) -> String {
    let run = shell(&format!("set -eo pipefail; {script}"));
    assert!(run.status == 0 && run.stderr.is_empty(), "{script}: {run:?}");
    run.stdout.strip_suffix('\n').unwrap_or(&run.stdout).into()
}

/// As [`output`], but a batch may say how it read its rows.
#[track_caller]
fn answered(script: &str) -> String {
    let run = shell(&format!("set -eo pipefail; {script}"));
    let has_only_readings = run.stderr.lines().all(|line| line.ends_with("(see --columns, --modulus)"));
    assert!(run.status == 0 && has_only_readings, "{script}: {run:?}");
    run.stdout.strip_suffix('\n').unwrap_or(&run.stdout).into()
}

/// Asserts that a script succeeds with these rows, and with one line on standard error, which has this cause.
#[track_caller]
fn doubts(script: &str, rows: &str, cause: &str) {
    let run = shell(script);
    let has_one_line = run.stderr.lines().count() == 1 && run.stderr.contains(cause);
    assert!(run.status == 0 && run.stdout.split_whitespace().eq(rows.split(' ')) && has_one_line, "{script}: {run:?}");
}

/// The names of the fields that `kinv --help` lists.
fn fields_of_the_help() -> Vec<String> {
    let help = output("kinv --help");
    let groups = help.split("\n\n").filter(|section| section.starts_with("Fields of "));
    let lines = groups.flat_map(|group| group.lines().skip(1));
    lines.map(|line| line.split_whitespace().next().unwrap().into()).collect()
}

/// Asserts that a script prints no answer, and exits with this status and a message with this cause.
#[track_caller]
fn refuses(script: &str, status: i32, cause: &str) {
    let run = shell(script);
    assert!(run.status == status && run.stdout.is_empty() && run.stderr.contains(cause), "{script}: {run:?}");
}
