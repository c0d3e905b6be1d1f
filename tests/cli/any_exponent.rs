//! Exponents that are written in a parameter r: their polynomial, their r-matrices and their derivation.

use num_bigint::BigInt;
use num_integer::Integer;

use crate::explanations::assert_runs_spell_the_matrices;
use crate::{doubts, output, refuses, shell};

const HUGE: &str = "n=10^18-11 r=381966011250105151";

/// The rows of a script that must succeed, whatever it remarks.
#[track_caller]
fn rows(script: &str) -> Vec<String> {
    let run = shell(script);
    assert!(run.status == 0 && !run.stdout.is_empty(), "{script}: {run:?}");
    run.stdout.lines().map(String::from).collect()
}

/// A sequence, lowest first, as its r-matrix is written in a row of fields.
fn r_matrix(sequence: &[BigInt], r: usize) -> String {
    let n = sequence.len();
    let d = n.gcd(&r);
    let row = |i: usize| Vec::from_iter((0..n / d).map(|j| sequence[(i + j * (n - r % n)) % n].to_string())).join(" ");
    Vec::from_iter((0..d).map(row)).join(";")
}

/// Both matrices for F(p^r), from whole numbers. Each carry comes on its own from a weighted sum of all the equations.
fn by_whole_numbers(f: &[i64], p: &BigInt, n: usize, r: usize) -> String {
    let power = |exponent: usize| p.pow(exponent as u32);
    let modulus: BigInt = power(n) - 1;
    let l: BigInt = f.iter().enumerate().map(|(k, coefficient)| coefficient * power(k * r)).sum();
    let Some(inverse) = l.mod_floor(&modulus).modinv(&modulus) else { return "-\t-".into() };
    let digits = Vec::from_iter((0..n).map(|i| &inverse / power(i) % p));
    let side = |i: usize| {
        let terms = f.iter().enumerate().map(|(k, coefficient)| coefficient * &digits[(i + k * (n - r % n)) % n]);
        terms.sum::<BigInt>() - i32::from(i == 0)
    };
    let sides = Vec::from_iter((0..n).map(side));
    let carry = |i: usize| (0..n).rev().fold(BigInt::ZERO, |sum, j| sum * p + &sides[(i + 1 + j) % n]) / &modulus;
    format!("{}\t{}", r_matrix(&digits, r), r_matrix(&Vec::from_iter((0..n).map(carry)), r))
}

#[test]
fn the_matrices_are_those_of_whole_numbers_for_the_terms_as_typed() {
    let cases: [(&str, &[i64], u64, &str); 10] = [
        ("2^(3r)-2^(2r)+2^r-1", &[-1, 1, -1, 1], 2, "2..20,67,75"),
        ("(2^(7r)-1)/(2^r-1)", &[1; 7], 2, "2..12,66,71"),
        ("\\sum_{j=0}^{4} 2^{jr}", &[1; 5], 2, "9,68"),
        ("(4^r+2^r+1)(2^r+1)", &[1, 2, 2, 1], 2, "5..13,77"),
        ("2^(2r+1)-5*2^r+2", &[2, -5, 2], 2, "2..14,69"),
        ("2^(r+40)+7", &[7, 1 << 40], 2, "2..14"),
        ("3^r+2", &[2, 1], 3, "1..12"),
        ("-p^(2r)+7p^r-1", &[-1, 7, -1], 5, "1..9"),
        ("p^r-2", &[-2, 1], (1 << 31) - 1, "1..5"),
        ("p^(r+1)-2", &[-2, (1 << 61) - 1], (1 << 61) - 1, "1..5"),
    ];
    for (text, f, p, sizes) in cases {
        for row in rows(&format!("kinv exp '({text})' p={p} n={sizes} r=1..n+2 --print n,r,matrix,carry-matrix")) {
            let [n, r, matrices] = row.splitn(3, '\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
            let expected = by_whole_numbers(f, &p.into(), n.parse().unwrap(), r.parse().unwrap());
            assert_eq!(matrices, expected, "{text} at n = {n}, r = {r}");
        }
    }
}

#[test]
fn kasami_typed_out_has_the_matrices_of_the_family() {
    for sizes in ["n=2..90 r=1..n+1", "n=1001,1002 r=1,2,3,500"] {
        let rest = format!("{sizes} --print n,r,matrix,carry-matrix");
        assert_eq!(rows(&format!("kinv exp '2^(2r)-2^r+1' {rest}")), rows(&format!("kinv kasami {rest}")));
    }
    // Past the limit for digits.
    let rest = "n=2^22+1 r=1 --print carry-matrix | cksum";
    assert_eq!(output(&format!("kinv exp '2^(2r)-2^r+1' {rest}")), output(&format!("kinv kasami {rest}")));
}

#[test]
fn the_polynomial_is_recognised_however_it_is_written() {
    for words in [
        "'(2^(7r)-1)/(2^r-1)'",
        "'\\sum_{j=0}^{k-1} 2^{jr}' k=7",
        "'(w^7-1)/(w-1)' w=2^r",
        "'64^r+32^r+16^r+8^r+4^r+p^r+1'",
    ] {
        assert_eq!(output(&format!("kinv exp {words} {HUGE} --print weight,case")), "714285714285714278\tcyclotomic");
    }
    let batch = "echo 'exponent,n,t\n(2^(7t)-1)/(2^t-1),10^18-11,381966011250105151' | kinv batch --print weight";
    assert_eq!(rows(batch), ["714285714285714278"]);
    assert!(output(&format!("kinv chain '1/((2^(7r)-1)/(2^r-1))' {HUGE} --print multiplications")).len() <= 3);
}

#[test]
fn each_row_of_a_sweep_or_a_batch_has_its_own_polynomial() {
    let fields = "--print matrix,carry-matrix";
    for (text, letter) in [("2^(k*r)+2^r+1", "n=13 k"), ("2^(2r)+(n mod 5)*2^r+1", "n"), ("3^(r+1)+2", "n=5 p")] {
        let singly = format!("for v in 2 3 7; do kinv exp '{text}' {letter}=$v..$v r=3 {fields}; done");
        assert_eq!(rows(&format!("kinv exp '{text}' {letter}=2,3,7 r=3 {fields}")), rows(&singly), "{text}");
    }
    let batch = format!("printf 'exponent,n,r\n2^(3r)+2^r+1,11,3\n2^(2r)+3,11,3\n' | kinv batch {fields}");
    assert_eq!(rows(&batch), [&[1, 1, 0, 1][..], &[3, 0, 1]].map(|f| by_whole_numbers(f, &2.into(), 11, 3)));
    // The same text, with other values and other formulas for its letters.
    let batch = format!(
        "printf 'exponent,n,r,k\n2^k+3,11,3,2r\n2^k+3,11,3,r\n2^(kr)+3,11,3,2\n2^(kr)+3,11,3,1\n' | kinv batch {fields}"
    );
    let [square, linear] = [&[3, 0, 1][..], &[3, 1]].map(|f| by_whole_numbers(f, &2.into(), 11, 3));
    assert_eq!(rows(&batch), [&*square, &linear, &square, &linear]);
    // Here n is written in the parameter, and so is part of the polynomial.
    assert_eq!(
        rows(&format!("kinv exp '2^(n-1)+3' n=2t+1 t=5 {fields}")),
        [by_whole_numbers(&[3, 0, 1], &2.into(), 11, 5)]
    );
}

#[test]
fn any_other_exponent_has_the_carries_of_the_field_carry() {
    for (words, r) in
        [("'3^r+2' n=21", 6), ("'2^(r-1)+r' n=13", 5), ("'(3^r+1)/2' p=3 n=7", 4), ("'2^(r^2)+1' n=71", 3)]
    {
        let row = rows(&format!("kinv exp {words} r={r} --print digits,carry,matrix,carry-matrix")).remove(0);
        let cells: Vec<_> = row.split('\t').collect();
        let arranged = |cell: &str| r_matrix(&Vec::from_iter(cell.rsplit(',').map(|entry| entry.parse().unwrap())), r);
        assert_eq!([arranged(cells[0]), arranged(cells[1])], cells[2..], "{words}");
    }
}

#[test]
fn carry_keeps_its_terms_and_says_once_if_they_are_not_those_typed() {
    let by_value = output("kinv exp 3 n=7,11 --print carry").replace('\n', " ");
    doubts("kinv exp '2^(2r)-2^r+1' n=7,11 r=1 --print carry", &by_value, "carry-matrix has those");
    doubts("kinv exp '3^r+4' p=3 n=5 r=1 --print carry", &output("kinv exp 7 p=3 n=5 --print carry"), "as typed");
    // These terms are the same either way.
    output("kinv exp '2^(2r)-2^r+1' n=11 r=3 --print carry; kinv exp '3^r+2' p=3 n=5 r=1 --print carry");
}

#[test]
fn the_derivation_spells_the_matrices() {
    for words in [
        "'2^(3r)-2^(2r)+2^r-1' n=41 r=9",
        "'(2^(7r)-1)/(2^r-1)' n=205 r=75",
        "'(2^(5r)-1)/(2^r-1)' n=101 r=37",
        "'2^(2r)-2^r+1' n=93 r=39",
        "'3^r+2' p=3 n=27 r=6",
    ] {
        assert_runs_spell_the_matrices(&format!("kinv exp {words}"));
    }
    let huge = output(&format!("kinv exp '(2^(7r)-1)/(2^r-1)' {HUGE} --explain"));
    let huge = huge.split_whitespace().collect::<Vec<_>>().join(" ");
    for part in [
        "z^6+z^5+z^4+z^3+z^2+z+1",
        "carry (5)^999999999999999989",
        "d = gcd(n, r) = 1",
        "N = 7",
        "divided by D",
        "a_(0,j+6)",
    ] {
        assert!(huge.contains(part) && huge.len() < 4000, "{part}: {huge}");
    }
}

#[test]
fn a_picture_has_a_square_for_each_entry() {
    for words in ["'2^(3r)-2^(2r)+2^r-1' n=41 r=9", "'p^r-2' p=101 n=41 r=9"] {
        let picture = output(&format!("kinv exp {words} --print svg"));
        assert!(picture.contains("r = 9, d = 1, m = 41") && (84..=89).contains(&picture.matches("<rect").count()));
    }
}

#[test]
fn matrices_that_are_out_of_reach_are_refused_and_left_out_of_the_derivation() {
    refuses("kinv exp '2^(3r)+2^r+1' n=2^24+1 r=9999999 --print matrix", 2, "up to n = 4194304");
    refuses("kinv exp '3^r+2' p=3 n=2^22+1 r=5 --print carry-matrix", 2, "up to n = 4194304");
    refuses("kinv exp 5 n=7 --print matrix", 2, "no parameter r >= 1");
    refuses("kinv exp '2^r+2' n=7 r=0 --print svg", 2, "no parameter r >= 1");
    assert_eq!(rows("kinv exp '2^r+3' n=10^18-11 r=4 --explain"), rows("kinv exp 19 n=10^18-11 --explain"));
}

#[test]
fn d_and_e_print_the_letters_of_those_names() {
    assert_eq!(output("kinv 2^r+1 n=41 'r=1/e mod n' e=4..5 --print e,r"), "4\t31\n5\t33");
    refuses("kinv 2^r+1 n=41 r=4 --print d", 2, "no meaning");
}

#[test]
fn a_matrix_that_is_too_long_to_print_points_to_explain() {
    refuses("kinv '(2^(7r)-1)/(2^r-1)' n=1e18-11 r=123456789012345 --print matrix", 2, "--explain shows a matrix");
}
