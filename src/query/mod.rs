//! A query, which is an exponent and a modulus p^n - 1, and its proved inverse.
//!
//! Each file imports only from those after it:
//!
//! | File | Job |
//! |---|---|
//! | `any_query`, `any_inverse` | a query and its inverse in either characteristic |
//! | `odd_reading` | windows of an odd inverse, and `--verify` for it |
//! | `odd` | the query and the inverse for an odd p |
//! | `inverse` | the inverse for p = 2, and how a query gets it through the gate |
//! | `binary` | the query for p = 2 |
//! | `method` | which solver proposes the inverse |
//! | `in_r` | an exponent's parameter r, and r-matrices that are made from the digits |
//! | `reader` | an inverse's digits and carries, a stretch at a time |
//! | `error` | why a query has no answer |

mod any_inverse;
pub(crate) mod any_query;
pub(crate) mod binary;
pub(crate) mod error;
mod in_r;
pub(crate) mod inverse;
pub(crate) mod method;
pub(crate) mod odd;
mod odd_reading;
pub(crate) mod reader;
#[cfg(test)]
pub(crate) mod testing;

pub(crate) use any_inverse::AnyInverse;
pub(crate) use any_query::{AnyQuery, Outcome, Verdict};
pub(crate) use binary::Query;
pub(crate) use error::{Error, Result, require_in_range};
pub(crate) use in_r::{MatrixOf, RMatrix};
pub(crate) use inverse::Inverse;
pub(crate) use method::Method;
pub(crate) use reader::{BitReader, Sequence};
