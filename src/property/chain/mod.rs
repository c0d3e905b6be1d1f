//! A short program for y = x^L. Computing an inverse does not depend on this module.
//!
//! ```text
//! pieces (repeats and literal digits) -> search (blocks for the literals) -> horner -> program (variables) -> check
//! ```
//!
//! `matrix` is a rival way from a closed form, for exponents that count modulo 2^n - 1.

mod builder;
mod check;
mod counts;
mod horner;
mod matrix;
mod pieces;
mod program;
mod search;

pub(crate) use builder::Step;
pub(crate) use check::CheckedChain;
pub(crate) use program::{Naming, Variable};
pub(crate) use search::MULTIPLICATION;

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use num_bigint::BigUint;

use crate::form::shifted::Shifted;
use crate::form::{Derivation, Origin};
use crate::number::{MAX_BIGINT_BITS, Residue, require_memory, sub_mod};
use crate::pattern::Pattern;
use crate::query::{AnyInverse, AnyQuery, Error, Inverse, Method, Query};
use builder::{Chain, count_steps};
use check::Target;
use matrix::{Rows, by_matrix, spelt_length};
use pieces::{Piece, Stretch};
use program::Program;

/// The most digits outside long repeats, and the longest period.
pub(crate) const MAX_CHAIN_BITS: u64 = 1 << 18;

/// The peak, in bytes for each such digit, of the rival chains and the text of the best.
const PEAK_PER_DIGIT: u64 = 320;

/// The peak, in bytes for each digit of a whole exponent, of looking for its repeats.
const PEAK_PER_SCANNED_DIGIT: u64 = 3;

const TOO_LONG: &str = "a chain is limited to 2^18 bits outside its long repeats, and to a period of that length";

/// What to look for.
#[derive(Clone, Copy)]
pub(crate) struct Goal<'a> {
    /// In the unit of [`MULTIPLICATION`].
    pub(crate) square_cost: u64,
    /// How many times as long as usual to search. With 0, only sliding windows are tried.
    pub(crate) effort: u64,
    pub(crate) naming: Naming,
    pub(crate) progress: &'a (dyn Fn(f64) + Sync),
}

impl Goal<'_> {
    /// Fewer multiplications settle a tie, since in practice a squaring is a little cheaper.
    fn rank(&self, chain: &Chain) -> (u128, u64) {
        let (multiplications, squarings) = count_steps(chain.0.iter().copied());
        (u128::from(MULTIPLICATION * multiplications) + u128::from(self.square_cost) * squarings, multiplications)
    }

    fn cheapest(&self, chains: impl IntoIterator<Item = Chain>) -> Option<Chain> {
        chains.into_iter().min_by_key(|chain| self.rank(chain))
    }

    fn checked(&self, chain: Option<Chain>, target: &Target) -> Result<CheckedChain> {
        Ok(check::checked(Program::new(&chain.context(TOO_LONG)?, self.naming), target)?)
    }

    /// The best of the search and of the sliding windows.
    fn of_pieces(&self, pieces: &[Piece]) -> Option<Chain> {
        let mut words = BTreeMap::new();
        for piece in pieces {
            if let Piece::Repeat(repeat) = piece
                && !words.contains_key(&repeat.word)
            {
                // There may be thousands of words, so only the first gets a search.
                let goal = Self { effort: if words.is_empty() { self.effort } else { 0 }, ..*self };
                let first_one = repeat.word.iter().position(|&digit| digit)?;
                words.insert(&repeat.word, goal.of_digits(&repeat.word[first_one..])?);
            }
        }
        let literals = horner::literals_of(pieces);
        let searched = (literals.len() > 1).then(|| search::by_annealing(&literals, self)).into_iter().flatten();
        let widths = (1..=(literals.len() + 64).ilog2() as usize).rev().take(10);
        let rivals = searched.chain(widths.map(|width| search::by_window(&literals, width)));
        self.cheapest(rivals.map(|sums| horner::assemble(pieces, &sums, &words)))
    }

    fn of_stretches(&self, stretches: &[Stretch]) -> Option<Chain> {
        self.of_pieces(&pieces::pieces_of(stretches)?)
    }

    /// The digits start with a one.
    fn of_digits(&self, digits: &[bool]) -> Option<Chain> {
        let cut = pieces::pieces_of(&pieces::stretches_of_digits(digits));
        let is_worth_trying_uncut =
            digits.len() as u64 <= MAX_CHAIN_BITS && !matches!(cut.as_deref(), Some([Piece::Literal { .. }]));
        let uncut = is_worth_trying_uncut.then(|| Piece::literal(digits, 0)).flatten().map(|piece| vec![piece]);
        self.cheapest(uncut.into_iter().chain(cut).filter_map(|pieces| self.of_pieces(&pieces)))
    }

    fn of_value(&self, value: &BigUint) -> Result<Option<Chain>> {
        require_memory(PEAK_PER_DIGIT * value.bits().min(MAX_CHAIN_BITS) + PEAK_PER_SCANNED_DIGIT * value.bits())?;
        Ok(self.of_digits(&pieces::digits_of(value)))
    }

    /// A chain for exactly this positive number, which may be too long to write out.
    pub(crate) fn chain_of_runs(&self, number: &Residue) -> Result<CheckedChain> {
        if number.bits() <= MAX_BIGINT_BITS {
            return self.chain_of_value(&number.value()?);
        }
        require_memory(PEAK_PER_DIGIT * MAX_CHAIN_BITS)?;
        let has_few_runs = number.ones.len() as u64 <= MAX_CHAIN_BITS;
        let chain = has_few_runs.then(|| self.of_stretches(&pieces::stretches_of_runs(number))).flatten();
        self.checked(chain, &Target::Runs(number))
    }

    /// A chain for exactly this positive number.
    pub(crate) fn chain_of_value(&self, value: &BigUint) -> Result<CheckedChain> {
        self.checked(self.of_value(value)?, &Target::Value(value))
    }

    /// A chain for an inverse. If it comes from a closed form's matrix, its exponent is right only modulo 2^n - 1.
    pub(crate) fn chain_of_inverse(&self, query: &dyn AnyQuery, solution: &dyn AnyInverse) -> Result<CheckedChain> {
        let n = query.n();
        let derivation = solution.binary().and_then(short_derivation);
        let rows = derivation.as_ref().and_then(|derivation| rows_of(derivation, n, query.r()));
        require_memory(PEAK_PER_DIGIT * rows.as_ref().map_or(0, spelt_digits))?;

        let value = (query.width() <= MAX_BIGINT_BITS).then(|| solution.value()).transpose()?;
        // A family's member with a small r is a small exponent too, and as such has its digits in natural order.
        let long_member = query.binary().filter(|query| value.is_none() && query.r().is_some());
        let plain_derivation = long_member.map(as_plain_exponent).transpose()?.flatten();
        let plain_rows = plain_derivation.as_ref().and_then(|derivation| rows_of(derivation, n, None));
        let natural_row = plain_rows.iter().chain(&rows).find_map(Rows::in_natural_order);

        let exact = self.exact_rival(value.as_ref(), natural_row)?;
        let cyclic = rows.as_ref().map(|rows| cyclic_rival(rows, value.as_ref()));
        let cheapest = exact.into_iter().chain(cyclic).min_by_key(|(chain, _)| self.rank(chain));
        let (chain, target) = cheapest.context(TOO_LONG)?;
        self.checked(Some(chain), &target)
    }

    /// A chain for the inverse itself: from its value or, past the bigint limit, from its digits in natural order.
    fn exact_rival<'a>(&self, value: Option<&'a BigUint>, row: Option<&'a [Pattern]>) -> Result<Option<Rival<'a>>> {
        Ok(match (value, row) {
            (Some(value), _) => self.of_value(value)?.map(|chain| (chain, Target::Value(value))),
            (None, Some(row)) => {
                let chain = pieces::stretches_of_row(row).and_then(|stretches| self.of_stretches(&stretches));
                chain.map(|chain| (chain, Target::Row(row)))
            }
            (None, None) => None,
        })
    }
}

/// A chain, and what it is to be checked against if it is the cheapest.
type Rival<'a> = (Chain, Target<'a>);

/// The chain of the r-matrix. It is held against the inverse's value wherever that can be afforded.
fn cyclic_rival<'a>(rows: &'a Rows<'a>, value: Option<&'a BigUint>) -> Rival<'a> {
    let chain = by_matrix(rows);
    let is_affordable = rows.n.saturating_mul(chain.0.len() as u64) <= check::MAX_EXACT_WORK;
    let target = match value {
        Some(value) if is_affordable || rows.n <= MAX_CHAIN_BITS => Target::CyclicValue { value, n: rows.n },
        _ => Target::CyclicRows(rows),
    };
    (chain, target)
}

fn short_derivation(inverse: &Inverse) -> Option<Derivation> {
    (inverse.unwritten_digits() <= MAX_CHAIN_BITS).then(|| inverse.derivation()).flatten()
}

/// The closed form that the exponent would get if it were given by its value, as long as that needs no long period.
fn as_plain_exponent(query: &Query) -> Result<Option<Derivation>> {
    let parts: Vec<_> = query.exponent().terms().iter().map(|term| (term.sign.into(), term.shift)).collect();
    let plain = Query::sum(&parts, query.n())?;
    if plain.exponent().bits() > u64::BITS.into() {
        return Ok(None);
    }
    match plain.invert_by(Method::ClosedForm) {
        Err(Error::NoClosedForm | Error::Limit(_)) => Ok(None),
        inverse => Ok(short_derivation(&inverse?)),
    }
}

/// The closed form's matrix, or `None` if its runs spell out too many digits.
///
/// Entry (i, j) of an r-matrix is digit i - jr, so the step between columns is -r. Without an r, it is 1.
fn rows_of(derivation: &Derivation, n: u64, r: Option<u64>) -> Option<Rows<'_>> {
    let r = if let Origin::Shifted(Shifted { member, .. }) = derivation.origin { Some(member.r) } else { r };
    let rows = Rows { n, step: r.filter(|&r| r > 0).map_or(1, |r| sub_mod(0, r % n, n)), groups: &derivation.inverse };
    (spelt_digits(&rows) <= MAX_CHAIN_BITS).then_some(rows)
}

fn spelt_digits(rows: &Rows) -> u64 {
    rows.groups.iter().map(|group| spelt_length(&group.entries)).sum()
}

#[cfg(test)]
mod tests;
