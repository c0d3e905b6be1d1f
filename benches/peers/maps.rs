//! What is computed beyond the inverse: the APN search, spectra, addition chains.

use num_bigint::BigUint;

use crate::peer::{self, gp, kinv};
use crate::{figure, time};

pub fn apn() {
    for n in [17, 19, 23, 27, 32, 36] {
        let own = kinv(&format!("exp all --n {n} --only apn --print exponent"));
        let (classes, seconds, memory) = own.observe();
        let seconds = if seconds < 1.0 { own.seconds() } else { seconds };
        let script = format!("read(\"{}\"); apn({n})", peer::source("apn.gp"));
        let theirs = (n <= 19).then(|| gp("apn", "-s 1G", &script).observe());
        assert!(theirs.as_ref().is_none_or(|theirs| theirs.0 == classes), "the classes differ");
        let [gp_time, ratio] =
            theirs.map_or(["not run".into(), "not run".into()], |run| [time(run.1), figure(run.1 / seconds)]);
        row!(n, classes.iter().filter(|&&byte| byte == b'\n').count(), time(seconds), figure(memory), gp_time, ratio);
    }
}

pub fn odd_search() {
    for search in ["n=3 p=101 --only planar", "n=13 p=3 --only planar", "n=13 p=3 --only apn"] {
        let (classes, seconds, memory) = kinv(&format!("exp all {search} --print exponent")).observe();
        row!(
            format!("`{search}`"),
            classes.iter().filter(|&&byte| byte == b'\n').count(),
            time(seconds),
            figure(memory)
        );
    }
}

pub fn sbox() {
    // Each case has its exponent, n, p and fields, and the methods of Sage's SBox that give the same, if it can.
    let cases: [(u64, u64, u64, &str, &[&str]); 5] = [
        (11, 12, 2, "uniformity,nonlinearity", &["differential_uniformity", "nonlinearity"]),
        (13, 10, 2, "boomerang", &["boomerang_uniformity"]),
        (11, 24, 2, "uniformity,nonlinearity", &[]),
        (13, 22, 2, "boomerang", &[]),
        (5, 13, 3, "walsh", &[]),
    ];
    for (l, n, p, fields, methods) in cases {
        let query = format!("exp {l} n={n} p={p} --print {fields}");
        let program = kinv(&query);
        let own = program.seconds();
        let of_sage = if methods.is_empty() { None } else { peer::sage(l, n, methods) };
        let against_sage = of_sage.map_or("not run".into(), |(seconds, values)| {
            assert_eq!(program.text().trim(), values);
            figure(seconds / own)
        });
        row!(format!("`{query}`"), time(own), figure(program.peak_memory()), against_sage);
    }
}

/// The least number of operations over all widths of a sliding window, with its whole table.
fn sliding_window(value: &BigUint) -> u64 {
    let operations = |width: u64| {
        let (mut top, mut count) = (value.bits(), if width > 1 { 1 << (width - 1) } else { 0 });
        while top > 0 {
            let low = if value.bit(top - 1) {
                (top.saturating_sub(width)..top).find(|&bit| value.bit(bit)).unwrap()
            } else {
                top - 1
            };
            count += if top == value.bits() { 0 } else { top - low + u64::from(value.bit(low)) };
            top = low;
        }
        count
    };
    (1..9).map(operations).min().unwrap()
}

/// The exponents of curve arithmetic and of BIKE, for which chains have been published.
pub fn curves() {
    const P256_ORDER: &str = "n-2 n=0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551";
    const CURVE25519_ORDER: &str = "n-2 n=2^252+27742317777372353535851937790883648493";
    const P384_ORDER: &str = "n-2 n=2^384-2^192+0xc7634d81f4372ddf581a0db248b0a77aecec196accc52973";
    for (name, arguments) in [
        ("(p+1)/4, P-256", "(p+1)/4 p=2^256-2^224+2^192+2^96-1"),
        ("p − 3, P-256", "p-3 p=2^256-2^224+2^192+2^96-1"),
        ("p − 2, 2^255 − 19", "p-2 p=2^255-19"),
        ("scalar inversion, secp256k1", "n-2 n=0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141"),
        ("scalar inversion, P-384", P384_ORDER),
        ("the same, `--effort 200`", &format!("{P384_ORDER} --effort 200")),
        ("scalar inversion, P-256", P256_ORDER),
        ("the same, `--effort 200`", &format!("{P256_ORDER} --effort 200")),
        ("scalar inversion, Curve25519", CURVE25519_ORDER),
        ("the same, `--effort 200`", &format!("{CURVE25519_ORDER} --effort 200")),
        ("−1 at n = 12322, BIKE", "-1 n=12322"),
    ] {
        let (text, seconds, _) =
            kinv(&format!("chain {arguments} --print multiplications,squarings,temporaries")).observe();
        let counts: Vec<u64> =
            String::from_utf8(text).unwrap().split_whitespace().map(|count| count.parse().unwrap()).collect();
        row!(name, format!("{} + {}", counts[0], counts[1]), counts[0] + counts[1], counts[2], time(seconds));
    }
}

pub fn chains() {
    const PALLAS: &str = "0x40000000000000000000000000000000224698fc094cf91b992d30ed00000001";
    for query in [
        "mersenne 128 49",
        "mersenne 192 47",
        "inverse 163",
        "inverse 283",
        "exp 5 p=2^31-1",
        "exp 7 p=2^64-2^32+1",
        &format!("exp 5 p={PALLAS}"),
        "kasami 1021 390",
    ] {
        let (text, seconds, _) = kinv(&format!("{query} --print dec,multiplications,squarings")).observe();
        let text = String::from_utf8(text).unwrap();
        let [inverse, multiplications, squarings] = text.split_whitespace().collect::<Vec<_>>()[..] else {
            panic!("three fields")
        };
        let value: BigUint = inverse.parse().unwrap();
        row!(
            format!("`{}`", query.replace(PALLAS, "Pallas")),
            format!("{multiplications} + {squarings}"),
            multiplications.parse::<u64>().unwrap() + squarings.parse::<u64>().unwrap(),
            addchain::build_addition_chain(inverse.parse().unwrap()).len(),
            sliding_window(&value),
            value.bits() + value.count_ones() - 2,
            time(seconds),
        );
    }
}
