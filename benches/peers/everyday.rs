//! The sizes that people use: one small query, batches, sweeps.

use crate::peer::{self, c_loop, gp, kinv};
use crate::process::{Cost, Program, race, race_lines};
use crate::{figure, time};

pub fn start() {
    let one_inverse = gp("start", "", "print(lift(Mod(241, 2^21 - 1)^-1))");
    assert_eq!(kinv("kasami --n 21 --r 4 --print dec").text(), one_inverse.text());
    for query in ["kasami --n 21 --r 4", "kasami --n 21 --r 4 --print dec", "kasami --n 1e18-1 --r 4 --print weight"] {
        let [own, theirs] = race([&kinv(query), &one_inverse]);
        row!(format!("`{query}`"), time(own), time(theirs), figure(theirs / own));
    }
}

/// A cell with the wall time, then the CPU time.
fn times(cost: Cost) -> String {
    format!("{} ({})", time(cost.wall), time(cost.cpu))
}

/// A cell with a peer's time over kinv's: in wall time, then in CPU time.
fn ratios(theirs: Cost, own: Cost) -> String {
    format!("{} ({})", figure(theirs.wall / own.wall), figure(theirs.cpu / own.cpu))
}

/// The shell line, confined to one core. kinv then starts no threads.
fn on_one_core(line: &str) -> String {
    format!("taskset -c 0 {line}")
}

pub fn sweeps() {
    for (first, last, field) in
        [(2, 256, "weight"), (2, 1000, "weight"), (10_007, 10_007, "weight"), (2, 256, "dec"), (2, 1000, "dec")]
    {
        let arguments = format!("--n {first}..{last} --r all --print {field}");
        let kinv = kinv(&format!("kasami {arguments}"));
        let c_loop = c_loop(&format!("{field} {first} {last}"));
        let function = if field == "weight" { "hammingweight" } else { "" };
        let script = format!(
            "for(n = {first}, {last}, M = 2^n - 1; for(r = 1, n - 1, \
             print(iferr({function}(lift(1/Mod((1 << (2*r)) - (1 << r) + 1, M))), E, \"-\"))))"
        );
        let gp = gp("sweep", "", &script);
        let table = kinv.observe().0;
        assert!(c_loop.observe().0 == table, "the C loop's table differs");
        assert!(gp.observe().0 == table, "gp's table differs");

        let [own, c, gp] = race_lines([&kinv.line(), &c_loop.line(), &gp.line()]);
        let [own_piped, c_piped] = race_lines([&format!("{} | cat", kinv.line()), &format!("{} | cat", c_loop.line())]);
        let [own_pinned, c_pinned] = race_lines([&on_one_core(&kinv.line()), &on_one_core(&c_loop.line())]);
        row!(
            format!("`{arguments}`"),
            times(own),
            figure(kinv.peak_memory()),
            times(c),
            ratios(c, own),
            ratios(c_piped, own_piped),
            figure(c_pinned.cpu / own_pinned.cpu),
            time(gp.wall),
            figure(gp.wall / own.wall)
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
        race_batch(name, &file);
    }
}

/// Prints the table's row for the batch in `file`.
fn race_batch(name: &str, file: &str) {
    let kinv = kinv("batch --print weight").line();
    let c_loop = c_loop("weight").line();
    let python = format!("{} {} < {file}", peer::python(), peer::source("loop.py"));
    let [kinv_piped, c_loop_piped] = [&kinv, &c_loop].map(|line| format!("cat {file} | {line} | cat"));
    let weights = Program::shell(&kinv_piped).text();
    assert!(Program::shell(&c_loop_piped).text() == weights, "the C loop's weights differ");
    assert!(Program::shell(&python).text() == weights, "Python's weights differ");

    let [own, c, python, own_piped, c_piped] =
        race_lines([&format!("{kinv} {file}"), &format!("{c_loop} < {file}"), &python, &kinv_piped, &c_loop_piped]);
    row!(
        name,
        times(own),
        times(c),
        ratios(c, own),
        ratios(c_piped, own_piped),
        time(python.wall),
        figure(python.wall / own.wall),
        figure(python.wall / own_piped.wall)
    );
}
