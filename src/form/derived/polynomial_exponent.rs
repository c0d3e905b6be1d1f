//! One binary exponent that is a polynomial in w = 2^k, where n = mk + c, and its closed form.

use num_bigint::{BigInt, Sign};
use num_traits::{One, ToPrimitive};

use super::quotient::quotient;
use super::{Identity, Relation};
use crate::form::{Case, ClosedForm, Origin, Witness};
use crate::number::{CommonFactor, Exponent, Polynomial, Residue, order_of_two, pieces};

/// The longest odd part of R for which there are digits: the quotient works in machine words.
const MAX_WORD_DIVISOR_BITS: u64 = 63;

/// The most digits that the carry check of a polynomial may have to add up: under a second's work.
const MAX_CHECK_WORK: u64 = 1 << 27;

/// The longest R for which a verdict is given. Finding it must stay far quicker than direct inversion.
pub(crate) fn max_divisor_bits(n: u64) -> u64 {
    (n / 64).clamp(MAX_WORD_DIVISOR_BITS, 4096)
}

/// ±2^offset · w^power, as the sign, the offset and the power.
pub(crate) type Monomial = (i8, u64, u64);

/// An exponent that is 2^shift · F(w), where w = 2^k and n = mk + c.
#[derive(Clone, Debug)]
pub(crate) struct PolynomialExponent {
    pub(crate) m: u64,
    pub(crate) c: u64,
    pub(crate) shift: u64,
    pub(crate) f: Polynomial,
}

/// A tie that has an inverse at one n, namely (κ G + A)/R for the identity A F + B G = R.
#[derive(Clone, Debug)]
pub(crate) struct Invertible {
    tie: PolynomialExponent,
    k: u64,
    identity: Identity,
    /// The odd part of R. The modulus is odd, and dividing by 2 only shifts the digits.
    divisor: BigInt,
    kappa: BigInt,
}

impl PolynomialExponent {
    pub(crate) fn new(m: u64, c: u64, shift: u64, monomials: &[Monomial]) -> Self {
        let term = |&(sign, offset, power): &Monomial| Polynomial::term(BigInt::from(sign) << offset, power as usize);
        Self { m, c, shift, f: monomials.iter().map(term).fold(Polynomial::default(), |sum, term| &sum + &term) }
    }

    /// G(w) = 2^c w^m - 1.
    pub(crate) fn modulus(&self) -> Polynomial {
        &Polynomial::term(BigInt::one() << self.c, self.m as usize) - &1.into()
    }

    /// Decides whether there is an inverse at this n. That needs no period.
    pub(crate) fn derive(self, n: u64) -> Result<Invertible, CommonFactor> {
        let k = (n - self.c) / self.m;
        let Relation { common, f, g, identity } = Relation::of(&self.f, &self.modulus());
        let divisor = &identity.r >> identity.r.trailing_zeros().unwrap_or(0);
        let w = BigInt::from(2).modpow(&k.into(), &divisor);
        let kappa = identity.kappa(&w, [&f, &g].map(|part| part.at_modulo(&w, &divisor)), &divisor);
        if common.degree() > 0 {
            let terms = Residue::from_sum(value_at(&common, k), n + 2).non_adjacent_form();
            let factor_of_quotients = kappa.err().unwrap_or(BigInt::ONE);
            return Err(CommonFactor::polynomial(terms, factor_of_quotients.into_parts().1));
        }
        let kappa = kappa.map_err(|factor| CommonFactor::computed(factor.into_parts().1))?;
        Ok(Invertible { tie: self, k, identity, divisor, kappa })
    }
}

impl Invertible {
    /// A times the exponent is R, up to the shift. That shows invertibility with no digit made.
    pub(crate) fn witness(&self, n: u64) -> Witness {
        let mut multiplier = value_at(&self.identity.a, self.k);
        for (_, shift) in &mut multiplier {
            *shift += n - self.tie.shift;
        }
        Witness { multiplier, value: self.identity.r.magnitude().clone() }
    }

    /// About how many digits [`Invertible::form`] writes out, if their period is short enough to make and to check.
    pub(crate) fn digits_to_write(&self, exponent: &Exponent) -> Option<u64> {
        let divisor = self.divisor.to_u64().filter(|_| self.divisor.bits() <= MAX_WORD_DIVISOR_BITS)?;
        let digits = order_of_two(divisor)?.min(self.k) * self.tie.m;
        (digits * (exponent.term_count() as u64).pow(2) <= MAX_CHECK_WORK).then_some(digits)
    }

    /// The digits as runs. The odd part of R must be below 2^63, and the time grows with their period.
    pub(crate) fn form(self, case: &'static Case, exponent: &Exponent) -> Box<ClosedForm> {
        let Self { tie, k, identity, divisor, kappa } = self;
        let twos = identity.r.bits() - divisor.bits();
        let [divisor, kappa] = [divisor, kappa].map(|number| number.to_u64().expect("the divisor fits a word"));
        let digits = quotient(exponent.n, kappa, value_at(&identity.a, k), divisor);
        let mut form = ClosedForm::natural(case, exponent.terms(), digits.rotated((tie.shift + twos) % exponent.n));
        form.parameters.push(("k", k));
        form.parameters.extend(order_of_two(divisor).map(|period| ("p", period)));
        form.origin = Origin::PolynomialExponent(Box::new((tie, identity)));
        form
    }
}

/// The value at w = 2^k, as small multiples of powers of two.
fn value_at(polynomial: &Polynomial, k: u64) -> Vec<(i64, u64)> {
    let mut value = Vec::new();
    for (power, coefficient) in (0..).zip(polynomial.coefficients()) {
        let sign = if coefficient.sign() == Sign::Minus { -1 } else { 1 };
        value.extend(pieces(sign, coefficient.magnitude(), power * k));
    }
    value
}
