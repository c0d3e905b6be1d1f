//! Addition chains: short programs of multiplications and squarings for y = x^L.
//!
//! A [`Goal`] says what a squaring costs and how long to search, and finds the chain for an exponent or an inverse. The
//! result is a [`CheckedChain`], whose [`Step`]s have been run on exponents to confirm that they give x^L. A small
//! exponent gets the cheapest chain there is, and any other the cheapest that the search finds.

// docs/chains.md describes the chains. This file makes several candidates for an exponent, and keeps the cheapest. A
// small exponent's comes from `shortest`. Most others are made in these steps:
//
// 1. `pieces` cuts the digits into long repeats and the *literal* digits between them.
// 2. `search` writes the literal digits as a sum of few shifted segments.
// 3. `horner` joins those sums and the repeats into one chain.
//
// For an inverse with a closed form, `matrix` makes one more candidate, which is right modulo 2^n - 1. Last, `program`
// gives the cheapest chain its variables, and `check` runs it on exponents.

mod builder;
mod check;
mod counts;
mod goal;
mod horner;
mod matrix;
mod pieces;
mod program;
mod r_matrix;
mod search;
mod shortest;

pub use builder::Step;
pub use check::CheckedChain;
pub use goal::Goal;
pub(crate) use pieces::MAX_CHAIN_BITS;
pub(crate) use program::Naming;
pub use program::Variable;

use std::collections::HashMap;

use num_bigint::BigUint;

use crate::form::shifted::Shifted;
use crate::form::{Derivation, Origin};
use crate::number::{Residue, sub_mod};
use crate::pattern::Pattern;
use crate::query::{AnyInverse, AnyQuery, Error, Inverse, Method, Query, Result};
use crate::system::{Limit, MAX_BIGINT_BITS, require_bigint, require_memory};
use builder::Chain;
use check::Target;
use counts::CountChains;
use goal::Methods;
use matrix::by_matrix;
use pieces::{Digits, Piece, Stretch};
use program::Program;
use r_matrix::RMatrix;
use shortest::MAX_SHORTEST;

/// The peak memory of the candidate chains and the text of the best, in bytes for each digit outside long repeats.
const PEAK_PER_DIGIT: u64 = 320;

/// The peak memory of looking for an exponent's repeats, in bytes for each of its digits.
const PEAK_PER_SCANNED_DIGIT: u64 = 3;

/// The most literal digits and digits of words for which each candidate is put together in several ways.
const MAX_REASSEMBLED: usize = 1 << 14;

impl Goal {
    /// Gives a chain its variables, and checks it against the target. A `chain` of `None` means that the exponent was
    /// too long, and gives that error.
    fn finish(&self, chain: Option<Chain>, target: &Target) -> Result<CheckedChain> {
        let program = Program::new(&chain.ok_or(Limit::Chain)?, self.naming);
        #[cfg(test)]
        let program =
            if crate::system::fault::Fault::ChainStep.is_planted() { tests::spoilt(&program) } else { program };
        Ok(check::check(program, target)?)
    }

    /// A chain for the word of each repeat among the pieces.
    fn of_words<'p>(&self, pieces: &'p [Piece], methods: Methods) -> Option<HashMap<&'p Digits, Chain>> {
        let mut words = HashMap::new();
        for piece in pieces {
            if let Piece::Repeat(repeat) = piece
                && !words.contains_key(&repeat.word)
            {
                // There may be thousands of words, so only the first gets a search.
                let goal = Self { effort: if words.is_empty() { self.effort } else { 0 }, ..*self };
                let first_one = repeat.word.iter().position(|&digit| digit)?;
                words.insert(&repeat.word, goal.of_digits(&repeat.word[first_one..], methods)?);
            }
        }
        Some(words)
    }

    /// The cheapest chain for the pieces, from annealing or from sliding windows of up to ten widths.
    fn of_pieces(&self, pieces: &[Piece], methods: Methods) -> Option<Chain> {
        let literals = horner::literals_of(pieces);
        let words = self.of_words(pieces, Methods::Segments)?;
        let len = literals.len() + words.keys().map(|word| word.len()).sum::<usize>();
        let has_choices = methods == Methods::All && self.effort > 0 && !words.is_empty() && len <= MAX_REASSEMBLED;

        // A cheaper chain for a word or for a count may share fewer values with the rest, so each way is tried.
        let mut ways = vec![(words.clone(), CountChains::by_continued_fractions())];
        if has_choices {
            ways.push((words, CountChains::by_search()));
            ways.push((self.of_words(pieces, Methods::All)?, CountChains::by_search()));
        }
        let annealed = (literals.len() > 1).then(|| search::by_annealing(&literals, self, methods));
        // A window wider than the logarithm of the length does not repay its table. Short digits still try six widths.
        let widths = (1..=(literals.len() + 64).ilog2() as usize).rev().take(10);
        let windowed = widths.map(|width| search::by_window(&literals, width));
        let assemble = |sums| {
            Vec::from_iter(ways.iter_mut().map(|(words, counts)| horner::assemble(pieces, &sums, words, counts)))
        };
        self.cheapest(annealed.into_iter().flatten().chain(windowed).flat_map(assemble), methods)
    }

    /// The cheapest chain for the stretches. `None` if they are past the limits of [`pieces::pieces_of`].
    fn of_stretches(&self, stretches: &[Stretch]) -> Option<Chain> {
        self.of_pieces(&pieces::pieces_of(stretches)?, Methods::All)
    }

    /// The cheapest chain for digits that start with a one, with their repeats cut out or left in.
    fn of_digits(&self, digits: &[bool], methods: Methods) -> Option<Chain> {
        let append = |value: u32, &digit| Some(2 * value + u32::from(digit)).filter(|&value| value <= MAX_SHORTEST);
        if methods == Methods::All
            && self.effort > 0
            && let Some(small) = digits.iter().try_fold(0, append)
        {
            return Some(self.shortest(small));
        }
        let cut = pieces::pieces_of(&pieces::stretches_of_digits(digits));
        let is_worth_trying_uncut =
            digits.len() as u64 <= MAX_CHAIN_BITS && !matches!(cut.as_deref(), Some([Piece::Literal { .. }]));
        let uncut = if is_worth_trying_uncut { Piece::literal(digits, 0).map(|piece| vec![piece]) } else { None };
        self.cheapest(uncut.into_iter().chain(cut).filter_map(|pieces| self.of_pieces(&pieces, methods)), methods)
    }

    /// The cheapest chain for a positive number. `None` if it has too many digits outside long repeats.
    fn of_value(&self, value: &BigUint) -> Result<Option<Chain>> {
        require_memory(PEAK_PER_DIGIT * value.bits().min(MAX_CHAIN_BITS) + PEAK_PER_SCANNED_DIGIT * value.bits())?;
        Ok(self.of_digits(&pieces::digits_of(value), Methods::All))
    }

    /// A chain for exactly this residue, taken as a number, which may be too long to write out.
    ///
    /// # Errors
    /// As for [`Goal::chain_of_value`]. Past 2^25 bits, the only repeats that are found are runs of ones and of zeros.
    ///
    /// # Example
    /// ```
    /// let inversion = kinv::Query::power(&(-1).into(), 1 << 40)?;
    /// let chain = kinv::chain::Goal::default().chain_of_residue(&inversion.exponent().reduced())?;
    /// assert_eq!(chain.squarings(), (1 << 40) - 1);
    /// # Ok::<(), kinv::Error>(())
    /// ```
    pub fn chain_of_residue(&self, number: &Residue) -> Result<CheckedChain> {
        if number.bits() <= MAX_BIGINT_BITS {
            return self.chain_of_value(&number.value()?);
        }
        require_memory(PEAK_PER_DIGIT * MAX_CHAIN_BITS)?;
        let has_few_runs = number.ones.len() as u64 <= MAX_CHAIN_BITS;
        let chain = if has_few_runs { self.of_stretches(&pieces::stretches_of_runs(number)) } else { None };
        self.finish(chain, &Target::Runs(number))
    }

    /// A chain for y = x^value. Up to 8192 it is a cheapest one.
    ///
    /// # Errors
    /// [`Error::Invalid`] for 0, and [`Error::Limit`] if over 2^18 digits lie outside long repeats.
    ///
    /// # Example
    /// ```
    /// use kinv::chain::{Goal, Step, Variable::{Temporary, X, Y}};
    ///
    /// let chain = Goal::default().chain_of_value(&5_u32.into())?;
    /// assert_eq!(chain.steps(), [(Temporary(1), Step::Square(X, 2)), (Y, Step::Multiply(Temporary(1), X))]);
    /// # Ok::<(), kinv::Error>(())
    /// ```
    pub fn chain_of_value(&self, value: &BigUint) -> Result<CheckedChain> {
        if value.bits() == 0 {
            return Err(Error::Invalid("the exponent is 0, and no chain of products gives x^0"));
        }
        require_bigint(value.bits())?;
        self.finish(self.of_value(value)?, &Target::Value(value))
    }

    /// A chain for the inverse of the query's power map. It uses the closed form, if there is one, and may then be right
    /// only [modulo 2^n - 1](CheckedChain::modulo_n).
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if there is no inverse, and [`Error::Limit`] if it is too long to find or for a chain.
    ///
    /// # Example
    /// ```
    /// let query = kinv::Query::new(&kinv::family::INVERSE, 163, None)?;
    /// let chain = kinv::chain::Goal::default().chain_of_inverse(&query.into())?;
    /// assert_eq!((chain.multiplications(), chain.squarings()), (9, 162));
    /// # Ok::<(), kinv::Error>(())
    /// ```
    pub fn chain_of_inverse(&self, query: &AnyQuery) -> Result<CheckedChain> {
        self.chain_of_known_inverse(query, &query.solve(None)?.inverse?)
    }

    pub(crate) fn chain_of_known_inverse(&self, query: &AnyQuery, inverse: &AnyInverse) -> Result<CheckedChain> {
        let n = query.n();
        let derivation = if let AnyInverse::Binary(inverse) = inverse { short_derivation(inverse) } else { None };
        let matrix = derivation.as_ref().and_then(|derivation| matrix_of(derivation, n, query.r()));
        require_memory(PEAK_PER_DIGIT * matrix.as_ref().map_or(0, RMatrix::written_len))?;

        let value = if query.width() <= MAX_BIGINT_BITS { Some(inverse.value()?) } else { None };
        // Without a value, an exact chain needs the digits in natural order. A family's member with a small r is a
        // small exponent too, and the closed form of a small exponent has them in that order.
        let plain_derivation = match query {
            AnyQuery::Binary(member) if value.is_none() && member.r().is_some() => as_plain_exponent(member)?,
            _ => None,
        };
        let plain_matrix = plain_derivation.as_ref().and_then(|derivation| matrix_of(derivation, n, None));
        let natural_row = plain_matrix.iter().chain(&matrix).find_map(RMatrix::in_natural_order);

        let exact = self.exact_candidate(value.as_ref(), natural_row)?;
        let cyclic = matrix.as_ref().map(|matrix| cyclic_candidate(matrix, value.as_ref()));
        let cheapest = exact.into_iter().chain(cyclic).min_by_key(|candidate| self.cost(&candidate.chain));
        let Candidate { chain, target } = cheapest.ok_or(Limit::Chain)?;
        self.finish(Some(chain), &target)
    }

    /// A chain for the inverse itself: from its value or, past the bigint limit, from its digits in natural order.
    fn exact_candidate<'a>(
        &self,
        value: Option<&'a BigUint>,
        row: Option<&'a [Pattern]>,
    ) -> Result<Option<Candidate<'a>>> {
        Ok(match (value, row) {
            (Some(value), _) => self.of_value(value)?.map(|chain| Candidate { chain, target: Target::Value(value) }),
            (None, Some(row)) => {
                let chain = pieces::stretches_of_row(row).and_then(|stretches| self.of_stretches(&stretches));
                chain.map(|chain| Candidate { chain, target: Target::Row(row) })
            }
            (None, None) => None,
        })
    }
}

/// A chain, and what it is to be checked against if it is the cheapest.
struct Candidate<'a> {
    chain: Chain,
    target: Target<'a>,
}

/// The chain from the r-matrix. It is checked against the inverse's value wherever that can be afforded.
fn cyclic_candidate<'a>(matrix: &'a RMatrix<'a>, value: Option<&'a BigUint>) -> Candidate<'a> {
    let chain = by_matrix(matrix);
    let is_affordable = matrix.n.saturating_mul(chain.0.len() as u64) <= check::MAX_EXACT_WORK;
    let target = match value {
        Some(value) if is_affordable || matrix.n <= MAX_CHAIN_BITS => Target::CyclicValue { value, n: matrix.n },
        _ => Target::CyclicMatrix(matrix),
    };
    Candidate { chain, target }
}

/// The derivation of an inverse that has a closed form, unless it would have to write out too many digits.
fn short_derivation(inverse: &Inverse) -> Option<Derivation> {
    if inverse.unwritten_digits() <= MAX_CHAIN_BITS { inverse.derivation() } else { None }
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
fn matrix_of(derivation: &Derivation, n: u64, r: Option<u64>) -> Option<RMatrix<'_>> {
    let r = match derivation.origin {
        Origin::Shifted(Shifted { member, .. }) => Some(member.r),
        Origin::Cyclotomic { r, .. } => Some(r),
        Origin::Stated | Origin::PolynomialExponent(_) => r,
    };
    let column_step = match r {
        Some(r) if r > 0 => sub_mod(0, r % n, n),
        _ => 1,
    };
    let matrix = RMatrix { n, column_step, groups: &derivation.inverse };
    // A period of the full length may be followed by nearly all of another.
    (matrix.written_len() <= 2 * MAX_CHAIN_BITS).then_some(matrix)
}

#[cfg(test)]
mod tests;
