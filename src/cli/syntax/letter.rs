//! The characters that are letters in an expression: the Latin ones, and the Greek ones, which also have names.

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

/// Whether the letter is the x of `x^241`, which cannot be bound.
pub fn is_map_variable(letter: char) -> bool {
    letter.eq_ignore_ascii_case(&'x')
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
