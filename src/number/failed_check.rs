//! kinv checks its own results before it prints them. This is the error for a result that fails its check, where the
//! library has no public error for that.

use std::fmt;

/// A result, such as an addition chain or a formula, did not pass its check, which is a bug in kinv. The text says what
/// was found wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FailedCheck(pub(crate) &'static str);

impl fmt::Display for FailedCheck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a check failed: {}", self.0)
    }
}

impl std::error::Error for FailedCheck {}
