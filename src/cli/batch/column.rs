//! This module lists the columns that kinv uses, and the names by which a header, a JSON key or a word refers to them.

/// The number of values in a row with no header: the family, n, and either r or the exponent.
pub(super) const PLACES: usize = 3;

/// What a cell can say about a query.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Column {
    Family,
    N,
    R,
    Exponent,
    /// The characteristic.
    Char,
    /// A claimed inverse, which is compared with the answer.
    Expect,
}

impl Column {
    pub(super) const ALL: [Self; 6] = [Self::Family, Self::N, Self::R, Self::Exponent, Self::Char, Self::Expect];

    /// The names of the column. Messages use the first. If a header has several of these names, only the one that
    /// comes first in this list is the column.
    pub(super) fn names(self) -> &'static [&'static str] {
        match self {
            Self::Family => &["family"],
            Self::N => &["n"],
            Self::R => &["r"],
            Self::Exponent => &["exponent", "l", "d"],
            Self::Char => &["char", "characteristic", "p", "prime"],
            Self::Expect => &["expect", "expected"],
        }
    }

    /// The column that has this name, in any letter case.
    pub(super) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|column| column.names().iter().any(|known| known.eq_ignore_ascii_case(name)))
    }
}

/// Whether these are the columns of one of kinv's own default tables. Such a table shows letters and the field r, but
/// not the expression that they stood in.
pub(super) fn are_kinvs_own(names: &[impl AsRef<str>]) -> bool {
    let is_mark = |names: &[_]| {
        matches!(
            [0, 1, 2].map(|place| AsRef::<str>::as_ref(&names[place])),
            ["weight", "degree", "case" | "inverse"] | ["exponent-degree", "invertible", "weight"]
        )
    };
    names.windows(3).any(is_mark)
}
