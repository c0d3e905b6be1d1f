//! Opens standard output for answers. An answer can be gigabytes long, so the stream is set up for throughput.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::Once;

use super::blocking::Blocking;
use super::progress;

pub use super::capabilities::takes_colour;

/// The size of the buffer. A single write of this size is the sign of a long output.
const BUFFER_BYTES: usize = 1 << 15;

/// Buffered standard output, to which every command writes its answers.
pub type Output = BufWriter<Stdout>;

/// Standard output without the standard library's line buffer, which searches every write.
#[cfg(unix)]
type Sink = std::fs::File;

/// A Windows console needs UTF-16, and only the standard library's own handle converts to that.
#[cfg(windows)]
type Sink = io::Stdout;

/// Unbuffered standard output. On a terminal, each write first erases the progress line.
pub struct Stdout {
    sink: Blocking<Sink>,
    /// Ensures that [`widen_pipe`] is tried only once.
    widen: Once,
    pub is_terminal: bool,
}

/// Opens standard output. The caller must flush it to learn whether the last write succeeded.
pub fn open() -> io::Result<Output> {
    let sink = io::stdout();
    #[cfg(unix)]
    let sink = Sink::from(std::os::fd::AsFd::as_fd(&sink).try_clone_to_owned()?);
    let stdout = Stdout { is_terminal: sink.is_terminal(), sink: Blocking(sink), widen: Once::new() };
    Ok(BufWriter::with_capacity(BUFFER_BYTES, stdout))
}

/// Asks Linux for a pipe of 1 MiB. With the usual 64 KiB, kinv and its reader take turns instead of working at once.
/// A refusal is harmless, and is expected when the output is not a pipe.
fn widen_pipe(_sink: &Sink) {
    #[cfg(target_os = "linux")]
    let _ = rustix::pipe::fcntl_setpipe_size(_sink, 1 << 20);
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_terminal {
            progress::erase_line();
        }
        if bytes.len() >= BUFFER_BYTES {
            self.widen.call_once(|| widen_pipe(&self.sink.0));
        }
        self.sink.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.flush()
    }
}
