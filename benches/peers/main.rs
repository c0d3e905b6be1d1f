//! kinv beside GMP, PARI/GP, num-bigint and Sage. docs/performance.md says what to install.
//!
//! `cargo bench` prints every table, and `cargo bench -- NAME...` some of them. A time is only
//! printed once the answers behind it have been found to agree.

mod peer;
mod process;
mod shapes;

use num_bigint::BigUint;

use peer::{fingerprint, gp, kinv};
use process::{Program, race};
use shapes::Query;

const TABLES: [(&str, &str, fn()); 11] = [
    ("inversion", "n | r | kinv | MiB | GMP | MiB | GMP ÷ kinv | PARI ÷ kinv | num-bigint ÷ kinv", inversion),
    ("shapes", "Shape | kinv, n near 10^9 | MiB | kinv ÷ head | GMP ÷ kinv, n near 10^7", every_shape),
    ("derived", "Exponent | n | kinv, n near 10^9 | kinv ÷ head | PARI ÷ kinv, n near 10^7", derived),
    ("scaling", "n | raw | MiB | hex | bin", scaling),
    ("verify", "Query | raw | with --verify | verified MB/s | MiB", verify),
    ("start", "Query | kinv | gp | gp ÷ kinv", start),
    ("sweeps", "Sweep | kinv | MiB | gp | gp ÷ kinv", sweeps),
    ("fallback", "Exponent | n | kinv | MiB | PARI ÷ kinv | num-bigint ÷ kinv", fallback),
    ("decimal", "n | kinv | GMP's conversion | kinv ÷ GMP", decimal),
    ("apn", "n | classes | kinv | MiB | gp | gp ÷ kinv", apn),
    ("sbox", "Map | n | kinv | MiB | Sage ÷ kinv", sbox),
];

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    // `cargo test --all-targets` starts this too, without the flag.
    if !arguments.iter().any(|argument| argument == "--bench") {
        return;
    }
    for (name, columns, rows) in TABLES {
        if arguments.len() == 1 || arguments.iter().any(|argument| argument == name) {
            println!("\n{name}\n\n| {columns} |\n|{}", "---|".repeat(columns.split('|').count()));
            rows();
        }
    }
}

macro_rules! row {
    ($($cell:expr),+ $(,)?) => { println!("| {} |", [$($cell.to_string()),+].join(" | ")) };
}

/// To two or three significant digits.
fn figure(value: f64) -> String {
    let decimals = if value >= 10.0 { 0 } else { (1.0 - value.log10().floor()) as usize };
    let unit = 10_f64.powf((value.log10().floor() - 2.0).max(0.0));
    format!("{:.decimals$}", if value >= 1000.0 { (value / unit).round() * unit } else { value })
}

fn time(seconds: f64) -> String {
    match seconds {
        ..1e-4 => format!("{} µs", figure(seconds * 1e6)),
        ..1.0 => format!("{} ms", figure(seconds * 1e3)),
        _ => format!("{} s", figure(seconds)),
    }
}

/// A peer's time over kinv's, if the peer ran and agrees.
fn ratio(peer: Option<(f64, u64)>, own: f64, answer: u64) -> String {
    peer.map_or("not run".into(), |(seconds, theirs)| {
        assert_eq!(theirs, answer, "the answers differ");
        figure(seconds / own)
    })
}

fn pari(n: u64, exponent: &str) -> (f64, u64) {
    let run = peer::pari(n, exponent);
    (run.seconds, run.fingerprint)
}

fn inversion() {
    let sizes = || (3..=9).map(|power| (power, 10_u64.pow(power) + 7));
    let golden = sizes().map(|(power, n)| (power, Query::golden(n)));
    for (power, query @ Query { n, r, .. }) in golden.chain(sizes().map(|(power, n)| (power, Query::kasami(n, 4)))) {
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
            ratio((r == 4 || power <= 8).then(|| pari(n, &format!("4^{r} - 2^{r} + 1"))), own, answer),
            ratio((r == 4 || power <= 6).then(|| peer::num_bigint(n, &query.times(&1_u32.into()))), own, answer),
        );
    }
}

fn every_shape() {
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

fn derived() {
    let head = Program::new("head", "-c 125000000 /dev/zero");
    for (exponent, n) in [("2^k+5", "2k+1"), ("2^(2k)+2^k+2", "3k"), ("2^(9k)+2^(4k)+2^k", "16k+1")] {
        let m: u64 = n.split('k').next().unwrap().parse().unwrap();
        let [large, small] = [1_000_000_000, 10_000_000].map(|size| size / m / 6 * 6 + 5);
        let raw = |k| kinv(&format!("exp {exponent} n={n} k={k} --method closed-form --print raw"));
        let [own, copying] = race([&raw(large), &head]);
        let peer = pari(
            m * small + u64::from(n.ends_with("+1")),
            &exponent.replace("k)", &format!("*{small})")).replace('k', &small.to_string()),
        );
        let against_pari =
            ratio(Some(peer), raw(small).seconds(), fingerprint(&BigUint::from_bytes_le(&raw(small).observe().0)));
        row!(format!("`{exponent}`"), n, time(own), figure(own / copying), against_pari);
    }
}

fn scaling() {
    let sample = Query::golden(10_000_007);
    let parsed = |field, radix| {
        BigUint::parse_bytes(sample.print(field).text().trim().trim_start_matches("0x").as_bytes(), radix)
    };
    assert!([parsed("hex", 16), parsed("bin", 2)].iter().all(|value| *value == Some(sample.inverse())));
    for power in 8..=11 {
        let query = Query::golden(10_u64.pow(power) + 7);
        let rate = |field, bytes: u64| format!("{} GB/s", figure(bytes as f64 / 1e9 / query.print(field).seconds()));
        let raw = query.print("raw");
        row!(
            format!("10^{power}+7"),
            time(raw.seconds()),
            figure(raw.peak_memory()),
            rate("hex", query.n / 4),
            rate("bin", query.n)
        );
    }
}

fn verify() {
    for query in ["kasami --n 1e9+7 --r 381966011", "kasami --n 1e9+7 --r 4", "dobbertin --n 1e9+5"] {
        let [plain, verified] = ["", "--verify"].map(|flag| kinv(&format!("{query} --print raw {flag}")));
        assert!(plain.observe().0 == verified.observe().0, "the digits differ");
        let [without, with] = race([&plain, &verified]);
        row!(format!("`{query}`"), time(without), time(with), figure(125.0 / with), figure(verified.peak_memory()));
    }
}

fn start() {
    let one_inverse = gp("start", "", "print(lift(Mod(241, 2^21 - 1)^-1))");
    assert_eq!(kinv("kasami --n 21 --r 4 --print dec").text(), one_inverse.text());
    for query in ["kasami --n 21 --r 4", "kasami --n 21 --r 4 --print dec", "kasami --n 1e18-1 --r 4 --print weight"] {
        let [own, theirs] = race([&kinv(query), &one_inverse]);
        row!(format!("`{query}`"), time(own), time(theirs), figure(theirs / own));
    }
}

fn sweeps() {
    for (first, last, field, function) in
        [(2, 1000, "weight", "hammingweight"), (100_003, 100_003, "weight", "hammingweight"), (2, 1000, "dec", "")]
    {
        let arguments = format!("--n {first}..{last} --r all --print {field}");
        let own = kinv(&format!("kasami {arguments}"));
        let script = format!(
            "for(n = {first}, {last}, M = 2^n - 1; for(r = 1, n - 1, \
             print(iferr({function}(lift(1/Mod((1 << (2*r)) - (1 << r) + 1, M))), E, \"-\"))))"
        );
        let theirs = gp("sweep", "", &script);
        let (table, seconds, _) = theirs.observe();
        assert!(table == own.observe().0, "the tables differ");
        let [own_seconds, seconds] = if seconds < 10.0 { race([&own, &theirs]) } else { [own.seconds(), seconds] };
        row!(
            format!("`{arguments}`"),
            time(own_seconds),
            figure(own.peak_memory()),
            time(seconds),
            figure(seconds / own_seconds)
        );
    }
}

fn fallback() {
    let dense = [(110_503, 69_000), (1_048_583, 661_000), (4_194_301, 2_646_000)]
        .map(|(n, power)| (n, format!("3^{power}+2"), Some(power)));
    for (n, exponent, power) in dense.into_iter().chain([(10_000_019, "2^5000009+3".into(), None)]) {
        let program = kinv(&format!("exp {exponent} --n {n} --print raw"));
        let (answer, own) = (fingerprint(&BigUint::from_bytes_le(&program.observe().0)), program.seconds());
        let plain =
            power.filter(|_| n < 200_000).map(|power| peer::num_bigint(n, &(BigUint::from(3_u32).pow(power) + 2_u32)));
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

fn decimal() {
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

fn apn() {
    for n in [17, 19, 23, 25, 27] {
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

fn sbox() {
    for (l, n) in [(13, 12), (11, 24), (13, 28)] {
        let program = kinv(&format!("exp {l} --n {n} --print spectrum,nonlinearity"));
        let own = program.seconds();
        let against_sage = (n == 12).then(|| peer::sage(n)).flatten().map_or("not run".into(), |(seconds, values)| {
            assert_eq!(kinv(&format!("exp {l} --n {n} --print uniformity,nonlinearity")).text().trim(), values);
            figure(seconds / own)
        });
        row!(format!("x^{l}"), n, time(own), figure(program.peak_memory()), against_sage);
    }
}
