//! What can be said of a power map besides its inverse: its uniformity by `theorem`, its spectra by `measure`, whether
//! it is `apn`, a short addition `chain` that computes it, and a `formula` for its inverse at every size.
//! `map` chooses between a theorem and a measurement.

pub(crate) mod apn;
pub(crate) mod chain;
pub(crate) mod formula;
pub(crate) mod map;
pub(crate) mod measure;
pub(crate) mod theorem;

pub(crate) use measure::PowerMap;
pub(crate) use theorem::{is_apn_by_theorem, theorem_about};
