//! The three letters that have a role by their names alone. Once the words are compiled, a role is a slot of
//! [`Roles`](super::letters::Roles).

use std::borrow::Cow;

use crate::cli::syntax::Name;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The n of the modulus p^n - 1.
    Degree,
    /// Its p.
    Characteristic,
    /// A family's r.
    Parameter,
}

impl Role {
    pub const ALL: [Self; 3] = [Self::Degree, Self::Parameter, Self::Characteristic];

    pub fn letter(self) -> Name {
        match self {
            Self::Degree => 'n'.into(),
            Self::Characteristic => 'p'.into(),
            Self::Parameter => 'r'.into(),
        }
    }

    /// The flag that binds the letter.
    pub fn flag(self) -> &'static str {
        match self {
            Self::Degree => "n",
            Self::Characteristic => "char",
            Self::Parameter => "r",
        }
    }

    /// The role of a letter, in either case.
    pub fn of(letter: Name) -> Option<Self> {
        Self::ALL.into_iter().find(|role| role.letter().is_like(letter))
    }

    /// The roles that values with no name take in turn, as in `kasami 21 4`: n and then r, unless one `is_taken`.
    pub fn of_unnamed_values(is_taken: impl Fn(Self) -> bool) -> impl Iterator<Item = Self> {
        [Self::Degree, Self::Parameter].into_iter().filter(move |&role| !is_taken(role))
    }
}

/// What messages call a letter.
pub fn name_of(letter: Name) -> Cow<'static, str> {
    if letter == Role::Characteristic.letter() { "the characteristic".into() } else { letter.to_string().into() }
}
