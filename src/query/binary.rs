//! A validated question: which exponent, modulo which 2^n - 1.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::error::{Error, require_in_range};
use super::inverse::Inverse;
use super::question::Method;
use crate::form::ClosedForm;
use crate::form::family::{Family, Member, RoleOfR};
use crate::form::find::find_form;
use crate::form::small::{is_sparse, reciprocal};
use crate::number::{
    Exponent, MAX_BIGINT_BITS, Obstruction, Residue, Term, Word, as_difference, invert_residue, require_bigint,
    runs_of_ones,
};
use crate::pattern::Shape;

/// An exponent and a modulus 2^n - 1.
#[derive(Clone, Debug)]
pub struct Query {
    exponent: Exponent,
    pub(crate) member: Option<Member>,
    /// Whether the exponent is 0 before it is reduced: x^0 and x^(2^n - 1) differ at 0.
    pub(crate) is_constant: bool,
    /// The reduced exponent again, if it was given by a value and n is small.
    word: Option<Word>,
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
        Ok(Self { exponent: member.exponent(), member: Some(member), is_constant: false, word: None })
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
        if let [(value, 0)] = parts
            && let Some(query) = value.to_u128().and_then(|value| Self::of_word(value, n))
        {
            return Ok(query);
        }
        require_bigint(parts.iter().map(|(coefficient, _)| coefficient.bits()).sum())?;
        let edges = parts.iter().flat_map(|(coefficient, shift)| {
            let (sign, shift) = (if coefficient.is_negative() { -1 } else { 1 }, shift % n);
            runs_of_ones(coefficient.magnitude()).flat_map(move |run| as_difference(&run, sign, shift))
        });
        let terms: Vec<Term> = Residue::from_sum(edges, n).non_adjacent_form();
        let is_constant = terms.is_empty() && cancels(parts);
        Ok(Self { exponent: Exponent { n, terms }, member: None, is_constant, word: None })
    }

    /// `None` unless n is from 2 to [`MAX_WORD_N`].
    pub(crate) fn of_word(value: u128, n: u64) -> Option<Self> {
        let word = (n >= 2).then(|| Word::new(value, n))??;
        Some(Self {
            exponent: Exponent { n, terms: word.non_adjacent_form() },
            member: None,
            is_constant: value == 0,
            word: Some(word),
        })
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
        match (method, self.word) {
            (Method::ClosedForm, _) => self.invert_by_form(),
            (Method::Bigint, Some(word)) => {
                Inverse::from_word(self, word, word.invert().map_err(|gcd| Obstruction::computed(gcd.into()))?)
            }
            (Method::Bigint, None) => Inverse::from_value(self, invert_residue(&self.exponent.reduced())??),
        }
    }

    fn invert_by_form(&self) -> Result<Inverse<'_>, Error> {
        let small = if self.member.is_none() { reciprocal(&self.exponent, self.word)? } else { None };
        // With no period, each of its digits has to be made.
        let small = small.filter(|small| small.period.is_some() || self.n() <= MAX_BIGINT_BITS);
        let is_best = small.is_some_and(|small| small.period.is_some() || !is_sparse(&self.exponent, small.q));
        match if is_best { None } else { self.closed_form()? } {
            Some(form) => Inverse::from_form(self, form),
            None => Inverse::from_reciprocal(self, small.ok_or(Error::NoClosedForm)?),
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
