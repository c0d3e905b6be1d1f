//! What can be seen of a text before it is parsed: the signs that stand outside all brackets, the name of a letter, and
//! the name or the arrow that may come before an exponent.

use super::letter::Name;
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

/// The letter that the text consists of, in any spelling that an expression takes: `k`, `$k$`, `α`, `\alpha`, `k_{1}`.
pub fn lone_letter(text: &str) -> Option<Name> {
    let whole = |plain: &str| Name::read(plain).filter(|(_, rest)| rest.is_empty()).map(|(name, _)| name);
    if text.starts_with(['\\', '$']) || !text.is_ascii() { whole(to_plain(text).0.trim()) } else { whole(text) }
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

/// Takes a name or an arrow off the plain text of an exponent: `d=`, `e(l,k)=`, `f(t)=`, `z ↦`. Returns the variable that
/// stood there, if there was just one, and the text that is left.
pub(super) fn without_name(plain: &str) -> (Option<Name>, &str) {
    if let Some((before, image)) = plain.split_once('↦') {
        // The map may have a name too, as in `F: x ↦`.
        let before = before.trim_end();
        let last_word = before.rsplit([' ', ':']).next().and_then(lone_letter);
        if let Some(variable) = last_word.or(before.ends_with(['x', 'X']).then_some('x'.into())) {
            return (Some(variable), image);
        }
    }
    let is_name = |name: &str| ["d", "L"].contains(&name.trim()) || is_name_with_arguments(name);
    let Some(at) = outside_brackets(plain, '=').next().filter(|&at| is_name(&plain[..at])) else {
        return (None, plain);
    };
    let argument = plain[..at].trim_end().strip_suffix(')').and_then(|call| call.rsplit_once('('));
    (argument.and_then(|(_, argument)| lone_letter(argument.trim())), &plain[at + 1..])
}
