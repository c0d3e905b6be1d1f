//! Turns what a user wrote, on the command line or in a batch file, into queries.
//!
//! A *query* is one exponent with its modulus p^n - 1. A *letter* is a variable such as the t of `n=2t+1`. A *sweep* is
//! the many queries, or *rows*, that come of giving a range or a list. Most commands take this path:
//!
//! ```text
//! arguments, or a row's cells -> Words -> Statement -> QuerySet -> a Point for each row -> WrittenQuery
//! ```
//!
//! | Reading a command | Job |
//! |---|---|
//! | `letters` | what the words of a query mean, for every command |
//! | `query_set` | the one or many queries of a command line |
//! | `axes` | the letters that a sweep runs through, and the order of its rows |
//! | `survey` | estimates the size of a sweep before it runs |
//! | `chain` | the exponent of `kinv chain` |
//! | `formula` | the exponent and n of `kinv formula` |
//! | `batch` | the input of `kinv batch` |
//!
//! | Making one query | Job |
//! |---|---|
//! | `template` | what all rows share, and the query at given values of the letters |
//! | `written_query` | a query, with how the user wrote it |
//! | `claim` | a claimed inverse, as from `--expect` |
//! | `modulus` | p^n - 1, and exponents and fractions modulo it |
//! | `known_primes` | remembers which characteristics have passed the primality test |
//! | `passed_over` | the rows of a sweep that state no query, and why |
//!
//! | Reading numbers | Job |
//! |---|---|
//! | `expression` | the grammar, and exact arithmetic |
//! | `scope` | the value of each letter at one row, and of an expression as a number |
//! | `symbolic` | the value of an expression as a polynomial, where one letter is free |
//! | `range` | ranges and lists |

mod axes;
pub(crate) mod batch;
pub(crate) mod chain;
pub(crate) mod claim;
pub(crate) mod expression;
mod formula;
pub(crate) mod known_primes;
pub(crate) mod letters;
pub(crate) mod modulus;
pub(crate) mod passed_over;
pub(crate) mod query_set;
mod range;
pub(crate) mod scope;
pub(crate) mod survey;
pub(crate) mod symbolic;
pub(crate) mod template;
pub(crate) mod written_query;

pub(crate) use self::{
    axes::Point, claim::*, expression::*, formula::*, letters::*, passed_over::*, query_set::*, range::*, scope::*,
    survey::*, symbolic::*, written_query::*,
};
