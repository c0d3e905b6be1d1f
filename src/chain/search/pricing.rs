//! The price of a dictionary: a cheap sum for each of its segments and for the whole, and what all those sums cost.
//!
//! The number that a sum must make is its *target*. Most sums *cover* their target: the summands stand side by side,
//! with only zeros between them. Each summand after the first costs one multiplication, so the fewest are best there.
//! The first also decides the number of squarings, so every choice of it is priced. A target below 2^127 may instead be
//! the sum of two segments that overlap, as in 1011 = 11 · 2 + 101.

use super::dictionary::{Dictionary, MAX_SEGMENTS, is_indexed};
use super::literals::{Literals, Segment};
use super::sums::{Summand, Sums};
use crate::chain::goal::MULTIPLICATION_COST;

/// The fewest segments that cover a target from some digit to its end: their number, and the dictionary's index of the
/// first. The rest are the cover from the next digit 1 after that one.
///
/// Both are in one word, so that the lesser of two covers has fewer segments, or else the longer first one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cover(u32);

impl Cover {
    const EMPTY: Self = Self::new(0, 0);

    const fn new(count: u32, first: usize) -> Self {
        Self(count * MAX_SEGMENTS as u32 + (MAX_SEGMENTS - 1 - first) as u32)
    }

    fn count(self) -> u32 {
        self.0 / MAX_SEGMENTS as u32
    }

    fn first(self) -> usize {
        MAX_SEGMENTS - 1 - self.0 as usize % MAX_SEGMENTS
    }
}

/// A choice of a sum's first summand, which settles the rest of the sum.
struct Opening {
    /// The cost of the sum, with all its summands.
    cost: u64,
    first: Summand,
    /// How often the first summand is squared before the second is added.
    squarings: u64,
    /// The second and last summand, if the two overlap instead of standing side by side.
    overlapping: Option<usize>,
}

/// A segment, or the whole, that is to be made from the first `usable` segments of the dictionary.
#[derive(Clone, Copy)]
struct Target<'a> {
    literals: &'a Literals,
    dictionary: &'a Dictionary,
    segment: Segment,
    usable: usize,
}

impl Target<'_> {
    /// The index just past the target's last digit.
    fn end(self) -> usize {
        self.segment.start + self.segment.len
    }

    /// The most digits that a summand at this index may have: up to the end of the target, or of the whole's literal
    /// piece.
    fn room(self, at: usize) -> usize {
        let is_whole = self.usable == self.dictionary.segments.len();
        (if is_whole { self.literals.piece_end[at] } else { self.end() }) - at
    }

    /// The index of the next digit 1 after a segment that stands at `at`, or else the end of the target.
    fn next_one_after(self, at: usize, segment: usize) -> usize {
        self.literals.next_one[at + self.dictionary.segments[segment].len].min(self.end())
    }

    /// The indices of the segments in the mask `set` that have room at `at`, longest first.
    fn fitting(self, mut set: u64, at: usize) -> impl Iterator<Item = usize> {
        let room = self.room(at);
        let members = std::iter::from_fn(move || set.checked_ilog2().inspect(|top| set ^= 1 << top));
        members.map(|segment| segment as usize).filter(move |&segment| self.dictionary.segments[segment].len <= room)
    }

    /// Fills in the best cover from each digit 1 of the target but its first, by dynamic programming from the end.
    ///
    /// Returns the mask of the segments that may come first.
    fn cover_exactly(self, covers: &mut [Cover]) -> u64 {
        let (occurring, usable) = (&self.dictionary.occurring[..self.end()], u64::MAX >> (64 - self.usable));
        let mut lens = [0; MAX_SEGMENTS];
        for (len, segment) in lens.iter_mut().zip(&self.dictionary.segments[..self.usable]) {
            *len = segment.len as u32;
        }
        let mut best = Cover::EMPTY;
        for at in (self.segment.start + 1..self.end()).rev() {
            // A digit 0 has no segment, and takes the cover of the next digit 1.
            let mut set = occurring[at] & usable;
            if set != 0 {
                let in_room = &covers[at..=at + self.room(at)];
                best = Cover(u32::MAX);
                while set != 0 {
                    let first = set.trailing_zeros() as usize % MAX_SEGMENTS;
                    let Some(rest) = in_room.get(lens[first] as usize) else { break };
                    best = best.min(Cover::new(rest.count() + 1, first));
                    set &= set - 1;
                }
            }
            covers[at] = best;
        }
        occurring[self.segment.start] & usable
    }

    /// As [`Target::cover_exactly`], but it always takes the longest segment, and so visits only the digits on that
    /// path.
    fn cover_greedily(self, covers: &mut [Cover]) -> u64 {
        let mut path = Vec::new();
        let mut at = self.segment.start;
        while at < self.end() {
            let candidates = self.dictionary.candidates(self.literals, at) & u64::MAX >> (64 - self.usable);
            let occurs = |&segment: &usize| self.literals.occurs_at(self.dictionary.segments[segment], at);
            let longest = self.fitting(candidates, at).find(occurs).unwrap_or(0);
            path.push((at, longest));
            at = self.next_one_after(at, longest);
        }
        for (count, &(at, first)) in (1..).zip(path.iter().rev()) {
            covers[at] = Cover::new(count, first);
        }
        1 << path[0].1
    }
}

/// Prices dictionaries for the same digits, and keeps its working memory between them.
pub(super) struct Pricing<'a> {
    literals: &'a Literals,
    square_cost: u64,
    /// For each digit of the current target, the best cover from there on.
    covers: Vec<Cover>,
    /// How often each segment has been squared so far. All sums that start with the segment share those squarings.
    squared: [u64; MAX_SEGMENTS],
    /// The [`ending_bit`] of each segment so far. It shows at once that most numbers are not among them.
    endings: u64,
}

/// One bit for the last seven digits of an odd number.
fn ending_bit(odd: u128) -> u64 {
    1 << (odd / 2 % 64)
}

impl<'a> Pricing<'a> {
    pub(super) fn new(literals: &'a Literals, square_cost: u64) -> Self {
        Self {
            literals,
            square_cost,
            covers: vec![Cover::EMPTY; literals.len() + 1],
            squared: [0; MAX_SEGMENTS],
            endings: 0,
        }
    }

    /// Overwrites `sums` with the sums for this dictionary, and returns their total cost.
    pub(super) fn price(&mut self, dictionary: &Dictionary, sums: &mut Sums) -> u64 {
        self.squared.fill(0);
        self.endings = ending_bit(1);
        sums.segments.resize(dictionary.segments.len() - 1, Vec::new());
        let whole = Segment { start: 0, len: self.literals.len(), value: None };
        let targets = dictionary.segments[1..].iter().chain([&whole]);
        let outputs = sums.segments.iter_mut().chain([&mut sums.whole]);
        let mut total = 0;
        for (usable, (&segment, sum)) in (1..).zip(targets.zip(outputs)) {
            let target = Target { literals: self.literals, dictionary, segment, usable };
            let opening = self.cheapest_opening(target);
            total += opening.cost;
            let squared = &mut self.squared[opening.first.segment];
            *squared = opening.squarings.max(*squared);
            self.write_sum(target, &opening, sum);
            self.endings |= segment.value.map_or(0, ending_bit);
        }
        total
    }

    /// Fills in the covers of the target, and chooses its first summand.
    ///
    /// In a tie, a cover wins over an overlap, and a longer first segment wins among covers.
    fn cheapest_opening(&mut self, target: Target) -> Opening {
        self.covers[target.end()] = Cover::EMPTY;
        let firsts = if is_indexed(self.literals) {
            target.cover_exactly(&mut self.covers)
        } else {
            target.cover_greedily(&mut self.covers)
        };
        let covering = target.fitting(firsts, target.segment.start).map(|first| self.covering_opening(target, first));
        let mut best = covering.min_by_key(|opening| opening.cost).expect("the segment 1 always fits");
        // An overlap takes one multiplication, and needs the target's value.
        if best.cost > MULTIPLICATION_COST && target.segment.value.is_some() {
            for second in 0..target.usable {
                best = self.overlapping_opening(target, second).filter(|other| other.cost < best.cost).unwrap_or(best);
            }
        }
        best
    }

    /// The sum that starts with segment `first`, and goes on with the best cover of the other digits.
    #[inline]
    fn covering_opening(&self, target: Target, first: usize) -> Opening {
        let segments = &target.dictionary.segments;
        let Segment { start, len, .. } = target.segment;
        let second_start = target.next_one_after(start, first);
        let rest = self.covers[second_start];
        let second_end = second_start + segments[rest.first()].len;
        let squarings = (second_end - start - segments[first].len) as u64;
        let first = Summand { segment: first, shift: (len - segments[first].len) as u64 };
        Opening { cost: self.cost(rest.count(), first, squarings), first, squarings, overlapping: None }
    }

    /// The sum of a shifted segment and segment `second`, if the dictionary has one that makes it equal the target.
    #[inline]
    fn overlapping_opening(&self, target: Target, second: usize) -> Option<Opening> {
        let segments = &target.dictionary.segments[..target.usable];
        let rest = target.segment.value?.checked_sub(segments[second].value?)?;
        let shift = rest.trailing_zeros();
        if self.endings & ending_bit(rest >> shift) == 0 {
            return None;
        }
        // The target has a value, so each shorter segment has one too, and they are sorted by it.
        let segment = segments.binary_search_by_key(&Some(rest >> shift), |segment| segment.value).ok()?;
        let first = Summand { segment, shift: shift.into() };
        Some(Opening {
            cost: self.cost(1, first, first.shift),
            first,
            squarings: first.shift,
            overlapping: Some(second),
        })
    }

    /// The cost of a sum. Its first `squarings` are of the first segment alone, so earlier sums may have paid for them.
    #[inline]
    fn cost(&self, multiplications: u32, first: Summand, squarings: u64) -> u64 {
        let new_squarings = first.shift - squarings.min(self.squared[first.segment]);
        MULTIPLICATION_COST * u64::from(multiplications) + self.square_cost * new_squarings
    }

    /// Overwrites `sum` with the summands that follow from the opening. The covers must be those of this target.
    fn write_sum(&self, target: Target, opening: &Opening, sum: &mut Vec<Summand>) {
        sum.clear();
        sum.push(opening.first);
        if let Some(segment) = opening.overlapping {
            sum.push(Summand { segment, shift: 0 });
            return;
        }
        let mut at = target.next_one_after(target.segment.start, opening.first.segment);
        while at < target.end() {
            let segment = self.covers[at].first();
            sum.push(Summand { segment, shift: (target.end() - at - target.dictionary.segments[segment].len) as u64 });
            at = target.next_one_after(at, segment);
        }
    }
}
