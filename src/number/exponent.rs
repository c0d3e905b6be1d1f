//! An exponent modulo 2^n - 1 is a sum of signed powers of two, its terms.
//!
//! A family's exponent keeps the terms of its definition. Any other is reduced, and its terms are the non-adjacent
//! form: the signed binary expansion with no two neighbouring terms, which has the fewest terms of all. A long list of
//! terms takes far more room than the number, so [`Exponent`] may hold the number and make the terms on demand.

use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use super::carry::carry_range;
use super::dense::{Dense, is_dense_sum, reduce_dense_sum};
use super::residue::Residue;
use super::term::{Term, Terms};
use super::word::Word;
use crate::system::{Limit, require_bigint};

/// An exponent modulo 2^n - 1. It displays as its signed terms: `2^8 - 2^4 + 1`.
#[derive(Clone, Debug)]
pub struct Exponent {
    pub(crate) n: u64,
    storage: Storage,
}

/// How an exponent is stored. The variants that hold the reduced value fill `terms` when it is first asked for.
#[derive(Clone, Debug)]
enum Storage {
    /// The terms themselves, which need not be reduced.
    Terms(Terms),
    /// The reduced value, for n up to 127.
    Word { value: u128, terms: OnceLock<Box<[Term]>> },
    /// The reduced value, when it has many runs of ones. It is boxed so that the other variants stay small.
    Dense { digits: Box<Dense>, terms: OnceLock<Box<[Term]>> },
}

impl Exponent {
    /// The exponent with exactly these terms.
    pub(crate) fn new(n: u64, terms: impl Into<Terms>) -> Self {
        Self { n, storage: Storage::Terms(terms.into()) }
    }

    /// The exponent Σ coefficient · 2^shift, for `parts` given as (coefficient, shift). It is reduced, and its terms
    /// are the non-adjacent form.
    pub(crate) fn of_sum(parts: &[(BigInt, u64)], n: u64) -> Self {
        if let [(value, 0)] = parts
            && let Some(word) = value.to_u128().and_then(|value| Word::new(value, n))
        {
            return Self { n, storage: Storage::Word { value: word.value, terms: OnceLock::new() } };
        }
        if !is_dense_sum(parts, n) {
            return Self::new(n, Residue::of_parts(parts, n).non_adjacent_form());
        }
        match Dense::new(reduce_dense_sum(parts, n), n) {
            Ok(dense) => Self { n, storage: Storage::Dense { digits: Box::new(dense), terms: OnceLock::new() } },
            Err(few_runs) => Self::new(n, few_runs.non_adjacent_form()),
        }
    }

    /// The reduced exponent as a [`Word`], if n is at most 127.
    pub(crate) fn word(&self) -> Option<Word> {
        match &self.storage {
            Storage::Terms(terms) => Word::of_terms(terms, self.n),
            Storage::Word { value, .. } => Word::new(*value, self.n),
            Storage::Dense { .. } => None,
        }
    }

    /// The reduced exponent, if it is stored as a bigint. [`Self::terms`] and [`Self::reduced`] are then costly.
    pub(crate) fn dense(&self) -> Option<&Dense> {
        if let Storage::Dense { digits, .. } = &self.storage { Some(digits) } else { None }
    }

    /// Whether `terms` add up to this exponent, modulo 2^n - 1.
    pub(crate) fn is_sum_of(&self, terms: &[Term]) -> bool {
        std::ptr::eq(self.terms(), terms) || self.reduced() == Residue::of_terms(terms, self.n)
    }

    /// The terms that the carry sequence refers to: a family's own, or else the non-adjacent form
    /// of the reduced exponent. Shifts count modulo n, and may exceed it.
    pub fn terms(&self) -> &[Term] {
        match &self.storage {
            Storage::Terms(terms) => terms,
            Storage::Word { value, terms } => terms.get_or_init(|| Word::non_adjacent_form_of(*value).into()),
            Storage::Dense { digits, terms } => terms.get_or_init(|| digits.to_runs().non_adjacent_form().into()),
        }
    }

    /// The length of [`Self::terms`], found without making the terms.
    pub(crate) fn term_count(&self) -> usize {
        match &self.storage {
            Storage::Terms(terms) => terms.len(),
            Storage::Word { value, .. } => Word::term_positions(*value).count_ones() as usize,
            Storage::Dense { digits, .. } => {
                let (positive, negative) = digits.count_terms_by_sign();
                (positive + negative) as usize
            }
        }
    }

    /// The number of terms that the next call of [`Self::terms`] has to list first.
    pub(crate) fn unlisted_terms(&self) -> u64 {
        let is_unlisted = matches!(&self.storage, Storage::Dense { terms, .. } if terms.get().is_none());
        if is_unlisted { self.term_count() as u64 } else { 0 }
    }

    /// The values that Kölsch's Theorem 1 allows a carry, for this exponent's terms.
    pub(crate) fn carry_range(&self) -> Range<i64> {
        match self.dense().map(Dense::count_terms_by_sign) {
            Some((positive, negative)) => -(negative as i64)..positive as i64,
            None => carry_range(self.terms()),
        }
    }

    /// The exponent reduced modulo 2^n - 1. The time depends on the number of terms, or on the length of an exponent
    /// that is stored as a bigint, and not on n itself.
    pub fn reduced(&self) -> Residue {
        match self.dense() {
            Some(dense) => dense.to_runs(),
            None => Residue::of_terms(self.terms(), self.n),
        }
    }

    /// The reduced exponent as a bigint, unless it is too long to hold.
    pub(crate) fn value(&self) -> Result<BigUint, Limit> {
        match self.dense() {
            Some(dense) => {
                require_bigint(dense.value.bits())?;
                Ok(dense.value.clone())
            }
            None => self.reduced().value(),
        }
    }

    /// The number of binary digits of the reduced exponent.
    pub(crate) fn bits(&self) -> u64 {
        match self.dense() {
            Some(dense) => dense.value.bits(),
            None => self.reduced().bits(),
        }
    }

    /// The number of ones in the reduced exponent.
    pub(crate) fn weight(&self) -> u64 {
        match self.dense() {
            Some(dense) => dense.value.count_ones(),
            None => self.reduced().weight(),
        }
    }

    /// The size of the cyclotomic coset: the number of different cyclic shifts of the n digits.
    pub(crate) fn coset_size(&self) -> u64 {
        match self.dense() {
            Some(dense) => dense.coset_size(),
            None => self.reduced().coset_size(),
        }
    }

    /// The least member of the cyclotomic coset. See [`Residue::coset_leader`] for when it is refused.
    pub(crate) fn coset_leader(&self) -> Result<BigUint, Limit> {
        match self.dense() {
            Some(dense) => dense.coset_leader(),
            None => self.reduced().coset_leader(),
        }
    }
}

impl fmt::Display for Exponent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, term) in self.terms().iter().enumerate() {
            f.write_str(match (index, term.sign > 0) {
                (0, true) => "",
                (0, false) => "-",
                (_, true) => " + ",
                (_, false) => " - ",
            })?;
            match term.shift {
                0 => f.write_str("1")?,
                1 => f.write_str("2")?,
                shift => write!(f, "2^{shift}")?,
            }
        }
        if self.terms().is_empty() { f.write_str("0") } else { Ok(()) }
    }
}
