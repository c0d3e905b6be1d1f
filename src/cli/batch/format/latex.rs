//! This module reads the rows of a LaTeX `tabular`.
//!
//! One line may hold several rows, with *framing* commands such as `\hline` or `\begin` between them. Each row and each
//! framing command is a piece of its own. Any command that is not listed here is part of a row.

use super::cells::{Cells, before_comment, split_unescaped};
use super::piece::{Content, Heading, Piece};
use crate::cli::batch::entry::NotARow;

/// The framing commands that take no argument in braces.
const BARE_COMMANDS: &str = "hline toprule midrule bottomrule addlinespace endhead endfirsthead endfoot endlastfoot \
    centering raggedright raggedleft tabularnewline hfill vfill large Large noindent small footnotesize scriptsize tiny normalsize smallskip medskip bigskip newpage clearpage \
    maketitle";

/// The framing commands that take arguments.
const COMMANDS_WITH_ARGUMENTS: &str = "begin end caption captionsetup captionof label cline cmidrule specialrule noalign rowcolor \
    rowcolors arrayrulecolor hhline addtolength setcounter addtocounter hspace fontsize scalebox \
    documentclass usepackage newcommand renewcommand setlength resizebox vspace chapter section subsection subsubsection paragraph title author date";

/// The starts of the first and the last line of the LaTeX that kinv writes. Each of those lines is a frame as a whole.
const OWN_LINES: [&str; 2] = ["\\ifdefined\\section", "\\csname kinvend"];

/// Whether the line starts with a framing command.
pub fn starts_with_frame(line: &str) -> bool {
    frame_len(line.trim_start()).is_some()
}

/// The first row, framing command or comment in `line`, which is what is left of the current line.
pub fn read(line: &str) -> Piece {
    let text = line.trim_start();
    // A piece covers the spaces before it, and the last piece of a line covers the line end too.
    let piece = |len: usize, content| {
        let is_last = text[len..].trim_start().is_empty();
        Piece { len: if is_last { line.len() + 1 } else { line.len() - text.len() + len }, content }
    };
    if text.starts_with('%') || text.starts_with("# ") {
        return piece(text.len(), Content::NotARow(NotARow::Comment));
    }
    if let Some(len) = frame_len(text) {
        let frame = &text[..len];
        let content = heading_of(frame).map(|heading| Content::Heading(heading, frame.into()));
        return piece(len, content.unwrap_or(Content::NotARow(NotARow::Frame)));
    }
    let (row, rest) = text.split_once("\\\\").unwrap_or((text, ""));
    let mut cells = split_unescaped(row, '&');
    let last = cells.pop().unwrap_or_default();
    let value = before_comment(last);
    cells.push(value);
    // A comment runs to the end of the line, whatever rows it holds.
    let has_comment = split_unescaped(last, '%').len() > 1;
    let len = if has_comment { text.len() } else { text.len() - after_groups(rest.trim_start_matches('*'), "[").len() };
    piece(len, Content::Cells(Cells::new(cells, '&').with_comment(&last[value.len()..])))
}

/// The kind of heading that a framing command is, if it is one.
fn heading_of(frame: &str) -> Option<Heading> {
    let name = frame[1..].split(|letter: char| !letter.is_ascii_alphabetic()).next()?;
    match name {
        "caption" | "captionof" => Some(Heading::Caption),
        "chapter" | "section" | "subsection" | "subsubsection" | "paragraph" | "title" => Some(Heading::Section),
        "begin" | "end" if frame.contains("table}") || frame.contains("table*}") => Some(Heading::EdgeOfFloat),
        _ => None,
    }
}

/// The length of the framing command that starts the text, with its arguments, or `None` if there is no such command.
fn frame_len(text: &str) -> Option<usize> {
    if OWN_LINES.iter().any(|start| text.starts_with(start)) {
        return Some(text.len());
    }
    let command = text.strip_prefix('\\')?;
    let rest = command.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
    let is_among = |names: &str| names.split(' ').any(|name| name == &command[..command.len() - rest.len()]);
    let openers = if is_among(BARE_COMMANDS) {
        "["
    } else if is_among(COMMANDS_WITH_ARGUMENTS) {
        "[{("
    } else {
        return None;
    };
    Some(text.len() - after_groups(rest.trim_start_matches('*'), openers).trim_start_matches('}').len())
}

/// The text after the bracketed groups that start it, where `openers` lists the brackets that may open a group. A group
/// that is not closed takes the rest of the line. A group with cells in it, such as a table inside `\resizebox`, is not
/// skipped: the result starts just inside it.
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
            let separates_cells = character == '&' && previous != '\\';
            previous = character;
            depth == 0 || separates_cells
        };
        match group.find(stops) {
            Some(at) if group[at..].starts_with('&') => return &group[1..],
            Some(at) => text = &group[at + 1..],
            None => return "",
        }
    }
}
