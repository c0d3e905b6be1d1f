//! Which rows are answered in blocks, on several threads, and how many go in a block.
//!
//! This bounds the work from the sizes of a row and the options. It does not guess which method will answer.

use super::options::Options;
use crate::cli::answer::{BIGINT, Field, LONG, SEARCH, STREAM};
use crate::query::Method;

/// The work that a thread takes at a time, counted in the quickest rows: about a millisecond.
pub const BLOCK_WORK: u64 = 1024;

/// Rows that print more digits than this are written one by one, as they come.
const MAX_PRINTED_DIGITS: u64 = 4096;

/// So are rows whose inversion takes more work than this.
const MAX_INVERSION_WORK: u64 = 64;

/// Long division takes the product of the two lengths, and this much of it takes as long as one of the quickest rows.
const BIT_PRODUCTS_PER_ROW: u64 = 1 << 21;

/// The largest field that several threads may measure at once.
const MAX_FIELD_SIZE: u64 = 1 << 24;

/// The sizes that decide what a row costs.
pub struct RowSize {
    pub modulus_bits: u64,
    /// A bound on the length of an exponent that is given by its value. `None` for a family's member.
    pub exponent_bits: Option<u64>,
    /// The number of elements of the field, if that fits a word.
    pub field_size: Option<u64>,
}

impl Options {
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
