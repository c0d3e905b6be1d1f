//! What to do where the system caps memory, as under `ulimit -v`.

use num_bigint::BigUint;

use crate::number::Limit;
use crate::query::Error;

/// Whether the system would give this much more. The pages are never touched.
pub fn has_room(bytes: u64) -> bool {
    let mut probe = Vec::<u8>::new();
    let has_room = usize::try_from(bytes).is_ok_and(|bytes| probe.try_reserve_exact(bytes).is_ok());
    std::hint::black_box(probe);
    has_room
}

/// Refuses at once a conversion to decimal that would run out of memory after many seconds.
pub fn admit_decimal(number: &BigUint) -> Result<(), Error> {
    // The powers of ten and the remainders take at least 14 times the room of the number.
    let bytes = number.bits() / 8 * 14;
    if bytes < 1 << 20 || has_room(bytes) { Ok(()) } else { Err(Limit::Memory { bytes }.into()) }
}
