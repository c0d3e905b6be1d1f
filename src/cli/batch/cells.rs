//! From a line to its cells: comments, quotes, and whichever separator it uses.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder, Terminator};

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b' '];

/// These fill a cell. Taken for comments, they would cut a row short without a word.
const SPREADSHEET_ERRORS: [&str; 7] = ["#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"];

/// A line without its comment.
pub(super) struct Scanned {
    text: String,
    /// The separators outside quotes, other than spaces, in order of first appearance.
    separators: Vec<u8>,
}

/// `None` if the line ends inside quotes.
pub(super) fn scan(line: &str) -> Option<Scanned> {
    let (mut text, mut separators) = (String::with_capacity(line.len()), Vec::new());
    let (mut in_quotes, mut just_closed, mut after_tab) = (false, false, false);
    for (index, character) in line.char_indices() {
        let was_closed = std::mem::take(&mut just_closed);
        match character {
            '"' if in_quotes => (in_quotes, just_closed) = (false, true),
            // A doubled quote reopens. One inside a cell, like an inch mark, is only a character.
            '"' if was_closed || text.is_empty() || text.ends_with([' ', '\t', ',', ';']) => {
                in_quotes = true;
                let before_spaces = text.trim_end_matches(' ');
                if before_spaces.ends_with(['\t', ',', ';']) {
                    text.truncate(before_spaces.len());
                }
            }
            _ if in_quotes => {}
            '#' if !SPREADSHEET_ERRORS.iter().any(|error| line[index..].starts_with(error)) => break,
            ',' | ';' | '\t' if !separators.contains(&(character as u8)) => {
                // A tab that only pads a comma or a semicolon is not the separator.
                let is_padded = after_tab && separators == b"\t";
                separators.insert(if is_padded { 0 } else { separators.len() }, character as u8);
            }
            _ => {}
        }
        after_tab = character == '\t' || (after_tab && character == ' ');
        text.push(if character != '\t' && character.is_whitespace() { ' ' } else { character });
    }
    text.truncate(text.trim_end().len());
    separators.retain(|separator| *separator != b'\t' || text.trim_start().contains('\t'));
    (!in_quotes).then_some(Scanned { text, separators })
}

impl Scanned {
    /// The preferred separator if the line has it, or else the first that it has.
    pub(super) fn separator(&self, preferred: Option<u8>) -> u8 {
        preferred
            .filter(|preferred| self.separators.contains(preferred))
            .or(self.separators.first().copied())
            .unwrap_or(b' ')
    }
}

/// A CSV reader for each separator, since one is slow to build.
#[derive(Default)]
pub(super) struct Splitter([Option<Box<Reader>>; SEPARATORS.len()]);

impl Splitter {
    /// The cells, trimmed, up to the last that is not empty. Spaces make no empty cells.
    pub(super) fn split(&mut self, line: &Scanned, separator: u8) -> Vec<String> {
        let slot = SEPARATORS.iter().position(|&known| known == separator).expect("scan finds no other");
        let build = || Box::new(ReaderBuilder::new().delimiter(separator).terminator(Terminator::Any(0)).build());
        let reader = self.0[slot].get_or_insert_with(build);
        reader.reset();

        let (mut input, mut cell, mut len, mut cells) =
            (line.text.as_bytes(), vec![0; line.text.len() + 1], 0, Vec::new());
        loop {
            let (result, read, written) = reader.read_field(input, &mut cell[len..]);
            (input, len) = (&input[read..], len + written);
            match result {
                ReadFieldResult::Field { .. } if separator == b' ' && len == 0 && read <= 1 => {}
                ReadFieldResult::Field { .. } => {
                    cells.push(tidy(&String::from_utf8_lossy(&cell[..std::mem::take(&mut len)])))
                }
                ReadFieldResult::InputEmpty => {}
                ReadFieldResult::End | ReadFieldResult::OutputFull => break,
            }
        }
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        cells
    }
}

/// Takes off what spreadsheets put around text: `="21"`, `'21`, `'21'`.
fn tidy(cell: &str) -> String {
    let cell = cell.trim_matches(|character: char| character.is_whitespace() || character == '\u{200b}');
    let as_formula = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    let as_text = cell.strip_prefix('\'').map(|rest| rest.strip_suffix('\'').unwrap_or(rest));
    as_formula.or(as_text).unwrap_or(cell).trim().into()
}
