//! Questions as people write them, and the way out of a slip.

use crate::{answered, output, refuses, shell};

#[test]
fn as_people_write_it() {
    for (arguments, expected) in [
        ("exp '2^((n-1)/2)+3' --n 21", "616689"),
        ("exp 3 --n 129 --expect '(2^(n+1)-1)/3'", "453709822561251284617832809909024281941"),
        ("exp 'x^241' --n 21", "609131"),
        ("exp '2^{8}-2^4+1' --n 21", "609131"),
        ("exp '2^(2r) - 2^r + 1' --n 21 --r 4", "609131"),
        ("exp '2^{2i}-2^i+1' n=21 i=4", "609131"),
        ("kasami 21 4", "609131"),
        ("Kasami r=4 N=21", "609131"),
        ("kasami n=5i+1 i=4", "609131"),
        ("'$2^{4r}+2^{3r}+2^{2r}+2^r-1$' '$5r=n$' r=1", "15"),
        ("241 --n 21", "609131"),
        ("--n 21 241", "609131"),
        ("exp '(1<<4)+1' --n 21", "740171"),
        ("exp '2^t+3' n=21 't=(n-1)/2'", "616689"),
        ("exp 3q-2 q=2^m n=2m m=4", "61"),
        ("exp 3 --char '407 * (1 << 119) + 1'", "180331931428153586757283157844700080811"),
        ("exp 5 p=2^k-1 k=31", "1717986917"),
        ("exp -n7 5", "51"),
        ("exp -n+1 --n 7", "21"),
        ("-3 n=7", "42"),
        ("exp 9 --n 7 --expect '-2*7'", "113"),
        ("batch <<< 'Kasami & 21 & 4 \\\\'", "609131"),
        ("batch < <(kinv kasami 21 4 --format json)", "609131"),
        ("batch < <(kinv exp 7 n=5 p=3 --format json)", "173"),
        ("batch < <(kinv exp 2^i+1 n=7 i=3 --format csv)", "113"),
        ("batch --family kasami < <(kinv kasami 21 4 --format latex)", "609131"),
        ("batch --n 7 <<< '[81, 5]'", "69 51"),
    ] {
        assert_eq!(answered(&format!("kinv {arguments} --print dec")).replace('\n', " "), expected, "{arguments}");
    }
}

#[test]
fn symbolic_exponents_are_instant_at_any_n() {
    assert_eq!(output("kinv exp '2^(n/2)+1' n=1e18 --print exponent-class"), "gold:500000000000000000");
    assert_eq!(
        output("kinv exp '(2^(3k)+1)/(2^k+1)' n=1e18-1 k=1e17 --print exponent-class"),
        "kasami:100000000000000000"
    );
}

#[test]
fn the_parameter_is_the_field_r_and_inexact_rows_are_passed_over() {
    let rows = |script| output(script).replace('\n', " ").replace('\t', ":");
    assert_eq!(rows("kinv exp '2^t+3' n=2t+1 t=2..4 --print n,r,dec"), "5:2:9 7:3:104 9:4:269");
    assert_eq!(rows("kinv welch n=2t+1 t=2..3 --print n,r,dec"), "5:2:9 7:3:104");
    assert_eq!(rows("kinv exp '2^((n-1)/2)+3' n=4..8 --print n,dec 2>/dev/null"), "5:9 7:104");
    assert_eq!(rows("kinv gold n=5,7 r=2..n//2 --print n,r"), "5:2 7:2 7:3");
    assert_eq!(rows("kinv gold n=3r..3r+1 r=1..2 --print n,r"), "3:1 4:1 6:2 7:2");
    assert!(output("kinv exp '2^t+3' n=2t+1 t=2..4").starts_with("n  t  weight"));
    for (sweep, why) in
        [("welch --n 4..10:2", "odd n"), ("welch -n 2..1e18:2", "odd n"), ("exp n/2 n=3,5", "remainder")]
    {
        let run = shell(&format!("kinv {sweep} --print n"));
        assert!(
            run.status == 0 && run.stdout.is_empty() && run.stderr.contains("no rows") && run.stderr.contains(why),
            "{run:?}"
        );
    }
}

#[test]
fn prime_fields_and_limbs() {
    const PALLAS: &str = "0x40000000000000000000000000000000224698fc094cf91b992d30ed00000001";
    const LIMBS: &str = "0x6b6b6d6dadadb5b5, 0xb6b6d6d6dadb5b5b";
    assert_eq!(output("kinv exp p-2 --char 2^31-1 --print exponent"), "2147483645");
    assert_eq!(output("kinv exp 3 --char 11 --print hex,bin,limbs,inverse"), "0x7\t0111\t[0x0000000000000007]\t7");
    assert_eq!(
        output("kinv exp 7 n=5 p=3 --print raw | od -An -tu1; kinv 7 n=5 p=3 --bits 5..7 --print bin"),
        " 173\n101"
    );
    assert_eq!(output("kinv mersenne 128 49 --print limbs"), format!("[{LIMBS}]"));
    assert_eq!(
        output("kinv gold 65 1 --print limbs,limbs --format json"),
        r#"{"limbs":["0x5555555555555555","0x0000000000000001"]}"#
    );
    assert_eq!(output("kinv gold 7 3 --print limbs --format csv"), "limbs\n\"[0x0000000000000071]\"");
    for claim in
        [format!("{{{LIMBS}}}"), format!("[{LIMBS},]"), "{7740400702399034805ULL, 0xb6b6d6d6dadb5b5bu64}".into()]
    {
        assert_eq!(output(&format!("kinv mersenne 128 49 --expect '{claim}' --print weight")), "81");
    }
    refuses("kinv mersenne 128 49 --expect '[0xb6b6d6d6dadb5b5b, 0x6b6b6d6dadadb5b5]'", 1, "reversed");
    refuses("kinv mersenne 128 49 --expect '[0x16b6b6d6dadadb5b5, 1]'", 2, "below 2^64");

    let report = output(&format!("kinv exp 5 --char {PALLAS}"));
    for value in output(&format!("kinv exp 5 --char {PALLAS} --print dec,hex")).split('\t') {
        assert_eq!(report.matches(value).count(), 1, "{report}");
    }
    assert!(!report.contains("weight") && !report.contains("..."), "{report}");
}

#[test]
fn a_slip_is_told_its_way_out() {
    for (arguments, cause) in [
        ("gold 7 3 --json", "--format json"),
        ("gold 7 3 --weight", "--print weight"),
        ("gold 7 3 --format tex", "--format latex"),
        ("gold 7 3 --format svg", "--print svg"),
        ("gold --n 5-31 --r 1", "5..31"),
        ("invert 241", "kinv 241 --n N"),
        ("exp 2^k+1 --n 7 --k 3", "k=VALUE"),
        ("exp 241 21", "--n N"),
        ("exp 241", "n is missing"),
        ("exp 2^k+1 n=7", "k has no value"),
        ("exp 5 n=2 p=3..p", "p is defined by way of itself"),
        ("exp 5 n=7 k=3", "nothing uses it"),
        ("exp 5 n=2t t=n/2", "by way of itself"),
        ("exp 5 n=7 x=3", "other than x"),
        ("gold 7 3 --n 7", "too many"),
        ("gold n=7 --n 7 r=1", "given twice"),
        ("gold n=5 r=n/2", "// rounds down"),
        ("exp 5 'n=(3^k+1)/4' k=2", "remainder; // rounds down\n  (3^k+1)/4\n         ^"),
        ("niho -n 2^25-1 --cross-check", "drop it, or use --verify"),
        ("niho -n 2^25+1 --cross-check", "drop it, or use --verify"),
        ("exp 7 n=5 p=3 --print class", "not implemented"),
        ("batch --family kasmi", "did you mean kasami"),
    ] {
        refuses(&format!("kinv {arguments}"), 2, cause);
    }
    refuses("kinv exp 993 --n 12", 1, "is kasami:5, up to a cyclic shift\n  its uniformity is 2 (APN)");
    assert_eq!(output("kinv exp 3^4194305 --n 7 --print invertible"), "true");
    assert!(
        output("kinv exp 3^100+2 --n 331 --explain 2>/dev/null")
            .contains("515377520732011331036461129765621272702107522003")
    );
}

#[test]
fn everything_for_a_person_fits_the_terminal() {
    let brief = shell("kinv").stderr;
    assert!(brief.lines().count() <= 23 && kinv::family::ALL.iter().all(|family| brief.contains(family.name)));
    let queries = [
        "kasami 21 4",
        "kasami 256 96",
        "kasami 211 5 --bits 0..99",
        "bl 1e18-4 --verify",
        "kasami 1e18-2 123456789012345678",
        "mersenne 31 16",
        "niho 1e18-1",
        "exp -1048573 n=999",
        "exp 3^100+2 n=331",
        "exp 7 n=5 p=2^127-1",
        "exp 7 n=2 p=2^107-1",
        "exp 5 p=2^255-19",
    ];
    let texts = queries.iter().map(|query| shell(&format!("kinv {query}; kinv {query} --explain")).stdout);
    for text in texts.chain([brief, output("kinv --help | sed -n '/^Examples/,$p'")]) {
        assert!(text.lines().all(|line| line.chars().count() <= 80), "{text}");
    }
}

/// The formula of the help or the manual gives the family's own exponent.
#[test]
fn printed_exponents_parse_back() {
    let (help, manual) = (output("kinv --help"), include_str!("../../docs/commands.md"));
    for family in kinv::family::ALL {
        let in_help =
            help.split(&format!("  {} ", family.name)).nth(1).unwrap().split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(in_help.starts_with(family.formula), "{in_help}");
        let row = manual.lines().find(|line| line.starts_with(&format!("| `kinv {} ", family.name))).unwrap();
        let in_manual = row.split('`').skip(3).step_by(2).filter(|formula| formula.contains('^'));
        let in_help = family
            .formula
            .split(", for")
            .next()
            .unwrap()
            .split(" or ")
            .map(|formula| formula.split(" (t ").next().unwrap());
        for formulas in [in_manual.collect::<Vec<_>>(), in_help.collect()] {
            assert!(!formulas.is_empty());
            // The second formula of Niho is for odd t.
            for (formula, n) in formulas.iter().zip([25, 15]) {
                let r = if family.r == kinv::family::RoleOfR::Absent { "" } else { "r=4" };
                let own = output(&format!("kinv {} {n} {r} --print exponent", family.name));
                let row = format!("exp,{n},{formula},t=(n-1)/2,h=n/5,{r}");
                assert_eq!(answered(&format!("kinv batch --print exponent <<< '{row}'")), own, "{formula}");
            }
        }
    }
    for query in ["kasami 21 4", "niho 1e18-1", "exp -79 n=99"] {
        let report = output(&format!("kinv {query}")).split_whitespace().collect::<Vec<_>>().join(" ");
        let terms = report
            .rsplit_once(", of degree")
            .unwrap()
            .0
            .rsplit_once("exponent ")
            .unwrap()
            .1
            .split(" = ")
            .next()
            .unwrap();
        let n = output(&format!("kinv {query} --print n"));
        let facts = |query: &str| output(&format!("kinv {query} --print exponent-degree,exponent-class"));
        assert_eq!(facts(&format!("exp '{terms}' n={n}")), facts(query));
    }
}
