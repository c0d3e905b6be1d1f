//! Values.

use num_bigint::BigUint;

use crate::{output, refuses, shell};

#[test]
fn known_values() {
    let cases = [
        ("kasami --n 21 --r 4 --print dec,bin,hex,weight,degree", "609131 010010100101101101011 0x094b6b 11 11"),
        ("kasami -n 21 -r 4 --print family,n,r,d,e,case,method,checks", "kasami 21 4 1 16 4b closed-form carry"),
        ("kasami -n 21 -r 25 --cross-check --print r,dec,checks,common-factor", "25 609131 carry,bigint 1"),
        ("kasami -n 21 -r 4 --method bigint --print dec,case,method,checks", "609131 - bigint carry"),
        ("kasami -n 5 -r 4 --print exponent,exponent-degree", "24 2"),
        ("kasami -n 5 -r 5 --print dec,d,e,case", "1 5 1 7a"),
        ("kasami -n 12 -r 2 --print invertible,common-factor,exponent", "false 13 13"),
        ("kasami -n 17 -r 8 --print dec,case", "37596 5b"),
        ("kasami -n 5 -r 2 --print dec,carry,matrix", "12 0,1,1,0,-1 0 1 0 0 1"),
        ("kasami -n 31 -r 3 --print dec,case", "1770732130 5c"),
        ("kasami -n 23 -r 18 --print dec,case", "2906024 5d"),
        ("kasami -n 18 -r 4 --print dec,case", "96808 6b"),
        ("kasami -n 26 -r 6 --print dec,case", "63714316 7g"),
        ("kasami -n 15 -r 3 --print weight,class", "7 kasami:6"),
        ("kasami -n 10 -r 2 --print spectrum,uniformity", "0:768,4:256 4"),
        ("kasami -n 1e18-1 -r 4 --print weight,exponent,exponent-leader,uniformity", "500000000000000000 241 241 2"),
        ("gold -n 7 -r 3 --print dec,positions,carry,digits,leader", "113 0,4,5,6 1,1,1,1,1,1,1 1,1,1,0,0,0,1 15"),
        ("gold -n 7 -r 1 --print exponent-class,class", "gold:1,kasami:1 none"),
        ("gold -n 7 -r 3 --bits 2..6 --print bin,hex,positions,carry", "11100 0x1c 4,5,6 1,1,1,1,1"),
        ("gold -n 63 -r 32 --print dec,weight", "4294967295 32"),
        ("bl -r 3 --print n,dec", "12 2917"),
        ("bracken-leander -n 12 --print r,dec,case", "3 2917 11"),
        ("1048589 n=1e12 --print invertible,common-factor", "true 1"),
        ("'2^(15k)+2^(7k)+2^k+5' n=16k+1 k=6e16 --print invertible", "true"),
        ("q-2 q=2^64 n=64 --print weight", "63"),
        ("bl 13 3 --print dec,case", "3815 bl-1"),
        ("mersenne -n 128 -r 49 --print hex,weight", "0xb6b6d6d6dadb5b5b6b6b6d6dadadb5b5 81"),
        ("exp 3 -n 129 --print hex,weight", "0x155555555555555555555555555555555 65"),
        ("exp 81 -n 7 --print dec,exponent-class,exponent-leader", "69 kasami:2 13"),
        ("exp -2 -n 3 --print dec,exponent", "3 5"),
        ("exp -n 7 '81+127*1e30' --char 2 --print dec", "69"),
        ("exp '2^(n-1)-1' -n 1e18 --print weight,exponent-class,uniformity", "999999999999999999 inverse 4"),
        ("exp '3*2^(n-9)' -n 1e18-1 --bits 6..11 --print bin", "101101"),
        ("exp '2^5000-2*2^4999' -n 4 --print spectrum", "0:15,16:1"),
        ("exp '2^5000-2^4996' -n 4 --print spectrum", "0:14,2:1,14:1"),
        ("exp -35 -n 996..999 --char 2^4423-1 --print common-factor", "35\n7\n7\n7"),
        ("exp 7 -n 5 --char 3 --print dec,char", "173 3"),
        ("exp 254 -n 8 --print spectrum,nonlinearity,uniformity", "0:129,2:126,4:1 112 4"),
        ("exp 5 -n 1 --char 2^31-1 --print dec,weight,degree,checks", "1717986917 1 1717986917 carry"),
        ("exp 5 -n 3 --char 7 --print dec,digits,weight,degree,carry,leader", "137 2,5,4 3 11 2,4,3 137"),
    ];
    for (arguments, expected) in cases {
        assert_eq!(output(&format!("kinv {arguments}")).replace('\t', " "), expected, "{arguments}");
    }
    assert_eq!(output("kinv bl -r 3 --print matrix"), "1 1 1 0\n0 0 0 0\n1 1 1 1");
    assert_eq!(output("kinv bl -r 3 --print carry-matrix"), "2 2 2 2\n1 1 1 1\n2 2 2 2");
}

#[test]
fn the_answer_may_be_no() {
    refuses("kinv kasami --n 12 --r 2", 1, "Proposition 3); common factor 13");
    refuses("kinv kasami -n 12 -r 2 --print invertible,dec --cross-check", 1, "common factor 13");
    refuses("kinv gold -n 1e18 -r 5e17 --format json", 1, "Lemma 1); common factor 2^500000000000000000 + 1");
    refuses("kinv exp 3 -n 4 --print dec", 1, "common factor 3");
    refuses("kinv exp 0 -n 4 --print dec", 1, "common factor 15");
    refuses("kinv exp 0 -n 1e18", 1, "is 0 modulo");
    refuses("kinv dobbertin -n 10", 1, "common factor 3");
    refuses("kinv exp 5 -n 1 --char 2^31-2^27+1", 1, "common factor 5; the smallest invertible exponent above 1 is 7");
}

#[test]
fn the_fallback_says_so_once() {
    let run = shell("kinv exp 3^200 -n 331..333:2 --print method");
    assert_eq!((run.status, run.stdout.as_str()), (0, "bigint\nbigint\n"));
    assert!(run.stderr.lines().count() == 1 && run.stderr.contains("bigint fallback"));
    refuses("kinv exp 3^200 -n 331 --method closed-form", 2, "no closed form");
}

/// Long enough to cross the stretches in which digits are made.
#[test]
fn every_encoding_of_a_long_expansion_holds_the_inverse() {
    let (n, r) = (9_000_011_u64, 3_437_695_u64);
    let query = format!("kinv kasami -n {n} -r {r}");
    let (binary, hex) = (output(&format!("{query} --print bin")), output(&format!("{query} --print hex")));
    let inverse = BigUint::parse_bytes(binary.as_bytes(), 2).unwrap();
    let modulus = (BigUint::from(1_u32) << n) - 1_u32;
    let product = (&inverse << (2 * r)) - (&inverse << r) + &inverse;
    assert!(((&product & &modulus) + (product >> n)) % modulus == 1_u32.into());
    assert_eq!((binary.len() as u64, hex.len() as u64), (n, 2 + n.div_ceil(4)));
    assert!(BigUint::parse_bytes(&hex.as_bytes()[2..], 16) == Some(inverse.clone()));

    let raw = std::process::Command::new(crate::KINV)
        .args(query.split(' ').skip(1))
        .args(["--print", "raw"])
        .output()
        .unwrap();
    assert!(raw.stdout.len() as u64 == n.div_ceil(8) && BigUint::from_bytes_le(&raw.stdout) == inverse);

    let (low, high) = (4_000_001, 4_600_000);
    let window = output(&format!("{query} --bits {low}..{high} --print bin,digits,positions"));
    let [bits, digits, positions] = window.split('\t').collect::<Vec<_>>()[..] else { panic!("three fields") };
    assert!(*bits == binary[(n - 1 - high) as usize..(n - low) as usize] && digits.replace(',', "") == bits);
    assert!(
        positions
            .split(',')
            .map(|position| position.parse::<u64>().unwrap())
            .eq((low..=high).filter(|&i| inverse.bit(i)))
    );
    let carry = |method| output(&format!("{query} --bits {low}..{high} --print carry --method {method}"));
    assert!(carry("closed-form") == carry("bigint"));
}

#[test]
fn expect_takes_every_printed_form_and_names_a_shift() {
    for claim in ["609131", "0x94B6B", "0b10010100101101101011", "010010100101101101011", "609131+2^21-1"] {
        assert_eq!(output(&format!("kinv kasami -n 21 -r 4 --expect {claim} --print weight")), "11");
    }
    // Without its leading zero it is still binary. A short run of zeros and ones is decimal.
    assert_eq!(output("kinv kasami -n 21 -r 4 --expect 10010100101101101011 --print weight"), "11");
    assert_eq!(output("kinv kasami -n 7 -r 5 --expect 11 --print weight"), "3");
    for query in [
        "kasami -n 21 -r 4 --expect 000010010100101101101011",
        "exp 3 -n 1 --char 11 --expect 111",
        "exp 7 -n 5 --char 3 --expect 20102",
        "exp 7 -n 5 --char 3 --expect 10101101",
        "exp 1 -n 1 --char 11 --expect 101",
    ] {
        assert_eq!(output(&format!("kinv {query} --print invertible")), "true");
    }
    refuses("kinv exp 41 -n 1 --char 103 --expect 101", 1, "the inverse is 5");
    for field in ["dec", "hex", "bin"] {
        let query = "kinv kasami -n 300007 -r 114591";
        assert_eq!(output(&format!("{query} --print {field} | {query} --expect - --print invertible")), "true");
    }
    refuses("kinv kasami -n 21 -r 4 --expect '609131*8'", 1, "left by 3 (right by 18)");
    refuses("kinv kasami -n 21 -r 4 --expect 609133", 1, "not even a cyclic shift");
    refuses("kinv exp 5 -n 3 --char 7 --expect 275", 1, "left by 1");
    refuses("kinv kasami -n 21 -r 4 --expect -", 2, "a number is missing");
}

#[test]
#[ignore = "a long run"]
fn the_self_test_reaches_every_case() {
    let report = output("kinv self-test");
    assert_eq!(report.matches("  case ").count(), 36);
    assert!(report.contains("case cyclotomic"));
    assert!(report.ends_with("passed, 0 failed"));
}

#[test]
fn verify_changes_no_digit_and_is_named_among_the_checks() {
    let queries = [
        "kasami -n 9000011 -r 3437695 --print hex",
        "kasami -n 1e18-11 -r 381966011250105151 --bits 5e17..5e17+99999 --print bin,positions,carry",
        "welch -n 5001..5009:2 --print dec,digits",
        "exp -1001 -n 1e12+1 --bits 1e12-999..1e12 --print hex",
        "exp 7^999 -n 9001 --method bigint --print hex",
        "exp 7 -n 5 --char 3 --print dec",
        "gold -n 1e7+1 -r 5 --print weight",
    ];
    for query in queries {
        let plain = output(&format!("kinv {query},checks"));
        assert!(output(&format!("kinv {query},checks --verify")) == plain.replace("carry", "carry,product"), "{query}");
    }
    assert_eq!(output("kinv gold -n 7 -r 3 --verify --cross-check --print checks"), "carry,bigint,product");
    assert_eq!(output("kinv gold -n 1e18-1 -r 3 --verify --bits 9..999 --print checks"), "carry,product");
    assert_eq!(output("kinv kasami 21 4 --verify --print carry,checks | cut -f 2"), "carry,product");
    refuses("kinv gold -n 1e18-1 -r 3 --verify --print weight", 2, "--bits LO..HI");
}

/// The positions come from the record that the check leaves, so they cannot be named unless it ran on them.
#[test]
fn verify_says_which_digits_were_read() {
    let words =
        |query: &str| output(&format!("kinv {query} --verify")).split_whitespace().collect::<Vec<_>>().join(" ");
    for (query, read) in [
        ("kasami 21 4", "product: all 21 binary digits"),
        ("exp 7 n=5 p=3", "product: all 8 binary digits"),
        ("kasami 1e18-1 4 --explain", "at 0..15 and 999999999999999983..999999999999999998, multiply"),
        ("kasami 1e6+1 4 --bits 500..509", "at 0..63 and 500..509 and 999940..1000000, multiply"),
    ] {
        assert!(words(query).contains(read), "{}", words(query));
    }
}

#[test]
fn a_shift_or_a_sign_of_a_small_exponent_is_kept() {
    assert_eq!(output("kinv exp 6,-6 --n 7 --verify --print dec,checks"), "21\tcarry,product\n106\tcarry,product");
}
