//! The digits that the search works on, and the blocks in them. Digits are counted from the top, from 0.

/// Digits `start..start + len`. The first and the last are ones.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Block {
    pub(super) start: usize,
    pub(super) len: usize,
    /// The block as a number, if that is below 2^127.
    pub(super) value: Option<u128>,
}

/// The literal pieces of an exponent, end to end. Each starts and ends with a one.
pub(in crate::property::chain) struct Literals {
    /// The 64 digits from each digit on, the first in the top bit.
    windows: Vec<u64>,
    /// The first one at or after each digit.
    pub(super) next_one: Vec<usize>,
    /// For each digit, where its piece ends. No summand of the whole may reach past that.
    pub(super) piece_end: Vec<usize>,
}

impl Literals {
    pub(in crate::property::chain) fn new<'a>(pieces: impl Iterator<Item = &'a [bool]>) -> Self {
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

    pub(in crate::property::chain) fn len(&self) -> usize {
        self.piece_end.len()
    }

    pub(super) fn is_one(&self, index: usize) -> bool {
        self.next_one[index] == index
    }

    /// The digits of a range without the zeros at its ends. `None` if that leaves nothing.
    pub(super) fn block(&self, start: usize, end: usize) -> Option<Block> {
        let start = self.next_one[start.min(self.len())];
        let len = (start..end.min(self.len())).rfind(|&index| self.is_one(index))? + 1 - start;
        let next_window = self.windows.get(start + 64).copied().unwrap_or(0);
        let value =
            (len < 128).then(|| (u128::from(self.windows[start]) << 64 | u128::from(next_window)) >> (128 - len));
        Some(Block { start, len, value })
    }

    #[inline]
    pub(super) fn occurs_at(&self, block: Block, at: usize) -> bool {
        let agrees = |offset: usize| {
            let difference = self.windows[block.start + offset] ^ self.windows[at + offset];
            difference >> 64_usize.saturating_sub(block.len - offset) == 0
        };
        at + block.len <= self.len() && (0..block.len).step_by(64).all(agrees)
    }
}
