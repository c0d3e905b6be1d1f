//! The choice of method modulo 2^n - 1. In odd characteristic there is only direct inversion.
//!
//! Each solver returns `None` for an exponent that is not of its kind, or whose digits it cannot reach.

use super::any::Method;
use super::binary::Query;
use super::error::Error;
use crate::form::{Candidate, Proposal, Witness, polynomial, shifted, small};
use crate::number::{CommonFactor, Exponent, Limit, MAX_BIGINT_BITS, invert_directly};

/// A closed form wherever there is one, and otherwise direct inversion; or only the method that is `wanted`.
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

fn closed_form(query: &Query) -> Result<Option<Proposal>, Limit> {
    if let Some(member) = query.member {
        return Ok(Some(member.propose()));
    }
    let exponent = query.exponent();
    if has_too_many_terms(exponent) {
        return Ok(None);
    }
    let as_small = small::propose(exponent);
    // A family's or a polynomial's form tells more than a period of over a million digits.
    let has_long_period = |proposal: &Proposal| matches!(proposal, Ok(Candidate::Reciprocal(q)) if q.has_long_period());
    if as_small.as_ref().is_some_and(|proposal| !(may_be_a_member(exponent) && has_long_period(proposal))) {
        return Ok(as_small);
    }
    if let Some(as_member) = shifted::propose(exponent) {
        return Ok(Some(as_member));
    }
    Ok(polynomial::propose(exponent)?.or(as_small))
}

/// Whether there is an inverse, without its digits. Only past the bigint limit can that be known where they are not.
pub(super) fn propose_verdict(query: &Query) -> Option<Result<Witness, CommonFactor>> {
    if query.member.is_some() || query.n() <= MAX_BIGINT_BITS {
        return None;
    }
    small::verdict(query.exponent()).or_else(|| polynomial::verdict(query.exponent()))
}

/// Spares a dense exponent the search for a form. A shift of ±q below 2^63 has at most 35 signed terms, and a
/// polynomial has far fewer than one in every 8 digits.
fn has_too_many_terms(exponent: &Exponent) -> bool {
    let terms = exponent.term_count() as u64;
    terms > 35 && 8 * terms > exponent.n
}

/// Whether it has as few terms as a family's member. Up to n = 64 every exponent counts as small instead.
fn may_be_a_member(exponent: &Exponent) -> bool {
    exponent.term_count() <= 6 && exponent.n > 64
}
