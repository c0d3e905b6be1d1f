//! Decides what the words of a query mean, for `exp`, the families, `formula`, `chain` and each row of a batch.
//!
//! [`Statement::new`] applies the rules of the section "Letters" of docs/notation.md:
//!
//! | Rule | Where |
//! |---|---|
//! | 1. binding, and 2. the exponent | `words` |
//! | 3. spelling | `spelling` |
//! | 4. the parameter | `rules` |
//! | 5. the defaults of p and q | [`default_of`] |
//! | 6. the default of n | `rules` |
//! | 7. unused letters | `rules`, and [`Statement::require_all_used`] |
//! | 8. doubts | `doubt` |
//!
//! `value` holds the words once they are parsed.

pub(crate) mod axes;
pub(crate) mod chain;
pub(crate) mod claim;
mod doubt;
pub(crate) mod formula;
pub(crate) mod known_primes;
pub(crate) mod modulus;
pub(crate) mod passed_over;
pub(crate) mod range;
mod rules;
pub(crate) mod scope;
mod spelling;
pub(crate) mod symbolic;
pub(crate) mod template;
mod value;
mod words;
pub(crate) mod written_query;

use std::borrow::Cow;
use std::sync::LazyLock;

use crate::cli::syntax::Expression;
use crate::cli::terminal::{Result, Stop};
use axes::Axis;
use scope::{Definition, Scope};

pub use axes::Point;
pub use claim::{Claim, read_claim};
pub use doubt::Doubts;
pub use formula::FormulaQuery;
pub use passed_over::{PassedOver, Visit};
pub use range::parse_window;
pub use spelling::{Spelling, other_case};
pub use symbolic::NO_FRACTIONS;
pub use value::Subject;
pub use words::{EXPONENT_LETTERS, Words, as_binding, as_letter, given};
pub use written_query::WrittenQuery;

pub const N_IS_MISSING: &str = "n is missing; write --n N, or n=N";

/// What the words are read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// An inverse, which needs a modulus. Only here can a range or a list have a meaning.
    Inverse,
    /// A chain, which needs a modulus only for some exponents.
    Chain,
    /// A formula, in which one letter has no value. That may be n, or a family's r.
    Formula,
}

/// The values that the words leave to a default.
#[derive(Clone, Copy, Default)]
pub struct Assumed {
    /// The characteristic is 2.
    pub p: bool,
    /// n is 1, or a multiple of the family's r.
    pub n: bool,
    /// The family's r is another letter, or a fraction of n.
    pub r: bool,
}

/// What the words of a query mean.
pub struct Statement {
    pub subject: Subject,
    /// The letters that are bound to an expression. An unused letter is among them if its value can be parsed.
    pub definitions: Vec<Definition>,
    /// For an inverse, the letters that have numbers of their own, in the order in which they were given.
    pub axes: Vec<Axis>,
    /// The letter q or Q, if it gives p and n.
    pub field_size: Option<char>,
    /// The letter whose value is the output field `r`, and the r of a family.
    pub parameter: Option<char>,
    /// The letters whose values are shown: those that are used, but n, p and r only if an expression has them.
    pub shown: Vec<char>,
    /// The letters that are bound, but that nothing uses.
    pub unused: Vec<char>,
    /// Whether there is no range, no list and no `all`.
    pub is_single: bool,
    pub assumed: Assumed,
    pub spelling: Spelling,
    pub doubts: Doubts,
    /// Why the value of an unused letter could not be parsed.
    unread: Option<Stop>,
}

/// The meaning of a letter that is not bound: p is 2, and q is p^n.
pub fn default_of(letter: char) -> Option<&'static Expression> {
    static DEFAULTS: LazyLock<[Definition; 2]> = LazyLock::new(|| [('p', "2"), ('q', "p^n")].map(rule));
    DEFAULTS.iter().find(|(name, _)| *name == letter).map(|(_, value)| value)
}

/// A definition that kinv itself supplies.
fn rule((letter, text): (char, &str)) -> Definition {
    (letter, Expression::parse(name_of(letter), text).expect("a default is an expression"))
}

/// What messages call a letter.
pub fn name_of(letter: char) -> Cow<'static, str> {
    match letter {
        'p' => "the characteristic".into(),
        'n' => "n".into(),
        'r' => "r".into(),
        _ => letter.to_string().into(),
    }
}

impl Statement {
    pub fn new(words: Words, purpose: Purpose) -> Result<Self> {
        rules::apply(words, purpose)
    }

    /// Refuses a letter that nothing uses, since that is probably a slip.
    pub fn require_all_used(self) -> Result<Self> {
        let statement = self.require_all_readable()?;
        match statement.unused.first() {
            Some(&letter) => Err(Stop::refused(nothing_uses(letter))),
            None => Ok(statement),
        }
    }

    /// Refuses a value that cannot be parsed, even if nothing uses its letter.
    pub fn require_all_readable(mut self) -> Result<Self> {
        self.unread.take().map_or(Ok(self), Err)
    }

    /// Whether this letter of the words is unused. The words N, R and P may have become small letters.
    pub fn is_unused(&self, written: char) -> bool {
        self.unused.contains(&self.spelling.letter(written))
    }

    pub fn scope(&self) -> Scope<'_> {
        Scope { definitions: &self.definitions, values: &[] }
    }

    /// Whether the words give n or p, and so name a field.
    pub fn has_field(&self) -> bool {
        self.definitions.iter().any(|(letter, _)| "np".contains(*letter))
    }
}

pub fn nothing_uses(letter: char) -> String {
    format!("{letter} is given, but nothing uses it")
}
