//! The arithmetic that the rest of kinv builds on. Nothing here knows the families or their closed forms.
//!
//! A number modulo 2^n - 1 is held in one of three ways, because n may be anything up to 10^18:
//!
//! | Type | Holds | Suits |
//! |---|---|---|
//! | [`Word`] | a `u128` | n up to 127 |
//! | [`Residue`] | the runs of ones in the binary expansion | few runs, at any n |
//! | [`Dense`](dense::Dense) | a bigint | many runs |
//!
//! [`Exponent`] chooses among them, and also gives the number as a sum of signed powers of two, each a [`Term`].
//! In odd characteristic the modulus is p^n - 1, and the types are [`Prime`], [`OddExponent`] and [`Digits`].
//!
//! [`invert_directly`] inverts an exponent by Euclid's algorithm, or finds a [`CommonFactor`]. The other files are
//! tools for machine words, bigints and polynomials.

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

pub(crate) use carry::{carry_range, entering_carry};
pub(crate) use decimal::{decimal_text, write_decimal, write_short_decimal};
pub(crate) use dense::{count_runs_in_sum, is_dense_sum};
pub(crate) use digits::{Digits, Packed, SlotValue};
pub(crate) use direct::invert_directly;
pub(crate) use euclid::invert;
pub(crate) use exponent::Exponent;
pub(crate) use factor::{CommonFactor, Factor};
pub(crate) use failed_check::FailedCheck;
pub(crate) use long::{from_dashu, long_power, long_product, to_dashu};
pub(crate) use modular::{
    add_mod, gcd_and_inverse, mul_mod, order_of_two, pow_mod, prime_factors, saturating_lcm, sub_mod,
};
pub(crate) use odd_exponent::{MAX_SHORT_DIVISOR_BITS, OddExponent};
pub(crate) use once::get_or_try_init;
pub(crate) use polynomial::{Fraction, Polynomial, bezout, gcd_of_all};
pub(crate) use prime::{Prime, as_power};
pub(crate) use residue::{Residue, ShortestForm, runs_of_ones};
pub(crate) use rotation::{Leader, all_ones, coset_leaders, least_word_rotation, rotate_up};
pub(crate) use sparse::{pieces, times_terms};
pub(crate) use term::{Term, Terms, minus, plus};
pub(crate) use word::Word;
