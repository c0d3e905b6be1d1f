//! This module lists the named families of exponents, and says what each must provide.
//!
//! A [`Family`] is a table of facts and functions, and a [`Member`] is one exponent of a family, at a given n and r.
//! Each family's file fills in one such table, so those files and this one import each other. To add a family, write a
//! file like `gold.rs`, or like `welch.rs` if the exponent is a polynomial in 2^k, and name it in `families!` below.
//! Its command, batch rows, self-test and class name all follow from that.

mod bracken_leander;
pub(crate) mod class;
mod dobbertin;
mod gold;
mod inverse;
mod kasami;
mod mersenne;
mod niho;
pub(crate) mod polynomial_family;
pub(crate) mod theorem;
mod welch;

use std::fmt;

use super::{BoxedForm, Candidate, Proposal};
use crate::number::{CommonFactor, Exponent, Residue, Terms};
use crate::pattern::Shape;
use polynomial_family::PolynomialFamily;
use theorem::Theorem;

/// Exports each family's static, and lists them all in [`ALL`].
macro_rules! families {
    ($($module:ident::$family:ident),+ $(,)?) => {
        $(pub use $module::$family;)+

        /// Every family.
        pub static ALL: &[&Family] = &[$(&$family),+];
    };
}

families![
    gold::GOLD,
    kasami::KASAMI,
    bracken_leander::BRACKEN_LEANDER,
    mersenne::MERSENNE,
    welch::WELCH,
    niho::NIHO,
    dobbertin::DOBBERTIN,
    inverse::INVERSE,
];

/// Whether a family's exponent has a parameter r, and whether a query must give it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RoleOfR {
    /// The family has no r: n decides the exponent.
    Absent,
    /// A query must give r.
    Free,
    /// A query may give r, which is otherwise n divided by this number.
    FractionOfN(u64),
}

/// A family of exponents.
#[non_exhaustive]
pub struct Family {
    /// The name, in lower case.
    pub name: &'static str,
    /// Other names for the family.
    pub aliases: &'static [&'static str],
    /// The exponent, written for a person to read.
    pub formula: &'static str,
    /// Whether the family has an r, and whether a query must give it.
    pub r: RoleOfR,
    /// The labels of all the cases of the family's closed form.
    pub cases: &'static [&'static str],
    /// A pair (residue, modulus): if no r is given, n must be congruent to the residue.
    pub(crate) n_congruence: (u64, u64),
    /// Gives the signed powers of two that add up to a member's exponent.
    pub(crate) terms: fn(Member) -> Terms,
    /// Gives the closed form of a member's inverse, or a factor that the exponent shares with 2^n - 1.
    pub(crate) solve: fn(Member) -> Result<BoxedForm, CommonFactor>,
    /// The exponent as a polynomial in 2^k, with one entry for each class of n. Empty unless the family is defined so.
    pub(crate) polynomials: &'static [PolynomialFamily],
    /// Gives a member's differential uniformity, if one of the paper's tables states it.
    pub(crate) uniformity: fn(Member) -> Option<Theorem>,
    /// Gives the only r ≤ n/2 whose member could be a cyclic shift of the residue, or 0 if the family has no r. The
    /// caller still compares the two. `None` rules the family out.
    pub(crate) candidate_r: fn(&Residue) -> Option<u64>,
}

/// One exponent of a family, given by an n and an r that have been validated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub(crate) family: &'static Family,
    pub(crate) n: u64,
    /// The r as it was given, so perhaps above n. It is 0 if the family has no r.
    pub(crate) r: u64,
    /// The shape of the r-matrix, with the paper's d, m and e. Without an r, it is one row of n digits.
    pub(crate) shape: Shape,
}

impl Member {
    pub(crate) fn new(family: &'static Family, n: u64, r: u64) -> Self {
        Self { family, n, r, shape: if r == 0 { Shape::natural(n) } else { Shape::new(n, r) } }
    }

    pub(crate) fn exponent(self) -> Exponent {
        Exponent::new(self.n, (self.family.terms)(self))
    }

    /// Proposes the family's closed form of the inverse, or a common factor.
    #[inline]
    pub(crate) fn propose(&self) -> Proposal {
        (self.family.solve)(*self).map(|form| Candidate::Form(form, self.shape))
    }

    /// The member's differential uniformity, if one of the paper's tables states it.
    pub(crate) fn theorem(self) -> Option<Theorem> {
        (self.family.uniformity)(self)
    }
}

impl Family {
    /// The family with this name or alias.
    pub fn find(name: &str) -> Option<&'static Self> {
        ALL.iter().copied().find(|family| family.name == name || family.aliases.contains(&name))
    }

    /// Whether the family has a member at this n when no r is given.
    pub fn admits(&self, n: u64) -> bool {
        let (residue, modulus) = self.n_congruence;
        n % modulus == residue
    }
}

impl fmt::Debug for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

impl PartialEq for Family {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Family {}

/// The [`Family::n_congruence`] of a family that has a member at every n.
const ANY_N: (u64, u64) = (0, 1);
/// The [`Family::n_congruence`] of a family that has a member only at odd n.
const ODD_N: (u64, u64) = (1, 2);

/// The uniformity of a Gold or Kasami exponent. Both of the paper's tables have the same conditions for the two: the
/// uniformity is 2 for d = 1, and 4 for d = 2 and odd m.
fn gold_or_kasami_uniformity(Member { shape, .. }: Member) -> Option<Theorem> {
    match (shape.d, shape.m % 2) {
        (1, 1) => Some(Theorem::TABLE_1),
        (1, _) => Some(Theorem::TABLE_1_AT_EVEN_N),
        (2, 1) => Some(Theorem::TABLE_2),
        _ => None,
    }
}

#[cfg(test)]
mod tests;
