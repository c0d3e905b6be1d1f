//! Writes the binary expansion of a number as binary text, hex text or raw bytes.
//!
//! The expansion may be far larger than memory, so it is read a stretch at a time, and encoded in words of 64 bits.

use std::io::Write;
use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use crate::cli::answer::{Radix, STRETCH, stretches};
use crate::cli::terminal::Result;
use crate::query::BitReader;

/// The most bytes that are encoded before they are written.
const BUFFER_BYTES: usize = 1 << 17;

/// Writes the binary digits in `window`: as text from the highest down, or as bytes from the lowest up.
pub(super) fn write_expansion(out: &mut dyn Write, radix: Radix, bits: BitReader, window: Range<u64>) -> Result<()> {
    match radix {
        Radix::Binary => write_text(out, bits, window, word_in_binary),
        Radix::Hex => {
            out.write_all(b"0x")?;
            write_text(out, bits, window, word_in_hex)
        }
        Radix::Bytes => write_bytes(out, bits, window),
    }
}

/// A buffer with `WIDTH` bytes for each of `words` words, or for as many as fit in [`BUFFER_BYTES`].
fn buffer_for<const WIDTH: usize>(words: u64) -> SmallVec<[[u8; WIDTH]; 8]> {
    smallvec![[0; WIDTH]; words.min((BUFFER_BYTES / WIDTH) as u64) as usize]
}

/// Writes the window as little-endian bytes.
fn write_bytes(out: &mut dyn Write, mut bits: BitReader, window: Range<u64>) -> Result<()> {
    let mut bytes_left = (window.end - window.start).div_ceil(8);
    let mut buffer = buffer_for(bytes_left.div_ceil(8));
    for stretch in stretches(window, STRETCH) {
        for words in bits.try_read(stretch)?.chunks(buffer.len()) {
            for (bytes, word) in buffer.iter_mut().zip(words) {
                *bytes = word.to_le_bytes();
            }
            let len = bytes_left.min(8 * words.len() as u64);
            out.write_all(&buffer.as_flattened()[..len as usize])?;
            bytes_left -= len;
        }
    }
    Ok(())
}

/// Writes the window from its highest digit down. `encode` turns one word into `WIDTH` characters.
fn write_text<const WIDTH: usize>(
    out: &mut dyn Write,
    mut bits: BitReader,
    window: Range<u64>,
    encode: impl Fn(u64) -> [u8; WIDTH],
) -> Result<()> {
    let mut buffer = buffer_for((window.end - window.start).div_ceil(64));
    // Only the top word can reach past the window, so only the first write skips any characters.
    let padding_bits = (window.start.wrapping_sub(window.end) % 64) as usize;
    let mut skipped = padding_bits * WIDTH / 64;
    for stretch in stretches(window, STRETCH).rev() {
        for words in bits.try_read(stretch)?.chunks(buffer.len()).rev() {
            for (characters, &word) in buffer.iter_mut().zip(words.iter().rev()) {
                *characters = encode(word);
            }
            out.write_all(&buffer.as_flattened()[skipped..words.len() * WIDTH])?;
            skipped = 0;
        }
    }
    Ok(())
}

fn word_in_binary(word: u64) -> [u8; 64] {
    static DIGITS_OF_BYTE: [[u8; 8]; 256] = digits_of_each_byte();
    word_in_digits(word, &DIGITS_OF_BYTE)
}

fn word_in_hex(word: u64) -> [u8; 16] {
    static DIGITS_OF_BYTE: [[u8; 2]; 256] = digits_of_each_byte();
    word_in_digits(word, &DIGITS_OF_BYTE)
}

/// A table of the ASCII digits of each byte, most significant first. `DIGITS` is 8 for binary, and 2 for hex.
const fn digits_of_each_byte<const DIGITS: usize>() -> [[u8; DIGITS]; 256] {
    let bits_per_digit = 8 / DIGITS;
    let mut table = [[0; DIGITS]; 256];
    let mut index = 0;
    while index < 256 * DIGITS {
        let (byte, place) = (index / DIGITS, index % DIGITS);
        let digit = (byte >> (bits_per_digit * (DIGITS - 1 - place))) % (1 << bits_per_digit);
        table[byte][place] = b"0123456789abcdef"[digit];
        index += 1;
    }
    table
}

/// The ASCII digits of a word, most significant first, looked up a byte at a time. `WIDTH` is 8 times `DIGITS`.
#[inline]
fn word_in_digits<const DIGITS: usize, const WIDTH: usize>(
    word: u64,
    digits_of_byte: &[[u8; DIGITS]; 256],
) -> [u8; WIDTH] {
    let mut text = [0; WIDTH];
    for (digits, byte) in text.as_chunks_mut().0.iter_mut().zip(word.to_be_bytes()) {
        *digits = digits_of_byte[usize::from(byte)];
    }
    text
}
