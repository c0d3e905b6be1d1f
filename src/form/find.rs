//! The closed form of an exponent that is given by its value alone.

use super::derived::tie::Tie;
use super::family::class::MOST_RUNS;
use super::family::{self, Member, RoleOfR};
use super::small::MAX_SMALL_TERMS;
use super::{ClosedForm, Origin};
use crate::number::{Exponent, Obstruction, Residue, Term};
use crate::pattern::Digit;

/// `None` if there is none.
pub(crate) fn find_form(exponent: &Exponent) -> Result<Option<ClosedForm>, Obstruction> {
    if exponent.terms.len() > MAX_SMALL_TERMS && 8 * exponent.terms.len() as u64 > exponent.n {
        return Ok(None);
    }
    let residue = exponent.reduced();
    if residue.ones.is_empty() {
        return Err(Obstruction::of_zero(exponent.n));
    }
    let solve = |found: Option<(Tie, _)>| found.map_or(Ok(None), |(tie, case)| tie.solve(case, exponent, false));
    if let Some(form) = solve(Tie::of_small(&residue))? {
        return Ok(Some(form));
    }
    match shifted_member(&residue) {
        Some(shifted) => (shifted.member.family.solve)(shifted.member).map(|form| Some(shifted.apply(form))),
        None => solve(Tie::of_terms(exponent)),
    }
}

/// Whether the exponent is tied to n and has an inverse, though its digits may be out of reach.
pub(crate) fn is_tied_and_invertible(exponent: &Exponent) -> bool {
    let tie = Tie::of_small(&exponent.reduced()).or_else(|| Tie::of_terms(exponent));
    tie.is_some_and(|(tie, _)| tie.derive(exponent.n).is_ok())
}

/// ±2^shift times the exponent of a family's member.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shifted {
    pub(crate) member: Member,
    pub(crate) negative: bool,
    pub(crate) shift: u64,
}

/// An r is the length of a run of equal digits, or one more.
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
        let Exponent { n, terms } = self.member.exponent();
        let sign = if self.negative { -1 } else { 1 };
        Exponent {
            n,
            terms: terms
                .iter()
                .map(|term| Term { sign: sign * term.sign, shift: (term.shift + self.shift) % n })
                .collect(),
        }
    }

    /// A shift moves the digits and leaves the carries. A minus sign flips the digits, and takes Σ t_j off the carries.
    fn apply(self, mut form: ClosedForm) -> ClosedForm {
        form.inverse = form.inverse.shifted_down(self.member.shape, self.shift);
        if self.negative {
            let total: Digit = self.member.exponent().terms.iter().map(|term| term.sign).sum();
            form.inverse = form.inverse.map_rows(|row| row.map(&|digit| 1 - digit));
            form.carry = form.carry.map_rows(|row| row.map(&|carry| carry - total));
        }
        form.parameters.extend((self.member.r > 0).then_some(("r", self.member.r)));
        ClosedForm { origin: Origin::Shifted(self), ..form }
    }
}
