//! Two pieces of work side by side.

use std::thread;

use super::memory::has_room_for_threads;

/// Applies `work` to two inputs, and returns the results in the same order. If the system gives no second thread, this
/// one does both.
pub(crate) fn map_pair_on_two_threads<T: Sync, R: Send>(
    [first, second]: [&T; 2],
    work: impl Fn(&T) -> R + Sync,
) -> [R; 2] {
    let mut of_first = None;
    let of_second = thread::scope(|scope| {
        if has_room_for_threads(1) {
            let _ = thread::Builder::new().spawn_scoped(scope, || of_first = Some(work(first)));
        }
        work(second)
    });
    [of_first.unwrap_or_else(|| work(first)), of_second]
}
