//! Inversion modulo p^n - 1 for an odd prime p. There are no closed forms here: the inverse comes
//! from Euclid's algorithm, and is proved by the add-with-carry equations in base p.
//!
//! # Example
//! ```
//! use kinv::odd::{Prime, Query};
//!
//! let query = Query::new(&5.into(), Prime::new(2_147_483_647_u32.into())?, 1)?;
//! assert_eq!(*query.invert()?.value(), 1_717_986_917_u32.into());
//! # Ok::<(), kinv::Error>(())
//! ```

use std::ops::Range;
use std::sync::OnceLock;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

use super::error::{Error, require_in_range};
use super::question::{Checks, Method, Question, Sequence, Solution};
use super::reader::{BitReader, Verifier};
use crate::carry::Violation;
use crate::carry::odd::certify;
use crate::number::{Digits, Leader, Limit, MAX_ODD_DENSE_BITS, Packed, Prime, invert, long_power, require_bigint};
use crate::pattern::Bits;

/// An exponent and a modulus p^n - 1.
#[derive(Clone, Debug)]
pub struct Query {
    prime: Prime,
    n: u64,
    given: BigInt,
    /// Both can be long, and a verdict on a short exponent needs neither.
    modulus: OnceLock<BigUint>,
    reduced: OnceLock<BigUint>,
}

/// The longest exponent whose common factor with the modulus is found by a modular power.
const MAX_SHORT_BITS: u64 = 4096;

impl Query {
    /// Any exponent. A negative one, or one above the modulus, is reduced.
    ///
    /// # Errors
    /// As for [`Prime::admit`], and [`Limit::Bigint`] for the exponent.
    pub fn new(exponent: &BigInt, prime: Prime, n: u64) -> Result<Self, Error> {
        require_in_range("n", n, 1)?;
        prime.require_short_power(n)?;
        require_bigint(exponent.bits())?;
        Ok(Self { prime, n, given: exponent.clone(), modulus: OnceLock::new(), reduced: OnceLock::new() })
    }

    fn modulus(&self) -> &BigUint {
        self.modulus.get_or_init(|| long_power(self.prime.value(), self.n) - 1_u32)
    }

    /// The characteristic p.
    pub fn prime(&self) -> &Prime {
        &self.prime
    }

    /// The n of the modulus p^n - 1.
    pub fn n(&self) -> u64 {
        self.n
    }

    /// The exponent, reduced.
    pub fn exponent(&self) -> &BigUint {
        self.reduced.get_or_init(|| self.given.mod_floor(&self.modulus().clone().into()).into_parts().1)
    }

    /// The n digits of the reduced exponent.
    pub fn exponent_digits(&self) -> Digits {
        Digits::new(self.exponent(), &self.prime, self.n)
    }

    /// The least exponent above 1 that is invertible.
    pub fn smallest_invertible(&self) -> u64 {
        (2_u64..).find(|&candidate| (self.modulus() % candidate).gcd(&candidate.into()).is_one()).expect("p is one")
    }

    /// The inverse, proved by the add-with-carry equations.
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if there is none; [`Limit::OddDense`] if both the exponent and its
    /// negative are too long.
    pub fn invert(&self) -> Result<Inverse, Error> {
        let negative = self.modulus() - self.exponent();
        let (sign, magnitude) = if negative.bits() + self.prime.value().bits() < self.exponent().bits() {
            (Sign::Minus, &negative)
        } else {
            (Sign::Plus, self.exponent())
        };
        if magnitude.bits() > MAX_ODD_DENSE_BITS {
            return Err(Limit::OddDense.into());
        }
        let inverse = invert(magnitude, self.modulus())??;
        let value = if sign == Sign::Minus { self.modulus() - inverse } else { inverse };
        let digits = match (magnitude.to_u32().filter(|&l| l > 1), self.prime.value().to_u32(), sign) {
            // The value is (κ (p^n - 1) + 1)/l, so its digits are the first n of κ/l.
            (Some(l), Some(_), Sign::Plus) => {
                let (kappa, rest) = (&value * l - 1_u32).div_rem(self.modulus());
                let kappa = kappa.to_u32().filter(|_| rest == BigUint::ZERO).ok_or(Violation::Equation(0, 0))?;
                Digits::of_fraction(kappa, l, &self.prime, self.n)
            }
            _ => Digits::new(&value, &self.prime, self.n),
        };
        let carry = certify(sign, magnitude, &digits)?;
        Ok(Inverse { value, digits, sign, carry })
    }
}

/// An inverse modulo p^n - 1 that has passed the carry check.
#[derive(Clone, Debug)]
pub struct Inverse {
    value: BigUint,
    digits: Digits,
    /// The sign of all the terms t_j, and so of all the carries.
    sign: Sign,
    carry: Packed,
}

impl Inverse {
    /// The least positive residue.
    pub fn value(&self) -> &BigUint {
        &self.value
    }

    /// Its n digits in base p.
    pub fn digits(&self) -> &Digits {
        &self.digits
    }

    /// The carry sequence, lowest first. It refers to the base-p digits of the reduced exponent,
    /// or to the negated digits of its negative where that is more than a digit shorter.
    pub fn carry(&self) -> impl DoubleEndedIterator<Item = BigInt> {
        self.carry.iter().map(|magnitude| BigInt::from_biguint(self.sign, magnitude))
    }
}

impl Question for Query {
    fn n(&self) -> u64 {
        self.n
    }

    fn characteristic(&self) -> BigUint {
        self.prime.value().clone()
    }

    fn width(&self) -> u64 {
        self.modulus().bits()
    }

    fn exponent_value(&self) -> Result<BigUint, Limit> {
        Ok(self.exponent().clone())
    }

    fn exponent_degree(&self) -> BigUint {
        self.exponent_digits().degree()
    }

    fn exponent_leader(&self) -> Result<BigUint, Limit> {
        Ok(self.exponent_digits().leader().0)
    }

    fn quick_gcd(&self) -> Option<BigUint> {
        let l = Some(self.given.magnitude()).filter(|l| (1..=MAX_SHORT_BITS).contains(&l.bits()))?;
        Some((self.prime.value().modpow(&self.n.into(), l) + l - 1_u32).gcd(l))
    }

    fn smallest_invertible(&self) -> Option<u64> {
        Some(self.smallest_invertible())
    }

    fn is_constant(&self) -> bool {
        self.given.sign() == Sign::NoSign
    }

    fn coset_size(&self) -> u64 {
        self.exponent_digits().coset_size()
    }

    fn solve(&self, method: Method, Checks { product, .. }: Checks) -> Result<Box<dyn Solution + '_>, Error> {
        let inverse = if method == Method::Bigint { self.invert()? } else { return Err(Error::NoClosedForm) };
        if product && !(&inverse.value * self.exponent() % self.modulus()).is_one() {
            return Err(Error::ProductCheck);
        }
        Ok(Box::new(Solved { query: self, inverse, checks: Checks { bigint: false, product } }))
    }
}

struct Solved<'q> {
    query: &'q Query,
    inverse: Inverse,
    checks: Checks,
}

impl Solved<'_> {
    fn cut<'a>(&self, entries: impl DoubleEndedIterator<Item = BigInt> + 'a, window: Range<u64>) -> Sequence<'a> {
        let entries =
            entries.rev().skip((self.query.n - window.end) as usize).take((window.end - window.start) as usize);
        Sequence::Integers { entries: Box::new(entries), are_big: self.query.prime.value().bits() > 32 }
    }
}

impl Solution for Solved<'_> {
    fn value(&self) -> Result<BigUint, Error> {
        Ok(self.inverse.value.clone())
    }

    fn weight(&self) -> u64 {
        self.inverse.digits.weight()
    }

    fn degree(&self) -> BigUint {
        self.inverse.digits.degree()
    }

    fn digits(&self, window: Range<u64>) -> Sequence<'_> {
        self.cut(self.inverse.digits.iter().map(BigInt::from), window)
    }

    fn carries(&self, window: Range<u64>) -> Sequence<'_> {
        self.cut(self.inverse.carry(), window)
    }

    fn bits(&self) -> BitReader {
        let (value, n) = (&self.inverse.value, self.query.modulus().bits());
        BitReader {
            n,
            bits: Bits::of_value(value, n),
            verifier: self.checks.product.then(|| Verifier::Value(value.clone())),
        }
    }

    fn leader(&self) -> Result<BigUint, Error> {
        Ok(self.inverse.digits.leader().0)
    }

    fn shift_to(&self, claim: &BigInt) -> Result<Option<u64>, Error> {
        let (Query { prime, n, .. }, modulus) = (self.query, self.query.modulus());
        let claim = Digits::new(claim.mod_floor(&modulus.clone().into()).magnitude(), prime, *n);
        let [own, claim] = [self.inverse.digits.leader(), claim.leader()].map(|(value, shift)| Leader { value, shift });
        Ok(own.shift_to(&claim, *n))
    }

    fn checks(&self) -> Checks {
        self.checks
    }
}
