//! An exponent modulo 2^n - 1, as a sum of signed powers of two.

use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use super::carry::carry_range;
use super::dense::{Dense, is_dense_sum, reduce_dense_sum};
use super::limits::{Limit, require_bigint};
use super::residue::Residue;
use super::word::Word;

/// One term ±2^shift: a non-zero t_j of Kölsch's Theorem 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Term {
    /// 1 or -1.
    pub sign: i8,
    /// The power of two.
    pub shift: u64,
}

pub(crate) const fn plus(shift: u64) -> Term {
    Term { sign: 1, shift }
}

pub(crate) const fn minus(shift: u64) -> Term {
    Term { sign: -1, shift }
}

/// An exponent modulo 2^n - 1. It displays as its signed terms: `2^8 - 2^4 + 1`.
#[derive(Clone, Debug)]
pub struct Exponent {
    pub(crate) n: u64,
    held: Held,
}

/// How an exponent is held. One that is held as its reduced value makes its terms when they are first asked for.
#[derive(Clone, Debug)]
enum Held {
    Terms(Vec<Term>),
    /// The modulus fits a double word.
    Word {
        value: u128,
        terms: OnceLock<Box<[Term]>>,
    },
    /// Boxed, so that the other kinds stay small.
    Dense {
        digits: Box<Dense>,
        terms: OnceLock<Box<[Term]>>,
    },
}

impl Exponent {
    pub(crate) fn new(n: u64, terms: Vec<Term>) -> Self {
        Self { n, held: Held::Terms(terms) }
    }

    /// Σ coefficient · 2^shift, reduced. Its terms are the non-adjacent form.
    pub(crate) fn of_sum(parts: &[(BigInt, u64)], n: u64) -> Self {
        if let [(value, 0)] = parts
            && let Some(word) = value.to_u128().and_then(|value| Word::new(value, n))
        {
            return Self { n, held: Held::Word { value: word.value, terms: OnceLock::new() } };
        }
        if !is_dense_sum(parts, n) {
            return Self::new(n, Residue::of_parts(parts, n).non_adjacent_form());
        }
        match Dense::new(reduce_dense_sum(parts, n), n) {
            Ok(dense) => Self { n, held: Held::Dense { digits: Box::new(dense), terms: OnceLock::new() } },
            Err(few_runs) => Self::new(n, few_runs.non_adjacent_form()),
        }
    }

    /// The reduced exponent, if the modulus fits a double word.
    pub(crate) fn word(&self) -> Option<Word> {
        match &self.held {
            Held::Terms(terms) => Word::of_terms(terms, self.n),
            Held::Word { value, .. } => Word::new(*value, self.n),
            Held::Dense { .. } => None,
        }
    }

    /// The reduced exponent, if it is held as its digits. [`Self::terms`] and [`Self::reduced`] are then costly.
    pub(crate) fn dense(&self) -> Option<&Dense> {
        if let Held::Dense { digits, .. } = &self.held { Some(digits) } else { None }
    }

    /// Whether the terms add up to this exponent, modulo 2^n - 1.
    pub(crate) fn is_sum_of(&self, terms: &[Term]) -> bool {
        self.terms() == terms || self.reduced() == Residue::of_terms(terms, self.n)
    }

    /// The terms that the carry sequence refers to: a family's own, or else the non-adjacent form
    /// of the reduced exponent. Shifts count modulo n, and may exceed it.
    pub fn terms(&self) -> &[Term] {
        match &self.held {
            Held::Terms(terms) => terms,
            Held::Word { value, terms } => terms.get_or_init(|| Word::non_adjacent_form_of(*value).into()),
            Held::Dense { digits, terms } => terms.get_or_init(|| digits.to_runs().non_adjacent_form().into()),
        }
    }

    /// The length of [`Self::terms`], without making them.
    pub(crate) fn term_count(&self) -> usize {
        match &self.held {
            Held::Terms(terms) => terms.len(),
            Held::Word { value, .. } => Word::places_of_terms(*value).count_ones() as usize,
            Held::Dense { digits, .. } => {
                let (positive, negative) = digits.count_terms_by_sign();
                (positive + negative) as usize
            }
        }
    }

    /// The values that Theorem 1 allows a carry.
    pub(crate) fn carry_range(&self) -> Range<i64> {
        match self.dense().map(Dense::count_terms_by_sign) {
            Some((positive, negative)) => -(negative as i64)..positive as i64,
            None => carry_range(self.terms()),
        }
    }

    /// The exponent reduced modulo 2^n - 1, in time independent of n.
    pub fn reduced(&self) -> Residue {
        self.dense().map_or_else(|| Residue::of_terms(self.terms(), self.n), Dense::to_runs)
    }

    /// The reduced exponent as a number.
    pub(crate) fn value(&self) -> Result<BigUint, Limit> {
        match self.dense() {
            Some(dense) => require_bigint(dense.value.bits()).map(|()| dense.value.clone()),
            None => self.reduced().value(),
        }
    }

    /// The number of binary digits of the reduced exponent.
    pub(crate) fn bits(&self) -> u64 {
        self.dense().map_or_else(|| self.reduced().bits(), |dense| dense.value.bits())
    }

    /// The number of ones in the reduced exponent.
    pub(crate) fn weight(&self) -> u64 {
        self.dense().map_or_else(|| self.reduced().weight(), |dense| dense.value.count_ones())
    }

    /// The number of different cyclic shifts.
    pub(crate) fn coset_size(&self) -> u64 {
        self.dense().map_or_else(|| self.reduced().coset_size(), Dense::coset_size)
    }

    /// The least member of the coset.
    pub(crate) fn least_shift(&self) -> Result<BigUint, Limit> {
        self.dense().map_or_else(|| self.reduced().least_shift(), Dense::least_shift)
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
