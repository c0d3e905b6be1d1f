//! Which rows are answered in blocks, on several threads, and how many go in a block.
//!
//! This file bounds the work from the sizes of a row and the options. It does not guess which method will answer.

use crate::cli::answer::{Fields, Needs, Settings};
use crate::measure::zech::measurable_size;
use crate::query::{AnyQuery, Method};
use crate::system::ordered;

/// Rows that print more digits than this are written one by one, as they come.
const MAX_PRINTED_DIGITS: u64 = 4096;

/// Rows whose inversion takes more work than this are kept out of blocks, and written one by one.
const MAX_INVERSION_WORK: u64 = 64;

/// The time of long division grows as the product of the two lengths in bits. A product of this size is one unit of
/// work.
const BIT_PRODUCTS_PER_ROW: u64 = 1 << 21;

/// The most elements in a finite field that several threads may measure at once.
const MAX_FIELD_SIZE: u64 = 1 << 24;

/// How rows are spread over threads. It changes nothing that is printed.
#[derive(Clone, Copy)]
pub struct Threads {
    /// Gives the number of worker threads. It is called only if there is work for several.
    pub count: fn() -> usize,
    /// The work in one block. The unit of work is the time of the quickest row.
    pub block_work: u64,
}

impl Threads {
    /// As many threads as are useful, with blocks of about a millisecond.
    pub const USUAL: Self = Self { count: ordered::useful_threads, block_work: 2048 };
}

/// The sizes that decide what a row costs.
pub struct RowSize {
    pub modulus_bits: u64,
    /// A bound on the length of an exponent that is given by its value. `None` for a family's member.
    pub exponent_bits: Option<u64>,
    /// The number of elements of GF(p^n). It may be `None` if that field is too large to measure.
    pub field_size: Option<u64>,
}

impl RowSize {
    /// The sizes of a row in characteristic 2.
    pub fn binary(n: u64, exponent_bits: Option<u64>) -> Self {
        Self { modulus_bits: n, exponent_bits, field_size: (n < 64).then(|| 1 << n) }
    }

    /// Sizes that bound those of any row with this query's modulus and kind of exponent.
    #[inline]
    pub fn like(query: &AnyQuery) -> Self {
        match query {
            AnyQuery::Binary(query) => Self::binary(query.n(), query.family().is_none().then_some(query.n())),
            AnyQuery::Odd(query) => {
                // This bound on the modulus's length spares working out p^n.
                let modulus_bits = query.n().saturating_mul(query.prime().value().bits());
                let field_size = measurable_size(query.prime().value(), query.n()).ok();
                Self { modulus_bits, exponent_bits: Some(modulus_bits), field_size }
            }
        }
    }
}

/// What the options and the fields make a row cost.
pub struct Schedule {
    pub threads: Threads,
    /// The number of fields that may be as long as the modulus.
    long_fields: u64,
    may_measure: bool,
    may_do_dense_work: bool,
    searches_for_chain: bool,
}

impl Schedule {
    pub fn new(settings: &Settings, fields: &Fields, threads: Threads) -> Self {
        Self {
            threads,
            long_fields: fields.needing(Needs::BIGINT | Needs::STREAM | Needs::LONG).count() as u64,
            may_measure: settings.may_measure(fields),
            may_do_dense_work: settings.checks.bigint
                || settings.checks.product
                || settings.method == Some(Method::Bigint),
            searches_for_chain: fields.need(Needs::SEARCH),
        }
    }

    /// The work of one row, in the unit of [`Threads::block_work`]. `None` if it is too long or too slow for a block.
    #[inline]
    pub fn work(&self, size: &RowSize) -> Option<u64> {
        let exponent_bits = if self.may_do_dense_work { Some(size.modulus_bits) } else { size.exponent_bits };
        // No method is slower than long division of the modulus by the exponent.
        let inversion_work = size.modulus_bits.saturating_mul(exponent_bits.unwrap_or(0)) / BIT_PRODUCTS_PER_ROW;
        let is_quick = inversion_work <= MAX_INVERSION_WORK && !self.searches_for_chain;
        Some(1 + inversion_work + self.work_of_values(size).filter(|_| is_quick)?)
    }

    /// The work of measuring and printing a row's values. `None` if that takes too much memory for a block.
    #[inline]
    fn work_of_values(&self, size: &RowSize) -> Option<u64> {
        let printed_digits = self.long_fields.saturating_mul(size.modulus_bits);
        let measured_points = if self.may_measure { size.field_size? } else { 0 };
        let fits = printed_digits <= MAX_PRINTED_DIGITS && measured_points <= MAX_FIELD_SIZE;
        fits.then_some(printed_digits / 64 + measured_points / 1024)
    }

    /// Whether a block can hold this query's row. A sweep only estimates its sizes, so each row is asked again.
    #[inline]
    pub fn can_hold(&self, query: &AnyQuery) -> bool {
        (self.long_fields == 0 && !self.may_measure) || self.work_of_values(&RowSize::like(query)).is_some()
    }
}
