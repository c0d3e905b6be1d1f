//! Sentences whose words and formulas are marked as such, so that no writer has to guess.

use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Words(Cow<'static, str>),
    /// As it would be typed: `2^(t+1)`, `a_(i-j)`, `gcd(n, r)`.
    Formula(Cow<'static, str>),
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Prose {
    pub(crate) parts: &'static [Part],
    /// The parts, joined.
    pub(crate) plain: &'static str,
}

/// Formulas stand in brackets: `prose!(["n"] " is odd")`.
macro_rules! prose {
    (@part [$formula:literal]) => { $crate::form::prose::Part::Formula(std::borrow::Cow::Borrowed($formula)) };
    (@part $words:literal) => { $crate::form::prose::Part::Words(std::borrow::Cow::Borrowed($words)) };
    (@text [$formula:literal]) => { $formula };
    (@text $words:literal) => { $words };
    ($($part:tt)+) => {
        $crate::form::prose::Prose {
            parts: &[$($crate::form::prose::prose!(@part $part)),+],
            plain: concat!($($crate::form::prose::prose!(@text $part)),+),
        }
    };
}
pub(crate) use prose;
