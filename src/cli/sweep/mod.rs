//! The one or many queries that words state.
//!
//! A [`Sweep`] is compiled once, and does not change. Its *rows* are all points of its axes, each with every exponent.
//! They are made one at a time, so a sweep of any length takes little memory. A single query, and a row of a batch, are
//! sweeps with one row.
//!
//! | File | Job |
//! |---|---|
//! | `points` | the rows, in order |
//! | `query` | the query at one row |
//! | `written_query` | a query, with how the user wrote it |
//! | `survey` | estimates the size of a sweep before it runs |
//! | `range` | the members of a range or a list |
//! | `passed_over` | the rows that state no query |
//! | `claim` | a claimed inverse, as from `--expect` |

mod claim;
mod passed_over;
mod points;
mod query;
pub(crate) mod range;
mod survey;
mod written_query;

use clap::ArgMatches;

use crate::cli::meaning::{
    Coordinate, CountLetter, Doubts, LetterValue, Letters, MAX_COUNT, Meaning, PolynomialInR, Purpose, Role, Scope,
    Subject, Words, WrittenModulus, interpret,
};
use crate::cli::syntax::Name;
use crate::cli::terminal::Result;
use crate::form::family::Family;

pub use claim::{Claim, parse_claim, read_claim};
pub use passed_over::PassedOver;
pub use points::{RowRange, Visit};
pub use query::Detail;
pub use range::parse_window;
pub use survey::Survey;
pub use written_query::{Notation, ShownLetter, WrittenQuery};

pub struct Sweep {
    subject: Subject,
    letters: Letters,
    modulus: WrittenModulus,
    parameter: Option<CountLetter>,
    /// `None` if no row's exponent can be a polynomial in p^r.
    polynomial: Option<PolynomialInR>,
    /// `None` if no row can have any.
    doubts: Option<Doubts>,
    /// Whether an exponent with an inexact `/` stands for a residue. If not, its row is passed over.
    takes_fractions: bool,
}

impl Sweep {
    /// A single query takes a fraction in its exponent, and many rows do so only if they `keep_fractions`.
    pub fn new(Meaning { subject, letters, doubts }: Meaning, keep_fractions: bool) -> Result<Self> {
        let takes_fractions = keep_fractions || !(subject.is_many() || letters.has_range());
        let doubts = (!doubts.is_empty()).then_some(doubts);
        let least_parameter = if subject.is_family_with_r() { 1 } else { -MAX_COUNT };
        let parameter = letters.roles().parameter.map(|slot| CountLetter::new(&letters, slot, least_parameter));
        let polynomial = match &subject {
            Subject::Power(exponent) => PolynomialInR::new(exponent, &letters),
            _ => None,
        };
        Ok(Self {
            modulus: WrittenModulus::new(&letters)?,
            parameter,
            polynomial,
            subject,
            letters,
            doubts,
            takes_fractions,
        })
    }

    /// Reads the arguments of `command`, which is the name of a family, or else `exp`.
    pub fn of_arguments(command: &str, arguments: &ArgMatches) -> Result<Self> {
        let words = Words::of_arguments(Family::find(command), arguments)?;
        Self::new(interpret(words, Purpose::Inverse)?, arguments.get_flag("fractions"))
    }

    pub fn subject(&self) -> &Subject {
        &self.subject
    }

    pub fn letters(&self) -> &Letters {
        &self.letters
    }

    /// Whether there is no range, no list and no `all`.
    pub fn is_single(&self) -> bool {
        !self.subject.is_many() && !self.letters.has_range()
    }

    /// Whether p is known to be 2 for every row.
    pub fn is_binary(&self) -> bool {
        self.modulus.is_binary()
    }

    /// Whether p is 2 only by default, where another could be meant. A family has no other.
    pub fn assumes_binary(&self) -> bool {
        self.letters.assumed().p && self.subject.family().is_none()
    }

    pub fn scope<'a>(&'a self, point: &'a [Coordinate]) -> Scope<'a> {
        Scope::new(&self.letters, point)
    }

    /// The letters that have numbers of their own and are no part of the field's size, in the order of the sweep.
    pub fn own_letters(&self) -> Vec<Name> {
        let roles = self.letters.roles();
        let of_field = [Some(roles.degree), Some(roles.characteristic), roles.field_size];
        let own = self.letters.axes().iter().filter(|axis| !of_field.contains(&Some(axis.slot)));
        // Beside a stated modulus, a letter n gives way to the field of that name.
        own.map(|axis| self.letters[axis.slot].name).filter(|&name| name != Role::Degree.letter()).collect()
    }

    /// `n = 7`, and so on for each axis.
    pub fn describe(&self, point: &[Coordinate]) -> Vec<String> {
        let text = |slot| match self.scope(point).value_of(slot)? {
            LetterValue::Count(count) => Some(format!("{} = {count}", self.letters[slot].name)),
            LetterValue::Formula(formula) => Some(format!("{} = {}", self.letters[slot].name, formula.text)),
        };
        self.letters.axes().iter().filter_map(|axis| text(axis.slot)).collect()
    }
}
