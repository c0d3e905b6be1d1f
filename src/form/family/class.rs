//! The known exponents among the cyclic shifts of a residue.

use std::fmt;

use super::theorem::Theorem;
use super::{ALL, Family, Member, RoleOfR};
use crate::number::{Exponent, Residue};

/// No exponent of a named family has more runs of ones than this.
pub(crate) const MOST_RUNS: usize = 8;

/// A known exponent. It displays as `kasami:6` or `welch`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Class {
    /// Its family.
    pub family: &'static Family,
    /// Its r, at most n/2, if the family has one.
    pub r: Option<u64>,
    /// Its uniformity, where n and r meet the conditions of a table.
    pub theorem: Option<Theorem>,
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.family.name)?;
        self.r.map_or(Ok(()), |r| write!(f, ":{r}"))
    }
}

/// The [`classes`] of an exponent. A dense one has too many runs of ones for any, so they are not listed.
pub(crate) fn classes_of_exponent(exponent: &Exponent) -> Vec<Class> {
    if exponent.dense().is_some() { Vec::new() } else { classes(&exponent.reduced()) }
}

/// Every exponent of the paper's two tables that lies in the coset, in time independent of n.
pub(crate) fn classes(residue: &Residue) -> Vec<Class> {
    if residue.ones.len() > MOST_RUNS {
        return Vec::new();
    }
    let n = residue.n;
    let class_in = |&family: &&'static Family| {
        let r = (family.candidate_r)(residue).filter(|&r| r <= n / 2 && (r == 0) == (family.r == RoleOfR::Absent))?;
        let member = family.admits(n).then(|| Member::new(family, n, r))?;
        let is_shift = residue.as_shift_of(&member.exponent().reduced()).any(|(negative, _)| !negative);
        is_shift.then(|| Class { family, r: (r > 0).then_some(r), theorem: member.theorem() })
    };
    ALL.iter().filter_map(class_in).collect()
}
