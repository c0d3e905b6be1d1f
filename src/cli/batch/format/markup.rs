//! This module takes off what spreadsheets, Markdown and LaTeX put around the value in a cell.

use crate::cli::syntax::lone_letter;

/// The ways in which a spreadsheet marks a number as text.
const AS_TEXT: [(&str, &str); 4] = [("=\"", "\""), ("\"", "\""), ("'", "'"), ("'", "")];

/// Signs that enclose a formula or emphasised text.
const ENCLOSING: [(&str, &str); 7] =
    [("$", "$"), (r"\(", r"\)"), ("`", "`"), ("**", "**"), ("*", "*"), ("__", "__"), ("_", "_")];

/// The LaTeX commands that only style their argument.
const STYLES: &str = "textbf textit texttt textsc textsf textrm textsl text emph underline mbox mathbf mathit mathrm \
    mathsf boldsymbol bm ensuremath";

/// The LaTeX commands that style the rest of their group.
const SWITCHES: &str = "bf it em sc tt rm bfseries itshape scshape boldmath";

/// The starts of the LaTeX commands that attach a remark to the value before them.
const REMARKS: [&str; 3] = [r"\cite", r"\footnote", r"\label"];

/// The most layers of markup around one value.
const MAX_LAYERS: usize = 8;

/// The cell without its spaces, quotes and markup. Any whitespace inside it, other than a tab, becomes a plain space.
pub fn unwrapped(cell: &str) -> String {
    let mut cell = trimmed(cell);
    if let Some(inner) = AS_TEXT.iter().find_map(|(open, close)| cell.strip_prefix(open)?.strip_suffix(close)) {
        cell = trimmed(inner);
    }
    for _ in 0..MAX_LAYERS {
        let Some(inner) = without_remark(cell).or_else(|| inside_signs(cell)).or_else(|| inside_style(cell)) else {
            break;
        };
        cell = trimmed(inner);
    }
    // A header may have `\ell` for l.
    match lone_letter(cell).filter(|_| cell.len() > 1) {
        Some(letter) => letter.to_string(),
        None => cell.replace(|character: char| character.is_whitespace() && character != '\t', " "),
    }
}

/// Whether the cell has a citation or a footnote.
pub fn holds_remark(cell: &str) -> bool {
    cell.contains('\\') && REMARKS.iter().any(|command| cell.contains(command))
}

fn trimmed(cell: &str) -> &str {
    cell.trim_matches(|character: char| character.is_whitespace() || character == '\u{200b}')
}

/// The cell before a last `~\cite{...}` or the like.
fn without_remark(cell: &str) -> Option<&str> {
    let start = cell.ends_with('}').then(|| REMARKS.iter().filter_map(|command| cell.rfind(command)).max())??;
    let argument = &cell[start + cell[start..].find('{')?..];
    is_one_group(argument).then(|| cell[..start].trim_end_matches([' ', '~']))
}

fn inside_signs(cell: &str) -> Option<&str> {
    let inside = |&(open, close): &(&str, &str)| cell.strip_prefix(open)?.strip_suffix(close);
    // In `\(a\)+\(b\)`, the first and the last sign are no pair.
    ENCLOSING.iter().find_map(inside).filter(|inner| !inner.contains(r"\(") && !inner.is_empty())
}

/// The argument of `\emph{...}` or `\multicolumn{1}{c}{...}`, or the text after the `\bf` of `{\bf ...}`.
fn inside_style(cell: &str) -> Option<&str> {
    let in_braces = |group: &'_ str| is_one_group(group).then(|| 1..group.len() - 1);
    let text = in_braces(cell).map_or(cell, |inside| &cell[inside]);
    let command = text.strip_prefix('\\')?;
    let rest = command.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
    let is_among = |names: &str| names.split(' ').any(|name| name == &command[..command.len() - rest.len()]);
    let argument = match text.strip_prefix(r"\multicolumn{1}{") {
        Some(after_width) => after_width.split_once('}')?.1,
        None if is_among(SWITCHES) => return Some(rest),
        None => Some(rest).filter(|_| is_among(STYLES))?,
    };
    in_braces(argument).map(|inside| &argument[inside])
}

/// Whether the text starts with a brace that is closed only by its last character.
fn is_one_group(text: &str) -> bool {
    let mut depth = 0_i64;
    let closes = |character| {
        depth += i64::from(character == '{') - i64::from(character == '}');
        depth == 0
    };
    text.starts_with('{') && text.find(closes) == Some(text.len() - 1)
}
