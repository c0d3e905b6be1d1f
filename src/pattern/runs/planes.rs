//! A short row written out as bits, so that one machine word holds 64 of its columns.
//!
//! An *entry* is a digit minus the least digit allowed, and so is never negative. The entries are stored in *bit
//! planes*: plane k holds bit k of every entry. The proof adds such planes to evaluate 64 equations at once.

use std::ops::Range;

use super::{Block, Body, Digit, Runs, WINDOW};

/// The most columns that a [`ShortRow`] can hold.
pub(crate) const MAX_SHORT_ROW: u64 = 1024;

/// The number of words in a plane. A row twice over takes 32, and a read may touch one more. Rounding up to a power of
/// two lets an index be reduced by a mask, with no bounds check.
const WORDS: usize = 64;

/// A 1 in the lowest bit of every byte.
const BYTE_ONES: u64 = u64::MAX / 255;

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

/// `REMAINDERS[period][number]` is `number % period`, for numbers up to 64. A division would take longer than writing
/// the run.
const REMAINDERS: [[u8; 65]; WINDOW + 1] = {
    let mut remainders = [[0; 65]; WINDOW + 1];
    let mut index = 0;
    while index < 65 * WINDOW {
        let (period, number) = (index / 65 + 1, index % 65);
        remainders[period][number] = (number % period) as u8;
        index += 1;
    }
    remainders
};

/// The entries of a row, twice over, so that a stretch may start at any column. Plane k holds bit k of each entry.
#[derive(Clone, Copy)]
pub(crate) struct ShortRow<const PLANES: usize> {
    /// `words[i][k]` is plane k of columns 64i to 64i + 63. The extra word lets a read take two words at any index.
    /// Bits past the second copy of the row are arbitrary.
    words: [[u64; PLANES]; WORDS + 1],
}

/// The digits that a row may have: `count` of them, from `least` on. `count` is at most 4, and `least` from -4 to 0.
#[derive(Clone, Copy)]
pub(crate) struct DigitRange {
    pub(crate) least: Digit,
    pub(crate) count: u8,
}

impl<const PLANES: usize> ShortRow<PLANES> {
    pub(crate) const EMPTY: Self = Self { words: [[0; PLANES]; WORDS + 1] };

    /// Replaces the contents by `row`, storing digit - `range.least` for each column. Returns false, and leaves the
    /// contents unusable, if a block has a period above 8 or a digit is out of range.
    #[inline]
    pub(crate) fn load(&mut self, row: &Runs, range: DigitRange) -> bool {
        let fits = self.write(0, row, range);
        self.copy(0, row.len as usize, row.len as usize);
        fits
    }

    /// The 64 entries from `column` on, as one word for each plane.
    #[inline]
    pub(crate) fn word_at(&self, column: usize) -> [u64; PLANES] {
        let index = column / 64 % WORDS;
        let (low, high) = (self.words[index], self.words[index + 1]);
        std::array::from_fn(|plane| ((u128::from(high[plane]) << 64 | u128::from(low[plane])) >> (column % 64)) as u64)
    }

    /// The number of odd entries among the first `len`. For a row of binary digits, that is its weight.
    #[inline]
    pub(crate) fn ones(&self, len: usize) -> u64 {
        let whole_words: u32 = self.words[..len / 64].iter().map(|word| word[0].count_ones()).sum();
        (whole_words + (self.words[len / 64][0] & ((1 << (len % 64)) - 1)).count_ones()).into()
    }

    /// Writes `sequence` from column `start` on. Returns false in the same cases as [`Self::load`].
    #[inline(always)]
    fn write(&mut self, mut start: usize, sequence: &Runs, range: DigitRange) -> bool {
        let mut fits = true;
        for run in &sequence.runs {
            let end = start + run.len as usize;
            match &run.body {
                Body::Block(block @ Block::Short { period, .. }) => {
                    let (entries, are_in_range) = entries_of(block.first_bytes(), range);
                    fits &= are_in_range;
                    self.write_cycle(start..end, entries, usize::from(*period).min(WINDOW));
                }
                Body::Block(Block::Long(_)) => return false,
                Body::Nested(inner) => fits &= self.write_copies(start..end, inner, range),
            }
            start = end;
        }
        fits
    }

    /// Fills a range of columns with copies of a nested sequence, by writing one and then doubling what is written.
    /// Returns false in the same cases as [`Self::load`].
    #[inline(never)]
    fn write_copies(&mut self, Range { start, end }: Range<usize>, sequence: &Runs, range: DigitRange) -> bool {
        let fits = self.write(start, sequence, range);
        let mut written = sequence.len as usize;
        while start + written < end {
            self.copy(start, start + written, written.min(end - start - written));
            written *= 2;
        }
        fits
    }

    /// Writes `entries` from `column` up to the end of the word that holds it, and keeps the columns before it.
    #[inline]
    fn write_first_word(&mut self, column: usize, entries: [u64; PLANES]) {
        let (word, offset) = (&mut self.words[column / 64 % WORDS], column % 64);
        *word = std::array::from_fn(|plane| word[plane] & ((1 << offset) - 1) | entries[plane] << offset);
    }

    /// Fills the columns with the first `period` bytes of `entries`, repeated. It also overwrites the rest of the last
    /// word, so runs must be written from left to right.
    #[inline]
    fn write_cycle(&mut self, columns: Range<usize>, entries: u64, period: usize) {
        let mut cycle: [u64; PLANES] = std::array::from_fn(|plane| {
            // The first product gathers one bit of each byte in the top byte.
            let block = (entries >> plane & BYTE_ONES).wrapping_mul(0x0102_0408_1020_4080) >> 56;
            (block & ((1 << period) - 1)).wrapping_mul(COMBS[period])
        });
        self.write_first_word(columns.start, cycle);
        let mut index = columns.start / 64 + 1;
        let mut written = 64 - columns.start % 64;
        while 64 * index < columns.end {
            // Rotate the cycle so that it goes on from where the last word ended.
            let phase = usize::from(REMAINDERS[period][written]);
            cycle = cycle.map(|bits| bits >> phase | bits << (period - phase));
            self.words[index % WORDS] = cycle;
            index += 1;
            written = 64;
        }
    }

    /// Copies `len` entries from column `from` to column `to`, which must be at least `from + len`. It also overwrites
    /// the rest of the last word.
    #[inline]
    fn copy(&mut self, from: usize, to: usize, len: usize) {
        self.write_first_word(to, self.word_at(from));
        let mut index = to / 64 + 1;
        while 64 * index < to + len {
            self.words[index % WORDS] = self.word_at(from + 64 * index - to);
            index += 1;
        }
    }
}

/// Subtracts `least` from eight digits, each in a byte. Also returns whether all eight digits are in range.
#[inline]
fn entries_of(digits: u64, DigitRange { least, count }: DigitRange) -> (u64, bool) {
    const TOPS: u64 = BYTE_ONES << 7;
    // The top bit of each byte is added apart, so that no carry crosses into the next byte.
    let entries = ((digits & !TOPS) + BYTE_ONES * u64::from(least.unsigned_abs())) ^ (digits & TOPS);
    let too_large = entries | ((entries & !TOPS) + BYTE_ONES * u64::from(128 - count));
    (entries, too_large & TOPS == 0)
}
