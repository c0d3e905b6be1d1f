//! Binary digits as bytes or text, a word at a time.

use std::io::Write;
use std::ops::Range;

use anyhow::Result;

use crate::cli::answer::{Radix, STRETCH, stretches};
use crate::query::BitReader;

/// The bytes encoded at a time.
const BUFFER: usize = 1 << 17;

pub(super) fn write_expansion(
    out: &mut impl Write,
    radix: Radix,
    mut bits: BitReader,
    window: Range<u64>,
) -> Result<()> {
    match radix {
        Radix::Binary => from_the_top(out, bits, window, binary),
        Radix::Hex => {
            out.write_all(b"0x")?;
            from_the_top(out, bits, window, hex)
        }
        Radix::Bytes => {
            let mut left = (window.end - window.start).div_ceil(8);
            let mut buffer = buffer(left.div_ceil(8));
            for stretch in stretches(window, STRETCH) {
                for piece in bits.try_read(stretch)?.chunks(buffer.len()) {
                    buffer.iter_mut().zip(piece).for_each(|(bytes, word)| *bytes = word.to_le_bytes());
                    let len = left.min(8 * piece.len() as u64);
                    out.write_all(&buffer.as_flattened()[..len as usize])?;
                    left -= len;
                }
            }
            Ok(())
        }
    }
}

fn buffer<const WIDTH: usize>(words: u64) -> Vec<[u8; WIDTH]> {
    vec![[0; WIDTH]; words.min((BUFFER / WIDTH) as u64) as usize]
}

fn from_the_top<const WIDTH: usize>(
    out: &mut impl Write,
    mut bits: BitReader,
    window: Range<u64>,
    encode: impl Fn(u64) -> [u8; WIDTH],
) -> Result<()> {
    let mut buffer = buffer((window.end - window.start).div_ceil(64));
    // Only the window's top word can be part empty.
    let mut unused = (window.start.wrapping_sub(window.end) % 64) as usize * WIDTH / 64;
    for stretch in stretches(window, STRETCH).rev() {
        for piece in bits.try_read(stretch)?.chunks(buffer.len()).rev() {
            buffer.iter_mut().zip(piece.iter().rev()).for_each(|(bytes, &word)| *bytes = encode(word));
            out.write_all(&buffer.as_flattened()[std::mem::take(&mut unused)..piece.len() * WIDTH])?;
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
