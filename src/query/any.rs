//! A query and its inverse, whatever the characteristic. The command line works through these two traits.
//!
//! Families, r-matrices and classes exist only for p = 2, so the methods for them give `None` or nothing for an odd p.
//! Code that explains a closed form needs more than these traits offer, and gets the types for p = 2 from
//! [`AnyQuery::binary`] and [`AnyInverse::binary`].

use std::ops::Range;

use num_bigint::{BigInt, BigUint};

use super::binary::Query;
use super::error::Error;
use super::inverse::Inverse;
use super::method::Method;
use super::reader::{BitReader, CarryReader};
use crate::form::Case;
use crate::form::family::class::Class;
use crate::number::Limit;
use crate::pattern::Shape;
use crate::proof::{Check, Obstruction, Provable, Proved};

/// What the gate has proved of a query, and the method that proposed it.
pub(crate) struct Outcome<'q> {
    pub(crate) method: Method,
    /// The inverse, or why there is none.
    pub(crate) inverse: Result<Box<dyn AnyInverse + 'q>, Obstruction>,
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

    /// The prime p.
    fn characteristic(&self) -> BigUint;

    /// The length of the modulus in binary.
    fn width(&self) -> u64;

    /// The exponent, reduced modulo p^n - 1.
    fn exponent_value(&self) -> Result<BigUint, Limit>;

    /// The sum of the reduced exponent's digits in base p, which is the algebraic degree of the map.
    fn exponent_degree(&self) -> BigUint;

    /// The least member of the exponent's cyclotomic coset.
    fn exponent_leader(&self) -> Result<BigUint, Limit>;

    /// Whether the exponent is 0 before it is reduced. x^0 and x^(p^n - 1) differ at x = 0.
    fn is_constant(&self) -> bool;

    /// The size of the exponent's cyclotomic coset.
    fn coset_size(&self) -> u64;

    /// Inverts by the method that is `wanted`, or else by the best there is.
    fn solve(&self, wanted: Option<Method>) -> Result<Outcome<'_>, Error>;

    /// Whether there is an inverse, where that can be proved far more cheaply than by finding it.
    fn verdict(&self) -> Result<Option<Verdict>, Error>;

    /// Confirms a closed form's common factor by Euclid's algorithm, as [`Query::cross_check`] does.
    fn cross_check(&self, obstruction: &Obstruction) -> Result<(), Error>;

    /// The least invertible exponent above 1. It is given for an odd p, where users choose the exponent to suit the
    /// field.
    fn smallest_invertible(&self) -> Option<u64> {
        None
    }

    /// The query itself, if p = 2.
    fn binary(&self) -> Option<&Query> {
        None
    }

    /// Whether p is odd.
    fn is_odd(&self) -> bool {
        self.binary().is_none()
    }

    /// r as given, if the exponent is a member of a family that has one.
    fn r(&self) -> Option<u64> {
        self.binary()?.r()
    }

    /// The shape of the r-matrix, if there is an r.
    fn shape(&self) -> Option<Shape> {
        self.binary()?.shape()
    }

    /// The command that asks this query: a family's name, or `exp`.
    fn family_name(&self) -> &'static str {
        self.binary().and_then(Query::family).map_or("exp", |family| family.name)
    }
}

/// The entries of an r-matrix, row by row.
pub(crate) type Entries<'a> = Box<dyn Iterator<Item = i32> + 'a>;

/// An inverse that has passed the carry check.
pub(crate) trait AnyInverse {
    /// The least positive residue.
    fn value(&self) -> Result<BigUint, Error>;

    /// The number of digits in base p that are not 0.
    fn weight(&self) -> u64;

    /// The sum of the digits in base p, which is the algebraic degree of the inverse map.
    fn degree(&self) -> BigUint;

    /// The digits in base p at these positions.
    fn digits(&self, window: Range<u64>) -> Sequence<'_>;

    /// The carries of the add-with-carry equations at these positions.
    fn carries(&self, window: Range<u64>) -> Sequence<'_>;

    /// The binary digits, in any characteristic.
    fn bits(&self) -> BitReader;

    /// The least member of the inverse's cyclotomic coset.
    fn leader(&self) -> Result<BigUint, Error>;

    /// The h for which the claim is congruent to the inverse times p^h, if there is one. A right claim gives 0.
    fn shift_to(&self, claim: &BigInt) -> Result<Option<u64>, Error>;

    /// Compares a closed form's digits with direct inversion, as [`Inverse::cross_check`] does.
    fn cross_check(&mut self) -> Result<(), Error>;

    /// Has the product check run on all digits that are read from here on, as [`Inverse::verify_reads`] does.
    fn verify_reads(&mut self);

    /// The records of the checks that have run so far.
    fn checks(&self) -> Vec<Check>;

    /// The case of the closed form, if one gave the inverse.
    fn case(&self) -> Option<&'static Case> {
        None
    }

    /// The known exponents in the inverse's cyclotomic coset.
    fn classes(&self) -> Result<Vec<Class>, Error> {
        Ok(Vec::new())
    }

    /// The r-matrix of the inverse, if there is an r.
    fn matrix(&self) -> Option<Entries<'_>> {
        None
    }

    /// The r-matrix of the carries, if there is an r.
    fn carry_matrix(&self) -> Option<Entries<'_>> {
        None
    }

    /// The inverse itself, if p = 2.
    fn binary(&self) -> Option<&Inverse<'_>> {
        None
    }
}

/// A window of digits or carries, to be read from the top down.
pub(crate) enum Sequence<'a> {
    /// Digits for p = 2.
    Bits(BitReader, Range<u64>),
    /// Carries for p = 2.
    Carries(CarryReader<'a>, Range<u64>),
    /// Digits or carries for an odd p.
    Integers {
        entries: Box<dyn Iterator<Item = BigInt> + 'a>,
        /// Whether p is past 32 bits, so that the entries are written as big numbers are.
        are_big: bool,
    },
}
