//! Estimates how wide each column of a text table must be. Rows are written as they are made, so the widths have to be
//! known before the first.

use num_traits::ToPrimitive;

use crate::cli::answer::glimpse::WHOLE_IN_CELL;
use crate::cli::answer::{Field, Needs, field, short_fields};
use crate::form::family;
use crate::query::AnyQuery;

/// The longest label of a case that is no family's.
const LONGEST_OTHER_CASE: &str = "cyclotomic";

/// Bounds on the values in a table.
pub struct Sizes<'a> {
    /// The greatest n.
    pub n: u64,
    /// A number that is as wide as any value of r or another letter.
    pub letter: u64,
    /// The length of the longest exponent that a sweep lists, in bits.
    pub listed_bits: u64,
    /// A query with about the greatest modulus, if one is known.
    pub largest: Option<&'a AnyQuery>,
}

fn digits(number: u64) -> usize {
    number.to_string().len()
}

/// The most characters in a cell for a number of this many bits. A bit is worth just under 0.302 decimal digits.
fn cell_for_bits(bits: u64) -> usize {
    (bits.saturating_mul(302) / 1000 + 1).min(WHOLE_IN_CELL as u64) as usize
}

impl Sizes<'_> {
    /// The most characters that a value of this field is expected to have.
    pub(super) fn width(&self, column: &Field) -> usize {
        let is = |fields: &[&Field]| fields.contains(&column);
        let prime = self.largest.map_or(2_u32.into(), AnyQuery::characteristic);
        let modulus_bits = self.largest.map_or(0, AnyQuery::width);
        let longest = |names: &mut dyn Iterator<Item = &str>| names.map(str::len).max().unwrap_or(0);

        if is(&[&field::FAMILY]) {
            longest(&mut family::ALL.iter().map(|family| family.name))
        } else if is(&[&field::CASE]) {
            let family = self.largest.and_then(AnyQuery::family);
            family.map_or(LONGEST_OTHER_CASE.len(), |family| longest(&mut family.cases.iter().copied()))
        } else if is(&[&field::R]) || column.needs(Needs::LETTER) {
            digits(self.letter)
        } else if is(&[&field::D]) {
            // d divides r.
            digits(self.letter.min(self.n))
        } else if is(&[&short_fields::LISTED_EXPONENT]) {
            // It may have a minus sign.
            cell_for_bits(self.listed_bits) + 1
        } else if is(&[&short_fields::SHORT_CHAR]) {
            // A longer prime is cut to less than the longest whole one.
            prime.to_u64().map_or(digits(u64::MAX), digits)
        } else if is(&[&short_fields::SHORT_EXPONENT]) || column.needs(Needs::GLIMPSE) {
            cell_for_bits(modulus_bits)
        } else if is(&[&field::DEGREE, &field::EXPONENT_DEGREE]) {
            // A digit sum is below n times p.
            (prime * self.n).to_string().len()
        } else {
            digits(self.n)
        }
    }
}
