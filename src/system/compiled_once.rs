//! Sorting and channels whose code is compiled once.
//!
//! The standard library compiles a whole sort for each closure and a whole channel for each type, which is some 10 kB
//! each time. Using these instead, where speed does not matter, shortens the build.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError, mpsc};

/// A stable sort. `sort_by_cached_key` sorts a list of the keys, and then moves the items. Every key here is an `i128`, so
/// all callers share that one sort.
pub(crate) fn sort_by_number<T>(items: &mut [T], key: impl Fn(&T) -> i128) {
    items.sort_by_cached_key(key);
}

/// One end of a [`channel`]: a sender or a receiver of signals, and the items that they stand for.
pub(crate) struct End<Signals, T> {
    signals: Signals,
    items: Arc<Mutex<VecDeque<T>>>,
}

/// As [`mpsc::channel`].
pub(crate) fn channel<T>() -> (End<mpsc::Sender<()>, T>, End<mpsc::Receiver<()>, T>) {
    let ((sender, receiver), items) = (mpsc::channel(), Arc::default());
    (End { signals: sender, items: Arc::clone(&items) }, End { signals: receiver, items })
}

impl<T> End<mpsc::Sender<()>, T> {
    /// `None` if the other end is gone.
    pub(crate) fn send(&self, item: T) -> Option<()> {
        self.items.lock().unwrap_or_else(PoisonError::into_inner).push_back(item);
        self.signals.send(()).ok()
    }
}

impl<T> End<mpsc::Receiver<()>, T> {
    /// Waits for the next item. `None` if the other end is gone.
    pub(crate) fn receive(&self) -> Option<T> {
        self.signals.recv().ok()?;
        self.items.lock().unwrap_or_else(PoisonError::into_inner).pop_front()
    }
}
