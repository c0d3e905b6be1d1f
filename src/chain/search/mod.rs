//! The search for a short chain for an exponent's literal digits, which are those outside its long repeats.
//!
//! A *segment* is a range of those digits that starts and ends with a one, read as a number. The *dictionary* is the
//! set of segments that the chain computes on its way. Each of them, and at last *the whole* of the digits, is a sum of
//! shifted shorter segments. With 1 and 101 in the dictionary, 1010001011 is 101 · 2^7 + 101 · 2 + 1.
//!
//! A sum costs one multiplication for each summand but the first, and a squaring for each digit that the first is
//! shifted by. `pricing` finds cheap sums for one dictionary, and `anneal` looks for a good dictionary. `refine` goes
//! on from there to entries that are no segments, whose sums come from `cover`.

mod anneal;
mod cover;
mod dictionary;
mod literals;
mod pricing;
mod random;
mod refine;
mod sums;

pub(super) use literals::Literals;
pub(super) use sums::{Summand, Sums};

use super::goal::{Goal, Methods};
use crate::system::map_pair_on_two_threads;
use anneal::Annealing;
use refine::Refining;

/// How many times each of the two threads anneals afresh, for each unit of effort.
const ROUNDS: u64 = 2;
/// The most changes to the dictionary that one round tries.
const STEPS: u64 = 3000;

/// The work of refining in one pass, as `cover` counts it. The factors were found by timing.
///
/// The first pass must be quick. An exponent of one word can afford a few milliseconds; a longer one gets about a fifth
/// of the annealing's own time, which grows with its ones. Later passes were asked for, and take a quarter of a second.
fn refining_work(literals: &Literals, pass: u64) -> u64 {
    let len = literals.len().min(256) as u64;
    match pass {
        0 if len <= 64 => 1000 * len,
        0 => 300 * (0..literals.len()).filter(|&at| literals.is_one(at)).count().min(256) as u64,
        _ => 9000 * len,
    }
}

/// The sums that annealing finds cheapest, a few for each unit of effort. There must be two digits or more.
///
/// The caller compares the finished chains. A greater effort only adds to this list.
pub(super) fn by_annealing(literals: &Literals, goal: &Goal, methods: Methods) -> impl Iterator<Item = Sums> {
    let steps = STEPS.min(100 * literals.len() as u64);
    // A borrow cannot cross a repeat, so refining needs the digits in one piece.
    let can_refine =
        methods == Methods::All && literals.len() <= refine::MAX_DIGITS && literals.piece_end[0] == literals.len();
    (0..goal.effort).flat_map(move |pass| {
        (goal.progress)(pass as f64 / goal.effort as f64);
        let work = refining_work(literals, pass);
        let best_of_thread = |&thread: &u64| {
            // The rounds of all passes and both threads are numbered in order, and the number is the seed.
            let first_seed = (2 * pass + thread) * ROUNDS;
            let rounds = (first_seed..first_seed + ROUNDS).map(|seed| Annealing::new(literals, seed));
            let best = rounds
                .map(|round| round.run(steps, goal.square_cost))
                .min_by_key(|found| found.cost)
                .unwrap_or_default();
            let refined =
                can_refine.then(|| Refining::new(literals, &best.segments, goal.square_cost, first_seed).run(work));
            [best.sums].into_iter().chain(refined.into_iter().flatten()).collect::<Vec<_>>()
        };
        map_pair_on_two_threads([&0, &1], best_of_thread).into_iter().flatten()
    })
}

/// The sums of the sliding window method, with windows of up to `width` digits.
///
/// The dictionary is the odd numbers up to the largest window that occurs. Each is made as 2 plus the one before.
pub(super) fn by_window(literals: &Literals, width: usize) -> Sums {
    let mut whole = Vec::new();
    let mut at = 0;
    while at < literals.len() {
        let window = literals.segment(at, (at + width).min(literals.piece_end[at])).expect("it starts with a one");
        // Here segment i is the number 2i + 1.
        let segment = window.value.unwrap_or(1) as usize / 2;
        whole.push(Summand { segment, shift: (literals.len() - at - window.len) as u64 });
        at = literals.next_one[at + window.len];
    }
    let largest = whole.iter().map(|summand| summand.segment).max().unwrap_or(0);
    let plus_two = |segment| vec![Summand { segment: 0, shift: 1 }, Summand { segment, shift: 0 }];
    Sums { segments: (0..largest).map(plus_two).collect(), whole }
}
