//! Batch files: bytes -> lines -> cells -> entries -> rows.

mod cells;
mod defaults;
mod dropped;
mod entries;
mod hash;
mod header;
mod json;
mod lines;
mod list;
mod markup;
mod number;
mod plain;
mod row;
mod rows;

pub(crate) use self::{defaults::Defaults, plain::PlainRow, rows::Rows};

#[cfg(test)]
mod tests;
