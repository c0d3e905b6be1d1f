//! Tests of the loop over rows: that a row is the same alone and in a sweep, however the sweep is spread over threads.

use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use super::schedule::{RowSize, Schedule};
use super::{Threads, sweep};
use crate::cli::run::command;
use crate::cli::run::options::Options;
use crate::cli::sweep::Sweep;
use crate::cli::terminal::{Reason, Result, Stop};
use crate::query::testing::seeded;
use crate::query::{AnyQuery, Query};

const ONE_THREAD: Threads = Threads { count: || 0, block_work: 1000 };
const SEVERAL_THREADS: Threads = Threads { count: || 3, block_work: 3 };

/// What a command prints, and how it ends.
fn run(line: &str, threads: Threads) -> (String, Result<()>) {
    let matches = command::build().no_binary_name(true).get_matches_from(line.split_whitespace());
    let (name, arguments) = matches.subcommand().unwrap();
    let mut out = Vec::new();
    let outcome = Sweep::of_arguments(name, arguments)
        .and_then(|queries| sweep::run(&queries, &Options::new(arguments)?, threads, &mut out));
    (String::from_utf8(out).unwrap(), outcome)
}

fn schedule(options: &str) -> Schedule {
    let matches = command::build().get_matches_from(format!("kinv exp {options}").split_whitespace());
    let options = Options::new(matches.subcommand().unwrap().1).unwrap();
    Schedule::new(&options.settings, &options.print, Threads::USUAL)
}

/// The tests that compare one thread with several would prove nothing if no row went into a block.
#[test]
fn quick_and_short_rows_go_in_blocks_and_no_others() {
    let work = |options, n| schedule(options).work(&RowSize::binary(n, None));
    assert_eq!(work("--print weight", 10_u64.pow(18)), Some(1));
    assert_eq!(work("--print bin", 4096), Some(65));
    assert_eq!(work("--print bin", 4097), None);
    assert_eq!(work("--print spectrum", 12), Some(5));
    assert_eq!(work("--print spectrum", 25), None);
    assert_eq!(work("--print spectrum", 64), None);
    assert_eq!(work("--print weight --cross-check", 4096), Some(9));
    assert_eq!(work("--print weight --cross-check", 100_000), None);
    assert_eq!(work("--print chain", 5), None);
}

#[test]
fn a_block_holds_no_row_that_is_longer_than_its_sweep_seemed() {
    let can_hold = |options, n| schedule(options).can_hold(&AnyQuery::Binary(Query::power(&3_u32.into(), n).unwrap()));
    assert!(can_hold("--print weight", 5000) && can_hold("--print bin", 4096) && can_hold("--print spectrum", 24));
    assert!(!can_hold("--print bin", 5000) && !can_hold("--print spectrum", 25));
}

/// Queries in the letter t, with the fields that they have besides the common ones. Many have rows that are passed
/// over or refused.
const SUBJECTS: [(&str, &[&str]); 11] = [
    ("kasami n=t r=4", &["d", "e", "r", "carry-matrix"]),
    ("gold n=21 r=t", &["r", "e", "class"]),
    ("bl n=t", &["r", "case"]),
    ("dobbertin n=t", &["case", "exponent-class"]),
    ("exp 2^(n/3)+1 n=t", &["L", "uniformity"]),
    ("exp t n=11", &["L", "spectrum"]),
    ("exp 3^t+2 n=2t+1", &["t", "L", "method"]),
    ("exp 5 n=t p=3", &["char", "coset-size"]),
    ("exp 7 n=5 p=2+floor(t/3)-floor((t-1)/3)", &["p", "t", "nonlinearity"]),
    ("exp t n=3 p=5", &["L", "leader"]),
    // One row is far longer than the others, and no sample need meet it.
    ("exp 5 n=7+4001*floor(1/(1+(t-23)^2))", &["t"]),
];

const COMMON_FIELDS: [&str; 11] =
    ["n", "dec", "hex", "weight", "degree", "invertible", "common-factor", "digits", "carry", "positions", "checks"];

/// A query in t, with its fields and options.
fn commands() -> impl Strategy<Value = String> {
    let options = select(&["", "", "--bits 2..12", "--verify", "--cross-check", "--method bigint"][..]);
    let format = select(&["text", "csv", "json"][..]);
    (select(&SUBJECTS[..]), options, format).prop_flat_map(|((subject, own), options, format)| {
        subsequence([&COMMON_FIELDS[..], own].concat(), 1..4).prop_shuffle().prop_map(move |fields| {
            format!("{subject} {options} --format {format} --print family,{},bin", fields.join(","))
        })
    })
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_row_that_is_answered_alone_is_the_same_in_a_sweep(command in commands(), first in 2..20, len in 1..40) {
        // A uniformity that no theorem gives is measured, which is slow in a large field.
        let last = if command.contains("uniformity") { 18.max(first + 1) } else { first + len };
        let in_sweep = format!("{command} t={first}..{last}");
        let (table, outcome) = run(&in_sweep, ONE_THREAD);
        let (threaded_table, threaded_outcome) = run(&in_sweep, SEVERAL_THREADS);
        prop_assert_eq!(&table, &threaded_table);
        prop_assert_eq!(format!("{:?}", outcome.as_ref().map_err(Stop::message)), format!("{:?}", threaded_outcome.as_ref().map_err(Stop::message)));

        let header_lines = usize::from(command.contains("csv"));
        let mut rows = table.lines().skip(header_lines);
        let mut is_any_refused = false;
        for t in first..=last {
            match run(&format!("{command} t={t}"), ONE_THREAD) {
                (alone, Ok(())) => prop_assert_eq!(alone.lines().nth(header_lines), rows.next(), "t = {}", t),
                (alone, Err(error)) => {
                    prop_assert_eq!(alone, "");
                    // A row with no inverse is in the sweep, and its last field is blank.
                    if !error.reason().is_bad_input() {
                        let row = rows.next().unwrap_or_default();
                        prop_assert!(["\t-", ",", ":null}"].iter().any(|blank| row.ends_with(blank)), "{}", row);
                    }
                    // Alone, a missing member is refused with the advice to give an r.
                    let lacks_member = command.starts_with("bl") && t % 4 != 0;
                    let is_passed_over = matches!(error.reason(), Reason::NoQuery(_)) || lacks_member;
                    is_any_refused |= error.reason().is_bad_input() && !is_passed_over;
                }
            }
        }
        prop_assert_eq!(rows.next(), None);
        prop_assert!(outcome.is_err() || !is_any_refused);
    }
}
