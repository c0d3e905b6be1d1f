//! kinv checks its own results before it hands them out.

/// A result, such as an addition chain or a formula, did not pass its check, which is a bug in kinv. The text says what
/// was found wrong. Callers see it as [`Error::FailedCheck`](crate::Error::FailedCheck).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FailedCheck(pub(crate) &'static str);
