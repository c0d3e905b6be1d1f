//! This file inverts a binary exponent that is a polynomial F(w) in w = 2^k, at one given n = mk + c.
//!
//! The modulus 2^n - 1 is then the polynomial G(w) = 2^c w^m - 1, and the [parent module](super) explains how an
//! identity A F + B G = R gives the inverse (κ G + A)/R. There are two steps, because only the first is always quick:
//!
//! 1. [`PolynomialExponent::derive`] finds the identity and κ, or else a common factor.
//! 2. [`Invertible::form`] carries out the division by R. The quotient's digits are periodic between the powers of w,
//!    and the work grows with that period. If it is too long, [`Invertible::witness`] still shows that an inverse
//!    exists.

use num_bigint::{BigInt, Sign};
use num_traits::{One, ToPrimitive};

use super::quotient::quotient;
use super::{Identity, Relation};
use crate::form::{BoxedForm, Case, ClosedForm, Origin, Witness};
use crate::number::{CommonFactor, Exponent, Polynomial, Residue, order_of_two, pieces};

/// Digits are made only if the odd part of R has at most this many bits, since [`quotient`] divides in machine words.
const MAX_WORD_DIVISOR_BITS: u64 = 63;

/// The most digits that the check of a form's carries may have to add up. That is under a second's work.
const MAX_CHECK_WORK: u64 = 1 << 27;

/// The most bits that a small exponent q may have for a solver to decide whether there is an inverse modulo 2^n - 1.
/// The polynomial solver takes only exponents whose constant R it estimates at up to twice as many bits. The bound
/// keeps the decision far quicker than direct inversion.
pub(crate) fn max_divisor_bits(n: u64) -> u64 {
    (n / 64).clamp(MAX_WORD_DIVISOR_BITS, 4096)
}

/// One term of a polynomial in w: sign · 2^offset · w^power.
#[derive(Clone, Copy)]
pub(crate) struct Monomial {
    /// 1 or -1.
    pub(crate) sign: i8,
    pub(crate) offset: u64,
    pub(crate) power: u64,
}

/// The exponent 2^shift · F(w), where w = 2^k and n = mk + c. It holds no k, so it stands for every such n.
#[derive(Clone, Debug)]
pub(crate) struct PolynomialExponent {
    pub(crate) m: u64,
    pub(crate) c: u64,
    pub(crate) shift: u64,
    pub(crate) f: Polynomial,
}

/// A polynomial exponent at an n where it has an inverse. Up to the exponent's shift, the inverse is (κ G + A)/R.
#[derive(Clone, Debug)]
pub(crate) struct Invertible {
    polynomial: PolynomialExponent,
    /// The k of n = mk + c.
    k: u64,
    identity: Identity,
    /// The odd part of R. Only this part needs a real division: modulo 2^n - 1, dividing by 2 rotates the digits.
    divisor: BigInt,
    /// The κ that makes κ G + A a multiple of `divisor`.
    kappa: BigInt,
}

impl PolynomialExponent {
    /// The exponent whose polynomial F is the sum of the monomials.
    pub(crate) fn new(m: u64, c: u64, shift: u64, monomials: &[Monomial]) -> Self {
        let mut f = Polynomial::default();
        for &Monomial { sign, offset, power } in monomials {
            f = &f + &Polynomial::term(BigInt::from(sign) << offset, power as usize);
        }
        Self { m, c, shift, f }
    }

    /// The modulus 2^n - 1 as a polynomial: G(w) = 2^c w^m - 1.
    pub(crate) fn modulus(&self) -> Polynomial {
        &Polynomial::term(BigInt::one() << self.c, self.m as usize) - &1.into()
    }

    /// Finds the identity and κ of the inverse modulo 2^n - 1, or else a common factor. No digit is made, so the time
    /// does not depend on the digits' period.
    pub(crate) fn derive(self, n: u64) -> Result<Invertible, CommonFactor> {
        let k = (n - self.c) / self.m;
        let Relation { common, rest_of_f, rest_of_g, identity } = Relation::of(&self.f, &self.modulus());
        let divisor = &identity.r >> identity.r.trailing_zeros().unwrap_or(0);

        // w = 2^k may be far too long to write out, but κ depends only on residues modulo the divisor.
        let w = BigInt::from(2).modpow(&k.into(), &divisor);
        let residues = [rest_of_f.at_modulo(&w, &divisor), rest_of_g.at_modulo(&w, &divisor)];
        let kappa_or_factor = identity.kappa(&w, residues, &divisor);

        if common.degree() > 0 {
            // The gcd is the common polynomial's value, times whatever the two rests share at this k. That value is
            // summed with two digits to spare, so that it is not reduced.
            let terms = Residue::from_sum(value_at(&common, k), n + 2).non_adjacent_form();
            let factor_of_rests = kappa_or_factor.err().unwrap_or(BigInt::ONE);
            return Err(CommonFactor::polynomial(terms, factor_of_rests.into_parts().1));
        }
        match kappa_or_factor {
            Ok(kappa) => Ok(Invertible { polynomial: self, k, identity, divisor, kappa }),
            Err(factor) => Err(CommonFactor::computed(factor.into_parts().1)),
        }
    }
}

impl Invertible {
    /// Evidence that the inverse exists, which needs none of its digits: A · 2^-shift times the exponent is R, modulo
    /// 2^n - 1.
    pub(crate) fn witness(&self, n: u64) -> Witness {
        let mut multiplier = value_at(&self.identity.a, self.k);
        for (_, shift) in &mut multiplier {
            *shift += n - self.polynomial.shift;
        }
        Witness { multiplier, value: self.identity.r.magnitude().clone() }
    }

    /// About how many digits [`Invertible::form`] writes out: one period for each of the m stretches between powers
    /// of w. `None` if the odd part of R is too long, or if the digits would take too long to make or to check.
    pub(crate) fn digits_to_write(&self, exponent: &Exponent) -> Option<u64> {
        if self.divisor.bits() > MAX_WORD_DIVISOR_BITS {
            return None;
        }
        let period = order_of_two(self.divisor.to_u64()?)?;
        let digits = period.min(self.k) * self.polynomial.m;
        let check_work = digits * (exponent.term_count() as u64).pow(2);
        (check_work <= MAX_CHECK_WORK).then_some(digits)
    }

    /// The closed form of the inverse, with the carries that go with the terms of `exponent`.
    ///
    /// The odd part of R must be below 2^63, and the time grows with the period of the digits.
    /// [`Invertible::digits_to_write`] tests both.
    pub(crate) fn form(self, case: &'static Case, exponent: &Exponent) -> BoxedForm {
        let Self { polynomial, k, identity, divisor, kappa } = self;
        let twos_in_r = identity.r.bits() - divisor.bits();
        let [divisor, kappa] = [divisor, kappa].map(|number| number.to_u64().expect("the divisor fits a word"));
        let digits = quotient(exponent.n, kappa, value_at(&identity.a, k), divisor);
        // One rotation divides by both powers of two: the one in R, and the exponent's own 2^shift.
        let inverse = digits.rotated((polynomial.shift + twos_in_r) % exponent.n);

        let mut form = ClosedForm::natural(case, exponent.terms(), inverse);
        form.parameters.push(("k", k));
        if let Some(period) = order_of_two(divisor) {
            // In a derivation, p names the period of the digits and not the characteristic.
            form.parameters.push(("p", period));
        }
        form.origin = Origin::PolynomialExponent(Box::new((polynomial, identity)));
        form
    }
}

/// The polynomial's value at w = 2^k, as pairs (coefficient, shift) that stand for Σ coefficient · 2^shift. The number
/// of pairs does not depend on k.
fn value_at(polynomial: &Polynomial, k: u64) -> Vec<(i64, u64)> {
    let mut value = Vec::new();
    for (power, coefficient) in (0..).zip(polynomial.coefficients()) {
        let sign = if coefficient.sign() == Sign::Minus { -1 } else { 1 };
        value.extend(pieces(sign, coefficient.magnitude(), power * k));
    }
    value
}
