//! This file holds sentences in which words and formulas are marked as such.
//!
//! The same sentence is printed as text and as LaTeX, and the marks save a writer from guessing what is mathematics.

use std::borrow::Cow;

/// A piece of a sentence: either plain words or one formula.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Words(Cow<'static, str>),
    /// A formula as it would be typed: `2^(t+1)`, `a_(i-j)`, `gcd(n, r)`.
    Formula(Cow<'static, str>),
}

/// A fixed sentence, both in its marked parts and as one string.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Prose {
    pub(crate) parts: &'static [Part],
    /// The text of all the parts, joined.
    pub(crate) plain: &'static str,
}

/// Makes a [`Prose`] from string literals, of which the formulas stand in brackets: `prose!(["n"] " is odd")`.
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
