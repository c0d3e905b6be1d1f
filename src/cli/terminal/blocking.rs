//! Makes streams wait, even if another program that shares them has made them non-blocking.
//!
//! A non-blocking stream fails with `WouldBlock` when it is not ready. Left alone, that error would end kinv merely
//! because the other end of a pipe is slow.

use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::time::Duration;

#[cfg(unix)]
use std::os::fd::AsFd as Stream;
#[cfg(windows)]
use std::os::windows::io::AsHandle as Stream;

/// The pause between two attempts on a stream that the system cannot watch.
const RETRY_PAUSE: Duration = Duration::from_millis(1);

/// Input is idle once it has been silent for this long.
const IDLE_AFTER: Duration = Duration::from_millis(100);

/// The operation for which a stream must become ready.
#[derive(Clone, Copy)]
enum Direction {
    Read,
    Write,
}

/// Waits for the stream, and tells whether it became ready within the timeout. Returns `None` at once if the system
/// cannot watch the stream: macOS cannot watch devices such as /dev/tty and /dev/null.
#[cfg(unix)]
fn becomes_ready(stream: &impl Stream, direction: Direction, timeout: Option<Duration>) -> Option<bool> {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    let flags = match direction {
        Direction::Read => PollFlags::IN,
        Direction::Write => PollFlags::OUT,
    };
    let timeout = timeout.map(Timespec::try_from).transpose().ok()?;
    let mut watched = [PollFd::new(stream, flags)];
    let ready_count = rustix::io::retry_on_intr(|| poll(&mut watched, timeout.as_ref())).ok()?;
    (!watched[0].revents().contains(PollFlags::NVAL)).then_some(ready_count > 0)
}

/// Windows has no `poll` for files, pipes or consoles.
#[cfg(windows)]
fn becomes_ready(_: &impl Stream, _: Direction, _: Option<Duration>) -> Option<bool> {
    None
}

/// A stream whose reads and writes wait until they can proceed, and are retried if a signal interrupts them.
pub struct Blocking<S>(pub S);

impl<S: Stream> Blocking<S> {
    /// Repeats `attempt` until it succeeds or fails for good.
    fn retry<T>(&mut self, direction: Direction, mut attempt: impl FnMut(&mut S) -> io::Result<T>) -> io::Result<T> {
        loop {
            match attempt(&mut self.0) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => self.wait(direction),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                outcome => return outcome,
            }
        }
    }

    fn wait(&self, direction: Direction) {
        if becomes_ready(&self.0, direction, None).is_none() {
            std::thread::sleep(RETRY_PAUSE);
        }
    }
}

impl<S: Stream + Read> Read for Blocking<S> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.retry(Direction::Read, |stream| stream.read(bytes))
    }
}

impl<S: Stream + Write> Write for Blocking<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.retry(Direction::Write, |stream| stream.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.retry(Direction::Write, S::flush)
    }
}

/// Whether standard input has had nothing to read for a moment. If the system cannot tell, only a terminal is idle.
pub fn is_input_idle() -> bool {
    let input = io::stdin();
    match becomes_ready(&input, Direction::Read, Some(IDLE_AFTER)) {
        Some(is_ready) => !is_ready,
        None => input.is_terminal(),
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::fs::File;
    use std::os::unix::fs::OpenOptionsExt;

    use super::*;

    #[test]
    fn a_pipe_is_ready_once_it_has_something_to_read() {
        let (reader, mut writer) = io::pipe().unwrap();
        assert_eq!(becomes_ready(&reader, Direction::Read, Some(Duration::ZERO)), Some(false));
        assert_eq!(becomes_ready(&writer, Direction::Write, None), Some(true));
        writer.write_all(b"7").unwrap();
        assert_eq!(becomes_ready(&reader, Direction::Read, None), Some(true));
    }

    #[test]
    fn a_stream_that_cannot_be_watched_is_not_taken_for_ready() {
        // With this flag, Linux answers POLLNVAL as macOS does for a device.
        const O_PATH: i32 = 0o10_000_000;
        let device = File::options().read(true).custom_flags(O_PATH).open("/dev/null").unwrap();
        assert_eq!(becomes_ready(&device, Direction::Read, None), None);
    }
}
