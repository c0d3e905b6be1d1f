//! Residues, signed terms, primes, and direct inversion.

pub(crate) mod carry;
pub(crate) mod decimal;
pub(crate) mod dense;
pub(crate) mod digits;
pub(crate) mod direct;
pub(crate) mod euclid;
pub(crate) mod exponent;
pub(crate) mod factor;
pub(crate) mod failed_check;
pub(crate) mod limits;
pub(crate) mod long;
pub(crate) mod modular;
pub(crate) mod odd_exponent;
pub(crate) mod polynomial;
pub(crate) mod prime;
pub(crate) mod residue;
pub(crate) mod rotation;
pub(crate) mod sparse;
pub(crate) mod word;

pub(crate) use self::{
    carry::*, decimal::*, dense::*, digits::*, direct::*, euclid::*, exponent::*, factor::*, failed_check::*,
    limits::*, long::*, modular::*, odd_exponent::*, polynomial::*, prime::*, residue::*, rotation::*, sparse::*,
    word::*,
};
