//! A cheap sum of shifted entries for one number, where the summands may overlap and carry into each other.
//!
//! The number is worked off from its lowest digit. What is left of it is a *rest*: the digits from some position up,
//! less a *borrow*. An odd rest needs a summand that ends there, and any entry will do, since the borrow takes up the
//! difference. A breadth-first search over the rests finds the fewest summands.

use super::sums::Summand;
use crate::chain::goal::MULTIPLICATION_COST;

/// Entries of up to this many digits may be added anywhere. A longer one must be a copy of the digits that it covers.
pub(super) const SHORT_DIGITS: usize = 28;

/// A rest's key has this many bits for its position, above [`SHORT_DIGITS`] for its borrow, which is less than an entry.
/// That leaves 24 for the number of the search, and one round of refining makes far fewer searches.
pub(super) const POSITION_BITS: usize = 12;

/// A rest with a borrow is dropped if it is more digits than this behind the furthest with as many summands. Keeping
/// them all would make the search exact, but the time is better spent on more dictionaries.
const MAX_LAG: u32 = 3;

/// A positive number, held so that 64 digits can be read from any position.
#[derive(Clone)]
pub(super) struct Number {
    /// For each position, the 64 digits from there up.
    windows: Vec<u64>,
}

impl Number {
    /// The number with these digits, which come lowest first and end with a one.
    pub(super) fn new(digits: impl DoubleEndedIterator<Item = bool>) -> Self {
        let mut window = 0;
        let mut windows: Vec<u64> = digits
            .rev()
            .map(|digit| {
                window = window << 1 | u64::from(digit);
                window
            })
            .collect();
        windows.reverse();
        Self { windows }
    }

    pub(super) fn of_word(word: u64) -> Self {
        Self::new((0..=word.ilog2()).map(|position| word >> position & 1 == 1))
    }

    pub(super) fn len(&self) -> usize {
        self.windows.len()
    }

    fn window(&self, position: usize) -> u64 {
        self.windows.get(position).copied().unwrap_or(0)
    }

    /// Whether the digits from this position up start with those of `other`.
    fn has_at(&self, position: usize, other: &Self) -> bool {
        let agrees = |offset: usize| {
            (self.window(position + offset) ^ other.window(offset)) << 64_usize.saturating_sub(other.len() - offset)
                == 0
        };
        (0..other.len()).step_by(64).all(agrees)
    }
}

/// The entries that a sum may use. The short ones have the first indices.
#[derive(Clone, Copy)]
pub(super) struct Entries<'a> {
    pub(super) short: &'a [u64],
    /// These are odd.
    pub(super) long: &'a [&'a Number],
    /// How often each entry has been squared for earlier sums.
    pub(super) squared: &'a [u64],
}

/// An odd rest, and the summand that led to it.
#[derive(Clone, Copy)]
struct Rest {
    position: u32,
    borrow: u32,
    /// The index of the rest that the summand was taken from. The first rest has none, and points to itself.
    parent: u32,
    entry: u32,
}

/// The best way that has been found to end a sum: by an entry that equals a rest.
#[derive(Clone, Copy)]
struct Ending {
    cost: u64,
    rest: usize,
    entry: usize,
}

/// Finds sums, and keeps its working memory between them.
pub(super) struct Coverer {
    square_cost: u64,
    rests: Vec<Rest>,
    /// A hash table of the rests that have been reached, each marked with the number of its search.
    reached: Vec<u64>,
    search: u64,
    /// The rests that have been looked at in all searches, which measures the work.
    pub(super) work: u64,
}

impl Coverer {
    const SLOT_BITS: u32 = 12;

    pub(super) fn new(square_cost: u64) -> Self {
        Self { square_cost, rests: Vec::new(), reached: vec![0; 1 << Self::SLOT_BITS], search: 0, work: 0 }
    }

    /// Overwrites `sum` with the cheapest sum that is found for the target, largest shift first, and returns its cost.
    /// `None` if none is found that costs at most `most`.
    pub(super) fn cover(
        &mut self,
        target: &Number,
        entries: Entries,
        most: u64,
        sum: &mut Vec<Summand>,
    ) -> Option<u64> {
        self.search += 1;
        self.rests.clear();
        let lowest_one = (0..).find(|&position| target.window(position) & 1 == 1)? as u32;
        self.rests.push(Rest { position: lowest_one, borrow: 0, parent: 0, entry: 0 });
        let lens = entries
            .short
            .iter()
            .map(|short| short.ilog2() as usize + 1)
            .chain(entries.long.iter().map(|long| long.len()));
        let longest = lens.zip(entries.squared).map(|(len, &squared)| len as u64 + squared).max()?;
        // No entry can be the top summand with fewer squarings than these.
        let least_for_squarings = self.square_cost * (target.len() as u64).saturating_sub(longest);

        let mut best: Option<Ending> = None;
        let mut level = 0..1;
        let mut cost_so_far = 0;
        while !level.is_empty() && cost_so_far + least_for_squarings < best.map_or(most + 1, |best| best.cost) {
            let furthest = self.rests[level.clone()].iter().map(|rest| rest.position).max()?;
            let mut furthest_next = furthest;
            for index in level.clone() {
                let rest = self.rests[index];
                for entry in entries_equal_to(target, rest, entries) {
                    let cost = cost_so_far + self.square_cost * self.new_squarings(index, entry, entries);
                    if cost < best.map_or(most + 1, |best| best.cost) {
                        best = Some(Ending { cost, rest: index, entry });
                    }
                }
                if rest.borrow == 0 || rest.position + MAX_LAG >= furthest {
                    self.expand(index, target, entries, &mut furthest_next);
                }
            }
            level = level.end..self.rests.len();
            cost_so_far += MULTIPLICATION_COST;
        }
        let Ending { cost, mut rest, entry } = best?;
        sum.clear();
        sum.push(self.summand(rest, entry, entries));
        while rest > 0 {
            let Rest { parent, entry, .. } = self.rests[rest];
            rest = parent as usize;
            sum.push(self.summand(rest, entry as usize, entries));
        }
        // An even entry has a smaller shift than its lowest one, which may change the order.
        if !sum.is_sorted_by(|a, b| a.shift >= b.shift) {
            sum.sort_by_key(|summand| std::cmp::Reverse(summand.shift));
        }
        Some(cost)
    }

    /// The entry, shifted so that its lowest one is that of the rest with this index.
    fn summand(&self, rest: usize, entry: usize, entries: Entries) -> Summand {
        let zeros = entries.short.get(entry).map_or(0, |short| short.trailing_zeros());
        Summand { segment: entry, shift: u64::from(self.rests[rest].position - zeros) }
    }

    /// The squarings of a sum that this entry ends at this rest, less those that it shares with earlier sums.
    fn new_squarings(&self, rest: usize, entry: usize, entries: Entries) -> u64 {
        let (top, Rest { parent, entry: second, .. }) = (self.summand(rest, entry, entries).shift, self.rests[rest]);
        let second = if rest > 0 { self.summand(parent as usize, second as usize, entries).shift } else { 0 };
        // Horner's rule squares as often as the largest shift. Only those before the second summand can be shared.
        top.max(second) - top.saturating_sub(second).min(entries.squared[entry])
    }

    /// Takes each entry off one rest, and adds the rests that this leaves.
    #[inline]
    fn expand(&mut self, index: usize, target: &Number, entries: Entries, furthest: &mut u32) {
        self.work += 1;
        let Rest { position, borrow, .. } = self.rests[index];
        let (window, is_near_top) = (target.window(position as usize), target.len() < position as usize + 64);
        for (entry, &short) in entries.short.iter().enumerate() {
            let taken = u64::from(borrow) + (short >> short.trailing_zeros());
            // Half a window of zeros is as far as one step looks.
            let zeros = (window.wrapping_sub(taken) | 1 << 32).trailing_zeros();
            // The rest is (target >> position) - borrow. So the new borrow is what the digits passed over fall short by.
            let borrow = ((taken + (1 << zeros) - 1 - (window & ((1 << zeros) - 1))) >> zeros) as u32;
            let is_promising = borrow == 0 || position + zeros + MAX_LAG >= *furthest;
            if is_promising && short.trailing_zeros() <= position && !(is_near_top && taken >= window) {
                self.add_rest(
                    Rest { position: position + zeros, borrow, parent: index as u32, entry: entry as u32 },
                    target,
                    furthest,
                );
            }
        }
        for (entry, long) in (entries.short.len() as u32..).zip(entries.long) {
            if borrow == 0 && position as usize + long.len() < target.len() && target.has_at(position as usize, long) {
                let position = position + long.len() as u32;
                self.add_rest(Rest { position, borrow, parent: index as u32, entry }, target, furthest);
            }
        }
    }

    /// Adds a positive rest, once it has been halved until it is odd, unless it has been reached before.
    #[inline]
    fn add_rest(&mut self, mut rest: Rest, target: &Number, furthest: &mut u32) {
        while (target.window(rest.position as usize) ^ u64::from(rest.borrow)) & 1 == 0 {
            (rest.position, rest.borrow) = (rest.position + 1, rest.borrow / 2);
        }
        let key = u64::from(rest.position) << SHORT_DIGITS | u64::from(rest.borrow);
        let slot = &mut self.reached[(key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - Self::SLOT_BITS)) as usize];
        let marked = self.search << (SHORT_DIGITS + POSITION_BITS) | key;
        if std::mem::replace(slot, marked) != marked {
            *furthest = rest.position.max(*furthest);
            self.rests.push(rest);
        }
    }
}

/// The indices of the entries that can be shifted to equal the rest.
#[inline]
fn entries_equal_to(target: &Number, rest: Rest, entries: Entries) -> impl Iterator<Item = usize> {
    let (position, left) = (rest.position as usize, target.len() - rest.position as usize);
    let value = target.window(position).wrapping_sub(rest.borrow.into());
    let short = if left <= SHORT_DIGITS + 1 { entries.short } else { &[] };
    let is_short_equal =
        move |short: u64| short >> short.trailing_zeros() == value && short.trailing_zeros() <= rest.position;
    let is_long_equal = move |long: &Number| rest.borrow == 0 && long.len() == left && target.has_at(position, long);
    let of_short = (0..short.len()).filter(move |&entry| is_short_equal(short[entry]));
    of_short.chain(
        (0..entries.long.len())
            .filter(move |&entry| is_long_equal(entries.long[entry]))
            .map(move |entry| entries.short.len() + entry),
    )
}
