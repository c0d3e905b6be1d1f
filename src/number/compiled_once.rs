//! Sorting and channels whose code is compiled once.
//!
//! The standard library compiles a whole sort for each closure and a whole channel for each type, which is some 10 kB
//! each time. Using these instead, where speed does not matter, shortens the build.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError, mpsc};

/// A stable sort. The standard library sorts a list of the cached keys, and then moves the items. That list has one type
/// for all callers, since the key has.
pub(crate) fn sort_by_number<T>(items: &mut [T], key: impl Fn(&T) -> i128) {
    items.sort_by_cached_key(key);
}

/// One end of a [`channel`]: a sender or a receiver of signals, and the items that they stand for.
pub(crate) struct End<Signals, T>(Signals, Arc<Mutex<VecDeque<T>>>);

/// As [`mpsc::channel`].
pub(crate) fn channel<T>() -> (End<mpsc::Sender<()>, T>, End<mpsc::Receiver<()>, T>) {
    let ((sender, receiver), items) = (mpsc::channel(), Arc::default());
    (End(sender, Arc::clone(&items)), End(receiver, items))
}

impl<T> End<mpsc::Sender<()>, T> {
    /// `None` if the other end is gone.
    pub(crate) fn send(&self, item: T) -> Option<()> {
        self.1.lock().unwrap_or_else(PoisonError::into_inner).push_back(item);
        self.0.send(()).ok()
    }
}

impl<T> End<mpsc::Receiver<()>, T> {
    /// Waits for the next item. `None` if the other end is gone.
    pub(crate) fn receive(&self) -> Option<T> {
        self.0.recv().ok()?;
        self.1.lock().unwrap_or_else(PoisonError::into_inner).pop_front()
    }
}
