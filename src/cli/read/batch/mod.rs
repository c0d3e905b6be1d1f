//! This folder reads the input of `kinv batch`: a table with one query in each row, in any format of docs/batch.md.
//!
//! No line may get lost. All text of the input is a row that states a query, a row that is refused, or one of the few
//! things that [`NotARow`] lists. [`Meaning`] has these three cases, and text can be consumed only by giving it one.
//!
//! # The path of a line
//!
//! [`Reader`] drives the steps below, and hands out each stretch of text as an [`Entry`].
//!
//! | Step | Module | What it does |
//! |---|---|---|
//! | 1 | `source` | decodes bytes into text, and counts lines |
//! | 2 | `plain` | is a fast path: a row as simple as `kasami 21 4` goes from here straight to step 8 |
//! | 3 | `format` | recognises CSV, Markdown, LaTeX or JSON, and splits the text into cells |
//! | 4 | `reader` | decides whether the cells are a row, a header (see `header`) or a title (see `title`) |
//! | 5 | `values` | decides which cell of a row is the family, which is n, and so on |
//! | 6 | `query` | makes the query, once `letters` has given each letter its value |
//! | 7 | `doubt` | refuses a row that takes a default, if its unused text could state another value |
//! | 8 | `meaning` | holds the outcome, for the caller to answer or report |
//!
//! The steps share four small modules. `column` names the columns, `defaults` holds what the flags supply, `family`
//! reads a family's name, and `number` refuses a number that a spreadsheet may have damaged.
//!
//! # Terms
//!
//! A *place* is the position of a cell in its row, counted from 0. A *word* is a cell such as `n=21`, which carries its
//! own name. A *note* is free text in a row.

mod column;
mod defaults;
mod doubt;
mod family;
mod format;
mod header;
mod letters;
mod meaning;
mod number;
mod plain;
mod query;
mod reader;
mod source;
mod title;
mod values;

pub(crate) use self::{
    defaults::Defaults,
    meaning::{Entry, Meaning, NotARow, PlainRow, Row},
    reader::Reader,
};

#[cfg(test)]
mod tests;
