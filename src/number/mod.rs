//! Residues, signed terms, primes, and direct inversion.

pub(crate) mod digits;
pub(crate) mod euclid;
pub(crate) mod exponent;
pub(crate) mod failed_check;
pub(crate) mod limits;
pub(crate) mod long;
pub(crate) mod modular;
pub(crate) mod obstruction;
pub(crate) mod polynomial;
pub(crate) mod prime;
pub(crate) mod residue;
pub(crate) mod rotation;
pub(crate) mod word;

pub(crate) use self::{
    digits::*, euclid::*, exponent::*, failed_check::*, limits::*, long::*, modular::*, obstruction::*, polynomial::*,
    prime::*, residue::*, rotation::*, word::*,
};
