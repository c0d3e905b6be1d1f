//! The solvers in this module find a closed form: an inverse and its carry sequence, as values of constant size.
//!
//! A solver only makes a [`Proposal`], which becomes an answer when the gate in `proof` has checked it. There is one
//! solver for each kind of exponent:
//!
//! - [`family`]: a member of a named family, such as Gold or Kasami.
//! - [`small`]: ±q · 2^h for a small odd q.
//! - [`shifted`]: ± a cyclic shift of a family's member.
//! - [`polynomial`]: a polynomial in 2^k for k near n/m, whose inverse comes from [`derived`].
//! - [`cyclotomic`]: a product of distinct cyclotomic polynomials in 2^r, for any r.
//!
//! This file holds the [`ClosedForm`] that they produce, though [`small`] usually proposes a [`Candidate::Reciprocal`]
//! instead. A form records its [`Origin`] in the types of the solver that made it, so this file and the solvers import
//! each other.

pub(crate) mod cyclotomic;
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

use crate::number::{Exponent, Term};
use crate::pattern::{Matrix, RowGroup, Runs, notation};
use crate::system::{Limit, RecycledBox, recyclable, require_memory};
use derived::Identity;
use derived::polynomial_exponent::PolynomialExponent;
use propagate::propagate;
use prose::Prose;
use shifted::Shifted;

pub(crate) use proposal::{Candidate, Proposal, Witness};

/// One case of a proposition, or one formula, from which a closed form comes.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case {
    /// The short name, such as `5b`.
    pub label: &'static str,
    /// Where the form comes from.
    pub source: &'static str,
    /// When the case applies, in the symbols of [`Derivation::parameters`].
    pub condition: &'static str,
    /// The corrections to the paper's printed text that the case relies on.
    pub corrections: &'static [&'static str],
    /// `condition` and `corrections` again, with their formulas marked for the writers.
    pub(crate) marked: (Prose, &'static [Prose]),
}

/// Makes a [`Case`] from its label, its source and its condition, and after a semicolon any corrections.
///
/// The condition is written as for `prose!` and starts with a formula. Each correction names a [`Prose`] constant:
/// `case!("6b", "Kölsch, Proposition 6(b)", ["m"] " is odd"; FIX)`.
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
    /// The values of the symbols that the case uses, other than n, r, d, m and e. A form that is derived from a
    /// polynomial has the k of w = 2^k and, if it is known, the period p of the digits. A shifted member adds its own
    /// r, if it has one.
    pub parameters: Vec<(&'static str, u64)>,
    /// Whether e is even, so that the case and its parameters are those of n - r. The matrices
    /// are always those of r.
    pub mirrored: bool,
    /// The r-matrix of the inverse. Without an r it is one row, with digit j in column j, unless the
    /// exponent is a shift of one with an r: that r is then among the parameters.
    pub inverse: Vec<RowGroup>,
    /// The r-matrix of the carry sequence, laid out like that of the inverse. For a shift of a family's member, these
    /// carries go with the member's terms, and so can differ from those of [`Inverse::carry`](crate::Inverse::carry).
    pub carry: Vec<RowGroup>,
    /// How many of the n equations were evaluated. Each of the others repeats one of these.
    pub equations_evaluated: u64,
    pub(crate) origin: Origin,
}

/// How a closed form was obtained, with what `--explain` needs to show that.
#[derive(Clone, Debug)]
pub(crate) enum Origin {
    /// The form's case states the matrices outright.
    Stated,
    /// The form is derived from this polynomial exponent's identity A F + B G = R.
    PolynomialExponent(Box<(PolynomialExponent, Identity)>),
    /// The form is that of a family's member, shifted and perhaps negated. Its matrices have the member's shape, and
    /// its carries go with the member's terms.
    Shifted(Shifted),
    /// The exponent is F(2^r) for a product F of cyclotomic polynomials. The matrices are those of this r, and the
    /// carries go with `exponent`. `has_own_terms` says that its terms are F's coefficients, so that a coefficient 3 is
    /// three equal terms. It is false only where the carries of those terms would not fit a byte.
    Cyclotomic { r: u64, exponent: Box<Exponent>, has_own_terms: bool },
}

impl Origin {
    /// The exponent, written in the terms that the form's carries go with. That is the query's `own` exponent, unless
    /// the origin has other terms.
    pub(crate) fn exponent<'a>(&'a self, own: &'a Exponent) -> Cow<'a, Exponent> {
        match self {
            Self::Shifted(shifted) => Cow::Owned(shifted.exponent()),
            Self::Cyclotomic { exponent, .. } => Cow::Borrowed(exponent),
            Self::Stated | Self::PolynomialExponent(_) => Cow::Borrowed(own),
        }
    }

    /// Whether the form has the r-matrices of an exponent F(2^r), with the carries that go with F's coefficients.
    pub(crate) fn has_matrices_of_polynomial(&self) -> bool {
        matches!(self, Self::Cyclotomic { has_own_terms: true, .. })
    }
}

/// A proposed inverse and its carry sequence, each as an r-matrix, and where they come from.
#[derive(Clone, Debug)]
pub(crate) struct ClosedForm {
    pub(crate) case: &'static Case,
    /// The values of the symbols that the case uses, as in [`Derivation::parameters`].
    pub(crate) parameters: SmallVec<[(&'static str, u64); 4]>,
    /// Whether the case and its parameters are those of n - r, as in [`Derivation::mirrored`].
    pub(crate) mirrored: bool,
    pub(crate) inverse: Matrix,
    pub(crate) carry: Matrix,
    pub(crate) origin: Origin,
}

recyclable!(ClosedForm);

/// A form on the heap, so that handing it on copies little.
pub(crate) type BoxedForm = RecycledBox<ClosedForm>;

impl BoxedForm {
    /// Records the values of symbols in the case's condition.
    #[inline]
    pub(crate) fn with(mut self, parameters: &[(&'static str, u64)]) -> Self {
        for &parameter in parameters {
            self.parameters.push(parameter);
        }
        self
    }
}

impl ClosedForm {
    /// A form that its case states outright, with no parameters yet.
    #[inline]
    pub(crate) fn new(case: &'static Case, inverse: Matrix, carry: Matrix) -> BoxedForm {
        BoxedForm::new(Self {
            case,
            parameters: SmallVec::new(),
            mirrored: false,
            inverse,
            carry,
            origin: Origin::Stated,
        })
    }

    /// A form whose two matrices have one row each, as they do for d = 1.
    #[inline]
    pub(crate) fn row(case: &'static Case, inverse: Runs, carry: Runs) -> BoxedForm {
        Self::new(case, Matrix::uniform(inverse, 1), Matrix::uniform(carry, 1))
    }

    /// A form of one row with digit j in column j, as in [`Shape::natural`](crate::Shape::natural). The carries are
    /// worked out from the inverse and the exponent's `terms`.
    pub(crate) fn natural(case: &'static Case, terms: &[Term], inverse: Runs) -> BoxedForm {
        let carry = propagate(terms, &inverse);
        Self::row(case, inverse, carry)
    }

    /// See [`Origin::exponent`].
    pub(crate) fn exponent<'a>(&'a self, own: &'a Exponent) -> Cow<'a, Exponent> {
        self.origin.exponent(own)
    }

    /// The public description of this form, given how many equations its proof evaluated.
    pub(crate) fn derivation(&self, equations_evaluated: u64) -> Derivation {
        Derivation {
            case: self.case,
            parameters: self.parameters.to_vec(),
            mirrored: self.mirrored,
            inverse: notation::row_groups(&self.inverse),
            carry: notation::row_groups(&self.carry),
            equations_evaluated,
            origin: self.origin.clone(),
        }
    }
}

/// Refuses with an error if the system has no room for a form whose blocks hold `digits` digits in all.
pub(crate) fn require_memory_for_form(digits: u64) -> Result<(), Limit> {
    /// The peak bytes for each digit. They cover the inverse and its carries, each block twice over, and the copies
    /// that readers and checks make.
    const PEAK_BYTES_PER_DIGIT: u64 = 24;
    require_memory(PEAK_BYTES_PER_DIGIT * digits)
}
