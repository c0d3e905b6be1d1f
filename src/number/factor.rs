//! An exponent has no inverse exactly when it shares a factor with the modulus. A solver reports that factor as a
//! [`CommonFactor`], which is only a claim until the gate in `proof` has checked it.

use std::fmt;

use num_bigint::BigUint;
use num_traits::One;

use super::exponent::Exponent;
use super::residue::Residue;
use super::sparse::{pieces, times_terms};
use super::term::{Term, minus, plus};
use crate::system::{Limit, require_bigint};

/// The length in bits of the longest factor that a message gives in decimal.
const SHOWN_BITS: u64 = 256;

/// A claimed common factor of an exponent and its modulus. It displays as the reason, followed by the factor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CommonFactor {
    /// Why there is no inverse, in words for the user.
    reason: &'static str,
    pub(crate) factor: Factor,
    /// A divisor P of n for which the factor divides 2^P - 1, so that the check can work modulo that shorter number.
    /// `None` stands for n itself.
    pub(crate) period: Option<u64>,
}

/// The value of a common factor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Factor {
    /// A factor that is written out.
    Number(BigUint),
    /// The factor `times` · Σ `terms`, with the highest term first. A factor such as 2^d + 1 can be far too long to
    /// write out.
    Sparse { terms: Vec<Term>, times: BigUint },
}

impl CommonFactor {
    /// A factor that was found by computing a gcd.
    pub(crate) fn computed(factor: BigUint) -> Self {
        Self { reason: "the exponent and the modulus are not coprime", factor: Factor::Number(factor), period: None }
    }

    /// A factor that a theorem gives: the sum of `terms`, highest first, which divides 2^period - 1.
    pub(crate) fn sparse(reason: &'static str, terms: &[Term], period: u64) -> Self {
        let factor = if terms[0].shift < 62 {
            let value: i64 = terms.iter().map(|term| i64::from(term.sign) << term.shift).sum();
            Factor::Number(value.unsigned_abs().into())
        } else {
            Factor::Sparse { terms: terms.to_vec(), times: BigUint::ONE }
        };
        Self { reason, factor, period: Some(period) }
    }

    /// A factor of an exponent and a modulus that are both polynomials in a power of two.
    ///
    /// `terms` add up to the value of a polynomial that divides both. `times` is a further common factor of the two
    /// quotients.
    pub(crate) fn polynomial(terms: Vec<Term>, times: BigUint) -> Self {
        Self { reason: "the two share a polynomial factor", factor: Factor::Sparse { terms, times }, period: None }
    }

    /// The factor 2^n - 1 itself, for an exponent that is a multiple of it.
    pub(crate) fn of_zero(n: u64) -> Self {
        Self::sparse("the exponent is 0 modulo 2^n - 1", &[plus(n), minus(0)], n)
    }

    /// The factor as a bigint, unless it is too long to hold.
    pub(crate) fn value(&self) -> Result<BigUint, Limit> {
        match &self.factor {
            Factor::Number(value) => Ok(value.clone()),
            Factor::Sparse { terms, times } => {
                let product = multiplied_out(terms, times);
                require_bigint(product.terms()[0].shift)?;
                product.reduced().value()
            }
        }
    }
}

/// The product `times` · Σ `terms` as signed terms. It is an [`Exponent`] with an n so large that nothing is reduced.
fn multiplied_out(terms: &[Term], times: &BigUint) -> Exponent {
    let n = terms[0].shift + times.bits() + 2;
    if times.is_one() {
        return Exponent::new(n, terms.to_vec());
    }
    let times: Vec<_> = pieces(1, times, 0).collect();
    Exponent::new(n, Residue::from_sum(times_terms(&times, terms), n).non_adjacent_form())
}

impl fmt::Display for CommonFactor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; common factor ", self.reason)?;
        match &self.factor {
            Factor::Number(value) if value.bits() > SHOWN_BITS => write!(f, "of {} bits", value.bits()),
            Factor::Sparse { terms, times } if terms[0].shift + times.bits() > SHOWN_BITS + 1 => {
                multiplied_out(terms, times).fmt(f)
            }
            _ => self.value().map_err(|_| fmt::Error)?.fmt(f),
        }
    }
}
