//! What is known of a map: theorems and measurements.

pub(crate) mod apn;
pub(crate) mod chain;
pub(crate) mod measure;
pub(crate) mod theorem;

pub(crate) use measure::PowerMap;
pub(crate) use theorem::{is_apn_by_theorem, theorem_about};
