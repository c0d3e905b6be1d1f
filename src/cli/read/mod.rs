//! From what a user wrote to queries: expressions, ranges, claims, batch files.

pub(crate) mod batch;
pub(crate) mod expect;
pub(crate) mod input;
pub(crate) mod request;
pub(crate) mod subject;
