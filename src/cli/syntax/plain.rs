//! Respells LaTeX and pasted text as it would be typed, so that the parser has few symbols to know.
//!
//! `3\cdot 2^k` becomes `3* 2^k`, and `2⁸ − 1` becomes `2^(8 )- 1`. Each byte of the result remembers the character
//! that it comes from, so that an error can point into the text that the user wrote.

use std::ops::Range;

use super::letter::{greek_named, usual_form};

/// The superscript characters that are understood.
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᐟᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵖʳˢᵗᵘᵛʷʸᶻ";
/// The ordinary form of each character of [`SUPERSCRIPTS`], in the same order.
const ON_THE_LINE: &str = "0123456789+-()/abcdefghijklmnprstuvwyz";

/// The ordinary form of a superscript character, or `None` for any other character.
fn lowered(character: char) -> Option<char> {
    if character.is_ascii() {
        return None;
    }
    let (_, on_the_line) = SUPERSCRIPTS.chars().zip(ON_THE_LINE.chars()).find(|&(raised, _)| raised == character)?;
    Some(on_the_line)
}

/// The plain spelling of a LaTeX command, or `None` for an unknown one. Commands for spacing and size become a space.
fn latex_command(name: &str) -> Option<&'static str> {
    Some(match name {
        "cdot" | "times" | "ast" => "*",
        "div" => "/",
        "ll" => "<<",
        "gg" => ">>",
        "mapsto" | "longmapsto" | "to" | "rightarrow" => "↦",
        "sum" => "∑",
        "frac" | "tfrac" | "dfrac" => "\\frac",
        "lfloor" => "⌊",
        "rfloor" => "⌋",
        "lceil" => "⌈",
        "rceil" => "⌉",
        "bmod" | "mod" => " mod ",
        "pmod" => " \\pmod",
        "(" | "[" => "(",
        ")" | "]" => ")",
        "ell" => "l",
        "," | ";" | ":" | "!" | " " | "quad" | "left" | "right" | "displaystyle" | "limits" => " ",
        _ if name.to_ascii_lowercase().starts_with("big") && name.len() <= 5 => " ",
        _ => return None,
    })
}

/// The length and the plain spelling of the LaTeX command whose backslash comes just before `text`.
fn command_at(text: &str) -> Option<(usize, String)> {
    // The name of a command is a run of letters, or else one other character.
    let name = text.get(..text.bytes().take_while(u8::is_ascii_alphabetic).count().max(1))?;
    let meaning = greek_named(name).map(String::from).or_else(|| latex_command(name).map(String::from))?;
    Some((name.len(), meaning))
}

/// Signs of several ASCII characters, with their plain spellings.
const LONG_SIGNS: [(&str, &str); 3] = [("<sup>", "^("), ("</sup>", ")"), ("->", "↦")];

/// The bytes of the text without a `\(` or `\[` at its start and a `\)` or `\]` at its end, which only mark it as a
/// formula.
///
/// Either may stand alone, since a range is split at its `..` first. If there are more of them inside, all are taken as
/// brackets, and the whole text is kept.
fn inside_delimiters(text: &str) -> Range<usize> {
    const DELIMITERS: [&str; 4] = [r"\(", r"\[", r"\)", r"\]"];
    let start = if DELIMITERS[..2].iter().any(|open| text.starts_with(open)) { 2 } else { 0 };
    let end = text.len() - if DELIMITERS[2..].iter().any(|close| text[start..].ends_with(close)) { 2 } else { 0 };
    if DELIMITERS.iter().any(|delimiter| text[start..end].contains(delimiter)) { 0..text.len() } else { start..end }
}

/// The plain text, and for each of its bytes the index of the character of `text` that it comes from.
pub(super) fn to_plain(text: &str) -> (String, Vec<usize>) {
    let mut plain = String::with_capacity(text.len());
    let mut origins = Vec::new();
    let mut characters = text.char_indices().enumerate();
    // Whether a run of superscripts is open. The run becomes `^(...)`.
    let mut was_raised = false;
    let formula = inside_delimiters(text);
    while let Some((origin, (at, character))) = characters.next() {
        // The delimiters of a formula become spaces. A space does not end a superscript.
        if !formula.contains(&at) || (was_raised && character.is_whitespace()) {
            plain.push(' ');
            origins.push(origin);
            continue;
        }
        let lowered = lowered(character);
        match (was_raised, lowered.is_some()) {
            (false, true) => plain.push_str("^("),
            (true, false) => plain.push(')'),
            _ => {}
        }
        was_raised = lowered.is_some();
        match lowered.unwrap_or(character) {
            '·' | '⋅' | '×' | '∗' | '∙' => plain.push('*'),
            '−' | '–' | '‐' | '‑' => plain.push('-'),
            '÷' | '∕' => plain.push('/'),
            '₀'..='₉' => {
                // A run of subscripts becomes `_{...}`. Each further digit takes the closing brace off again.
                let continues = text[..at].ends_with(|last| matches!(last, '₀'..='₉'));
                let start = if continues && plain.pop().is_some() { "" } else { "_{" };
                plain.push_str(&format!("{start}{}}}", u32::from(character) - u32::from('₀')));
            }
            '$' | '\u{200b}' => plain.push(' '),
            '→' | '⟼' => plain.push('↦'),
            'Σ' => plain.push('∑'),
            '\\' => match command_at(&text[at + 1..]) {
                Some((len, meaning)) => {
                    plain.push_str(&meaning);
                    characters.nth(len - 1);
                }
                None => plain.push('\\'),
            },
            other => match LONG_SIGNS.iter().find(|(sign, _)| text[at..].starts_with(sign)) {
                Some((sign, meaning)) => {
                    plain.push_str(meaning);
                    characters.nth(sign.len() - 2);
                }
                None => plain.push(usual_form(other)),
            },
        }
        origins.resize(plain.len(), origin);
    }
    if was_raised {
        plain.push(')');
    }
    (plain, origins)
}
