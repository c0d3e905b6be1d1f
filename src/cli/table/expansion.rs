//! Binary digits as bytes or text, a word at a time.

use std::io::{self, Write};
use std::ops::Range;

use kinv::Inverse;

use crate::cli::progress;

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

pub(super) fn write_expansion(
    out: &mut impl Write,
    radix: Radix,
    inverse: &Inverse,
    window: Range<u64>,
) -> io::Result<()> {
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
pub fn expansion_text(radix: Radix, inverse: &Inverse, window: Range<u64>) -> String {
    let mut text = Vec::new();
    write_expansion(&mut text, radix, inverse, window).expect("writing to memory cannot fail");
    String::from_utf8_lossy(&text).into_owned()
}

fn write_words<const WIDTH: usize>(
    out: &mut impl Write,
    inverse: &Inverse,
    window: Range<u64>,
    order: Order,
    encode: impl Fn(u64) -> [u8; WIDTH],
) -> io::Result<()> {
    let mut bits = inverse.bits();
    let mut buffer = vec![[0; WIDTH]; (window.end - window.start).div_ceil(64).min((BUFFER / WIDTH) as u64) as usize];
    for stretch in stretches(window, STRETCH, order) {
        // Only the window's top word can be part empty.
        let unused = (stretch.start.wrapping_sub(stretch.end) % 64) as usize * WIDTH / 64;
        let words = bits.read(stretch);
        let pieces = words.len().div_ceil(buffer.len());
        for index in 0..pieces {
            let is_top = if order == Order::Ascending { index + 1 == pieces } else { index == 0 };
            let cut = if is_top { unused } else { 0 };
            let piece =
                words.chunks(buffer.len()).nth(if order == Order::Ascending { index } else { pieces - 1 - index });
            let piece = piece.expect("the pieces were counted");
            let encoded = &mut buffer[..piece.len()];
            if order == Order::Ascending {
                encoded.iter_mut().zip(piece).for_each(|(bytes, &word)| *bytes = encode(word));
                out.write_all(&encoded.as_flattened()[..piece.len() * WIDTH - cut])?;
            } else {
                encoded.iter_mut().zip(piece.iter().rev()).for_each(|(bytes, &word)| *bytes = encode(word));
                out.write_all(&encoded.as_flattened()[cut..])?;
            }
        }
    }
    Ok(())
}

fn binary(word: u64) -> [u8; 64] {
    static OF_BYTE: [[u8; 8]; 256] = {
        let mut table = [[0; 8]; 256];
        let mut index = 0;
        while index < 8 * 256 {
            table[index / 8][index % 8] = b'0' + ((index / 8) >> (7 - index % 8) & 1) as u8;
            index += 1;
        }
        table
    };
    let mut text = [0; 64];
    for (digits, byte) in text.as_chunks_mut().0.iter_mut().zip(word.to_be_bytes()) {
        *digits = OF_BYTE[usize::from(byte)];
    }
    text
}

fn hex(word: u64) -> [u8; 16] {
    static OF_BYTE: [[u8; 2]; 256] = {
        let (mut table, digits) = ([[0; 2]; 256], b"0123456789abcdef");
        let mut byte = 0;
        while byte < 256 {
            table[byte] = [digits[byte / 16], digits[byte % 16]];
            byte += 1;
        }
        table
    };
    let mut text = [0; 16];
    for (digits, byte) in text.as_chunks_mut().0.iter_mut().zip(word.to_be_bytes()) {
        *digits = OF_BYTE[usize::from(byte)];
    }
    text
}
