//! Inverses of the exponents of power maps x^l modulo 2^n - 1.
//!
//! The Gold, Kasami and Bracken-Leander inverses come from the closed forms in Lukas Kölsch,
//! *On the inverses of Kasami and Bracken-Leander exponents*. A closed form has constant size, so
//! its weight, any stretch of its digits and its proof by the add-with-carry equations cost the
//! same for every n up to 10^18.
//!
//! Build a [`Query`], invert it, and read the [`Inverse`]:
//!
//! ```
//! use kinv::{Error, Query, family::KASAMI};
//!
//! let query = Query::new(&KASAMI, 21, Some(4))?;
//! let inverse = query.invert()?;
//! assert_eq!(inverse.to_biguint()?, 609_131_u32.into());
//!
//! let huge = Query::new(&KASAMI, 999_999_999_999_999_999, Some(4))?;
//! assert_eq!(huge.invert()?.weight(), 500_000_000_000_000_000);
//!
//! let Err(Error::NotInvertible(why)) = Query::new(&KASAMI, 12, Some(2))?.invert() else { panic!() };
//! assert_eq!(why.common_factor()?, 13_u32.into());
//! # Ok::<(), Error>(())
//! ```
//!
//! # What else it computes
//! | Task | Start at |
//! |---|---|
//! | an inverse in odd characteristic | [`odd::Query`] |
//! | uniformity, spectra and nonlinearity, by theorem or by measuring | [`sbox::Properties`] |
//! | every APN exponent of a field, with the search's account | [`apn::search`] |
//! | a short program for x^L | [`chain::Goal`] |
//! | the inverse for every k | [`formula::Formula`] |
//!
//! The default feature `cli` builds the `kinv` command. A program that wants only the library can turn it off, with
//! `default-features = false`.
//!
//! # Panics and memory
//! Bad input gives an [`Error`], and a function that can panic says so. [`BitReader::read`], [`CarryReader::read`] and
//! [`Shape::locate`] panic on bad input, and each has a twin that does not. The others panic only if one of the library's
//! own checks fails or, for [`Inverse::carry_matrix`], if there is no memory.
//!
//! Tables and stretches of digits that the system refuses give [`limits::Limit::Memory`]. Long bigint work first asks
//! for its estimated peak, and gives the same error. An allocation that fails all the same aborts or panics.

// The command line uses internals that nothing else does. The default build still reports code that is really dead.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub mod apn;
pub mod chain;
pub mod formula;
pub mod sbox;

mod form;
mod measure;
mod number;
mod pattern;
mod proof;
mod query;
mod system;

use num_bigint::BigUint;

pub use form::family::class::Class;
pub use form::{Case, Derivation};
pub use number::exponent::Exponent;
pub use number::residue::Residue;
pub use number::term::Term;
pub use pattern::matrix::Shape;
pub use pattern::notation::{Pattern, RowGroup};
pub use proof::{Obstruction, Violation};
pub use query::any_query::AnyQuery;
pub use query::binary::Query;
pub use query::error::Error;
pub use query::inverse::Inverse;
pub use query::method::Method;
pub use query::reader::{BitReader, CarryReader};

/// The named families of exponents.
pub mod family {
    pub use crate::form::family::{
        ALL, BRACKEN_LEANDER, DOBBERTIN, Family, GOLD, INVERSE, KASAMI, MERSENNE, NIHO, RoleOfR, WELCH,
    };
}

/// The sizes past which a request is refused with [`Error::Limit`].
pub mod limits {
    pub use crate::system::limits::{
        Limit, MAX_BIGINT_BITS, MAX_DENSE_BITS, MAX_MEASURED_N, MAX_N, MAX_ODD_DENSE_BITS, MAX_PERIOD, MAX_PRIME_BITS,
        MAX_WALSH_POINTS,
    };
}

/// Inversion modulo p^n - 1 for an odd prime p.
pub mod odd {
    pub use crate::number::digits::Digits;
    pub use crate::number::prime::Prime;
    pub use crate::query::odd::{Inverse, Query};
}

// In public, these methods of the lower types speak of `Error`, `Class` or `Query`, which lie above them.

impl Residue {
    /// The residue as a number.
    ///
    /// # Errors
    /// [`Error::Limit`] if it is too long to hold.
    pub fn to_biguint(&self) -> Result<BigUint, Error> {
        Ok(self.value()?)
    }

    /// The least member of the cyclotomic coset, in time linear in n.
    ///
    /// # Errors
    /// [`Error::Limit`] if n is past the bigint limit, unless the residue is a shift of a short one.
    pub fn leader(&self) -> Result<BigUint, Error> {
        Ok(self.coset_leader()?)
    }

    /// Every exponent of the paper's two tables that lies in the coset, whether or not the
    /// conditions for its uniformity hold. The time does not depend on n.
    pub fn classes(&self) -> Vec<Class> {
        form::family::class::classes(self)
    }
}

impl Obstruction {
    /// gcd(exponent, modulus).
    ///
    /// # Errors
    /// [`Error::Limit`] if the factor is too long to hold.
    pub fn common_factor(&self) -> Result<BigUint, Error> {
        Ok(self.factor()?)
    }
}

impl odd::Prime {
    /// Tests a number.
    ///
    /// # Errors
    /// [`Error::NotPrime`] unless it is an odd prime; [`Error::Limit`] if it is too long.
    pub fn new(number: BigUint) -> Result<Self, Error> {
        Self::test(number)?.ok_or(Error::NotPrime)
    }

    /// Tells, without computing it, whether p^n - 1 can serve as a modulus.
    ///
    /// # Errors
    /// [`Error::OutOfRange`] for n; [`Error::Limit`] if p^n is too long.
    pub fn admit(&self, n: u64) -> Result<(), Error> {
        query::error::require_in_range("n", n, 1)?;
        Ok(self.require_power_fits(n)?)
    }
}

impl sbox::Theorem {
    /// The theorem for the query's family, or else for a class of its exponent, at any n.
    pub fn about(query: &Query) -> Option<Self> {
        apn::theorem::theorem_about(query)
    }
}
