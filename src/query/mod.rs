//! A question and its proved answer, in either characteristic.

pub(crate) mod any;
pub(crate) mod binary;
mod binary_as_any;
pub(crate) mod error;
pub(crate) mod inverse;
mod method;
pub(crate) mod odd;
pub(crate) mod reader;
#[cfg(test)]
pub(crate) mod testing;

pub(crate) use self::{any::*, binary::*, error::*, inverse::*, reader::*};
