//! A residue modulo 2^n - 1 is held as the runs of ones in its binary expansion, so one with few terms stays small even
//! at n = 10^18.
//!
//! Since 2^n ≡ 1, the n digits form a cycle. Multiplying by 2 shifts them round it, and negating swaps ones and zeros.
//! The cyclic shifts of a residue are its cyclotomic coset.

use std::ops::Range;

use num_bigint::{BigInt, BigUint};
use num_traits::Signed;

use super::modular::sub_mod;
use super::rotation::{Leader, least_period};
use super::term::{Term, minus, plus};
use crate::system::{Limit, require_bigint};

/// A non-negative number below 2^n - 1. Its size in memory and the time of most operations depend on the number of runs
/// of ones, not on n.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Residue {
    pub(crate) n: u64,
    /// The positions of the ones, as ascending ranges with at least one zero between any two.
    pub(crate) ones: Vec<Range<u64>>,
}

/// A residue written as ±magnitude · 2^shift, with the sign and shift that make the magnitude shortest.
pub(crate) struct ShortestForm<Magnitude = Residue> {
    pub(crate) negative: bool,
    pub(crate) magnitude: Magnitude,
    pub(crate) shift: u64,
}

/// The positions of the runs of ones in a number, ascending.
pub(crate) fn runs_of_ones(value: &BigUint) -> impl Iterator<Item = Range<u64>> {
    let mut edges = run_edges(value);
    std::iter::from_fn(move || Some(edges.next()?..edges.next()?))
}

/// The positions at which a digit differs from the one below it, ascending. They are in turn the start and the end
/// of a run of ones.
fn run_edges(value: &BigUint) -> impl Iterator<Item = u64> {
    // The extra zero word ends a run that reaches the top of the last word.
    let mut words = (0_u64..).zip(value.iter_u64_digits().chain([0]));
    let mut word_start = 0;
    let mut digit_below = 0;
    let mut edges_in_word = 0_u64;
    std::iter::from_fn(move || {
        while edges_in_word == 0 {
            let (index, word) = words.next()?;
            word_start = 64 * index;
            edges_in_word = word ^ (word << 1 | digit_below);
            digit_below = word >> 63;
        }
        let bit = edges_in_word.trailing_zeros();
        edges_in_word &= edges_in_word - 1;
        Some(word_start + u64::from(bit))
    })
}

/// A run of ones is 2^end - 2^start. This gives the run times sign · 2^shift, as two (coefficient, shift) pairs for
/// [`Residue::from_sum`].
fn as_difference(run: &Range<u64>, sign: i64, shift: u64) -> [(i64, u64); 2] {
    [(-sign, run.start + shift), (sign, run.end + shift)]
}

impl Residue {
    /// Σ coefficient · 2^shift modulo 2^n - 1, for `terms` given as (coefficient, shift).
    pub(crate) fn from_sum(terms: impl IntoIterator<Item = (i64, u64)>, n: u64) -> Self {
        Self::from_reduced_sum(terms.into_iter().map(|(coefficient, shift)| (coefficient, shift % n)).collect(), n)
    }

    /// As [`Self::from_sum`], for shifts below n. It is not generic, so its sort is compiled once.
    fn from_reduced_sum(mut terms: Vec<(i64, u64)>, n: u64) -> Self {
        // The terms mostly come in order, or in two ordered stretches, which this sort is quick with.
        terms.sort_by_key(|&(_, shift)| shift);
        // A last term of zero makes the addition run through all n digits.
        terms.push((0, n));
        // Since 2^n ≡ 1, the carry out of the top digit comes in at the bottom. Repeat until the two carries agree.
        let mut carried_in = 0;
        loop {
            let mut residue = Self { n, ones: Vec::new() };
            let carried_out = residue.add_up(&terms, carried_in);
            if carried_out == carried_in {
                // A run of n ones is the modulus, and so zero.
                residue.ones.retain(|run| *run != (0..n));
                return residue;
            }
            carried_in = carried_out;
        }
    }

    /// Σ coefficient · 2^shift modulo 2^n - 1, for `parts` given as (coefficient, shift) with coefficients of any
    /// length.
    pub(crate) fn of_parts(parts: &[(BigInt, u64)], n: u64) -> Self {
        let edges = parts.iter().flat_map(|(coefficient, shift)| {
            let sign = if coefficient.is_negative() { -1 } else { 1 };
            let shift = shift % n;
            runs_of_ones(coefficient.magnitude()).flat_map(move |run| as_difference(&run, sign, shift))
        });
        Self::from_sum(edges, n)
    }

    /// The sum of the terms modulo 2^n - 1.
    pub(crate) fn of_terms(terms: &[Term], n: u64) -> Self {
        Self::from_sum(terms.iter().map(|term| (term.sign.into(), term.shift)), n)
    }

    /// The number 2^bits - 1. Its modulus is 2^(bits + 1) - 1, so that it is not reduced to zero.
    pub(crate) fn all_ones(bits: u64) -> Self {
        Self::from_sum([(1, bits), (-1, 0)], bits + 1)
    }

    /// Adds `carry` and the (coefficient, shift) pairs from the lowest digit up, and appends the ones of the sum to
    /// `self.ones`. Returns the carry at the last shift.
    fn add_up(&mut self, sorted_terms: &[(i64, u64)], mut carry: i128) -> i128 {
        let mut position = 0;
        for &(coefficient, shift) in sorted_terms {
            while position < shift {
                // A carry of 0 or -1 halves to itself, so it gives the same digit all the way to the next term.
                let end = if matches!(carry, 0 | -1) { shift } else { position + 1 };
                if carry & 1 == 1 {
                    match self.ones.last_mut() {
                        Some(last) if last.end == position => last.end = end,
                        _ => self.ones.push(position..end),
                    }
                }
                position = end;
                carry >>= 1;
            }
            carry += i128::from(coefficient);
        }
        carry
    }

    /// The number of ones: the algebraic degree of the power map with this exponent.
    pub fn weight(&self) -> u64 {
        self.ones.iter().map(|run| run.end - run.start).sum()
    }

    /// The number of binary digits, without leading zeros.
    pub fn bits(&self) -> u64 {
        self.ones.last().map_or(0, |run| run.end)
    }

    /// The residue as a bigint, unless it is too long to hold.
    pub(crate) fn value(&self) -> Result<BigUint, Limit> {
        require_bigint(self.bits())?;
        Ok(self.written_out())
    }

    /// The residue as a bigint, with no check of its length. The caller must know that a number this long can be held.
    pub(crate) fn written_out(&self) -> BigUint {
        let mut words = vec![0_u32; self.bits().div_ceil(32) as usize];
        for run in &self.ones {
            for index in run.start / 32..run.end.div_ceil(32) {
                // The run covers the bits `from..to` of this word.
                let from = run.start.saturating_sub(32 * index);
                let to = (run.end - 32 * index).min(32);
                words[index as usize] |= u32::MAX >> (32 - (to - from)) << from;
            }
        }
        BigUint::new(words)
    }

    /// The least member of the cyclotomic coset.
    ///
    /// If n digits are too many to hold, it is found only for a shift of a number of at most n/2 digits. The zeros
    /// above such a number are the longest run, so no other shift is less.
    pub(crate) fn coset_leader(&self) -> Result<BigUint, Limit> {
        if let Err(too_long) = require_bigint(self.n) {
            let ShortestForm { negative, magnitude, .. } = self.shortest_form();
            return if negative || 2 * magnitude.bits() > self.n { Err(too_long) } else { magnitude.value() };
        }
        Ok(Leader::of_bits(&self.value()?, self.n).value)
    }

    /// The non-adjacent form: the fewest signed powers of two that add up to this number, highest first.
    pub(crate) fn non_adjacent_form(&self) -> Vec<Term> {
        let mut terms: Vec<Term> = Vec::new();
        for run in &self.ones {
            // A term just below the run would be adjacent to it, so the run takes it in as one more digit.
            let start = terms.pop_if(|last| last.shift + 1 == run.start).map_or(run.start, |last| last.shift);
            if run.end - start == 1 {
                terms.push(plus(start));
            } else {
                terms.extend([minus(start), plus(run.end)]);
            }
        }
        terms.reverse();
        terms
    }

    /// The runs of equal digits around the cycle, as (start, length). Runs of ones have the even indices, and runs of
    /// zeros the odd ones. The list is empty for zero.
    pub(crate) fn cyclic_runs(&self) -> Vec<(u64, u64)> {
        let wraps = self.bits() == self.n && self.ones[0].start == 0;
        let mut edges: Vec<u64> = self.ones.iter().flat_map(|run| [run.start, run.end]).collect();
        if wraps {
            // The top run of ones goes on at digit 0, so n and 0 are not edges. It ends where the lowest run of ones
            // ends, so that edge moves to the back.
            edges.pop();
            edges.remove(0);
            edges.rotate_left(1);
        }
        let ends = edges.iter().cycle().skip(1);
        edges.iter().zip(ends).map(|(start, end)| (start % self.n, (end + self.n - start) % self.n)).collect()
    }

    /// The size of the cyclotomic coset: the number of different cyclic shifts of the n digits.
    pub(crate) fn coset_size(&self) -> u64 {
        let runs = self.cyclic_runs();
        // The digits repeat exactly when the lengths of (ones, zeros) do.
        let pairs: Vec<_> = runs.chunks(2).map(|pair| (pair[0].1, pair[1].1)).collect();
        let period = least_period(pairs.len(), |a, b| pairs[a] == pairs[b]);
        pairs[..period].iter().map(|(ones, zeros)| ones + zeros).sum::<u64>().max(1)
    }

    /// Each way to write this residue as ±2^h · `other`, as (whether the sign is minus, h).
    pub(crate) fn as_shift_of(&self, other: &Self) -> impl Iterator<Item = (bool, u64)> {
        let own = self.cyclic_runs();
        let theirs = other.cyclic_runs();
        let n = self.n;
        // Try each of the other's runs as the match for the first run here, which is of ones.
        (0..theirs.len()).filter_map(move |first| {
            let own_lengths = own.iter().map(|&(_, len)| len);
            let their_lengths = theirs[first..].iter().chain(&theirs[..first]).map(|&(_, len)| len);
            if !own_lengths.eq(their_lengths) {
                return None;
            }
            // Ones that match a run of zeros mean a negation.
            let negative = first % 2 == 1;
            Some((negative, sub_mod(own[0].0, theirs[first].0, n)))
        })
    }

    /// The shortest of all cyclic shifts of the residue and of its negative.
    pub(crate) fn shortest_form(&self) -> ShortestForm {
        // Shift the longest run to the top, and negate if it is of ones, so that it becomes leading zeros.
        // Among runs of equal length, zeros are preferred.
        let longest = self.cyclic_runs().into_iter().enumerate().max_by_key(|&(index, (_, len))| (len, index % 2));
        let (negative, shift) = match longest {
            Some((index, (start, len))) => (index % 2 == 0, (start + len) % self.n),
            None => (false, 0),
        };
        let sign = if negative { -1 } else { 1 };
        let magnitude =
            Self::from_sum(self.ones.iter().flat_map(|run| as_difference(run, sign, self.n - shift)), self.n);
        ShortestForm { negative, magnitude, shift }
    }
}
