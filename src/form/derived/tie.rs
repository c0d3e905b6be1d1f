//! One binary exponent as a polynomial in w = 2^k, and its closed form.
//!
//! A small exponent is a constant polynomial. Kyureghyan and Suder, *On inversion in Z_{2^n-1}*, determined
//! the inverses of those.

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

use super::quotient::quotient;
use super::{Identity, Relation};
use crate::form::{Case, ClosedForm, Origin, case};
use crate::number::{Exponent, Obstruction, Polynomial, Residue, ShortestForm, Term, order_of_two, sub_mod};

/// The largest m that is looked for.
const MAX_M: u64 = 32;

/// The most signed terms that are looked at. More would not let a carry fit a digit.
const MAX_TERMS: usize = 100;

/// The longest odd part of R for which there are digits: the quotient works in machine words.
const MAX_DIVISOR_BITS: u64 = 63;

/// The most digits that the carry check of a polynomial may have to add up: under a second's work.
const MAX_CHECK_WORK: u64 = 1 << 27;

pub(crate) static SMALL: Case = case!("period", "the period of a fraction", ["F"] " is a constant");
static TIED: Case = case!("derived", "a polynomial identity", ["F"] " is a polynomial in " ["w"]);

/// ±2^offset · w^power.
pub(crate) type Monomial = (i8, u64, u64);

/// An exponent that is 2^shift · F(w), where w = 2^k and n = mk + c.
#[derive(Clone, Debug)]
pub(crate) struct Tie {
    pub(crate) m: u64,
    pub(crate) c: u64,
    pub(crate) shift: u64,
    pub(crate) f: Polynomial,
}

impl Tie {
    pub(crate) fn new(m: u64, c: u64, shift: u64, monomials: &[Monomial]) -> Self {
        let term = |&(sign, offset, power): &Monomial| Polynomial::term(BigInt::from(sign) << offset, power as usize);
        Self { m, c, shift, f: monomials.iter().map(term).fold(Polynomial::default(), |sum, term| &sum + &term) }
    }

    pub(crate) fn modulus(&self) -> Polynomial {
        &Polynomial::term(BigInt::one() << self.c, self.m as usize) - &1.into()
    }

    /// How long R may be. Finding it must stay far quicker than direct inversion.
    fn max_bits(n: u64) -> u64 {
        (n / 64).clamp(MAX_DIVISOR_BITS, 4096)
    }

    /// For an exponent that is short after a cyclic shift and a change of sign.
    pub(crate) fn of_small(residue: &Residue) -> Option<(Self, &'static Case)> {
        let ShortestForm { negative, magnitude, shift } = residue.shortest_form();
        let value = BigInt::from((magnitude.bits() <= Self::max_bits(residue.n)).then(|| magnitude.value().ok())??);
        Some((Self { m: 1, c: 0, shift, f: if negative { -value } else { value }.into() }, &SMALL))
    }

    /// For an exponent whose few terms lie close to multiples of n/m, counted from the lowest.
    pub(crate) fn of_terms(Exponent { n, terms }: &Exponent) -> Option<(Self, &'static Case)> {
        let (n, anchor) = (*n, terms.last().filter(|_| terms.len() <= MAX_TERMS)?.shift % *n);
        // The nearest multiple, and m times the distance from it.
        let place = |term: &Term, m: u64| {
            let scaled = i128::from(sub_mod(term.shift % n, anchor, n)) * i128::from(m);
            let nearest = (scaled + i128::from(n / 2)) / i128::from(n);
            (nearest as u64, scaled - nearest * i128::from(n))
        };
        // That is also about the length of R.
        let spread = |m| {
            let widened = |(low, high): (i128, i128), term| {
                let (_, distance) = place(term, m);
                let (low, high) = (low.min(distance), high.max(distance));
                (high - low <= i128::from((2 * Self::max_bits(n)).min(n / 2))).then_some((low, high))
            };
            terms.iter().try_fold((0, 0), widened).map(|(low, high)| (high - low, m))
        };
        let (_, m) = (2..=MAX_M.min(n / 4)).filter_map(spread).min()?;
        let (k, c) = n.div_rem(&m);
        let offset = |term: &Term| match (place(term, m).0, sub_mod(term.shift % n, anchor, n) as i64) {
            (power, above) if power == m => (above - n as i64, 0),
            (power, above) => (above - (power * k) as i64, power),
        };
        let placed: Vec<_> = terms.iter().map(|term| (term.sign, offset(term))).collect();
        let lowest = placed.iter().map(|&(_, (offset, _))| offset).min()?;
        let monomials: Vec<_> =
            placed.into_iter().map(|(sign, (offset, power))| (sign, offset.abs_diff(lowest), power)).collect();
        Some((Self::new(m, c, sub_mod(anchor, lowest.unsigned_abs(), n), &monomials), &TIED))
    }

    /// The identity, the odd part of its R, and κ modulo that; or why there is no inverse, whatever the period.
    pub(crate) fn derive(&self, n: u64) -> Result<(Identity, BigInt, BigInt), Obstruction> {
        let k = (n - self.c) / self.m;
        let Relation { common, f, g, identity } = Relation::of(&self.f, &self.modulus());
        // The modulus is odd, and dividing by 2 only shifts the digits.
        let divisor = &identity.r >> identity.r.trailing_zeros().unwrap_or(0);
        let w = BigInt::from(2).modpow(&k.into(), &divisor);
        let kappa = match identity.kappa(&w, [&f, &g].map(|part| part.at_modulo(&w, &divisor)), &divisor) {
            Err(factor) if common.degree() == 0 => return Err(Obstruction::computed(factor.into_parts().1)),
            Ok(kappa) if common.degree() == 0 => kappa,
            outcome => {
                let factor = Residue::from_sum(powers(&common.times(&outcome.err().unwrap_or(1.into())), k), n + 2);
                return Err(Obstruction::proved("the two share a polynomial factor", &factor.non_adjacent_form()));
            }
        };
        Ok((identity, divisor, kappa))
    }

    /// `None` if the digits have too long a period, unless `at_any_cost`.
    pub(crate) fn solve(
        self,
        case: &'static Case,
        exponent: &Exponent,
        at_any_cost: bool,
    ) -> Result<Option<ClosedForm>, Obstruction> {
        let (n, terms) = (exponent.n, &exponent.terms);
        let k = (n - self.c) / self.m;
        let (identity, divisor, kappa) = self.derive(n)?;
        let twos = identity.r.bits() - divisor.bits();
        let divisor = divisor.to_u64().filter(|_| divisor.bits() <= MAX_DIVISOR_BITS && terms.len() <= MAX_TERMS);
        let Some(divisor) = divisor else { return Ok(None) };
        let period = order_of_two(divisor);
        let work = |period: u64| period.min(k).saturating_mul(self.m * (terms.len() as u64).pow(2));
        if !at_any_cost && period.is_none_or(|period| self.m > 1 && work(period) > MAX_CHECK_WORK) {
            return Ok(None);
        }
        let digits = quotient(n, kappa.to_u64().unwrap_or(0), powers(&identity.a, k), divisor);
        let form = ClosedForm::natural(case, terms, digits.rotated((self.shift + twos) % n));
        let parameters = [("k", k)].into_iter().chain(period.map(|period| ("p", period))).collect();
        Ok(Some(ClosedForm { origin: Origin::Tie(Box::new((self, identity))), parameters, ..form }))
    }
}

/// The value at w = 2^k, as small multiples of powers of two.
fn powers(polynomial: &Polynomial, k: u64) -> Vec<(i64, u64)> {
    let coefficients = (0..).zip(polynomial.coefficients());
    let pieces = coefficients.flat_map(|(power, coefficient): (u64, &BigInt)| {
        let sign = if coefficient.sign() == Sign::Minus { -1 } else { 1 };
        (0..)
            .zip(coefficient.iter_u32_digits())
            .map(move |(index, piece)| (sign * i64::from(piece), power * k + 32 * index))
    });
    pieces.filter(|&(piece, _)| piece != 0).collect()
}
