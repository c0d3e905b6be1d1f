//! A residue modulo 2^n - 1, as the runs of ones in its binary expansion.

use std::ops::Range;

use num_bigint::{BigInt, BigUint};
use num_traits::Signed;

use super::exponent::{Term, minus, plus};
use super::limits::{Limit, require_bigint};
use super::modular::sub_mod;
use super::rotation::{Leader, least_period};

/// A number in 0..2^n - 1. Its size and most of its operations depend on the number of runs of
/// ones, not on n.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Residue {
    pub(crate) n: u64,
    /// Ascending, with a zero between any two.
    pub(crate) ones: Vec<Range<u64>>,
}

/// A residue as ±magnitude · 2^shift.
pub(crate) struct ShortestForm<Magnitude = Residue> {
    pub(crate) negative: bool,
    pub(crate) magnitude: Magnitude,
    pub(crate) shift: u64,
}

/// The runs of ones in a number, ascending.
pub(crate) fn runs_of_ones(value: &BigUint) -> impl Iterator<Item = Range<u64>> {
    let edges_of_word = |below: &mut u64, (index, word): (u64, u64)| {
        let mut edges = word ^ (word << 1 | *below >> 63);
        *below = word;
        Some(std::iter::from_fn(move || {
            let bit = (edges != 0).then(|| edges.trailing_zeros())?;
            edges &= edges - 1;
            Some(64 * index + u64::from(bit))
        }))
    };
    let mut edges = (0..).zip(value.iter_u64_digits().chain([0])).scan(0, edges_of_word).flatten();
    std::iter::from_fn(move || Some(edges.next()?..edges.next()?))
}

/// A run of ones, times `sign` and 2^shift, as two terms for [`Residue::from_sum`].
pub(crate) fn as_difference(run: &Range<u64>, sign: i64, shift: u64) -> [(i64, u64); 2] {
    [(-sign, run.start + shift), (sign, run.end + shift)]
}

impl Residue {
    /// The sum of `coefficient · 2^shift`, reduced.
    pub(crate) fn from_sum(terms: impl IntoIterator<Item = (i64, u64)>, n: u64) -> Self {
        let mut terms: Vec<_> = terms.into_iter().map(|(coefficient, shift)| (coefficient, shift % n)).collect();
        // They mostly come in order, or in two ordered stretches, which this sort is quick with.
        terms.sort_by_key(|&(_, shift)| shift);
        terms.push((0, n));
        // What is carried out of the top comes in at the bottom; the two settle on one value.
        let mut carried_in = 0;
        loop {
            let mut residue = Self { n, ones: Vec::new() };
            let carried_out = residue.add_up(&terms, carried_in);
            if carried_out == carried_in {
                residue.ones.retain(|run| *run != (0..n));
                return residue;
            }
            carried_in = carried_out;
        }
    }

    /// The sum of `coefficient · 2^shift`, reduced, for coefficients of any length.
    pub(crate) fn of_parts(parts: &[(BigInt, u64)], n: u64) -> Self {
        let edges = parts.iter().flat_map(|(coefficient, shift)| {
            let (sign, shift) = (if coefficient.is_negative() { -1 } else { 1 }, shift % n);
            runs_of_ones(coefficient.magnitude()).flat_map(move |run| as_difference(&run, sign, shift))
        });
        Self::from_sum(edges, n)
    }

    pub(crate) fn of_terms(terms: &[Term], n: u64) -> Self {
        Self::from_sum(terms.iter().map(|term| (term.sign.into(), term.shift)), n)
    }

    /// The number 2^bits - 1, modulo one that is longer.
    pub(crate) fn all_ones(bits: u64) -> Self {
        Self::from_sum([(1, bits), (-1, 0)], bits + 1)
    }

    fn add_up(&mut self, sorted_terms: &[(i64, u64)], mut carry: i128) -> i128 {
        let mut position = 0;
        for &(coefficient, shift) in sorted_terms {
            while position < shift {
                let end = if matches!(carry, 0 | -1) { shift } else { position + 1 };
                if carry & 1 == 1 {
                    match self.ones.last_mut() {
                        Some(last) if last.end == position => last.end = end,
                        _ => self.ones.push(position..end),
                    }
                }
                (position, carry) = (end, carry >> 1);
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

    pub(crate) fn value(&self) -> Result<BigUint, Limit> {
        require_bigint(self.bits())?;
        Ok(self.written_out())
    }

    /// The same, where a number of this length has been admitted already.
    pub(crate) fn written_out(&self) -> BigUint {
        let mut words = vec![0_u32; self.bits().div_ceil(32) as usize];
        for run in &self.ones {
            for index in run.start / 32..run.end.div_ceil(32) {
                let (from, to) = (run.start.saturating_sub(32 * index), (run.end - 32 * index).min(32));
                words[index as usize] |= u32::MAX >> (32 - (to - from)) << from;
            }
        }
        BigUint::new(words)
    }

    /// The least member of the coset. Past the bigint limit it is found only for a shift of a short residue.
    pub(crate) fn least_shift(&self) -> Result<BigUint, Limit> {
        if let Err(too_long) = require_bigint(self.n) {
            let ShortestForm { negative, magnitude, .. } = self.shortest_form();
            return if negative || 2 * magnitude.bits() > self.n { Err(too_long) } else { magnitude.value() };
        }
        Ok(Leader::of_bits(&self.value()?, self.n).value)
    }

    /// The fewest signed powers of two with this sum, highest first.
    pub(crate) fn non_adjacent_form(&self) -> Vec<Term> {
        let mut terms: Vec<Term> = Vec::new();
        for run in &self.ones {
            // A term just below the run joins it.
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

    /// The runs of equal digits around the cycle, as (start, length): ones, zeros, ones, and so on.
    pub(crate) fn cyclic_runs(&self) -> Vec<(u64, u64)> {
        let wraps = self.bits() == self.n && self.ones[0].start == 0;
        let mut edges: Vec<u64> = self.ones.iter().flat_map(|run| [run.start, run.end]).collect();
        if wraps {
            edges.pop();
            edges.remove(0);
            edges.rotate_left(1);
        }
        let ends = edges.iter().cycle().skip(1);
        edges.iter().zip(ends).map(|(start, end)| (start % self.n, (end + self.n - start) % self.n)).collect()
    }

    /// The number of different cyclic shifts.
    pub(crate) fn coset_size(&self) -> u64 {
        let runs = self.cyclic_runs();
        let pairs: Vec<_> = runs.chunks(2).map(|pair| (pair[0].1, pair[1].1)).collect();
        let period = least_period(pairs.len(), |a, b| pairs[a] == pairs[b]);
        pairs[..period].iter().map(|(ones, zeros)| ones + zeros).sum::<u64>().max(1)
    }

    /// Each way to write this residue as ±2^h times the other: whether the sign is minus, and h.
    pub(crate) fn as_shift_of(&self, other: &Self) -> impl Iterator<Item = (bool, u64)> {
        let (own, theirs, n) = (self.cyclic_runs(), other.cyclic_runs(), self.n);
        // Negation swaps the runs of ones with those of zeros.
        (0..theirs.len()).filter_map(move |turn| {
            let turned = theirs[turn..].iter().chain(&theirs[..turn]);
            own.iter()
                .map(|run| run.1)
                .eq(turned.map(|run| run.1))
                .then(|| (turn % 2 == 1, sub_mod(own[0].0, theirs[turn].0, n)))
        })
    }

    /// The shortest of all cyclic shifts of the residue and of its negative.
    pub(crate) fn shortest_form(&self) -> ShortestForm {
        // The longest run goes to the top, where it is the sign. Zeros win a tie.
        let longest = self.cyclic_runs().into_iter().enumerate().max_by_key(|&(index, (_, len))| (len, index % 2));
        let (negative, shift) =
            longest.map_or((false, 0), |(index, (start, len))| (index % 2 == 0, (start + len) % self.n));
        let sign = if negative { -1 } else { 1 };
        let magnitude =
            Self::from_sum(self.ones.iter().flat_map(|run| as_difference(run, sign, self.n - shift)), self.n);
        ShortestForm { negative, magnitude, shift }
    }
}
