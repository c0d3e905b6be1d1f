//! This module decodes the bytes of the input into text, and keeps track of how much of the text has been consumed.
//!
//! It holds only a bounded part of the input at a time. It never waits for more input than a row needs, so a program
//! can write one row and wait for the answer.

use std::io::Read;

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::entry::{Entry, EntryKind};
use crate::cli::syntax::MAX_LENGTH;
use crate::cli::terminal::{Context, Result, refuse, require};
use crate::system::require_memory;

/// The number of bytes that one read asks for.
const CHUNK: usize = 1 << 19;

/// The most bytes that are searched for a sign of the encoding.
const MAX_SNIFFED: usize = 1 << 14;

/// The number of control characters in one line that marks the file as binary data. Fewer spoil at most their row.
const BINARY_CONTROLS: usize = 8;

/// The most memory, in bytes, that the cells of a line take for each byte of the line.
const PEAK_PER_BYTE: u64 = 64;

/// The text of the input, with every line end as `\n`. Text can be looked at freely, but it is *taken*, or consumed,
/// only in exchange for a [`EntryKind`].
pub(super) struct Input<'a> {
    stream: Box<dyn Read + 'a>,
    /// The decoder for the encoding that the first bytes show. It is `None` before the first read.
    decoder: Option<Decoder>,
    /// The buffer for one read.
    bytes: Vec<u8>,
    /// The decoded text. The part that has been taken is dropped at the next read.
    text: String,
    /// Where the part of `text` starts that has not been taken.
    start: usize,
    /// The number of bytes of text that have been taken since the input began.
    offset: u64,
    /// The line that the unread text starts in, counted from 1.
    line_number: u64,
    is_at_line_start: bool,
    /// The offset at which the current line ends, once `find_line_end` has checked that line.
    line_end: Option<u64>,
    /// Whether the last decoded character was a CR. The LF of a CRLF may arrive in the next read.
    follows_carriage_return: bool,
    /// Whether the input has ended.
    is_complete: bool,
}

impl<'a> Input<'a> {
    pub(super) fn new(stream: impl Read + 'a) -> Self {
        Self {
            stream: Box::new(stream),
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

    /// The text that has arrived and has not been taken.
    pub(super) fn unread(&self) -> &str {
        &self.text[self.start..]
    }

    /// Whether the input has ended. The last line has its `\n` by then.
    pub(super) fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The number of bytes of text that have been taken since the input began.
    pub(super) fn offset(&self) -> u64 {
        self.offset
    }

    pub(super) fn line_number(&self) -> u64 {
        self.line_number
    }

    pub(super) fn is_at_line_start(&self) -> bool {
        self.is_at_line_start
    }

    /// The length of the rest of the current line, without its `\n`, or `None` if the `\n` has not arrived yet.
    pub(super) fn line_len(&mut self) -> Result<Option<usize>> {
        if self.line_end.is_none() {
            let len = self.find_line_end()?;
            self.line_end = len.map(|len| self.offset + len as u64);
        }
        Ok(self.line_end.map(|end| (end - self.offset) as usize))
    }

    /// The position of the first `\n` in the unread text. Refuses a line that is binary data or too long, even before
    /// the end of that line has arrived.
    fn find_line_end(&self) -> Result<Option<usize>> {
        const BINARY: &str = "this is binary data, not text; save the table as CSV, in UTF-8 or UTF-16";
        let end = self.unread().find('\n');
        let line = &self.unread()[..end.unwrap_or(self.unread().len())];
        let controls = line.chars().filter(|character| character.is_control() && !character.is_whitespace());
        require!(!line.contains('\0') && controls.count() < BINARY_CONTROLS, "{BINARY}");
        require!(line.len() <= MAX_LENGTH, "it is longer than the limit of 2^20 bytes");
        require_memory(PEAK_PER_BYTE * line.len() as u64)?;
        Ok(end)
    }

    /// Consumes the next `len` bytes, and returns them as an entry with the given meaning.
    pub(super) fn take(&mut self, len: usize, kind: EntryKind) -> Entry {
        let taken = &self.text.as_bytes()[self.start..self.start + len];
        let line_ends = taken.iter().filter(|&&byte| byte == b'\n').count() as u64;
        let ends_its_line = taken.ends_with(b"\n");
        self.advance(len, line_ends, ends_its_line, kind)
    }

    /// A faster [`Self::take`], for `len` bytes that are known to be one whole line.
    #[inline]
    pub(super) fn take_line(&mut self, len: usize, kind: EntryKind) -> Entry {
        self.advance(len, 1, true, kind)
    }

    /// Moves past `len` bytes that hold `line_ends` line ends. `ends_its_line` says whether the last byte is one.
    #[inline]
    fn advance(&mut self, len: usize, line_ends: u64, ends_its_line: bool, kind: EntryKind) -> Entry {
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
        Entry { lines, kind }
    }

    /// Waits for more input and decodes it. A last line that lacks its `\n` is given one.
    pub(super) fn read_more(&mut self) -> Result<()> {
        let len = self.read_bytes()?;
        // A byte-order mark overrides this guess. Bytes of a legacy code page become U+FFFD,
        // which is harmless in a title or a note and an error in a cell that is used.
        let guess = || guess_encoding(&self.bytes[..len.min(MAX_SNIFFED)]).unwrap_or(UTF_8).new_decoder();
        let decoder = self.decoder.get_or_insert_with(guess);
        self.text.drain(..self.start);
        self.start = 0;
        let old_len = self.text.len();
        let room = decoder.max_utf8_buffer_length(len).expect("a chunk is small");
        self.text.try_reserve(room + 1).ok().context("there is no memory for the input")?;
        let _ = decoder.decode_to_string(&self.bytes[..len], &mut self.text, self.is_complete);
        self.normalise_from(old_len);

        let is_in_a_line = if self.text.is_empty() { !self.is_at_line_start } else { !self.text.ends_with('\n') };
        if self.is_complete && is_in_a_line {
            self.text.push('\n');
        }
        Ok(())
    }

    /// Reads into `bytes`, and returns how many were read. It reads once, except at the start of the input, where it
    /// goes on until the encoding can be told.
    fn read_bytes(&mut self) -> Result<usize> {
        let mut len = 0;
        loop {
            match self.stream.read(&mut self.bytes[len..]) {
                Ok(0) => self.is_complete = true,
                Ok(read) => len += read,
                Err(error) => refuse!("cannot read the input: {error}"),
            }
            let knows_encoding =
                self.decoder.is_some() || len >= MAX_SNIFFED || guess_encoding(&self.bytes[..len]).is_some();
            if self.is_complete || knows_encoding {
                return Ok(len);
            }
        }
    }

    /// Cleans up `text` from `start` on. CRLF and CR become LF. Byte-order marks, which concatenated files have inside,
    /// are dropped. Ctrl-Z, which ends old DOS files, becomes a space.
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

/// The encoding that the first bytes of the input suggest, or `None` if more bytes are needed. One whole line of UTF-8
/// text is always enough, so a program that writes one row is not kept waiting.
fn guess_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let line_end = bytes.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
    // In UTF-16, an ASCII character has a zero byte. The end of the first line is such a character, so the search
    // can stop there.
    let units_to_search = line_end.map_or(usize::MAX, |end| end / 2 + 1);
    for (index, unit) in bytes.chunks_exact(2).enumerate().take(units_to_search) {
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
