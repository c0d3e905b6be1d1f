//! The default tables and reports, which are for a person at a terminal.

use crate::{answered, output, shell};

/// The columns at which the first `count` cells of a line start.
fn starts(line: &str, count: usize) -> Vec<usize> {
    let is_start = |&at: &usize| line.as_bytes()[at] != b' ' && (at == 0 || line.as_bytes()[at - 1] == b' ');
    (0..line.len()).filter(is_start).take(count).collect()
}

#[test]
fn a_default_table_has_these_columns_lined_up_and_fits_the_terminal() {
    for (script, headings) in [
        ("kinv kasami n=11 r=all", "n r d e weight case inverse"),
        ("kinv kasami n=120..195 r=2,99", "n r d e weight case inverse"),
        ("kinv kasami n=1e7+1 r=1,9999999", "n r d e weight case inverse"),
        ("kinv kasami n=1e18-1 r=1..3", "n r weight case inverse"),
        ("kinv 5 p=23,2^64-59,2^127-1,2^255-19", "n char inverse"),
        ("kinv mersenne 7 all", "n r d e weight case inverse"),
        ("kinv niho n=5..11:2", "n weight case inverse"),
        ("kinv 2^t+3 n=2t+1 t=2..40", "n t weight case inverse"),
        ("kinv exp all n=9", "n L weight inverse known-as"),
        ("kinv exp all n=13 --only apn", "n L exponent-degree inverse known-as"),
        ("kinv exp all n=3 p=3 --only planar", "n L char exponent-degree inverse"),
        ("kinv 5 n=2..3 p=2^31-1", "n char weight degree inverse"),
        ("kinv 3..7 p=2^64-2^32+1", "n L char inverse"),
        ("kinv 3..7 p=2^255-19", "n L char inverse"),
        ("kinv 2^k+1 k=1..3 p=1003..100003:1000", "n k exponent char inverse"),
        ("printf 'kasami 201 2\\nbl 12\\nexp 7 5' | kinv batch", "family n r exponent char weight inverse"),
    ] {
        let table = answered(script);
        let header = table.lines().next().unwrap();
        assert!(header.split_whitespace().eq(headings.split(' ')) && table.lines().count() > 2, "{table}");
        let columns = starts(header, usize::MAX);
        assert!(table.lines().all(|line| line.len() <= 80 && starts(line, columns.len()) == columns), "{table}");
    }
}

#[test]
fn a_table_has_its_inverses_in_one_base() {
    let rows_in_hex = |range| output(&format!("kinv gold n={range} r=1")).matches("0x").count();
    assert_eq!((rows_in_hex("5..4095:818"), rows_in_hex("7..4097:818")), (0, 6));
}

#[test]
fn a_search_says_what_each_exponent_is() {
    let table = output("kinv exp all n=9 --only apn");
    let known_as = |exponent| {
        let row = table.lines().find(|row| row.split_whitespace().nth(1) == Some(exponent)).unwrap();
        row.split("  ").last().unwrap().trim()
    };
    assert_eq!(["5", "103", "27"].map(known_as), ["gold:2", "inverse of gold:2", "inverse of welch and niho"]);
    assert!(!table.contains("none") && output("kinv exp all n=6").contains("none"));
}

#[test]
fn a_report_writes_an_equation_only_where_it_is_one() {
    for (query, line) in [
        ("kasami 21 4", "2^8 - 2^4 + 1 = 241"),
        ("kasami 21 25", "2^50 - 2^25 + 1 ≡ 241"),
        ("kasami 5 4", "2^8 - 2^4 + 1 ≡ 24"),
        ("gold 7 7e17+3", "+ 1 ≡ 9"),
        ("300 n=7", "given         300, which stands for"),
        ("-1 n=1e18", "given         -1, which stands for"),
        ("27 p=23", "given         27, which stands for"),
    ] {
        assert!(output(&format!("kinv {query}")).contains(line), "{query}");
    }
    assert!(!output("kinv 126 n=7").contains("given"));
}

#[test]
fn the_derivation_for_a_small_exponent_gives_a_formula_that_is_the_inverse() {
    for (q, n) in [(13, 41), (3, 7), (1019, 64), (7, 1000)] {
        let derivation = output(&format!("kinv {q} n={n} --explain"));
        let formula = derivation.lines().find(|line| line.ends_with(&format!("+ 1)/{q}"))).unwrap();
        output(&format!("kinv {q} n={n} --expect '{formula}' --print weight"));
    }
}

#[test]
fn a_derivation_joins_equal_runs() {
    assert!(output("kinv 7 n=31 --explain").contains("carry    -1 (0)^30\n"));
}

#[test]
fn a_default_table_that_lacks_its_exponent_gets_no_guess_at_its_columns() {
    for query in ["kasami n=7 r=1..3", "2^k+3 n=2k+1 k=2..5"] {
        let run = shell(&format!("kinv {query} | kinv batch"));
        assert!(run.status == 2 && !run.stderr.contains("--columns"), "{run:?}");
    }
}

#[test]
fn the_rows_of_a_formula_ascend() {
    let firsts = output("kinv formula niho | grep -o 't = [0-9]*,' | paste -s -d ' '");
    assert_eq!(firsts, "t = 2, t = 3, t = 4, t = 5,");
}

#[test]
#[ignore = "needs pdflatex"]
fn the_table_of_a_search_compiles_as_latex() {
    let script = "kinv exp all n=3..9 --only apn --format latex > t.tex; pdflatex -halt-on-error t.tex";
    assert!(output(script).contains("Output written"));
}

#[test]
#[ignore = "needs pdflatex"]
fn a_formula_in_latex_fits_an_article() {
    for formula in ["niho", "dobbertin", "welch", "kasami n=7r+2", "1019"] {
        let script = format!("kinv formula {formula} --format latex > f.tex; pdflatex -halt-on-error f.tex");
        assert!(!output(&script).contains(r"Overfull \hbox"), "{formula}");
    }
}
