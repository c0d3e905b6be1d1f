//! The process and its streams: output, progress, memory, exit status.

pub(crate) mod exit;
pub(crate) mod memory;
pub(crate) mod output;
pub(crate) mod patient;
pub(crate) mod progress;

pub(crate) use self::{exit::*, memory::*, output::*, patient::*};
