//! What is known of a map: theorems and measurements.

pub(crate) mod measure;
pub(crate) mod theorem;
