//! Decides what the words of a query mean, for `exp`, the families, `formula`, `chain` and each row of a batch.
//!
//! A *query* is one exponent with its modulus p^n - 1. A *letter* is a variable such as the t of `n=2t+1`. The words
//! are compiled once, by the rules of the section "Letters" of docs/notation.md:
//!
//! ```text
//! arguments, or a row's cells -> Words -> a Subject and its Letters
//! ```
//!
//! | File | Job |
//! |---|---|
//! | `words` | the words as text: which bind a letter, and which are values with no name |
//! | `role` | n, p and r, the letters that have a role by their names |
//! | `spelling` | a letter in the other case, or by its Greek name |
//! | `draft`, `rules` | parse the words, and decide the parameter, the defaults and the order of the letters |
//! | `letters`, `subject`, `doubt` | the result: each letter with its value, the exponent, and what may be a slip |
//! | `scope` | evaluates an expression, once the ranges have given their letters a value |
//! | `written_modulus`, `modulus` | p^n - 1 in letters, and as a number with exponents and fractions modulo it |
//! | `known_primes` | remembers which characteristics have passed the primality test |
//! | `chain` | the exponent of `kinv chain` |
//! | `formula`, `symbolic` | the exponent and n of `kinv formula`, as polynomials |
//! | `polynomial_in_r` | the F for which an exponent is F(p^r) |

mod chain;
mod doubt;
mod draft;
mod formula;
pub(crate) mod known_primes;
mod letters;
mod modulus;
mod polynomial_in_r;
mod role;
mod rules;
mod scope;
mod spelling;
mod subject;
mod symbolic;
mod words;
mod written_modulus;

pub use chain::ChainExponent;
pub use doubt::Doubts;
pub use formula::FormulaQuery;
pub use letters::{Axis, Coordinate, Letters, Point};
pub use modulus::{Modulus, invert_divisor};
pub use polynomial_in_r::PolynomialInR;
pub use role::{Role, name_of};
pub use rules::{Meaning, Purpose, interpret};
pub use scope::{CountLetter, LetterValue, MAX_COUNT, Scope};
pub use subject::Subject;
pub use symbolic::NO_FRACTIONS;
pub use words::{EXPONENT_LETTERS, MAX_LETTERS, Words, as_binding, as_letter, given, gives_n};
pub use written_modulus::{WrittenModulus, odd_prime};

/// The letters that these bindings give, for tests of expressions.
#[cfg(test)]
pub fn letters_for_tests(bindings: &[(char, i64)]) -> Letters {
    let mut words = Words::default();
    words.values.push("1".into());
    words.may_use_any = true;
    bindings.iter().for_each(|(letter, value)| words.bind((*letter).into(), &value.to_string()).unwrap());
    interpret(words, Purpose::Chain).unwrap().letters
}
