//! Addition chains.

use crate::{output, refuses};

const PALLAS: &str = "0x40000000000000000000000000000000224698fc094cf91b992d30ed00000001";

fn counts(query: &str) -> (u128, u128) {
    let text = output(&format!("kinv {query} --print multiplications,squarings"));
    text.split_once('\t').map(|(left, right)| (left.parse().unwrap(), right.parse().unwrap())).unwrap()
}

#[test]
#[ignore = "a long run"]
fn no_longer_than_the_published_chains() {
    for (query, most) in [
        ("mersenne 128 49", 136),
        ("mersenne 192 47", 202),
        ("exp 5 p=2^31-1", 37),
        ("exp 7 p=2^64-2^32+1", 71),
        (&format!("exp 5 p={PALLAS}"), 282),
    ] {
        let (multiplications, squarings) = counts(query);
        assert!(multiplications + squarings <= most, "{query}: {multiplications} + {squarings}");
    }
    assert_eq!([counts("inverse 163"), counts("inverse 283")], [(9, 162), (11, 282)]);
}

#[test]
#[ignore = "a long run"]
fn any_exponent_is_no_longer_than_the_published_chains() {
    const P256: &str = "p=2^256-2^224+2^192+2^96-1";
    const SECP256K1_ORDER: &str = "0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141";
    const P256_ORDER: &str = "0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551";
    const P384_ORDER: &str = "2^384-2^192+0xc7634d81f4372ddf581a0db248b0a77aecec196accc52973";
    for (exponent, most) in [
        (format!("p-3 {P256}"), 266),
        ("p-2 p=2^255-19".into(), 265),
        (format!("n-2 n={SECP256K1_ORDER}"), 289),
        (format!("n-2 n={P256_ORDER}"), 290),
        (format!("n-2 n={P384_ORDER}"), 429),
    ] {
        let (multiplications, squarings) = counts(&format!("chain {exponent}"));
        assert!(multiplications + squarings <= most, "{exponent}: {multiplications} + {squarings}");
    }
    assert_eq!([counts(&format!("chain '(p+1)/4' {P256}")), counts("chain 65537")], [(7, 253), (1, 16)]);
    let (multiplications, squarings) = counts(&format!("chain n-2 n={P256_ORDER} --effort 16"));
    assert!(multiplications + squarings <= 289);
    assert_eq!([counts("chain -1 n=12322"), counts("inverse 12322"), counts("chain 2^12322-2")], [(16, 12321); 3]);
}

#[test]
fn ties_and_small_cases() {
    assert_eq!([counts("chain 135"), counts("chain -1 n=320")], [(3, 6), (11, 319)]);
    let (multiplications, squarings) = counts("chain '(p-4)/9' p=2^31-2^27+1");
    assert_eq!(multiplications + squarings, 33);
    let fields = "--print multiplications,squarings,temporaries";
    assert_eq!(output(&format!("kinv chain p-3 p=2^256-2^224+2^192+2^96-1 {fields}")), "11\t255\t3");
}

/// The cheapest chains for the words of these repeats share less with the rest, and would cost one step more in all.
#[test]
fn the_word_of_a_repeat_gets_the_chain_that_suits_the_whole() {
    for (exponent, most) in [("1/17 n=4099", 4110), ("0x6338c7777777777777777777777777", 132)] {
        let (multiplications, squarings) = counts(&format!("chain {exponent}"));
        assert!(multiplications + squarings <= most, "{exponent}: {multiplications} + {squarings}");
    }
}

#[test]
#[ignore = "takes seconds"]
fn a_fraction_has_a_chain_up_to_the_longest_period() {
    // 2 has order 262,138 modulo 262,139, and the first n leaves nearly all of another period over.
    for fraction in ["1/262139 n=200*262138-3", "1/200003 n=2^25+1", "1/150011 n=1e18-1"] {
        assert!(counts(&format!("chain {fraction}")).0 < 70_000, "{fraction}");
    }
}

#[test]
#[ignore = "a long run"]
fn long_runs_and_repeats_take_few_multiplications_and_no_extra_squarings() {
    for (query, bits, most) in [
        ("chain 3*2^100000-1", 100_002, 25),
        ("chain '(2^5000-1)/3'", 4999, 16),
        ("chain 1/5 n=300001", 300_001, 30),
        ("chain 2^4096-2^2000-3", 4096, 25),
        ("kasami 100003 4", 100_003, 80),
        ("gold 1e9+1 20", 1_000_000_001, 50),
        ("chain -1 n=1e18", 10_u128.pow(18), 80),
        ("chain 2^1e17+2^1e9-5", 10_u128.pow(17) + 1, 45),
        ("inverse 1e18", 10_u128.pow(18), 80),
        ("chain 1/7 n=1e12", 10_u128.pow(12), 60),
    ] {
        let (multiplications, squarings) = counts(query);
        assert!(multiplications <= most && squarings <= bits + 64, "{query}: {multiplications} + {squarings}");
    }
    // These digits never quite repeat, and a sliding window takes over 500.
    assert!(counts("kasami 4099 1566").0 < 150);
}

#[test]
fn the_fields_and_refusals_of_the_chain_command() {
    assert_eq!(
        output("kinv chain 5 --format json"),
        r#"{"exponent":"5","chain":"t1 = x^(2^2); y = t1 * x","multiplications":1,"squarings":2,"temporaries":1}"#
    );
    for (exponent, residue) in
        [("200 n=7", "200"), ("-3 n=7", "124"), ("-127 n=7", "127"), ("1/5 p=2^31-1", "1717986917")]
    {
        assert_eq!(output(&format!("kinv chain {exponent} --print exponent")), residue);
    }
    let comment = output("kinv chain $'3\\n*5' --lang c | head -3");
    assert!(comment.lines().all(|line| line.starts_with("// ")) && comment.contains(r"'3\n*5' --lang c"), "{comment}");
    for (arguments, cause) in [
        ("0", "x^0"),
        ("-1", "needs a modulus"),
        ("p-2", "p has no value"),
        ("1/3 n=6", "shares the factor 3"),
        ("3..5", "one exponent"),
        ("3^200000", "2^18 bits"),
        ("5 --lang c --name 'f(); g'", "identifier"),
        ("5 --lang rust --name 9lives", "identifier"),
        ("5 --lang go --name func", "keyword"),
        ("5 --name f", "--lang"),
        ("5 --lang c --print chain", "cannot be used"),
        ("5 --effort 0", "from 1 to"),
    ] {
        refuses(&format!("kinv chain {arguments}"), 2, cause);
    }
}

#[test]
fn few_multiplications_at_any_n_where_squarings_are_free() {
    for query in [
        "gold 1e18-1 7",
        "kasami 1e18-2 123456789012345678",
        "kasami 1e18-11 381966011250105151",
        "bl 1e18-4",
        "welch 1e18-1",
        "-2^1000-1 n=1e18-1",
        "1001 n=1e18-3",
    ] {
        assert!(counts(&format!("{query} --square-cost 0")).0 <= 6 * 59 + 20, "{query}");
    }
}

#[test]
fn a_chain_in_each_format() {
    assert_eq!(output("kinv exp 1 n=5 --print chain; kinv exp 16 n=5 --print chain"), "y = x^(2^0)\ny = x^(2^1)");
    assert_eq!(
        output("kinv exp 21 n=5 --print chain,squarings --format json"),
        r#"{"chain":"t1 = x^(2^1); y = t1 * x","squarings":1}"#
    );
    assert!(output("kinv exp 21 n=5 --print chain --format latex").contains(r"\verb|t1 = x^(2^1); y = t1 * x| \\"));
    refuses("kinv gold 7 3 --square-cost 0", 2, "needs --print");
    refuses("kinv gold 7 3 --square-cost -1 --print chain", 2, "from 0 to 1000");
    refuses("kinv exp 5 n=200001 p=3 --print chain", 2, "2^18 bits");
    refuses("kinv gold 8 1 --print chain", 1, "not invertible");
}

#[test]
#[ignore = "needs gp"]
fn gp_runs_the_chains_in_real_fields() {
    for query in [
        "mersenne 128 49",
        "inverse 163",
        "kasami 257 100 --square-cost 0.5",
        "kasami 2310 420 --square-cost 0",
        "kasami 2053 391",
        "exp 7 n=5 p=3",
        "exp 7 p=2^64-2^32+1",
        &format!("exp 5 p={PALLAS}"),
    ] {
        let row = output(&format!("kinv {query} --print char,n,exponent,chain"));
        let [p, n, l, chain] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("four fields") };
        let script = format!("x = random(ffgen([{p}, {n}])); {chain}; print(y^{l} == x && x != 0 && x != 1)");
        assert_eq!(output(&format!("gp -q -s 100M <<< '{script}'")), "1", "{query}");
    }
}

#[test]
fn the_report_says_whether_the_check_was_exact() {
    assert!(output("kinv chain 65537").ends_with("it gives this one"));
    assert!(output("kinv chain '2^1e9-1'").ends_with("modulo large primes"));
}

#[test]
fn the_exponent_itself_prints_in_every_base_with_no_padding() {
    let fields = "dec,hex,bin,limbs,weight,decimal,binary";
    assert_eq!(
        output(&format!("kinv chain 21 --print {fields}")),
        "21\t0x15\t10101\t[0x0000000000000015]\t3\t21\t10101"
    );
    assert_eq!(output("kinv chain 1/5 p=23 --print hex,weight"), "0x9\t2");
    assert_eq!(
        output("kinv chain 2^64+5 --print limbs --format json"),
        r#"{"limbs":["0x0000000000000005","0x0000000000000001"]}"#
    );
    assert_eq!(output("kinv chain '2^1e9-3' --print weight"), "999999999");
    assert_eq!(output("kinv chain 1/3 n=1e9+1 --print weight"), "500000001");
    refuses("kinv chain '2^1e9-3' --print hex", 2, "hex: L is past the bigint limit");
    refuses("kinv chain '2^600-3' --print bin --format latex", 2, "LaTeX cell");
    assert!(output("kinv chain 5 --format csv").starts_with("exponent,chain,multiplications,squarings,temporaries\n"));
}

#[test]
fn a_familys_name_stands_for_its_exponent() {
    for (member, exponent) in [
        ("kasami n=21 r=4", "241"),
        ("kasami 21 4", "241"),
        ("Kasami r=4", "241"),
        ("L=gold n=7 i=3", "9"),
        ("gold n=7 r=10", "1025"),
        ("bl n=12", "73"),
        ("bl r=3", "73"),
        ("welch n=9", "19"),
        ("niho n=11", "287"),
        ("dobbertin n=10", "339"),
        ("inverse n=163", "2^163-2"),
        ("mersenne r=1e9", "2^1e9-1"),
    ] {
        assert_eq!(output(&format!("kinv chain {member}")), output(&format!("kinv chain {exponent}")), "{member}");
    }
    for (member, cause) in [
        ("kasami n=21", "needs an r"),
        ("welch", "n is missing"),
        ("welch n=8", "odd n"),
        ("welch n=9 r=2", "nothing uses it"),
        ("gold n=7 r=3 p=3", "characteristic 2"),
        ("gold n=7 r=1..3", "no range"),
    ] {
        refuses(&format!("kinv chain {member}"), 2, cause);
    }
}
