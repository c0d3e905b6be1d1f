//! Refusing work for which the system has no memory, as under `ulimit -v`.
//!
//! A failed allocation inside a bigint or a growing vector aborts the process. So each step that may hold much first
//! asks for its estimated peak, and gives it straight back. The estimates are measured peaks, rounded up.

use super::Limit;

/// A peak below this is not asked for, so small queries pay nothing.
const LEAST_PROBED: u64 = 1 << 18;

/// Room for the buffers and small values that go with any step.
const HEADROOM: u64 = 2 << 20;

/// The address space that glibc reserves to give a thread its own heap.
const THREAD_HEAP: u64 = 128 << 20;

/// What must be left beside the threads' heaps, so that they never take room that a step under way counts on.
const LEFT_BESIDE_THREADS: u64 = 256 << 20;

/// Whether the system would give this much more. The pages are never touched.
fn has_room(bytes: u64) -> bool {
    let mut probe = Vec::<u8>::new();
    let has_room = usize::try_from(bytes).is_ok_and(|bytes| probe.try_reserve_exact(bytes).is_ok());
    // An allocation that is never used would be optimised away.
    std::hint::black_box(probe);
    has_room
}

/// Refuses a step that would hold up to `peak` more bytes than the system gives.
pub(crate) fn require_memory(peak: u64) -> Result<(), Limit> {
    let bytes = peak.saturating_add(HEADROOM);
    if peak < LEAST_PROBED || has_room(bytes) { Ok(()) } else { Err(Limit::Memory { bytes }) }
}

/// The peak, in bytes, of adding, shifting and comparing numbers of this length: eight copies of one.
pub(crate) fn linear_peak(bits: u64) -> u64 {
    8 * bits.div_ceil(8)
}

/// The peak, in bytes, of long products, quotients and changes of base with results of this length.
pub(crate) fn product_peak(bits: u64) -> u64 {
    3 * linear_peak(bits)
}

/// A thread without room for its heap makes a system call for each allocation, and runs some 300 times slower.
pub(crate) fn has_room_for_threads(threads: usize) -> bool {
    has_room(threads as u64 * THREAD_HEAP + LEFT_BESIDE_THREADS)
}

/// A table of zeros, or an error in place of an abort where memory is capped.
pub(crate) fn zeroed<T: Clone + Default>(len: impl TryInto<u64>) -> Result<Vec<T>, Limit> {
    let len = len.try_into().unwrap_or(u64::MAX);
    let bytes = len.saturating_mul(size_of::<T>() as u64);
    require_memory(bytes)?;
    // Another thread may have taken the room since.
    let refusal = Limit::Memory { bytes };
    let len = usize::try_from(len).map_err(|_| refusal)?;
    let mut table = Vec::new();
    table.try_reserve_exact(len).map_err(|_| refusal)?;
    table.resize(len, T::default());
    Ok(table)
}
