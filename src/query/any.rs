//! A query and its answer, whatever the characteristic. The command line sees nothing else.

use std::ops::Range;

use num_bigint::{BigInt, BigUint};

use super::binary::Query;
use super::error::Error;
use super::inverse::Inverse;
use super::reader::{BitReader, CarryReader};
use crate::form::Case;
use crate::number::Limit;
use crate::pattern::Shape;
use crate::proof::{Check, Obstruction, Provable, Proved};

/// A way to invert.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// From a formula, in time independent of n.
    ClosedForm,
    /// By Euclid's algorithm on the whole numbers.
    Bigint,
}

/// An answer that has passed the gate, and the method that proposed it.
pub(crate) struct Outcome<'q> {
    pub(crate) method: Method,
    pub(crate) solution: Result<Box<dyn AnyInverse + 'q>, Obstruction>,
}

/// Whether there is an inverse, as the gate has proved it without the digits.
pub(crate) enum Verdict {
    Invertible,
    NotInvertible(Obstruction),
}

impl<C: Provable> From<Result<Proved<C>, Obstruction>> for Verdict {
    fn from(proved: Result<Proved<C>, Obstruction>) -> Self {
        proved.map_or_else(Self::NotInvertible, |_| Self::Invertible)
    }
}

/// An exponent and a modulus p^n - 1.
pub(crate) trait AnyQuery {
    fn n(&self) -> u64;
    fn characteristic(&self) -> BigUint;
    /// The length of the modulus in binary.
    fn width(&self) -> u64;
    /// The exponent, reduced modulo p^n - 1.
    fn exponent_value(&self) -> Result<BigUint, Limit>;
    fn exponent_degree(&self) -> BigUint;
    fn exponent_leader(&self) -> Result<BigUint, Limit>;
    /// Whether the exponent is 0 before it is reduced.
    fn is_constant(&self) -> bool;
    fn coset_size(&self) -> u64;
    /// By the method that is `wanted`, or else by the best there is.
    fn solve(&self, wanted: Option<Method>) -> Result<Outcome<'_>, Error>;
    /// Whether there is an inverse, where that can be proved far more cheaply than by finding it.
    fn verdict(&self) -> Result<Option<Verdict>, Error>;

    /// What only characteristic 2 has: families, r-matrices and classes.
    fn binary(&self) -> Option<&Query> {
        None
    }

    /// Where users choose an exponent to suit the field: the least above 1 that is invertible.
    fn smallest_invertible(&self) -> Option<u64> {
        None
    }

    fn is_odd(&self) -> bool {
        self.binary().is_none()
    }

    fn r(&self) -> Option<u64> {
        self.binary()?.r()
    }

    fn shape(&self) -> Option<Shape> {
        self.binary()?.shape()
    }

    /// The name of its command.
    fn family_name(&self) -> &'static str {
        self.binary().and_then(Query::family).map_or("exp", |family| family.name)
    }
}

/// An inverse that has passed the carry check.
pub(crate) trait AnyInverse {
    fn value(&self) -> Result<BigUint, Error>;
    fn weight(&self) -> u64;
    fn degree(&self) -> BigUint;
    /// The digits in base p.
    fn digits(&self, window: Range<u64>) -> Sequence<'_>;
    fn carries(&self, window: Range<u64>) -> Sequence<'_>;
    /// The binary digits, in any characteristic.
    fn bits(&self) -> BitReader;
    fn leader(&self) -> Result<BigUint, Error>;
    /// The h for which the claim is congruent to the inverse times p^h: 0 if it is right.
    fn shift_to(&self, claim: &BigInt) -> Result<Option<u64>, Error>;
    /// As [`Inverse::cross_check`].
    fn cross_check(&mut self) -> Result<(), Error>;
    /// As [`Inverse::verify_reads`].
    fn verify_reads(&mut self);
    /// The records of the checks that have run so far.
    fn checks(&self) -> Vec<Check>;

    /// What only characteristic 2 has: closed forms, r-matrices and classes.
    fn binary(&self) -> Option<&Inverse<'_>> {
        None
    }

    fn case(&self) -> Option<&'static Case> {
        self.binary()?.case()
    }
}

/// A window of digits or carries, to be read from the top down.
pub(crate) enum Sequence<'a> {
    Bits(BitReader, Range<u64>),
    Carries(CarryReader<'a>, Range<u64>),
    /// `are_big` if p is past 32 bits.
    Integers {
        entries: Box<dyn Iterator<Item = BigInt> + 'a>,
        are_big: bool,
    },
}
