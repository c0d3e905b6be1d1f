//! A term is a signed power of two. An exponent is written as a sum of terms, such as 2^8 - 2^4 + 1, and the
//! add-with-carry equations have one summand for each of them.

/// One term ±2^shift: a non-zero t_j of Kölsch's Theorem 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Term {
    /// 1 or -1.
    pub sign: i8,
    /// The power of two.
    pub shift: u64,
}

/// A list of terms, which needs no allocation for those of a family with an r.
pub(crate) type Terms = smallvec::SmallVec<[Term; 3]>;

/// The term +2^shift.
pub(crate) const fn plus(shift: u64) -> Term {
    Term { sign: 1, shift }
}

/// The term -2^shift.
pub(crate) const fn minus(shift: u64) -> Term {
    Term { sign: -1, shift }
}
