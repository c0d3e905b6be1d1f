//! Simulated annealing over dictionaries, from a fixed seed.

use super::dictionary::Dictionary;
use super::literals::{Block, Literals};
use super::pricing::Pricing;
use super::{MULTIPLICATION, Sums};

/// The temperature falls from 4/3 of this to 1/3 of it.
const HEAT: u64 = 2 * MULTIPLICATION / 5;

/// A round ends early once it has priced so many summands for each of its steps, as it does on long random digits.
const SUMMANDS_PER_STEP: u64 = 1024;

pub(super) struct Annealing<'a> {
    literals: &'a Literals,
    random: u64,
}

impl<'a> Annealing<'a> {
    pub(super) fn new(literals: &'a Literals, seed: u64) -> Self {
        Self { literals, random: seed }
    }

    /// A random number below the bound, from Knuth's linear congruential generator.
    fn below(&mut self, bound: usize) -> usize {
        self.random = self.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (((self.random >> 32) * bound as u64) >> 32) as usize
    }

    /// The block in a range, unless it is 1 or the whole.
    fn proper_block(&self, start: usize, end: usize) -> Option<Block> {
        self.literals.block(start, end).filter(|block| block.len > 1 && block.len < self.literals.len())
    }

    /// Two or a few neighbouring summands, of the whole or of one block, joined.
    fn joined_summands(&mut self, blocks: &[Block], sums: &Sums, of_whole: bool, from_top: bool) -> Option<Block> {
        let index = if of_whole { blocks.len() } else { 1 + self.below(blocks.len()) };
        let (sum, end) = match blocks.get(index) {
            Some(block) => (&sums.blocks[index - 1], block.start + block.len),
            None => (&sums.whole, self.literals.len()),
        };
        let first = if from_top { 0 } else { self.below(sum.len() - 1) };
        // Two in five take a third summand, and one in eight takes any number more.
        let more = self.below(5) / 3 + self.below(8) / 7 * self.below(sum.len());
        let (first, last) = (sum[first], sum[(first + 1 + more).min(sum.len() - 1)]);
        self.proper_block(end.checked_sub(first.shift as usize + blocks[first.block].len)?, end - last.shift as usize)
    }

    /// A block that may be worth having.
    fn new_block(&mut self, blocks: &[Block], sums: &Sums) -> Option<Block> {
        let len = self.literals.len();
        match self.below(8) {
            // A prefix, of any order of length.
            6 => {
                let most = len >> self.below(len.ilog2() as usize);
                let end = 2 + self.below(most);
                self.proper_block(0, end)
            }
            // A short window, anywhere.
            7 => {
                let start = self.below(len);
                let end = start + 2 + self.below(10);
                self.proper_block(start, end)
            }
            kind => self.joined_summands(blocks, sums, kind < 4, kind == 0),
        }
    }

    /// The same block, up to eight digits longer or shorter at one end.
    fn resized(&mut self, Block { start, len, .. }: Block) -> Option<Block> {
        let by = self.below(17);
        let moved = |place: usize| (place + by).saturating_sub(8);
        if self.below(3) == 0 && start > 0 {
            self.proper_block(moved(start), start + len)
        } else {
            self.proper_block(start, moved(start + len))
        }
    }

    /// Of eight changes, two remove a block, one resizes one, two replace one, and three add one.
    fn change(&mut self, dictionary: &mut Dictionary, sums: &Sums) {
        let (kind, count) = (self.below(8), dictionary.blocks.len());
        let mut added = self.new_block(&dictionary.blocks, sums).filter(|_| kind >= 2);
        if kind < 5 && count > 1 {
            let removed = dictionary.remove(1 + self.below(count - 1));
            if kind == 2 {
                added = self.resized(removed);
            }
        }
        if let Some(block) = added {
            dictionary.add(block, self.literals);
        }
    }

    /// The rise in cost that is accepted. Each further `temperature` is half as likely.
    fn tolerance(&mut self, temperature: u64) -> u64 {
        temperature * u64::from((self.below(1 << 30) as u32).leading_zeros() - 2)
    }

    /// The cheapest sums that so many steps find, after their cost.
    pub(super) fn run(mut self, steps: u64, square_cost: u64) -> (u64, Sums) {
        let mut pricing = Pricing::new(self.literals, square_cost);
        let (mut dictionary, mut sums) = (Dictionary::new(self.literals), Sums::default());
        let mut cost = pricing.price(&dictionary, &mut sums);
        let mut best = (cost, sums.clone());
        let (mut next, mut next_sums) = (dictionary.clone(), Sums::default());
        let mut summands = 0;
        for step in 0..steps {
            next.blocks.clone_from(&dictionary.blocks);
            next.occurring.clone_from(&dictionary.occurring);
            self.change(&mut next, &sums);
            if next.blocks == dictionary.blocks {
                continue;
            }
            let next_cost = pricing.price(&next, &mut next_sums);
            summands += next_sums.whole.len() as u64;
            if next_cost <= cost + self.tolerance(HEAT / 3 + HEAT * (steps - step) / steps) {
                cost = next_cost;
                std::mem::swap(&mut dictionary, &mut next);
                std::mem::swap(&mut sums, &mut next_sums);
                if cost < best.0 {
                    best = (cost, sums.clone());
                }
            }
            if summands > SUMMANDS_PER_STEP * steps {
                break;
            }
        }
        best
    }
}
