//! This file names the sources of a known differential uniformity, which are the paper's two tables.
//!
//! Each family says which of its members a table covers.

/// A differential uniformity that is known by a theorem, and so needs no measuring.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Theorem {
    /// The differential uniformity, which is 2 for an APN map.
    pub uniformity: u64,
    /// Where the theorem is stated.
    pub source: &'static str,
}

impl Theorem {
    /// Table 1 lists the APN exponents for odd n.
    pub(crate) const TABLE_1: Self = Self { uniformity: 2, source: "Kölsch, Table 1" };
    /// The Gold, Kasami and Dobbertin exponents of Table 1 are APN at even n too, where they are not permutations.
    pub(crate) const TABLE_1_AT_EVEN_N: Self =
        Self { uniformity: 2, source: "Kölsch, Table 1, a row that also holds at even n" };
    /// Table 2 lists the permutations of uniformity 4 for even n.
    pub(crate) const TABLE_2: Self = Self { uniformity: 4, source: "Kölsch, Table 2" };
}
