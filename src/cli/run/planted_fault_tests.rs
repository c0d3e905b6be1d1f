//! Plants a fault behind each check that the manual promises, and runs the whole command, down to its exit status.
//!
//! The real binary has no faults to plant. So these tests start their own program again, and have it act as kinv.

use std::io::Write;
use std::process::{Command, ExitCode, Stdio};

use super::Threads;
use crate::system::fault::{self, FIRST_FAULTY_N, Fault};

/// Holds the arguments in a process that is to act as kinv.
const ARGUMENTS: &str = "KINV_TEST_ARGUMENTS";
/// Is set if that process is to use several threads.
const SEVERAL_THREADS: &str = "KINV_TEST_THREADS";
/// The test that such a process is told to run. Its first call of [`run`] never returns.
const WAY_IN: &str = "cli::run::planted_fault_tests::a_formula_or_a_chain_that_fails_its_check_is_not_printed";
/// Ends what the test harness prints before kinv starts.
const START: char = '\u{1}';

#[derive(Debug)]
struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

/// How the rows of a query are asked for.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Way {
    Alone,
    Sweep,
    SweepOnThreads,
    Batch,
    BatchOnThreads,
}

const EVERY_WAY: [Way; 5] = [Way::Alone, Way::Sweep, Way::SweepOnThreads, Way::Batch, Way::BatchOnThreads];

fn act_as_kinv(arguments: &str) -> ! {
    let threads = match std::env::var(SEVERAL_THREADS) {
        Ok(_) => Threads { count: || 3, block_work: 1 },
        Err(_) => Threads { count: || 0, block_work: 1000 },
    };
    write!(std::io::stdout(), "{START}").and_then(|()| std::io::stdout().flush()).unwrap();
    let code = crate::cli::main_with(arguments.split_whitespace().map(Into::into).collect(), threads);
    std::process::exit((0..=u8::MAX).find(|&status| ExitCode::from(status) == code).unwrap().into())
}

fn run(planted: Option<Fault>, arguments: &str, input: &str, has_threads: bool) -> Run {
    if let Ok(arguments) = std::env::var(ARGUMENTS) {
        act_as_kinv(&arguments);
    }
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--exact", WAY_IN, "--nocapture"]).env(ARGUMENTS, arguments);
    command.envs(planted.map(|planted| (fault::VARIABLE, format!("{planted:?}"))));
    command.envs(has_threads.then_some((SEVERAL_THREADS, "1")));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    let stdout = text(output.stdout).split_once(START).expect("the process acted as kinv").1.into();
    Run { status: output.status.code().unwrap(), stdout, stderr: text(output.stderr) }
}

/// Asks for a LaTeX table, whose last line shows whether it passes for whole. A query alone has the last n but one.
fn run_in(way: Way, planted: Option<Fault>, words: &str, options: &str, ns: &[u64]) -> Run {
    let options = format!("{options} --format latex");
    let list = Vec::from_iter(ns.iter().map(u64::to_string)).join(",");
    let rows: String = ns.iter().map(|n| format!("{words} n={n}\n")).collect();
    let (arguments, input) = match way {
        Way::Alone => (format!("{words} n={} {options}", ns[ns.len() - 2]), ""),
        Way::Sweep | Way::SweepOnThreads => (format!("{words} n={list} {options}"), ""),
        Way::Batch | Way::BatchOnThreads => (format!("batch {options}"), &rows[..]),
    };
    run(planted, &arguments, input, matches!(way, Way::SweepOnThreads | Way::BatchOnThreads))
}

/// Asserts that the command succeeds without the fault. With it, the status must be 3, and the table must stop short,
/// with no whole row for a faulty n. The first field must be n.
#[track_caller]
fn assert_fires(planted: Fault, ways: &[Way], words: &str, options: &str, message: &str) {
    const NS: [u64; 4] = [9, 11, FIRST_FAULTY_N, 15];
    for &way in ways {
        let sound = run_in(way, None, words, options, &NS);
        let has_row = |run: &Run, n: u64| {
            run.stdout.lines().any(|line| line.trim_start().starts_with(&format!("{n} ")) && line.ends_with(r"\\"))
        };
        assert!(
            sound.status == 0 && sound.stdout.contains(r"\end{tabular}") && has_row(&sound, NS[2]),
            "{way:?}: {sound:?}"
        );

        let faulty = run_in(way, Some(planted), words, options, &NS);
        let is_cut_short =
            !faulty.stdout.contains(r"\end{tabular}") && !has_row(&faulty, NS[2]) && !has_row(&faulty, NS[3]);
        assert!(faulty.status == 3 && faulty.stderr.contains(message) && is_cut_short, "{way:?}: {faulty:?}");
        // A chain has no n, so its fault is in the first row.
        assert_eq!(has_row(&faulty, NS[1]), way != Way::Alone && planted != Fault::ChainStep, "{way:?}: {faulty:?}");
    }
}

#[test]
fn a_formula_or_a_chain_that_fails_its_check_is_not_printed() {
    for (planted, arguments, message) in [
        (Fault::FormulaRow, "formula welch", "a row of a formula does not hold"),
        (Fault::FormulaRow, "formula 5 --format json", "a row of a formula does not hold"),
        (Fault::ChainStep, "chain 367", "the chain does not give its exponent"),
        (Fault::ChainStep, "chain 367 --lang c", "the chain does not give its exponent"),
    ] {
        let [sound, faulty] = [None, Some(planted)].map(|planted| run(planted, arguments, "", false));
        assert!(sound.status == 0 && !sound.stdout.is_empty(), "{sound:?}");
        assert!(faulty.status == 3 && faulty.stdout.is_empty() && faulty.stderr.contains(message), "{faulty:?}");
    }
    assert_fires(Fault::ChainStep, &EVERY_WAY, "gold r=2", "--print n,multiplications", "the chain does not give");
}

#[test]
fn the_gate_stops_a_wrong_proposal_of_every_kind() {
    for (words, options) in [
        ("kasami r=2", "--print n,weight"),
        ("exp L=11", "--print n,weight"),
        ("exp L=11", "--print n,weight --method bigint"),
        ("exp L=2^n-1", "--print n,common-factor"),
        ("exp L=7 p=3", "--print n,dec"),
    ] {
        assert_fires(Fault::Proposal, &EVERY_WAY, words, options, "the proof failed");
    }
}

#[test]
fn each_later_check_stops_a_digit_that_changes_after_the_gate() {
    for (words, options, message) in [
        ("kasami r=2", "--print n,dec --cross-check", "the cross-check failed"),
        ("kasami r=2", "--print n,weight --verify", "the product check failed"),
        ("kasami r=2", "--print n,bin --verify", "the product check failed"),
        ("kasami r=2", "--print n,carry", "the proof failed"),
        ("exp L=2^r+1 r=2", "--print n,carry-matrix", "the proof failed"),
    ] {
        assert_fires(Fault::ProvedDigit, &EVERY_WAY, words, options, message);
    }
}

#[test]
fn a_claim_that_differs_from_the_digits_gives_status_1() {
    // The inverse of 1 is 1. The fault is at both n, so that the batch has more than one wrong claim.
    for (arguments, input, message) in [
        ("mersenne n=13 r=1 --expect 1 --print n", "", "wrong"),
        ("batch --print n", "family,n,r,expect\nmersenne,13,1,1\nmersenne,15,1,1\n", "2 expected values are wrong"),
    ] {
        for has_threads in [false, true] {
            let [sound, faulty] =
                [None, Some(Fault::ProvedDigit)].map(|fault| run(fault, arguments, input, has_threads));
            assert!(sound.status == 0 && faulty.status == 1 && faulty.stderr.contains(message), "{sound:?} {faulty:?}");
        }
    }
}

#[test]
fn the_search_stops_at_a_false_collision_or_a_lost_verdict() {
    let no_batch = &EVERY_WAY[..3];
    assert_fires(Fault::Collision, &EVERY_WAY, "exp L=7", "--print n,collision", "a collision does not hold");
    assert_fires(Fault::Collision, no_batch, "exp all", "--only apn --print n,exponent", "a collision does not hold");
    assert_fires(Fault::LostVerdict, no_batch, "exp all", "--only apn --print n,exponent", "does not add up");
}

#[test]
fn an_undecided_exponent_is_never_called_apn() {
    for way in EVERY_WAY {
        let filtered = |planted| run_in(way, planted, "exp L=3", "--only apn --print n,exponent", &[29, 30]);
        let [known, unknown] = [None, Some(Fault::NoTheorems)].map(filtered);
        assert!(known.status == 0 && known.stderr.is_empty(), "{way:?}: {known:?}");
        // The row is printed, since it would be a discovery.
        let is_printed = unknown.stdout.lines().any(|line| line.trim_start().starts_with("29 "));
        assert!(unknown.status == 2 && unknown.stderr.contains("UNDECIDED") && is_printed, "{way:?}: {unknown:?}");
    }
}
