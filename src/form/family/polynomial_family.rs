//! A family with no r that is a polynomial in 2^k: its definition is all that it needs.

use super::Member;
use crate::form::derived::polynomial_exponent::{Monomial, PolynomialExponent};
use crate::form::{Case, ClosedForm};
use crate::number::{CommonFactor, Term};

/// The members with n = mk + c. The family's own letter is `stride · k + residue`.
pub(crate) struct PolynomialFamily {
    pub(crate) case: Case,
    pub(crate) n: (u64, u64),
    pub(crate) letter: (char, u64, u64),
    pub(crate) monomials: &'static [Monomial],
}

/// Kölsch's Table 1 credits them with the Welch, Niho and Dobbertin inverses.
pub(super) const KYUREGHYAN_SUDER: &str = "derived, and known from Kyureghyan and Suder";

impl PolynomialFamily {
    fn of(Member { family, n, .. }: Member) -> &'static Self {
        family.tied.iter().find(|tied| n % tied.n.0 == tied.n.1).expect("the definitions cover every n of the family")
    }

    pub(crate) fn exponent(&self) -> PolynomialExponent {
        PolynomialExponent::new(self.n.0, self.n.1, 0, self.monomials)
    }
}

pub(super) fn terms(member: Member) -> Vec<Term> {
    let PolynomialFamily { n: (m, _), monomials, .. } = PolynomialFamily::of(member);
    monomials.iter().map(|&(sign, offset, power)| Term { sign, shift: power * (member.n / m) + offset }).collect()
}

pub(super) fn solve(member: Member) -> Result<Box<ClosedForm>, CommonFactor> {
    let tied = PolynomialFamily::of(member);
    Ok(tied.exponent().derive(member.n)?.form(&tied.case, &member.exponent()))
}
