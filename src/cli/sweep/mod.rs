//! The one or many queries of a command line.

mod query_set;
mod survey;

pub use query_set::QuerySet;
pub use survey::Survey;
