//! The choice of method modulo 2^n - 1. It is made here and nowhere else.
//!
//! Each solver returns `None` for an exponent that is not of its kind, or whose digits it cannot reach.

use super::binary::Query;
use super::error::Error;
use super::question::Method;
use crate::form::{Candidate, Multiple, Proposal, polynomial, shifted, small};
use crate::number::{CommonFactor, Exponent, MAX_BIGINT_BITS, invert_directly};

/// A closed form wherever there is one, and otherwise direct inversion; or only the method that is `wanted`.
pub(super) fn propose(query: &Query, wanted: Option<Method>) -> Result<(Method, Proposal), Error> {
    if wanted != Some(Method::Bigint)
        && let Some(proposal) = closed_form(query)
    {
        return Ok((Method::ClosedForm, proposal));
    }
    if wanted == Some(Method::ClosedForm) {
        return Err(Error::NoClosedForm);
    }
    Ok((Method::Bigint, invert_directly(query.exponent())?.map(Candidate::Value)))
}

fn closed_form(query: &Query) -> Option<Proposal> {
    if let Some(member) = query.member {
        return Some(member.propose());
    }
    let exponent = query.exponent();
    if is_dense(exponent) {
        return None;
    }
    let by_its_terms = || shifted::propose(exponent).or_else(|| polynomial::propose(exponent));
    match small::propose(exponent) {
        // For 2^40 + 1, say, Gold's form tells more than a period of many millions of digits.
        Some(Ok(Candidate::Reciprocal(fraction))) if is_sparse(exponent) && fraction.has_long_period() => {
            by_its_terms().or(Some(Ok(Candidate::Reciprocal(fraction))))
        }
        Some(proposal) => Some(proposal),
        None => by_its_terms(),
    }
}

/// Whether there is an inverse, without its digits. Only past the bigint limit can that be known where they are not.
pub(super) fn propose_verdict(query: &Query) -> Option<Result<Multiple, CommonFactor>> {
    if query.member.is_some() || query.n() <= MAX_BIGINT_BITS {
        return None;
    }
    small::verdict(query.exponent()).or_else(|| polynomial::verdict(query.exponent()))
}

/// More terms than a shifted word can have, and too close together for any pattern.
fn is_dense(exponent: &Exponent) -> bool {
    let terms = exponent.terms().len() as u64;
    terms > 35 && 8 * terms > exponent.n
}

/// As few terms as a family's member has, modulo a number longer than a word.
fn is_sparse(exponent: &Exponent) -> bool {
    exponent.terms().len() <= 6 && exponent.n > 64
}
