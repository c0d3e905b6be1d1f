//! Cuts an exponent into *pieces*: long repeats, and the literal digits between them. Long runs of zeros are left out.
//!
//! A *repeat* is one word of digits, written many times over. It costs only about log2 of its length in
//! multiplications, so it is kept from the search. The exponent may come as digits, as runs of ones or as a row of a
//! closed form. Each is first turned into periodic *stretches*, and [`pieces_of`] then decides which of those are worth
//! being repeats.
//!
//! Digits are listed from the highest. A *position* counts from the lowest, so the digit at position i is worth 2^i.

use std::ops::Range;

use num_bigint::BigUint;

use super::r_matrix::expanded_len;
use crate::number::Residue;
use crate::pattern::Pattern;

/// The most digits outside long repeats, and the longest period.
pub(crate) const MAX_CHAIN_BITS: u64 = 1 << 18;

/// The fewest digits in a repeat. A shorter one is left to the search, like any other digits.
const MIN_REPEAT_LEN: u64 = 64;

/// The fewest copies in a repeat that does not start the exponent. Its word costs squarings, which the copies must
/// repay.
const MIN_COPIES: u64 = 8;

/// The most repeats in one exponent.
const MAX_REPEATS: usize = 4096;

/// Binary digits, highest first.
pub(super) type Digits = Vec<bool>;

/// `len` digits of an exponent, which are `word` over and over. The last copy may be cut short.
pub(super) struct Stretch {
    word: Digits,
    len: u64,
}

/// A part of an exponent. All digits outside the pieces are zeros.
pub(super) enum Piece {
    /// Digits that start and end with a one. `low` is the position of the last.
    Literal {
        digits: Digits,
        low: u64,
    },
    Repeat(Repeat),
}

/// Whole copies of a word that ends with a one. `low` is the position of the last digit of the last copy.
pub(super) struct Repeat {
    pub(super) word: Digits,
    pub(super) copies: u64,
    pub(super) low: u64,
}

pub(super) fn digits_of(value: &BigUint) -> Digits {
    (0..value.bits()).rev().map(|position| value.bit(position)).collect()
}

impl Piece {
    /// The digits without the zeros at their ends, or `None` if all are zeros. `low` is the position of the last digit
    /// given.
    pub(super) fn literal(digits: &[bool], low: u64) -> Option<Self> {
        let (first, last) = (digits.iter().position(|&digit| digit)?, digits.iter().rposition(|&digit| digit)?);
        Some(Self::Literal { digits: digits[first..=last].into(), low: low + (digits.len() - 1 - last) as u64 })
    }
}

/// Whether `len` digits with this period should be a repeat. A leading repeat is one at the top of the exponent.
fn is_worth_repeating(len: u64, period: u64, is_leading: bool) -> bool {
    len >= MIN_REPEAT_LEN && len / period >= if is_leading { 2 } else { MIN_COPIES }
}

/// The least period of the digits, if it is at most half their length.
///
/// `borders` is working memory for the table of Knuth, Morris and Pratt: for each prefix, the length of the longest
/// shorter prefix that also ends it.
fn short_period(digits: &[bool], borders: &mut Vec<usize>) -> Option<usize> {
    borders.clear();
    borders.push(0);
    let mut border = 0;
    for (index, &digit) in digits.iter().enumerate().skip(1) {
        while border > 0 && digits[border] != digit {
            border = borders[border - 1];
        }
        border += usize::from(digits[border] == digit);
        borders.push(border);
        if index + 1 - border > digits.len() / 2 {
            return None;
        }
    }
    Some(digits.len() - border)
}

/// A range of indices into the digits, in which they have this period.
struct PeriodicRange {
    range: Range<usize>,
    period: usize,
}

/// The repeats within `gap` that show in windows of this width. A periodic window is extended both ways as far as it
/// goes.
fn repeats_in(digits: &[bool], gap: Range<usize>, width: usize) -> Vec<PeriodicRange> {
    let mut repeats = Vec::new();
    let mut borders = Vec::new();
    let mut previous_end = gap.start;
    let mut at = gap.start;
    while at + width <= gap.end {
        let window = at..at + width;
        at += width;
        let Some(period) = short_period(&digits[window.clone()], &mut borders) else { continue };
        let break_before = (previous_end..window.start).rfind(|&index| digits[index] != digits[index + period]);
        let break_after = (window.end..gap.end).find(|&index| digits[index] != digits[index - period]);
        let range = break_before.map_or(previous_end, |index| index + 1)..break_after.unwrap_or(gap.end);
        if is_worth_repeating(range.len() as u64, period as u64, range.start == 0) {
            previous_end = range.end;
            at = range.end;
            repeats.push(PeriodicRange { range, period });
        }
    }
    repeats
}

/// The stretches of written-out digits. Long repeats are found first, and ever narrower windows then search the gaps.
pub(super) fn stretches_of_digits(digits: &[bool]) -> Vec<Stretch> {
    // An empty repeat closes the last gap.
    let mut repeats = vec![PeriodicRange { range: digits.len()..digits.len(), period: 0 }];
    for width_bits in (MIN_REPEAT_LEN.ilog2() - 1..=MAX_CHAIN_BITS.ilog2() + 1).rev() {
        let mut gap_start = 0;
        for repeat in std::mem::take(&mut repeats) {
            repeats.extend(repeats_in(digits, gap_start..repeat.range.start, 1 << width_bits));
            gap_start = repeat.range.end;
            repeats.push(repeat);
        }
    }
    let mut stretches = Vec::new();
    let mut gap_start = 0;
    for PeriodicRange { range, period } in repeats {
        let gap = &digits[gap_start..range.start];
        stretches.push(Stretch { word: gap.into(), len: gap.len() as u64 });
        stretches.push(Stretch { word: digits[range.start..][..period].into(), len: range.len() as u64 });
        gap_start = range.end;
    }
    stretches
}

/// One stretch for each run of ones or of zeros, highest first.
pub(super) fn stretches_of_runs(number: &Residue) -> Vec<Stretch> {
    let mut stretches = Vec::new();
    let mut end_below = 0;
    for run in &number.ones {
        stretches.push(Stretch { word: vec![false], len: run.start - end_below });
        stretches.push(Stretch { word: vec![true], len: run.end - run.start });
        end_below = run.end;
    }
    stretches.reverse();
    stretches
}

/// The stretches of a row that has digit j in column j, highest first. `None` if a period is too long to write out.
pub(super) fn stretches_of_row(row: &[Pattern]) -> Option<Vec<Stretch>> {
    fn spelt_out(patterns: &[Pattern]) -> Digits {
        let digits = |pattern: &Pattern| match pattern {
            Pattern::Digits(digits) => digits.iter().rev().map(|&digit| digit == 1).collect(),
            Pattern::Repeat(inner, copies) => spelt_out(inner).repeat(*copies as usize),
        };
        patterns.iter().rev().flat_map(digits).collect()
    }
    let stretch = |pattern: &Pattern| {
        let alone = std::slice::from_ref(pattern);
        let word = if let Pattern::Repeat(inner, _) = pattern { inner } else { alone };
        (expanded_len(word) <= MAX_CHAIN_BITS).then(|| Stretch { word: spelt_out(word), len: expanded_len(alone) })
    };
    row.iter().rev().map(stretch).collect()
}

/// The pieces that the stretches make, highest first. `None` if the literal digits or the repeats are too many.
pub(super) fn pieces_of(stretches: &[Stretch]) -> Option<Vec<Piece>> {
    let mut pieces =
        Pieces { finished: Vec::new(), pending: Digits::new(), low: stretches.iter().map(|stretch| stretch.len).sum() };
    let mut written_digits = 0;
    let mut repeats = 0;
    for stretch in stretches.iter().filter(|stretch| stretch.len > 0) {
        let period = stretch.word.len() as u64;
        let is_leading = pieces.finished.is_empty() && !pieces.pending.contains(&true);
        if !is_worth_repeating(stretch.len, period, is_leading) {
            written_digits += stretch.len;
            if written_digits > MAX_CHAIN_BITS {
                return None;
            }
            pieces.push_literal(stretch, 0..stretch.len);
        } else if let Some(last_one) = stretch.word.iter().rposition(|&digit| digit) {
            pieces.push_repeat(stretch, last_one as u64 + 1, is_leading);
            // Each word is written out once, so it counts toward the limit. The first is free, so that a period of the
            // limit's full length still fits.
            written_digits += if repeats > 0 { period } else { 0 };
            repeats += 1;
            if repeats > MAX_REPEATS || written_digits > MAX_CHAIN_BITS {
                return None;
            }
        } else {
            // A long run of zeros needs no piece.
            pieces.end_literal();
            pieces.low -= stretch.len;
        }
    }
    pieces.end_literal();
    Some(pieces.finished)
}

impl Stretch {
    /// The digits at these indices, counted from the top of the stretch.
    fn digits(&self, indices: Range<u64>) -> impl Iterator<Item = bool> {
        indices.map(|index| self.word[(index % self.word.len() as u64) as usize])
    }
}

/// The pieces of an exponent, while it is read from the top down.
struct Pieces {
    finished: Vec<Piece>,
    /// The literal digits since the last finished piece.
    pending: Digits,
    /// The position of the last digit that has been read.
    low: u64,
}

impl Pieces {
    /// Reads some digits of a stretch as literal digits.
    fn push_literal(&mut self, stretch: &Stretch, indices: Range<u64>) {
        self.low -= indices.end - indices.start;
        self.pending.extend(stretch.digits(indices));
    }

    /// Makes a piece of the pending digits, unless they are all zeros.
    fn end_literal(&mut self) {
        if let Some(piece) = Piece::literal(&std::mem::take(&mut self.pending), self.low) {
            self.finished.push(piece);
        }
    }

    /// Reads a stretch as a repeat. Its *head* is the first `head_len` digits, which end at the last digit 1 of its
    /// word.
    ///
    /// The copies start after the head, so that each ends with a one: 110 110 110 is the head 11, two copies of the
    /// word 011, and the tail 0. At the top of the exponent, the head is one more copy, with zeros above it.
    fn push_repeat(&mut self, stretch: &Stretch, head_len: u64, is_leading: bool) {
        let period = stretch.word.len() as u64;
        let tail_len = (stretch.len - head_len) % period;
        let repeat_low = self.low - stretch.len + tail_len;
        let is_head_a_copy = is_leading || head_len == period;
        if !is_head_a_copy {
            self.push_literal(stretch, 0..head_len);
        }
        self.end_literal();

        let copies = (stretch.len - head_len) / period + u64::from(is_head_a_copy);
        let word = stretch.digits(head_len..head_len + period).collect();
        self.finished.push(Piece::Repeat(Repeat { word, copies, low: repeat_low }));
        self.low = repeat_low;
        self.push_literal(stretch, stretch.len - tail_len..stretch.len);
    }
}
