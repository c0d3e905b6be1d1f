//! `--modulus`, the doubts that point to it, and sweeps in which some rows have no field.

use crate::{doubts, output, refuses, shell};

fn printed(arguments: &str, fields: &str) -> String {
    output(&format!("kinv {arguments} --print {fields}")).replace(['\n', '\t'], " ")
}

#[test]
fn the_modulus_gives_the_field() {
    for (arguments, field_and_inverse) in [
        ("q+1 q=4 n=3 --modulus q^n-1", "6 2 38"),
        ("7 --modulus 255", "8 2 73"),
        ("7 --modulus 100", "1 101 43"),
        ("7 --modulus '(1<<m)-1' m=8", "8 2 73"),
        ("7 --modulus p^n-1 p=4 n=4", "8 2 73"),
        // The letters that the modulus does not use stand for its own n, p and p^n.
        ("q-p^n+n-1 --modulus 4^m-1 m=4", "8 2 73"),
        ("7 --modulus 255 n=8 p=2", "8 2 73"),
        ("kasami --modulus 2^21-1 4", "21 2 609131"),
        ("kasami 7 4 --modulus 8^n-1", "21 2 609131"),
        ("bl --modulus 4095", "12 2 2917"),
        ("welch --modulus 511", "9 2 269"),
    ] {
        assert_eq!(printed(arguments, "n,char,dec"), field_and_inverse, "{arguments}");
    }
    assert_eq!(
        printed(r"'q^\theta+1' q=128 n=37 theta=11 --modulus q^n-1", "n,weight"),
        printed("gold 259 77", "n,weight")
    );
    doubts("kinv 3^q+2 q=11 --modulus 3^q-1 --print dec", "59049", "collapses");
    assert_eq!(printed("kasami r=4 --modulus '2^(1e18-1)-1'", "weight"), "500000000000000000");
    assert_eq!(printed("5 --modulus q^n-1 q=2^1e17 n=7", "n"), "700000000000000000");
    assert_eq!(printed("2 --modulus 3^n-1 n=20000", "n,invertible"), "20000 false");
}

#[test]
fn a_stated_modulus_works_in_sweeps_formulas_and_chains() {
    assert_eq!(printed("5 --modulus q^n-1 q=2,3 n=2..3", "n,char"), "2 2 3 2 2 3 3 3");
    assert_eq!(printed("gold r=all --modulus 4^n-1 n=2", "n,r"), "4 1 4 2 4 3");
    assert!(output("kinv 5 --modulus 4^n-1 n=2..3 --format csv").starts_with("family,n,exponent-degree"));
    for (stated, plain) in [
        ("formula 2^k+2 --modulus 4^k-1", "formula 2^k+2 n=2k"),
        ("formula 7 --modulus 3^n-1", "formula 7 p=3"),
        ("formula 2^n+2 --modulus q^n-1 q=4", "formula 2^n+2 --modulus '2^(2n)-1'"),
        ("chain -1 --modulus 255", "chain 254"),
        ("chain q-2 --modulus 255", "chain 254"),
    ] {
        assert_eq!(output(&format!("kinv {stated} --format csv")), output(&format!("kinv {plain} --format csv")));
    }
}

#[test]
fn any_other_modulus_is_refused_with_the_reason() {
    for (arguments, cause) in [
        ("7 --modulus 14", "'15' is no power of a prime"),
        ("7 --modulus 6^n-1 n=2..1e9", "'6' is no power of a prime"),
        ("7 --modulus 1", "at least 2"),
        ("7 --modulus '2^(1e18+1)-1'", "at most 10^18"),
        ("7 --modulus p^n-1 n=5", "p has no value"),
        ("7 --modulus q-1", "q has no value"),
        ("7 --modulus 2^n-1", "n has no value"),
        ("7 --modulus 255 n=7", "n is '7', but the n of the modulus is '8'"),
        ("gold r=1 --modulus 255 p=3", "but the p of the modulus is '2'"),
        ("gold r=1 --modulus 26", "needs characteristic 2"),
        ("gold --modulus 2^n-1 n=7", "needs an r"),
        ("chain 5 --modulus 14", "no power of a prime"),
        ("formula 2^k+2 --modulus 4^k-1 n=2k+1", "the n of the modulus"),
    ] {
        refuses(&format!("kinv {arguments}"), 2, cause);
    }
}

#[test]
fn a_q_that_may_mean_something_else_gets_a_line() {
    for (arguments, inverse, cause) in [
        ("q+1 q=4 n=3", "3", "--modulus q^n-1"),
        ("3^q+2 q=11", "9", "--modulus 3^q-1"),
        ("gold n=7 q=128", "51", "give r="),
        ("kasami n=21 q=4", "609131", "give r="),
    ] {
        doubts(&format!("kinv {arguments} --print dec"), inverse, cause);
    }
    for clear in ["3q-2 q=2^m n=2m m=3", "q-2 q=8 n=3", "q+3 q=2 n=3", "q-1 q=6 n=3", "q-2 q=11", "kasami q=2^21 r=4"] {
        printed(clear, "n");
    }
}

#[test]
fn a_row_with_no_field_is_reported_and_the_others_are_answered() {
    for (arguments, rows, cause) in [
        ("5 n=1..3", "2\n3\n", "at n = 1: n must be at least 2"),
        ("5,11 n=1,3", "3\n2\n", "at n = 1: n must be at least 2"),
        ("gold n=7 r=0..2", "85\n51\n", "r = 0: r must be at least 1"),
        ("5 --modulus q-1 q=5..7", "1\n5\n", "at q = 6: "),
        ("5 --modulus 7 n=3..4", "3\n", "at n = 4: "),
    ] {
        let run = shell(&format!("kinv {arguments} --print dec"));
        assert!(run.status == 2 && run.stdout == rows && run.stderr.contains(cause), "{arguments}: {run:?}");
    }
    assert_eq!(printed("5 q=5..7", "dec"), "1 5");
    assert_eq!(printed("1 q=4..17", "n,char"), "2 2 1 5 1 7 3 2 2 3 1 11 1 13 4 2 1 17");
    refuses("kinv 5 q=5,6,7", 2, "'6' is no power of a prime");
}

#[test]
fn a_letter_of_the_modulus_is_not_taken_as_a_familys_r() {
    refuses("kinv gold m=7 --modulus 2^m-1", 2, "needs");
    assert_eq!(printed("bl m=12 --modulus 2^m-1", "r,dec"), printed("bl n=12", "r,dec"));
}
