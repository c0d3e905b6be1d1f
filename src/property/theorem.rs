//! What is known about differential uniformity without measuring.

use crate::number::residue::Residue;
use crate::query::binary::Query;
use crate::query::error::Error;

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

    /// The theorem for the query's family, or else for a class of its exponent, at any n.
    pub fn about(query: &Query) -> Option<Self> {
        Self::about_member(query)
            .or_else(|| query.exponent().reduced().classes().iter().find_map(|class| class.theorem))
    }

    pub(crate) fn about_member(query: &Query) -> Option<Self> {
        query.member.and_then(|(family, member)| (family.uniformity)(member))
    }
}

/// Whether the map is APN, if that can be told without measuring. For the Gold and Kasami
/// families it always can.
pub fn is_apn_by_theorem(query: &Query) -> Option<bool> {
    if let Some(theorem) = Theorem::about(query) {
        return Some(theorem.uniformity == 2);
    }
    // A map that is linear on the subfield GF(2^d) has a constant derivative there.
    let terms = query.exponent().terms().iter().map(|term| (term.sign.into(), term.shift));
    if query.shape().is_some_and(|shape| shape.d > 1 && Residue::from_sum(terms, shape.d).weight() == 1) {
        return Some(false);
    }
    // An APN exponent is invertible exactly when n is odd.
    let invertible = match query.invert() {
        Ok(_) => true,
        Err(Error::NotInvertible(_)) => false,
        Err(_) => return None,
    };
    (invertible != (query.n() % 2 == 1)).then_some(false)
}
