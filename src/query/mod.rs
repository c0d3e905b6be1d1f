//! A question and its proved answer, in either characteristic.

pub(crate) mod binary;
mod binary_question;
pub(crate) mod error;
pub(crate) mod inverse;
mod method;
pub(crate) mod odd;
pub(crate) mod question;
pub(crate) mod reader;
#[cfg(test)]
pub(crate) mod testing;

pub(crate) use self::{binary::*, error::*, inverse::*, question::*, reader::*};
