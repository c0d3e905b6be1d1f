//! The differential uniformities in the paper's two tables.

/// A known differential uniformity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Theorem {
    /// The uniformity.
    pub uniformity: u64,
    /// Where it is stated.
    pub source: &'static str,
}

impl Theorem {
    pub(crate) const TABLE_1: Self = Self { uniformity: 2, source: "Kölsch, Table 1" };
    /// The Gold, Kasami and Dobbertin rows need no odd n; they are just not permutations there.
    pub(crate) const TABLE_1_AT_EVEN_N: Self =
        Self { uniformity: 2, source: "Kölsch, Table 1, a row that also holds at even n" };
    pub(crate) const TABLE_2: Self = Self { uniformity: 4, source: "Kölsch, Table 2" };
}
