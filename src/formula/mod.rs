//! The inverse of an exponent that is a polynomial in p^k, for every k at once.
//!
//! A [`Formula`] has a [`Row`] for each residue class of k. The row's [`Finding`] usually gives the inverse, or a
//! factor that shows there is none, as a [`Polynomial`] in p^k.

// `form::derived` does the work. This file hands its result out in polynomials, where the command line writes text.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::form::derived::Identity;
use crate::form::derived::branch::{self, Branch, MAX_DEGREE, Proof};
use crate::form::derived::formula::derive;
use crate::number::{self, Fraction, Prime};
use crate::query::{Error, Result};
use crate::system::Limit;

/// A polynomial with whole coefficients, divided by a positive whole number. It is held in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial(Fraction);

impl Polynomial {
    /// The polynomial with these coefficients, the constant first, over this denominator.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the denominator is 0, and [`Error::Limit`] if there are over 65 coefficients.
    ///
    /// # Example
    /// ```
    /// let half_of_w_plus_one = kinv::formula::Polynomial::new([1, 1], 2)?;
    /// assert_eq!(half_of_w_plus_one.at(&27.into()), Some(14.into()));
    /// # Ok::<(), kinv::Error>(())
    /// ```
    pub fn new<T: Into<BigInt>>(coefficients: impl IntoIterator<Item = T>, denominator: T) -> Result<Self> {
        let coefficients: Vec<BigInt> = coefficients.into_iter().take(MAX_DEGREE + 2).map(T::into).collect();
        let denominator = denominator.into();
        if denominator.is_zero() {
            return Err(Error::Invalid("the denominator is 0"));
        }
        if coefficients.len() > MAX_DEGREE + 1 {
            return Err(Limit::Formula.into());
        }
        Ok(Self(Fraction::new(number::Polynomial::trimmed(coefficients), denominator)))
    }

    /// The coefficients of the numerator, the constant first. The last is not 0.
    pub fn coefficients(&self) -> &[BigInt] {
        self.0.numerator.coefficients()
    }

    /// The denominator, which is positive.
    pub fn denominator(&self) -> &BigInt {
        &self.0.denominator
    }

    /// The value at this point, or `None` if that is not a whole number.
    pub fn at(&self, point: &BigInt) -> Option<BigInt> {
        self.0.at(point)
    }
}

/// What a formula says of one class of k.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finding {
    /// There is an inverse.
    Inverse {
        /// Its least positive residue, as a polynomial in w = p^k.
        value: Polynomial,
        /// The algebraic degree of the inverse map, which is the digit sum in base p, as a polynomial in k itself.
        degree: Polynomial,
    },
    /// There is none: this polynomial in w is above 1, and divides both the exponent and the modulus.
    CommonFactor(Polynomial),
    /// The classes are too many to list, or their numbers too long to check. Wherever the exponent is whole, the inverse
    /// is (κ G + A)/R, by the formula's [identity](Formula::identity), for the κ with κ G ≡ -A and κ F ≡ B (mod R).
    /// Where there is no such κ, there is no inverse.
    ByIdentity,
}

/// One class of k, and what holds there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// The row holds for this k, and for each greater one that is congruent to it modulo [`Formula::period`].
    pub from: u64,
    /// The inverse, or why there is none.
    pub finding: Finding,
}

/// The inverse of an exponent F(w) modulo G(w) = p^n - 1 for every large k, where w = p^k and n = mk + c.
///
/// Each row says from which k it holds. That is usually the least k of its class, but need not be.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Formula {
    /// The modulus of the classes of k.
    pub period: u64,
    /// A row for each class, except those in which the exponent is known not to be a whole number.
    pub rows: Vec<Row>,
    /// The proof: A, B and the constant R for which A F + B G = R. `None` if F and G share a polynomial factor.
    pub identity: Option<(Polynomial, Polynomial, BigInt)>,
}

impl Formula {
    /// Derives the formula for this exponent and n = mk + c, and checks it. The characteristic is 2 unless `prime` is
    /// given. Near the limits, this can take many seconds.
    ///
    /// # Errors
    /// [`Error::Invalid`] if m is 0. [`Error::Limit`] if m is above 64, if R could pass 2^14 bits, or if a common factor
    /// cannot be listed by class.
    ///
    /// # Example
    /// The Welch exponent is 2^k + 3, for n = 2k + 1.
    /// ```
    /// use kinv::formula::{Finding, Formula, Polynomial};
    ///
    /// let formula = Formula::new(&Polynomial::new([3, 1], 1)?, (2, 1), None)?;
    /// let k = 4;
    /// let row = formula.rows.iter().find(|row| row.from <= k && (k - row.from) % formula.period == 0).unwrap();
    /// let Finding::Inverse { value, .. } = &row.finding else { panic!("it is invertible") };
    /// assert_eq!(value.at(&(1 << k).into()), Some(269.into()));
    /// # Ok::<(), kinv::Error>(())
    /// ```
    pub fn new(exponent: &Polynomial, (m, c): (u64, i64), prime: Option<&Prime>) -> Result<Self> {
        if m == 0 {
            return Err(Error::Invalid("the m of n = mk + c must be at least 1"));
        }
        let branch = Branch::within_limits(prime.cloned(), 0, (m, c), exponent.0.clone())?;
        let formula = derive(1, vec![branch])?.ok_or(Limit::FormulaClasses)?;
        let Branch { g, proof, .. } = &formula.branches[0];
        let identity = if let Proof::Identity(identity) = proof { Some(identity) } else { None };

        let finding = |finding: &Option<branch::Finding>| match (finding, identity) {
            (Some(branch::Finding::Inverse { kappa, degree }), Some(Identity { a, r, .. })) => {
                let numerator = &g.numerator.times(kappa) + &a.times(&g.denominator);
                let value = Polynomial(Fraction::new(numerator, r * &g.denominator));
                Finding::Inverse { value, degree: Polynomial(degree.clone()) }
            }
            (Some(branch::Finding::Factor(factor)), _) => Finding::CommonFactor(Polynomial(factor.clone())),
            _ => Finding::ByIdentity,
        };
        let whole = |polynomial: &number::Polynomial| Polynomial(Fraction::new(polynomial.clone(), 1));
        Ok(Self {
            period: formula.modulus,
            rows: formula.rows.iter().map(|row| Row { from: row.from, finding: finding(&row.finding) }).collect(),
            identity: identity.map(|Identity { a, b, r }| (whole(a), whole(b), r.clone())),
        })
    }
}
