//! A query in characteristic 2: an exponent and a modulus 2^n - 1, both validated. `inverse.rs` inverts it.

use num_bigint::BigInt;
use num_traits::Zero;

use super::error::{Error, require_in_range};
use super::in_r::{WrittenInR, by_position, positioned_terms};
use crate::form::family::{Family, Member, RoleOfR};
use crate::form::{Candidate, Proposal};
use crate::number::{Exponent, Polynomial, invert_directly};
use crate::pattern::Shape;
use crate::proof::Obstruction;
use crate::system::require_bigint;

/// An exponent and a modulus 2^n - 1.
#[derive(Clone, Debug)]
pub struct Query {
    exponent: Exponent,
    /// The family's member that the exponent was given as. `None` if it was given by its value.
    pub(crate) member: Option<Member>,
    /// How an exponent that is no family's is written in a parameter r, if it has one.
    pub(crate) in_r: Option<Box<WrittenInR>>,
    /// Whether the exponent is 0 before it is reduced: x^0 and x^(2^n - 1) differ at 0.
    pub(crate) is_constant: bool,
}

/// Whether Σ coefficient · 2^shift is 0 itself, and not just modulo something.
fn cancels(parts: &[(BigInt, u64)]) -> bool {
    let mut parts: Vec<_> = parts.iter().collect();
    parts.sort_by_key(|&&(_, shift)| shift);
    // The parts so far add up to sum · 2^sum_shift.
    let mut sum = BigInt::ZERO;
    let mut sum_shift = 0;
    for (coefficient, shift) in parts {
        if let Some(zeros) = sum.trailing_zeros() {
            // No later part can cancel a one that lies below its shift.
            if zeros < shift - sum_shift {
                return false;
            }
            sum >>= shift - sum_shift;
        }
        sum += coefficient;
        sum_shift = *shift;
    }
    sum.is_zero()
}

impl Query {
    /// A member of a family.
    ///
    /// # Errors
    /// [`Error::OutOfRange`], [`Error::MissingR`], [`Error::UnexpectedR`] or [`Error::Undefined`]
    /// if the family has no such member.
    // A call would add about 1% to each row of a small sweep.
    #[inline(always)]
    pub fn new(family: &'static Family, n: u64, r: Option<u64>) -> Result<Self, Error> {
        require_in_range("n", n, 2)?;
        // A member writes the lack of an r as 0.
        let r = match (family.r, r) {
            (RoleOfR::Absent, Some(_)) => return Err(Error::UnexpectedR(family)),
            (RoleOfR::Free, None) => return Err(Error::MissingR(family)),
            (_, None) if !family.admits(n) => return Err(Error::Undefined(family)),
            (RoleOfR::Absent, None) => 0,
            (RoleOfR::FractionOfN(divisor), None) => n / divisor,
            (_, Some(r)) => require_in_range("r", r, 1).map(|()| r)?,
        };
        let member = Member::new(family, n, r);
        Ok(Self { exponent: member.exponent(), member: Some(member), in_r: None, is_constant: false })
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
        let exponent = Exponent::of_sum(parts, n);
        let is_constant = exponent.term_count() == 0 && cancels(parts);
        Ok(Self { exponent, member: None, in_r: None, is_constant })
    }

    /// The exponent F(2^r), for the polynomial F with these coefficients, lowest first.
    ///
    /// It has a closed form at any n and r if F is a product of distinct cyclotomic polynomials, of degree at most 32,
    /// that divides some x^N - 1 with N at most 64.
    ///
    /// # Errors
    /// [`Error::OutOfRange`] for n or r.
    ///
    /// # Example
    /// ```
    /// // 2^(3r) - 2^(2r) + 2^r - 1
    /// let query = kinv::Query::polynomial(&[-1, 1, -1, 1], 41, 9)?;
    /// assert_eq!(query.invert()?.weight(), 16);
    /// # Ok::<(), kinv::Error>(())
    /// ```
    pub fn polynomial(coefficients: &[i64], n: u64, r: u64) -> Result<Self, Error> {
        require_in_range("n", n, 2)?;
        require_in_range("r", r, 1)?;
        let polynomial = Polynomial::trimmed(coefficients.iter().map(|&coefficient| coefficient.into()).collect());
        let parts: Vec<_> =
            positioned_terms(&polynomial, r, n).map(|(shift, coefficient)| (coefficient, shift)).collect();
        // A root of F divides a coefficient, so 2^64 and every higher power of two are none.
        let is_constant = polynomial.at(&(BigInt::from(1) << r.min(64))).is_zero();
        let in_r = Some(Box::new(WrittenInR { r, polynomial: Some(polynomial.into()) }));
        Ok(Self { in_r, is_constant, ..Self::sum(&parts, n)? })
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

    /// The shape in which a closed form is held: the r-matrix's, or one row in natural order where there is no r.
    pub(crate) fn layout(&self) -> Shape {
        self.member.map_or(Shape::natural(self.n()), |member| member.shape)
    }

    /// The closed form that has the r-matrices of a polynomial in 2^r at any n, if the polynomial has one.
    pub(super) fn propose_matrices(&self) -> Option<Proposal> {
        match self.in_r.as_ref()?.propose(self.n())? {
            // The carries of this form go with other terms than the polynomial's.
            Ok(Candidate::Form(form, _)) if !form.origin.has_matrices_of_polynomial() => None,
            proposal => Some(proposal),
        }
    }

    /// Whether the exponent is a polynomial in 2^r whose terms are not those of [`Exponent::terms`].
    pub(super) fn has_other_terms_in_r(&self) -> bool {
        let n = self.n();
        self.in_r.as_ref().and_then(|in_r| in_r.terms(n)).is_some_and(|typed| {
            // The count spares a dense exponent the listing of its terms. Two of them may fall on position 0.
            self.exponent.term_count() > typed.len() + 2
                || typed != by_position(self.exponent.terms().iter().map(|term| (term.shift % n, term.sign.into())))
        })
    }

    /// The exponent.
    pub fn exponent(&self) -> &Exponent {
        &self.exponent
    }

    /// Confirms by Euclid's algorithm that there is no inverse, and that this is the common factor.
    ///
    /// # Errors
    /// [`Error::CrossCheck`] if not; [`Error::Limit`] if the numbers are too long.
    pub fn cross_check(&self, obstruction: &Obstruction) -> Result<(), Error> {
        match invert_directly(&self.exponent)? {
            Err(direct) if direct.value()? == obstruction.factor()? => Ok(()),
            _ => Err(Error::CrossCheck),
        }
    }
}
