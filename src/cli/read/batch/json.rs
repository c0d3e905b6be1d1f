//! JSON objects as rows. Values are kept as text, so that no number is rounded.

use std::ops::Range;

use anyhow::{Context, Result, ensure};

/// The keys and values of an object. A nested value is one piece of text.
pub(super) type Members<'a> = Vec<(&'a str, &'a str)>;

/// The text from the next object on, if the line is JSON: one to a line, in an array, or pretty-printed.
pub(super) fn start(line: &str) -> Option<&str> {
    let rest = line.trim_start_matches(|character: char| "[],".contains(character) || character.is_whitespace());
    let inside = rest.strip_prefix('{').map(str::trim_start);
    (rest.is_empty() || inside.is_some_and(|inside| inside.is_empty() || inside.starts_with('"'))).then_some(rest)
}

/// The object that starts `text`, and what follows it. `None` if it is not closed yet.
pub(super) fn object(text: &str) -> Result<Option<(Members<'_>, &str)>> {
    let (mut members, mut depth, mut start, mut colon) = (Vec::new(), 0_u32, 1, None);
    let (mut in_string, mut is_escaped) = (false, false);
    let unquoted = |part: Range<usize>| text[part].trim().trim_matches('"').trim();
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            _ if std::mem::take(&mut is_escaped) => {}
            b'\\' => is_escaped = true,
            b'"' => in_string = !in_string,
            _ if in_string => {}
            b':' if depth == 1 => ensure!(colon.replace(at).is_none(), "this is not valid JSON"),
            b'}' if depth == 1 && text[start..at].trim().is_empty() => return Ok(Some((members, &text[at + 1..]))),
            b',' | b'}' if depth == 1 => {
                let colon = colon.take().context("this is not valid JSON")?;
                let value = unquoted(colon + 1..at);
                members.push((unquoted(start..colon), if value == "null" { "" } else { value }));
                start = at + 1;
                if byte == b'}' {
                    return Ok(Some((members, &text[start..])));
                }
            }
            b'{' | b'[' => depth += 1,
            b'}' | b']' => depth = depth.checked_sub(1).filter(|&depth| depth > 0).context("this is not valid JSON")?,
            _ => {}
        }
    }
    Ok(None)
}
