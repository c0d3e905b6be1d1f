//! Standard streams that wait, even if the program at the other end has made them non-blocking.

use std::io::{self, ErrorKind, Read, Write};
#[cfg(unix)]
use std::os::fd::AsFd as Stream;
#[cfg(windows)]
use std::os::windows::io::AsHandle as Stream;

pub struct Patient<S>(pub S);

impl<S: Stream> Patient<S> {
    fn retry<T>(&mut self, is_write: bool, mut attempt: impl FnMut(&mut S) -> io::Result<T>) -> io::Result<T> {
        loop {
            match attempt(&mut self.0) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => self.wait(is_write)?,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                outcome => return outcome,
            }
        }
    }

    #[cfg(unix)]
    fn wait(&self, is_write: bool) -> io::Result<()> {
        use rustix::event::{PollFd, PollFlags, poll};
        let flags = if is_write { PollFlags::OUT } else { PollFlags::IN };
        Ok(rustix::io::retry_on_intr(|| poll(&mut [PollFd::new(&self.0, flags)], None)).map(drop)?)
    }

    #[cfg(windows)]
    fn wait(&self, _: bool) -> io::Result<()> {
        std::thread::sleep(std::time::Duration::from_millis(1));
        Ok(())
    }
}

impl<S: Stream + Read> Read for Patient<S> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.retry(false, |stream| stream.read(bytes))
    }
}

impl<S: Stream + Write> Write for Patient<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.retry(true, |stream| stream.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.retry(true, S::flush)
    }
}

/// Whether standard input has had nothing to read for a moment.
pub fn is_input_idle() -> bool {
    #[cfg(unix)]
    {
        use rustix::event::{PollFd, PollFlags, Timespec, poll};
        poll(&mut [PollFd::new(&io::stdin(), PollFlags::IN)], Some(&Timespec { tv_sec: 0, tv_nsec: 100_000_000 }))
            == Ok(0)
    }
    #[cfg(windows)]
    io::IsTerminal::is_terminal(&io::stdin())
}
