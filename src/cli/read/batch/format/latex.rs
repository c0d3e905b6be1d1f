//! The rows of a LaTeX `tabular`. One line may hold several, and rules between them.

use super::piece::{Cells, Content, Piece, before_comment, split_unescaped};
use crate::cli::read::batch::meaning::NoRow;

/// The commands that frame a table and take no argument in braces. Any command that is not listed is part of a row.
const RULES: &str = "hline toprule midrule bottomrule addlinespace endhead endfirsthead endfoot endlastfoot centering \
    noindent small footnotesize scriptsize tiny normalsize smallskip medskip bigskip newpage clearpage maketitle";

/// Those that do take arguments.
const FRAMES: &str = "begin end caption label cline cmidrule specialrule noalign rowcolor documentclass usepackage \
    newcommand renewcommand setlength resizebox vspace section subsection title author date";

/// The first and the last line of kinv's own tables start so.
const OWN_LINES: [&str; 2] = ["\\ifdefined\\section", "\\csname kinvend"];

pub fn starts_with_frame(line: &str) -> bool {
    frame_len(line.trim_start()).is_some()
}

/// `line` is what is left of the current line.
pub fn read(line: &str) -> Piece {
    let text = line.trim_start();
    let piece = |len: usize, content| {
        let is_last = text[len..].trim_start().is_empty();
        Piece { len: if is_last { line.len() + 1 } else { line.len() - text.len() + len }, content }
    };
    if text.starts_with('%') || text.starts_with("# ") {
        return piece(text.len(), Content::NoRow(NoRow::Comment));
    }
    if let Some(len) = frame_len(text) {
        return piece(len, Content::NoRow(NoRow::Frame));
    }
    let (row, rest) = text.split_once("\\\\").unwrap_or((text, ""));
    let mut cells = split_unescaped(row, '&');
    let last = cells.pop().unwrap_or_default();
    cells.push(before_comment(last));
    // A comment runs to the end of the line, whatever rows it holds.
    let has_comment = split_unescaped(last, '%').len() > 1;
    let len = if has_comment { text.len() } else { text.len() - after_groups(rest.trim_start_matches('*'), "[").len() };
    piece(len, Content::Cells(Cells::new(cells, '&')))
}

/// The length of the framing command that starts the text, with its arguments.
fn frame_len(text: &str) -> Option<usize> {
    if OWN_LINES.iter().any(|start| text.starts_with(start)) {
        return Some(text.len());
    }
    let command = text.strip_prefix('\\')?;
    let rest = command.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
    let is_among = |names: &str| names.split(' ').any(|name| name == &command[..command.len() - rest.len()]);
    let openers = if is_among(RULES) { "[" } else { is_among(FRAMES).then_some("[{(")? };
    Some(text.len() - after_groups(rest.trim_start_matches('*'), openers).trim_start_matches('}').len())
}

/// The text after the bracketed groups that start it. A group that is not closed takes the rest of the line,
/// and one with cells in it is entered.
fn after_groups<'a>(mut text: &'a str, openers: &str) -> &'a str {
    loop {
        // Only an option, as in `\\ [1ex]`, may stand apart.
        let group = Some(text.trim_start()).filter(|group| group.starts_with('[')).unwrap_or(text);
        let Some(opener) = group.chars().next().filter(|&first| openers.contains(first)) else { return text };
        let closer = match opener {
            '[' => ']',
            '(' => ')',
            _ => '}',
        };
        let mut depth = 0;
        let mut previous = opener;
        let stops = |character| {
            depth += i64::from(character == opener) - i64::from(character == closer);
            depth == 0 || (std::mem::replace(&mut previous, character) != '\\' && character == '&')
        };
        match group.find(stops) {
            Some(at) if group[at..].starts_with('&') => return &group[1..],
            Some(at) => text = &group[at + 1..],
            None => return "",
        }
    }
}
