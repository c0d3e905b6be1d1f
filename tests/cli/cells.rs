//! The cells of a batch as words, the doubts that the text around them raises, and kinv's own tables as input.

use crate::{answered, refuses, shell};

/// A script that gives the file to a batch with these flags, and prints `dec`.
fn batch(file: &str, flags: &str) -> String {
    format!("kinv batch {flags} --print dec <<'END'\n{file}\nEND\n")
}

#[test]
fn cells_are_read_as_the_words_that_a_user_would_type() {
    for (file, flags, rows) in [
        ("gold 7 t-1 t=3", "", "51"),
        ("gold t-1 t=3", "--n 7", "51"),
        ("exp 5 kl k=3 l=5", "", "29"),
        ("welch n=2l+1 l=4\nwelch n=2e+1 e=4", "", "269 269"),
        ("exp 7 2^k+1 K=3\ngold 7 3 k=2\ngold 7 i=3 ok", "", "113 113 113"),
        ("exp 11 e(l,k)=lk l=3 k=7", "", "195"),
        ("# r n\n3 7", "--family gold", "113"),
        ("# exponent n\n5 7", "", "51"),
        ("family,n,k\nbl,12,3\ngold,7,3", "", "2917 113"),
        ("n,d\n7,5\nn & d \\\\\n7 & 5 \\\\\nn d\n7 5", "", "51 51 51"),
        ("n,r,exponent\n7,3,2^r+1\nn,r,d\n7,3,2^r+1", "", "113 113"),
        (r"Bracken--Leander & 12 & 3 \\ \emph{Gold}~\cite{g68} & 7 & 3 \\ Welch & 9 & --- \\", "", "2917 113 269"),
        (r"{\bf Gold} \cite[p.~3]{g68} & \multicolumn{1}{c}{7} & \(\mathbf{3}\) \\", "", "113"),
        ("family & \\textbf{$n$} & \\(r\\) \\\\\ngold & 7 & 3 \\\\\n$n$ & $\\ell$ \\\\\n7 & 5 \\\\", "", "113 51"),
    ] {
        assert_eq!(answered(&batch(file, flags)).replace('\n', " "), rows, "{file}");
    }
    for (file, cause) in [
        ("gold n=7 d=9 i=3", "needs an r"),
        ("gold n=7 t=3 i=t-1", "the r?"),
        ("family,n,k,e\ngold,2k+1,3,2", "the r?"),
        ("bl 12 i=n/4+2", "the r?"),
        ("family,n,d\ngold,7,9", "needs an r"),
        ("family,n,r,d\nexp,7,3,9", "either r or d could be"),
        ("exp n=7 r=5 r=11", "given twice"),
        ("gold 7 r=1..2", "no range"),
        ("exp 7 5 L=9", "given twice"),
        ("exp 7 2^k+1 k=3 k=2", "given twice"),
        ("n,exponent,k\n7,2^k+1,1.000", "thousands"),
    ] {
        refuses(&batch(file, ""), 2, cause);
    }
}

#[test]
fn a_list_that_may_be_one_number_gets_a_line() {
    let run = shell(&batch("16,385", "--n 7"));
    assert!(run.status == 0 && run.stdout == "8\n32\n" && run.stderr.contains("read as a list"), "{run:?}");
}

#[test]
fn text_that_names_no_other_characteristic_for_a_row_refuses_none() {
    for (file, rows) in [
        ("note,n,exponent\n\"on\ntwo lines\",7,5", "51"),
        ("# exp 5 7 p=3\nexp 5 7", "9"),
        ("# Table 3, over GF(2^5)\nexp 5 7", "9"),
        ("# p = 3\nexp 5 7 p=3\n# binary\nexp 5 7", "173\n9"),
        ("\\begin{table}\\caption{$p=3$}\ngold & 7 & 3 \\\\\n\\end{table}\nexp & 5 & 7 \\\\", "113\n9"),
    ] {
        assert_eq!(answered(&batch(file, "")), rows, "{file}");
    }
}

#[test]
fn a_heading_that_names_another_characteristic_is_a_doubt_as_a_title_is() {
    for heading in
        [r"\caption{APN exponents over $\mathbb{F}_{3^5}$}", r"\section{The case $p=3$}", "## Over GF(243)", "# char 3"]
    {
        let file = format!("{heading}\nn & exponent \\\\\n5 & 7 \\\\");
        refuses(&batch(&file, ""), 2, "is 3, which a heading names, the characteristic?");
        assert_eq!(answered(&batch(&file, "--char 3")), "173");
    }
    refuses(&batch("# p = 2^31 - 1\n5\n7", "--n 7"), 2, "line 3: is 2147483647");
    let run = shell(&batch("exp 5 7\n# p = 3\nexp 5 7\ngold 7 3", ""));
    assert_eq!((run.status, run.stdout.as_str()), (2, "9\n113\n"));
}

/// Each query, with the flags that its table for people needs, and whether that table shows the whole query.
const OWN_TABLES: [(&str, &str, bool); 22] = [
    ("kasami n=5 r=1..2", "--family kasami", true),
    ("welch n=5..9:2", "--family welch", true),
    ("welch n=2r+1 r=2..4", "--family welch", true),
    ("gold n=2l+1 l=2..3 L=1..2", "--family gold", true),
    ("bl n=12 i=1..5", "--family bl", true),
    ("exp 5..7 n=3 p=3", "", true),
    ("exp 5..7 q=8,9", "", true),
    ("exp -3..3 n=2l+1 l=2..3", "", true),
    ("exp 3..5 n=a+b a=3 b=2..3", "", true),
    ("exp all n=3..5", "", true),
    ("exp all n=5..7 --only apn", "", true),
    ("exp all n=3 p=3 --only planar", "", true),
    ("exp 3..7 p=23", "", true),
    ("exp 2^d+1 p=23 d=1..3", "", true),
    ("kasami n=1e9+7 r=1..2", "--family kasami", true),
    ("exp 2^L+1 n=7 L=1..3", "", true),
    ("exp '(2^(l*k)-1)/(2^k-1)' n=11 l=2..3 k=1", "", false),
    ("exp 2^d+1 n=7 d=2..3", "", false),
    ("exp 2^r+1 n=7 r=2..3", "--family exp", false),
    ("exp 2^α+3 n=2α+1 α=2..3", "", false),
    ("exp 7 n=2..5 p=3", "", false),
    ("exp 2^t+3 n=2t+1 t=2..3", "--family gold", false),
];

#[test]
fn kinv_reads_its_own_tables_as_the_same_queries_or_not_at_all() {
    const WHOLE: &str = "--print family,n,char,exponent";
    for (query, flags, is_whole) in OWN_TABLES {
        let expected = answered(&format!("kinv {query} {WHOLE}"));
        for format in ["csv", "json"] {
            let script = format!("kinv {query} --format {format} 2>/dev/null | kinv batch {WHOLE}");
            assert_eq!(answered(&script), expected, "{script}");
        }
        for format in ["text", "latex"] {
            let script = format!("kinv {query} --format {format} 2>/dev/null | kinv batch {flags} {WHOLE}");
            if is_whole { assert_eq!(answered(&script), expected, "{script}") } else { refuses(&script, 2, "line") }
        }
    }
    for table in [
        "kinv exp 2^k+5 n=2k+1 k=3000..3001 --format csv",
        "kinv exp 2^d+5 n=2k+1 d=3 k=3000..3001 --format json",
        "kinv batch --format csv <<< 'exp 7 2^k+1 k=3'",
    ] {
        refuses(&format!("{table} | kinv batch --print n,exponent"), 2, "does not show the exponent");
    }
    refuses("kinv exp 2^k+1 n=7 k=3 --print family,n,r,dec --format csv | kinv batch --print n", 2, "and the exponent");
    refuses("kinv kasami n=5 r=2..3 | kinv batch --family gold --print n", 2, "the right family");
    refuses("kinv 3^200..3^200+1 n=400 2>/dev/null | kinv batch --print n", 2, "cut short");
}

#[test]
fn a_plain_row_after_the_first_keeps_every_digit() {
    // 2^64 + 7 is 7 in a word, and 2^128 + 3 is 3 in a double word.
    let run = super::shell("printf 'gold 7 3\\ngold 18446744073709551623 3\\n' | kinv batch --print dec");
    assert!(run.status == 2 && run.stdout == "113\n" && run.stderr.contains("line 2"), "{run:?}");
    let rows = "printf 'exp 7 5\\nexp 7 340282366920938463463374607431768211459\\n'";
    assert_eq!(answered(&format!("{rows} | kinv batch --print exponent")), "5\n7");
}

#[test]
fn e_notation_with_more_digits_than_a_spreadsheet_keeps_is_refused() {
    assert_eq!(answered("echo exp 61 1.23456789012345E+14 | kinv batch --print exponent"), "123456789012345");
    refuses("echo exp 61 1.234567890123457E+15 | kinv batch --print exponent", 2, "may have been rounded");
}

#[test]
fn a_named_dash_is_a_blank_cell() {
    assert_eq!(
        answered(r"printf '%s\n' 'Welch & 9 & \textendash \\' 'Welch & 9 & \textemdash \\' | kinv batch --print dec"),
        "269\n269"
    );
}
