//! One line of progress on standard error, if that is a terminal and nothing else has been
//! shown there for a second.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::output::is_dumb_terminal;

const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);
const ERASE_LINE: &str = "\r\x1b[K";

struct Line {
    task: Option<(&'static str, Option<f64>)>,
    /// Set by a sweep, whose own progress then takes the place of each row's.
    overall: Option<f64>,
    /// Set by a search, which can tell.
    seconds_left: Option<f64>,
    quiet_since: Instant,
    visible: bool,
}

static LINE: OnceLock<Mutex<Line>> = OnceLock::new();

fn update(change: impl FnOnce(&mut Line)) {
    if let Some(line) = LINE.get() {
        change(&mut line.lock().unwrap_or_else(PoisonError::into_inner));
    }
}

pub fn start() {
    if !io::stderr().is_terminal() || is_dumb_terminal() {
        return;
    }
    LINE.get_or_init(|| {
        Mutex::new(Line { task: None, overall: None, seconds_left: None, quiet_since: Instant::now(), visible: false })
    });
    // Without a thread there is no progress, and the work is the same.
    let _ = std::thread::Builder::new().spawn(|| {
        loop {
            std::thread::sleep(TICK);
            update(draw);
        }
    });
}

fn draw(line: &mut Line) {
    let waited = line.quiet_since.elapsed();
    let whole = if line.seconds_left.is_some() { "searching" } else { "sweeping" };
    let task = line.overall.map(|done| (whole, Some(done))).or(line.task);
    match task {
        None => erase(line),
        Some(_) if waited < DELAY => {}
        Some((task, done)) => {
            let percent = done.map(|done| format!(" {}%", (100.0 * done.min(1.0)) as u32)).unwrap_or_default();
            let left = line.seconds_left.map(|left| format!(", about {} left", duration(left))).unwrap_or_default();
            let text = format!("{ERASE_LINE}kinv: {task}{percent} ({} s){left}", waited.as_secs());
            let _ = io::stderr().write_all(text.as_bytes());
            line.visible = true;
        }
    }
}

fn erase(line: &mut Line) {
    if std::mem::take(&mut line.visible) {
        let _ = io::stderr().write_all(ERASE_LINE.as_bytes());
    }
    line.quiet_since = Instant::now();
}

/// Names work that cannot tell how far it is.
pub fn begin(task: &'static str) {
    update(|line| line.task = Some((task, None)));
}

pub fn report(task: &'static str, done: f64) {
    update(|line| line.task = Some((task, Some(done))));
}

pub fn report_sweep(done: f64) {
    update(|line| (line.overall, line.seconds_left) = (Some(done), None));
}

pub fn report_search(done: f64, seconds_left: f64) {
    update(|line| (line.overall, line.seconds_left) = (Some(done), Some(seconds_left)));
}

/// In the largest unit of which there are at least two.
pub fn duration(seconds: f64) -> String {
    let units = [("years", 31_557_600.0), ("days", 86_400.0), ("hours", 3600.0), ("minutes", 60.0)];
    let (unit, length) = units.into_iter().find(|(_, length)| seconds >= 2.0 * length).unwrap_or(("s", 1.0));
    format!("{:.0} {unit}", seconds / length)
}

/// Takes the line away before something else is written to the terminal.
pub fn make_way() {
    update(erase);
}

/// Shows nothing until the next task: kinv is done, or waits for input.
pub fn pause() {
    update(|line| (line.task, line.overall, line.seconds_left) = (None, None, None));
}
