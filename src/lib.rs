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
//! # Panics and memory
//! A function that can panic says so, and has a twin that returns the error: [`BitReader::try_read`],
//! [`CarryReader::try_read`] and [`Shape::checked_locate`]. Tables and stretches of digits that the
//! system refuses give [`limits::Limit::Memory`]. num-bigint has no such way out: if one of its
//! allocations fails, the process aborts. [`limits::MAX_BIGINT_BITS`] bounds those.

// Each folder imports only from those listed after it.
#[doc(hidden)]
pub mod cli;

mod property;

mod query;

mod form;

mod carry;

mod pattern;

mod number;

pub use carry::Violation;
pub use form::{Case, Derivation};
pub use number::exponent::{Exponent, Term};
pub use number::residue::Residue;
pub use pattern::matrix::Shape;
pub use pattern::notation::{Pattern, RowGroup};
pub use property::coset::Class;
pub use query::binary::{Method, Query};
pub use query::error::{Error, Obstruction};
pub use query::inverse::Inverse;
pub use query::reader::{BitReader, CarryReader};

/// The named families of exponents.
pub mod family {
    pub use crate::form::family::*;
}

/// The sizes past which a request is refused with [`Error::Limit`].
pub mod limits {
    pub use crate::number::limits::*;
}

/// Inversion modulo p^n - 1 for an odd prime p.
pub mod odd {
    pub use crate::number::digits::Digits;
    pub use crate::number::prime::Prime;
    pub use crate::query::odd::{Inverse, Query};
}

/// The map x -> x^l on GF(2^n) as an S-box.
pub mod sbox {
    pub use crate::property::measure::{PowerMap, Progress};
    pub use crate::property::theorem::{Theorem, is_apn_by_theorem};
}
