//! A query as it was asked.

use num_bigint::{BigInt, BigUint};

use super::claim::Claim;
use super::expression::Ratio;
use crate::query::AnyQuery;

pub struct WrittenQuery {
    pub query: Box<dyn AnyQuery>,
    /// The field r: a family's r, the letter r, or else the only letter that has numbers of its own.
    pub parameter: Option<i64>,
    /// The exponent, if it is one of a sweep over them.
    pub listed: Option<BigInt>,
    pub claim: Option<Box<Claim>>,
    /// `None` if it was written with plain numbers.
    pub notation: Option<Box<Notation>>,
}

/// How a query was written, where that could mean something else than the user had in mind.
pub struct Notation {
    /// Those that were bound, and n, p and q if an expression uses them.
    pub letters: Vec<(char, Ratio)>,
    /// Whether q was left to mean p^n.
    pub has_default_q: bool,
    /// Whether the exponent is an expression in letters.
    pub is_formula: bool,
    /// The value of the exponent, if it is held as a fraction.
    pub fraction: Option<Ratio>,
}

impl WrittenQuery {
    pub fn new(query: impl AnyQuery + 'static, parameter: Option<i64>) -> Self {
        Self::boxed(Box::new(query), parameter)
    }

    pub(super) fn boxed(query: Box<dyn AnyQuery>, parameter: Option<i64>) -> Self {
        let parameter = query.r().map(|r| r as i64).or(parameter);
        Self { query, parameter, listed: None, claim: None, notation: None }
    }

    /// A capital that is not bound is its small letter.
    pub fn letter(&self, name: char) -> Option<Ratio> {
        let letters = self.notation.as_ref().map_or(&[][..], |notation| &notation.letters);
        match letters.iter().find(|(letter, _)| *letter == name) {
            Some((_, value)) => Some(value.clone()),
            None if name == 'p' => Some(BigInt::from(self.query.characteristic()).into()),
            None if name.is_ascii_uppercase() => self.letter(name.to_ascii_lowercase()),
            None => None,
        }
    }

    /// Whether the exponent is a formula that comes to 0 or to a power of p, which is seldom what was meant.
    pub fn has_collapsed(&self) -> bool {
        self.notation.as_ref().is_some_and(|notation| notation.is_formula)
            && self.query.exponent_degree() <= BigUint::ONE
    }
}
