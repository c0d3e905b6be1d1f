//! Running out of memory is a refusal with a message, and nothing else passes for one.
#![cfg(target_os = "linux")]

use crate::{refuses, shell};

/// Raises the cap on memory until the script answers as it does with no cap. Below that it must be refused.
fn answers_or_refuses_under_any_cap(script: &str) {
    let uncapped = shell(script);
    assert!(uncapped.status < 2, "{script}: {}", uncapped.stderr);
    // Unlike `ulimit -v`, this cap leaves out the program's code, whose size depends on the build.
    for kib in std::iter::successors(Some(3000), |kib| Some(kib * 5 / 4)).take_while(|&kib| kib < 400_000) {
        let run = shell(&format!("ulimit -d {kib}; {script}"));
        if run.status == uncapped.status && run.stdout == uncapped.stdout {
            return;
        }
        assert!(run.status == 2 && run.stderr.contains("memory"), "{script} in {kib} KiB: {}", run.stderr);
    }
    panic!("{script} is refused with ample memory");
}

#[test]
fn long_exponents() {
    answers_or_refuses_under_any_cap("kinv exp 3^400000 -n 1e9 --print coset-size,exponent-leader");
    answers_or_refuses_under_any_cap("kinv exp '(2^530000-1)/3' -n 1e9 --print coset-size");
    answers_or_refuses_under_any_cap("kinv exp 3^200000+2 -n 400009 --verify --print hex");
}

#[test]
#[ignore = "a long run"]
fn a_dense_exponent_takes_a_small_multiple_of_its_own_room() {
    let fields = "weight,exponent-degree,coset-size";
    let run = shell(&format!("ulimit -d 200000; kinv exp '(2^(n+1)-1)/3' n=2^25-1 --print {fields}"));
    assert_eq!(run.stdout.split_whitespace().collect::<Vec<_>>(), ["2", "16777216", "33554431"], "{run:?}");
}

#[test]
#[ignore = "a long run"]
fn long_inverses() {
    answers_or_refuses_under_any_cap("kinv kasami 4000037 5 --cross-check --print weight");
    answers_or_refuses_under_any_cap("kinv kasami 3000017 5 --print dec");
    answers_or_refuses_under_any_cap("kinv kasami 2^24+1 5 --expect 5 --print class");
    answers_or_refuses_under_any_cap("kinv kasami 1000003 5 --method bigint --print carry-matrix");
    answers_or_refuses_under_any_cap("kinv gold 2^22 2^21 --print common-factor");
}

#[test]
#[ignore = "a long run"]
fn long_periods() {
    answers_or_refuses_under_any_cap("kinv exp 1000003 -n 1e18-11 --explain");
    answers_or_refuses_under_any_cap("kinv exp 2^k+3 n=13k k=1e16+1 --verify --print hex --bits 0..1e5");
}

#[test]
fn odd_characteristic_in_queries_sweeps_and_batches() {
    answers_or_refuses_under_any_cap("kinv exp -7 --char 3 -n 500009 --print weight");
    answers_or_refuses_under_any_cap("kinv exp 7 --char 3 -n 5,1000003 --print weight");
    answers_or_refuses_under_any_cap("kinv batch --char 3 --print weight <<< 'exp 7 n=1000003'");
}

#[test]
#[ignore = "a long run"]
fn chains_and_measurements() {
    answers_or_refuses_under_any_cap("kinv exp 3^100+2 -n 65537 --print chain");
    answers_or_refuses_under_any_cap("kinv exp 7 -n 20 --print spectrum,walsh-component");
}

#[test]
fn a_refusal_says_how_much_is_needed() {
    refuses("ulimit -d 100000; kinv exp 7 -n 28 --print spectrum", 2, "no memory for this: it needs");
}

#[test]
fn an_abort_is_not_passed_off_as_bad_input() {
    // The first answer shows that kinv is up and waiting for more.
    let run = shell(
        "ulimit -c 0; coproc { exec kinv batch --print dec; }; kinv=$COPROC_PID
         echo 'gold 7 3' >&${COPROC[1]}; read -r answer <&${COPROC[0]}
         kill -ABRT $kinv; wait $kinv; echo $answer $(kill -l $?)",
    );
    assert_eq!(run.stdout, "113 ABRT\n");
}

#[test]
fn a_stack_overflow_is_not_passed_off_as_bad_input() {
    let nested = format!("{}5{}", "(".repeat(60), ")".repeat(60));
    let run = shell(&format!("ulimit -c 0; (ulimit -s 32; exec kinv exp '{nested}' -n 7 --print dec); echo $?"));
    let is_signal = run.stdout.trim().parse().is_ok_and(|status: u8| status > 128);
    assert!(is_signal || run.stdout == "51\n0\n", "{run:?}");
}

#[test]
#[ignore = "a long run"]
fn the_search_for_apn_exponents() {
    answers_or_refuses_under_any_cap("kinv exp all --n 36 --only apn --part 1/4 --print exponent");
    answers_or_refuses_under_any_cap("kinv exp 3..40 --n 39 --only apn --print exponent");
    refuses("ulimit -d 100000; ulimit -t 20; kinv exp all --n 44 --only apn", 2, "it needs");
}
