//! kinv refuses work that would take too much time or memory. This module has the largest sizes that it accepts, and
//! the error [`Limit`] that names the one exceeded.
//!
//! The limit on memory is the system's and not a constant, so `memory` tests for it with a trial allocation.

use std::fmt;

/// The largest n, and the largest r.
pub const MAX_N: u64 = 1_000_000_000_000_000_000;

/// The longest number, in bits, that is held whole. An intermediate product may be longer.
pub const MAX_BIGINT_BITS: u64 = 1 << 25;

/// The longest exponent, in bits, on which Euclid's algorithm is run in full.
///
/// The length is that of the shortest cyclic shift of ±l. A longer exponent is still inverted if
/// it is so sparse that a few steps leave a remainder of this size.
pub const MAX_DENSE_BITS: u64 = 1 << 22;

/// The longest exponent, in bits, in odd characteristic, where the carry check costs more.
pub const MAX_ODD_DENSE_BITS: u64 = 1 << 18;

/// The longest period that is searched for in the digits of a fraction with an odd denominator q. That period is the
/// order of 2 modulo q.
pub const MAX_PERIOD: u64 = 1 << 20;

/// The longest characteristic, in bits.
pub const MAX_PRIME_BITS: u64 = 8192;

/// The largest n for which a property is measured over GF(2^n). A field of odd characteristic may have as many elements
/// as that field.
pub const MAX_MEASURED_N: u64 = 28;

/// The most points that the Walsh transforms for one nonlinearity may have in total.
pub const MAX_WALSH_POINTS: u64 = 1 << 31;

/// The limit that a computation would have exceeded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// A number would be longer than [`MAX_BIGINT_BITS`].
    Bigint,
    /// An exponent to invert directly is longer than [`MAX_DENSE_BITS`].
    Dense,
    /// An exponent in odd characteristic is longer than [`MAX_ODD_DENSE_BITS`].
    OddDense,
    /// The characteristic is longer than [`MAX_PRIME_BITS`].
    Prime,
    /// The field is too large to measure: see [`MAX_MEASURED_N`].
    Measured,
    /// The Walsh transforms would have more points than [`MAX_WALSH_POINTS`].
    Walsh {
        /// The number of transforms that the measurement would take.
        transforms: u64,
    },
    /// The system would not give the memory.
    Memory {
        /// The number of bytes that were asked for.
        bytes: u64,
    },
    /// The field is too large for the APN test and the search for a collision, which go up to n = 48.
    Searched,
    /// Over 2^31 pairs of points have the same derivative, which is too many for a boomerang spectrum.
    Pairs,
    /// The Walsh transforms in odd characteristic would take over 2^34 products.
    OddWalsh,
    /// An exponent has over 2^18 digits outside its long repeats, or a longer period, which is too much for a chain.
    Chain,
    /// A formula's degree, its m or its constant R is too large.
    Formula,
    /// A formula's common factor is a polynomial, and has over 256 classes or is too long to check in each.
    FormulaClasses,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dense = "the exponent is too dense to invert directly: the limit is";
        match self {
            Self::Bigint => write!(f, "this needs a bigint past the limit of 2^{} bits", MAX_BIGINT_BITS.ilog2()),
            Self::Dense => write!(f, "{dense} 2^{} bits", MAX_DENSE_BITS.ilog2()),
            Self::OddDense => write!(f, "{dense} 2^{} bits in odd characteristic", MAX_ODD_DENSE_BITS.ilog2()),
            Self::Prime => write!(f, "the characteristic is past the limit of {MAX_PRIME_BITS} bits"),
            Self::Measured => {
                write!(
                    f,
                    "measuring is limited to fields of 2^{MAX_MEASURED_N} elements, which is n <= {MAX_MEASURED_N} for GF(2^n)"
                )
            }
            Self::Searched => f.write_str("the search for collisions is limited to n <= 48"),
            Self::Pairs => f.write_str(
                "over 2^31 pairs of points have the same derivative, which is the limit; this map's differential \
                 uniformity is too high for a field of this size",
            ),
            Self::OddWalsh => f.write_str("the Walsh transforms would be past the limit of 2^34 products"),
            Self::Chain => {
                f.write_str("a chain is limited to 2^18 bits outside its long repeats, and to a period of that length")
            }
            Self::Formula => {
                f.write_str("it is too large for a formula: its degree or m passes 64, or R could pass 2^14 bits")
            }
            Self::FormulaClasses => f.write_str(
                "the exponent and the modulus share a polynomial factor, but its classes are too many or too long to list",
            ),
            Self::Walsh { transforms } => write!(f, "{transforms} Walsh transforms are past the limit of 2^31 points"),
            Self::Memory { bytes } => {
                write!(f, "there is no memory for this: it needs {} MiB", bytes.div_ceil(1 << 20))
            }
        }
    }
}

impl std::error::Error for Limit {}
