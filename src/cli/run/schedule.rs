//! Which rows are answered in blocks, on several threads, and how many go in a block.
//!
//! A *block* is a run of consecutive rows that one thread answers and holds back until its turn to be written. This
//! file bounds the work from the sizes of a row and the options. It does not guess which method will answer.

use super::options::Options;
use crate::cli::answer::{BIGINT, Field, Filter, LONG, MAY_MEASURE, MEASURE, SEARCH, STREAM};
use crate::query::Method;

/// The work in one block of a batch: about a millisecond. A sweep's blocks hold four times as much. The unit of work is
/// the time of the quickest row.
pub const BLOCK_WORK: u64 = 1024;

/// Rows that print more digits than this are written one by one, as they come.
const MAX_PRINTED_DIGITS: u64 = 4096;

/// Rows whose inversion takes more work than this are kept out of blocks, and written one by one.
const MAX_INVERSION_WORK: u64 = 64;

/// The time of long division grows as the product of the two lengths in bits. A product of this size is one unit of
/// work.
const BIT_PRODUCTS_PER_ROW: u64 = 1 << 21;

/// The most elements in a finite field that several threads may measure at once.
const MAX_FIELD_SIZE: u64 = 1 << 24;

/// The sizes that decide what a row costs.
pub struct RowSize {
    pub modulus_bits: u64,
    /// A bound on the length of an exponent that is given by its value. `None` for a family's member.
    pub exponent_bits: Option<u64>,
    /// The number of elements of GF(p^n). It may be `None` if that field is too large to measure.
    pub field_size: Option<u64>,
}

impl Options {
    /// Whether a row may have to look at the map on the whole field.
    pub fn may_measure(&self, fields: &[&Field]) -> bool {
        self.settings.only.is_some_and(Filter::may_measure)
            || fields.iter().any(|field| field.needs(MEASURE | MAY_MEASURE))
    }

    /// The work of one row, in the units of [`BLOCK_WORK`]. `None` if the row is too long or too slow for a block.
    pub fn row_work(&self, fields: &[&Field], size: &RowSize) -> Option<u64> {
        let settings = &self.settings;
        let may_do_dense_work =
            settings.checks.bigint || settings.checks.product || settings.method == Some(Method::Bigint);
        let exponent_bits = if may_do_dense_work { Some(size.modulus_bits) } else { size.exponent_bits };
        // No method is slower than long division of the modulus by the exponent.
        let inversion_work = size.modulus_bits.saturating_mul(exponent_bits.unwrap_or(0)) / BIT_PRODUCTS_PER_ROW;

        let long_fields = fields.iter().filter(|field| field.needs(BIGINT | STREAM | LONG)).count() as u64;
        let printed_digits = long_fields.saturating_mul(size.modulus_bits);
        let measured_points = if self.may_measure(fields) { size.field_size? } else { 0 };

        let fits = inversion_work <= MAX_INVERSION_WORK
            && printed_digits <= MAX_PRINTED_DIGITS
            && measured_points <= MAX_FIELD_SIZE
            && !fields.iter().any(|field| field.needs(SEARCH));
        fits.then(|| 1 + inversion_work + printed_digits / 64 + measured_points / 1024)
    }
}
