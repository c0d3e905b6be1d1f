//! This folder reads the input of `kinv batch`: a table with one query in each row, in any format of docs/batch.md.
//!
//! No line may get lost. All text of the input is a row that states a query, a row that is refused, or one of the few
//! things that [`NotARow`] lists. Text can be consumed only by giving it one of these three as its [`EntryKind`].
//!
//! # The path of a line
//!
//! [`Reader`] drives the steps below, and hands out each stretch of text as an [`Entry`].
//!
//! | Step | Module | What it does |
//! |---|---|---|
//! | 1 | `input` | decodes bytes into text, and counts lines |
//! | 2 | `plain` | is a fast path: a row as simple as `kasami 21 4` goes from here straight to step 9 |
//! | 3 | `format` | recognises CSV, Markdown, LaTeX or JSON, and splits the text into cells |
//! | 4 | `reader` | decides whether the cells are a row, a `header`, a `title` or a `list` of exponents |
//! | 5 | `values`, `own_rules` | give each cell of a row its name, and turn the cells into a user's words |
//! | 6 | `query` | has the words made into a query, exactly as those of a command line are |
//! | 7 | `doubt`, `context` | refuse a row that takes a default, if text in or above it could state another value |
//! | 8 | `reading` | says how rows are read, if any text is left unused |
//! | 9 | `entry` | holds the outcome, for the caller to answer or report |
//!
//! The steps share some small modules. `column` names the columns, `defaults` holds what the command line supplies,
//! `family` reads a family's name, `number` refuses a number that a spreadsheet may have damaged, and `suggestion` fills
//! in a `--columns` for a refusal.
//!
//! # Terms
//!
//! A *place* is the position of a cell in its row, counted from 0. A *word* is a cell such as `n=21`, which carries its
//! own name. A *note* is free text in a row.

mod column;
mod context;
mod defaults;
mod doubt;
mod entry;
mod family;
mod format;
mod header;
mod input;
mod list;
mod number;
mod own_rules;
mod plain;
mod query;
mod reader;
mod reading;
mod suggestion;
mod title;
mod values;

pub(crate) use self::{
    defaults::Defaults,
    entry::{Entry, EntryKind, PlainRow},
    reader::{Reader, StatedColumns},
};

#[cfg(test)]
mod tests;
