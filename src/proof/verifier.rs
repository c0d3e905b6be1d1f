//! The check behind `--verify`: each stretch of digits is multiplied by the exponent before it is handed out.
//!
//! The gate proves an inverse as it is held, for example as matrices. This check covers the step from there to digits
//! in natural order.

use std::ops::Range;
use std::sync::Arc;

use num_bigint::BigUint;

use super::gate::Proved;
use super::odd::{self, OddCandidate};
use super::product::ProductCheck;
use super::record::ProductRecord;
use super::words;
use crate::form::Candidate;
use crate::number::{Exponent, OddExponent, all_ones};
use crate::pattern::{Bits, Reciprocal, number_from_words};
use crate::system::Limit;

/// Checks stretches of the digits of one proved inverse, and records the ones that pass.
pub(crate) struct Verifier {
    reference: Reference,
    record: Arc<ProductRecord>,
}

/// What a stretch of digits is checked against. That depends on how the inverse is held.
enum Reference {
    /// The proved matrices of a closed form.
    Matrices(Box<ProductCheck>),
    /// The proved inverse of a small exponent.
    Reciprocal(Reciprocal),
    /// The number in [`ProductRecord::multiplied`]. A dense exponent mixes all digits of the inverse into each digit of
    /// the product, so the whole inverse is multiplied once and stretches are compared with it.
    Multiplied,
}

impl Verifier {
    /// A verifier for an inverse modulo 2^n - 1.
    pub(crate) fn new(inverse: &Proved<Candidate>, exponent: &Exponent, record: &Arc<ProductRecord>) -> Self {
        let reference = match inverse.claim() {
            Candidate::Form(form, shape) => {
                let product = ProductCheck::new(form.exponent(exponent).terms(), *shape, &form.inverse, &form.carry);
                Reference::Matrices(Box::new(product))
            }
            Candidate::Reciprocal(reciprocal) => Reference::Reciprocal(*reciprocal),
            Candidate::Value(value) => {
                return Self::of_number(value, exponent.n, record, |read| words::is_inverse(exponent, read));
            }
        };
        Self { reference, record: record.clone() }
    }

    /// A verifier for the binary digits of an inverse in odd characteristic.
    pub(crate) fn odd(inverse: &Proved<OddCandidate>, exponent: &OddExponent, record: &Arc<ProductRecord>) -> Self {
        let OddCandidate { inverted, value, .. } = inverse.claim();
        let modulus = exponent.modulus();
        Self::of_number(value, modulus.bits(), record, |read| odd::is_inverse(inverted, read, modulus))
    }

    /// A verifier for an inverse that is written out in `len` binary digits. The first one for a record reads all the
    /// digits back and tests them with `is_inverse`.
    fn of_number(
        value: &BigUint,
        len: u64,
        record: &Arc<ProductRecord>,
        is_inverse: impl Fn(&BigUint) -> bool,
    ) -> Self {
        record.multiplied.get_or_init(|| {
            let read_back =
                number_from_words(Bits::of_value(value, len).read(0..len).expect("held digits need no table"));
            is_inverse(&read_back).then_some(read_back)
        });
        Self { reference: Reference::Multiplied, record: record.clone() }
    }

    /// Whether `words` are the digits at `positions`. If they are, the positions are added to the record.
    pub(crate) fn accepts(&mut self, positions: Range<u64>, words: &[u64]) -> Result<bool, Limit> {
        let is_right = match &mut self.reference {
            Reference::Matrices(product) => product.accepts_digits(positions.clone(), words)?,
            Reference::Reciprocal(reciprocal) => words::is_window_of(reciprocal, positions.clone(), words)?,
            Reference::Multiplied => match self.record.multiplied.get() {
                Some(Some(number)) => (number & all_ones(positions.end)) >> positions.start == number_from_words(words),
                _ => false,
            },
        };
        if is_right {
            self.record.add(positions);
        }
        Ok(is_right)
    }
}
