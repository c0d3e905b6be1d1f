//! This file names the known exponents among the cyclic shifts of a residue, which form its cyclotomic coset.
//!
//! All exponents of a coset give equivalent maps, so a theorem about one holds for all. No search over r is needed:
//! each family reads its only possible r off the residue, and that one member is compared with the residue.

use std::fmt;

use super::theorem::Theorem;
use super::{ALL, Family, Member, RoleOfR};
use crate::number::{Exponent, Residue};

/// No exponent of a named family has more runs of ones than this.
pub(crate) const MAX_RUNS_OF_ONES: usize = 8;

/// A family's member that lies in an exponent's cyclotomic coset. It displays as `kasami:6` or `welch`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Class {
    /// The member's family.
    pub family: &'static Family,
    /// The member's r, at most n/2, if the family has one.
    pub r: Option<u64>,
    /// The member's differential uniformity, if n and r meet the conditions of one of the paper's tables.
    pub theorem: Option<Theorem>,
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.family.name)?;
        if let Some(r) = self.r {
            write!(f, ":{r}")?;
        }
        Ok(())
    }
}

/// The [`classes`] of an exponent. A dense exponent, which is held as its digits, has too many runs of ones to be in
/// any class, so its runs are never listed.
pub(crate) fn classes_of_exponent(exponent: &Exponent) -> Vec<Class> {
    if exponent.dense().is_some() { Vec::new() } else { classes(&exponent.reduced()) }
}

/// The members that are cyclic shifts of the residue, at most one for each family in the paper's two tables. A member
/// is listed even if its n and r do not meet a table's conditions. The time does not depend on n.
pub(crate) fn classes(residue: &Residue) -> Vec<Class> {
    if residue.ones.len() > MAX_RUNS_OF_ONES {
        return Vec::new();
    }
    ALL.iter().filter_map(|family| class_in(family, residue)).collect()
}

/// The member of this family that is a cyclic shift of the residue, if there is one.
fn class_in(family: &'static Family, residue: &Residue) -> Option<Class> {
    let n = residue.n;
    let r = (family.candidate_r)(residue)?;
    let is_valid_r = r <= n / 2 && (r == 0) == (family.r == RoleOfR::Absent);
    if !is_valid_r || !family.admits(n) {
        return None;
    }
    let member = Member::new(family, n, r);
    let is_shift = residue.as_shift_of(&member.exponent().reduced()).any(|(negative, _)| !negative);
    is_shift.then(|| Class { family, r: (r > 0).then_some(r), theorem: member.theorem() })
}
