//! The programs that kinv is measured against.

use std::sync::OnceLock;
use std::time::Instant;

use num_bigint::BigUint;

use crate::process::Program;

/// Long answers are compared by their residues modulo this prime.
const FINGERPRINT: u64 = 1_000_000_000_000_000_009;

/// The time that a peer reports for the work alone, and its answer.
pub struct Timed {
    pub seconds: f64,
    pub fingerprint: u64,
    pub peak_memory: f64,
}

pub fn fingerprint(value: &BigUint) -> u64 {
    (value % FINGERPRINT).try_into().unwrap()
}

fn timed(program: &Program) -> Timed {
    let (output, _, peak_memory) = program.observe();
    let output = String::from_utf8(output).unwrap();
    let (seconds, fingerprint) = output.trim().split_once(' ').expect("two numbers");
    Timed { seconds: seconds.parse().unwrap(), fingerprint: fingerprint.parse().unwrap(), peak_memory }
}

pub fn scratch(name: &str) -> String {
    format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"))
}

pub fn source(name: &str) -> String {
    format!("{}/benches/peers/{name}", env!("CARGO_MANIFEST_DIR"))
}

pub fn kinv(arguments: &str) -> Program {
    Program::new(env!("CARGO_BIN_EXE_kinv"), arguments)
}

/// The interpreter itself, past any wrapper script.
pub fn python() -> String {
    Program::shell("python3 -c 'import sys; print(sys.executable)'").text().trim().into()
}

/// Compiles `name`.c against GMP, and returns the path of the program.
fn compile(name: &str) -> String {
    let (program, source) = (scratch(name), source(&format!("{name}.c")));
    Program(["cc", "-O2", "-o", &program, &source, "-lgmp"].map(String::from).into()).observe();
    program
}

/// The plain C loop over GMP. loop.c describes its arguments.
pub fn c_loop(arguments: &str) -> Program {
    static BUILT: OnceLock<String> = OnceLock::new();
    Program::new(BUILT.get_or_init(|| compile("loop")), arguments)
}

/// `task` is `invert` or `decimal`.
pub fn gmp(task: &str, n: u64, terms: &[(char, u64)]) -> Timed {
    static BUILT: OnceLock<String> = OnceLock::new();
    let program = BUILT.get_or_init(|| compile("gmp"));
    let terms: String = terms.iter().map(|(sign, shift)| format!(" {sign}{shift}")).collect();
    timed(&Program::new(program, &format!("{task} {n}{terms}")))
}

/// `gp` with a script of one line. Each `name` has its own file.
pub fn gp(name: &str, flags: &str, script: &str) -> Program {
    let path = scratch(&format!("{name}.gp"));
    std::fs::write(&path, format!("{script}\nquit\n")).unwrap();
    let mut program = Program::new("gp", &format!("-q -f {flags}"));
    program.0.push(path);
    program
}

pub fn pari(n: u64, exponent: &str) -> Timed {
    let script = format!(
        "M = 2^{n} - 1; l = Mod({exponent}, M); runs = 0; start = getwalltime(); \
         until(getwalltime() - start >= 100, x = 1/l; runs++); \
         printf(\"%.9f %d\", (getwalltime() - start) / 1000. / runs, lift(x) % {FINGERPRINT})"
    );
    timed(&gp("invert", "-s 2G", &script))
}

/// The seconds that num-bigint's own `modinv` takes, and its answer.
pub fn num_bigint(n: u64, exponent: &BigUint) -> (f64, u64) {
    let (modulus, start) = ((BigUint::from(1_u32) << n) - 1_u32, Instant::now());
    let inverse = exponent.modinv(&modulus).unwrap();
    (start.elapsed().as_secs_f64(), fingerprint(&inverse))
}

/// The seconds that these methods of an SBox take for x^l, and their values, if `SAGE_PYTHON` names a Python with Sage.
pub fn sage(l: u64, n: u64, methods: &[&str]) -> Option<(f64, String)> {
    let mut command = vec![std::env::var("SAGE_PYTHON").ok()?, source("sbox.py"), l.to_string(), n.to_string()];
    command.extend(methods.iter().map(|&method| method.into()));
    let output = Program(command).text();
    let (seconds, values) = output.trim().split_once(' ')?;
    Some((seconds.parse().unwrap(), values.replace(' ', "\t")))
}
