//! The dictionary: the segments that a chain computes on its way, and may then use as summands.
//!
//! Pricing asks at every digit which segments occur there. So the answers are kept as bit masks, and updated when a
//! segment is added or removed.

use super::literals::{Literals, Segment};

/// Sets of segments are u64 bit masks, so a dictionary holds at most 64.
pub(super) const MAX_SEGMENTS: usize = 64;

/// The most literal digits for which [`Dictionary::occurring`] has a mask for each digit.
const MAX_INDEXED_DIGITS: usize = 2048;

/// For more digits it has a mask for each value of this many digits that follow a one.
const PREFIX_DIGITS: usize = 10;

/// Whether [`Dictionary::occurring`] has a mask for each of these digits.
pub(super) fn is_indexed(literals: &Literals) -> bool {
    literals.len() <= MAX_INDEXED_DIGITS
}

/// The digits that follow the one at this index, as a number.
fn prefix(literals: &Literals, at: usize) -> usize {
    (literals.windows[at] << 1 >> (64 - PREFIX_DIGITS)) as usize
}

/// A set of segments with different values.
#[derive(Clone)]
pub(super) struct Dictionary {
    /// Sorted by length, and then by value. Segment 0 is the number 1.
    pub(super) segments: Vec<Segment>,
    /// For each digit, a mask with bit i set if a copy of segment i starts there. Past [`MAX_INDEXED_DIGITS`] digits
    /// it has one for each prefix instead, with bit i set if segment i agrees with that prefix.
    pub(super) occurring: Vec<u64>,
}

impl Dictionary {
    /// The dictionary that holds only the number 1.
    pub(super) fn new(literals: &Literals) -> Self {
        let occurring = match is_indexed(literals) {
            true => (0..literals.len()).map(|at| literals.is_one(at).into()).collect(),
            false => vec![1; 1 << PREFIX_DIGITS],
        };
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
        let insert =
            |set: &mut u64, occurs: bool| *set = (*set & lower) | (*set & !lower) << 1 | u64::from(occurs) << index;
        if is_indexed(literals) {
            let (own_window, past_end) = (literals.windows[segment.start], 64_usize.saturating_sub(segment.len));
            for (at, (set, window)) in self.occurring.iter_mut().zip(&literals.windows).enumerate() {
                // The window settles it, unless the segment fills the window and may go on past it.
                let window_agrees = (window ^ own_window) >> past_end == 0;
                insert(set, window_agrees && (past_end > 0 || literals.occurs_at(segment, at)));
            }
        } else {
            let (own_prefix, past_end) =
                (prefix(literals, segment.start), (PREFIX_DIGITS + 1).saturating_sub(segment.len));
            for (prefix, set) in self.occurring.iter_mut().enumerate() {
                insert(set, (prefix ^ own_prefix) >> past_end == 0);
            }
        }
    }

    /// For digits that are not indexed: a mask of the segments that may start at this digit 1, by their first digits.
    pub(super) fn candidates(&self, literals: &Literals, at: usize) -> u64 {
        self.occurring[prefix(literals, at)]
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
