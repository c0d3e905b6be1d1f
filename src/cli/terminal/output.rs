//! Standard output for answers, standard error for everything else.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::Once;

use super::blocking::Blocking;
use super::progress;

const BUFFER: usize = 1 << 15;

pub type Output = BufWriter<Stdout>;

/// Standard output without the standard library's line buffer, which searches every write.
#[cfg(unix)]
type Sink = std::fs::File;

/// A Windows console needs UTF-16, and only the standard library's own handle converts to that.
#[cfg(windows)]
type Sink = io::Stdout;

pub struct Stdout {
    sink: Blocking<Sink>,
    widen: Once,
    pub is_terminal: bool,
}

pub fn open() -> io::Result<Output> {
    let sink = io::stdout();
    #[cfg(unix)]
    let sink = Sink::from(std::os::fd::AsFd::as_fd(&sink).try_clone_to_owned()?);
    let stdout = Stdout { is_terminal: sink.is_terminal(), sink: Blocking(sink), widen: Once::new() };
    Ok(BufWriter::with_capacity(BUFFER, stdout))
}

/// With the usual 64 KiB, kinv and its reader take turns instead of working at once. Failure is no error.
fn widen_pipe(_sink: &Sink) {
    #[cfg(target_os = "linux")]
    let _ = rustix::pipe::fcntl_setpipe_size(_sink, 1 << 20);
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_terminal {
            progress::make_way();
        }
        if bytes.len() >= BUFFER {
            self.widen.call_once(|| widen_pipe(&self.sink.0));
        }
        self.sink.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.flush()
    }
}

pub fn is_dumb_terminal() -> bool {
    std::env::var_os("TERM").is_some_and(|term| term == "dumb")
}

pub fn takes_colour() -> bool {
    io::stdout().is_terminal()
        && !is_dumb_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// The text with every character escaped that could hide, move or reorder others on a terminal.
pub fn escaped(text: &str) -> String {
    // Backslashes and quotes stay as they are, since LaTeX is full of them.
    let shown = |c: char| if "\\'\"".contains(c) { c.to_string() } else { c.escape_debug().to_string() };
    text.chars().map(shown).collect()
}

/// A message on standard error. Whatever is unprintable in it can only be the user's, and is escaped.
pub fn say(message: &str) {
    let lines: Vec<String> = message.split('\n').map(escaped).collect();
    let line = format!("kinv: {}\n", lines.join("\n"));
    progress::make_way();
    // There is nowhere left to report a failure to report.
    let _ = Blocking(io::stderr()).write_all(line.as_bytes());
}

/// The user's text, quoted and cut short, for a message.
pub fn quoted(text: &str) -> String {
    const SHOWN: usize = 40;
    let start = escaped(&String::from_iter(text.chars().take(SHOWN)));
    format!("'{start}{}'", if text.chars().nth(SHOWN).is_some() { "..." } else { "" })
}
