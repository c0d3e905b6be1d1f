//! A short row written out as bits, so that one machine word holds 64 of its columns.
//!
//! An *entry* is a digit minus the least digit allowed, and so is never negative. The entries are stored in *bit
//! planes*: plane k holds bit k of every entry. The proof adds such planes to evaluate 64 equations at once.

use std::ops::Range;

use super::{Block, Body, Digit, Runs, WINDOW};

/// The most columns that a [`ShortRow`] can hold.
pub(crate) const MAX_SHORT_ROW: u64 = 1024;

/// The words of a plane at which a read may start: a row twice over. It is a power of two, so that an index can be
/// reduced by a mask, with no bounds check.
const WORDS: usize = 32;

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

/// The entries of a row, and then its start again, so that a stretch may wrap around.
#[derive(Clone, Copy)]
pub(crate) struct ShortRow<const PLANES: usize> {
    /// `planes[k][i]` holds bit k of the entries in columns 64i to 64i + 63. The extra word lets a read take two at
    /// any index. Bits past those that were written are arbitrary.
    planes: [[u64; WORDS + 1]; PLANES],
}

/// The digits that a row may have: `count` of them, from `least` on. `count` is at most 4, and `least` from -4 to 0.
#[derive(Clone, Copy)]
pub(crate) struct DigitRange {
    pub(crate) least: Digit,
    pub(crate) count: u8,
}

impl<const PLANES: usize> ShortRow<PLANES> {
    pub(crate) const EMPTY: Self = Self { planes: [[0; WORDS + 1]; PLANES] };

    /// Replaces the contents by `row`, storing digit - `range.least` for each column, and repeats the first `overlap`
    /// columns after it. Returns false, and leaves the contents unusable, if a block has a period above 8 or a digit is
    /// out of range.
    #[inline]
    pub(crate) fn load(&mut self, row: &Runs, range: DigitRange, overlap: usize) -> bool {
        let fits = self.write(0, row, range);
        self.copy(0, row.len as usize, overlap);
        fits
    }

    /// The 64 entries from `column` on, as one word for each plane.
    #[inline]
    pub(crate) fn word_at(&self, column: usize) -> [u64; PLANES] {
        let index = column / 64 % WORDS;
        let pair = |plane: &[u64; WORDS + 1]| u128::from(plane[index + 1]) << 64 | u128::from(plane[index]);
        std::array::from_fn(|plane| (pair(&self.planes[plane]) >> (column % 64)) as u64)
    }

    #[inline]
    fn set_word(&mut self, index: usize, entries: [u64; PLANES]) {
        for (plane, word) in self.planes.iter_mut().zip(entries) {
            plane[index % WORDS] = word;
        }
    }

    /// The number of odd entries among the first `len`. For a row of binary digits, that is its weight.
    #[inline]
    pub(crate) fn ones(&self, len: usize) -> u64 {
        let (whole_words, rest) = self.planes[0].split_at(len / 64);
        let in_whole_words: u32 = whole_words.iter().map(|word| word.count_ones()).sum();
        (in_whole_words + (rest[0] & ((1 << (len % 64)) - 1)).count_ones()).into()
    }

    /// Writes `sequence` from column `start` on. Returns false in the same cases as [`Self::load`].
    #[inline]
    fn write(&mut self, mut start: usize, sequence: &Runs, range: DigitRange) -> bool {
        let mut fits = true;
        for run in sequence.runs.iter() {
            let end = start + run.len as usize;
            match &run.body {
                &Body::Block(Block::Short { period, extremes: [least, most], planes, .. }) => {
                    fits &= least >= range.least && most < range.least + range.count as Digit;
                    self.write_cycle(start..end, entries_of(planes, range.least), period.into());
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
        let (index, offset) = (column / 64 % WORDS, column % 64);
        let kept = |plane: usize| self.planes[plane][index] & ((1 << offset) - 1);
        self.set_word(index, std::array::from_fn(|plane| kept(plane) | entries[plane] << offset));
    }

    /// Fills the columns with a `cycle` of entries, which repeats with this period throughout its word. It also
    /// overwrites the rest of the last word, so runs must be written from left to right.
    #[inline]
    fn write_cycle(&mut self, columns: Range<usize>, mut cycle: [u64; PLANES], period: usize) {
        self.write_first_word(columns.start, cycle);
        let mut index = columns.start / 64 + 1;
        let mut written = 64 - columns.start % 64;
        while 64 * index < columns.end {
            // Rotate the cycle so that it goes on from where the last word ended.
            let phase = usize::from(REMAINDERS[period][written]);
            cycle = cycle.map(|bits| bits >> phase | bits << (period - phase));
            self.set_word(index, cycle);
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
            self.set_word(index, self.word_at(from + 64 * index - to));
            index += 1;
        }
    }
}

/// The planes of a block's entries, given the two planes of its digits modulo 4.
#[inline]
fn entries_of<const PLANES: usize>([low, high]: [u64; 2], least: Digit) -> [u64; PLANES] {
    let [add_one, add_two] = [1, 2].map(|bit| if least.unsigned_abs() & bit == 0 { 0 } else { u64::MAX });
    std::array::from_fn(|plane| if plane == 0 { low ^ add_one } else { high ^ add_two ^ (low & add_one) })
}
