//! This module lists the columns that kinv uses, and the names by which a header, a JSON key or a word refers to them.

use std::fmt;

use crate::cli::meaning::{Role, as_letter};
use crate::cli::syntax::Name;

/// The number of values in a row with no header: the family, n, and either r or the exponent.
pub(super) const PLACES: usize = 3;

/// In `--columns`, the name of a column that is not used. Such a column is not even searched for doubts.
pub(super) const NOT_USED: &str = "-";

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

    /// The column that a *loose* name stands for: a plural, a name with a letter beside it as in `Exponent d`, or
    /// `dimension` for n. Such a name counts only where a row cannot be read without it.
    pub(super) fn named_loosely(name: &str) -> Option<Self> {
        let name = name.to_lowercase();
        let words = name.split([' ', '(', ')', '$', '~', ',']).filter(|word| !word.is_empty());
        let (letters, words): (Vec<&str>, Vec<&str>) = words.partition(|word| as_letter(word).is_some());
        let ([word], [] | [_]) = (&words[..], &letters[..]) else { return None };
        match word.strip_suffix('s').unwrap_or(word) {
            "dimension" => Some(Self::N),
            "familie" => Some(Self::Family),
            singular => Self::named(singular).filter(|_| singular.len() > 1),
        }
    }
}

/// Whether these are the columns of one of kinv's own default tables. Such a table shows letters and the field r, but
/// not the expression that they stood in.
pub(super) fn are_kinvs_own(names: &[impl AsRef<str>]) -> bool {
    const MARKS: [&[&str]; 5] = [
        &["exponent-degree", "invertible", "weight"],
        &["weight", "case", "inverse"],
        &["weight", "degree", "inverse"],
        &["known-as"],
        // Earlier releases wrote this.
        &["weight", "degree", "case"],
    ];
    MARKS.iter().any(|mark| names.windows(mark.len()).any(|run| run.iter().map(AsRef::as_ref).eq(mark.iter().copied())))
}

/// What a cell is taken as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Family,
    Exponent,
    Expect,
    /// The value of a letter, which may be n, r or the characteristic p.
    Letter(Name),
    Unused,
}

impl Use {
    /// What a cell with this name is for.
    pub(super) fn of_name(name: &str) -> Self {
        as_letter(name).map(Self::Letter).or(Column::named(name).map(Self::from)).unwrap_or(Self::Unused)
    }
}

impl From<Column> for Use {
    fn from(column: Column) -> Self {
        match column {
            Column::Family => Self::Family,
            Column::Exponent => Self::Exponent,
            Column::Expect => Self::Expect,
            Column::N => Self::Letter(Role::Degree.letter()),
            Column::R => Self::Letter(Role::Parameter.letter()),
            Column::Char => Self::Letter(Role::Characteristic.letter()),
        }
    }
}

/// The name that `--columns` takes.
impl fmt::Display for Use {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Family => f.write_str("family"),
            Self::Exponent => f.write_str("exponent"),
            Self::Expect => f.write_str("expect"),
            Self::Letter(letter) => f.write_str(&letter.spelled_out()),
            Self::Unused => f.write_str(NOT_USED),
        }
    }
}

/// The option that states these columns, such as `--columns -,n,exponent`. Unused ones at the end need no mention.
pub(super) fn columns_option(uses: &[Use]) -> String {
    let stated = &uses[..uses.iter().rposition(|&used| used != Use::Unused).map_or(0, |last| last + 1)];
    format!("--columns {}", Vec::from_iter(stated.iter().map(Use::to_string)).join(","))
}
