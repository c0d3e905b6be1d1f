//! Writes answers, for people and for programs.
//!
//! One query gets a short `report`, a derivation (`explain`) or a picture (`svg`). Chosen fields, and the rows of a
//! sweep or a batch, go in a `table`. `chain` and `code` serve `kinv chain`, and `formula` and `speller` serve
//! `kinv formula`. They share `sentence` for text with formulas in it, `spelling` for polynomials, and `wrap` for
//! breaking lines.

pub(crate) mod chain;
pub(crate) mod code;
pub(crate) mod explain;
pub(crate) mod formula;
pub(crate) mod report;
pub(crate) mod sentence;
mod speller;
mod spelling;
pub(crate) mod svg;
pub(crate) mod table;
mod wrap;

pub(crate) use self::{table::format::*, table::*};
