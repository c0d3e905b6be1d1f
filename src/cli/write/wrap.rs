//! Lines that fit a terminal of 80 columns.

use std::io::{self, Write};

const WIDTH: usize = 80;

/// A formula up to this long is not broken at its signs.
const SHORT_FORMULA: usize = 32;

/// The least indent, which a number too long for its column falls back to.
const MARGIN: usize = 2;

fn width(text: &str) -> usize {
    text.chars().count()
}

/// The pieces that stay on one line, each with the space that follows it. A long list or formula breaks at its signs.
fn pieces(text: &str, room: usize) -> Vec<String> {
    let is_sign = |word: &str| ["=", "+", "-", "*", "<", "<=", "mod"].contains(&word.trim_end());
    let (mut pieces, mut follows_sign): (Vec<String>, bool) = (Vec::new(), false);
    for word in text
        .split_inclusive(' ')
        .flat_map(|word| word.split_inclusive(move |c| ",+*".contains(c) && width(word) > room))
    {
        let is_glued = std::mem::replace(&mut follows_sign, is_sign(word)) || follows_sign;
        match pieces.last_mut() {
            Some(last)
                if (is_glued || last.starts_with("(--") && !last.contains(')'))
                    && width(last) + width(word) <= SHORT_FORMULA =>
            {
                *last += word
            }
            _ => pieces.push(word.into()),
        }
    }
    pieces
}

/// Writes `text` after `lead`, with later lines indented as far. A number is never split, so that it can be copied.
pub fn write_wrapped(out: &mut impl Write, lead: &str, text: &str) -> io::Result<()> {
    let (mut line, indent) = (lead.to_string(), width(lead));
    for (index, piece) in pieces(text, WIDTH.saturating_sub(indent)).iter().enumerate() {
        let len = width(piece.trim_end());
        if width(&line) + len > WIDTH && (index > 0 || indent > MARGIN) {
            if !line.trim().is_empty() {
                writeln!(out, "{}", line.trim_end())?;
            }
            line = " ".repeat(if indent + len > WIDTH { MARGIN.min(indent) } else { indent });
        }
        line += piece;
    }
    writeln!(out, "{}", line.trim_end())
}
