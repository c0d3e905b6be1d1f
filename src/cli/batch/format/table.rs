//! This module holds what the readers of the formats know of the current header.
//!
//! They need its separator, and which places hold values. Any other place may hold free text, which must not change
//! how a line is split.

/// The layout that a header gives to the lines below it.
#[derive(Clone, Copy)]
pub struct TableLayout<'a> {
    pub separator: char,
    /// The number of cells in the header.
    pub width: usize,
    /// The places of the columns that kinv uses, in ascending order.
    pub used_places: &'a [usize],
}

impl TableLayout<'_> {
    /// Whether kinv uses the column at this place.
    pub fn uses(self, place: usize) -> bool {
        self.used_places.contains(&place)
    }

    /// Whether the first column is unused, so that a row may start with any text at all. Tables with bars are left out,
    /// since a row of Markdown starts with a bar.
    pub fn starts_with_note(self) -> bool {
        !self.uses(0) && self.separator != '|'
    }

    /// Whether the line has this table's separator, and so belongs to the table. Text in an unused column has no say.
    /// A table of one column has no separator to look for, so this is false for all its lines.
    pub fn is_continued_by(self, line: &str) -> bool {
        if self.width == 1 {
            return false;
        }
        let line = without_quoted(line);
        let line = if self.uses(0) { line.split(" # ").next().unwrap_or(&line) } else { &line };
        if line.ends_with('"') {
            // A quote is still open, so the separator may come on a later line.
            return true;
        }
        if self.separator != ' ' {
            return line.contains(self.separator);
        }
        // Almost any line has spaces, so each used place must hold a cell with no other separator in it.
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
