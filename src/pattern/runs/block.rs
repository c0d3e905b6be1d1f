//! The digits that a run repeats.
//!
//! A block is stored more than once over. A reader can then start at any *phase*, which is an offset within the period,
//! and take a plain slice without wrapping around.

use super::Digit;

/// The number of digits in a *window*, which a reader may take at once from any phase of a block.
pub(crate) const WINDOW: usize = 8;

/// For each period, the word with a 1 at every multiple of that period. Multiplying a block of bits by this word
/// repeats the block.
const COMBS: [u64; WINDOW + 1] = {
    let mut combs = [0; WINDOW + 1];
    let mut index = 0;
    while index < 64 * WINDOW {
        let (period, bit) = (index / 64 + 1, index % 64);
        combs[period] |= ((bit % period == 0) as u64) << bit;
        index += 1;
    }
    combs
};

/// One period of digits, stored with its continuation so that no reader has to wrap around.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Block {
    /// A period of at most [`WINDOW`] digits, repeated to fill two windows. Every block of the paper is this short, and
    /// costs no allocation.
    Short {
        period: u8,
        repeated: [Digit; 2 * WINDOW],
        /// The least and the greatest digit.
        extremes: [Digit; 2],
        /// The lowest two bits of each of the first 64 digits, one word for each. For a block that is written in the
        /// source, the compiler works these out.
        planes: [u64; 2],
    },
    /// A longer period, stored twice over.
    Long(Box<[Digit]>),
}

impl Block {
    /// The block whose period is `digits`.
    // Inlined, a block that is written in the source is worked out by the compiler.
    #[inline(always)]
    pub(crate) fn new(digits: &[Digit]) -> Self {
        let period = digits.len();
        assert!(period > 0, "a block has at least one digit");
        if period > WINDOW {
            return Self::Long(digits.repeat(2).into());
        }
        // The digits are the bytes of one integer, and each shift doubles the number of copies.
        let mut bytes = digits.iter().rev().fold(0, |bytes, &digit| bytes << 8 | u128::from(digit as u8));
        let mut filled = period;
        while filled < 2 * WINDOW {
            bytes |= bytes << (8 * filled);
            filled *= 2;
        }
        let extremes =
            digits.iter().fold([Digit::MAX, Digit::MIN], |[least, most], &digit| [least.min(digit), most.max(digit)]);
        let plane = |bit: u32| {
            let one_period = digits.iter().rev().fold(0, |bits, &digit| 2 * bits + (digit >> bit & 1) as u64);
            one_period.wrapping_mul(COMBS[period])
        };
        let repeated = bytes.to_le_bytes().map(|byte| byte as Digit);
        Self::Short { period: period as u8, repeated, extremes, planes: [plane(0), plane(1)] }
    }

    #[inline]
    pub(crate) fn period(&self) -> usize {
        match self {
            Self::Short { period, .. } => usize::from(*period),
            Self::Long(repeated) => repeated.len() / 2,
        }
    }

    /// The start of the block's endless repetition: at least two periods, and at least two windows.
    #[inline]
    pub(super) fn repeated(&self) -> &[Digit] {
        match self {
            Self::Short { repeated, .. } => repeated,
            Self::Long(repeated) => repeated,
        }
    }

    /// Digit `index` of the block's endless repetition.
    #[inline]
    pub(super) fn get(&self, index: u64) -> Digit {
        match self {
            Self::Short { repeated, .. } if index < 2 * WINDOW as u64 => repeated[index as usize],
            _ => self.repeated()[(index % self.period() as u64) as usize],
        }
    }

    /// One period, starting at phase 0.
    pub(crate) fn digits(&self) -> &[Digit] {
        self.digits_from(0)
    }

    /// One period, starting at `phase`.
    pub(crate) fn digits_from(&self, phase: usize) -> &[Digit] {
        &self.repeated()[phase..phase + self.period()]
    }

    /// The block read backwards, from just before `phase`.
    pub(super) fn reversed_from(&self, phase: usize) -> Self {
        let mut short = [0; WINDOW];
        let digits =
            if self.period() <= WINDOW { &mut short[..self.period()] } else { &mut vec![0; self.period()][..] };
        for (to, from) in digits.iter_mut().rev().zip(self.digits_from(phase)) {
            *to = *from;
        }
        Self::new(digits)
    }
}
