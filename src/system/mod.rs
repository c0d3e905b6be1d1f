//! What the machine can give: memory and threads, and the [`limits`] past which work is refused.

#[cfg(test)]
pub(crate) mod fault;
pub(crate) mod limits;
mod memory;
pub(crate) mod ordered;
mod pair;
pub(crate) mod recycled;
mod resident;

pub(crate) use limits::{
    Limit, MAX_BIGINT_BITS, MAX_DENSE_BITS, MAX_MEASURED_N, MAX_N, MAX_ODD_DENSE_BITS, MAX_PERIOD, MAX_PRIME_BITS,
    MAX_WALSH_POINTS,
};
pub(crate) use memory::{
    has_room_for_threads, linear_peak, product_peak, require_bigint, require_memory, require_resident_memory, zeroed,
};
pub(crate) use pair::map_pair_on_two_threads;
pub(crate) use recycled::{RecycledBox, RecycledVec, recyclable};
pub(crate) use resident::resident_bytes;
