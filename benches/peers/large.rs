//! One inverse of millions of digits and more.

use num_bigint::BigUint;

use crate::peer::{self, fingerprint, kinv};
use crate::process::{Program, race};
use crate::shapes::{self, Query};
use crate::{figure, ratio, time};

fn pari(n: u64, exponent: &str) -> (f64, u64) {
    let run = peer::pari(n, exponent);
    (run.seconds, run.fingerprint)
}

pub fn inversion() {
    let golden = [3, 5, 6, 8].map(|power| (power, Query::golden(10_u64.pow(power) + 7)));
    let small_r = [6, 7, 9].map(|power| (power, Query::kasami(10_u64.pow(power) + 7, 4)));
    for (power, query @ Query { n, r, .. }) in golden.into_iter().chain(small_r) {
        let (answer, raw) = (fingerprint(&query.inverse()), query.print("raw"));
        let (own, gmp) = (raw.seconds(), peer::gmp("invert", n, &query.terms()));
        row!(
            format!("10^{power}+7"),
            r,
            time(own),
            figure(raw.peak_memory()),
            time(gmp.seconds),
            figure(gmp.peak_memory),
            ratio(Some((gmp.seconds, gmp.fingerprint)), own, answer),
            ratio((power <= 7).then(|| pari(n, &format!("4^{r} - 2^{r} + 1"))), own, answer),
            ratio((power <= 6).then(|| peer::num_bigint(n, &query.times(&1_u32.into()))), own, answer),
        );
    }
}

pub fn every_shape() {
    let head = Program::new("head", "-c 125000000 /dev/zero");
    for ((name, large), (_, small)) in shapes::near(1_000_000_000).into_iter().zip(shapes::near(10_000_000)) {
        large.inverse();
        let [own, copying] = race([&large.print("raw"), &head]);
        let gmp = peer::gmp("invert", small.n, &small.terms());
        let against_gmp =
            ratio(Some((gmp.seconds, gmp.fingerprint)), small.print("raw").seconds(), fingerprint(&small.inverse()));
        row!(name, time(own), figure(large.print("raw").peak_memory()), figure(own / copying), against_gmp);
    }
}

pub fn derived() {
    let head = Program::new("head", "-c 125000000 /dev/zero");
    for (exponent, m, c) in [("2^k+5", 2, 1), ("4^k+2^k+2", 3, 0), ("1048573", 1, 2)] {
        let [large, small] = [1_000_000_000, 10_000_000].map(|size| size / m / 6 * 6 + 5);
        let raw = |k| kinv(&format!("exp {exponent} n={m}k+{c} k={k} --method closed-form --print raw"));
        let [own, copying] = race([&raw(large), &head]);
        let answer = fingerprint(&BigUint::from_bytes_le(&raw(small).observe().0));
        let peer = pari(m * small + c, &exponent.replace('k', &small.to_string()));
        let against_pari = ratio(Some(peer), raw(small).seconds(), answer);
        row!(format!("`{exponent}`"), format!("{m}k + {c}"), time(own), figure(own / copying), against_pari);
    }
}

pub fn cyclotomic() {
    let exponents: [(&str, &[i64]); 4] = [
        ("2^(3r)-2^(2r)+2^r-1", &[-1, 1, -1, 1]),
        ("(2^(7r)-1)/(2^r-1)", &[1; 7]),
        ("(2^(31r)-1)/(2^r-1)", &[1; 31]),
        ("2^(8r)+2^(7r)+2^(4r)+2^r+1", &[1, 1, 0, 0, 1, 0, 0, 1, 1]),
    ];
    let huge = Query::kasami(10_u64.pow(18) - 11, 381_966_011_250_105_151);
    let [large, small] = [9, 7].map(|power| Query::golden(10_u64.pow(power) + 7));
    for (exponent, coefficients) in exponents {
        let print = |Query { n, r, .. }, field| kinv(&format!("exp {exponent} n={n} r={r} --print {field}"));
        let [own, kasami] = race([&print(large, "raw"), &large.print("raw")]);
        let terms = coefficients.iter().zip(0..).filter(|&(&coefficient, _)| coefficient != 0);
        let terms: Vec<_> = terms.map(|(&sign, power)| (if sign < 0 { '-' } else { '+' }, power * small.r)).collect();
        let gmp = peer::gmp("invert", small.n, &terms);
        let answer = fingerprint(&BigUint::from_bytes_le(&print(small, "raw").observe().0));
        row!(
            format!("`{exponent}`"),
            time(print(huge, "weight").seconds()),
            figure(print(huge, "weight").peak_memory()),
            time(own),
            figure(own / kasami),
            ratio(Some((gmp.seconds, gmp.fingerprint)), print(small, "raw").seconds(), answer),
        );
    }
}

pub fn verify() {
    for query in ["kasami --n 1e9+7 --r 381966011", "kasami --n 1e9+7 --r 4", "dobbertin --n 1e9+5"] {
        let [plain, verified] = ["", "--verify"].map(|flag| kinv(&format!("{query} --print raw {flag}")));
        assert!(plain.observe().0 == verified.observe().0, "the digits differ");
        let [without, with] = race([&plain, &verified]);
        row!(format!("`{query}`"), time(without), time(with), figure(125.0 / with), figure(verified.peak_memory()));
    }
}

pub fn fallback() {
    for (n, power) in [(110_503, 69_000), (1_048_583, 661_000), (4_194_301, 2_646_000)] {
        let exponent = format!("3^{power}+2");
        let program = kinv(&format!("exp {exponent} --n {n} --print raw"));
        let (answer, own) = (fingerprint(&BigUint::from_bytes_le(&program.observe().0)), program.seconds());
        let plain = (n < 200_000).then(|| peer::num_bigint(n, &(BigUint::from(3_u32).pow(power) + 2_u32)));
        let against_pari = ratio(Some(pari(n, &exponent)), own, answer);
        row!(
            format!("`{exponent}`"),
            n,
            time(own),
            figure(program.peak_memory()),
            against_pari,
            ratio(plain, own, answer)
        );
    }
}

pub fn decimal() {
    for power in 6..=7 {
        let query = Query::golden(10_u64.pow(power) + 7);
        let (own, gmp) = (query.print("dec").seconds(), peer::gmp("decimal", query.n, &query.terms()));
        let digits = query.print("dec").text();
        assert_eq!(
            fingerprint(
                &digits
                    .trim()
                    .bytes()
                    .fold(BigUint::ZERO, |sum, digit| BigUint::from(fingerprint(&sum)) * 10_u32 + (digit - b'0'))
            ),
            gmp.fingerprint
        );
        row!(format!("10^{power}+7"), time(own), time(gmp.seconds), figure(own / gmp.seconds));
    }
}

pub fn pipe() {
    let query = Query::golden(1_000_000_007).print("bin").line();
    let through = |command: &str, reader: &str| Program::shell(&format!("{command} | {reader}"));
    assert_eq!(through(&query, "wc -c").text().trim(), "1000000008");
    let [own, zeros] = race([&through(&query, "cat"), &through("dd if=/dev/zero bs=128K count=7630", "cat")]);
    row!(time(own), time(zeros), figure(zeros / own), time(Program::shell(&query).seconds()));
}
