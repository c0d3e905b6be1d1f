//! A second annealing, over dictionaries that are built by additions.
//!
//! It starts from a dictionary of segments, and keeps or drops the long ones. But a short entry may be any number: it
//! need not occur in the digits, nor be odd. It is mostly one entry, shifted, plus another, and so costs a single
//! multiplication. Sums of such entries overlap, and `cover` finds them.

use super::cover::{Coverer, Entries, Number, POSITION_BITS, SHORT_DIGITS};
use super::literals::{Literals, Segment};
use super::random::Random;
use super::sums::{Summand, Sums};
use crate::chain::goal::MULTIPLICATION_COST;

/// The most digits for which this search is tried.
pub(super) const MAX_DIGITS: usize = 1 << (POSITION_BITS - 1);

/// The most short entries.
const MAX_SHORT: usize = 48;

/// The temperatures at the start and at the end of a round, as costs.
const TEMPERATURES: [u64; 2] = [MULTIPLICATION_COST * 18 / 100, MULTIPLICATION_COST * 11 / 100];

/// How many dictionaries of the least cost are kept, since their chains differ in the temporaries that they need.
const MAX_TIES: usize = 16;

#[derive(Clone, PartialEq, Eq)]
struct Dictionary {
    /// Ascending, from 1.
    short: Vec<u64>,
    /// Indices into [`Refining::long`], ascending.
    long: Vec<usize>,
}

/// One round of annealing.
pub(super) struct Refining {
    whole: Number,
    /// The long segments of the first dictionary, shortest first.
    long: Vec<Number>,
    first: Dictionary,
    square_cost: u64,
    coverer: Coverer,
    /// How often each entry has been squared for the dictionary that was priced last.
    squared: Vec<u64>,
    random: Random,
}

impl Refining {
    pub(super) fn new(literals: &Literals, segments: &[Segment], square_cost: u64, seed: u64) -> Self {
        let number = |start: usize, len: usize| Number::new((start..start + len).rev().map(|at| literals.is_one(at)));
        let (short, long) = segments.split_at(segments.partition_point(|segment| segment.len <= SHORT_DIGITS));
        Self {
            whole: number(0, literals.len()),
            long: long.iter().map(|segment| number(segment.start, segment.len)).collect(),
            first: Dictionary {
                short: short.iter().filter_map(|segment| Some(segment.value? as u64)).collect(),
                long: (0..long.len()).collect(),
            },
            square_cost,
            coverer: Coverer::new(square_cost),
            squared: Vec::new(),
            random: Random(seed),
        }
    }

    /// The cheapest way to make a short entry as one earlier entry, shifted, plus another: its cost, and those two.
    fn pair_for(&self, value: u64, earlier: &[u64]) -> Option<(u64, [Summand; 2])> {
        let mut best: Option<(u64, [Summand; 2])> = None;
        for (low, &unshifted) in earlier.iter().enumerate() {
            let rest = value - unshifted;
            for (high, &entry) in earlier.iter().enumerate() {
                let shift = rest.trailing_zeros().saturating_sub(entry.trailing_zeros());
                if entry << shift == rest {
                    let cost =
                        MULTIPLICATION_COST + self.square_cost * u64::from(shift).saturating_sub(self.squared[high]);
                    if best.is_none_or(|(least, _)| cost < least) {
                        best = Some((
                            cost,
                            [Summand { segment: high, shift: shift.into() }, Summand { segment: low, shift: 0 }],
                        ));
                    }
                }
            }
        }
        best
    }

    /// Overwrites `sums` with the sums for this dictionary, and returns their cost. `None` if that is above `most`.
    fn price(&mut self, Dictionary { short, long }: &Dictionary, most: u64, sums: &mut Sums) -> Option<u64> {
        let entry_count = short.len() + long.len();
        let long: Vec<&Number> = long.iter().map(|&index| &self.long[index]).collect();
        self.squared.clear();
        self.squared.resize(entry_count, 0);
        sums.segments.resize(entry_count - 1, Vec::new());
        let mut total = 0;
        for (usable, sum) in (1..).zip(sums.segments.iter_mut().chain([&mut sums.whole])) {
            let (earlier_short, earlier_long) =
                (&short[..usable.min(short.len())], &long[..usable.saturating_sub(short.len())]);
            let pair = short.get(usable).and_then(|&value| self.pair_for(value, earlier_short));
            total += if let Some((cost, summands)) = pair {
                sum.clear();
                sum.extend(summands);
                cost
            } else {
                let target = match short.get(usable) {
                    Some(&value) => &Number::of_word(value),
                    None => long.get(usable - short.len()).copied().unwrap_or(&self.whole),
                };
                let entries = Entries { short: earlier_short, long: earlier_long, squared: &self.squared[..usable] };
                self.coverer.cover(target, entries, most.checked_sub(total)?, sum)?
            };
            let squarings = sum[0].shift - sum.get(1).map_or(0, |second| second.shift);
            self.squared[sum[0].segment] = self.squared[sum[0].segment].max(squarings);
        }
        Some(total).filter(|&total| total <= most)
    }

    /// A number that one multiplication makes of the short entries, given how often each is squared anyway.
    fn new_entry(&mut self, short: &[u64], squared: &[u64]) -> u64 {
        let [high, low] = [(); 2].map(|()| self.random.below(short.len()));
        let more_squarings = usize::from(self.random.below(4) == 0);
        let shift = self.random.below((squared[high] as usize).min(8) + 1 + more_squarings);
        (short[high] << shift) + short[low]
    }

    /// Makes one random change: an entry is added, removed or replaced. It may turn out to change nothing.
    fn change(&mut self, Dictionary { short, long }: &mut Dictionary, squared: &[u64]) {
        // Of 64 changes, one is to a long entry, 11 remove a short one, 36 replace one, and 16 add one.
        let kind = self.random.below(64);
        if kind == 0 && !self.long.is_empty() {
            let index = self.random.below(self.long.len());
            return match long.binary_search(&index) {
                Ok(place) => drop(long.remove(place)),
                Err(place) => long.insert(place, index),
            };
        }
        let added = (kind >= 12).then(|| self.new_entry(short, squared));
        if kind < 48 && short.len() > 1 {
            short.remove(1 + self.random.below(short.len() - 1));
        }
        if let Some(value) = added.filter(|value| value >> SHORT_DIGITS == 0 && short.len() < MAX_SHORT)
            && let Err(place) = short.binary_search(&value)
        {
            short.insert(place, value);
        }
    }

    /// Anneals until this much work is done, and returns the cheapest sums that it met.
    pub(super) fn run(mut self, work: u64) -> Vec<Sums> {
        let [hot, cold] = TEMPERATURES;
        let (mut dictionary, mut sums) = (self.first.clone(), Sums::default());
        let Some(mut cost) = self.price(&dictionary, u64::MAX / 2, &mut sums) else { return Vec::new() };
        let mut squared = self.squared.clone();
        let (mut least, mut best) = (cost, vec![(dictionary.clone(), sums.clone())]);
        let mut trial = dictionary.clone();
        while self.coverer.work < work {
            // Making the short entries is work too.
            self.coverer.work += dictionary.short.len() as u64;
            trial.clone_from(&dictionary);
            self.change(&mut trial, &squared);
            let most =
                cost + self.random.tolerance(cold + (hot - cold) * work.saturating_sub(self.coverer.work) / work);
            if trial != dictionary
                && let Some(trial_cost) = self.price(&trial, most, &mut sums)
            {
                cost = trial_cost;
                std::mem::swap(&mut dictionary, &mut trial);
                squared.clone_from(&self.squared);
                if cost < least {
                    (least, best) = (cost, Vec::new());
                }
                if cost == least && best.len() < MAX_TIES && best.iter().all(|(known, _)| *known != dictionary) {
                    best.push((dictionary.clone(), sums.clone()));
                }
            }
        }
        best.into_iter().map(|(_, sums)| sums).collect()
    }
}
