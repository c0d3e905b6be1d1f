//! Values that are worked out at most once, by work that can fail.

use std::cell::OnceCell;

/// The value in the cell, which `compute` gives if the cell is empty. An error leaves the cell empty.
///
/// The standard library's method of this name is not stable yet.
#[inline]
pub(crate) fn get_or_try_init<T, E>(cell: &OnceCell<T>, compute: impl FnOnce() -> Result<T, E>) -> Result<&T, E> {
    match cell.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}
