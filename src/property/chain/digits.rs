//! Chains from the binary digits of a number: by the search, or by a sliding window.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigUint;

use super::program::{Chain, Register};
use super::search::{MULTIPLICATION, Search, Sums};
use crate::number::on_both;

/// Each of two threads anneals so often, for so many steps, from this heat.
const ROUNDS: u64 = 2;
const STEPS: u64 = 3000;
const HEAT: u64 = 2 * MULTIPLICATION / 5;

/// Horner's rule for each sum. The squarings that start them are done once for each block.
fn chain_of(sums: &Sums, zeros: u64) -> Chain {
    let mut stops = vec![BTreeSet::new(); sums.len()];
    sums.iter().skip(1).for_each(|sum| _ = stops[sum[0].0].insert(sum[0].1 - sum[1].1));
    let (mut chain, mut ladders) = (Chain::default(), Vec::<BTreeMap<u64, Register>>::new());
    for (sum, stops) in sums.iter().zip(stops) {
        let mut value = 0;
        for (index, pair) in sum.windows(2).enumerate() {
            let shift = pair[0].1 - pair[1].1;
            let shifted = if index == 0 { ladders[pair[0].0][&shift] } else { chain.square(value, shift) };
            value = chain.multiply(shifted, ladders[pair[1].0][&0]);
        }
        let (mut ladder, mut below) = (BTreeMap::from([(0, value)]), 0);
        for stop in stops {
            ladder.insert(stop, chain.square(ladder[&below], stop - below));
            below = stop;
        }
        ladders.push(ladder);
    }
    let result = chain.square(ladders[ladders.len() - 1][&0], zeros);
    chain.ending_with(result)
}

/// The digits of the odd part, highest first, and the zeros below it.
fn odd_digits(value: &BigUint) -> (Vec<bool>, u64) {
    let zeros = value.trailing_zeros().unwrap_or(0);
    ((zeros..value.bits()).rev().map(|position| value.bit(position)).collect(), zeros)
}

pub(super) fn by_search(value: &BigUint, square_cost: u64, progress: &(dyn Fn(f64) + Sync)) -> Chain {
    let (digits, zeros) = odd_digits(value);
    if digits.len() == 1 {
        return chain_of(&vec![Vec::new()], zeros);
    }
    let steps = STEPS.min(100 * digits.len() as u64);
    let rounds = |&thread: &u64| {
        let round = |round: u64| {
            progress(round as f64 / ROUNDS as f64);
            Search::new(&digits, square_cost, thread * ROUNDS + round).anneal(steps, HEAT)
        };
        (0..ROUNDS).map(round).collect::<Vec<_>>()
    };
    let found = on_both(u64::MAX, [&0, &1], rounds).concat();
    chain_of(&found.into_iter().min_by_key(|(cost, _)| *cost).unwrap_or_default().1, zeros)
}

/// With all odd numbers of up to `width` digits as the dictionary, as far as they are needed.
pub(super) fn by_window(value: &BigUint, width: usize) -> Chain {
    let ((digits, zeros), mut sum, mut at) = (odd_digits(value), Vec::new(), 0);
    while at < digits.len() {
        let window = &digits[at..digits.len().min(at + width)];
        let len = if window[0] { window.iter().rposition(|&digit| digit).unwrap_or(0) + 1 } else { 1 };
        at += len;
        let block = window[..len].iter().fold(0, |block, &digit| 2 * block + usize::from(digit)) / 2;
        sum.extend(window[0].then_some((block, (digits.len() - at) as u64)));
    }
    // Block i is 2i + 1, which is 2 more than the one before.
    let largest = sum.iter().map(|&(block, _)| block).max().unwrap_or(0);
    let table = (1..=largest).map(|block| vec![(0, 1), (block - 1, 0)]);
    chain_of(&[Vec::new()].into_iter().chain(table).chain((sum.len() > 1).then_some(sum)).collect(), zeros)
}
