//! A validated question: which exponent, modulo which 2^n - 1.

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, Zero};

use super::error::{Error, require_in_range};
use super::inverse::Inverse;
use super::question::{Checks, Method, Question, Solution};
use crate::form::ClosedForm;
use crate::form::family::{Family, Member, RoleOfR};
use crate::form::find::find_form;
use crate::number::{
    Exponent, Limit, Obstruction, Residue, Term, as_difference, invert_residue, require_bigint, runs_of_ones,
};
use crate::pattern::Shape;

/// An exponent and a modulus 2^n - 1.
#[derive(Clone, Debug)]
pub struct Query {
    exponent: Exponent,
    pub(crate) member: Option<Member>,
    /// Whether the exponent is 0 before it is reduced: x^0 and x^(2^n - 1) differ at 0.
    pub(crate) is_constant: bool,
}

/// Whether Σ coefficient · 2^shift is 0 itself, and not just modulo something.
fn cancels(parts: &[(BigInt, u64)]) -> bool {
    let mut parts: Vec<_> = parts.iter().collect();
    parts.sort_unstable_by_key(|(_, shift)| shift);
    // No later part can cancel a one that lies below it.
    let add = |(sum, below): (BigInt, u64), (coefficient, shift): &(BigInt, u64)| match sum.trailing_zeros() {
        None => Some((coefficient.clone(), *shift)),
        Some(zeros) => (zeros >= shift - below).then(|| ((sum >> (shift - below)) + coefficient, *shift)),
    };
    parts.into_iter().try_fold((BigInt::ZERO, 0), add).is_some_and(|(sum, _)| sum.is_zero())
}

impl Query {
    /// A member of a family.
    ///
    /// # Errors
    /// [`Error::OutOfRange`], [`Error::MissingR`], [`Error::UnexpectedR`] or [`Error::Undefined`]
    /// if the family has no such member.
    pub fn new(family: &'static Family, n: u64, r: Option<u64>) -> Result<Self, Error> {
        require_in_range("n", n, 2)?;
        let r = match (family.r, r) {
            (RoleOfR::Absent, Some(_)) => return Err(Error::UnexpectedR(family)),
            (RoleOfR::Free, None) => return Err(Error::MissingR(family)),
            (_, None) if !family.admits(n) => return Err(Error::Undefined(family)),
            (RoleOfR::Absent, None) => 0,
            (RoleOfR::FractionOfN(divisor), None) => n / divisor,
            (_, Some(r)) => require_in_range("r", r, 1).map(|()| r)?,
        };
        let member = Member::new(family, n, r);
        Ok(Self { exponent: member.exponent(), member: Some(member), is_constant: false })
    }

    /// Any exponent. A negative one, or one above the modulus, is reduced.
    ///
    /// # Errors
    /// [`Error::OutOfRange`] for n; [`Error::Limit`] if the exponent is past the bigint limit.
    ///
    /// # Example
    /// ```
    /// let query = kinv::Query::power(&81.into(), 7)?;
    /// assert_eq!(query.invert()?.to_biguint()?, 69_u32.into());
    /// # Ok::<(), kinv::Error>(())
    /// ```
    pub fn power(exponent: &BigInt, n: u64) -> Result<Self, Error> {
        Self::sum(&[(exponent.clone(), 0)], n)
    }

    /// The exponent Σ coefficient · 2^shift, which may be too long to write out.
    ///
    /// # Errors
    /// As for [`Query::power`], with the limit applied to the coefficients together.
    pub fn sum(parts: &[(BigInt, u64)], n: u64) -> Result<Self, Error> {
        require_in_range("n", n, 2)?;
        require_bigint(parts.iter().map(|(coefficient, _)| coefficient.bits()).sum())?;
        let edges = parts.iter().flat_map(|(coefficient, shift)| {
            let (sign, shift) = (if coefficient.is_negative() { -1 } else { 1 }, shift % n);
            runs_of_ones(coefficient.magnitude()).flat_map(move |run| as_difference(&run, sign, shift))
        });
        let terms: Vec<Term> = Residue::from_sum(edges, n).non_adjacent_form();
        let is_constant = terms.is_empty() && cancels(parts);
        Ok(Self { exponent: Exponent { n, terms }, member: None, is_constant })
    }

    /// The family, unless the exponent was given by its value.
    pub fn family(&self) -> Option<&'static Family> {
        self.member.map(|member| member.family)
    }

    /// The n of the modulus 2^n - 1.
    pub fn n(&self) -> u64 {
        self.exponent.n
    }

    /// r as given, if the family has one.
    pub fn r(&self) -> Option<u64> {
        self.member.map(|member| member.r).filter(|&r| r > 0)
    }

    /// The shape of the r-matrix, if there is an r.
    pub fn shape(&self) -> Option<Shape> {
        self.r().map(|_| self.layout())
    }

    /// The shape in which a closed form is held.
    pub(crate) fn layout(&self) -> Shape {
        self.member.map_or(Shape::natural(self.n()), |member| member.shape)
    }

    /// The exponent.
    pub fn exponent(&self) -> &Exponent {
        &self.exponent
    }

    /// The inverse, proved by the add-with-carry equations: from a closed form wherever there is
    /// one, and otherwise by [`Method::Bigint`]. [`Inverse::method`] tells which.
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if there is none; [`Error::Limit`] if there is no closed form and
    /// the numbers are too long.
    pub fn invert(&self) -> Result<Inverse<'_>, Error> {
        match self.invert_by(Method::ClosedForm) {
            Err(Error::NoClosedForm) => self.invert_by(Method::Bigint),
            outcome => outcome,
        }
    }

    /// The inverse by one method, proved by the add-with-carry equations.
    ///
    /// # Errors
    /// As for [`Query::invert`], and [`Error::NoClosedForm`].
    pub fn invert_by(&self, method: Method) -> Result<Inverse<'_>, Error> {
        match method {
            Method::ClosedForm => Inverse::from_form(self, self.closed_form()?.ok_or(Error::NoClosedForm)?),
            Method::Bigint => Inverse::from_value(self, invert_residue(&self.exponent.reduced())??),
        }
    }

    /// Confirms by Euclid's algorithm that there is no inverse, and that this is the common factor.
    ///
    /// # Errors
    /// [`Error::CrossCheck`] if not; [`Error::Limit`] if the numbers are too long.
    pub fn cross_check(&self, obstruction: &Obstruction) -> Result<(), Error> {
        match invert_residue(&self.exponent.reduced())? {
            Err(direct) if direct.factor()? == obstruction.factor()? => Ok(()),
            _ => Err(Error::CrossCheck),
        }
    }

    pub(crate) fn closed_form(&self) -> Result<Option<ClosedForm>, Obstruction> {
        match self.member {
            Some(member) => (member.family.solve)(member).map(Some),
            None => find_form(&self.exponent),
        }
    }
}

impl Question for Query {
    fn n(&self) -> u64 {
        self.exponent.n
    }

    fn characteristic(&self) -> BigUint {
        2_u32.into()
    }

    fn width(&self) -> u64 {
        self.exponent.n
    }

    fn binary(&self) -> Option<&Query> {
        Some(self)
    }

    fn exponent_value(&self) -> Result<BigUint, Limit> {
        self.exponent.reduced().value()
    }

    fn exponent_degree(&self) -> BigUint {
        self.exponent.reduced().weight().into()
    }

    fn exponent_leader(&self) -> Result<BigUint, Limit> {
        self.exponent.reduced().least_shift()
    }

    fn is_constant(&self) -> bool {
        self.is_constant
    }

    fn coset_size(&self) -> u64 {
        self.exponent.reduced().coset_size()
    }

    fn solve(&self, method: Method, checks: Checks) -> Result<Box<dyn Solution + '_>, Error> {
        let outcome = self.invert_by(method);
        if let (Err(Error::NotInvertible(obstruction)), Method::ClosedForm, true) = (&outcome, method, checks.bigint) {
            self.cross_check(obstruction)?;
        }
        let mut inverse = outcome?;
        if checks.bigint {
            inverse.cross_check()?;
        }
        if checks.product {
            inverse.verify_reads()?;
        }
        Ok(Box::new(inverse))
    }
}
