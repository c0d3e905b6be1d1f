//! `--verify`: each stretch of digits is held against the exponent before it is handed out.
//!
//! The gate proves an inverse as it is held. This covers the step from there to digits in natural order.

use std::ops::Range;
use std::sync::Arc;

use num_bigint::BigUint;

use super::gate::Proved;
use super::odd::{self, OddCandidate};
use super::product::Product;
use super::record::ProductRecord;
use super::words;
use crate::form::Candidate;
use crate::number::{Exponent, Limit, OddExponent, all_ones};
use crate::pattern::{Bits, Reciprocal, number_of};

pub(crate) struct Verifier {
    against: Against,
    record: Arc<ProductRecord>,
}

enum Against {
    Matrices(Box<Product>),
    Reciprocal(Reciprocal),
    /// The number in the record. A dense exponent mixes all digits into each one of the product, so they are
    /// multiplied together, once.
    Multiplied,
}

impl Verifier {
    pub(crate) fn new(inverse: &Proved<Candidate>, exponent: &Exponent, record: &Arc<ProductRecord>) -> Self {
        let against = match inverse.claim() {
            Candidate::Form(form, shape) => {
                let product = Product::new(form.exponent(exponent).terms(), *shape, &form.inverse, &form.carry);
                Against::Matrices(Box::new(product))
            }
            Candidate::Reciprocal(reciprocal) => Against::Reciprocal(*reciprocal),
            Candidate::Value(value) => {
                return Self::of_number(value, exponent.n, record, |read| words::is_inverse(exponent, read));
            }
        };
        Self { against, record: record.clone() }
    }

    /// For the binary digits of an inverse in odd characteristic.
    pub(crate) fn odd(inverse: &Proved<OddCandidate>, exponent: &OddExponent, record: &Arc<ProductRecord>) -> Self {
        let (OddCandidate { inverted, value, .. }, modulus) = (inverse.claim(), exponent.modulus());
        Self::of_number(value, modulus.bits(), record, |read| odd::is_inverse(inverted, read, modulus))
    }

    fn of_number(
        value: &BigUint,
        len: u64,
        record: &Arc<ProductRecord>,
        is_inverse: impl Fn(&BigUint) -> bool,
    ) -> Self {
        record.multiplied.get_or_init(|| {
            let read_back = number_of(Bits::of_value(value, len).read(0..len).expect("held digits need no table"));
            is_inverse(&read_back).then_some(read_back)
        });
        Self { against: Against::Multiplied, record: record.clone() }
    }

    /// Whether `words` are the digits at `positions`. If so, the record says so from now on.
    pub(crate) fn admits(&mut self, positions: Range<u64>, words: &[u64]) -> Result<bool, Limit> {
        let is_right = match &mut self.against {
            Against::Matrices(product) => product.admits_digits(positions.clone(), words)?,
            Against::Reciprocal(reciprocal) => words::is_window_of(reciprocal, positions.clone(), words)?,
            Against::Multiplied => match self.record.multiplied.get() {
                Some(Some(number)) => (number & all_ones(positions.end)) >> positions.start == number_of(words),
                _ => false,
            },
        };
        if is_right {
            self.record.add(positions);
        }
        Ok(is_right)
    }
}
