//! The process's dealings with its surroundings: the standard streams and the exit status.
//!
//! Standard output holds only answers. Messages and the progress line go to standard error.

pub(crate) mod blocking;
mod capabilities;
pub(crate) mod exit;
mod message;
pub(crate) mod output;
pub(crate) mod progress;

pub(crate) use self::{blocking::*, exit::*, message::*, output::*};
