//! Writes answers, for people and for programs.
//!
//! One query gets a short `report`, a derivation (`explain`) or a picture (`svg`). Chosen fields, and the rows of a
//! sweep or a batch, go in a `table`. `chain` and `code` serve `kinv chain`, and `formula` and `branch_text` serve
//! `kinv formula`. They share `sentence` for text with formulas in it, `polynomial_text` for polynomials, and `wrap` for
//! breaking lines.

mod branch_text;
pub(crate) mod chain;
pub(crate) mod code;
pub(crate) mod explain;
pub(crate) mod formula;
mod polynomial_text;
pub(crate) mod report;
pub(crate) mod sentence;
pub(crate) mod svg;
pub(crate) mod table;
mod wrap;

pub(crate) use table::format::{FORMATS, Format};
pub(crate) use table::{Layout, Sizes, Table};
