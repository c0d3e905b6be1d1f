//! The letters of an expression: the Latin ones, and the Greek ones, which also have names. Any may have a subscript.

use std::fmt;

/// A letter as a variable's name, such as k or k_1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Name {
    pub letter: char,
    pub subscript: Option<u32>,
}

impl Name {
    /// Reads the name that starts a plain text, as `k`, `k_1` or `k_{1}`. Returns it with the text after it.
    pub(super) fn read(text: &str) -> Option<(Self, &str)> {
        let letter = text.chars().next().filter(|&first| is_letter(first))?;
        let rest = &text[letter.len_utf8()..];
        Some(match read_subscript(rest) {
            Some((subscript, rest)) => (Self { letter, subscript: Some(subscript) }, rest),
            None => (letter.into(), rest),
        })
    }

    /// The capital of a small Latin letter, and the reverse. A Greek letter has no other case: δ and Δ are two letters.
    pub fn in_other_case(self) -> Self {
        let letter = self.letter;
        let other = if letter.is_ascii_lowercase() { letter.to_ascii_uppercase() } else { letter.to_ascii_lowercase() };
        Self { letter: other, ..self }
    }

    /// Whether this is the other name, in either case.
    pub fn is_like(self, other: impl Into<Self>) -> bool {
        let other = other.into();
        self == other || self.in_other_case() == other
    }

    /// Whether this is the x of `x^241`, which cannot be bound.
    pub fn is_map_variable(self) -> bool {
        self.is_like('x')
    }

    /// The name in ASCII, such as `alpha_1`, which every format can hold.
    pub fn spelled_out(self) -> String {
        let text = self.to_string();
        greek_name(self.letter).map_or(text.clone(), |name| text.replacen(self.letter, name, 1))
    }
}

fn read_subscript(text: &str) -> Option<(u32, &str)> {
    let text = text.strip_prefix('_')?;
    let (digits, rest) = match text.strip_prefix('{') {
        Some(inside) => inside.split_once('}')?,
        None => text.split_at(text.bytes().take_while(u8::is_ascii_digit).count()),
    };
    Some((digits.parse().ok().filter(|_| !digits.starts_with('+'))?, rest))
}

impl From<char> for Name {
    fn from(letter: char) -> Self {
        Self { letter, subscript: None }
    }
}

impl PartialEq<char> for Name {
    fn eq(&self, letter: &char) -> bool {
        *self == Self::from(*letter)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.letter)?;
        self.subscript.map_or(Ok(()), |subscript| write!(f, "_{subscript}"))
    }
}

/// Each Greek letter under its name in LaTeX. The omicron and the capitals that look Latin have none, and Σ is a sum.
#[rustfmt::skip]
pub const GREEK: [(char, &str); 33] = [
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "epsilon"), ('ζ', "zeta"), ('η', "eta"),
    ('θ', "theta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"), ('μ', "mu"), ('ν', "nu"), ('ξ', "xi"), ('π', "pi"),
    ('ρ', "rho"), ('σ', "sigma"), ('τ', "tau"), ('υ', "upsilon"), ('φ', "phi"), ('χ', "chi"), ('ψ', "psi"),
    ('ω', "omega"), ('Γ', "Gamma"), ('Δ', "Delta"), ('Θ', "Theta"), ('Λ', "Lambda"), ('Ξ', "Xi"), ('Π', "Pi"),
    ('Υ', "Upsilon"), ('Φ', "Phi"), ('Ψ', "Psi"), ('Ω', "Omega"),
];

pub(super) fn is_letter(character: char) -> bool {
    character.is_ascii_alphabetic() || greek_name(character).is_some()
}

/// The Greek letter with this name, such as `alpha` or `varphi`.
pub fn greek_named(name: &str) -> Option<char> {
    let name = name.strip_prefix("var").unwrap_or(name);
    GREEK.iter().find(|&&(_, known)| known == name).map(|&(letter, _)| letter)
}

/// The name of a Greek letter, or `None` for any other character.
pub fn greek_name(letter: char) -> Option<&'static str> {
    GREEK.iter().find(|&&(known, _)| known == letter).map(|&(_, name)| name)
}

/// The usual form of a letter that Unicode has in several forms. Any other character stays as it is.
pub(super) fn usual_form(character: char) -> char {
    match character {
        'ℓ' => 'l',
        'ϵ' => 'ε',
        'ϑ' => 'θ',
        'ϕ' => 'φ',
        '\u{b5}' => 'μ',
        other => other,
    }
}
