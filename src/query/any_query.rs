//! A query in either characteristic. Families exist only for p = 2.

use std::sync::Arc;

use num_bigint::{BigUint, Sign};

use super::any_inverse::AnyInverse;
use super::binary::Query;
use super::error::Error;
use super::in_r::WrittenInR;
use super::method::{Method, propose, propose_verdict};
use super::odd;
use super::odd_reading::OddReading;
use crate::form::family::Family;
use crate::number::Polynomial;
use crate::pattern::Shape;
use crate::proof::{Obstruction, Provable, Proved, prove};
use crate::system::Limit;

/// An exponent and a modulus p^n - 1, in either characteristic. Make one from a [`Query`] or an [`odd::Query`].
///
/// ```
/// let cube: kinv::AnyQuery = kinv::Query::power(&3.into(), 7)?.into();
/// assert!(kinv::sbox::Properties::of(&cube).is_apn()?);
/// # Ok::<(), kinv::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum AnyQuery {
    /// p is 2.
    Binary(Query),
    /// p is odd. It is boxed so that a binary query stays cheap to move.
    Odd(Box<odd::Query>),
}

/// What the gate has proved of a query, and the method that proposed it.
pub(crate) struct Outcome<'q> {
    pub(crate) method: Method,
    /// The inverse, or why there is none.
    pub(crate) inverse: Result<AnyInverse<'q>, Obstruction>,
}

/// Whether there is an inverse, as the gate has proved it without the digits.
pub(crate) enum Verdict {
    Invertible,
    NotInvertible(Obstruction),
}

impl<C: Provable> From<Result<Proved<C>, Obstruction>> for Verdict {
    fn from(proved: Result<Proved<C>, Obstruction>) -> Self {
        proved.map_or_else(Self::NotInvertible, |_| Self::Invertible)
    }
}

impl From<Query> for AnyQuery {
    fn from(query: Query) -> Self {
        Self::Binary(query)
    }
}

impl From<odd::Query> for AnyQuery {
    fn from(query: odd::Query) -> Self {
        Self::Odd(Box::new(query))
    }
}

impl AnyQuery {
    pub(crate) fn is_odd(&self) -> bool {
        matches!(self, Self::Odd(_))
    }

    pub(crate) fn n(&self) -> u64 {
        match self {
            Self::Binary(query) => query.n(),
            Self::Odd(query) => query.n(),
        }
    }

    /// The prime p.
    pub(crate) fn characteristic(&self) -> BigUint {
        match self {
            Self::Binary(_) => 2_u32.into(),
            Self::Odd(query) => query.prime().value().clone(),
        }
    }

    /// The length of the modulus in binary.
    pub(crate) fn width(&self) -> u64 {
        match self {
            Self::Binary(query) => query.n(),
            Self::Odd(query) => query.exponent.modulus().bits(),
        }
    }

    /// r as given, if the exponent is a member of a family that has one.
    pub(crate) fn r(&self) -> Option<u64> {
        match self {
            Self::Binary(query) => query.r(),
            Self::Odd(_) => None,
        }
    }

    /// Records that an exponent which is no family's has the parameter r, and is this `polynomial` at p^r if one is
    /// given.
    pub(crate) fn write_in_r(&mut self, r: u64, polynomial: Option<Arc<Polynomial>>) {
        let in_r = match self {
            Self::Binary(query) => &mut query.in_r,
            Self::Odd(query) => &mut query.in_r,
        };
        *in_r = Some(Box::new(WrittenInR { r, polynomial }));
    }

    /// The parameter of an exponent that is no family's, if it has one.
    pub(crate) fn in_r(&self) -> Option<&WrittenInR> {
        match self {
            Self::Binary(query) => query.in_r.as_deref(),
            Self::Odd(query) => query.in_r.as_deref(),
        }
    }

    /// The F for which an exponent that is no family's is written as F(p^r), if there is one.
    pub(crate) fn polynomial(&self) -> Option<&Polynomial> {
        self.in_r()?.polynomial.as_deref()
    }

    /// Whether there is such an F, and the carries in natural order go with other terms than its coefficients.
    pub(crate) fn has_other_terms_in_r(&self) -> bool {
        match self {
            Self::Binary(query) => query.has_other_terms_in_r(),
            Self::Odd(query) => query.has_other_terms_in_r(),
        }
    }

    /// The shape of the r-matrices, for a family's r or any other exponent's.
    pub(crate) fn matrix_shape(&self) -> Option<Shape> {
        self.shape().or_else(|| self.in_r().map(|in_r| Shape::new(self.n(), in_r.r)))
    }

    /// The largest n at which this exponent has r-matrices, if its own n is larger.
    pub(crate) fn exceeded_matrix_limit(&self) -> Option<u64> {
        let max_n = self.in_r()?.max_written_n(&self.characteristic());
        let has_form = || matches!(self, Self::Binary(query) if query.propose_matrices().is_some());
        (self.n() > max_n && !has_form()).then_some(max_n)
    }

    /// The shape of the r-matrix, if the exponent is a member of a family that has an r.
    pub(crate) fn shape(&self) -> Option<Shape> {
        match self {
            Self::Binary(query) => query.shape(),
            Self::Odd(_) => None,
        }
    }

    /// The family, unless the exponent was given by its value.
    pub(crate) fn family(&self) -> Option<&'static Family> {
        match self {
            Self::Binary(query) => query.family(),
            Self::Odd(_) => None,
        }
    }

    /// The command that asks this query: a family's name, or `exp`.
    pub(crate) fn family_name(&self) -> &'static str {
        self.family().map_or("exp", |family| family.name)
    }

    /// The exponent, reduced modulo p^n - 1.
    pub(crate) fn exponent_value(&self) -> Result<BigUint, Limit> {
        match self {
            Self::Binary(query) => query.exponent().value(),
            Self::Odd(query) => Ok(query.exponent().clone()),
        }
    }

    /// The sum of the reduced exponent's digits in base p, which is the algebraic degree of the map.
    pub(crate) fn exponent_degree(&self) -> BigUint {
        match self {
            Self::Binary(query) => query.exponent().weight().into(),
            Self::Odd(query) => query.exponent.significant_digits().degree(),
        }
    }

    /// The least member of the exponent's cyclotomic coset.
    pub(crate) fn exponent_leader(&self) -> Result<BigUint, Limit> {
        match self {
            Self::Binary(query) => query.exponent().coset_leader(),
            Self::Odd(query) => Ok(query.exponent.significant_digits().leader().0),
        }
    }

    /// The size of the exponent's cyclotomic coset.
    pub(crate) fn coset_size(&self) -> u64 {
        match self {
            Self::Binary(query) => query.exponent().coset_size(),
            Self::Odd(query) => query.exponent.coset_size(),
        }
    }

    /// Whether the exponent is 0 before it is reduced. x^0 and x^(p^n - 1) differ at x = 0.
    pub(crate) fn is_constant(&self) -> bool {
        match self {
            Self::Binary(query) => query.is_constant,
            Self::Odd(query) => query.exponent.given.sign() == Sign::NoSign,
        }
    }

    /// Inverts by the method that is `wanted`, or else by the best there is.
    #[inline]
    pub(crate) fn solve(&self, wanted: Option<Method>) -> Result<Outcome<'_>, Error> {
        match self {
            Self::Binary(query) => {
                let (method, proposal) = propose(query, wanted)?;
                Ok(Outcome { method, inverse: query.pass_gate(proposal)?.map(AnyInverse::Binary) })
            }
            Self::Odd(_) if wanted == Some(Method::ClosedForm) => Err(Error::NoClosedForm),
            Self::Odd(query) => {
                let inverse = OddReading::solve(query)?.map(|reading| AnyInverse::Odd(Box::new(reading)));
                Ok(Outcome { method: Method::Bigint, inverse })
            }
        }
    }

    /// Whether there is an inverse, where that can be proved far more cheaply than by finding it.
    pub(crate) fn verdict(&self) -> Result<Option<Verdict>, Error> {
        Ok(match self {
            Self::Binary(query) => {
                let proposal = propose_verdict(query);
                proposal.map(|proposal| prove(query.exponent(), proposal)).transpose()?.map(Verdict::from)
            }
            Self::Odd(query) => {
                let proposal = query.propose_verdict()?;
                proposal.map(|proposal| prove(&query.exponent, proposal)).transpose()?.map(Verdict::from)
            }
        })
    }
}
