//! The digits that the search works on, held so that two ranges of them can be compared 64 digits at a time.
//!
//! An index counts digits from the most significant, which has index 0.

/// The literal digits `start..start + len`, read as a number. The first and the last are ones.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Segment {
    pub(super) start: usize,
    pub(super) len: usize,
    /// The segment as a number, if that is below 2^127.
    pub(super) value: Option<u128>,
}

/// The literal pieces of an exponent, end to end. Each starts and ends with a one.
pub(in crate::chain) struct Literals {
    /// For each index, the 64 digits from there on, the first in the top bit.
    pub(super) windows: Vec<u64>,
    /// For each index, that of the first digit 1 at or after it. Where there is none, the number of digits.
    pub(super) next_one: Vec<usize>,
    /// For each digit, where its piece ends. No summand of the whole may reach past that.
    pub(super) piece_end: Vec<usize>,
}

impl Literals {
    pub(in crate::chain) fn new<'a>(pieces: impl Iterator<Item = &'a [bool]>) -> Self {
        let (mut digits, mut piece_end) = (Vec::new(), Vec::new());
        for piece in pieces {
            digits.extend_from_slice(piece);
            piece_end.resize(digits.len(), digits.len());
        }
        let mut windows = vec![0; digits.len() + 1];
        let mut next_one = vec![digits.len(); digits.len() + 1];
        for (index, &digit) in digits.iter().enumerate().rev() {
            windows[index] = windows[index + 1] >> 1 | u64::from(digit) << 63;
            next_one[index] = if digit { index } else { next_one[index + 1] };
        }
        Self { windows, next_one, piece_end }
    }

    pub(in crate::chain) fn len(&self) -> usize {
        self.piece_end.len()
    }

    pub(super) fn is_one(&self, index: usize) -> bool {
        self.next_one[index] == index
    }

    /// The digits `start..end` without the zeros at their ends. `None` if that leaves nothing.
    pub(super) fn segment(&self, start: usize, end: usize) -> Option<Segment> {
        let start = self.next_one[start.min(self.len())];
        let len = (start..end.min(self.len())).rfind(|&index| self.is_one(index))? + 1 - start;
        let next_window = self.windows.get(start + 64).copied().unwrap_or(0);
        let value =
            (len < 128).then(|| (u128::from(self.windows[start]) << 64 | u128::from(next_window)) >> (128 - len));
        Some(Segment { start, len, value })
    }

    /// Whether the digits from index `at` on start with those of the segment.
    #[inline]
    pub(super) fn occurs_at(&self, segment: Segment, at: usize) -> bool {
        let agrees = |offset: usize| {
            let difference = self.windows[segment.start + offset] ^ self.windows[at + offset];
            difference >> 64_usize.saturating_sub(segment.len - offset) == 0
        };
        at + segment.len <= self.len() && (0..segment.len).step_by(64).all(agrees)
    }
}
