//! A query together with how the user wrote it.
//!
//! The library's query knows only numbers. The output also shows the letters behind them, and judges a claimed inverse.

use num_bigint::BigInt;

use super::claim::Claim;
use crate::cli::syntax::{Name, Ratio, Sum};
use crate::cli::terminal::Remark;
use crate::query::AnyQuery;

/// A query, with what the output needs to know of how it was written.
pub struct WrittenQuery {
    pub query: AnyQuery,
    /// The value of the output field `r`: the r of a family, the letter r, or else the only letter besides n and p that
    /// has numbers of its own.
    pub parameter: Option<i64>,
    /// The exponent before it is reduced, unless it is a family's.
    pub exponent: Option<Sum>,
    /// The inverse that a row of a batch claims.
    pub claim: Option<Box<Claim>>,
    /// `None` if the query was written with plain whole numbers.
    pub notation: Option<Box<Notation>>,
}

/// The letters and the fraction that a query was written with. They are shown, since kinv may read them otherwise than
/// the user's source does.
#[derive(Default)]
pub struct Notation {
    /// The value of each letter that is bound or used. But n, p and r are here only if an expression uses them.
    pub letters: Vec<ShownLetter>,
    /// Whether the exponent is a formula that comes to 0 or to a power of p, which is seldom what was meant.
    pub has_collapsed: bool,
    /// The value of the exponent, if it is held as a fraction.
    pub fraction: Option<Ratio>,
    /// A line for each sign that the user meant another query.
    pub doubts: Vec<String>,
    pub remarks: Vec<Remark>,
}

pub struct ShownLetter {
    pub name: Name,
    pub value: Ratio,
    /// Whether the words bind it. Otherwise it has its default.
    pub is_given: bool,
}

impl WrittenQuery {
    /// A query that was written with plain numbers.
    pub fn new(query: impl Into<AnyQuery>, parameter: Option<i64>) -> Self {
        Self { query: query.into(), parameter, exponent: None, claim: None, notation: None }
    }

    /// The value of p, or of a letter in the notation, which `--print` may name in either case. An L that is no such
    /// letter is the exponent.
    pub fn letter(&self, name: Name) -> Option<Ratio> {
        let letters = self.notation.as_ref().map_or(&[][..], |notation| &notation.letters);
        let value_of = |name: Name| match letters.iter().find(|letter| letter.name == name) {
            Some(letter) => Some(letter.value.clone()),
            None => (name == 'p').then(|| BigInt::from(self.query.characteristic()).into()),
        };
        let exponent = || self.exponent.clone().filter(|_| name.is_like('L')).map(Ratio::Whole);
        value_of(name).or_else(|| value_of(name.in_other_case())).or_else(exponent)
    }

    /// The notation, which is made if there is none yet.
    pub fn notation_mut(&mut self) -> &mut Notation {
        self.notation.get_or_insert_default()
    }
}
