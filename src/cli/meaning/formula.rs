//! Reads the arguments of `kinv formula`: an exponent and an n that are written in one free letter.
//!
//! A formula needs n = mk + c, and an exponent that is a polynomial in w = p^k. The free letter is usually k itself.
//! But `2^(t/2)` is such a polynomial only for t = 2k, so the letter may have to be split into residue classes, each
//! with its own [`Branch`]. This file finds the letter and its classes, and `symbolic` does the algebra in each class.

use clap::ArgMatches;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::letters::{Binding, Letter, Letters};
use super::rules::{Meaning, Purpose, interpret, nothing_uses};
use super::scope::Scope;
use super::subject::Subject;
use super::symbolic::{LetterClass, Linear, MAX_STRIDE, Symbolic, SymbolicAlgebra, to_integer};
use super::words::Words;
use super::written_modulus::WrittenModulus;
use crate::cli::syntax::{Expression, Name};
use crate::cli::terminal::{Context, Gap, Reason, Result, refuse, require, say};
use crate::form::derived::branch::{Branch, MAX_DEGREE};
use crate::form::family::Family;
use crate::form::family::polynomial_family::PolynomialFamily;
use crate::number::{Fraction, Prime};
use crate::system::Limit;

/// What `kinv formula` is asked: an exponent and an n for every value of one letter.
pub struct FormulaQuery {
    /// The free letter, which is the one that was given no value.
    pub letter: Name,
    /// The number of residue classes that the letter is split into. In each, the letter is `stride · k + residue`.
    pub stride: u64,
    /// The exponent and n in each class, except for the classes in which a division such as t/2 is not exact.
    pub branches: Vec<Branch>,
}

impl FormulaQuery {
    pub fn new(arguments: &ArgMatches) -> Result<Self> {
        let Meaning { subject, letters, doubts } = interpret(Words::of_arguments(None, arguments)?, Purpose::Formula)?;
        let scope = Scope::new(&letters, &[]);
        let degree = letters.mention(letters.roles().degree);
        let is_family = subject.family().is_some();
        let exponent = match subject {
            Subject::Named(family) if !family.polynomials.is_empty() => {
                let has_value = |letter: &Letter| letter.is_given && matches!(letter.binding, Binding::Formula(_));
                require!(
                    !letters.has_stated_modulus && !letters.all.iter().any(has_value),
                    "{} has its n and its letter already",
                    family.name
                );
                return Ok(Self::of_polynomial_family(family));
            }
            Subject::Named(family) => {
                let mut formula = Expression::parse_exponent(family.formula)?;
                formula.resolve(&mut |name| if name == degree.name { degree } else { letters.find(name) });
                formula
            }
            Subject::Power(exponent) => exponent,
            Subject::Listed(_) | Subject::All => refuse!("a formula is for one exponent"),
        };
        let n = Expression::of_letter(degree);
        let letter = free_letter(&letters)?;

        // Where the size of the field gives the characteristic, any value of the letter shows it. These suit most divisions.
        let [sample, other_sample] = [60, 120].map(|value| scope.trying(letter, value));
        let modulus = WrittenModulus::new(&letters)?;
        let has_size = letters.roles().field_size.is_some() || letters.has_stated_modulus;
        let prime = modulus.prime(if has_size { sample } else { scope })?;
        // n is linear in the letter, so two values settle whether it is the n of a stated modulus.
        modulus.require_agreement(sample).and(modulus.require_agreement(other_sample))?;
        require!(!is_family || prime.is_none(), "a family needs characteristic 2");
        for line in letters.unused().map(nothing_uses).chain(doubts.at(scope)) {
            say(&line);
        }
        let p = prime.as_ref().map_or(2.into(), |prime| BigInt::from(prime.value().clone()));
        WrittenFormula { exponent, n, scope, letter, prime, p }.split_into_classes(1)
    }

    /// The query for a family that is defined by polynomials in 2^k, such as Welch.
    fn of_polynomial_family(family: &Family) -> Self {
        let (letter, stride, _) = family.polynomials[0].letter;
        let branch = |definition: &PolynomialFamily| {
            let (_, _, residue) = definition.letter;
            let (m, c) = definition.n;
            Branch::new(None, residue, (m, c as i64), Fraction::new(definition.exponent().f, 1))
        };
        Self { letter: letter.into(), stride, branches: family.polynomials.iter().map(branch).collect() }
    }
}

/// The one letter that is used but has no value.
fn free_letter(letters: &Letters) -> Result<Name> {
    let is_free = |letter: &&Letter| letter.is_used && matches!(letter.binding, Binding::Free);
    let mut free: Vec<Name> =
        letters.all.iter().filter(is_free).map(|letter| letter.name).filter(|&name| !name.is_map_variable()).collect();
    free.sort_unstable();
    match free[..] {
        [letter] if letter == 'κ' => refuse!("a formula uses κ for a number of its own; choose another letter"),
        [letter] => Ok(letter),
        [] => refuse!("a formula needs a letter that has no value, as in n=2k+1; for one n, use kinv exp"),
        [first, second, ..] => {
            refuse!("a formula has one free letter, and both {first} and {second} are; tie them, as in n=2k+1")
        }
    }
}

/// The arguments of `kinv formula`, parsed but not yet evaluated.
struct WrittenFormula<'a> {
    exponent: Expression,
    /// Just the letter n, which `scope` defines.
    n: Expression,
    scope: Scope<'a>,
    /// The free letter.
    letter: Name,
    /// The characteristic, or `None` for 2.
    prime: Option<Prime>,
    /// The characteristic as a number.
    p: BigInt,
}

impl WrittenFormula<'_> {
    /// Makes a branch for each class of the letter modulo `stride`, except those in which a division such as t/2 leaves
    /// a remainder. It starts again with finer classes if a division of the letter needs them.
    fn split_into_classes(&self, stride: u64) -> Result<FormulaQuery> {
        let mut branches = Vec::new();
        let mut first_remainder = None;
        for residue in 0..stride {
            let class = LetterClass { letter: self.letter, stride, residue };
            let mut algebra = SymbolicAlgebra::new(self.scope, class, &self.p);
            let branch = self.branch(&mut algebra, residue);
            let finer_stride = algebra.needed_split.map(|ways| stride.saturating_mul(ways));
            match (branch, finer_stride) {
                (Ok(branch), _) => branches.push(branch),
                (Err(_), Some(finer @ ..=MAX_STRIDE)) => return self.split_into_classes(finer),
                (Err(stop), _) if stop.reason() == Reason::NoQuery(Gap::Remainder) => {
                    first_remainder.get_or_insert(stop);
                }
                (Err(stop), _) => return Err(stop),
            }
        }
        match first_remainder {
            Some(stop) if branches.is_empty() => Err(stop),
            _ => Ok(FormulaQuery { letter: self.letter, stride, branches }),
        }
    }

    /// Evaluates n to mk + c and the exponent to F(w), in the class of this residue.
    fn branch(&self, algebra: &mut SymbolicAlgebra, residue: u64) -> Result<Branch> {
        let letter = self.letter;
        let Symbolic::Linear(Linear { slope: m, intercept: c }) = self.n.evaluate(algebra)? else {
            refuse!("n must be linear in {letter}")
        };
        let c = to_integer(c).map_err(|error| self.n.blame_whole_value(error))?;
        let m = m.to_u64().filter(|m| (1..=MAX_DEGREE as u64).contains(m));
        let m = m.with_context(|| format!("n must be m{letter} + c, with m from 1 to {MAX_DEGREE}"))?;
        let f = self.exponent.evaluate(algebra)?;
        let f = algebra.polynomial_of(f)?;
        let c = c.to_i64().ok_or(Limit::Formula)?;
        algebra.require_negative_powers(m, c)?;
        Ok(Branch::within_limits(self.prime.clone(), residue, (m, c), f)?)
    }
}
