//! Writes the entries of a list or a matrix, without the brackets around them.
//!
//! A list can have an entry for each of the n digits, so entries are written as they are read, a stretch at a time.

use std::io::Write;
use std::ops::Range;

use super::format::MatrixSeparators;
use crate::cli::answer::{Entries, stretches};
use crate::cli::terminal::{Result, progress};
use crate::pattern::Shape;
use crate::query::{BitReader, Sequence};

/// The digits read at a time. Stretches are shorter here than for an expansion, since a carry takes four bytes.
const STRETCH: u64 = 1 << 18;

/// A list that is being written, which puts a separator before every entry but the first.
struct List<'a, W: ?Sized> {
    out: &'a mut W,
    is_empty: bool,
}

impl<'a, W: Write + ?Sized> List<'a, W> {
    fn new(out: &'a mut W) -> Self {
        Self { out, is_empty: true }
    }

    #[inline(always)]
    fn push(&mut self, separator: &str, entry: &[u8]) -> Result<()> {
        if !std::mem::take(&mut self.is_empty) {
            self.out.write_all(separator.as_bytes())?;
        }
        Ok(self.out.write_all(entry)?)
    }

    fn push_limbs(&mut self, limbs: &[u64], quote: &str) -> Result<()> {
        let separator = if quote.is_empty() { ", " } else { "," };
        limbs.iter().try_for_each(|limb| self.push(separator, format!("{quote}{limb:#018x}{quote}").as_bytes()))
    }

    /// Writes a digit or a carry. Nearly all are one character long, and skip the general conversion.
    #[inline(always)]
    fn push_digit(&mut self, separator: &str, digit: i32) -> Result<()> {
        match digit {
            0..=9 => self.push(separator, &[b'0' + digit as u8]),
            _ => self.push(separator, itoa::Buffer::new().format(digit).as_bytes()),
        }
    }
}

pub(super) fn with_commas(out: &mut dyn Write, entries: impl Iterator<Item = String>) -> Result<()> {
    let mut list = List::new(out);
    for entry in entries {
        list.push(",", entry.as_bytes())?;
    }
    Ok(())
}

/// Writes the positions of the ones in the window, lowest first, with `quote` on each side of each.
pub(super) fn positions(out: &mut impl Write, mut bits: BitReader, quote: &str, window: Range<u64>) -> Result<()> {
    let mut list = List::new(out);
    let mut decimal = itoa::Buffer::new();
    for stretch in stretches(window, STRETCH) {
        let word_starts = (stretch.start..).step_by(64);
        for (start, mut word) in word_starts.zip(bits.try_read(stretch)?.iter().copied()) {
            while word != 0 {
                let position = decimal.format(start + u64::from(word.trailing_zeros()));
                match quote {
                    "" => list.push(",", position.as_bytes())?,
                    _ => list.push(",", [quote, position, quote].concat().as_bytes())?,
                }
                // Clear the lowest one.
                word &= word - 1;
            }
        }
    }
    Ok(())
}

/// Writes the window as 64-bit words in hex, lowest first, with `quote` on each side of each.
pub(super) fn limbs(out: &mut impl Write, mut bits: BitReader, quote: &str, window: Range<u64>) -> Result<()> {
    let mut list = List::new(out);
    stretches(window, STRETCH).try_for_each(|stretch| list.push_limbs(bits.try_read(stretch)?, quote))
}

/// As [`limbs`], for words that are all at hand.
pub(super) fn held_limbs(out: &mut impl Write, limbs: &[u64], quote: &str) -> Result<()> {
    List::new(out).push_limbs(limbs, quote)
}

/// Writes digits or carries, from the highest position down. `quote` goes around the entries only in a
/// characteristic so large that they are big integers.
pub(super) fn sequence(out: &mut impl Write, sequence: Sequence, quote: &str) -> Result<()> {
    match sequence {
        Sequence::Bits(mut bits, window) => {
            let mut list = List::new(out);
            for stretch in stretches(window, STRETCH).rev() {
                let len = (stretch.end - stretch.start) as usize;
                let words = bits.try_read(stretch)?;
                for index in (0..len).rev() {
                    list.push_digit(",", (words[index / 64] >> (index % 64) & 1) as i32)?;
                }
            }
            Ok(())
        }
        Sequence::Carries(mut carries, window) => {
            let mut list = List::new(out);
            for stretch in stretches(window, STRETCH).rev() {
                for &carry in carries.try_read(stretch)?.iter().rev() {
                    list.push_digit(",", carry)?;
                }
            }
            Ok(())
        }
        Sequence::Integers { entries, are_big: true } => {
            with_commas(out, entries.map(|entry| format!("{quote}{entry}{quote}")))
        }
        Sequence::Integers { entries, .. } => with_commas(out, entries.map(|entry| entry.to_string())),
    }
}

/// Writes an r-matrix. `quote` goes around the entries only if they are big integers.
pub(super) fn matrix(
    out: &mut impl Write,
    entries: Entries,
    shape: Shape,
    separators: MatrixSeparators,
    quote: &str,
) -> Result<()> {
    match entries {
        Entries::Small(entries) => rows(out, entries, shape, separators, List::push_digit),
        Entries::Long { entries, are_big } => {
            let quote = if are_big { quote } else { "" };
            rows(out, entries, shape, separators, |list, separator, entry| {
                list.push(separator, format!("{quote}{entry}{quote}").as_bytes())
            })
        }
    }
}

/// Has `push` write each of the `entries` of a matrix, which come row by row, after the separator that is due.
fn rows<'a, W: Write, T>(
    out: &'a mut W,
    entries: impl Iterator<Item = T>,
    shape: Shape,
    separators: MatrixSeparators,
    push: impl Fn(&mut List<'a, W>, &str, T) -> Result<()>,
) -> Result<()> {
    let mut list = List::new(out);
    let mut left_in_row = shape.m;
    for (index, entry) in (0_u64..).zip(entries) {
        if index.is_multiple_of(STRETCH) {
            progress::report("writing the matrix", index as f64 / shape.n() as f64);
        }
        let separator = if left_in_row == 0 {
            left_in_row = shape.m;
            separators.between_rows
        } else {
            separators.between_entries
        };
        left_in_row -= 1;
        push(&mut list, separator, entry)?;
    }
    Ok(())
}
