//! A query, which is an exponent and a modulus p^n - 1, and its proved inverse.
//!
//! Each file imports only from those after it:
//!
//! | File | Job |
//! |---|---|
//! | `binary_as_any`, `odd_as_any` | each characteristic's side of the traits in `any` |
//! | `any` | `AnyQuery` and `AnyInverse`, through which the command line sees both characteristics |
//! | `odd` | the query and the inverse for an odd p |
//! | `inverse` | the inverse for p = 2, and how a query gets it through the gate |
//! | `binary` | the query for p = 2 |
//! | `method` | which solver proposes the inverse |
//! | `reader` | an inverse's digits and carries, a stretch at a time |
//! | `error` | why a query has no answer |

pub(crate) mod any;
pub(crate) mod binary;
mod binary_as_any;
pub(crate) mod error;
pub(crate) mod inverse;
pub(crate) mod method;
pub(crate) mod odd;
mod odd_as_any;
pub(crate) mod reader;
#[cfg(test)]
pub(crate) mod testing;

pub(crate) use self::{any::*, binary::*, error::*, inverse::*, method::Method, reader::*};
