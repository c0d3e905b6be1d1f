//! What the readers of all formats take and give.

use crate::cli::read::batch::meaning::NoRow;
use crate::form::family::Family;

/// The text that a reader may look at.
#[derive(Clone, Copy)]
pub struct Ahead<'a> {
    pub text: &'a str,
    /// Whether that is all it will get. Otherwise it may ask for more, by returning `None`.
    pub is_all: bool,
}

/// The next `len` bytes, and what they hold.
pub struct Piece {
    pub len: usize,
    pub content: Content,
}

pub enum Content {
    Cells(Cells),
    /// A whole line of comment, as its cells: it may yet be a header.
    Comment(Cells),
    /// The members of a JSON object by their keys, and those of the objects inside it.
    Object {
        members: Vec<(String, String)>,
        nested: Vec<(String, String)>,
    },
    /// The start of a JSON object that holds an array of rows, and its other members.
    Wrapper(Vec<(String, String)>),
    NoRow(NoRow),
    /// Text that breaks the rules of its format. The reader looked at `searched` bytes before it gave up.
    Broken {
        reason: &'static str,
        searched: usize,
    },
}

/// The cells of a row, without their wrappings and without the empty ones at its end.
pub struct Cells {
    pub cells: Vec<String>,
    /// How many were written, with the empty ones.
    pub written: usize,
    pub separator: char,
}

/// Makes `200 mod 11` one cell, although spaces separate the others.
fn joined_at_mod(words: Vec<String>) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    let mut words = words.into_iter().peekable();
    while let Some(word) = words.next() {
        let is_mod = matches!(&*word, "mod" | "(mod" | r"\bmod");
        let is_modulus = |next: &String| next.len() == 1 || !next.chars().all(char::is_alphabetic);
        match cells.last_mut().filter(|last| !last.chars().all(char::is_alphabetic)) {
            Some(last) if is_mod && words.peek().is_some_and(is_modulus) => {
                last.extend([" ", &word, " ", &words.next().unwrap_or_default()]);
            }
            _ => cells.push(word),
        }
    }
    cells
}

impl Cells {
    pub fn new<'a>(cells: impl IntoIterator<Item = &'a str>, separator: char) -> Self {
        let mut cells: Vec<String> = cells.into_iter().map(unwrapped).collect();
        // In the row of a named family, `mod 2^n-1` can only be a note.
        if separator == ' ' && cells.first().is_some_and(|first| Family::find(&first.to_lowercase()).is_none()) {
            cells = joined_at_mod(cells);
        }
        let written = cells.len();
        while cells.pop_if(|last| last.is_empty()).is_some() {}
        Self { cells, written, separator }
    }

    /// The row as one text again.
    pub fn joined(&self) -> String {
        self.cells.join(self.separator.encode_utf8(&mut [0; 4]))
    }
}

/// Takes off spaces, and what spreadsheets, Markdown and LaTeX put around a value.
fn unwrapped(cell: &str) -> String {
    const AS_TEXT: [(&str, &str); 4] = [("=\"", "\""), ("\"", "\""), ("'", "'"), ("'", "")];
    const MARKUP: [(&str, &str); 5] = [("$", "$"), ("`", "`"), ("**", "**"), ("\\texttt{", "}"), ("\\textbf{", "}")];
    let mut cell = cell.trim_matches(|character: char| character.is_whitespace() || character == '\u{200b}');
    for wrappings in [&AS_TEXT[..], &MARKUP] {
        let inner = wrappings.iter().find_map(|(open, close)| cell.strip_prefix(open)?.strip_suffix(close));
        cell = inner.map_or(cell, str::trim);
    }
    cell.replace(|character: char| character.is_whitespace() && character != '\t', " ")
}

/// The layout that a header gives to the lines below it.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    pub separator: char,
    pub width: usize,
    pub used_places: &'a [usize],
}

impl Table<'_> {
    pub fn uses(self, place: usize) -> bool {
        self.used_places.contains(&place)
    }

    /// Whether a line may start with any text at all. In Markdown it starts with a bar.
    pub fn starts_with_note(self) -> bool {
        !self.uses(0) && self.separator != '|'
    }

    /// Whether the line has this table's separator. Text in an unused column has no say.
    pub fn is_continued_by(self, line: &str) -> bool {
        if self.width == 1 {
            return false;
        }
        let line = without_quoted(line);
        let line = if self.uses(0) { line.split(" # ").next().unwrap_or(&line) } else { &line };
        if line.ends_with('"') {
            // The separator may come on a later line.
            return true;
        }
        if self.separator != ' ' {
            return line.contains(self.separator);
        }
        let used_words = line.split_whitespace().enumerate().filter(|&(place, _)| self.uses(place));
        let is_one_cell = |word: &str| !word.contains([',', ';', '|', '&']);
        let has_inner_tab = line.trim().contains('\t');
        !has_inner_tab && used_words.filter(|(_, word)| is_one_cell(word)).count() == self.used_places.len()
    }
}

/// The line with `_` for each quoted part. If a quote stays open, the result ends with it.
pub fn without_quoted(line: &str) -> String {
    let outside: Vec<&str> = line.split('"').step_by(2).collect();
    let is_open = line.matches('"').count() % 2 == 1;
    outside.join("_") + if is_open { "\"" } else { "" }
}

/// The parts of a row between separators. A separator after a backslash is text.
pub fn split_unescaped(row: &str, separator: char) -> Vec<&str> {
    let mut is_escaped = false;
    let is_separator = |character| {
        let is_separator = character == separator && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        is_separator
    };
    row.split(is_separator).collect()
}

/// Whether the text after a `#` makes it a spreadsheet's error value. As a comment, that would cut a row short.
pub fn is_error_value(after_hash: &str) -> bool {
    ["N/A", "REF!", "DIV/0!", "VALUE!", "NAME?", "NUM!", "NULL!"].iter().any(|error| after_hash.starts_with(error))
}

/// The last cell of a row of Markdown or LaTeX, up to a comment.
pub fn before_comment(cell: &str) -> &str {
    let end = split_unescaped(split_unescaped(cell, '%')[0], '#')[0].len();
    if cell[end..].strip_prefix('#').is_some_and(is_error_value) { cell } else { &cell[..end] }
}
