//! What can be seen of a text before it is parsed: the signs that stand outside all brackets, the name of a letter, and
//! the name or the arrow that may come before an exponent.

use super::letter::is_letter;
use super::plain::to_plain;

/// The positions at which `sign` stands outside round and curly brackets.
///
/// A character after a backslash is part of a LaTeX command, as in `\,` and `\(`. It is neither a sign nor a bracket.
pub fn outside_brackets(text: &str, sign: char) -> impl Iterator<Item = usize> {
    let mut depth = 0_usize;
    let mut is_escaped = false;
    text.char_indices().filter_map(move |(at, character)| {
        match character {
            _ if std::mem::take(&mut is_escaped) => {}
            '\\' => is_escaped = true,
            '(' | '{' => depth += 1,
            ')' | '}' => depth = depth.saturating_sub(1),
            _ => return (character == sign && depth == 0).then_some(at),
        }
        None
    })
}

/// The two sides of the first `=` that stands outside brackets.
pub fn split_at_equals(text: &str) -> Option<(&str, &str)> {
    outside_brackets(text, '=').next().map(|at| (text[..at].trim(), text[at + 1..].trim()))
}

/// The letter that the text consists of, in any spelling that an expression takes: `k`, `$k$`, `α`, `\alpha`, `\ell`.
pub fn lone_letter(text: &str) -> Option<char> {
    let letter =
        if text.starts_with(['\\', '$']) || !text.is_ascii() { to_plain(text).0.trim().parse() } else { text.parse() };
    letter.ok().filter(|&letter| is_letter(letter))
}

/// Whether the text is a name with arguments, such as `F(x)` or `e(l,k)`.
pub fn is_name_with_arguments(text: &str) -> bool {
    let plain = to_plain(text).0;
    let Some((name, arguments)) = plain.trim().strip_suffix(')').and_then(|call| call.rsplit_once('(')) else {
        return false;
    };
    let is_argument = |argument: &str| lone_letter(argument.trim()).is_some();
    name.starts_with(char::is_alphabetic) && !name.contains(['+', '-']) && arguments.split(',').all(is_argument)
}

/// The plain text of an exponent, without a name or an arrow before it: `d=`, `e(l,k)=`, `x ↦`.
pub(super) fn without_name(plain: &str) -> &str {
    if let Some((_, image)) = plain.split_once('↦').filter(|(before, _)| before.trim_end().ends_with(['x', 'X'])) {
        return image;
    }
    let is_name = |name: &str| ["d", "L"].contains(&name.trim()) || is_name_with_arguments(name);
    outside_brackets(plain, '=').next().filter(|&at| is_name(&plain[..at])).map_or(plain, |at| &plain[at + 1..])
}
