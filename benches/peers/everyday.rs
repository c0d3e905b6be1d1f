//! The sizes that people use: one small query, batches, sweeps.

use crate::peer::{self, gp, kinv};
use crate::process::{Program, race};
use crate::{figure, time};

pub fn start() {
    let one_inverse = gp("start", "", "print(lift(Mod(241, 2^21 - 1)^-1))");
    assert_eq!(kinv("kasami --n 21 --r 4 --print dec").text(), one_inverse.text());
    for query in ["kasami --n 21 --r 4", "kasami --n 21 --r 4 --print dec", "kasami --n 1e18-1 --r 4 --print weight"] {
        let [own, theirs] = race([&kinv(query), &one_inverse]);
        row!(format!("`{query}`"), time(own), time(theirs), figure(theirs / own));
    }
}

pub fn sweeps() {
    for (first, last, field, function) in
        [(2, 1000, "weight", "hammingweight"), (10_007, 10_007, "weight", "hammingweight"), (2, 1000, "dec", "")]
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

pub fn batches() {
    let mut state = 0x6b69_6e76_u128;
    let mut below = move |bound: u128| {
        state = state.wrapping_mul(0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645).wrapping_add(1);
        (state ^ state >> 64) % bound
    };
    for (kind, name, count) in [
        (0, "200,000 random `exp`, n = 31", 200_000),
        (1, "100,000 random `exp`, n = 127", 100_000),
        (2, "200,000 Kasami, n ≤ 257", 200_000),
        (3, "2,000 odd 20-bit `exp`, n = 10^6+3", 2000),
    ] {
        let mut row = || match (kind, 3 + below(255)) {
            (0, _) => format!("exp 31 {}\n", 1 + below((1 << 31) - 2)),
            (1, _) => format!("exp 127 {}\n", 1 + below((1 << 127) - 2)),
            (2, n) => format!("kasami {n} {}\n", 1 + below(n - 1)),
            _ => format!("exp 1000003 {}\n", below(1 << 19) | 1 << 19 | 1),
        };
        let file = peer::scratch("rows");
        std::fs::write(&file, (0..count).map(|_| row()).collect::<String>()).unwrap();
        let own = kinv("batch --print weight").0.join(" ");
        let python = format!("{} {}", peer::python(), peer::source("loop.py"));
        let [from_file, piped, theirs] =
            [format!("{own} {file}"), format!("cat {file} | {own} | cat"), format!("{python} < {file}")]
                .map(|line| Program::shell(&line));
        assert!(piped.text() == theirs.text(), "the weights differ");
        let [from_file, piped, theirs] = race([&from_file, &piped, &theirs]);
        row!(name, time(from_file), time(theirs), figure(theirs / from_file), figure(theirs / piped));
    }
}
