//! The process and its streams: output, progress, exit status.

pub(crate) mod blocking;
pub(crate) mod exit;
pub(crate) mod output;
pub(crate) mod progress;

pub(crate) use self::{blocking::*, exit::*, output::*};
