//! Sentences whose words and formulas are marked as such, so that no writer has to guess.

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Part<Text> {
    Words(Text),
    /// As it would be typed: `2^(t+1)`, `a_(i-j)`, `gcd(n, r)`.
    Formula(Text),
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Prose {
    pub(crate) parts: &'static [Part<&'static str>],
    /// The parts, joined.
    pub(crate) plain: &'static str,
}

/// Formulas stand in brackets: `prose!(["n"] " is odd")`.
macro_rules! prose {
    (@part [$formula:literal]) => { $crate::form::prose::Part::Formula($formula) };
    (@part $words:literal) => { $crate::form::prose::Part::Words($words) };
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
