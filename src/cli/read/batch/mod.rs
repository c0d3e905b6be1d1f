//! Batch files: bytes -> lines -> cells -> entries -> rows.

mod cells;
mod dropped;
mod entries;
mod hash;
mod header;
mod lines;
mod number;
pub(crate) mod row;
pub(crate) mod rows;
#[cfg(test)]
mod tests;
