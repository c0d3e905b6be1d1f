//! From what a user wrote to queries: expressions, ranges, claims, batch files.

mod axes;
pub(crate) mod batch;
pub(crate) mod chain;
pub(crate) mod claim;
pub(crate) mod expression;
pub(crate) mod known_primes;
pub(crate) mod modulus;
pub(crate) mod passed_over;
pub(crate) mod query_set;
mod range;
pub(crate) mod scope;
pub(crate) mod survey;
pub(crate) mod symbolic;
pub(crate) mod template;
pub(crate) mod words;
pub(crate) mod written_query;

pub(crate) use self::{
    claim::*, expression::*, passed_over::*, query_set::*, range::*, scope::*, survey::*, symbolic::*, template::*,
    words::*, written_query::*,
};
