//! A chain straight from the r-matrix, at any n. A run is a geometric sum, which is built by doubling.
//!
//! Exponents count modulo 2^n - 1 here, so a shift in either direction is some number of squarings. That suits
//! a normal basis, where squarings are free.

use std::collections::{BTreeMap, BTreeSet};

use super::builder::{Builder, Chain, Value, X};
use crate::number::{add_mod, mul_mod, sub_mod};
use crate::pattern::{Pattern, RowGroup};

/// The period that all the paper's blocks divide. Runs that are stretched to it share their geometric sums.
const COMMON_PERIOD: u64 = 6;

/// A value that has yet to be shifted up by so much. `None` is the empty sum.
type Summand = Option<(Value, u64)>;

/// A matrix as the notation has it, where entry (i, j) is digit i + j · step.
pub(super) struct Rows<'a> {
    pub(super) n: u64,
    pub(super) step: u64,
    pub(super) groups: &'a [RowGroup],
}

impl<'a> Rows<'a> {
    /// The only row, if it has digit j in column j. A step of 1 is prime to n, so there is no second row.
    pub(super) fn in_natural_order(&self) -> Option<&'a [Pattern]> {
        (self.step == 1).then(|| &self.groups[0].entries[..])
    }
}

pub(super) fn length(patterns: &[Pattern]) -> u64 {
    let len = |pattern: &Pattern| match pattern {
        Pattern::Digits(digits) => digits.len() as u64,
        Pattern::Repeat(inner, copies) => length(inner) * copies,
    };
    patterns.iter().map(len).sum()
}

/// The digits that are written out.
pub(super) fn spelt_length(patterns: &[Pattern]) -> u64 {
    let len = |pattern: &Pattern| match pattern {
        Pattern::Digits(digits) => digits.len() as u64,
        Pattern::Repeat(inner, _) => spelt_length(inner),
    };
    patterns.iter().map(len).sum()
}

/// The same digits, with each short block stretched to the common period.
fn stretched(patterns: &[Pattern]) -> Vec<Pattern> {
    let stretch = |pattern: &Pattern| match pattern {
        Pattern::Repeat(inner, copies) => match &inner[..] {
            [Pattern::Digits(digits)] if COMMON_PERIOD.is_multiple_of(digits.len() as u64) => {
                let times = COMMON_PERIOD / digits.len() as u64;
                let [block, rest] = [times, copies % times].map(|times| Pattern::Digits(digits.repeat(times as usize)));
                vec![Pattern::Repeat(vec![block], copies / times), rest]
            }
            _ => vec![Pattern::Repeat(stretched(inner), *copies)],
        },
        digits => vec![digits.clone()],
    };
    patterns.iter().flat_map(stretch).collect()
}

/// The copies of every block of the common period.
fn common_counts(patterns: &[Pattern], counts: &mut BTreeSet<u64>) {
    for pattern in patterns {
        match pattern {
            Pattern::Repeat(inner, copies @ 1..) if length(inner) == COMMON_PERIOD => _ = counts.insert(*copies),
            Pattern::Repeat(inner, _) => common_counts(inner, counts),
            Pattern::Digits(_) => {}
        }
    }
}

struct CyclicSums {
    builder: Builder,
    n: u64,
    step: u64,
    /// For each count, the sum of so many ones that are a common period apart.
    combs: BTreeMap<u64, Summand>,
}

impl CyclicSums {
    fn shifted(&self, value: Summand, times: u64, by: u64) -> Summand {
        value.map(|(value, shift)| (value, add_mod(shift, mul_mod(times, by, self.n), self.n)))
    }

    fn add(&mut self, a: Summand, b: Summand) -> Summand {
        let (Some(a), Some(b)) = (a, b) else { return a.or(b) };
        let (low, high) = if sub_mod(b.1, a.1, self.n) <= self.n / 2 { (a, b) } else { (b, a) };
        let raised = self.builder.square(high.0, sub_mod(high.1, low.1, self.n));
        Some((self.builder.multiply(low.0, raised), low.1))
    }

    /// So many copies of the value, each `by` above the last.
    fn repeated(&mut self, value: Summand, copies: u64, by: u64) -> Summand {
        if copies < 2 {
            return value.filter(|_| copies == 1);
        }
        let half = self.repeated(value, copies / 2, by);
        let even = self.add(half, self.shifted(half, copies / 2, by));
        self.add(even, self.shifted(value.filter(|_| copies % 2 == 1), copies - 1, by))
    }

    /// As in Euclid's algorithm, the largest count is some copies of the next, and a rest that is wanted in turn.
    fn make_combs(&mut self, mut counts: BTreeSet<u64>) {
        let (by, mut plans) = (mul_mod(COMMON_PERIOD, self.step, self.n), Vec::new());
        counts.insert(1);
        while let (Some(largest), Some(&next)) = (counts.pop_last(), counts.last()) {
            counts.extend(Some(largest % next).filter(|&rest| rest > 0));
            plans.push((largest, next));
        }
        self.combs.extend([(0, None), (1, Some((X, 0)))]);
        for (count, part) in plans.into_iter().rev() {
            let whole = self.repeated(self.combs[&part], count / part, mul_mod(part, by, self.n));
            let comb = self.add(whole, self.shifted(self.combs[&(count % part)], count - count % part, by));
            self.combs.insert(count, comb);
        }
    }

    /// The sum of the patterns, with `unit` for each one.
    fn row(&mut self, patterns: &[Pattern], unit: Summand) -> Summand {
        let (mut sum, mut column) = (None, 0);
        for pattern in patterns {
            let value = match pattern {
                Pattern::Digits(digits) => {
                    let ones = (0..).zip(digits).filter(|(_, digit)| **digit == 1);
                    ones.fold(None, |sum, (column, _)| self.add(sum, self.shifted(unit, column, self.step)))
                }
                Pattern::Repeat(inner, copies) if length(inner) == COMMON_PERIOD && unit == Some((X, 0)) => {
                    self.row(inner, self.combs[copies])
                }
                Pattern::Repeat(inner, copies) => {
                    let block = self.row(inner, unit);
                    self.repeated(block, *copies, mul_mod(length(inner), self.step, self.n))
                }
            };
            sum = self.add(sum, self.shifted(value, column, self.step));
            column += length(std::slice::from_ref(pattern));
        }
        sum
    }
}

pub(super) fn by_matrix(&Rows { n, step, groups }: &Rows) -> Chain {
    let mut sums = CyclicSums { builder: Builder::new(), n, step, combs: BTreeMap::new() };
    let rows: Vec<_> = groups.iter().map(|group| stretched(&group.entries)).collect();
    let mut counts = BTreeSet::new();
    for row in &rows {
        common_counts(row, &mut counts);
    }
    sums.make_combs(counts);
    let mut total = None;
    for (group, row) in groups.iter().zip(&rows) {
        let row = sums.row(row, Some((X, 0)));
        let rows = sums.repeated(row, (group.last - group.first) / group.step + 1, group.step);
        total = sums.add(total, sums.shifted(rows, group.first, 1));
    }
    let (value, shift) = total.expect("an inverse is not 0");
    let result = sums.builder.square(value, shift);
    sums.builder.finish(result)
}
