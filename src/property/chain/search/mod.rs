//! A short chain for literal digits, from a dictionary of their own blocks.
//!
//! Each block, and at last the whole, is a sum of shifted shorter blocks. That costs one multiplication for each summand
//! but the first, and a squaring for each digit that the first is shifted by. Prefixes, repeated blocks and windows are
//! all just blocks. `pricing` finds the sums for one dictionary, and `anneal` looks for a good dictionary.

mod anneal;
mod dictionary;
mod literals;
mod pricing;

pub(super) use literals::Literals;

use super::Goal;
use crate::number::on_both;
use anneal::Annealing;

/// What a multiplication costs. A squaring's cost is in the same unit.
pub(crate) const MULTIPLICATION: u64 = 1000;

/// At an effort of 1, each of two threads anneals so often, for so many steps.
const ROUNDS: u64 = 2;
const STEPS: u64 = 3000;

/// A block times 2^shift. Block 0 is the number 1, and block i is made by sum i - 1 of [`Sums::blocks`].
#[derive(Clone, Copy)]
pub(super) struct Summand {
    pub(super) block: usize,
    pub(super) shift: u64,
}

/// Each sum has the largest shift first, and uses only earlier blocks.
#[derive(Clone, Default)]
pub(super) struct Sums {
    pub(super) blocks: Vec<Vec<Summand>>,
    pub(super) whole: Vec<Summand>,
}

/// The sums that annealing finds cheapest, once for each unit of effort. There must be two digits or more.
///
/// The caller compares the finished chains. A greater effort only adds to this list, so it never does worse.
pub(super) fn by_annealing(literals: &Literals, goal: &Goal) -> impl Iterator<Item = Sums> {
    let steps = STEPS.min(100 * literals.len() as u64);
    (0..goal.effort).map(move |pass| {
        (goal.progress)(pass as f64 / goal.effort as f64);
        let best_of_thread = |&thread: &u64| {
            // The rounds of all passes and both threads are numbered in order, and the number is the seed.
            let first_seed = (2 * pass + thread) * ROUNDS;
            let rounds = (first_seed..first_seed + ROUNDS).map(|seed| Annealing::new(literals, seed));
            rounds.map(|round| round.run(steps, goal.square_cost)).min_by_key(|(cost, _)| *cost)
        };
        let found = on_both(u64::MAX, [&0, &1], best_of_thread).into_iter().flatten();
        found.min_by_key(|(cost, _)| *cost).unwrap_or_default().1
    })
}

/// With all odd numbers of up to `width` digits as the dictionary, as far as they are needed.
pub(super) fn by_window(literals: &Literals, width: usize) -> Sums {
    let mut whole = Vec::new();
    let mut at = 0;
    while at < literals.len() {
        let window = literals.block(at, (at + width).min(literals.piece_end[at])).expect("it starts with a one");
        // Block i is the number 2i + 1.
        let block = window.value.unwrap_or(1) as usize / 2;
        whole.push(Summand { block, shift: (literals.len() - at - window.len) as u64 });
        at = literals.next_one[at + window.len];
    }
    let largest = whole.iter().map(|summand| summand.block).max().unwrap_or(0);
    let two_more = |block| vec![Summand { block: 0, shift: 1 }, Summand { block, shift: 0 }];
    Sums { blocks: (0..largest).map(two_more).collect(), whole }
}
