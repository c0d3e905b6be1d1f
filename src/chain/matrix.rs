//! A chain straight from the r-matrix of a closed form, at any n.
//!
//! Everything here is said of exponents: a sum costs one multiplication, and a shift up by s digits costs s squarings.
//! Exponents count modulo 2^n - 1, so shifts wrap around, and a shift down by s is a shift up by n - s. The chain has
//! few multiplications but several times n squarings, which suits a normal basis, where squarings are free.
//!
//! A run of k copies of a block v, each s digits above the last, is the geometric sum v · (1 + 2^s + ... + 2^(s(k-1))).
//! Doubling builds that in at most 2 log2(k) multiplications. A group of equal rows is such a sum too.
//!
//! Most runs can share that work. A *comb* of k teeth is the sum of k ones that stand [`COMMON_PERIOD`] columns apart.
//! A run of k blocks of that period is one shifted comb for each 1 in the block, and long combs are made of short ones.

use std::collections::{BTreeSet, HashMap};

use super::builder::{Builder, Chain, ValueId, X};
use super::r_matrix::{RMatrix, expanded_len, row_count};
use crate::number::{add_mod, mul_mod, sub_mod};
use crate::pattern::Pattern;

/// A multiple of the length of each of the paper's innermost blocks.
const COMMON_PERIOD: u64 = 6;

/// The exponent of `value` times 2^shift. The shift is put off, so that a sum pays only for the difference of two
/// shifts.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Shifted {
    value: ValueId,
    /// Below n.
    shift: u64,
}

/// A sum of some of the exponent's digits. `None` is the empty sum 0, which no value of a chain can hold.
type Sum = Option<Shifted>;

/// The exponent 1, which is x itself.
const ONE: Sum = Some(Shifted { value: X, shift: 0 });

/// A chain whose exponent is the number in the matrix, modulo 2^n - 1.
pub(super) fn by_matrix(&RMatrix { n, column_step, groups }: &RMatrix) -> Chain {
    let rows: Vec<_> = groups.iter().map(|group| with_common_period(&group.entries)).collect();
    let mut comb_sizes = BTreeSet::new();
    for row in &rows {
        collect_comb_sizes(row, &mut comb_sizes);
    }
    let mut sums = CyclicSums { builder: Builder::new(), n, column_step, combs: HashMap::new() };
    sums.make_combs(comb_sizes);

    let mut total = None;
    for (group, row) in groups.iter().zip(&rows) {
        let one_row = sums.sum_of_row(row, ONE);
        let all_rows = sums.geometric_sum(one_row, row_count(group), group.step);
        total = sums.add(total, sums.shifted(all_rows, group.first, 1));
    }
    let Shifted { value, shift } = total.expect("an inverse is not 0");
    let result = sums.builder.square(value, shift);
    sums.builder.finish(result)
}

/// The same digits, regrouped into blocks of the common period wherever a block's length divides it.
///
/// So (01)^7 becomes (010101)^2 01.
fn with_common_period(patterns: &[Pattern]) -> Vec<Pattern> {
    let mut regrouped = Vec::new();
    for pattern in patterns {
        let Pattern::Repeat(block, copies) = pattern else {
            regrouped.push(pattern.clone());
            continue;
        };
        match &block[..] {
            [Pattern::Digits(digits)] if COMMON_PERIOD.is_multiple_of(digits.len() as u64) => {
                let per_period = COMMON_PERIOD / digits.len() as u64;
                let repeated = |times: u64| Pattern::Digits(digits.repeat(times as usize));
                regrouped.push(Pattern::Repeat(vec![repeated(per_period)], copies / per_period));
                regrouped.push(repeated(copies % per_period));
            }
            _ => regrouped.push(Pattern::Repeat(with_common_period(block), *copies)),
        }
    }
    regrouped
}

/// Adds to `sizes` the number of copies in each run whose block has the common period.
fn collect_comb_sizes(patterns: &[Pattern], sizes: &mut BTreeSet<u64>) {
    for pattern in patterns {
        let Pattern::Repeat(block, copies) = pattern else { continue };
        if *copies > 0 && expanded_len(block) == COMMON_PERIOD {
            sizes.insert(*copies);
        } else {
            collect_comb_sizes(block, sizes);
        }
    }
}

/// Arithmetic on exponents modulo 2^n - 1, which records its steps as a chain.
struct CyclicSums {
    builder: Builder,
    n: u64,
    /// See [`RMatrix::column_step`].
    column_step: u64,
    /// The combs, by their number of teeth.
    combs: HashMap<u64, Sum>,
}

impl CyclicSums {
    /// The sum shifted up by `times` · `distance` digits. This adds no step to the chain.
    fn shifted(&self, sum: Sum, times: u64, distance: u64) -> Sum {
        let Shifted { value, shift } = sum?;
        Some(Shifted { value, shift: add_mod(shift, mul_mod(times, distance, self.n), self.n) })
    }

    /// a + b. Either could be squared until its shift meets the other's, so this takes the shorter way round.
    fn add(&mut self, a: Sum, b: Sum) -> Sum {
        let (Some(a), Some(b)) = (a, b) else { return a.or(b) };
        let (low, high) = if sub_mod(b.shift, a.shift, self.n) <= self.n / 2 { (a, b) } else { (b, a) };
        let raised = self.builder.square(high.value, sub_mod(high.shift, low.shift, self.n));
        Some(Shifted { value: self.builder.multiply(low.value, raised), shift: low.shift })
    }

    /// The sum of `copies` copies of `term`, each `distance` digits above the last, by doubling.
    fn geometric_sum(&mut self, term: Sum, copies: u64, distance: u64) -> Sum {
        match copies {
            0 => None,
            1 => term,
            _ => {
                let half = self.geometric_sum(term, copies / 2, distance);
                let doubled = self.add(half, self.shifted(half, copies / 2, distance));
                if copies % 2 == 1 { self.add(doubled, self.shifted(term, copies - 1, distance)) } else { doubled }
            }
        }
    }

    /// Makes a comb with each of these numbers of teeth.
    ///
    /// As in Euclid's algorithm, the largest comb is some copies of the next largest, and a remainder. The remainder
    /// joins the combs that are to be made.
    fn make_combs(&mut self, mut sizes: BTreeSet<u64>) {
        sizes.insert(1);
        let mut divisions = Vec::new();
        while let Some(largest) = sizes.pop_last()
            && let Some(&next_largest) = sizes.last()
        {
            let remainder = largest % next_largest;
            if remainder > 0 {
                sizes.insert(remainder);
            }
            divisions.push((largest, next_largest));
        }

        let tooth_distance = mul_mod(COMMON_PERIOD, self.column_step, self.n);
        self.combs.extend([(0, None), (1, ONE)]);
        for (size, part) in divisions.into_iter().rev() {
            let remainder = size % part;
            let parts = self.geometric_sum(self.combs[&part], size / part, mul_mod(part, tooth_distance, self.n));
            let comb = self.add(parts, self.shifted(self.combs[&remainder], size - remainder, tooth_distance));
            self.combs.insert(size, comb);
        }
    }

    /// `factor` times the number that the patterns spell, when they start in row 0 and column 0.
    fn sum_of_row(&mut self, patterns: &[Pattern], factor: Sum) -> Sum {
        let mut sum = None;
        let mut column = 0;
        for pattern in patterns {
            let term = self.sum_of_pattern(pattern, factor);
            sum = self.add(sum, self.shifted(term, column, self.column_step));
            column += expanded_len(std::slice::from_ref(pattern));
        }
        sum
    }

    /// As [`Self::sum_of_row`], for one pattern.
    fn sum_of_pattern(&mut self, pattern: &Pattern, factor: Sum) -> Sum {
        match pattern {
            Pattern::Digits(digits) => {
                let mut sum = None;
                for (column, &digit) in (0..).zip(digits) {
                    if digit == 1 {
                        sum = self.add(sum, self.shifted(factor, column, self.column_step));
                    }
                }
                sum
            }
            // The run is its block times a comb. The combs are made of x, so they serve no other factor.
            Pattern::Repeat(block, copies) if expanded_len(block) == COMMON_PERIOD && factor == ONE => {
                self.sum_of_row(block, self.combs[copies])
            }
            Pattern::Repeat(block, copies) => {
                let one_copy = self.sum_of_row(block, factor);
                self.geometric_sum(one_copy, *copies, mul_mod(expanded_len(block), self.column_step, self.n))
            }
        }
    }
}
