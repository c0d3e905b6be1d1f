//! An exponent that is given by its value, and turns out to be ± a cyclic shift of a family's member.

use super::family::class::MOST_RUNS;
use super::family::{self, Member, RoleOfR};
use super::{Candidate, ClosedForm, Origin, Proposal};
use crate::number::{Exponent, Residue, Term};
use crate::pattern::Digit;

/// The member's own form, shifted; or its common factor, which a shift and a sign leave as it is.
pub(crate) fn propose(exponent: &Exponent) -> Option<Proposal> {
    if exponent.dense().is_some() {
        return None;
    }
    let shifted = shifted_member(&exponent.reduced())?;
    let form = (shifted.member.family.solve)(shifted.member);
    Some(form.map(|form| Candidate::Form(shifted.apply(form), shifted.member.shape)))
}

/// ±2^shift times the exponent of a family's member.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shifted {
    pub(crate) member: Member,
    pub(crate) negative: bool,
    pub(crate) shift: u64,
}

/// The member that the residue is ± a shift of, if any. Its r would be the length of a run of equal digits, or one
/// more.
fn shifted_member(residue: &Residue) -> Option<Shifted> {
    let (n, runs) = (residue.n, (residue.ones.len() <= MOST_RUNS).then(|| residue.cyclic_runs())?);
    family::ALL.iter().find_map(|&family| {
        let rs: Vec<u64> = match family.r {
            RoleOfR::Absent => family.admits(n).then_some(0).into_iter().collect(),
            _ => runs.iter().filter(|_| runs.len() <= 6).flat_map(|&(_, len)| [len, len + 1]).collect(),
        };
        rs.into_iter().map(|r| Member::new(family, n, r)).find_map(|member| {
            let (negative, shift) = residue.as_shift_of(&member.exponent().reduced()).next()?;
            Some(Shifted { member, negative, shift })
        })
    })
}

impl Shifted {
    /// The member's terms, shifted and signed.
    pub(crate) fn exponent(self) -> Exponent {
        let unshifted = self.member.exponent();
        let n = unshifted.n;
        let sign = if self.negative { -1 } else { 1 };
        let shifted = |term: &Term| Term { sign: sign * term.sign, shift: (term.shift + self.shift) % n };
        Exponent::new(n, unshifted.terms().iter().map(shifted).collect())
    }

    /// A shift moves the digits and leaves the carries. A minus sign flips the digits, and takes Σ t_j off the carries.
    fn apply(self, mut form: Box<ClosedForm>) -> Box<ClosedForm> {
        form.inverse = form.inverse.shifted_down(self.member.shape, self.shift);
        if self.negative {
            let total: Digit = self.member.exponent().terms().iter().map(|term| term.sign).sum();
            form.inverse = form.inverse.map_rows(|row| row.map(&|digit| 1 - digit));
            form.carry = form.carry.map_rows(|row| row.map(&|carry| carry - total));
        }
        form.parameters.extend((self.member.r > 0).then_some(("r", self.member.r)));
        form.origin = Origin::Shifted(self);
        form
    }
}
