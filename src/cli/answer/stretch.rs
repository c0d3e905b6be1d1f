//! Long expansions are read and written a stretch at a time, so that they take constant memory.

use std::ops::Range;

use crate::cli::terminal::progress;

/// The number of digits in a stretch. A longer one needs fewer look-ups, and this length still fits a core's cache.
pub const STRETCH: u64 = 1 << 22;

/// The window in pieces of `len`, counted from its low end. Taking one, from either end, reports progress.
pub fn stretches(window: Range<u64>, len: u64) -> impl DoubleEndedIterator<Item = Range<u64>> {
    let count = (window.end - window.start).div_ceil(len);
    let mut done = 0;
    (0..count).map(move |index| {
        progress::report("expanding digits", done as f64 / count as f64);
        done += 1_u64;
        window.start + len * index..window.end.min(window.start + len * (index + 1))
    })
}
