//! A proved inverse in either characteristic, and what can be read from it in both.

use std::ops::Range;

use num_bigint::{BigInt, BigUint};

use super::error::Error;
use super::in_r::{MatrixOf, RMatrix};
use super::inverse::Inverse;
use super::odd_reading::OddReading;
use super::reader::{BitReader, Sequence};
use crate::form::Case;
use crate::form::family::class::Class;
use crate::proof::Check;

/// An inverse that has passed the carry check.
pub(crate) enum AnyInverse<'q> {
    Binary(Inverse<'q>),
    /// It is boxed so that a binary inverse stays cheap to move.
    Odd(Box<OddReading<'q>>),
}

impl AnyInverse<'_> {
    /// The least positive residue.
    pub(crate) fn value(&self) -> Result<BigUint, Error> {
        match self {
            Self::Binary(inverse) => inverse.to_biguint(),
            Self::Odd(reading) => reading.value(),
        }
    }

    /// The number of digits in base p that are not 0.
    pub(crate) fn weight(&self) -> u64 {
        match self {
            Self::Binary(inverse) => inverse.weight(),
            Self::Odd(reading) => reading.weight(),
        }
    }

    /// The sum of the digits in base p, which is the algebraic degree of the inverse map.
    pub(crate) fn degree(&self) -> BigUint {
        match self {
            Self::Binary(inverse) => inverse.weight().into(),
            Self::Odd(reading) => reading.degree(),
        }
    }

    /// The digits in base p at these positions.
    pub(crate) fn digits(&self, window: Range<u64>) -> Result<Sequence<'_>, Error> {
        Ok(match self {
            Self::Binary(inverse) => Sequence::Bits(inverse.bits(), window),
            Self::Odd(reading) => reading.window_of(reading.written_out()?.digits().iter().map(BigInt::from), window),
        })
    }

    /// The carries of the add-with-carry equations at these positions.
    pub(crate) fn carries(&self, window: Range<u64>) -> Result<Sequence<'_>, Error> {
        Ok(match self {
            Self::Binary(inverse) => Sequence::Carries(inverse.carry_for(&window)?, window),
            Self::Odd(reading) => reading.window_of(reading.written_out()?.carry(), window),
        })
    }

    /// One of the r-matrices of an exponent that is no family's. `None` if it has no r, or they are out of reach.
    pub(crate) fn matrix_in_r(&self, of: MatrixOf) -> Result<Option<RMatrix<'_>>, Error> {
        match self {
            Self::Binary(inverse) => inverse.matrix_in_r(of),
            Self::Odd(reading) => reading.matrix_in_r(of),
        }
    }

    /// The inverse itself, once nothing can keep [`Self::bits`] from giving a reader.
    pub(crate) fn readable(&self) -> Result<&Self, Error> {
        match self {
            Self::Binary(_) => Ok(self),
            Self::Odd(reading) => reading.written_out().map(|_| self),
        }
    }

    /// The binary digits, in any characteristic.
    pub(crate) fn bits(&self) -> Result<BitReader, Error> {
        match self {
            Self::Binary(inverse) => Ok(inverse.bits()),
            Self::Odd(reading) => reading.bits(),
        }
    }

    /// The least member of the inverse's cyclotomic coset.
    pub(crate) fn leader(&self) -> Result<BigUint, Error> {
        match self {
            Self::Binary(inverse) => inverse.leader(),
            Self::Odd(reading) => Ok(reading.written_out()?.digits().leader().0),
        }
    }

    /// The h for which the claim is congruent to the inverse times p^h, if there is one. A right claim gives 0.
    pub(crate) fn shift_to(&self, claim: &BigInt) -> Result<Option<u64>, Error> {
        match self {
            Self::Binary(inverse) => inverse.shift_to(claim),
            Self::Odd(reading) => reading.shift_to(claim),
        }
    }

    /// Has the product check run on all digits that are read from here on, as [`Inverse::verify_reads`] does.
    pub(crate) fn verify_reads(&mut self) {
        match self {
            Self::Binary(inverse) => inverse.verify_reads(),
            Self::Odd(reading) => reading.verify_reads(),
        }
    }

    /// The records of the checks that have run so far.
    pub(crate) fn checks(&self) -> Vec<Check> {
        match self {
            Self::Binary(inverse) => inverse.checks(),
            Self::Odd(reading) => reading.checks(),
        }
    }

    /// The case of the closed form, if one gave the inverse.
    pub(crate) fn case(&self) -> Option<&'static Case> {
        match self {
            Self::Binary(inverse) => inverse.case(),
            Self::Odd(_) => None,
        }
    }

    /// The known exponents in the inverse's cyclotomic coset. None is known in odd characteristic.
    pub(crate) fn classes(&self) -> Result<Vec<Class>, Error> {
        match self {
            Self::Binary(inverse) => inverse.classes(),
            Self::Odd(_) => Ok(Vec::new()),
        }
    }
}
