//! Answers for people and for programs: report, derivation, picture, tables.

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
