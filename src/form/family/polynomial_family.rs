//! This file solves the families whose exponent is a polynomial in w = 2^k: Welch, Niho and Dobbertin.
//!
//! Such a family has no r, and states only its polynomial. Its [`terms`] and its inverse both follow from that, the
//! inverse by way of [`crate::form::derived`].

use super::Member;
use crate::form::derived::polynomial_exponent::{Monomial, PolynomialExponent};
use crate::form::{BoxedForm, Case};
use crate::number::{CommonFactor, Term, Terms};

/// The members of a family that have n = mk + c, as one polynomial in w = 2^k. Niho needs two of these.
pub(crate) struct PolynomialFamily {
    pub(crate) case: Case,
    /// The m and c of n = mk + c.
    pub(crate) n: (u64, u64),
    /// The variable in the family's usual formula, as (name, stride, residue). Its value is `stride · k + residue`.
    pub(crate) letter: (char, u64, u64),
    /// The terms of the polynomial. Each becomes one signed term of the exponent.
    pub(crate) monomials: &'static [Monomial],
}

/// The source of the Welch, Niho and Dobbertin inverses, as Kölsch's Table 1 credits them.
pub(super) const KYUREGHYAN_SUDER: &str = "derived, and known from Kyureghyan and Suder";

impl PolynomialFamily {
    /// The polynomial that covers the member's n.
    fn of(Member { family, n, .. }: Member) -> &'static Self {
        family
            .polynomials
            .iter()
            .find(|definition| definition.covers(n))
            .expect("the definitions cover every n of the family")
    }

    /// Whether n is mk + c for some k.
    fn covers(&self, n: u64) -> bool {
        let (m, c) = self.n;
        n % m == c
    }

    /// The exponent as a polynomial, for every k.
    pub(crate) fn exponent(&self) -> PolynomialExponent {
        let (m, c) = self.n;
        PolynomialExponent::new(m, c, 0, self.monomials)
    }
}

/// The signed terms of a member's exponent: its monomials at w = 2^k.
pub(super) fn terms(member: Member) -> Terms {
    let PolynomialFamily { n: (m, _), monomials, .. } = PolynomialFamily::of(member);
    let k = member.n / m;
    monomials.iter().map(|&Monomial { sign, offset, power }| Term { sign, shift: power * k + offset }).collect()
}

/// Derives the closed form of a member's inverse from its polynomial, or else a common factor.
pub(super) fn solve(member: Member) -> Result<BoxedForm, CommonFactor> {
    let definition = PolynomialFamily::of(member);
    let invertible = definition.exponent().derive(member.n)?;
    Ok(invertible.form(&definition.case, &member.exponent()))
}
