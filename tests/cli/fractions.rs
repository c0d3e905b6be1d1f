//! Fractions modulo the modulus, and queries with several letters.

use crate::{output, refuses, shell};

/// The rows on one line, and the messages, of a script that succeeds.
#[track_caller]
fn rows_and_messages(script: &str) -> (String, String) {
    let run = shell(script);
    assert_eq!(run.status, 0, "{script}: {run:?}");
    (run.stdout.trim_end().replace('\n', " ").replace('\t', "|"), run.stderr)
}

#[test]
fn a_fraction_is_its_residue_and_one_line_says_so() {
    for (arguments, expected) in [
        ("5/3 --n 7 --print exponent,dec", "44|26"),
        ("-1/3 --n 7 --print exponent", "42"),
        ("'(2^m+1)/(2^k+1)' n=9 m=4 k=2 --print exponent", "310"),
        (r"'\frac{2^m+1}{2^k+1}' n=9 m=4 k=2 --print exponent", "310"),
        ("1/5 p=2^31-1 --print exponent,dec", "1717986917|5"),
        ("1/7 p=3 n=5 --print exponent", "173"),
        ("3 --n 7 --expect 1/3 --print dec", "85"),
        ("5/3 n=7 --only invertible --print dec", "26"),
        ("1/3,1/5 n=7 --print dec", "5 3"),
        ("1/3 n=5..9:2 --fractions --print dec", "3 3 3"),
        ("batch --print exponent <<< $'exp 7 5/3\\nexp 9 (2^m+1)/(2^k+1) m=4 k=2'", "44 310"),
        ("batch --print dec <<< $'n,exponent,expect\\n7,5/3,3/5'", "26"),
        ("1/2^k n=1e18 k=3 --print exponent-degree", "1"),
    ] {
        let (rows, messages) = rows_and_messages(&format!("kinv {arguments}"));
        assert_eq!((&*rows, messages.matches("is a fraction").count()), (expected, 1), "{arguments}");
    }
    assert!(shell("kinv 5/3 --n 7").stdout.contains("5/3, which stands for the residue below"));
    refuses("kinv 3 --n 7 --expect 2/3 --print dec", 1, "cyclic shift");
}

#[test]
fn what_is_whole_or_a_negative_power_needs_no_message() {
    for (arguments, expected) in [
        ("'5*3^{-1}' --n 7 --print exponent,dec", "44|26"),
        ("3^-1 n=5,7 --print dec", "3 3"),
        ("2^k/3+1/3 n=6 k=5 --print exponent", "11"),
        (r"'2^{\lfloor n/2+1\rfloor}+1' n=5..9 --print exponent", "9 17 17 33 33"),
        (r"'2^{\lceil n/2\rceil}+1' n=5 --print dec", "7"),
        ("'s(2^m-1)+1' n=2m m=4 's=1/(2^k+1) mod (2^m+1)' k=1 --print s,spectrum", "6|0:135,2:120,16:1"),
        (r"'-1/3 \pmod{2^n+1}' n=4 --print exponent", "11"),
        ("'2^E+2E+1' E=3 n=11 --print exponent", "15"),
        ("'11_{16}+11₁₆+101_2e' e=1 n=11 --print exponent", "39"),
        ("'floor(n/2)+ceil(n/3)' n=7 --print exponent", "6"),
        ("batch --print exponent <<< $'exp 7 200 mod 11\\nexp 7 s+1 s=1/3 mod 11\\nwelch 9'", "2 5 19"),
        ("101_2 --n 7 --print dec", "51"),
        ("3 --char 11 --expect 111_2 --print dec", "7"),
        ("'d=2^k+1' n=5 k=1 --print dec", "21"),
        ("'F(x)=x^{2^e+1}' n=2e+1 e=2 --print n,exponent", "5|5"),
        ("d+2 d=3 n=7 --print exponent", "5"),
        ("2²ᵏ\\ ⁺¹+1 n=9 k=2 --print exponent", "33"),
        (r"'k\(k+1\)' n=9 k=3 --print exponent", "12"),
        ("gold n=5..7 'r=1..(n-1)/2' --print r", "1 2 1 2 1 2 3"),
        ("gold n=5 r=n/2..4 --print r", "3 4"),
        ("batch --print exponent <<< $'exp n=5 d=2^k+1 k=1\\nexp 9 2^(2e+1)+1 e=2'", "3 33"),
    ] {
        let (rows, messages) = rows_and_messages(&format!("kinv {arguments}"));
        assert_eq!((&*rows, &*messages), (expected, ""), "{arguments}");
    }
}

#[test]
fn what_has_no_residue_or_two_readings_is_refused() {
    for (arguments, cause) in [
        ("1/3 --n 6", "shares the factor 3"),
        ("1/6 --char 7", "shares the factor 6"),
        ("'1/3 mod 9' --n 7", "shares the factor 3"),
        ("'5 mod 0' --n 7", "must be positive"),
        ("'5 mod (3)+1' --n 7", "two readings"),
        ("'2^(1/2)' --n 7", "remainder"),
        ("5 n=7/2", "remainder"),
        ("gold 7 3/2", "remainder"),
        ("0^-1 --n 7", "divides by zero"),
        ("1/3 n=2^25+1", "bigint limit"),
        ("2^2e+1 --n 7", "two readings"),
        ("2^2e+1 --n 7 e=2", "two readings"),
        ("'2^{2e+1}' --n 7", "two readings"),
        ("'11_{p}' --n 7", "a subscript must be a base"),
        ("2^K+1 K=2 k=1..3 n=7", "nothing uses it"),
        ("gold n=5..1e18 r=n..3", "past the limit"),
        ("121_3 --n 7", "two readings"),
        ("5 --n 7 --print k", "no letter of this query"),
        ("formula '1/(2^k+1)' n=2k+1", "a formula cannot divide"),
        ("formula 5/3", "a formula cannot divide"),
    ] {
        refuses(&format!("kinv {arguments}"), 2, cause);
    }
    let run = shell("kinv 1/3 n=5..8 --fractions --print n");
    assert!(run.status == 2 && run.stdout == "5\n7\n" && run.stderr.contains("at n = 6"), "{run:?}");
}

#[test]
fn a_sweep_counts_the_rows_that_it_passes_over() {
    for (arguments, expected, message) in [
        ("'(2^m+1)/3' n=7 m=1..6 --print m", "1 3 5", "passed over 3 rows where a division in the exponent"),
        ("'2^(n/2)+1' n=5..9 --fractions --print n", "6 8", "passed over 3 rows where a division that must"),
        ("gold n=5..8 r=1,n/2 --print r", "1 1 3 1 1 4", "passed over 2 rows"),
        ("3,n/2 n=5,6 --print exponent", "3 3", "passed over 1 row "),
        ("'2^(n/15)+1' n=16..20 --print spectrum", "", "passed over 5 rows"),
        ("welch n=3..6,4..7 --print n", "3 5 7", "passed over 2 rows since"),
        ("welch n=2..1e18:2 --print n", "", "passed over 500000000000000000 rows"),
        ("'(n+2)/3' n=4..30003 --print n | wc -l", "10000", "passed over 20000 rows"),
    ] {
        let (rows, messages) = rows_and_messages(&format!("kinv {arguments}"));
        assert!(rows == expected && messages.matches(message).count() == 1, "{arguments}: {rows} {messages}");
    }
    assert_eq!(rows_and_messages("kinv '(2^m+1)/3' n=7 m=1..6 --fractions --print exponent").0, "1 44 3 48 11 64");
}

#[test]
fn any_number_of_letters() {
    for (arguments, expected) in [
        ("'x^{k(q-1)}' q=2^m n=2m m=4 k=3 --print q,spectrum", "16|0:134,2:121,14:1"),
        ("'(2^(l*k)-1)/(2^k-1)' l=2,3 k=1,2 n=11,13 --print n,l,k | head -5", "11|2|1 11|2|2 11|3|1 11|3|2 13|2|1"),
        ("k+2 k=1,3 m=3,4 n=2m --print n,k", "6|1 6|3 8|1 8|3"),
        ("2^i+2^j+1 i=1..j-1 j=2,3 n=7 --print j,i", "2|1 3|1 3|2"),
        (
            "'s(2^m-1)+3' n=2m m=3 s=-1..0 --print s,exponent --format json",
            r#"{"s":-1,"exponent":"59"} {"s":0,"exponent":"3"}"#,
        ),
        ("gold n=2m+1 m=3 i=3 --print r,m,dec", "3|3|113"),
        ("2^i+2^j n=7 i=1 j=2..3 --format csv | cut -d, -f1-5", "family,n,i,j,exponent-degree exp,7,1,2,2 exp,7,1,3,2"),
        ("2^t+3 n=2t+1 t=2..3 --format csv | cut -d, -f1-3", "family,n,r exp,5,2 exp,7,3"),
        ("batch --print k,exponent <<< $'exp 7 2^k+l k=2 l=1\\nexp 7 3'", "2|5 -|3"),
        ("formula 2^K+a+b n=2k a=1 b=1 --format csv | wc -l", "3"),
    ] {
        assert_eq!(output(&format!("kinv {arguments}")).replace('\n', " ").replace('\t', "|"), expected, "{arguments}");
    }
    assert!(output("kinv 'k+q' n=7 k=2").contains("letters       k = 2, q = p^n = 128"));
    let rows = |exponent| output(&format!("kinv formula '{exponent}' n=2k+1 --format json"));
    assert_eq!(rows("2^k/3+1/3"), rows("(2^k+1)/3"));
    assert_eq!(rows(r"2^{\lfloor k/2+1\rfloor}+1"), rows("2^(k//2+1)+1"));
}

#[test]
fn a_formula_that_collapses_gets_one_line() {
    let (rows, messages) = rows_and_messages("kinv 'x^{k(q-1)}' n=8 k=3 --print uniformity");
    assert_eq!(rows, "254");
    assert_eq!(messages, "kinv: the exponent collapses to 0 modulo 2^8 - 1, with k = 3, q = p^n = 256\n");
    let (_, messages) = rows_and_messages("kinv 'k(q-1)+3' p=3 n=2 k=1..9 --print n");
    assert!(messages.lines().count() == 1 && messages.contains("a power of p") && messages.contains("9 rows"));
    assert!(rows_and_messages("kinv batch <<< $'exp 7 3\\nexp 7 q-1'").1.contains("line 2: the exponent collapses"));
}

#[test]
#[ignore = "a long run"]
fn an_exact_quotient_that_is_too_long_is_not_called_a_fraction() {
    let run = shell("kinv '(2^(2^24)-1)/(2^8192-1)' n=2^24+1 --print exponent-degree");
    assert_eq!((run.status, run.stdout.as_str()), (0, "2048\n"));
    assert!(run.stderr.contains("is too long to divide out"), "{run:?}");
}

#[test]
fn a_negative_power_is_reduced_before_anything_cancels_it() {
    for query in [
        "'3^{-1}*15+1' n=8",
        "'s(2^m-1)+1' n=2m m=4 's=(2^k+1)^{-1}' k=1",
        "'3^{-1}*15+1' n=1e18",
        "'5/3^{-1}' n=8",
        "'2^{-1}(3^2+1)' n=3 p=3",
        "chain '3^{-1}*15+1' n=8",
    ] {
        refuses(&format!("kinv {query} --print exponent"), 2, "write as in 3^{-1} mod 17");
    }
    refuses("kinv '3^{-1}*15 mod 9' n=7", 2, "shares the factor 3 with the number after mod");
    refuses("kinv formula '3^{-1}*15+2' n=2k", 2, "negative power");
    assert_eq!(output("kinv '3^{-1}*15+1' n=1e18-1 --print exponent"), "6");
    assert_eq!(output("kinv formula '3^{-1}*15+2' n=2k+1"), output("kinv formula 7 n=2k+1"));
}

#[test]
fn a_power_of_2_is_no_shift_in_odd_characteristic() {
    refuses("kinv exp 5/4 n=3 p=3 --print exponent", 2, "shares the factor 2");
    refuses("kinv exp '2^{-1}' n=3 p=3 --print exponent", 2, "shares the factor 2");
}
