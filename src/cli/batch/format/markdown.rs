//! This module reads the rows of a Markdown table, such as `| gold | 7 | 3 |`.

use super::cells::{Cells, before_comment, split_unescaped};
use super::piece::{Content, Piece};

/// Whether the line is the rule below a header, or the fence around a block of code.
pub fn is_frame(line: &str) -> bool {
    let is_rule = line.contains('|') && line.contains('-') && line.chars().all(|mark| "|-:+ \t".contains(mark));
    let fence = line.trim().strip_prefix("```");
    is_rule || fence.is_some_and(|language| language.trim_start_matches(['`', ' ']).chars().all(char::is_alphanumeric))
}

/// The line as a row. The bar that starts it makes an empty first cell, in the header and in every row alike.
pub fn read(line: &str) -> Piece {
    let mut cells = split_unescaped(line, '|');
    let last = cells.pop().unwrap_or_default();
    let value = before_comment(last);
    cells.push(value);
    Piece { len: line.len() + 1, content: Content::Cells(Cells::new(cells, '|').with_comment(&last[value.len()..])) }
}
