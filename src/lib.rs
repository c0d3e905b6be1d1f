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

pub mod family;
pub mod limits;
pub mod odd;
pub mod sbox;

mod bigint;
mod carry;
mod coset;
mod error;
mod expand;
mod exponent;
mod form;
mod inverse;
mod matrix;
mod modular;
mod query;
mod reader;
mod residue;
mod runs;
#[cfg(test)]
mod testing;

pub use carry::Violation;
pub use coset::Class;
pub use error::{Error, Obstruction};
pub use exponent::{Exponent, Term};
pub use form::{Case, Derivation, Pattern, RowGroup};
pub use inverse::Inverse;
pub use matrix::Shape;
pub use query::{Method, Query};
pub use reader::{BitReader, CarryReader};
pub use residue::Residue;
