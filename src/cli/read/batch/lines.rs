//! From bytes to lines of text, in bounded memory and without reading ahead of a line.

use std::io::{self, Read};

use anyhow::{Result, bail, ensure};
use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::cli::read::expression::MAX_LENGTH;

const CHUNK: usize = 1 << 19;

/// The most bytes that are searched for a sign of the encoding.
const MAX_SNIFFED: usize = 1 << 14;

/// One stray control character spoils a row. This many in a line mean that the file is not text.
const BINARY_CONTROLS: usize = 8;

/// Called before a read that may have to wait.
type BeforeWait<'a> = &'a mut dyn FnMut() -> io::Result<()>;

#[derive(Default)]
pub(super) struct Lines<'a> {
    input: Option<Box<dyn Read + 'a>>,
    /// Chosen by the first bytes.
    decoder: Option<Decoder>,
    bytes: Vec<u8>,
    text: String,
    /// Where the unread part of `text` starts.
    start: usize,
    at_end: bool,
    after_carriage_return: bool,
    number: u64,
}

impl<'a> Lines<'a> {
    pub(super) fn new(input: impl Read + 'a) -> Self {
        Self { input: Some(Box::new(input)), bytes: vec![0; CHUNK], ..Self::default() }
    }

    /// The next line and its number. A line ends with LF, CRLF or CR.
    pub(super) fn next(&mut self, before_wait: BeforeWait) -> Result<Option<(u64, String)>> {
        let mut searched = 0;
        let len = loop {
            if self.start < self.text.len() && std::mem::take(&mut self.after_carriage_return) {
                self.start += usize::from(self.text[self.start..].starts_with('\n'));
            }
            let unread = &self.text.as_bytes()[self.start..];
            let found =
                unread[searched..].iter().position(|byte| matches!(byte, b'\n' | b'\r' | 0)).map(|at| searched + at);
            searched = found.unwrap_or(unread.len());
            ensure!(searched <= MAX_LENGTH, "line {}: it is longer than the limit of 2^20 bytes", self.number + 1);
            match (found, self.at_end) {
                (None, true) if searched == 0 => return Ok(None),
                (None, false) => {
                    before_wait()?;
                    self.read_more()?;
                }
                _ => break searched,
            }
        };
        let (line, ending) = (&self.text[self.start..self.start + len], self.text.as_bytes().get(self.start + len));
        self.number += 1;
        let controls = line.chars().filter(|character| character.is_control() && !character.is_whitespace()).count();
        ensure!(
            ending != Some(&0) && controls < BINARY_CONTROLS,
            "line {}: this is binary data, not text; save the table as CSV, in UTF-8 or UTF-16",
            self.number
        );
        self.after_carriage_return = ending == Some(&b'\r');
        self.start += len + usize::from(ending.is_some());
        // Joined files have byte-order marks inside, and old ones end with Ctrl-Z.
        Ok(Some((self.number, line.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}').into())))
    }

    /// Takes the next line if it has been read already, and `accept` makes something of it and its number.
    pub(super) fn next_if<T>(&mut self, accept: impl FnOnce(u64, &[u8]) -> Option<T>) -> Option<T> {
        let unread = &self.text.as_bytes()[self.start..];
        let skipped = usize::from(self.after_carriage_return && unread.starts_with(b"\n"));
        let len = unread[skipped..].iter().position(|&byte| byte == b'\n' || byte == b'\r')?;
        let accepted = accept(self.number + 1, &unread[skipped..][..len])?;
        self.after_carriage_return = unread[skipped + len] == b'\r';
        (self.start, self.number) = (self.start + skipped + len + 1, self.number + 1);
        Some(accepted)
    }

    fn read_more(&mut self) -> Result<()> {
        let (bytes, mut len) = (&mut self.bytes, 0);
        while !self.at_end
            && len < MAX_SNIFFED
            && (len == 0 || (self.decoder.is_none() && guess_encoding(&bytes[..len]).is_none()))
        {
            match self.input.as_mut().map_or(Ok(0), |input| input.read(&mut bytes[len..])) {
                Ok(0) => self.at_end = true,
                Ok(read) => len += read,
                Err(error) => bail!("cannot read the input: {error}"),
            }
        }
        // A byte-order mark overrides this guess. Bytes of a legacy code page become U+FFFD,
        // which is harmless in a title or a note and an error in a cell that is used.
        let decoder = self
            .decoder
            .get_or_insert_with(|| guess_encoding(&bytes[..len.min(MAX_SNIFFED)]).unwrap_or(UTF_8).new_decoder());
        self.text.drain(..std::mem::take(&mut self.start));
        self.text.reserve(decoder.max_utf8_buffer_length(len).expect("a chunk is small"));
        let _ = decoder.decode_to_string(&bytes[..len], &mut self.text, self.at_end);
        Ok(())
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
