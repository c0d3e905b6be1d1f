//! Work for which the system has no memory, as under `ulimit -v`, is refused with [`Limit::Memory`].
//!
//! A failed allocation inside a bigint or a growing vector aborts the process. So each step that may hold much first
//! asks for its estimated peak, and gives it straight back. The estimates are measured peaks, rounded up.

use std::path::Path;

use super::limits::{Limit, MAX_BIGINT_BITS};
use super::resident;

/// A peak below this many bytes is assumed to fit, so small queries pay nothing for the check.
const MIN_PROBED_BYTES: u64 = 1 << 18;

/// The bytes added to every estimate, for the buffers and small values that go with any step.
const HEADROOM: u64 = 2 << 20;

/// The bytes of address space that glibc reserves to give a thread its own heap.
const THREAD_HEAP: u64 = 128 << 20;

/// The bytes that must stay free beside the threads' heaps, so that new threads do not take memory that a running step
/// has already counted on.
const LEFT_BESIDE_THREADS: u64 = 256 << 20;

/// Whether the system would give `bytes` more bytes. The trial allocation is never touched, so it is cheap.
fn has_room(bytes: u64) -> bool {
    let mut probe = Vec::<u8>::new();
    let has_room = usize::try_from(bytes).is_ok_and(|bytes| probe.try_reserve_exact(bytes).is_ok());
    // An allocation that is never used would be optimised away.
    std::hint::black_box(probe);
    has_room
}

/// Refuses a step that needs up to `peak` more bytes, if the system would not give them.
pub(crate) fn require_memory(peak: u64) -> Result<(), Limit> {
    let bytes = peak.saturating_add(HEADROOM);
    if peak < MIN_PROBED_BYTES || has_room(bytes) { Ok(()) } else { Err(Limit::Memory { bytes }) }
}

/// Refuses a number of `bits` bits, unless it is within [`MAX_BIGINT_BITS`] and there is memory for a few copies of it.
pub(crate) fn require_bigint(bits: u64) -> Result<(), Limit> {
    if bits > MAX_BIGINT_BITS {
        return Err(Limit::Bigint);
    }
    require_memory(linear_peak(bits))
}

/// As [`require_memory`], for long work that fills its memory and starts this many threads. The machine's free memory
/// and a container's limit count too.
pub(crate) fn require_resident_memory(peak: u64, threads: usize) -> Result<(), Limit> {
    let bytes = peak.saturating_add(HEADROOM);
    let is_backed = resident::room(Path::new("/")).is_none_or(|room| bytes <= room);
    if is_backed && has_room(bytes + threads as u64 * THREAD_HEAP) { Ok(()) } else { Err(Limit::Memory { bytes }) }
}

/// The peak, in bytes, of adding, shifting and comparing numbers of `bits` bits: eight copies of such a number.
pub(crate) fn linear_peak(bits: u64) -> u64 {
    8 * bits.div_ceil(8)
}

/// The peak, in bytes, of long products, quotients and changes of base with results of `bits` bits.
pub(crate) fn product_peak(bits: u64) -> u64 {
    3 * linear_peak(bits)
}

/// Whether there is address space for this many more threads, each with its own heap.
///
/// A thread without room for its heap makes a system call for each allocation, and runs some 300 times slower.
pub(crate) fn has_room_for_threads(threads: usize) -> bool {
    has_room(threads as u64 * THREAD_HEAP + LEFT_BESIDE_THREADS)
}

/// A vector of `len` zeros. Where memory is capped it gives an error, while `vec!` would abort.
pub(crate) fn zeroed<T: Clone + Default>(len: impl TryInto<u64>) -> Result<Vec<T>, Limit> {
    let len = len.try_into().unwrap_or(u64::MAX);
    let bytes = len.saturating_mul(size_of::<T>() as u64);
    require_memory(bytes)?;
    // Another thread may have taken the room since that check, so the allocation itself may still fail.
    let refusal = Limit::Memory { bytes };
    let len = usize::try_from(len).map_err(|_| refusal)?;
    let mut table = Vec::new();
    table.try_reserve_exact(len).map_err(|_| refusal)?;
    table.resize(len, T::default());
    Ok(table)
}
