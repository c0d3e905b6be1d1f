//! Lists of any length, streamed.

use std::io::Write;
use std::ops::Range;

use anyhow::Result;

use super::format::Around;
use crate::cli::answer::stretches;
use crate::cli::terminal::progress;
use crate::pattern::Shape;
use crate::query::{BitReader, Sequence};

/// The digits read at a time. A carry takes four bytes.
const STRETCH: u64 = 1 << 18;

/// Writes its separator before every entry but the first.
struct List<'a, W> {
    out: &'a mut W,
    is_empty: bool,
}

impl<W: Write> List<'_, W> {
    #[inline(always)]
    fn push(&mut self, separator: &str, entry: &[u8]) -> Result<()> {
        if !std::mem::take(&mut self.is_empty) {
            self.out.write_all(separator.as_bytes())?;
        }
        Ok(self.out.write_all(entry)?)
    }

    #[inline(always)]
    fn push_digit(&mut self, separator: &str, digit: i32) -> Result<()> {
        match digit {
            0..=9 => self.push(separator, &[b'0' + digit as u8]),
            _ => self.push(separator, itoa::Buffer::new().format(digit).as_bytes()),
        }
    }
}

pub(super) fn with_commas(out: &mut impl Write, mut entries: impl Iterator<Item = String>) -> Result<()> {
    let mut list = List { out, is_empty: true };
    entries.try_for_each(|entry| list.push(",", entry.as_bytes()))
}

pub(super) fn positions(out: &mut impl Write, mut bits: BitReader, quote: &str, window: Range<u64>) -> Result<()> {
    let (mut list, mut number) = (List { out, is_empty: true }, itoa::Buffer::new());
    for stretch in stretches(window, STRETCH) {
        for (start, mut word) in (stretch.start..).step_by(64).zip(bits.try_read(stretch)?.iter().copied()) {
            while word != 0 {
                let position = number.format(start + u64::from(word.trailing_zeros()));
                match quote {
                    "" => list.push(",", position.as_bytes())?,
                    _ => list.push(",", [quote, position, quote].concat().as_bytes())?,
                }
                word &= word - 1;
            }
        }
    }
    Ok(())
}

pub(super) fn limbs(out: &mut impl Write, mut bits: BitReader, quote: &str, window: Range<u64>) -> Result<()> {
    let (mut list, separator) = (List { out, is_empty: true }, if quote.is_empty() { ", " } else { "," });
    stretches(window, STRETCH).try_for_each(|stretch| {
        bits.try_read(stretch)?
            .iter()
            .try_for_each(|limb| list.push(separator, format!("{quote}{limb:#018x}{quote}").as_bytes()))
    })
}

/// `quote` goes around big entries.
pub(super) fn sequence(out: &mut impl Write, sequence: Sequence, quote: &str) -> Result<()> {
    let mut list = List { out, is_empty: true };
    match sequence {
        Sequence::Bits(mut bits, window) => stretches(window, STRETCH).rev().try_for_each(|stretch| {
            let (len, words) = ((stretch.end - stretch.start) as usize, bits.try_read(stretch)?);
            (0..len).rev().try_for_each(|index| list.push_digit(",", (words[index / 64] >> (index % 64) & 1) as i32))
        }),
        Sequence::Carries(mut carries, window) => stretches(window, STRETCH).rev().try_for_each(|stretch| {
            carries.try_read(stretch)?.iter().rev().try_for_each(|&carry| list.push_digit(",", carry))
        }),
        Sequence::Integers { entries, are_big: true } => {
            with_commas(out, entries.map(|x| format!("{quote}{x}{quote}")))
        }
        Sequence::Integers { entries, .. } => with_commas(out, entries.map(|entry| entry.to_string())),
    }
}

/// The separators are those between entries and between rows.
pub(super) fn matrix(
    out: &mut impl Write,
    entries: impl Iterator<Item = i32>,
    shape: Shape,
    separators: Around,
) -> Result<()> {
    let (mut list, mut left_in_row) = (List { out, is_empty: true }, shape.m);
    (0_u64..).zip(entries).try_for_each(|(index, entry)| {
        if index.is_multiple_of(STRETCH) {
            progress::report("writing the matrix", index as f64 / shape.n() as f64);
        }
        let separator = if left_in_row == 0 { separators.1 } else { separators.0 };
        left_in_row = left_in_row.checked_sub(1).unwrap_or(shape.m - 1);
        list.push_digit(separator, entry)
    })
}
