//! What a check leaves behind when it has run.
//!
//! The output names its checks from these records and never from the command-line flags, so it cannot claim a check
//! that did not run.

use std::ops::Range;
use std::sync::{Mutex, OnceLock, PoisonError};

use num_bigint::BigUint;

/// A check that an inverse has passed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Check {
    /// The add-with-carry equations hold.
    Carry(Equations),
    /// Direct inversion gave the same digits.
    Bigint,
    /// The binary digits at these positions were read, and multiplied by the exponent. The ranges are in ascending
    /// order.
    Product(Vec<Range<u64>>),
}

impl Check {
    /// The name of the check in the output field `checks`.
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Carry(_) => "carry",
            Self::Bigint => "bigint",
            Self::Product(_) => "product",
        }
    }
}

/// How the n add-with-carry equations were evaluated.
///
/// `evaluated` is the number of equations that were worked out. Each of the others repeats one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Equations {
    /// Each equation on its own.
    OneByOne { evaluated: u64 },
    /// In sums of 64, weighted by 2^i.
    InWords { evaluated: u64 },
    /// All together, weighted by 2^i: one long multiplication.
    InOneSum,
}

/// What the gate's check of a binary inverse finds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BinaryProof {
    pub(crate) equations: Equations,
    /// The number of ones among the digits that were checked.
    pub(crate) weight: u64,
}

/// The record of the product check, which an inverse shares with all its readers.
#[derive(Debug, Default)]
pub(crate) struct ProductRecord {
    /// The positions whose digits have passed, as ascending ranges with a gap between any two.
    passed: Mutex<Vec<Range<u64>>>,
    /// For an inverse that is written out: the number that its digits were read back as, or `None` if that number times
    /// the exponent was not 1.
    pub(super) multiplied: OnceLock<Option<BigUint>>,
}

impl ProductRecord {
    /// Records that the digits at `positions` have passed, and merges the ranges that they overlap or touch.
    pub(super) fn add(&self, positions: Range<u64>) {
        if positions.is_empty() {
            return;
        }
        let mut passed = self.passed.lock().unwrap_or_else(PoisonError::into_inner);
        let first = passed.partition_point(|range| range.end < positions.start);
        let end = passed.partition_point(|range| range.start <= positions.end);
        let joined = passed[first..end]
            .iter()
            .fold(positions, |joined, range| joined.start.min(range.start)..joined.end.max(range.end));
        passed.splice(first..end, [joined]);
    }

    /// The product check with the positions that it has covered, or `None` until some digits have passed.
    pub(crate) fn check(&self) -> Option<Check> {
        let passed = self.passed.lock().unwrap_or_else(PoisonError::into_inner);
        (!passed.is_empty()).then(|| Check::Product(passed.clone()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_record_joins_stretches_that_touch() {
        let record = ProductRecord::default();
        record.add(5..5);
        assert_eq!(record.check(), None);
        for positions in [20..30, 0..4, 50..60, 10..20, 25..51, 70..71] {
            record.add(positions);
        }
        assert_eq!(record.check(), Some(Check::Product(vec![0..4, 10..60, 70..71])));
    }
}
