//! Recognises an exponent as F(p^r), for a polynomial F with whole coefficients and the query's parameter r.
//!
//! The exponent is evaluated with r left unknown, so F is the polynomial that was typed, whatever the value of r. Every
//! other letter has its value at the row, or its formula, which may itself use r.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_traits::One;

use super::draft::slots_in;
use super::letters::{Binding, Coordinate, Letter, Letters, Point};
use super::scope::Scope;
use super::symbolic::{LetterClass, Symbolic, SymbolicAlgebra};
use crate::cli::syntax::{Expression, Slot};
use crate::number::Polynomial;
use crate::query::AnyQuery;

/// The most polynomials that a thread remembers at once.
const MAX_REMEMBERED: usize = 64;

/// All that decides a polynomial: the values of its letters, p, and its [`PolynomialInR::definition`].
///
/// A point holds a long prime only as an index into its sweep's list. But only p can be one, and the key has its value.
type Key = (Point, BigUint, Arc<str>);

thread_local! {
    /// Finding F takes longer than answering a small row, and the rows of a sweep or a batch mostly share it.
    static REMEMBERED: RefCell<BTreeMap<Key, Option<Arc<Polynomial>>>> = RefCell::default();
}

/// Finds the F of one exponent at each row.
pub struct PolynomialInR {
    parameter: Slot,
    /// The levels of the axes that F depends on.
    levels: Vec<usize>,
    /// A text that tells exponents apart. It has the exponent, the parameter, and each other letter that they lead to.
    definition: Arc<str>,
}

impl PolynomialInR {
    /// `None` if the exponent does not use a parameter, and so is no polynomial in one at any row.
    pub fn new(exponent: &Expression, letters: &Letters) -> Option<Self> {
        let parameter = letters.roles().parameter.filter(|_| exponent.has_letters())?;
        let mut inputs = letters_behind(exponent, letters, parameter);
        inputs.remove(inputs.iter().position(|&slot| slot == parameter)?);
        let mut levels = Vec::new();
        let mut definition = format!("{} in {}", exponent.text, letters[parameter].name);
        for Letter { name, binding, .. } in inputs.into_iter().map(|slot| &letters[slot]) {
            definition += &match binding {
                Binding::Free => return None,
                Binding::Formula(size) if size.is_of_field() => format!("\n{name} of {}", size.text),
                Binding::Formula(formula) => format!("\n{name} = {}", formula.text),
                Binding::Axis(level) => {
                    levels.push(*level);
                    format!("\n{name}")
                }
            };
        }
        Some(Self { parameter, levels, definition: definition.into() })
    }

    /// F at one point, whose query gives p. `None` if the exponent is no such polynomial, or only a constant one.
    pub fn at(
        &self,
        exponent: &Expression,
        letters: &Letters,
        point: &[Coordinate],
        query: &AnyQuery,
    ) -> Option<Arc<Polynomial>> {
        let values = self.levels.iter().map(|&level| point.get(level).copied()).collect::<Option<_>>()?;
        let key: Key = (values, query.characteristic(), self.definition.clone());
        REMEMBERED.with_borrow_mut(|remembered| {
            if let Some(known) = remembered.get(&key) {
                return known.clone();
            }
            if remembered.len() == MAX_REMEMBERED {
                remembered.clear();
            }
            let polynomial = self.evaluate(exponent, letters, point, &query.characteristic().into());
            remembered.entry(key).or_insert(polynomial.map(Arc::new)).clone()
        })
    }

    fn evaluate(
        &self,
        exponent: &Expression,
        letters: &Letters,
        point: &[Coordinate],
        p: &BigInt,
    ) -> Option<Polynomial> {
        let class = LetterClass { letter: letters[self.parameter].name, stride: 1, residue: 0 };
        let mut algebra = SymbolicAlgebra::new(Scope::new(letters, point), class, p).freeing(self.parameter);
        match exponent.evaluate(&mut algebra) {
            Ok(Symbolic::Polynomial(f)) if f.denominator.is_one() => Some(f.numerator),
            _ => None,
        }
    }
}

/// The letters of an exponent, and all that their formulas lead to. The formula of the letter `unknown` is not followed.
fn letters_behind(exponent: &Expression, letters: &Letters, unknown: Slot) -> Vec<Slot> {
    let mut pending: Vec<Slot> = slots_in([exponent].into_iter()).collect();
    let mut reached = Vec::new();
    while let Some(slot) = pending.pop() {
        if reached.contains(&slot) {
            continue;
        }
        reached.push(slot);
        if slot != unknown
            && let Binding::Formula(formula) = &letters[slot].binding
        {
            pending.extend(slots_in([formula].into_iter()));
        }
    }
    reached
}
