//! The ways to write a letter that depend on which letters are bound: in the other case, as a Greek name, or as the e
//! that would otherwise start a power of ten.

use std::borrow::Cow;

use smallvec::SmallVec;

use crate::cli::syntax::{Name, greek_named, is_digits, with_letter_e};

/// A few letters, in no order.
type LetterSet = SmallVec<[Name; 6]>;

/// How the expressions of one query spell its letters.
pub struct Spelling {
    bound: LetterSet,
    /// Whether e is a letter, since it is bound or stands alone somewhere.
    has_letter_e: bool,
    /// The small letters that have a meaning even if they are not bound: n, p, q, and any in a formula.
    meaningful: LetterSet,
    /// The small letters that keep their own meaning although their capitals are bound.
    apart: LetterSet,
}

impl Spelling {
    pub(super) fn new<'a>(bound: impl Iterator<Item = Name>, mut texts: impl Iterator<Item = &'a str>) -> Self {
        let bound: LetterSet = bound.collect();
        let has_lone_e = |text: &str| text.split(|c: char| !c.is_alphanumeric()).any(|word| matches!(word, "e" | "E"));
        let has_letter_e = bound.iter().any(|name| name.is_like('e')) || texts.any(has_lone_e);
        Self {
            bound,
            has_letter_e,
            meaningful: ['n', 'p', 'q'].map(Name::from).into_iter().collect(),
            apart: LetterSet::new(),
        }
    }

    /// Completes the spelling with the letters that the parsed expressions have in them. [`Self::letter`] needs this
    /// first. `has_variable` says that a letter with no value is the variable of a formula.
    ///
    /// With Q bound, q is that Q if only one of the two is written. If both are, q keeps its default. So does the
    /// variable k of a formula beside a bound K.
    pub(super) fn observe(&mut self, mentioned: &[Name], has_variable: bool) {
        for &small in mentioned.iter().filter(|name| name.letter.is_ascii_lowercase()) {
            if has_variable {
                self.meaningful.push(small);
            }
            if self.meaningful.contains(&small) && mentioned.contains(&small.in_other_case()) {
                self.apart.push(small);
            }
        }
    }

    /// The letter that `written` stands for: itself if it is bound, and otherwise the same letter in the other case.
    pub(super) fn letter(&self, written: Name) -> Name {
        let other = written.in_other_case();
        let has_own_meaning = self.bound.contains(&written) || self.apart.contains(&written);
        let other_has_meaning = self.bound.contains(&other) || self.meaningful.contains(&other);
        if other_has_meaning && !has_own_meaning { other } else { written }
    }

    /// Whether a letter has neither a value nor a default, in either case.
    pub(super) fn is_free(&self, written: Name) -> bool {
        !self.bound.iter().chain(&self.meaningful).any(|name| name.is_like(written))
    }

    /// The text as the parser needs it: `2e+1` as 2·e + 1 if e is a letter, and `alpha` as α if that is bound.
    pub(super) fn respelled<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if is_digits(text) {
            return text.into();
        }
        let text = if self.has_letter_e { with_letter_e(text).into() } else { Cow::from(text) };
        if self.bound.iter().all(|name| name.letter.is_ascii()) { text } else { self.with_greek_letters(&text).into() }
    }

    fn with_greek_letters(&self, text: &str) -> String {
        let mut respelled = String::new();
        for piece in text.split_inclusive(|character: char| !character.is_ascii_alphabetic()) {
            let name = piece.trim_end_matches(|character: char| !character.is_ascii_alphabetic());
            match greek_named(name)
                .filter(|letter| self.bound.iter().any(|bound| bound.letter == *letter) && !respelled.ends_with('\\'))
            {
                Some(letter) => respelled += &format!("{letter}{}", &piece[name.len()..]),
                None => respelled += piece,
            }
        }
        respelled
    }
}
