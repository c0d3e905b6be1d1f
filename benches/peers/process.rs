//! Timing whole processes.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// A command line.
#[derive(Clone)]
pub struct Program(pub Vec<String>);

/// The seconds that a run takes.
#[derive(Clone, Copy)]
pub struct Cost {
    pub wall: f64,
    /// User and system time, of all threads and child processes.
    pub cpu: f64,
}

impl Program {
    /// The arguments are split at spaces.
    pub fn new(program: &str, arguments: &str) -> Self {
        Self([program].into_iter().chain(arguments.split_whitespace()).map(String::from).collect())
    }

    pub fn shell(line: &str) -> Self {
        Self(["sh", "-c", line].map(String::from).into())
    }

    /// The command as a shell would read it, provided that no word needs quotes.
    pub fn line(&self) -> String {
        self.0.join(" ")
    }

    fn command(&self, prefix: &[&str]) -> Command {
        let mut words = prefix.iter().copied().chain(self.0.iter().map(String::as_str));
        let mut command = Command::new(words.next().unwrap());
        // Cargo's library path would add a search of its folders to every start.
        command.args(words).stdin(Stdio::null()).env_remove("LD_LIBRARY_PATH");
        command
    }

    /// One run under GNU time: the output, the seconds and the peak memory in MiB.
    pub fn observe(&self) -> (Vec<u8>, f64, f64) {
        self.observe_into(Stdio::piped())
    }

    pub fn peak_memory(&self) -> f64 {
        self.observe_into(Stdio::null()).2
    }

    fn observe_into(&self, stdout: Stdio) -> (Vec<u8>, f64, f64) {
        let start = Instant::now();
        let output = self.command(&["time", "-f", "%M"]).stdout(stdout).output().expect("GNU time is installed");
        let (seconds, stderr) = (start.elapsed().as_secs_f64(), String::from_utf8_lossy(&output.stderr));
        assert!(output.status.success(), "{:?} failed: {stderr}", self.0);
        (output.stdout, seconds, stderr.lines().last().unwrap().parse::<f64>().unwrap() / 1024.0)
    }

    pub fn text(&self) -> String {
        String::from_utf8(self.observe().0).unwrap()
    }

    fn run_once(&self) -> f64 {
        let start = Instant::now();
        assert!(
            self.command(&[]).stdout(Stdio::null()).stderr(Stdio::null()).status().unwrap().success(),
            "{:?}",
            self.0
        );
        start.elapsed().as_secs_f64()
    }

    pub fn seconds(&self) -> f64 {
        race([self])[0]
    }
}

/// One run of a shell line, writing to /dev/null. Bash's `time` counts milliseconds, where GNU time counts hundredths.
fn cost_once(line: &str) -> Cost {
    let script = format!("set -o pipefail; TIMEFORMAT='%3R %3U %3S'; time {{ {line}; }}");
    let mut bash = Program(vec![script]).command(&["bash", "-c"]);
    let output = bash.env("LC_ALL", "C").stdout(Stdio::null()).output().expect("bash is installed");
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{line} failed: {stderr}");
    let seconds: Vec<f64> = stderr.lines().last().unwrap().split(' ').map(|field| field.parse().unwrap()).collect();
    let [wall, user, system] = seconds[..] else { panic!("three times") };
    Cost { wall, cpu: user + system }
}

/// Several measurements of each entrant. They take turns, so noise hits all alike.
fn take_turns<E: Copy, M, const N: usize>(entrants: [E; N], measure: impl Fn(E) -> M) -> [Vec<M>; N] {
    let start = Instant::now();
    let mut runs = [const { Vec::new() }; N];
    while start.elapsed() < Duration::from_millis(700) || (runs[0].len() < 5 && start.elapsed().as_secs() < 8) {
        for (runs, entrant) in runs.iter_mut().zip(entrants) {
            runs.push(measure(entrant));
        }
    }
    runs
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The median seconds of each program, writing to /dev/null.
pub fn race<const N: usize>(programs: [&Program; N]) -> [f64; N] {
    take_turns(programs, Program::run_once).map(median)
}

/// The median wall and CPU time of each shell line, writing to /dev/null.
pub fn race_lines<const N: usize>(lines: [&str; N]) -> [Cost; N] {
    take_turns(lines, cost_once).map(|runs| Cost {
        wall: median(runs.iter().map(|run| run.wall).collect()),
        cpu: median(runs.iter().map(|run| run.cpu).collect()),
    })
}
