//! A family with no r that is a polynomial in 2^k: its definition is all that it needs.

use super::Member;
use crate::form::derived::tie::{Monomial, Tie};
use crate::form::{Case, ClosedForm};
use crate::number::{CommonFactor, Term};

/// The members with n = mk + c. The family's own letter is `stride · k + residue`.
pub(crate) struct Tied {
    pub(crate) case: Case,
    pub(crate) n: (u64, u64),
    pub(crate) letter: (char, u64, u64),
    pub(crate) monomials: &'static [Monomial],
}

/// Kölsch's Table 1 credits them with the Welch, Niho and Dobbertin inverses.
pub(super) const KYUREGHYAN_SUDER: &str = "derived, and known from Kyureghyan and Suder";

impl Tied {
    fn of(Member { family, n, .. }: Member) -> &'static Self {
        family.tied.iter().find(|tied| n % tied.n.0 == tied.n.1).expect("the definitions cover every n of the family")
    }

    pub(crate) fn tie(&self) -> Tie {
        Tie::new(self.n.0, self.n.1, 0, self.monomials)
    }
}

pub(super) fn terms(member: Member) -> Vec<Term> {
    let Tied { n: (m, _), monomials, .. } = Tied::of(member);
    monomials.iter().map(|&(sign, offset, power)| Term { sign, shift: power * (member.n / m) + offset }).collect()
}

pub(super) fn solve(member: Member) -> Result<Box<ClosedForm>, CommonFactor> {
    let tied = Tied::of(member);
    Ok(tied.tie().derive(member.n)?.form(&tied.case, &member.exponent()))
}
