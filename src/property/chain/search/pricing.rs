//! Given a dictionary: the cheapest sum for each block and for the whole, and what they all cost.

use super::dictionary::{Dictionary, MAX_BLOCKS};
use super::literals::{Block, Literals};
use super::{MULTIPLICATION, Summand, Sums};

/// The fewest blocks that cover a target from some digit to its end.
#[derive(Clone, Copy, Default)]
struct Cover {
    count: u32,
    first: usize,
}

/// A way to start a sum.
struct Start {
    cost: u64,
    first: Summand,
    /// How often the first summand is squared before the second is added.
    squarings: u64,
    /// The second and last summand, if the two overlap instead of standing side by side.
    overlapping: Option<usize>,
}

/// A block, or the whole, that is to be made from the first `usable` blocks of the dictionary.
#[derive(Clone, Copy)]
struct Target<'a> {
    literals: &'a Literals,
    dictionary: &'a Dictionary,
    block: Block,
    usable: usize,
}

impl Target<'_> {
    fn end(self) -> usize {
        self.block.start + self.block.len
    }

    /// The digits that a summand may take from here on.
    fn room(self, at: usize) -> usize {
        let is_whole = self.usable == self.dictionary.blocks.len();
        (if is_whole { self.literals.piece_end[at] } else { self.end() }) - at
    }

    /// The next one after a block that stands at this digit.
    fn after(self, at: usize, block: usize) -> usize {
        self.literals.next_one[at + self.dictionary.blocks[block].len].min(self.end())
    }

    /// The blocks of a set that have room at this digit, longest first.
    fn fitting(self, mut set: u64, at: usize) -> impl Iterator<Item = usize> {
        let room = self.room(at);
        let members = std::iter::from_fn(move || set.checked_ilog2().inspect(|top| set ^= 1 << top));
        members.map(|block| block as usize).filter(move |&block| self.dictionary.blocks[block].len <= room)
    }

    /// Fills in the best cover from every one, by dynamic programming. Returns the set of blocks that may come first.
    fn cover_exactly(self, covers: &mut [Cover]) -> u64 {
        let occurring = |at: usize| self.dictionary.occurring[at] & u64::MAX >> (64 - self.usable);
        for at in (self.block.start + 1..self.end()).rev().filter(|&at| self.literals.is_one(at)) {
            let cover = |first| Cover { count: covers[self.after(at, first)].count + 1, first };
            covers[at] = self.fitting(occurring(at), at).map(cover).min_by_key(|cover| cover.count).unwrap_or_default();
        }
        occurring(self.block.start)
    }

    /// As [`Target::cover_exactly`], but it always takes the longest block, and so visits only the digits on that path.
    fn cover_greedily(self, covers: &mut [Cover]) -> u64 {
        let blocks = &self.dictionary.blocks[..self.usable];
        let mut path = Vec::new();
        let mut at = self.block.start;
        while at < self.end() {
            let fitting = &blocks[..blocks.partition_point(|block| block.len <= self.room(at))];
            let longest = fitting.iter().rposition(|&block| self.literals.occurs_at(block, at)).unwrap_or(0);
            path.push((at, longest));
            at = self.after(at, longest);
        }
        for (count, &(at, first)) in (1..).zip(path.iter().rev()) {
            covers[at] = Cover { count, first };
        }
        1 << path[0].1
    }
}

pub(super) struct Pricing<'a> {
    literals: &'a Literals,
    square_cost: u64,
    /// For each digit of the target in hand.
    covers: Vec<Cover>,
    /// How often each block has been squared. All sums that start with it share those squarings.
    squared: [u64; MAX_BLOCKS],
}

impl<'a> Pricing<'a> {
    pub(super) fn new(literals: &'a Literals, square_cost: u64) -> Self {
        Self { literals, square_cost, covers: vec![Cover::default(); literals.len() + 1], squared: [0; MAX_BLOCKS] }
    }

    /// Writes the sums over those that are there, and returns their cost.
    pub(super) fn price(&mut self, dictionary: &Dictionary, sums: &mut Sums) -> u64 {
        self.squared.fill(0);
        sums.blocks.resize(dictionary.blocks.len() - 1, Vec::new());
        let whole = Block { start: 0, len: self.literals.len(), value: None };
        let targets =
            dictionary.blocks[1..].iter().chain([&whole]).zip(sums.blocks.iter_mut().chain([&mut sums.whole]));
        let mut total = 0;
        for (usable, (&block, sum)) in (1..).zip(targets) {
            let target = Target { literals: self.literals, dictionary, block, usable };
            let start = self.best_start(target);
            total += start.cost;
            self.squared[start.first.block] = self.squared[start.first.block].max(start.squarings);
            self.write_sum(target, &start, sum);
        }
        total
    }

    fn best_start(&mut self, target: Target) -> Start {
        let (Block { start, len, value }, blocks) = (target.block, &target.dictionary.blocks[..target.usable]);
        self.covers[target.end()] = Cover::default();
        let firsts = if target.dictionary.occurring.is_empty() {
            target.cover_greedily(&mut self.covers)
        } else {
            target.cover_exactly(&mut self.covers)
        };
        let priced = |multiplications: u32, first: Summand, squarings: u64, overlapping| {
            let new_squarings = first.shift - squarings.min(self.squared[first.block]);
            let cost = MULTIPLICATION * u64::from(multiplications) + self.square_cost * new_squarings;
            Start { cost, first, squarings, overlapping }
        };
        let side_by_side = target.fitting(firsts, start).map(|block| {
            let next = target.after(start, block);
            let rest = self.covers[next];
            let squarings = next + blocks[rest.first].len - start - blocks[block].len;
            priced(rest.count, Summand { block, shift: (len - blocks[block].len) as u64 }, squarings as u64, None)
        });
        let overlapping = (0..blocks.len()).filter_map(|second| {
            let rest = value?.checked_sub(blocks[second].value?)?;
            let shift = rest.trailing_zeros();
            // The target has a value, so each shorter block has one too, and they are sorted by it.
            let block = blocks.binary_search_by_key(&Some(rest >> shift), |block| block.value).ok()?;
            Some(priced(1, Summand { block, shift: shift.into() }, shift.into(), Some(second)))
        });
        side_by_side.chain(overlapping).min_by_key(|start| start.cost).expect("the block 1 always fits")
    }

    fn write_sum(&self, target: Target, start: &Start, sum: &mut Vec<Summand>) {
        sum.clear();
        sum.push(start.first);
        if let Some(block) = start.overlapping {
            return sum.push(Summand { block, shift: 0 });
        }
        let mut at = target.after(target.block.start, start.first.block);
        while at < target.end() {
            let block = self.covers[at].first;
            sum.push(Summand { block, shift: (target.end() - at - target.dictionary.blocks[block].len) as u64 });
            at = target.after(at, block);
        }
    }
}
