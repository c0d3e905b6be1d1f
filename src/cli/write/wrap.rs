//! Wraps text to fit a terminal of 80 columns, without splitting a number or a short formula.

use std::io::{self, Write};

const WIDTH: usize = 80;

/// A formula of up to this many characters is not broken at its operators.
const SHORT_FORMULA: usize = 32;

/// The indent of a piece, such as a long number, that does not fit at the usual indent.
const MARGIN: usize = 2;

fn width(text: &str) -> usize {
    text.chars().count()
}

fn is_operator(word: &str) -> bool {
    ["=", "≡", "+", "-", "*", "<", "<=", "mod"].contains(&word.trim_end())
}

/// Whether the piece opens a hint such as `(--print dec)`, and has not closed it yet.
fn is_open_hint(piece: &str) -> bool {
    piece.starts_with("(--") && !piece.contains(')')
}

/// The words of a text, each with the space that follows it. A word wider than `room` is a long list or formula, and
/// is split after each `,`, `+` and `*`.
fn words(text: &str, room: usize) -> impl Iterator<Item = &str> {
    text.split_inclusive(' ')
        .flat_map(move |word| word.split_inclusive(move |c| ",+*".contains(c) && width(word) > room))
}

/// Cuts a text into the pieces that must each stay on one line. An operator keeps the words on both its sides, and a
/// hint keeps its words, as long as the piece stays within [`SHORT_FORMULA`].
fn pieces(text: &str, room: usize) -> Vec<String> {
    let mut pieces: Vec<String> = Vec::new();
    let mut follows_operator = false;
    for word in words(text, room) {
        let is_in_formula = follows_operator || is_operator(word);
        follows_operator = is_operator(word);
        match pieces.last_mut() {
            Some(last) if (is_in_formula || is_open_hint(last)) && width(last) + width(word) <= SHORT_FORMULA => {
                *last += word
            }
            _ => pieces.push(word.into()),
        }
    }
    pieces
}

/// Writes `lead` and then `text`, with later lines indented by the width of `lead`. A number is never split, so that
/// it can be copied.
pub fn write_wrapped(out: &mut impl Write, lead: &str, text: &str) -> io::Result<()> {
    let indent = width(lead);
    let mut line = lead.to_string();
    for (index, piece) in pieces(text, WIDTH.saturating_sub(indent)).iter().enumerate() {
        let len = width(piece.trim_end());
        // The first piece gains room on a new line only if the lead is wider than the margin.
        let may_break = index > 0 || indent > MARGIN;
        if width(&line) + len > WIDTH && may_break {
            if !line.trim().is_empty() {
                writeln!(out, "{}", line.trim_end())?;
            }
            line = " ".repeat(if indent + len > WIDTH { MARGIN.min(indent) } else { indent });
        }
        line += piece;
    }
    writeln!(out, "{}", line.trim_end())
}
