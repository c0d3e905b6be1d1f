//! A short chain for a number, from a dictionary of its own blocks of digits.
//!
//! Each block, and at last the whole number, is a sum of shifted shorter blocks: one multiplication for each
//! summand but the first, and a squaring for each digit that the first is shifted by. Prefixes, repeated blocks
//! and windows are all just blocks. Given the dictionary, the best sums are found by dynamic programming. The
//! dictionary itself is found by annealing, from a fixed seed.

/// What a multiplication costs. A squaring's cost is in the same unit.
pub(crate) const MULTIPLICATION: u64 = 1000;

/// A bit of a word stands for each.
const MAX_BLOCKS: usize = 64;

/// Digits `start..start + len` of the number, from the top. The first and the last are ones.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Block {
    start: usize,
    len: usize,
    /// If it fits.
    value: Option<u128>,
}

/// For each block, shortest first, its summands: an earlier block and its shift, the largest shift first.
/// Block 0 is 1, and the last is the number.
pub(super) type Sums = Vec<Vec<(usize, u64)>>;

#[derive(Clone)]
struct Dictionary {
    /// Ascending.
    blocks: Vec<Block>,
    /// For each digit, the blocks that start there.
    starting: Vec<u64>,
}

pub(super) struct Search {
    /// The 64 digits from each digit on, the first in the top bit.
    windows: Vec<u64>,
    /// The first one at or after each digit.
    next_one: Vec<usize>,
    square_cost: u64,
    /// For each digit of the block in hand: how few blocks cover the rest, and the first of them.
    covers: Vec<(u32, usize)>,
    sums: Sums,
    random: u64,
}

impl Search {
    /// The digits of an odd number, highest first.
    pub(super) fn new(digits: &[bool], square_cost: u64, seed: u64) -> Self {
        let (mut windows, mut next_one) = (vec![0; digits.len() + 1], vec![digits.len(); digits.len() + 1]);
        for (index, &digit) in digits.iter().enumerate().rev() {
            windows[index] = windows[index + 1] >> 1 | u64::from(digit) << 63;
            next_one[index] = if digit { index } else { next_one[index + 1] };
        }
        Self { covers: vec![(0, 0); windows.len()], windows, next_one, square_cost, sums: Vec::new(), random: seed }
    }

    fn len(&self) -> usize {
        self.windows.len() - 1
    }

    fn below(&mut self, bound: usize) -> usize {
        self.random = self.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (((self.random >> 32) * bound as u64) >> 32) as usize
    }

    /// The digits of a range without the zeros at its ends, unless that leaves 1, nothing or everything.
    fn block(&self, start: usize, end: usize) -> Option<Block> {
        let start = self.next_one[start.min(self.len())];
        let len = (start..end.min(self.len())).rfind(|&index| self.next_one[index] == index)? + 1 - start;
        let value = (len < 128).then(|| {
            (u128::from(self.windows[start]) << 64 | u128::from(*self.windows.get(start + 64).unwrap_or(&0)))
                >> (128 - len)
        });
        (len > 1 && len < self.len()).then_some(Block { start, len, value })
    }

    fn occurs_at(&self, block: Block, at: usize) -> bool {
        let agrees = |offset: usize| {
            (self.windows[block.start + offset] ^ self.windows[at + offset])
                >> 64_usize.saturating_sub(block.len - offset)
                == 0
        };
        at + block.len <= self.len() && (0..block.len).step_by(64).all(agrees)
    }

    fn add(&self, dictionary: &mut Dictionary, block: Block) {
        let is_known =
            dictionary.blocks.iter().any(|known| known.len == block.len && self.occurs_at(block, known.start));
        if is_known || dictionary.blocks.len() == MAX_BLOCKS {
            return;
        }
        let index = dictionary.blocks.partition_point(|known| (known.len, known.value) < (block.len, block.value));
        dictionary.blocks.insert(index, block);
        let lower = (1 << index) - 1;
        for (at, blocks) in dictionary.starting.iter_mut().enumerate() {
            *blocks = (*blocks & lower) | (*blocks & !lower) << 1 | u64::from(self.occurs_at(block, at)) << index;
        }
    }

    fn remove(dictionary: &mut Dictionary, index: usize) -> Block {
        let lower = (1 << index) - 1;
        dictionary.starting.iter_mut().for_each(|blocks| *blocks = (*blocks & lower) | (*blocks >> 1 & !lower));
        dictionary.blocks.remove(index)
    }

    /// Finds the sums, and returns their cost. The squarings of a first summand are shared by all that start with it.
    fn cost(&mut self, Dictionary { blocks, starting }: &Dictionary) -> u64 {
        let (mut total, mut ladders) = (0, [0_u64; MAX_BLOCKS]);
        let whole = Block { start: 0, len: self.len(), value: None };
        self.sums.resize(blocks.len() + 1, Vec::new());
        for (index, &Block { start, len, value }) in blocks.iter().chain([&whole]).enumerate().skip(1) {
            let (end, shorter) = (start + len, u64::MAX >> (64 - index));
            let after = |at: usize, block: usize| self.next_one[at + blocks[block].len].min(end);
            let fitting = |at: usize| {
                let mut rest = starting[at] & shorter;
                let next = move || rest.checked_ilog2().inspect(|top| rest ^= 1 << top).map(|top| top as usize);
                std::iter::from_fn(next).filter(move |&block| at + blocks[block].len <= end)
            };
            self.covers[end] = (0, 0);
            for at in (start + 1..end).rev().filter(|&at| self.next_one[at] == at) {
                let covers = fitting(at).map(|block| (self.covers[after(at, block)].0 + 1, block));
                self.covers[at] = covers.min_by_key(|cover| cover.0).unwrap_or_default();
            }

            // The cost, the first summand and its shift, how far it is squared, and the second summand if the two overlap.
            let priced = |count: u32, first: usize, shift: u64, squared: u64, second: Option<usize>| {
                let squarings = shift - squared.min(ladders[first]);
                (MULTIPLICATION * u64::from(count) + self.square_cost * squarings, first, shift, squared, second)
            };
            let side_by_side = fitting(start).map(|first| {
                let (next, shift) = (after(start, first), (len - blocks[first].len) as u64);
                let (count, second) = self.covers[next];
                priced(count, first, shift, (next + blocks[second].len - start - blocks[first].len) as u64, None)
            });
            let overlapping = (0..index).filter_map(|second| {
                let rest = value?.checked_sub(blocks[second].value?)?;
                let (shift, smaller) = (rest.trailing_zeros(), &blocks[..index]);
                let first = smaller.binary_search_by_key(&Some(rest >> shift), |block| block.value).ok()?;
                Some(priced(1, first, shift.into(), shift.into(), Some(second)))
            });
            let (cost, first, shift, squared, second) =
                side_by_side.chain(overlapping).min_by_key(|option| option.0).expect("1 fits");
            (total, ladders[first]) = (total + cost, ladders[first].max(squared));

            let sum = &mut self.sums[index];
            sum.clear();
            sum.push((first, shift));
            sum.extend(second.map(|second| (second, 0)));
            let mut at = if second.is_some() { end } else { after(start, first) };
            while at < end {
                let block = self.covers[at].1;
                sum.push((block, (end - at - blocks[block].len) as u64));
                at = after(at, block);
            }
        }
        total
    }

    /// A block that may be worth having: neighbouring summands joined, a prefix, or a window.
    fn proposal(&mut self, blocks: &[Block], sums: &Sums) -> Option<Block> {
        let (kind, len) = (self.below(8), self.len());
        if kind >= 6 {
            let (start, most) =
                if kind == 6 { (0, len >> self.below(len.ilog2() as usize)) } else { (self.below(len), 10) };
            let end = start + 2 + self.below(most);
            return self.block(start, end);
        }
        let index = if kind < 4 { blocks.len() } else { 1 + self.below(blocks.len()) };
        let (sum, end) = (&sums[index], blocks.get(index).map_or(len, |block| block.start + block.len));
        let first = if kind == 0 { 0 } else { self.below(sum.len() - 1) };
        let last = (first + 1 + self.below(5) / 3 + self.below(8) / 7 * self.below(sum.len())).min(sum.len() - 1);
        self.block(end.checked_sub(sum[first].1 as usize + blocks[sum[first].0].len)?, end - sum[last].1 as usize)
    }

    fn change(&mut self, dictionary: &mut Dictionary, sums: &Sums) {
        let (kind, count) = (self.below(8), dictionary.blocks.len());
        let mut proposal = self.proposal(&dictionary.blocks, sums).filter(|_| kind >= 2);
        if kind < 5 && count > 1 {
            let Block { start, len, .. } = Self::remove(dictionary, 1 + self.below(count - 1));
            if kind == 2 {
                // The same block, a little longer or shorter at one end.
                let (by, at_start) = (self.below(17), self.below(3) == 0 && start > 0);
                let moved = |place: usize| (place + by).saturating_sub(8);
                proposal = if at_start {
                    self.block(moved(start), start + len)
                } else {
                    self.block(start, moved(start + len))
                };
            }
        }
        proposal.into_iter().for_each(|block| self.add(dictionary, block));
    }

    /// The cheapest sums that so many steps of annealing find, and their cost.
    pub(super) fn anneal(&mut self, steps: u64, heat: u64) -> (u64, Sums) {
        let ones = (0..self.len()).map(|at| u64::from(self.next_one[at] == at));
        let mut current =
            Dictionary { blocks: vec![Block { start: 0, len: 1, value: Some(1) }], starting: ones.collect() };
        let mut cost = self.cost(&current);
        let (mut sums, mut best, mut next) = (self.sums.clone(), (cost, self.sums.clone()), current.clone());
        for step in 0..steps {
            next.blocks.clone_from(&current.blocks);
            next.starting.clone_from(&current.starting);
            self.change(&mut next, &sums);
            if next.blocks == current.blocks {
                continue;
            }
            // A rise by each further `temperature` is half as likely to be taken.
            let (next_cost, temperature) = (self.cost(&next), heat / 3 + heat * (steps - step) / steps);
            if next_cost <= cost + temperature * u64::from((self.below(1 << 30) as u32).leading_zeros() - 2) {
                cost = next_cost;
                std::mem::swap(&mut current, &mut next);
                std::mem::swap(&mut sums, &mut self.sums);
                if cost < best.0 {
                    best = (cost, sums.clone());
                }
            }
        }
        best
    }
}
