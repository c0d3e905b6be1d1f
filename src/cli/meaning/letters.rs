//! The letters of a query, once its words are compiled. Nothing here changes afterwards.
//!
//! Each letter has a [`Slot`], by which expressions and roles refer to it. A letter that has numbers of its own, as
//! opposed to a formula, is an *axis*. A sweep is a nest of loops, one for each axis, and a *point* gives each a value.

use std::ops::Index;

use smallvec::SmallVec;

use super::spelling::Spelling;
use crate::cli::syntax::{Expression, Mention, Name, Selection, Slot};

pub struct Letters {
    /// By slot: first those that the words bind, in the order of the words.
    pub(super) all: Vec<Letter>,
    /// The outermost first. The range of an inner axis may use outer ones, as in `n=5..9 r=1..n-1`.
    pub(super) axes: Vec<Axis>,
    pub(super) roles: Roles,
    pub(super) assumed: Assumed,
    /// The letters whose values are shown beside the answer.
    pub(super) shown: Vec<Slot>,
    /// Whether some letter has a range or a list.
    pub(super) has_range: bool,
    /// Whether `--modulus` is given.
    pub(super) has_stated_modulus: bool,
    /// The letters n and p, where the words bind one that the stated modulus gives too. Each has the slot of its role.
    pub(super) restated: Vec<(Slot, Slot)>,
    pub(super) spelling: Spelling,
}

pub struct Letter {
    pub name: Name,
    pub(super) binding: Binding,
    /// Whether the words bind it. Otherwise it has a default, or no value.
    pub is_given: bool,
    /// Whether the answer depends on it.
    pub is_used: bool,
    /// How many axes must have their values before it has its own.
    pub axes_needed: usize,
}

pub(super) enum Binding {
    /// No value. In `kinv formula` this is the variable, and anywhere else it is an error to use it.
    Free,
    /// An expression, which is evaluated wherever the letter is used.
    Formula(Expression),
    /// The value of the axis at this level.
    Axis(usize),
}

/// A letter with numbers of its own: one number, a range or a list.
pub struct Axis {
    pub slot: Slot,
    /// The values up to 10^18.
    pub counts: Selection,
    /// Those above, ascending. Only a list of characteristics can have them.
    pub long_primes: Vec<Expression>,
}

/// The value of one axis.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Coordinate {
    Count(i64),
    /// The entry of [`Axis::long_primes`] with this index.
    LongPrime(usize),
}

/// The value of each axis, the outermost first. While a point is being built, it has only the outer axes.
pub type Point = SmallVec<[Coordinate; 2]>;

/// The letters that a query needs, whatever they are called.
#[derive(Clone, Copy)]
pub struct Roles {
    /// The n of the modulus p^n - 1.
    pub degree: Slot,
    /// Its p.
    pub characteristic: Slot,
    /// The r of a family, and the output field `r`.
    pub parameter: Option<Slot>,
    /// The letter q, if p and n are taken from it.
    pub field_size: Option<Slot>,
}

/// The values that the words leave to a default.
#[derive(Clone, Copy)]
pub struct Assumed {
    /// The characteristic is 2.
    pub p: bool,
    /// n is 1, or a multiple of the family's r.
    pub n: bool,
    /// The family's r is another letter, or a fraction of n.
    pub r: bool,
}

impl Index<Slot> for Letters {
    type Output = Letter;

    fn index(&self, Slot(slot): Slot) -> &Letter {
        &self.all[slot]
    }
}

impl Letters {
    pub fn axes(&self) -> &[Axis] {
        &self.axes
    }

    pub fn roles(&self) -> Roles {
        self.roles
    }

    pub fn assumed(&self) -> Assumed {
        self.assumed
    }

    pub fn shown(&self) -> &[Slot] {
        &self.shown
    }

    pub fn has_range(&self) -> bool {
        self.has_range
    }

    pub fn mention(&self, slot: Slot) -> Mention {
        Mention { name: self[slot].name, slot: Some(slot) }
    }

    /// The letter that `written` stands for, which may be in the other case.
    pub(super) fn find(&self, written: Name) -> Mention {
        let name = self.spelling.letter(written);
        Mention { name, slot: self.all.iter().position(|letter| letter.name == name).map(Slot) }
    }

    /// The letters that the words bind, but that nothing uses.
    pub(super) fn unused(&self) -> impl Iterator<Item = Name> {
        self.all.iter().filter(|letter| letter.is_given && !letter.is_used).map(|letter| letter.name)
    }

    /// Whether this letter of the words is unused. The words N, R and P may have become small letters.
    pub fn is_unused(&self, written: Name) -> bool {
        self.unused().any(|unused| unused == self.spelling.letter(written))
    }
}
