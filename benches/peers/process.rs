//! Timing whole processes.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// A command line.
#[derive(Clone)]
pub struct Program(pub Vec<String>);

impl Program {
    /// The arguments are split at spaces.
    pub fn new(program: &str, arguments: &str) -> Self {
        Self([program].into_iter().chain(arguments.split_whitespace()).map(String::from).collect())
    }

    pub fn shell(line: &str) -> Self {
        Self(["sh", "-c", line].map(String::from).into())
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

/// The median seconds of each, writing to /dev/null. They take turns, so noise hits all alike.
pub fn race<const N: usize>(programs: [&Program; N]) -> [f64; N] {
    let (start, mut times) = (Instant::now(), [const { Vec::new() }; N]);
    while start.elapsed() < Duration::from_millis(700) || (times[0].len() < 5 && start.elapsed().as_secs() < 8) {
        times.iter_mut().zip(programs).for_each(|(times, program)| times.push(program.run_once()));
    }
    times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    })
}
