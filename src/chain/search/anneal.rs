//! Simulated annealing over dictionaries.
//!
//! Each step changes the dictionary at random and prices the result. A cheaper dictionary is always kept. A costlier
//! one is kept with a chance that shrinks as the temperature falls, which lets the search leave a local minimum.
//!
//! Any change to the order or the number of the random
//! draws changes the chains that kinv prints, even where a draw's result is not used.

use super::dictionary::Dictionary;
use super::literals::{Literals, Segment};
use super::pricing::Pricing;
use super::random::Random;
use super::sums::Sums;
use crate::chain::goal::MULTIPLICATION_COST;

/// How far the temperature falls in one round, as a cost. It starts at 4/3 of this, and ends at 1/3 of it.
const TEMPERATURE_RANGE: u64 = 2 * MULTIPLICATION_COST / 5;

/// A round's budget of work, in summands priced for each of its steps. Long random digits use it up, and end the round
/// early.
const SUMMANDS_PER_STEP: u64 = 1024;

/// The sums for one dictionary, and what they cost.
#[derive(Default)]
pub(super) struct PricedSums {
    pub(super) cost: u64,
    pub(super) sums: Sums,
    pub(super) segments: Vec<Segment>,
}

/// A way to change the dictionary.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Change {
    Remove,
    Resize,
    Replace,
    Add,
}

/// Where neighbouring summands are taken from, to be joined into a new segment.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pick {
    /// The start of the sum for the whole.
    TopOfWhole,
    /// Anywhere in the sum for the whole.
    Whole,
    /// Anywhere in any sum: that of a segment, or that of the whole.
    AnySum,
}

/// One round of annealing.
pub(super) struct Annealing<'a> {
    literals: &'a Literals,
    random: Random,
}

impl<'a> Annealing<'a> {
    pub(super) fn new(literals: &'a Literals, seed: u64) -> Self {
        Self { literals, random: Random(seed) }
    }

    /// The segment in the digits `start..end`, unless it is the number 1 or the whole, which are no use as new entries.
    fn proper_segment(&self, start: usize, end: usize) -> Option<Segment> {
        self.literals.segment(start, end).filter(|segment| segment.len > 1 && segment.len < self.literals.len())
    }

    /// The segment that spans two or more neighbouring summands of one of the current sums.
    fn joined_summands(&mut self, segments: &[Segment], sums: &Sums, pick: Pick) -> Option<Segment> {
        // The index after the last segment stands for the whole.
        let index = if pick == Pick::AnySum { 1 + self.random.below(segments.len()) } else { segments.len() };
        let (sum, sum_end) = match segments.get(index) {
            Some(segment) => (&sums.segments[index - 1], segment.start + segment.len),
            None => (&sums.whole, self.literals.len()),
        };
        let first_index = if pick == Pick::TopOfWhole { 0 } else { self.random.below(sum.len() - 1) };
        // Two in five take a third summand, and one in eight takes any number more.
        let takes_third = self.random.below(5) >= 3;
        let takes_many = self.random.below(8) == 7;
        let many = self.random.below(sum.len());
        let extra = usize::from(takes_third) + if takes_many { many } else { 0 };

        let first = sum[first_index];
        let last = sum[(first_index + 1 + extra).min(sum.len() - 1)];
        let start = sum_end.checked_sub(first.shift as usize + segments[first.segment].len)?;
        self.proper_segment(start, sum_end - last.shift as usize)
    }

    /// A random segment that may be worth adding to the dictionary.
    fn new_segment(&mut self, segments: &[Segment], sums: &Sums) -> Option<Segment> {
        let len = self.literals.len();
        match self.random.below(8) {
            0 => self.joined_summands(segments, sums, Pick::TopOfWhole),
            1..=3 => self.joined_summands(segments, sums, Pick::Whole),
            4 | 5 => self.joined_summands(segments, sums, Pick::AnySum),
            // A prefix. The bound on its length is halved a random number of times, so short ones are tried too.
            6 => {
                let most = len >> self.random.below(len.ilog2() as usize);
                let end = 2 + self.random.below(most);
                self.proper_segment(0, end)
            }
            // A short window, anywhere.
            _ => {
                let start = self.random.below(len);
                let end = start + 2 + self.random.below(10);
                self.proper_segment(start, end)
            }
        }
    }

    /// The same segment, up to eight digits longer or shorter at one end.
    fn resized(&mut self, Segment { start, len, .. }: Segment) -> Option<Segment> {
        let by = self.random.below(17);
        let moved = |place: usize| (place + by).saturating_sub(8);
        if self.random.below(3) == 0 && start > 0 {
            self.proper_segment(moved(start), start + len)
        } else {
            self.proper_segment(start, moved(start + len))
        }
    }

    /// Makes one random change to the dictionary, whose current sums are `sums`. It may turn out to change nothing.
    fn change(&mut self, dictionary: &mut Dictionary, sums: &Sums) {
        let change = match self.random.below(8) {
            0 | 1 => Change::Remove,
            2 => Change::Resize,
            3 | 4 => Change::Replace,
            _ => Change::Add,
        };
        // Every kind of change draws a new segment, whether or not it uses it.
        let drawn = self.new_segment(&dictionary.segments, sums);
        let mut added = if change == Change::Remove { None } else { drawn };
        // Segment 0, the number 1, always stays.
        let removable = dictionary.segments.len() - 1;
        if change != Change::Add && removable > 0 {
            let removed = dictionary.remove(1 + self.random.below(removable));
            if change == Change::Resize {
                added = self.resized(removed);
            }
        }
        if let Some(segment) = added {
            dictionary.add(segment, self.literals);
        }
    }

    /// Anneals for up to `steps` steps, from the dictionary that holds only 1. Returns the cheapest sums that it met.
    pub(super) fn run(mut self, steps: u64, square_cost: u64) -> PricedSums {
        let mut pricing = Pricing::new(self.literals, square_cost);
        let mut dictionary = Dictionary::new(self.literals);
        let mut sums = Sums::default();
        let mut cost = pricing.price(&dictionary, &mut sums);
        let mut best = PricedSums { cost, sums: sums.clone(), segments: dictionary.segments.clone() };

        // Each step reuses the memory of these two.
        let mut trial = dictionary.clone();
        let mut trial_sums = Sums::default();
        let mut summands_priced = 0;
        for step in 0..steps {
            trial.segments.clone_from(&dictionary.segments);
            trial.occurring.clone_from(&dictionary.occurring);
            self.change(&mut trial, &sums);
            if trial.segments == dictionary.segments {
                continue;
            }
            let trial_cost = pricing.price(&trial, &mut trial_sums);
            summands_priced += trial_sums.whole.len() as u64;
            let temperature = TEMPERATURE_RANGE / 3 + TEMPERATURE_RANGE * (steps - step) / steps;
            if trial_cost <= cost + self.random.tolerance(temperature) {
                cost = trial_cost;
                std::mem::swap(&mut dictionary, &mut trial);
                std::mem::swap(&mut sums, &mut trial_sums);
                if cost < best.cost {
                    best = PricedSums { cost, sums: sums.clone(), segments: dictionary.segments.clone() };
                }
            }
            if summands_priced > SUMMANDS_PER_STEP * steps {
                break;
            }
        }
        best
    }
}
