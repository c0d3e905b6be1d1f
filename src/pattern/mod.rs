//! Sequences and matrices of constant size, and their digits.

pub(crate) mod expand;
pub(crate) mod matrix;
pub(crate) mod notation;
pub(crate) mod runs;

pub(crate) use self::{expand::*, matrix::*, notation::*, runs::*};
