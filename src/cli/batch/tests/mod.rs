//! These tests give whole files to the batch reader, and compare the queries and errors that it finds in them.

use std::io::Read;

use proptest::prelude::*;

use super::{Defaults, Entry, EntryKind, Reader};
use crate::cli::meaning::Words;
use crate::cli::sweep::WrittenQuery;
use crate::cli::terminal::Stop;
use crate::query::AnyQuery;
use crate::query::testing::seeded;

mod law_tests;
mod random_tables;

/// The defaults that `--family`, `--n` and `--char` give.
fn flags(family: Option<&str>, n: Option<&str>, p: Option<&str>) -> Defaults {
    let mut words = Words::default();
    for (letter, text) in [('n', n), ('p', p)] {
        text.inspect(|text| words.bind(letter.into(), text).unwrap());
    }
    Defaults::new(family, words).unwrap()
}

/// Every entry, and the error that ended the input if one did.
fn entries(defaults: &Defaults, input: impl Read) -> (Vec<Entry>, Option<Stop>) {
    let mut reader = Reader::new(input, defaults, None);
    let mut entries = Vec::new();
    let mut read_all = || {
        while reader.read_more()? {
            while let Some(entry) = reader.next_available()? {
                entries.push(entry);
            }
        }
        Ok(())
    };
    let fatal = read_all().err();
    (entries, fatal)
}

/// A query as text that a test can compare.
fn describe(WrittenQuery { query, .. }: WrittenQuery) -> String {
    match &query {
        AnyQuery::Binary(binary) => format!("{} {} {}", query.family_name(), query.n(), binary.exponent()),
        AnyQuery::Odd(_) => format!("exp modulo {}^{} - 1", query.characteristic(), query.n()),
    }
}

/// Each row as `family n exponent`, or as its line and error.
fn read(input: impl Read) -> Vec<String> {
    read_with(&Defaults::default(), input)
}

/// Like [`read`], with flags. An error that ended the input comes last, after `fatal:`.
fn read_with(defaults: &Defaults, input: impl Read) -> Vec<String> {
    let (entries, fatal) = entries(defaults, input);
    let described = entries.into_iter().filter_map(|Entry { lines, kind }| {
        let written = match kind {
            EntryKind::Plain(row) => row.into_query(),
            EntryKind::Query(written) => Ok(*written),
            EntryKind::Refused(error) => Err(error),
            EntryKind::NotARow | EntryKind::Doubt(_) | EntryKind::Account(_) => return None,
        };
        Some(written.map_or_else(|error| format!("line {}: {}", lines.start(), error.message()), describe))
    });
    described.chain(fatal.map(|error| format!("fatal: {}", error.message()))).collect()
}

/// Input that arrives a byte at a time.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

/// What [`read`] gives for the rows `kasami 21 4` and `gold 7 3`.
const CLEAN: [&str; 2] = ["kasami 21 2^8 - 2^4 + 1", "gold 7 2^3 + 1"];

/// The first row always goes to the general reader.
///
/// Without this test, the property that compares the two readers could be comparing one with itself.
#[test]
fn plain_rows_take_the_fast_path_and_padded_ones_do_not() {
    for (file, plain_rows) in [("gold 7 3\ngold 9 2\nbl 8 2\n", 2), ("gold 7 3 \ngold 9 2 \nbl 8 2 \n", 0)] {
        let (entries, _) = entries(&Defaults::default(), file.as_bytes());
        let plain = entries.iter().filter(|entry| matches!(entry.kind, EntryKind::Plain(_))).count();
        assert_eq!(plain, plain_rows, "{file}");
    }
}

#[test]
fn every_layout_reads_as_the_clean_file() {
    let files = [
        "kasami 21 4\ngold 7 3",
        "kasami,21,4\r\ngold,7,3\r\n\u{1a}",
        "kasami;21;4;;\rgold;7;3;;\r",
        "  KASAMI \t\t21\t4\t# tabs\n\n,,\nGold\t7\t3\n",
        "kasami 21, 4\ngold,\t7;3",
        "kasami, 21 4\ngold 7,3",
        "\"kasami\", \"21\" ,\"4\"\n\"gold\" \"7\"  \"3\"",
        "kasami,21.0,4.00,a note\ngold,=\"7\",'3",
        "kasami\u{a0}21 4\n# gold 9 9\n\u{feff}gold 2^3-1 0b11",
        "sep=;\nkasami;21,0;4\ngold;7E+00;3",
        "Values for n and r,,\nKasami 2024\n\"A title,\non two lines\"\n\nR,Family,N\n4,kasami,21\n3,gold,7",
        ",family,note,n,r\n0,kasami, \"a, 5, 7, b\",21,4\n1,gold,\"two\nlines, #2 \"\"x\"\"\",7,3",
        "note;family;n;r\n5\" disk, old;kasami;21;4\n#N/A;gold;7;3",
        "\tfamily\tn\tr\n0\tkasami\t21\t4\n\tgold\t7\t3",
        "family n r note\nkasami 21 4 two words\ngold 7 3",
        "kasami n=21 r=4 a note\ngold 7 i=3",
        "kasami n=2t+1, t=10, r=4\nfamily=gold r=(n-1)/2 n=7",
        "\\begin{tabular}{rrr}\n\\hline\nKasami & 21 & 4 \\\\ Gold & $2^3-1$ & 3 \\\\ \\hline\n% gold & 9 & 2\n\\end{tabular}",
        "$r$ & family & $n$ & note \\\\ [1ex]\n\\hline 4 & kasami & 21 & a, b \\\\\n3 & gold & 7 & -- \\\\",
        "```\n| family | n | r |\n|:--|--:|---|\n| **kasami** | `21` | 4 |\n| gold | 7 | 3 |\n```",
        "kasami 21 4 by A & B\ngold,7,3,a|b",
        "{\"family\":\"kasami\",\"n\":21,\"r\":4,\"checks\":[\"a}\",\"b\\\"\"]}\n{\"n\": \"7\", \"r\": 3, \"char\": null, \"family\": \"gold\"}",
        "[\n  {\n    \"family\": \"kasami\",\n    \"n\": 21, \"r\": 4\n  }, {\"family\":\"gold\",\"n\":7,\"r\":3}\n]",
        "Показатели\nfamily,n,r\nkasami,21,4\ngold,7,3",
        "family,n,r,exponent\nkasami,21,4,241\nn,r,family\n7,3,gold",
    ];
    for file in files {
        let utf16 =
            |bytes: fn(u16) -> [u8; 2], mark: &str| format!("{mark}{file}").encode_utf16().flat_map(bytes).collect();
        let encodings: [Vec<u8>; 6] = [
            file.into(),
            format!("\u{feff}{file}").into(),
            utf16(u16::to_le_bytes, "\u{feff}"),
            utf16(u16::to_be_bytes, "\u{feff}"),
            utf16(u16::to_le_bytes, ""),
            utf16(u16::to_be_bytes, ""),
        ];
        for bytes in encodings {
            assert_eq!(read(&bytes[..]), CLEAN, "{file:?}");
            assert_eq!(read(Trickle(&bytes)), CLEAN, "{file:?}");
        }
    }
    assert_eq!(read(&b"K\xf6lsch's table\nfamily,n,r\nkasami,21,4\ngold,7,3"[..]), CLEAN);
}

#[test]
fn rows_without_an_r() {
    assert_eq!(read(&b"welch;7,0"[..]), ["welch 7 2^3 + 2 + 1"]);
    let expected = [
        "welch 7 2^3 + 2 + 1",
        "bracken-leander 12 2^6 + 2^3 + 1",
        "bracken-leander 12 2^6 + 2^3 + 1",
        "exp 7 2^6 + 2^4 + 1",
    ];
    assert_eq!(read(&b"welch 7\nbl,,3\nBracken Leander;12;-\nexp 7 81"[..]), expected);
    assert_eq!(read(&b"exponent,family,n,char\n2^(n-1),exp,5,\n5,exp,3,7"[..]), ["exp 5 2^4", "exp modulo 7^3 - 1"]);
}

#[test]
fn letters_defaults_and_lists() {
    const BOTH: &[&str] = &["exp 7 2^6 + 2^4 + 1", "exp 7 2^2 + 1"];
    let none = &Defaults::default();
    let n = &flags(None, Some("7"), None);
    let gold = &flags(Some("gold"), None, None);
    for (defaults, file, rows) in [
        (none, "n,exponent\n7,81\n7,5", BOTH),
        (none, "family,n,L\nexp,7,81\n,7,x^5", BOTH),
        (none, "exp 3^k n=7 k=4\n2^t-3 n=2t+1 t=3 a note", BOTH),
        (none, "n,k,exponent\n7,4,3^k\n2k+3,2,2^k+1", BOTH),
        (none, "N,K,EXPONENT\n7,4,3^k\n7,2,2^k+1", BOTH),
        (none, "{\"n\":\" 7 \",\"L\":81,}\n{\"n\":7,\"L\":5}", BOTH),
        (none, "exp 3 p=11", &["exp modulo 11^1 - 1"]),
        (none, "welch 9 a note", &["welch 9 2^4 + 2 + 1"]),
        (n, "[81, 5]", BOTH),
        (n, "[81,\n 5];", BOTH),
        (n, "81 5", BOTH),
        (n, "3^4 # first\n2^2 + 1", BOTH),
        (n, "exponent\n81\n5", BOTH),
        (n, "n,exponent\n7,81\n,5", BOTH),
        (n, "name,inverse,L\na,69,81\nb,51,5", BOTH),
        (n, "L,note\n81,a\n\nid,L\n1,5", BOTH),
        (n, "L \\\\\n\\hline\n81 \\\\\nL | note\n--- | ---\n5 | a", BOTH),
        (n, "| L |\n| 81 |\n\\begin{tabular}{|l|r|r|}\nL & a \\\\\n5 & b", BOTH),
        (n, "id,L\n1,81\n{\"L\":5}", BOTH),
        (n, "{\"L\":81}\n\"n\",\"L\"\n\"7\",\"5\"", BOTH),
        (n, "name,L\nfirst,81\nsecond,5", BOTH),
        (n, "gold 3\ngold 9 2\nwelch 9", &[CLEAN[1], "gold 9 2^2 + 1", "welch 9 2^4 + 2 + 1"]),
        (gold, "7 3\nkasami 21 4", &[CLEAN[1], CLEAN[0]]),
        (gold, "r;n\n3;7", &[CLEAN[1]]),
        (&flags(None, None, Some("3")), "exp 5 7\nexp 7 81 p=2", &["exp modulo 3^5 - 1", BOTH[0]]),
    ] {
        assert_eq!(read_with(defaults, file.as_bytes()), rows, "{file}");
    }
    for (file, cause) in [("81 -3", "one exponent or several"), ("1,001", "group digits"), ("2024-01-05", "date")] {
        assert!(read_with(n, file.as_bytes())[0].contains(cause), "{file}");
    }
}

#[test]
fn an_ambiguous_row_is_refused_with_its_line_and_cause() {
    let rows = [
        ("kasami,1.23457E+17,4", "rounded"),
        ("kasami,1E+06,4", "rounded"),
        ("kasami;1,23457E+17;4", "rounded"),
        ("kasami,100000000000000000.0,4", "rounded"),
        ("kasami;21.000;4", "thousands"),
        ("kasami,\"1,001\",4", "thousands"),
        ("kasami,1,001,4", "cells"),
        ("kasami,2024-01-05,4", "date"),
        ("kasami,12/4,4", "date"),
        ("kasami,2024/1/1,4", "date"),
        ("kasami,21 (3),4", "remark"),
        ("exp,3,(2)", "negative"),
        ("bl,12,#REF!", "#REF!"),
        ("kasami,21.5,4", "whole number"),
        ("kasami,21", "needs an r"),
        ("welch,7,3", "no r"),
        ("Kasmi,21,4", "did you mean kasami?"),
        ("kasami,\"21,4", "quote"),
    ];
    for (row, cause) in rows {
        let header = if row.contains(';') { "family;n;r" } else { "family,n,r" };
        let found = read(format!("{header}\r\n{row}\r\ngold,7,3\r\n").as_bytes());
        assert!(found[0].starts_with("line 2: ") && found[0].contains(cause), "{found:?}");
        assert_eq!(found[1..], [CLEAN[1]]);
    }
    for (file, cause) in [
        ("kasami 21 4 + 1", "follows"),
        ("bl,\"12,004\"", "thousands"),
        ("kasami;21,004", "thousands"),
        ("bl;12 004", "unexpected"),
        ("A title with no header\nkasami 21 4", "line 1: "),
        ("family n r exponent\nkasami 21 4 13", "not the exponent"),
        ("family n r char\ngold 7 3 5", "characteristic 2"),
        ("family my note n r x\nkasami a 21 4 5", "cells"),
        ("n,r\n21,4", "column named family"),
        ("family,n,N", "fatal: line 1: the header has two"),
    ] {
        assert!(read(file.as_bytes())[0].contains(cause), "{file}");
    }
}

#[test]
fn text_that_could_change_the_query_is_used() {
    const TERNARY: &str = "exp modulo 3^5 - 1";
    const R_IS_5: &str = "bracken-leander 12 2^10 + 2^5 + 1";
    let long_note = format!("family,n,r,note\nkasami,21,4,\"{}\"", "a line\ngold 9 2\n".repeat(18));
    for (file, row) in [
        ("family,n,exponent,p\nexp,5,7,3", TERNARY),
        ("family;n;L;Characteristic\nexp;5;7;3", TERNARY),
        ("exp 5 7 char=3", TERNARY),
        ("exp,5,7,p = 3,a note", TERNARY),
        ("family,n,exponent,note,char\nexp,5,7,table #2,3", TERNARY),
        ("family,n,exponent,note,char\nexp,5,7,# 2 of #9,3 # \"odd", TERNARY),
        ("family,n,note,r\nbl,12,row #2,5", R_IS_5),
        ("family n note r\nbl 12 #2 5", R_IS_5),
        ("bl 12 r=5", R_IS_5),
        ("name,r,n\nkasami,4,21", CLEAN[0]),
        ("# family r n\nkasami 4 21", CLEAN[0]),
        ("#,family,n,r\n1,kasami,21,4", CLEAN[0]),
        ("id,family,n,r\n#1,kasami,21,4", CLEAN[0]),
        (&long_note, CLEAN[0]),
        ("kasami 21 4 \"a note\ngold 9 2\n\"", CLEAN[0]),
    ] {
        assert_eq!(read(file.as_bytes()), [row], "{file}");
    }
}

#[test]
fn text_that_could_change_the_query_is_never_dropped() {
    for (file, cause) in [
        ("family,n,step\nbl,12,5", "is 'step', which is '5', the r?"),
        ("family,size,r\nbl,16,3", "the n?"),
        ("bl,12,,with i = 5", "the r?"),
        ("family,n,exponent,base\nexp,5,7,3", "the characteristic?"),
        ("family,n,exponent,q\nexp,5,7,243", "the characteristic?"),
        ("family,n,exponent,modulus\nexp,5,7,3^5-1", "the characteristic?"),
        ("family,n,exponent,note\nexp,5,7,over GF(3^5)", "the characteristic?"),
        ("exp 5 7 in characteristic 3", "the characteristic?"),
        ("exp 5 7 char = 3", "the characteristic?"),
        ("Exponents for p = 3\nfamily,n,exponent\nexp,5,7", "the characteristic?"),
        ("family,n,exponent,dec\nexp,5,7,173", "state the characteristic"),
        ("n,exponent,inverse\n3,5,21", "state the characteristic"),
        ("n,exponent,inverse\n2,5,5", "state the characteristic"),
        (r#"{"n":7,"exponent":5,"field":{"p":3}}"#, "the characteristic?"),
        (r#"{"n":7,"exponent":5,"over":[{"name":"GF(3^7)"}]}"#, "the characteristic?"),
        (r#"{"char":3,"rows":[{"n":7,"exponent":5}]}"#, "the characteristic?"),
        ("m,exponent,char\n5,7,3", "the n?"),
        ("{\"n\":null,\"exponent\":7,\"char\":3}", "n is missing"),
        ("gold 7 3 char=3", "characteristic 2"),
        ("gold 7 3 r=2", "given twice"),
        ("family,n,r\nbl,12 #a,5", "#a"),
        ("family;n;r\nbl;12;#NV", "#NV"),
        ("bl,12,####", "cannot use '#' as r"),
        ("type,k,m\nkasami,4,21", "line 1 looks like a header"),
        ("family m k\nkasami 21 4", "n is missing"),
        ("gold,\"7\"1,3", "unexpected"),
    ] {
        let found = read(file.as_bytes());
        assert!(found.len() == 1 && found[0].contains(cause), "{file}: {found:?}");
    }
    // Two stray quotes do not make one note of what lies between them.
    assert_eq!(read(&b"gold,9,2,\"a\ngold,7,3,\"b\" c"[..]), ["line 1: a quote is not closed", CLEAN[1]]);
}

#[test]
fn text_that_cannot_change_the_query_is_passed_over() {
    const BINARY: &str = "exp 5 2^3 - 1";
    const R_IS_3: &str = "bracken-leander 12 2^6 + 2^3 + 1";
    for (file, row) in [
        ("id,family,n,exponent,year,degree,k,size\n3,exp,5,7,2011,3,3,32", BINARY),
        ("family,n,exponent,dec\nexp,5,7,9", BINARY),
        ("family,n,exponent,char,base\nexp,5,7,2,3", BINARY),
        ("exp 5 7 over GF(2^5) as in table 3 on p. 7", BINARY),
        ("exp 5 7 # char=3", BINARY),
        ("# family n exponent\n# n, r\n# family with r and n\nexp 5 7", BINARY),
        (",family,n,k,weight\n7,bl,12,3,7", R_IS_3),
        ("family,n,r,k\nbl,12,3,5", R_IS_3),
        ("family,n,r\n#bl,12,5\nbl,12 # n, then r", R_IS_3),
        ("id,family,n,r\n# 1,bl,12,5\n2,bl,12,3 # 1,2,3", R_IS_3),
        ("bl 12 #five", R_IS_3),
        ("bl,12,3,r = 3 again,p=0.05", R_IS_3),
    ] {
        assert_eq!(read(file.as_bytes()), [row], "{file}");
    }
}

#[test]
fn no_line_is_lost() {
    let none = &Defaults::default();
    let [n_7, n_31] = &["7", "31"].map(|n| flags(None, Some(n), None));
    let cases: [(&Defaults, &str, &[&str]); 22] = [
        (none, "family,n,r,apn,source\ngold,7,3,y,K\ngold,6,2,n,L", &[CLEAN[1], "gold 6 2^2 + 1"]),
        (none, "family,n,r,apn,source\nglod,?,2,n,L\ngold,7,3", &["line 2: unknown family", CLEAN[1]]),
        (none, "gold,9.5,2,ok\nkasami 21\nfamily,n,r\ngold,7,3", &["line 1: ", "line 2: ", CLEAN[1]]),
        (none, "{\"n\": 7,\nfamily,n,r\ngold,7,3", &["line 1: this is not valid JSON", CLEAN[1]]),
        (none, "Gold  7\nx\0", &["line 1: gold needs an r", "fatal: line 2: this is binary"]),
        (none, "# family r n\ngold 3 7\n# family n r\ngold 7 3", &[CLEAN[1]; 2]),
        (none, r"\resizebox{5cm}{!}{\begin{tabular}{lll} gold & 7 & 3 \\ \end{tabular}}", &[CLEAN[1]]),
        (none, r"gold & 7 & 3 % old \\ gold 9 2", &[CLEAN[1]]),
        (none, "gold,6,2,n,L\ngold,7,3", &["gold 6 2^2 + 1", CLEAN[1]]),
        (n_31, "5\nn\n9", &["exp 31 2^2 + 1", "line 2: 'n' is a column's name", "exp 31 2^3 + 1"]),
        (n_7, "3\n\\displaystyle 2^3+1\n\\bigl(2^2+1\\bigr)", &["exp 7 2^2 - 1", "exp 7 2^3 + 1", "exp 7 2^2 + 1"]),
        (none, "\\textbf{kasami},21,4", &[CLEAN[0]]),
        (none, "gold & 7 & 3 \\\\\n\\input{more}\n\\hline", &[CLEAN[1], "line 2: "]),
        (none, "gold & 7 & 3 \\\\ gold 9\n", &[CLEAN[1], "line 1: "]),
        (none, "note,family,n,r\n%d,gold,7,3\n```,gold,7,3\n{\"a,gold,7,3", &[CLEAN[1]; 3]),
        (none, "| # | family | n | r |\n|-|-|-|-|\n| a \\| b | gold | 7 | 3 |", &[CLEAN[1]]),
        (&flags(None, None, Some("7")), "5", &["exp modulo 7^1 - 1"]),
        (none, r#"{"count":1,"rows":[{"family":"gold","n":7,"r":3}],"by":{"a":[1]}}"#, &[CLEAN[1]]),
        (none, r#"{"rows":[{"family":"gold","n":7,"r":3},"#, &[CLEAN[1], "line 2: the array of rows is not closed"]),
        (none, r#"{"rows":[{"n":7,"L":5}],"p":3}"#, &["line 1: is 'p'", "line 1: a column follows"]),
        (none, r#"{"by":[{"family":"Gold"}],"x":NaN,"family":"gold","n":7,"r":3}"#, &[CLEAN[1]]),
        (
            none,
            "{\n\"n\": 7\n\"r\": 3\n},\n{\"family\":\"gold\",\"n\":7,\"r\":3}",
            &["line 1: this is not valid", CLEAN[1]],
        ),
    ];
    for (defaults, file, starts) in cases {
        let found = read_with(defaults, file.as_bytes());
        let agrees = found.len() == starts.len() && found.iter().zip(starts).all(|(row, start)| row.starts_with(start));
        assert!(agrees, "{file}: {found:?}");
    }
}

/// With quadratic time, each of these would take many minutes.
#[test]
#[ignore = "a long run"]
fn long_input_of_any_shape_is_read_to_its_end() {
    let object = "  {\n    \"family\": \"gold\",\n    \"n\": 7,\n    \"r\": 3\n  },\n";
    for (file, rows) in [
        (format!("{{\"rows\": [\n{}]}}", object.repeat(30_000)), 30_000),
        (format!("[{}]", r#"{"family":"gold","n":7,"r":3},"#.repeat(50_000)), 50_000),
        (format!("family,n,note,r\ngold,7,{},3", "#".repeat(500_000)), 1),
        ("gold & 7 & 3 \\\\ ".repeat(60_000), 60_000),
        (format!("exp 5 7 see {}", "f1".repeat(400_000)), 1),
        (format!("family,n,r{}\n{}", ",x".repeat(200_000), "gold,7,3\n".repeat(50_000)), 50_000),
        (format!("family,n,r\n{}", "a\",b,c,\"d\n".repeat(90_000)), 90_000),
        ("{\"a\":\n".repeat(100_000), 100_000),
    ] {
        assert_eq!(read(file.as_bytes()).len(), rows, "{}", &file[..40]);
    }
}

#[test]
fn endless_and_binary_input_is_refused() {
    assert!(read(std::io::repeat(b'7'))[0].starts_with("fatal: line 1: it is longer"));
    assert!(read(std::io::repeat(0))[0].starts_with("fatal: line 1: this is binary"));
    assert!(read(&b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"[..]).last().unwrap().contains("binary"));
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn plain_rows_read_as_the_general_reader_reads_them(
        header in "|family,n,r|n r family|n;exponent|family,exponent,n|r,n|exponent|p = 3\nn,L|family n r char",
        rows in prop::collection::vec(r"((exp|gold|bl|welch|[0-9]{1,2}|0?[0-9]{17,40})[ ,;]){0,2}(exp|gold|[0-9]{1,3}|[0-9]{17,40})\r?", 1..12),
        (family, n) in (prop::option::of(prop::sample::select(&["gold", "exp"][..])), prop::option::of(Just("7"))),
    ) {
        let file = format!("{header}\ngold 7 3\n{}\n", rows.join("\n"));
        let defaults = &flags(family, n, None);
        // No row with a space at its end is plain.
        let padded = file.replace('\r', "").replace('\n', " \n");
        prop_assert_eq!(read_with(defaults, file.as_bytes()), read_with(defaults, padded.as_bytes()));
    }

    #[test]
    fn no_input_panics_and_chunking_never_matters(
        text in r#"(kasami|exp|bl|family|n|r|[0-9]{1,2}|[-,;\t "'#\n\r.=eE(){}\[\]:|&\\]|, |\PC){0,30}"#,
        noise in prop::collection::vec(any::<u8>(), 0..3),
    ) {
        let bytes = [&noise, text.as_bytes()].concat();
        for defaults in &[Defaults::default(), flags(None, Some("7"), None)] {
            prop_assert_eq!(read_with(defaults, &bytes[..]), read_with(defaults, Trickle(&bytes)));
        }
    }
}
