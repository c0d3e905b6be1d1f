//! The dictionary: the segments that a chain computes on its way, and may then use as summands.
//!
//! Pricing asks at every digit which segments occur there. So the answers are kept as bit masks, and updated when a
//! segment is added or removed.

use super::literals::{Literals, Segment};

/// Sets of segments are u64 bit masks, so a dictionary holds at most 64.
pub(super) const MAX_SEGMENTS: usize = 64;

/// The most literal digits for which [`Dictionary::occurring`] is kept.
const MAX_INDEXED_DIGITS: usize = 2048;

/// A set of segments with different values.
#[derive(Clone)]
pub(super) struct Dictionary {
    /// Sorted by length, and then by value. Segment 0 is the number 1.
    pub(super) segments: Vec<Segment>,
    /// For each digit, a mask with bit i set if a copy of segment i starts there. Empty past [`MAX_INDEXED_DIGITS`]
    /// digits.
    pub(super) occurring: Vec<u64>,
}

impl Dictionary {
    /// The dictionary that holds only the number 1.
    pub(super) fn new(literals: &Literals) -> Self {
        let indexed = if literals.len() <= MAX_INDEXED_DIGITS { literals.len() } else { 0 };
        let occurring = (0..indexed).map(|at| literals.is_one(at).into()).collect();
        Self { segments: vec![Segment { start: 0, len: 1, value: Some(1) }], occurring }
    }

    /// Adds a segment, unless the dictionary is full or has one with the same digits.
    pub(super) fn add(&mut self, segment: Segment, literals: &Literals) {
        let is_known =
            self.segments.iter().any(|known| known.len == segment.len && literals.occurs_at(segment, known.start));
        if is_known || self.segments.len() == MAX_SEGMENTS {
            return;
        }
        let index = self.segments.partition_point(|known| (known.len, known.value) < (segment.len, segment.value));
        self.segments.insert(index, segment);
        // The later segments have moved up, so their bits in each mask do too.
        let lower = (1 << index) - 1;
        for (at, set) in self.occurring.iter_mut().enumerate() {
            *set = (*set & lower) | (*set & !lower) << 1 | u64::from(literals.occurs_at(segment, at)) << index;
        }
    }

    /// Whether [`Dictionary::occurring`] is kept.
    pub(super) fn is_indexed(&self) -> bool {
        !self.occurring.is_empty()
    }

    /// Takes out the segment at this index. The later segments move down, and so do their bits in each mask.
    pub(super) fn remove(&mut self, index: usize) -> Segment {
        let lower = (1 << index) - 1;
        for set in &mut self.occurring {
            *set = (*set & lower) | (*set >> 1 & !lower);
        }
        self.segments.remove(index)
    }
}
