//! What theorems say of a map's differential uniformity, without measuring it.
//!
//! A family's theorem covers every cyclic shift of its exponents. Two general facts rule out many other maps: an APN
//! map is not linear on any subfield larger than GF(2), and it is a permutation exactly when n is odd.

use crate::form::family::Member;
use crate::form::family::class::classes_of_exponent;
use crate::form::family::theorem::Theorem;
use crate::number::Residue;
use crate::query::{Error, Query};

/// The theorem for the query's family, or else for a class of its exponent, at any n.
pub(crate) fn theorem_about(query: &Query) -> Option<Theorem> {
    let of_class = || classes_of_exponent(query.exponent()).iter().find_map(|class| class.theorem);
    query.member.and_then(Member::theorem).or_else(of_class)
}

/// Whether the map is APN, if that can be told without measuring. For the Gold and Kasami
/// families it always can.
///
/// # Panics
/// If the exponent's inverse fails its proof, which would be a bug in this library.
pub fn is_apn_by_theorem(query: &Query) -> Option<bool> {
    if let Some(theorem) = theorem_about(query) {
        return Some(theorem.uniformity == 2);
    }
    // A map that is linear on the subfield GF(2^d) has a constant derivative there.
    if let Some(shape) = query.shape()
        && shape.d > 1
        && Residue::of_terms(query.exponent().terms(), shape.d).weight() == 1
    {
        return Some(false);
    }
    // An APN exponent is invertible exactly when n is odd.
    let invertible = match query.invert() {
        Ok(_) => true,
        Err(Error::NotInvertible(_)) => false,
        Err(Error::Limit(_)) => return None,
        Err(error) => panic!("{error}"),
    };
    (invertible != (query.n() % 2 == 1)).then_some(false)
}
