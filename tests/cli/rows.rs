//! Every row of a sweep is validated, and is written whole or not at all.

use super::{output, refuses, shell};

/// Asserts that a sweep prints these lines, reports the row with this message, and exits with status 2.
#[track_caller]
fn reports(script: &str, lines: &[&str], message: &str) {
    let run = shell(script);
    assert!(run.status == 2 && run.stdout.lines().eq(lines.iter().copied()), "{script}: {run:?}");
    assert!(run.stderr.contains(message), "{script}: {run:?}");
}

#[test]
fn a_row_between_the_samples_is_validated() {
    let first_rows = |script| format!("set -o pipefail; {script} | sed -n 1,3p");
    let window = "at n = 19: --bits goes past the last position";
    let binary = "kinv exp '2^(n/19)+1' n=2..1000 --bits 0..20 --print n,hex --format csv";
    reports(&first_rows(binary), &["n,hex", "38,0x066666", "57,0x11c71c"], window);
    let odd = shell("kinv exp '3^(n/19)+2' p=3 n=2..1000 --bits 0..20 --print n,digits");
    assert!(odd.status == 2 && odd.stdout.starts_with("38\t") && odd.stderr.contains(window), "{odd:?}");
    let filter = "kinv exp 7 n=5 'p=3-(t-2)^2' t=1..3 --only 0-apn --print p,n";
    reports(filter, &["2\t5", "2\t5"], "t = 2: --only 0-apn is for characteristic 2");
}

#[test]
fn a_refused_row_does_not_keep_the_others_from_their_answers() {
    reports("kinv gold n=3..7:2 r=1 --bits 0..4 --print n,bin", &["5\t10101", "7\t10101"], "at n = 3, r = 1: --bits");
    refuses("kinv gold n=3..1e9 r=1 --print n,k", 2, "k is no field");
}

#[test]
fn the_columns_follow_from_the_command() {
    let header = |words: &str| output(&format!("kinv exp {words} --format csv 2>/dev/null | sed -n 1p"));
    assert_eq!(header("'2^(n/1009)+1' n=2..3000"), header("'2^(n/1009)+1' n=1009..3000"));
    // Only t = 23 has a long n, or an odd p.
    assert_eq!(header("5 'n=7+5000*floor(1/(1+(t-23)^2))' t=1..999"), header("5 n=5000+t t=1..2"));
    assert!(header("5 n=7 'p=2+floor(1/(1+(t-23)^2))' t=1..999").ends_with("degree,method,checks,exponent,dec,char"));
}

#[test]
fn the_field_l_is_the_exponent_as_listed_unless_a_letter_is() {
    assert_eq!(output("kinv exp -3,5,200 n=7 --print L,exponent"), "-3\t124\n5\t5\n200\t73");
    assert_eq!(output("kinv exp 200 n=7 --print L --format json"), r#"{"L":200}"#);
    assert_eq!(output("echo exp 7 200 | kinv batch --print L,dec"), "200\t87");
    assert_eq!(output("kinv exp 2^l+1 n=7 l=2..3 --print L,exponent"), "2\t5\n3\t9");
}

#[test]
fn the_characteristic_takes_a_list_or_the_primes_of_a_range() {
    assert_eq!(output("kinv exp 5 n=3 p=7,3,5 --print p,dec"), "3\t21\n5\t25\n7\t137");
    assert_eq!(output("kinv exp 5 n=3 --char 2..12 --print char | paste -s -d ' '"), "2 3 5 7 11");
    assert_eq!(
        output("kinv exp all n=1..2 p=3,5 --only planar --print n,p,L | paste -s -d ' '"),
        "1\t5\t2 2\t3\t2 2\t5\t2"
    );
    let long = "kinv exp 7 p=2^64-2^32+1,3,2^61-1,2^61-1 --print p,invertible | paste -s -d ' '";
    assert_eq!(output(long), "3\ttrue 2305843009213693951\tfalse 18446744069414584321\ttrue");
    refuses("kinv exp 5 n=3 p=3,9,11", 2, "'9' is not");
    refuses("kinv exp 5 p=3,2^64+1", 2, "must be a prime");
    assert!(shell("kinv exp 5 n=3 p=24..28").stderr.contains("there are no rows"));
}

#[test]
fn jobs_grow_no_faster_than_they_need() {
    // Each would pass this limit on CPU time many times over, if it did the needless work.
    let quickly = |script: &str| output(&format!("ulimit -t 20; {script}"));
    assert_eq!(quickly("kinv exp all p=100003 --only locally-apn --print exponent | wc -l").trim(), "100001");
    let odd = "kinv exp 5 p=3 n=3e6..3e6+2001 --print n,weight,degree,exponent,exponent-leader,coset-size | tail -1";
    assert_eq!(quickly(odd), "3002001\t2251501\t3002001\t5\t5\t3002001");
}

#[test]
fn a_window_of_dense_carries_is_that_part_of_the_whole() {
    let carries = |window: &str| shell(&format!("kinv exp 3^9000 n=20011 --print carry {window}")).stdout;
    let whole = carries("");
    let from_top: Vec<_> = whole.trim().split(',').collect();
    for (low, high) in [(0, 0), (0, 99), (7000, 7500), (19_990, 20_010)] {
        assert_eq!(carries(&format!("--bits {low}..{high}")).trim(), from_top[20_010 - high..=20_010 - low].join(","));
    }
}

#[test]
fn a_characteristic_that_is_no_prime_spoils_only_its_row() {
    reports("kinv exp 7 p=2k+1 k=1..4 n=2 --print char", &["3", "5", "7"], "k = 4: the characteristic must be a prime");
}

#[test]
fn a_wrong_claim_is_reported_even_if_its_row_is_refused() {
    let batch = "printf 'family,n,exponent,expect\\nexp,61,11,5\\n' | kinv batch --print n,uniformity";
    reports(batch, &[], "line 2: the expected value is wrong");
}

#[test]
fn a_row_that_is_too_long_for_its_block_is_answered_in_its_turn() {
    let rows = output("kinv exp 1 'n=7+9000*floor(1/(1+(t-157)^2))' t=2..400 --print t,bin | cut -f1");
    assert!(rows.lines().eq(Vec::from_iter((2..=400).map(|t| t.to_string()))), "{rows}");
}

#[test]
fn a_row_that_is_refused_halfway_leaves_no_cell() {
    let run = shell(r"printf 'gold 7 3\ngold 2001 1\ngold 9 2\n' | kinv batch --print n,dec --format latex");
    assert!(run.status == 2 && run.stdout.contains("9 & ") && !run.stdout.contains("2001"), "{run:?}");
}

#[test]
fn a_sweep_names_its_first_five_refusals_and_a_batch_names_them_all() {
    let messages = |script| {
        let run = shell(script);
        assert!(run.status == 2 && run.stderr.contains("7 rows were not answered"), "{script}: {run:?}");
        run.stderr.matches("--bits goes past").count()
    };
    assert_eq!(messages("kinv gold n=3..11 r=1 --bits 0..9 --print bin"), 5);
    assert_eq!(messages("seq -f 'gold %g 1' 3 11 | kinv batch --bits 0..9 --print bin"), 7);
}

#[test]
fn a_sweep_whose_rows_are_all_passed_over_says_that_it_has_none() {
    assert!(shell("kinv welch n=4..10:2").stderr.contains("there are no rows: passed over 4"));
}

#[test]
fn bad_input_that_ends_a_batch_leaves_a_whole_table() {
    let run =
        shell(r"{ echo gold 7 3; head -c 2000000 /dev/zero | tr '\0' 1; } | kinv batch --print dec --format latex");
    assert!(run.status == 2 && run.stdout.contains("113") && run.stdout.contains(r"\end{tabular}"), "{run:?}");
}

#[test]
fn a_query_alone_is_not_named_in_its_refusal() {
    assert!(shell("kinv welch 8").stderr.starts_with("kinv: welch needs an odd n"));
}
