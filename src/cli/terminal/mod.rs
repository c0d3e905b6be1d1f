//! The process's dealings with its surroundings: the standard streams, the reasons to stop, and the exit status.
//!
//! Standard output holds only answers. Messages and the progress line go to standard error.

mod blocking;
mod capabilities;
pub(crate) mod exit;
mod message;
pub(crate) mod output;
pub(crate) mod progress;
mod remark;
mod stop;

pub(crate) use blocking::{Blocking, is_input_idle};
pub(crate) use message::{escaped, quoted, say, shell_word};
pub(crate) use output::Output;
pub(crate) use remark::Remark;
pub(crate) use stop::{Context, Culprit, Gap, Reason, Result, Stop, refuse, require};
