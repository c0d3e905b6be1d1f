//! The columns that kinv uses.

/// Without a header, a row has places for a family, n, and r or the exponent.
pub(super) const PLACES: usize = 3;

/// What a cell can say about a query.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Column {
    Family,
    N,
    R,
    Exponent,
    Char,
    Expect,
}

impl Column {
    pub(super) const ALL: [Self; 6] = [Self::Family, Self::N, Self::R, Self::Exponent, Self::Char, Self::Expect];

    /// Its own name first. Another one counts only in a header that lacks those before it.
    pub(super) fn names(self) -> &'static [&'static str] {
        match self {
            Self::Family => &["family"],
            Self::N => &["n"],
            Self::R => &["r"],
            Self::Exponent => &["exponent", "l"],
            Self::Char => &["char", "characteristic", "p", "prime"],
            Self::Expect => &["expect", "expected"],
        }
    }

    pub(super) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|column| column.names().iter().any(|known| known.eq_ignore_ascii_case(name)))
    }
}
