//! From bytes to text, in bounded memory and without waiting for more than a row needs.

use std::io::Read;
use std::ops::RangeInclusive;

use anyhow::{Context, Result, bail, ensure};
use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::meaning::Meaning;
use crate::cli::read::expression::MAX_LENGTH;
use crate::number::require_memory;

/// The bytes that are asked for at a time.
const CHUNK: usize = 1 << 19;

/// The most bytes that are searched for a sign of the encoding.
const MAX_SNIFFED: usize = 1 << 14;

/// One stray control character spoils a row. This many in a line mean that the file is not text.
const BINARY_CONTROLS: usize = 8;

/// The peak, in bytes for each byte of a line, of its cells.
const PEAK_PER_BYTE: u64 = 64;

/// A piece of the input, and what it is. A piece is mostly one line, but may be several, or a part of one.
#[must_use]
pub struct Entry {
    pub lines: RangeInclusive<u64>,
    pub meaning: Meaning,
}

/// The text of the input, with every line end as `\n`. Anyone may look at it, but it moves on only for a [`Meaning`].
pub(super) struct Source<'a> {
    input: Box<dyn Read + 'a>,
    /// Chosen by the first bytes.
    decoder: Option<Decoder>,
    bytes: Vec<u8>,
    text: String,
    /// Where the part of `text` starts that has not been taken.
    start: usize,
    /// The length of all that has been taken.
    offset: u64,
    line_number: u64,
    is_at_line_start: bool,
    /// The offset at which the current line ends, once that line has been found to be text.
    line_end: Option<u64>,
    follows_carriage_return: bool,
    is_complete: bool,
}

impl<'a> Source<'a> {
    pub(super) fn new(input: impl Read + 'a) -> Self {
        Self {
            input: Box::new(input),
            decoder: None,
            bytes: vec![0; CHUNK],
            text: String::new(),
            start: 0,
            offset: 0,
            line_number: 1,
            is_at_line_start: true,
            line_end: None,
            follows_carriage_return: false,
            is_complete: false,
        }
    }

    /// All that has arrived and has not been taken.
    pub(super) fn at_hand(&self) -> &str {
        &self.text[self.start..]
    }

    /// Whether the input has ended. The last line has its `\n` by then.
    pub(super) fn is_complete(&self) -> bool {
        self.is_complete
    }

    pub(super) fn offset(&self) -> u64 {
        self.offset
    }

    pub(super) fn line_number(&self) -> u64 {
        self.line_number
    }

    pub(super) fn is_at_line_start(&self) -> bool {
        self.is_at_line_start
    }

    /// The length of the rest of the current line, without its end. `None` if that has not arrived yet.
    pub(super) fn line_len(&mut self) -> Result<Option<usize>> {
        if self.line_end.is_none() {
            let len = self.find_line()?;
            self.line_end = len.map(|len| self.offset + len as u64);
        }
        Ok(self.line_end.map(|end| (end - self.offset) as usize))
    }

    fn find_line(&self) -> Result<Option<usize>> {
        const BINARY: &str = "this is binary data, not text; save the table as CSV, in UTF-8 or UTF-16";
        let end = self.at_hand().find('\n');
        let line = &self.at_hand()[..end.unwrap_or(self.at_hand().len())];
        let controls = line.chars().filter(|character| character.is_control() && !character.is_whitespace());
        ensure!(!line.contains('\0') && controls.count() < BINARY_CONTROLS, BINARY);
        ensure!(line.len() <= MAX_LENGTH, "it is longer than the limit of 2^20 bytes");
        require_memory(PEAK_PER_BYTE * line.len() as u64)?;
        Ok(end)
    }

    /// Moves past `len` bytes, which must be given their meaning.
    pub(super) fn take(&mut self, len: usize, meaning: Meaning) -> Entry {
        let taken = &self.text.as_bytes()[self.start..self.start + len];
        let line_ends = taken.iter().filter(|&&byte| byte == b'\n').count() as u64;
        let ends_its_line = taken.ends_with(b"\n");
        self.advance(len, line_ends, ends_its_line, meaning)
    }

    /// The same for `len` bytes that are known to be one whole line.
    #[inline]
    pub(super) fn take_line(&mut self, len: usize, meaning: Meaning) -> Entry {
        self.advance(len, 1, true, meaning)
    }

    #[inline]
    fn advance(&mut self, len: usize, line_ends: u64, ends_its_line: bool, meaning: Meaning) -> Entry {
        let lines = self.line_number..=self.line_number + line_ends - u64::from(ends_its_line);
        if len > 0 {
            self.is_at_line_start = ends_its_line;
        }
        if line_ends > 0 {
            self.line_end = None;
        }
        self.start += len;
        self.offset += len as u64;
        self.line_number += line_ends;
        Entry { lines, meaning }
    }

    /// Waits for more input.
    pub(super) fn read_more(&mut self) -> Result<()> {
        let len = self.read_bytes()?;
        // A byte-order mark overrides this guess. Bytes of a legacy code page become U+FFFD,
        // which is harmless in a title or a note and an error in a cell that is used.
        let guess = || guess_encoding(&self.bytes[..len.min(MAX_SNIFFED)]).unwrap_or(UTF_8).new_decoder();
        let decoder = self.decoder.get_or_insert_with(guess);
        self.text.drain(..std::mem::take(&mut self.start));
        let (old_len, room) = (self.text.len(), decoder.max_utf8_buffer_length(len).expect("a chunk is small"));
        self.text.try_reserve(room + 1).context("there is no memory for the input")?;
        let _ = decoder.decode_to_string(&self.bytes[..len], &mut self.text, self.is_complete);
        self.normalise_from(old_len);

        let is_in_a_line = if self.text.is_empty() { !self.is_at_line_start } else { !self.text.ends_with('\n') };
        if self.is_complete && is_in_a_line {
            self.text.push('\n');
        }
        Ok(())
    }

    /// One read; or at the start, as many as it takes to tell the encoding.
    fn read_bytes(&mut self) -> Result<usize> {
        let mut len = 0;
        loop {
            match self.input.read(&mut self.bytes[len..]) {
                Ok(0) => self.is_complete = true,
                Ok(read) => len += read,
                Err(error) => bail!("cannot read the input: {error}"),
            }
            let knows_encoding =
                self.decoder.is_some() || len >= MAX_SNIFFED || guess_encoding(&self.bytes[..len]).is_some();
            if self.is_complete || knows_encoding {
                return Ok(len);
            }
        }
    }

    /// CRLF and CR become LF. Joined files have byte-order marks inside, and old ones end with Ctrl-Z.
    fn normalise_from(&mut self, start: usize) {
        let new = &self.text[start..];
        if !self.follows_carriage_return && new.is_ascii() && !new.contains('\r') && !new.contains('\u{1a}') {
            return;
        }
        for character in self.text.split_off(start).chars() {
            match character {
                '\n' if self.follows_carriage_return => {}
                '\r' => self.text.push('\n'),
                '\u{feff}' => {}
                '\u{1a}' => self.text.push(' '),
                _ => self.text.push(character),
            }
            self.follows_carriage_return = character == '\r';
        }
    }
}

/// `None` if more bytes are needed. That is never so after a whole line of UTF-8 text.
fn guess_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let line_end = bytes.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
    // An ASCII character gives UTF-16 away, and the end of the first line is one.
    for (index, unit) in bytes.chunks_exact(2).enumerate().take(line_end.map_or(usize::MAX, |end| end / 2 + 1)) {
        match unit {
            [1..=127, 0] if index == 0 || unit[0].is_ascii_whitespace() => return Some(UTF_16LE),
            [0, 1..=127] if index == 0 || unit[1].is_ascii_whitespace() => return Some(UTF_16BE),
            _ => {}
        }
    }
    let end = line_end?;
    let is_text = str::from_utf8(&bytes[..end]).is_ok_and(|line| !line.contains(|c: char| c.is_control() && c != '\t'));
    ((is_text && end > 0) || end + 1 < bytes.len()).then_some(UTF_8)
}
