//! From what a user wrote to queries: expressions, ranges, claims, batch files.

pub(crate) mod batch;
pub(crate) mod claim;
pub(crate) mod input;
pub(crate) mod kind;
pub(crate) mod request;

pub(crate) use self::{batch::*, claim::*, input::*, kind::*, request::*};
