//! Values that are worked out at most once, by work that can fail.

use std::cell::OnceCell;

use anyhow::Result;

/// The value in the cell, which `compute` gives if the cell is empty. An error leaves the cell empty.
///
/// The standard library's method of this name is not stable yet.
#[inline]
pub(super) fn get_or_try_init<T>(cell: &OnceCell<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}
