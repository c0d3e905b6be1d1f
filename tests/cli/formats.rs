//! CSV, JSON, LaTeX, the man page and the completions.

use serde_json::{Value, json};

use crate::{output, refuses, shell};

const EVERY_FIELD: &str = "family,n,r,d,e,exponent,exponent-degree,invertible,common-factor,dec,bin,hex,positions,digits,\
    weight,degree,carry,matrix,carry-matrix,case,method,checks,leader,exponent-leader,class,exponent-class,uniformity,\
    spectrum,nonlinearity";

#[test]
fn json_has_a_type_for_each_field() {
    let text = output(&format!("kinv kasami -n 6 -r 1..2 --cross-check --format json --print {EVERY_FIELD}"));
    let rows: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let expected = json!({
        "family": "kasami", "n": 6, "r": 2, "d": 2, "e": 1, "exponent": "13", "exponent-degree": 3, "invertible": true,
        "common-factor": "1", "dec": "34", "bin": "100010", "hex": "0x22", "positions": [1, 5], "digits": [1, 0, 0, 0, 1, 0],
        "weight": 2, "degree": 2, "carry": [1, 0, 0, 0, 0, 0], "matrix": [[0, 0, 0], [1, 1, 0]],
        "carry-matrix": [[0, 0, 0], [0, 1, 0]], "case": "6a", "method": "closed-form", "checks": ["carry", "bigint"],
        "leader": "5", "exponent-leader": "13", "class": ["gold:2"], "exponent-class": ["kasami:2"], "uniformity": 4,
        "spectrum": [[0, 48], [4, 16]], "nonlinearity": 24,
    });
    assert_eq!(rows[1], expected);
    assert_eq!(
        (&rows[0]["dec"], &rows[0]["carry"], &rows[0]["common-factor"]),
        (&Value::Null, &Value::Null, &json!("3"))
    );
    assert_eq!(
        output("kinv exp -1 -n 1 --char 2^61-1 --format json --print digits"),
        r#"{"digits":["2305843009213693949"]}"#
    );
}

#[test]
fn a_count_that_javascript_would_round_is_warned_of_once_or_quoted() {
    let run = shell("kinv gold -n 2^53+1..2^53+3:2 -r 1 --format json --print n");
    assert_eq!((run.status, run.stdout.as_str()), (0, "{\"n\":9007199254740993}\n{\"n\":9007199254740995}\n"));
    assert!(run.stderr.lines().count() == 1 && run.stderr.contains("--quote-numbers"));
    assert_eq!(output("kinv gold -n 2^53 -r 1 --format json --print n"), r#"{"n":9007199254740992}"#);
    assert_eq!(
        output("kinv gold -n 1e18-1 -r 1 --format json --quote-numbers --bits 1e17..1e17+1 --print n,d,positions"),
        r#"{"n":"999999999999999999","d":"1","positions":["100000000000000000"]}"#
    );
    refuses("kinv gold -n 7 -r 1 --quote-numbers", 2, "needs --format json");
}

#[test]
fn csv_has_a_header_and_quotes_its_lists() {
    let text = output("kinv gold -n 2..3 -r 1 --format csv --print n,weight,positions,matrix");
    assert_eq!(text, "n,weight,positions,matrix\n2,,,\n3,2,\"0,2\",1 1 0");
    assert_eq!(output("kinv gold -n 2..3 -r 1 --format csv --print weight"), "weight\n\"\"\n2");
}

#[test]
fn the_default_fields_work_at_any_n() {
    for query in ["kasami -n 1e18-1 -r 4", "welch -n 7", "exp 5 -n 3 --char 7", "batch <<< 'niho 1e18-1'"] {
        let row: Value = serde_json::from_str(&output(&format!("kinv {query} --format json 2>/dev/null"))).unwrap();
        assert!(row["weight"].is_u64() && row["checks"] == json!(["carry"]), "{row}");
    }
}

#[test]
fn the_help_and_its_kin_name_every_field() {
    for command in ["--help", "kasami --help", "man", "completions bash", "completions zsh", "completions fish"] {
        let text = output(&format!("kinv {command}")).replace("\\-", "-");
        assert!(EVERY_FIELD.split(',').all(|field| text.contains(field)) && !text.contains('\u{1b}'), "{command}");
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn latex_compiles_alone_and_inside_a_paper() {
    let table = format!("kasami -n 5..12 -r all --print {EVERY_FIELD}");
    let explained =
        ["kasami -n 26 -r 6", "kasami -n 23 -r 5", "gold -n 64 -r 64", "kasami -n 1e18-2 -r 123456789012345678"];
    let others = [
        "niho -n 23",
        "welch -n 9",
        "exp -2^77-2^7 -n 999",
        "dobbertin -n 15",
        "exp -1048573 -n 999",
        "exp 5 -n 3 --char 7",
        "bl -r 3 --method bigint",
    ];
    let formulas = ["niho", "2^k+22 n=2k+1", "'(2^k+1)/3' n=2k"];
    let queries = explained.iter().chain(&others).map(|query| format!("{query} --explain"));
    for query in
        queries.chain([table, "gold -n 1e18-1 -r 1".into()]).chain(formulas.map(|tie| format!("formula {tie}")))
    {
        let paper = r"\documentclass{article}\begin{document}\input{part}\typeout{after the part}\end{document}";
        let log = output(&format!(
            "kinv {query} --format latex > part.tex; pdflatex -halt-on-error part; printf %s '{paper}' > paper.tex; pdflatex -halt-on-error paper"
        ));
        assert!(log.matches("Output written").count() == 2 && log.contains("after the part"), "{query}");
    }
}

#[test]
#[ignore = "needs python3"]
fn python_reads_csv_json_and_svg() {
    let sweep = format!("kinv kasami -n 5..9 -r all --print {EVERY_FIELD}");
    let program = "import csv, json, xml.dom.minidom as xml
rows = list(zip(csv.DictReader(open('t.csv')), map(json.loads, open('t.json')), strict=True))
assert all(list(c) == list(j) and c['dec'] == (j['dec'] or '') for c, j in rows)
print(len(rows), len(xml.parse('t.svg').getElementsByTagName('rect')))";
    let files =
        format!("{sweep} --format csv > t.csv; {sweep} --format json > t.json; kinv bl -r 3 --print svg > t.svg");
    assert_eq!(output(&format!("{files}; python3 -c \"{program}\"")), "30 28");
}

#[test]
#[ignore = "needs groff"]
fn the_man_page_renders_without_warnings() {
    let page = output("kinv man | groff -man -ww -Tascii -P-cbou");
    assert!(
        ["COMMANDS", "--cross-check", "EXIT STATUS", "kinv kasami --n 21 --r 4"].iter().all(|text| page.contains(text))
    );
}

#[test]
fn the_labels_of_the_report_are_fields_too() {
    let row = output("kinv gold 7 3 --print decimal,binary --format json");
    assert_eq!(row, r#"{"decimal":"113","binary":"1110001"}"#);
}
