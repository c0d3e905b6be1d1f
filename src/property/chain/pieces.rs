//! An exponent cut into long repeats and the literal digits between them. Long runs of zeros are simply left out.

use std::ops::Range;

use num_bigint::BigUint;

use super::MAX_CHAIN_BITS;
use super::matrix::length;
use crate::number::Residue;
use crate::pattern::Pattern;

/// A shorter repeat is left to the search, like any other digits.
const MIN_REPEAT_LEN: u64 = 64;

/// The word of a repeat costs squarings of its own, unless it starts the exponent. So many copies pay for them.
const MIN_COPIES: u64 = 8;

const MAX_REPEATS: usize = 4096;

/// Binary digits, highest first.
pub(super) type Digits = Vec<bool>;

/// The first `len` digits of the word repeated.
pub(super) struct Stretch {
    word: Digits,
    len: u64,
}

pub(super) enum Piece {
    /// They start and end with a one, and `low` is the position of the last.
    Literal {
        digits: Digits,
        low: u64,
    },
    Repeat(Repeat),
}

/// The word ends with a one, and `low` is the position of the last digit of its last copy.
pub(super) struct Repeat {
    pub(super) word: Digits,
    pub(super) copies: u64,
    pub(super) low: u64,
}

pub(super) fn digits_of(value: &BigUint) -> Digits {
    (0..value.bits()).rev().map(|position| value.bit(position)).collect()
}

impl Piece {
    /// `None` if the digits are all zeros. `low` is the position of the last.
    pub(super) fn literal(digits: &[bool], low: u64) -> Option<Self> {
        let (first, last) = (digits.iter().position(|&digit| digit)?, digits.iter().rposition(|&digit| digit)?);
        Some(Self::Literal { digits: digits[first..=last].into(), low: low + (digits.len() - 1 - last) as u64 })
    }
}

fn is_worth_repeating(len: u64, period: u64, is_leading: bool) -> bool {
    len >= MIN_REPEAT_LEN && len / period >= if is_leading { 2 } else { MIN_COPIES }
}

/// The least period, if it is at most half the length. This is the border table of Knuth, Morris and Pratt.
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

/// Each repeat in the gap that covers a window of this width, with its period.
fn repeats_in(digits: &[bool], gap: Range<usize>, width: usize) -> Vec<(Range<usize>, usize)> {
    let (mut repeats, mut borders) = (Vec::new(), Vec::new());
    let (mut uncovered, mut at) = (gap.start, gap.start);
    while at + width <= gap.end {
        let window = at..at + width;
        at += width;
        let Some(period) = short_period(&digits[window.clone()], &mut borders) else { continue };
        let start = (uncovered..window.start).rfind(|&index| digits[index] != digits[index + period]);
        let end = (window.end..gap.end).find(|&index| digits[index] != digits[index - period]);
        let repeat = start.map_or(uncovered, |index| index + 1)..end.unwrap_or(gap.end);
        if is_worth_repeating(repeat.len() as u64, period as u64, repeat.start == 0) {
            (uncovered, at) = (repeat.end, repeat.end);
            repeats.push((repeat, period));
        }
    }
    repeats
}

/// The long repeats are found first, with ever narrower windows on what is left between them.
pub(super) fn stretches_of_digits(digits: &[bool]) -> Vec<Stretch> {
    // An empty repeat closes the last gap.
    let mut repeats = vec![(digits.len()..digits.len(), 0)];
    for level in (MIN_REPEAT_LEN.ilog2() - 1..=MAX_CHAIN_BITS.ilog2() + 1).rev() {
        let mut gap_start = 0;
        for (repeat, period) in std::mem::take(&mut repeats) {
            repeats.extend(repeats_in(digits, gap_start..repeat.start, 1 << level));
            gap_start = repeat.end;
            repeats.push((repeat, period));
        }
    }
    let mut stretches = Vec::new();
    let mut gap_start = 0;
    for (repeat, period) in repeats {
        let gap = &digits[gap_start..repeat.start];
        stretches.push(Stretch { word: gap.into(), len: gap.len() as u64 });
        stretches.push(Stretch { word: digits[repeat.start..][..period].into(), len: repeat.len() as u64 });
        gap_start = repeat.end;
    }
    stretches
}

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

/// For a row that has digit j in column j. `None` if a period is too long to write out.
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
        (length(word) <= MAX_CHAIN_BITS).then(|| Stretch { word: spelt_out(word), len: length(alone) })
    };
    row.iter().rev().map(stretch).collect()
}

/// Highest first. `None` if the literal digits or the repeats are too many.
pub(super) fn pieces_of(stretches: &[Stretch]) -> Option<Vec<Piece>> {
    let mut pieces = Vec::new();
    // The literal digits since the last piece, and the position of the last of them.
    let mut literal = Digits::new();
    let mut low: u64 = stretches.iter().map(|stretch| stretch.len).sum();
    let (mut literal_total, mut repeats) = (0, 0);
    for &Stretch { ref word, len } in stretches.iter().filter(|stretch| stretch.len > 0) {
        let period = word.len() as u64;
        let digits = |range: Range<u64>| range.map(|index| word[(index % period) as usize]);
        let is_leading = pieces.is_empty() && !literal.contains(&true);
        if !is_worth_repeating(len, period, is_leading) {
            literal_total += len;
            if literal_total > MAX_CHAIN_BITS {
                return None;
            }
            literal.extend(digits(0..len));
            low -= len;
            continue;
        }
        let bottom = low - len;
        let Some(last_one) = word.iter().rposition(|&digit| digit) else {
            pieces.extend(Piece::literal(&std::mem::take(&mut literal), low));
            low = bottom;
            continue;
        };
        // The copies are cut so that each ends with a one. At the very top, a first part is a copy with zeros above.
        // So 110 110 110 is the first part 11, two copies of the word 011, and the rest 0.
        let first_part = last_one as u64 + 1;
        let is_first_part_a_copy = is_leading || first_part == period;
        let literal_part = if is_first_part_a_copy { 0 } else { first_part };
        literal.extend(digits(0..literal_part));
        pieces.extend(Piece::literal(&literal, low - literal_part));

        let rest = (len - first_part) % period;
        let copies = (len - first_part) / period + u64::from(is_first_part_a_copy);
        let word = digits(first_part..first_part + period).collect();
        pieces.push(Piece::Repeat(Repeat { word, copies, low: bottom + rest }));
        literal = digits(len - rest..len).collect();
        low = bottom;
        // Each word is spelt out once, so it counts toward the limit. The first is free, so that a period of the
        // limit's full length still fits.
        literal_total += if repeats > 0 { period } else { 0 };
        repeats += 1;
        if repeats > MAX_REPEATS || literal_total > MAX_CHAIN_BITS {
            return None;
        }
    }
    pieces.extend(Piece::literal(&literal, low));
    Some(pieces)
}
