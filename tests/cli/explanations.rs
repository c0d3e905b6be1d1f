//! The report, `--explain` and the picture.

use crate::output;

#[test]
fn the_report_names_only_the_checks_that_ran() {
    assert!(output("kinv kasami -n 65535 -r 25033").contains("bigint: direct inversion"));
    let huge = output("kinv kasami -n 65537 -r 25033; kinv kasami -n 1e18-1 -r 381966011250105151");
    assert!(!huge.contains("bigint") && huge.contains("--print hex") && huge.len() < 2500, "{huge}");
}

#[test]
fn the_report_claims_inequivalence_only_from_different_degrees_above_one() {
    for (query, claimed) in
        [("kasami -n 21 -r 4", true), ("kasami -n 9 -r 4", false), ("exp 4 -n 7", false), ("inverse -n 8", false)]
    {
        assert_eq!(output(&format!("kinv {query}")).contains("EA-equivalent"), claimed, "{query}");
    }
}

#[test]
fn theorem_and_measurement_are_told_apart() {
    for flags in ["", "--explain"] {
        assert!(output(&format!("kinv kasami -n 10 -r 2 {flags}")).contains("4, by theorem: Kölsch, Table 2"));
        assert!(output(&format!("kinv kasami -n 9 -r 3 {flags}")).contains("8, measured"));
        assert!(output(&format!("kinv mersenne -n 31 -r 16 {flags}")).contains("by theorem for the inverse map"));
    }
}

/// `0 (01)^2` as its digits.
fn expand(notation: &mut std::iter::Peekable<std::str::Chars>, has_commas: bool) -> Vec<String> {
    let mut digits = Vec::new();
    while let Some(next) = notation.next() {
        let rest_of_number = |notation: &mut std::iter::Peekable<std::str::Chars>| {
            std::iter::from_fn(|| notation.next_if(char::is_ascii_digit)).collect::<String>()
        };
        match next {
            '(' => {
                let block = expand(notation, has_commas);
                notation.next();
                digits.extend(std::iter::repeat_n(block, rest_of_number(notation).parse().unwrap()).flatten());
            }
            ')' => break,
            ' ' | ',' => {}
            _ if has_commas => digits.push(format!("{next}{}", rest_of_number(notation))),
            _ => digits.push(next.into()),
        }
    }
    digits
}

/// Asserts that the rows in the derivation of a query are those of its two matrices.
#[track_caller]
pub fn assert_runs_spell_the_matrices(query: &str) {
    let text = output(&format!("{query} --explain 2>/dev/null"));
    let section = text.split("\n\n").find(|section| section.starts_with("Matrices")).unwrap();
    for (name, field) in [("inverse", "matrix"), ("carry", "carry-matrix")] {
        let matrix = output(&format!("{query} --print {field} 2>/dev/null"));
        let groups = section.lines().map(str::trim).filter(|line| line.starts_with(name));
        let rows = groups.map(|line| line.split_once("  ").unwrap().1.chars().peekable());
        let shown = rows.map(|mut row| expand(&mut row, matrix.contains('-')).join(" "));
        assert_eq!(
            shown.collect::<std::collections::BTreeSet<_>>(),
            matrix.lines().map(String::from).collect(),
            "{query}"
        );
    }
}

#[test]
fn the_run_notation_spells_the_printed_matrices() {
    let cases = output("kinv kasami -n 40..80 -r all --only invertible --print case,n,r | sort -u -k1,1 | cut -f 2,3");
    assert_eq!(cases.lines().count(), 18);
    for (n, r) in cases.lines().map(|line| line.split_once('\t').unwrap()) {
        // r, and n - r with its even e.
        for query in [format!("kinv kasami -n {n} -r {r}"), format!("kinv kasami -n {n} -r {n}-{r}")] {
            assert_runs_spell_the_matrices(&query);
        }
    }
}

#[test]
fn a_derivation_is_short_at_any_n_and_owns_up_to_corrections() {
    for query in ["kasami -n 1e18-2 -r 123456789012345678", "welch -n 1e18-1", "exp 1048573 -n 1e18", "bl -n 1e18-4"] {
        assert!(output(&format!("kinv {query} --explain")).len() < 3000, "{query}");
    }
    assert!(output("kinv kasami -n 31 -r 3 --explain").contains("Correction to the printed text: 5(c)"));
    assert!(!output("kinv kasami -n 21 -r 4 --explain").contains("Correction"));
    assert!(output("kinv bl -r 9 --explain").contains("inverse, rows 1, 3, ..., 7"));
}

#[test]
fn the_picture_in_the_readme_is_current() {
    assert_eq!(output("kinv kasami --n 93 --r 9 --print svg"), include_str!("../../docs/kasami-93-9.svg").trim_end());
}
