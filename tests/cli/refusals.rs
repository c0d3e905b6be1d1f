//! Bad usage and limits. Each must be refused for its own cause, before any long work.

use crate::refuses;

/// Each script runs with 20 s of CPU time and, on Linux, 100 MB of data. The caps are far above what any refusal needs. They
/// turn work that should not have begun into a failure, and not into a hang.
fn refuses_all(cases: &[(&str, &str)]) {
    // Unlike `ulimit -v`, this cap leaves out the program's code, whose size depends on the build.
    let cap = if cfg!(target_os = "linux") { "ulimit -d 100000" } else { "true" };
    for (script, cause) in cases {
        refuses(&format!("{cap}; ulimit -t 20; {script}"), 2, cause);
    }
}

#[test]
fn bad_numbers() {
    refuses_all(&[
        ("kinv kasami --n 0 --r 1", "n must be at least 2"),
        ("kinv kasami --n 1 --r 1", "n must be at least 2"),
        ("kinv kasami --n -7 --r 1", "n must be at least 2"),
        ("kinv kasami --n 5 --r 0", "r must be at least 1"),
        ("kinv kasami --n 2.5 --r 1", "not a whole number"),
        ("kinv kasami --n 9^9^9^9 --r 1", "too large"),
        ("kinv exp 9^9^9^9 --n 5", "too large"),
        ("kinv kasami --n $'\\e[2J' --r 1", "'\\u{1b}[2J'"),
        ("kinv kasami --n '7\u{202e}1' --r 1", "\n  7\\u{202e}1\n   ^"),
        ("kinv kasami 7 1 '--x\u{202e}'", "--x\\u{202e}"),
        ("kinv exp 5 -n 1", "n must be at least 2"),
        ("kinv exp 5 -n 2 --char 561", "must be a prime"),
        ("kinv exp 5 -n 2 --char -3", "must be a prime"),
        ("kinv exp 5 -n 2 --char 1", "must be a prime"),
    ]);
}

#[test]
fn bad_usage() {
    refuses_all(&[
        ("kinv", "Examples"),
        ("kinv kasmi -n 5 -r 2", "'kasami'"),
        ("kinv kasami -n 5 -r 2 --print wieght", "did you mean 'weight'"),
        ("kinv kasami -n 5", "needs an r"),
        ("kinv welch -n 8", "odd n"),
        ("kinv niho -n 8", "odd n"),
        ("kinv dobbertin -n 11", "divisible by 5"),
        ("kinv bl -n 13", "divisible by 4"),
        ("kinv bl -r all", "needs --n"),
        ("kinv welch -n 7 --print matrix", "no meaning"),
        ("kinv exp 3 -n 5..9 --print r", "no meaning"),
        ("kinv gold -n 7 -r 3 --print raw,dec", "on its own"),
        ("kinv gold -n 7 -r 3 --print svg --format json", "on its own"),
        ("kinv gold -n 7..9 -r 3 --print raw", "single query"),
        ("kinv gold -n 7..9 -r 3 --explain", "single query"),
        ("kinv gold -n 7 -r 3 --explain --format csv", "text or latex"),
        ("kinv gold -n 7 -r 3 --bits 0..7 --print bin", "last position"),
        ("kinv gold -n 5..7 -r 3 --bits 0..7 --print bin", "last position"),
        ("kinv gold -n 7 -r 3 --bits 0..3 --print dec", "--bits needs"),
        ("kinv batch missing.csv", "cannot read"),
        ("kinv batch .", "cannot read"),
    ]);
}

#[test]
fn past_each_limit() {
    refuses_all(&[
        ("kinv kasami -n 1e18+1 -r 1", "at most 10^18"),
        ("kinv kasami -n 5 -r 1e18+1", "at most 10^18"),
        ("kinv bl -r 1e18", "at most 10^18"),
        ("kinv kasami -n 2^40+1 -r 1 --print bin", "2^40"),
        ("kinv kasami -n 1e18-1 -r 1 --print matrix", "2^40"),
        ("kinv kasami -n 2..1e18 -r all --print weight", "rows, past the limit of 2^40"),
        ("kinv kasami -n 2..1e5 -r all --print bin", "digits, past the limit of 2^40"),
        ("kinv kasami -n 2^25+1 -r 1 --print weight,dec", "2^25"),
        ("kinv kasami -n 5..1e9 -r 1 --print dec", "2^25"),
        ("kinv kasami -n 1e18-1 -r 1 --cross-check", "2^25"),
        ("kinv kasami -n 1e18-1 -r 1 --method bigint", "2^25"),
        ("kinv kasami -n 1e18-1 -r 1e17 --print exponent", "2^25"),
        ("kinv gold -n 1e18 -r 5e17 --print common-factor", "2^25"),
        ("kinv exp 1048589 -n 1e12", "2^25"),
        ("kinv exp 5 -n 1e18 --char 3", "2^25"),
        ("kinv niho -n 2^25-1 --cross-check", "too dense"),
        ("kinv exp 7^99000 -n 200001 --char 3", "too dense"),
        ("kinv exp 5 -n 1 --char 2^9689-1", "8192 bits"),
        ("kinv exp 7 -n 29 --print uniformity", "n <= 28"),
        ("kinv gold -n 29 -r 1 --print spectrum", "n <= 28"),
        ("kinv exp 2^14+1 -n 28 --print spectrum,nonlinearity", "Walsh transforms"),
        ("kinv gold -n 4097 -r 1 --print svg", "svg: it is limited"),
        ("kinv gold -n 9999 -r 1 --print dec --format latex", "LaTeX cell"),
        ("kinv batch /dev/zero", "binary data"),
        ("tr '\\0' 7 < /dev/zero | kinv batch", "longer than"),
        ("tr '\\0' 7 < /dev/zero | kinv gold -n 7 -r 3 --expect -", "2^25"),
    ]);
}
