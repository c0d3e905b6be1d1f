//! The choice of method modulo 2^n - 1. In odd characteristic there is only direct inversion.
//!
//! Each solver returns `None` for an exponent that is not of its kind, or whose digits it cannot reach.

use super::binary::Query;
use super::error::Error;
use crate::form::{Candidate, Proposal, Witness, polynomial, shifted, small};
use crate::number::{CommonFactor, Exponent, invert_directly};
use crate::system::{Limit, MAX_BIGINT_BITS};

/// A way to invert.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// From a formula. The time does not grow with n past one period of the digits, but for a small exponent whose
    /// period is not found, all n digits are made and checked.
    ClosedForm,
    /// By Euclid's algorithm on the whole numbers.
    Bigint,
}

/// Proposes by a closed form wherever there is one, and otherwise by direct inversion; or only by the method that is
/// `wanted`.
// A call would add about 1% to each row of a small sweep.
#[inline(always)]
pub(super) fn propose(query: &Query, wanted: Option<Method>) -> Result<(Method, Proposal), Error> {
    if wanted != Some(Method::Bigint)
        && let Some(proposal) = closed_form(query)?
    {
        return Ok((Method::ClosedForm, proposal));
    }
    if wanted == Some(Method::ClosedForm) {
        return Err(Error::NoClosedForm);
    }
    Ok((Method::Bigint, invert_directly(query.exponent())?.map(Candidate::Value)))
}

#[inline]
fn closed_form(query: &Query) -> Result<Option<Proposal>, Limit> {
    match &query.member {
        Some(member) => Ok(Some(member.propose())),
        None => Ok(closed_form_by_value(query.exponent())?.or_else(|| query.in_r.as_ref()?.propose(query.n()))),
    }
}

fn closed_form_by_value(exponent: &Exponent) -> Result<Option<Proposal>, Limit> {
    if has_too_many_terms(exponent) {
        return Ok(None);
    }
    let as_small = small::propose(exponent);
    // A small exponent's form comes first, unless its period is over 2^20 digits and it has as few terms as a family's
    // member. A family's or a polynomial's form then tells more, if there is one.
    let has_long_period = |proposal: &Proposal| matches!(proposal, Ok(Candidate::Reciprocal(q)) if q.has_long_period());
    if as_small.as_ref().is_some_and(|proposal| !(may_be_a_member(exponent) && has_long_period(proposal))) {
        return Ok(as_small);
    }
    if let Some(as_member) = shifted::propose(exponent) {
        return Ok(Some(as_member));
    }
    Ok(polynomial::propose(exponent)?.or(as_small))
}

/// Proposes whether there is an inverse, without finding its digits.
///
/// `None` within the bigint limit and for a family's member, where the question is left to [`propose`]. Also `None` if
/// the exponent is neither small nor a polynomial in 2^k.
pub(super) fn propose_verdict(query: &Query) -> Option<Result<Witness, CommonFactor>> {
    let exponent = query.exponent();
    if query.member.is_some() || exponent.n <= MAX_BIGINT_BITS {
        return None;
    }
    small::verdict(exponent).or_else(|| polynomial::verdict(exponent))
}

/// Spares a dense exponent the search for a form. A shift of ±q below 2^63 has at most 35 signed terms, and a
/// polynomial has far fewer than one in every 8 digits.
fn has_too_many_terms(exponent: &Exponent) -> bool {
    let terms = exponent.term_count() as u64;
    terms > 35 && 8 * terms > exponent.n
}

/// Whether the exponent has as few terms as a family's member. Up to n = 64 every exponent counts as small instead.
fn may_be_a_member(exponent: &Exponent) -> bool {
    exponent.term_count() <= 6 && exponent.n > 64
}
