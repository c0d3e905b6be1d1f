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

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Pow};

use super::error::Error;
use crate::carry::odd::certify;
use crate::number::digits::{Digits, Packed};
use crate::number::limits::{Limit, MAX_ODD_DENSE_BITS, require_bigint, require_in_range};
use crate::number::prime::Prime;

/// An exponent and a modulus p^n - 1.
#[derive(Clone, Debug)]
pub struct Query {
    prime: Prime,
    n: u64,
    modulus: BigUint,
    exponent: BigUint,
}

impl Prime {
    /// Tells, without computing it, whether p^n - 1 can serve as a modulus.
    ///
    /// # Errors
    /// [`Error::OutOfRange`] for n; [`Limit::Bigint`] if p^n is too long.
    pub fn admit(&self, n: u64) -> Result<(), Error> {
        require_in_range("n", n, 1)?;
        // p^n is at least 2^(n (b - 1) / 64), where p^64 has b bits: within 1% for p = 3.
        let least_bits = u128::from(n) * u128::from(Pow::pow(self.value(), 64_u32).bits() - 1) / 64;
        require_bigint(least_bits.try_into().unwrap_or(u64::MAX))
    }
}

impl Query {
    /// Any exponent. A negative one, or one above the modulus, is reduced.
    ///
    /// # Errors
    /// As for [`Prime::admit`], and [`Limit::Bigint`] for the exponent.
    pub fn new(exponent: &BigInt, prime: Prime, n: u64) -> Result<Self, Error> {
        prime.admit(n)?;
        require_bigint(exponent.bits())?;
        let modulus = BigInt::from(Pow::pow(prime.value(), n)) - 1;
        let exponent = exponent.mod_floor(&modulus).into_parts().1;
        Ok(Self { prime, n, modulus: modulus.into_parts().1, exponent })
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
        &self.exponent
    }

    /// The n digits of the reduced exponent.
    pub fn exponent_digits(&self) -> Digits {
        Digits::new(&self.exponent, &self.prime, self.n)
    }

    /// The least exponent above 1 that is invertible.
    pub fn smallest_invertible(&self) -> u64 {
        (2_u64..).find(|&candidate| (&self.modulus % candidate).gcd(&candidate.into()).is_one()).expect("p is one")
    }

    /// Whether `value` times the exponent is 1 modulo p^n - 1.
    pub fn has_inverse(&self, value: &BigUint) -> bool {
        (value * &self.exponent % &self.modulus).is_one()
    }

    /// The inverse, proved by the add-with-carry equations.
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if there is none; [`Limit::OddDense`] if both the exponent and its
    /// negative are too long.
    pub fn invert(&self) -> Result<Inverse, Error> {
        let negative = &self.modulus - &self.exponent;
        let (sign, magnitude) = if negative.bits() + self.prime.value().bits() < self.exponent.bits() {
            (Sign::Minus, &negative)
        } else {
            (Sign::Plus, &self.exponent)
        };
        if magnitude.bits() > MAX_ODD_DENSE_BITS {
            return Err(Limit::OddDense.into());
        }
        let inverse = crate::number::euclid::invert(magnitude, &self.modulus)?;
        let value = if sign == Sign::Minus { &self.modulus - inverse } else { inverse };
        let digits = Digits::new(&value, &self.prime, self.n);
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
