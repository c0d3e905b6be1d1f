//! From text to cells. This is the only place that decides what a quote is.

use super::markup::unwrapped;

const SEPARATORS: [char; 6] = [',', ';', '\t', ' ', '|', '&'];

/// Stands for an opening quote, so that `""` is a cell even between spaces. Trimming removes it.
const QUOTED: char = '\u{200b}';

/// Why the reading of a line stopped.
pub(super) enum Stop<'a> {
    End,
    /// The line ended inside quotes.
    OpenQuote,
    /// A quote from an earlier line was closed in the middle of a cell, so it was a stray one.
    StrayQuote,
    /// A `#` outside quotes, and the text after it.
    Hash(&'a str),
}

/// One row's text without its quotes.
#[derive(Default)]
pub(super) struct Record {
    pub(super) text: String,
    /// Where `text` has a separator of any kind that was not quoted.
    breaks: Vec<usize>,
    in_quotes: bool,
}

impl Record {
    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.breaks.clear();
        self.in_quotes = false;
    }

    /// Takes the `#` at which reading stopped as an ordinary character.
    pub(super) fn keep_hash(&mut self) {
        self.text.push('#');
    }

    /// Whether a cell may start at this offset.
    fn follows_break(&self, offset: usize) -> bool {
        offset == 0 || self.breaks.last() == Some(&(offset - 1))
    }

    pub(super) fn read<'a>(&mut self, line: &'a str) -> Stop<'a> {
        let mut is_continued = self.in_quotes;
        self.text.extend(is_continued.then_some(' '));
        let mut rest = line.chars();
        while let Some(character) = rest.next() {
            match character {
                '"' if self.in_quotes => match rest.as_str().chars().next() {
                    Some('"') => self.text.extend(rest.next()),
                    Some(next) if !next.is_whitespace() && !matches!(next, ',' | ';' | '|' | '&' | '#') => {
                        if is_continued {
                            return Stop::StrayQuote;
                        }
                        // The quote stays, so that `"21"4` is no number.
                        self.in_quotes = false;
                        self.text.push('"');
                    }
                    _ => (self.in_quotes, is_continued) = (false, false),
                },
                // A quote inside a word, like an inch mark, is only a character. Spreadsheets write `="21"`.
                '"' if self.follows_break(self.text.strip_suffix('=').unwrap_or(&self.text).len()) => {
                    self.text.truncate(self.text.strip_suffix('=').unwrap_or(&self.text).len());
                    self.text.push(QUOTED);
                    self.in_quotes = true;
                }
                '#' if !self.in_quotes => return Stop::Hash(rest.as_str()),
                _ => {
                    let character = if character != '\t' && character.is_whitespace() { ' ' } else { character };
                    if !self.in_quotes && SEPARATORS.contains(&character) {
                        self.breaks.push(self.text.len());
                    }
                    self.text.push(character);
                }
            }
        }
        if self.in_quotes { Stop::OpenQuote } else { Stop::End }
    }

    fn breaks_at(&self, separator: u8) -> impl Iterator<Item = usize> {
        self.breaks.iter().copied().filter(move |&at| self.text.as_bytes()[at] == separator)
    }

    /// The preferred separator if the row has it, or else the first that it has, with spaces last.
    pub(super) fn separator(&self, preferred: Option<u8>) -> u8 {
        let inner = self.text.len() - self.text.trim_start().len()..self.text.trim_end().len();
        let first = |separator| self.breaks_at(separator).find(|at| separator != b'\t' || inner.contains(at));
        if let Some(preferred) = preferred.filter(|&preferred| preferred != b' ' && first(preferred).is_some()) {
            return preferred;
        }
        let mark = [b',', b';'].into_iter().filter_map(first).min();
        // A tab that only pads a comma or a semicolon is not the separator.
        let is_padded = |at: usize| self.text[..at].trim_end_matches(' ').ends_with('\t');
        let tab = first(b'\t').filter(|&tab| mark.is_none_or(|mark| tab < mark && !is_padded(mark)));
        // In a note, | and & are only text.
        let follows_a_name = |&at: &usize| {
            let words: Vec<_> = self.text[..at].split_whitespace().take(3).collect();
            mark.is_none_or(|mark| at < mark)
                && (words.len() < 2 || matches!(words[..], [_, second] if second.starts_with(char::is_alphabetic)))
        };
        let bar = [b'|', b'&'].into_iter().filter_map(first).min().filter(follows_a_name);
        bar.or(tab).or(mark).map_or(b' ', |at| self.text.as_bytes()[at])
    }

    /// The cells so far, trimmed. Spaces make no empty cells, except for a last one that has yet to start.
    pub(super) fn cells(&self, separator: u8) -> impl Iterator<Item = &str> {
        let mut start = 0;
        self.breaks_at(separator).chain([self.text.len()]).filter_map(move |end| {
            let cell = &self.text[std::mem::replace(&mut start, end + 1)..end];
            (separator != b' ' || !cell.is_empty() || end == self.text.len()).then(|| tidy(cell))
        })
    }
}

/// Takes off spaces, and what spreadsheets put around text: `'21`, `'21'`, `="21"`.
fn tidy(cell: &str) -> &str {
    let cell = cell.trim_matches(|character: char| character.is_whitespace() || character == QUOTED);
    let as_formula = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    let as_text = cell.strip_prefix('\'').map(|rest| rest.strip_suffix('\'').unwrap_or(rest));
    unwrapped(as_formula.or(as_text).map_or(cell, str::trim))
}
