//! The name by which Euclid's algorithm knows a common factor.

pub(crate) use super::factor::CommonFactor as Obstruction;
