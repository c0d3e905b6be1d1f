//! Addition chains.

use crate::{output, refuses};

const PALLAS: &str = "0x40000000000000000000000000000000224698fc094cf91b992d30ed00000001";

fn counts(query: &str) -> (u128, u128) {
    let text = output(&format!("kinv {query} --print multiplications,squarings"));
    text.split_once('\t').map(|(left, right)| (left.parse().unwrap(), right.parse().unwrap())).unwrap()
}

#[test]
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
