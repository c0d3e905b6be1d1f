//! Shows one line of progress on standard error, if that is a terminal and nothing else has been shown for a second.
//!
//! The work only records how far it is, and a background thread redraws the line. Unless [`start`] has found a
//! terminal, there is no line, and reports are ignored.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::capabilities::is_dumb_terminal;

/// How long the terminal must be quiet before the line appears.
const DELAY: Duration = Duration::from_secs(1);
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);
const ERASE_LINE: &str = "\r\x1b[K";

/// A piece of work, as the line names it.
#[derive(Clone, Copy)]
struct Task {
    name: &'static str,
    /// The fraction done, from 0 to 1, if the work can tell.
    done: Option<f64>,
}

/// The state of the progress line.
struct Line {
    task: Option<Task>,
    /// The fraction done of a whole sweep or search. It is shown in place of `task`, which concerns only one row.
    overall: Option<f64>,
    /// An estimate of the time left, which only a search gives.
    seconds_left: Option<f64>,
    /// When kinv last wrote something else to the terminal, or last had no task.
    quiet_since: Instant,
    is_visible: bool,
}

impl Line {
    /// The work to show: a whole sweep or search if one is running, and otherwise the latest task.
    fn shown_task(&self) -> Option<Task> {
        let Some(done) = self.overall else { return self.task };
        let name = if self.seconds_left.is_some() { "searching" } else { "sweeping" };
        Some(Task { name, done: Some(done) })
    }

    fn draw(&mut self) {
        let waited = self.quiet_since.elapsed();
        let Some(Task { name, done }) = self.shown_task() else { return self.erase() };
        if waited < DELAY {
            return;
        }
        let percent = done.map(|done| format!(" {}%", (100.0 * done.min(1.0)) as u32)).unwrap_or_default();
        let left = self.seconds_left.map(|left| format!(", about {} left", duration(left))).unwrap_or_default();
        let text = format!("{ERASE_LINE}kinv: {name}{percent} ({} s){left}", waited.as_secs());
        let _ = io::stderr().write_all(text.as_bytes());
        self.is_visible = true;
    }

    /// Takes the line off the screen, and restarts the delay before it appears.
    fn erase(&mut self) {
        if self.is_visible {
            self.is_visible = false;
            let _ = io::stderr().write_all(ERASE_LINE.as_bytes());
        }
        self.quiet_since = Instant::now();
    }
}

static LINE: OnceLock<Mutex<Line>> = OnceLock::new();

/// Changes the line under its lock, if there is a line.
fn update(change: impl FnOnce(&mut Line)) {
    if let Some(line) = LINE.get() {
        change(&mut line.lock().unwrap_or_else(PoisonError::into_inner));
    }
}

/// Starts the thread that draws the line, if standard error is a terminal that can erase a line.
pub fn start() {
    if !io::stderr().is_terminal() || is_dumb_terminal() {
        return;
    }
    LINE.get_or_init(|| {
        Mutex::new(Line {
            task: None,
            overall: None,
            seconds_left: None,
            quiet_since: Instant::now(),
            is_visible: false,
        })
    });
    // If the system refuses a thread, the work goes on with no progress shown.
    let _ = std::thread::Builder::new().spawn(|| {
        loop {
            std::thread::sleep(REDRAW_INTERVAL);
            update(Line::draw);
        }
    });
}

/// Names the current task, with the fraction of it that is done if that is known.
pub fn show(name: &'static str, done: Option<f64>) {
    update(|line| line.task = Some(Task { name, done }));
}

/// Names the current task, for work that cannot tell how far it is.
pub fn begin(name: &'static str) {
    show(name, None);
}

/// Names the current task, and records the fraction of it that is done.
pub fn report(name: &'static str, done: f64) {
    show(name, Some(done));
}

/// Records the fraction of a sweep that is done, which hides the tasks of single rows.
pub fn report_sweep(done: f64) {
    update(|line| {
        line.overall = Some(done);
        line.seconds_left = None;
    });
}

/// Records the fraction of an APN search that is done, and an estimate of the time left.
pub fn report_search(done: f64, seconds_left: f64) {
    update(|line| {
        line.overall = Some(done);
        line.seconds_left = Some(seconds_left);
    });
}

/// A length of time as text, such as `3 hours`, in the largest unit of which there are at least two.
pub fn duration(seconds: f64) -> String {
    let units = [("years", 31_557_600.0), ("days", 86_400.0), ("hours", 3600.0), ("minutes", 60.0)];
    let (unit, length) = units.into_iter().find(|(_, length)| seconds >= 2.0 * length).unwrap_or(("s", 1.0));
    format!("{:.0} {unit}", seconds / length)
}

/// Erases the line. Call this before writing anything else to the terminal.
pub fn erase_line() {
    update(Line::erase);
}

/// Shows nothing until the next task: kinv is done, or waits for input.
pub fn pause() {
    update(|line| {
        line.task = None;
        line.overall = None;
        line.seconds_left = None;
    });
}
