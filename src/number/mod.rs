//! The arithmetic that the rest of kinv builds on. Nothing here knows the families or their closed forms.
//!
//! A number modulo 2^n - 1 is held in one of three ways, because n may be anything up to 10^18:
//!
//! | Type | Holds | Suits |
//! |---|---|---|
//! | [`Word`] | a `u128` | n up to 127 |
//! | [`Residue`] | the runs of ones in the binary expansion | few runs, at any n |
//! | [`Dense`] | a bigint | many runs |
//!
//! [`Exponent`] chooses among them, and also gives the number as a sum of signed powers of two, each a [`Term`].
//! In odd characteristic the modulus is p^n - 1, and the types are [`Prime`], [`OddExponent`] and [`Digits`].
//!
//! [`invert_directly`] inverts an exponent by Euclid's algorithm, and the
//! other modules are tools for machine words, bigints and polynomials.

pub(crate) mod carry;
pub(crate) mod decimal;
pub(crate) mod dense;
pub(crate) mod digits;
pub(crate) mod direct;
pub(crate) mod euclid;
pub(crate) mod exponent;
pub(crate) mod factor;
pub(crate) mod failed_check;
pub(crate) mod long;
pub(crate) mod modular;
pub(crate) mod odd_exponent;
pub(crate) mod once;
pub(crate) mod polynomial;
pub(crate) mod prime;
pub(crate) mod residue;
pub(crate) mod rotation;
pub(crate) mod sparse;
pub(crate) mod term;
pub(crate) mod word;

pub(crate) use self::{
    carry::*, decimal::*, dense::*, digits::*, direct::*, euclid::*, exponent::*, factor::*, failed_check::*, long::*,
    modular::*, odd_exponent::*, once::*, polynomial::*, prime::*, residue::*, rotation::*, sparse::*, term::*,
    word::*,
};
