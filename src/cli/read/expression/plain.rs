//! LaTeX and pasted text, spelt as on a keyboard.

use std::ops::Range;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᐟᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵖʳˢᵗᵘᵛʷʸᶻ";
const ON_THE_LINE: &str = "0123456789+-()/abcdefghijklmnprstuvwyz";

/// What a LaTeX command stands for. Spacing and sizes stand for a space.
fn command(name: &str) -> Option<&'static str> {
    Some(match name {
        "cdot" | "times" | "ast" => "*",
        "div" => "/",
        "ll" => "<<",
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
        "," | ";" | ":" | "!" | " " | "quad" | "left" | "right" | "displaystyle" => " ",
        _ if name.to_ascii_lowercase().starts_with("big") && name.len() <= 5 => " ",
        _ => return None,
    })
}

/// The bytes inside `\(` and `\)`, or `\[` and `\]`, where those only mark all of the text as a formula. One end of a
/// range has just one of the two. Anywhere else they are brackets.
fn inside_delimiters(text: &str) -> Range<usize> {
    const DELIMITERS: [&str; 4] = [r"\(", r"\[", r"\)", r"\]"];
    let start = if DELIMITERS[..2].iter().any(|open| text.starts_with(open)) { 2 } else { 0 };
    let end = text.len() - if DELIMITERS[2..].iter().any(|close| text[start..].ends_with(close)) { 2 } else { 0 };
    if DELIMITERS.iter().any(|delimiter| text[start..end].contains(delimiter)) { 0..text.len() } else { start..end }
}

/// The plain text, and for each of its bytes the character of `text` that it comes from.
pub(super) fn plain(text: &str) -> (String, Vec<usize>) {
    let (mut plain, mut origins) = (String::with_capacity(text.len()), Vec::new());
    let (mut characters, mut was_raised) = (text.char_indices().enumerate(), false);
    let formula = inside_delimiters(text);
    while let Some((origin, (at, character))) = characters.next() {
        // A space does not end a superscript.
        if !formula.contains(&at) || (was_raised && character.is_whitespace()) {
            plain.push(' ');
            origins.push(origin);
            continue;
        }
        let lowered = (!character.is_ascii())
            .then(|| SUPERSCRIPTS.chars().zip(ON_THE_LINE.chars()).find(|pair| pair.0 == character));
        let lowered = lowered.flatten().map(|pair| pair.1);
        match (std::mem::replace(&mut was_raised, lowered.is_some()), lowered.is_some()) {
            (false, true) => plain.push_str("^("),
            (true, false) => plain.push(')'),
            _ => {}
        }
        match lowered.unwrap_or(character) {
            '·' | '⋅' | '×' | '∗' | '∙' => plain.push('*'),
            '−' | '–' | '‐' | '‑' => plain.push('-'),
            '÷' | '∕' => plain.push('/'),
            '₀'..='₉' => {
                let continues = text[..at].ends_with(|last| matches!(last, '₀'..='₉'));
                let start = if continues && plain.pop().is_some() { "" } else { "_{" };
                plain.push_str(&format!("{start}{}}}", u32::from(character) - u32::from('₀')));
            }
            '$' | '\u{200b}' => plain.push(' '),
            '\\' => {
                let rest = &text[at + 1..];
                let name = rest.get(..rest.bytes().take_while(u8::is_ascii_alphabetic).count().max(1));
                match name.and_then(|name| Some((name.len(), command(name)?))) {
                    Some((len, meaning)) => {
                        plain.push_str(meaning);
                        characters.nth(len - 1);
                    }
                    None => plain.push('\\'),
                }
            }
            other => plain.push(other),
        }
        origins.resize(plain.len(), origin);
    }
    plain.extend(was_raised.then_some(')'));
    (plain, origins)
}
