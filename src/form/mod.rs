//! The solvers that give a closed form: an inverse and its carry sequence as values of constant size.

pub(crate) mod derived;
pub(crate) mod family;
pub(crate) mod polynomial;
mod propagate;
mod proposal;
pub(crate) mod prose;
pub(crate) mod shifted;
pub(crate) mod small;

use std::borrow::Cow;

use smallvec::SmallVec;

use crate::number::{Exponent, Limit, Term, require_memory};
use crate::pattern::{Matrix, RowGroup, Runs, notation};
use derived::Identity;
use derived::polynomial_exponent::PolynomialExponent;
use propagate::propagate;
use prose::Prose;
use shifted::Shifted;

pub(crate) use proposal::{Candidate, Proposal, Witness};

/// One case of a proposition, or one formula.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case {
    /// The short name, such as `5b`.
    pub label: &'static str,
    /// Where the form comes from.
    pub source: &'static str,
    /// When it applies, in the symbols of [`Derivation::parameters`].
    pub condition: &'static str,
    /// The departures from the printed text that it relies on.
    pub corrections: &'static [&'static str],
    /// The last two again, with their formulas marked.
    pub(crate) marked: (Prose, &'static [Prose]),
}

/// The label, the source, the condition as for `prose!`, and after a semicolon the corrections.
macro_rules! case {
    ($label:literal, $source:expr, [$first:literal] $($words:literal $([$formula:literal])?)* $(; $($fix:ident),+)?) => {{
        const CONDITION: $crate::form::prose::Prose = $crate::form::prose::prose!([$first] $($words $([$formula])?)*);
        $crate::form::Case {
            label: $label,
            source: $source,
            condition: CONDITION.plain,
            corrections: &[$($($fix.plain),+)?],
            marked: (CONDITION, &[$($($fix),+)?]),
        }
    }};
}
pub(crate) use case;

/// How a closed form was reached, and what it says. Its size does not depend on n.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Derivation {
    /// The case that applies.
    pub case: &'static Case,
    /// The values of the symbols in the case's condition, other than n, r, d, m and e.
    pub parameters: Vec<(&'static str, u64)>,
    /// Whether e is even, so that the case and its parameters are those of n - r. The matrices
    /// are always those of r.
    pub mirrored: bool,
    /// The r-matrix of the inverse. Without an r it is one row, with digit j in column j, unless the
    /// exponent is a shift of one with an r: that r is then among the parameters.
    pub inverse: Vec<RowGroup>,
    /// The same for the carry sequence.
    pub carry: Vec<RowGroup>,
    /// How many of the n equations were evaluated. Each of the others repeats one of these.
    pub equations_evaluated: u64,
    pub(crate) origin: Origin,
}

/// Where a form comes from, beyond its case.
#[derive(Clone, Debug)]
pub(crate) enum Origin {
    Stated,
    PolynomialExponent(Box<(PolynomialExponent, Identity)>),
    /// Its matrices then have that member's shape, and its carries go with that member's terms.
    Shifted(Shifted),
}

/// The inverse and its carries, and where they come from. It is boxed from the start, so that handing it on copies one
/// word.
#[derive(Clone, Debug)]
pub(crate) struct ClosedForm {
    pub(crate) case: &'static Case,
    /// The values of the symbols in the case's condition.
    pub(crate) parameters: SmallVec<[(&'static str, u64); 4]>,
    pub(crate) mirrored: bool,
    pub(crate) inverse: Matrix,
    pub(crate) carry: Matrix,
    pub(crate) origin: Origin,
}

impl ClosedForm {
    #[inline]
    pub(crate) fn new(case: &'static Case, inverse: Matrix, carry: Matrix) -> Box<Self> {
        Box::new(Self { case, parameters: SmallVec::new(), mirrored: false, inverse, carry, origin: Origin::Stated })
    }

    /// A form of one row.
    #[inline]
    pub(crate) fn row(case: &'static Case, inverse: Runs, carry: Runs) -> Box<Self> {
        Self::new(case, Matrix::uniform(inverse, 1), Matrix::uniform(carry, 1))
    }

    /// A form in [`Shape::natural`](crate::Shape::natural), with the carry pattern that goes with it.
    pub(crate) fn natural(case: &'static Case, terms: &[Term], inverse: Runs) -> Box<Self> {
        let carry = propagate(terms, &inverse);
        Self::row(case, inverse, carry)
    }

    #[inline]
    pub(crate) fn with(mut self: Box<Self>, parameters: &[(&'static str, u64)]) -> Box<Self> {
        for &parameter in parameters {
            self.parameters.push(parameter);
        }
        self
    }

    /// The exponent in the terms that the carries go with, given the query's own.
    pub(crate) fn exponent<'a>(&self, own: &'a Exponent) -> Cow<'a, Exponent> {
        match self.origin {
            Origin::Shifted(shifted) => Cow::Owned(shifted.exponent()),
            _ => Cow::Borrowed(own),
        }
    }

    pub(crate) fn derivation(&self, equations_evaluated: u64) -> Derivation {
        let (case, parameters, mirrored) = (self.case, self.parameters.to_vec(), self.mirrored);
        let [inverse, carry] = [&self.inverse, &self.carry].map(notation::row_groups);
        Derivation { case, parameters, mirrored, inverse, carry, equations_evaluated, origin: self.origin.clone() }
    }
}

/// Refuses a form whose runs spell out so many digits, if the system has no room for them.
pub(crate) fn require_memory_for_runs(digits: u64) -> Result<(), Limit> {
    /// The inverse and its carries, each block twice over, and the copies that readers and checks make.
    const PEAK_PER_DIGIT: u64 = 24;
    require_memory(PEAK_PER_DIGIT * digits)
}
