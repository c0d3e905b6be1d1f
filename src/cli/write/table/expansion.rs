//! Binary digits as bytes or text, a word at a time.

use std::io::Write;
use std::ops::Range;

use anyhow::Result;

use crate::cli::terminal::progress;
use crate::query::inverse::Inverse;

/// The digits expanded at a time. The longer, the fewer look-ups; this still fits a core's cache.
const STRETCH: u64 = 1 << 22;

/// The bytes encoded at a time.
const BUFFER: usize = 1 << 17;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Radix {
    Binary,
    Hex,
    Bytes,
}

impl Radix {
    pub fn bits(self) -> u64 {
        match self {
            Self::Binary => 1,
            Self::Hex => 4,
            Self::Bytes => 8,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    Ascending,
    Descending,
}

/// The window in pieces of `len`, counted from its low end. Taking one reports progress.
pub(super) fn stretches(window: Range<u64>, len: u64, order: Order) -> impl Iterator<Item = Range<u64>> {
    let count = (window.end - window.start).div_ceil(len);
    (0..count).map(move |done| {
        progress::report("writing digits", done as f64 / count as f64);
        let start = window.start + len * if order == Order::Ascending { done } else { count - 1 - done };
        start..window.end.min(start + len)
    })
}

pub(super) fn write_expansion(out: &mut impl Write, radix: Radix, inverse: &Inverse, window: Range<u64>) -> Result<()> {
    match radix {
        Radix::Bytes => write_words(out, inverse, window, Order::Ascending, u64::to_le_bytes),
        Radix::Binary => write_words(out, inverse, window, Order::Descending, binary),
        Radix::Hex => {
            out.write_all(b"0x")?;
            write_words(out, inverse, window, Order::Descending, hex)
        }
    }
}

/// For a short window in binary or hex.
pub fn expansion_text(radix: Radix, inverse: &Inverse, window: Range<u64>) -> Result<String> {
    let mut text = Vec::new();
    write_expansion(&mut text, radix, inverse, window)?;
    Ok(String::from_utf8(text)?)
}

/// Expands the window and prints nothing, for the sake of `--verify`.
pub fn read_through(inverse: &Inverse, window: Range<u64>) -> Result<()> {
    let mut bits = inverse.bits();
    Ok(stretches(window, STRETCH, Order::Ascending).try_for_each(|stretch| bits.try_read(stretch).map(drop))?)
}

fn write_words<const WIDTH: usize>(
    out: &mut impl Write,
    inverse: &Inverse,
    window: Range<u64>,
    order: Order,
    encode: impl Fn(u64) -> [u8; WIDTH],
) -> Result<()> {
    let mut bits = inverse.bits();
    let mut buffer = vec![[0; WIDTH]; (window.end - window.start).div_ceil(64).min((BUFFER / WIDTH) as u64) as usize];
    for stretch in stretches(window, STRETCH, order) {
        // Only the window's top word can be part empty.
        let mut unused = (stretch.start.wrapping_sub(stretch.end) % 64) as usize * WIDTH / 64;
        let mut pieces = bits.try_read(stretch)?.chunks(buffer.len());
        match order {
            Order::Ascending => {
                while let Some(piece) = pieces.next() {
                    buffer.iter_mut().zip(piece).for_each(|(bytes, &word)| *bytes = encode(word));
                    let cut = if pieces.len() == 0 { unused } else { 0 };
                    out.write_all(&buffer.as_flattened()[..piece.len() * WIDTH - cut])?;
                }
            }
            Order::Descending => {
                for piece in pieces.rev() {
                    buffer.iter_mut().zip(piece.iter().rev()).for_each(|(bytes, &word)| *bytes = encode(word));
                    out.write_all(&buffer.as_flattened()[std::mem::take(&mut unused)..piece.len() * WIDTH])?;
                }
            }
        }
    }
    Ok(())
}

fn binary(word: u64) -> [u8; 64] {
    static OF_BYTE: [[u8; 8]; 256] = digits_of_each_byte();
    spelled(word, &OF_BYTE)
}

fn hex(word: u64) -> [u8; 16] {
    static OF_BYTE: [[u8; 2]; 256] = digits_of_each_byte();
    spelled(word, &OF_BYTE)
}

/// In the base in which a byte has `DIGITS` digits, most significant first.
const fn digits_of_each_byte<const DIGITS: usize>() -> [[u8; DIGITS]; 256] {
    let (mut table, bits) = ([[0; DIGITS]; 256], 8 / DIGITS);
    let mut index = 0;
    while index < 256 * DIGITS {
        let (byte, place) = (index / DIGITS, index % DIGITS);
        table[byte][place] = b"0123456789abcdef"[(byte >> (bits * (DIGITS - 1 - place))) % (1 << bits)];
        index += 1;
    }
    table
}

#[inline]
fn spelled<const DIGITS: usize, const WIDTH: usize>(word: u64, of_byte: &[[u8; DIGITS]; 256]) -> [u8; WIDTH] {
    let mut text = [0; WIDTH];
    for (digits, byte) in text.as_chunks_mut().0.iter_mut().zip(word.to_be_bytes()) {
        *digits = of_byte[usize::from(byte)];
    }
    text
}
