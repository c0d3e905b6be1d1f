//! kinv beside GMP, PARI/GP, Python, num-bigint and Sage. docs/performance.md says what to install.
//!
//! `cargo bench` prints every table, and `cargo bench -- NAME...` some of them. A time is only
//! printed once the answers behind it have been found to agree.

macro_rules! row {
    ($($cell:expr),+ $(,)?) => { println!("| {} |", [$($cell.to_string()),+].join(" | ")) };
}

mod everyday;
mod large;
mod maps;
mod peer;
mod process;
mod shapes;

const TABLES: [(&str, &str, fn()); 16] = [
    ("start", "Query | kinv | gp | gp ÷ kinv", everyday::start),
    (
        "batches",
        "Rows | kinv (CPU) | C (CPU) | C ÷ kinv (CPU) | through pipes (CPU) | Python | Python ÷ kinv | through pipes",
        everyday::batches,
    ),
    (
        "sweeps",
        "Sweep | kinv (CPU) | MiB | C (CPU) | C ÷ kinv (CPU) | through a pipe (CPU) | on one core | gp | gp ÷ kinv",
        everyday::sweeps,
    ),
    ("pipe", "kinv | dd | dd ÷ kinv | kinv with no pipe", large::pipe),
    ("inversion", "n | r | kinv | MiB | GMP | MiB | GMP ÷ kinv | PARI ÷ kinv | num-bigint ÷ kinv", large::inversion),
    ("shapes", "Shape | kinv, n near 10^9 | MiB | kinv ÷ head | GMP ÷ kinv, n near 10^7", large::every_shape),
    ("derived", "Exponent | n | kinv, n near 10^9 | kinv ÷ head | PARI ÷ kinv, n near 10^7", large::derived),
    (
        "cyclotomic",
        "Exponent | weight, n near 10^18 | MiB | raw, n near 10^9 | ÷ Kasami's time | GMP ÷ kinv, n near 10^7",
        large::cyclotomic,
    ),
    ("verify", "Query | raw | with --verify | verified MB/s | MiB", large::verify),
    ("fallback", "Exponent | n | kinv | MiB | PARI ÷ kinv | num-bigint ÷ kinv", large::fallback),
    ("decimal", "n | kinv | GMP's conversion | kinv ÷ GMP", large::decimal),
    ("apn", "n | classes | kinv | MiB | gp | gp ÷ kinv", maps::apn),
    ("odd", "Search | classes | kinv | MiB", maps::odd_search),
    ("sbox", "Query | kinv | MiB | Sage ÷ kinv", maps::sbox),
    ("chains", "Query | kinv, M + S | in all | addchain | sliding window | square-and-multiply | time", maps::chains),
    ("curves", "Exponent | kinv, M + S | in all | temporaries | time", maps::curves),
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
