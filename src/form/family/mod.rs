//! The named families of exponents.
//!
//! To add one, write a file like `welch.rs` and name it in `families!` below. Its command, batch
//! rows, self-test and class name all follow from that.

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

use super::{Candidate, ClosedForm, Proposal};
use crate::number::{CommonFactor, Exponent, Residue, Term};
use crate::pattern::Shape;
use polynomial_family::PolynomialFamily;
use theorem::Theorem;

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

/// What a family does with r.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RoleOfR {
    /// There is none: n decides the exponent.
    Absent,
    /// It must be given.
    Free,
    /// It may be given, and is otherwise n divided by this.
    FractionOfN(u64),
}

/// A family of exponents.
#[non_exhaustive]
pub struct Family {
    /// The name, in lower case.
    pub name: &'static str,
    /// Other names for it.
    pub aliases: &'static [&'static str],
    /// The exponent, in words for a person.
    pub formula: &'static str,
    /// What it does with r.
    pub r: RoleOfR,
    /// The labels of all its cases.
    pub cases: &'static [&'static str],
    /// Without a given r, n must be congruent to the first of these modulo the second.
    pub(crate) n_modulo: (u64, u64),
    pub(crate) terms: fn(Member) -> Vec<Term>,
    pub(crate) solve: fn(Member) -> Result<Box<ClosedForm>, CommonFactor>,
    /// Its definition, if it is a polynomial in 2^k.
    pub(crate) tied: &'static [PolynomialFamily],
    pub(crate) uniformity: fn(Member) -> Option<Theorem>,
    /// The only r ≤ n/2 whose exponent could be a cyclic shift of this one; 0 if there is no r.
    pub(crate) candidate_r: fn(&Residue) -> Option<u64>,
}

/// The parameters of one exponent, validated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub(crate) family: &'static Family,
    pub(crate) n: u64,
    /// As given, so perhaps above n; 0 if the family has none.
    pub(crate) r: u64,
    pub(crate) shape: Shape,
}

impl Member {
    pub(crate) fn new(family: &'static Family, n: u64, r: u64) -> Self {
        Self { family, n, r, shape: if r == 0 { Shape::natural(n) } else { Shape::new(n, r) } }
    }

    pub(crate) fn exponent(self) -> Exponent {
        Exponent::new(self.n, (self.family.terms)(self))
    }

    pub(crate) fn propose(self) -> Proposal {
        (self.family.solve)(self).map(|form| Candidate::Form(form, self.shape))
    }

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
        n % self.n_modulo.1 == self.n_modulo.0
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

const ANY_N: (u64, u64) = (0, 1);
const ODD_N: (u64, u64) = (1, 2);

/// The Gold and Kasami exponents stand under the same conditions in both of the paper's tables.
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
