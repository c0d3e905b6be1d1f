//! Lists of any length, streamed.

use std::io::Write;
use std::ops::Range;

use anyhow::Result;

use crate::cli::answer::stretches;
use crate::cli::terminal::progress;
use crate::pattern::matrix::Shape;
use crate::query::question::Sequence;
use crate::query::reader::BitReader;

/// The digits read at a time. A carry takes four bytes.
const STRETCH: u64 = 1 << 18;

/// The text gathered before it is written.
const BUFFER: usize = 1 << 16;

pub(super) struct List<'a, W> {
    out: &'a mut W,
    text: Vec<u8>,
    is_empty: bool,
}

impl<'a, W: Write> List<'a, W> {
    fn new(out: &'a mut W) -> Self {
        Self { out, text: Vec::new(), is_empty: true }
    }

    /// Writes a whole list with commas.
    pub(super) fn of(out: &'a mut W, mut entries: impl Iterator<Item = String>) -> Result<()> {
        let mut list = Self::new(out);
        entries.try_for_each(|entry| list.push(",", entry.as_bytes()))?;
        list.finish()
    }

    #[inline(always)]
    fn push(&mut self, separator: &str, entry: &[u8]) -> Result<()> {
        if !std::mem::take(&mut self.is_empty) {
            match separator.as_bytes() {
                &[byte] => self.text.push(byte),
                bytes => self.text.extend_from_slice(bytes),
            }
        }
        self.text.extend_from_slice(entry);
        if self.text.len() >= BUFFER {
            self.out.write_all(&self.text)?;
            self.text.clear();
        }
        Ok(())
    }

    #[inline(always)]
    fn push_digit(&mut self, separator: &str, digit: i32) -> Result<()> {
        match digit {
            0..=9 => self.push(separator, &[b'0' + digit as u8]),
            -1 => self.push(separator, b"-1"),
            _ => self.push(separator, itoa::Buffer::new().format(digit).as_bytes()),
        }
    }

    fn finish(self) -> Result<()> {
        Ok(self.out.write_all(&self.text)?)
    }
}

pub(super) fn positions(out: &mut impl Write, mut bits: BitReader, quote: &str, window: Range<u64>) -> Result<()> {
    let (mut list, mut number) = (List::new(out), itoa::Buffer::new());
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
    list.finish()
}

/// `quote` goes around big entries.
pub(super) fn sequence(out: &mut impl Write, sequence: Sequence, quote: &str) -> Result<()> {
    let mut list = List::new(out);
    match sequence {
        Sequence::Bits(mut bits, window) => stretches(window, STRETCH).rev().try_for_each(|stretch| {
            let (len, words) = ((stretch.end - stretch.start) as usize, bits.try_read(stretch)?);
            (0..len).rev().try_for_each(|index| list.push_digit(",", (words[index / 64] >> (index % 64) & 1) as i32))
        }),
        Sequence::Carries(mut carries, window) => stretches(window, STRETCH).rev().try_for_each(|stretch| {
            carries.try_read(stretch)?.iter().rev().try_for_each(|&carry| list.push_digit(",", carry))
        }),
        Sequence::Integers { mut entries, are_big } => {
            let quote = if are_big { quote } else { "" };
            entries.try_for_each(|entry| list.push(",", format!("{quote}{entry}{quote}").as_bytes()))
        }
    }?;
    list.finish()
}

pub(super) fn matrix(
    out: &mut impl Write,
    entries: impl Iterator<Item = i32>,
    shape: Shape,
    (between_entries, between_rows): (&str, &str),
) -> Result<()> {
    let mut list = List::new(out);
    let mut left_in_row = shape.m;
    for (index, entry) in (0_u64..).zip(entries) {
        if index.is_multiple_of(STRETCH) {
            progress::report("writing the matrix", index as f64 / (shape.d * shape.m) as f64);
        }
        list.push_digit(if left_in_row == 0 { between_rows } else { between_entries }, entry)?;
        left_in_row = left_in_row.checked_sub(1).unwrap_or(shape.m - 1);
    }
    list.finish()
}
