//! This solver recognises an exponent that is given by its value, but is ± a cyclic shift of a family's member.
//!
//! Modulo 2^n - 1, multiplying by 2^h rotates the digits and negating flips them. So the inverse of ±2^h · l is the
//! inverse of l, rotated the other way and perhaps flipped, and the member's closed form serves.

use super::family::class::MAX_RUNS_OF_ONES;
use super::family::{self, Family, Member, RoleOfR};
use super::{BoxedForm, Candidate, Origin, Proposal};
use crate::number::{Exponent, Residue, Term};
use crate::pattern::Digit;

/// The most runs around the cycle, of ones and of zeros together, in an exponent of a family that has an r.
const MOST_CYCLIC_RUNS_WITH_R: usize = 6;

/// Proposes the member's own form, shifted; or the member's common factor, which a shift and a sign leave as it is.
/// `None` if the exponent is not ± a shift of any member.
pub(crate) fn propose(exponent: &Exponent) -> Option<Proposal> {
    if exponent.dense().is_some() {
        return None;
    }
    let shifted = shifted_member(&exponent.reduced())?;
    let form = (shifted.member.family.solve)(shifted.member);
    Some(form.map(|form| Candidate::Form(shifted.apply(form), shifted.member.shape)))
}

/// An exponent that is ±2^shift times that of a family's member.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shifted {
    pub(crate) member: Member,
    pub(crate) negative: bool,
    pub(crate) shift: u64,
}

/// Finds the first member, in the order of the families, of which the residue is ± a cyclic shift.
fn shifted_member(residue: &Residue) -> Option<Shifted> {
    if residue.ones.len() > MAX_RUNS_OF_ONES {
        return None;
    }
    let runs = residue.cyclic_runs();
    for &family in family::ALL {
        if family.r == RoleOfR::Absent {
            if family.admits(residue.n)
                && let Some(shifted) = as_shift_of_member(residue, family, 0)
            {
                return Some(shifted);
            }
        } else if runs.len() <= MOST_CYCLIC_RUNS_WITH_R {
            // A member's r is the length of one of its runs of equal digits, or one more.
            for r in runs.iter().flat_map(|&(_, len)| [len, len + 1]) {
                if let Some(shifted) = as_shift_of_member(residue, family, r) {
                    return Some(shifted);
                }
            }
        }
    }
    None
}

/// Writes the residue as ± a cyclic shift of the family's member with this r, if it is one.
fn as_shift_of_member(residue: &Residue, family: &'static Family, r: u64) -> Option<Shifted> {
    let member = Member::new(family, residue.n, r);
    let (negative, shift) = residue.as_shift_of(&member.exponent().reduced()).next()?;
    Some(Shifted { member, negative, shift })
}

impl Shifted {
    /// The exponent, written as the member's terms with the shift and the sign applied to each.
    pub(crate) fn exponent(self) -> Exponent {
        let unshifted = self.member.exponent();
        let n = unshifted.n;
        let sign = if self.negative { -1 } else { 1 };
        let shifted = |term: &Term| Term { sign: sign * term.sign, shift: (term.shift + self.shift) % n };
        Exponent::new(n, unshifted.terms().iter().map(shifted).collect::<Vec<_>>())
    }

    /// Turns the member's form into that of the shifted exponent.
    ///
    /// A shift moves the digits and leaves the carries. A minus sign flips the digits, and takes the sum of the signs
    /// of the member's terms off each carry.
    fn apply(self, mut form: BoxedForm) -> BoxedForm {
        form.inverse = form.inverse.shifted_down(self.member.shape, self.shift);
        if self.negative {
            let sum_of_signs: Digit = self.member.exponent().terms().iter().map(|term| term.sign).sum();
            form.inverse = form.inverse.map_rows(|row| row.map(&|digit| 1 - digit));
            form.carry = form.carry.map_rows(|row| row.map(&|carry| carry - sum_of_signs));
        }
        if self.member.r > 0 {
            form.parameters.push(("r", self.member.r));
        }
        form.origin = Origin::Shifted(self);
        form
    }
}
