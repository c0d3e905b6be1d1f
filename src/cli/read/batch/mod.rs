//! Batch files: bytes -> lines -> cells -> entries -> rows.

mod cells;
mod dropped;
mod entries;
mod hash;
mod header;
mod lines;
mod number;
mod row;
mod rows;
#[cfg(test)]
mod tests;

pub(crate) use self::{row::Posed, rows::Rows};
