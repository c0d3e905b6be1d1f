//! An exponent modulo 2^n - 1, as a sum of signed powers of two.

use std::fmt;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::residue::{Residue, as_difference, runs_of_ones};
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
    pub(crate) terms: Vec<Term>,
    /// The reduced value, if the exponent was given as one number and the modulus fits a double word.
    value: Option<u128>,
}

impl Exponent {
    pub(crate) fn new(n: u64, terms: Vec<Term>) -> Self {
        Self { n, terms, value: None }
    }

    /// Σ coefficient · 2^shift, reduced and in non-adjacent form.
    pub(crate) fn of_sum(parts: &[(BigInt, u64)], n: u64) -> Self {
        if let [(value, 0)] = parts
            && let Some(word) = value.to_u128().and_then(|value| Word::new(value, n))
        {
            return Self { n, terms: word.non_adjacent_form(), value: Some(word.value) };
        }
        let edges = parts.iter().flat_map(|(coefficient, shift)| {
            let (sign, shift) = (if coefficient.is_negative() { -1 } else { 1 }, shift % n);
            runs_of_ones(coefficient.magnitude()).flat_map(move |run| as_difference(&run, sign, shift))
        });
        Self::new(n, Residue::from_sum(edges, n).non_adjacent_form())
    }

    /// The reduced exponent, if the modulus fits a double word.
    pub(crate) fn word(&self) -> Option<Word> {
        match self.value {
            Some(value) => Word::new(value, self.n),
            None => Word::of_terms(&self.terms, self.n),
        }
    }

    /// Whether the terms add up to this exponent, modulo 2^n - 1.
    pub(crate) fn is_sum_of(&self, terms: &[Term]) -> bool {
        self.terms == terms || self.reduced() == Residue::of_terms(terms, self.n)
    }

    /// The terms that the carry sequence refers to: a family's own, or else the non-adjacent form
    /// of the reduced exponent. Shifts count modulo n, and may exceed it.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The exponent reduced modulo 2^n - 1, in time independent of n.
    pub fn reduced(&self) -> Residue {
        Residue::of_terms(&self.terms, self.n)
    }
}

impl fmt::Display for Exponent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, term) in self.terms.iter().enumerate() {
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
        if self.terms.is_empty() { f.write_str("0") } else { Ok(()) }
    }
}
