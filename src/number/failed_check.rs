//! The error for a result that fails its own check, where the library has no public error for it.

use std::fmt;

/// A chain or a formula did not pass its check, which is a bug in kinv. It holds what was found wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FailedCheck(pub(crate) &'static str);

impl fmt::Display for FailedCheck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a check failed: {}", self.0)
    }
}

impl std::error::Error for FailedCheck {}
